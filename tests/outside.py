"""Public samples, schemas and other people's programs. Without them a test skips, which CI counts as a failure."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def shared(path):
    found = ROOT.parent / "shared" / path
    if not found.exists():
        pytest.skip(f"../shared/{path} is absent")
    return found


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def run(name, *arguments, stdin=b"", **environment):
    command = [program(name), *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, env=os.environ | environment, check=False)
    assert done.returncode == 0, done.stderr.decode()[-2000:]
    return done.stdout


def assert_valid_xml(content):
    catalog, schema = shared("schemas/catalog.xml"), shared("schemas/all.xsd")
    run("xmllint", "--nonet", "--noout", "--schema", schema, "-", stdin=content, XML_CATALOG_FILES=str(catalog))
