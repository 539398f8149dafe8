"""The nightly unit's own command line, run on a program that only notes its calls."""

import re
import shlex
import subprocess

import pytest

from tests.outside import ROOT

COMMANDS = ["send_digests", "backup", "clearsessions", "prune_db_task_results"]


def command_line(program):
    """As systemd reads it: continued lines are joined, and `$$` and `%%` stand for one sign."""
    unit = (ROOT / "deploy/metadata-tool-nightly.service").read_text().replace("\\\n", " ")
    (line,) = re.findall("^ExecStart=(.*)", unit, re.MULTILINE)
    line = line.replace("$$", "$").replace("%%", "%")
    return shlex.split(line.replace("/opt/metadata-tool/bin/metadata-tool", str(program)))


@pytest.mark.parametrize("failing", ["none", *COMMANDS])
def test_a_failing_command_fails_the_unit_but_stops_no_other(tmp_path, failing):
    program = tmp_path / "metadata-tool"
    program.write_text(f'#!/bin/sh\necho "$@"\n[ "$1" != {failing} ]\n')
    program.chmod(0o755)
    done = subprocess.run(command_line(program), capture_output=True, text=True)
    calls = [line.split() for line in done.stdout.splitlines()]
    assert [call[0] for call in calls] == COMMANDS
    assert re.fullmatch(r"/var/backups/metadata-tool/\w+\.zip", calls[1][1])
    assert done.returncode == (0 if failing == "none" else 1)
