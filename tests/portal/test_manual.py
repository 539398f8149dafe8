import re

from metadata_tool.schema.fields import KOBV_FIELDS, RESOURCES
from tests.manual import dead_links, links_in, parsed
from tests.outside import ROOT


def test_the_manuals_field_table_is_the_schemas():
    manual = (ROOT / "docs/formats.md").read_text()
    for field in KOBV_FIELDS:
        spec = field.metalib
        metalib = f"{spec[:3]} {spec[3:5].replace(' ', '_')} ${spec[5]}" if spec[3:] else spec
        key = f"`{field.key}`{' *' if field.mandatory else ''}"
        assert f"| {key} | {field.german} | {field.length or ''} | {field.most} | {field.tag} | {metalib} |" in manual
    for field in RESOURCES.newer:
        assert f"| `{field.key}` | {field.german} |" in manual


def test_the_manual_names_every_command():
    commands = {path.stem for path in (ROOT / "portal/management/commands").glob("[a-z]*.py")}
    assert commands <= set(re.findall(r"`(\w+)[ `]", (ROOT / "docs/operation.md").read_text()))


def test_links_in_the_manual_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "help").glob("*/*.md")]
    assert [(str(page.relative_to(ROOT)), link) for page in pages for link in dead_links(page)] == []


def test_a_missing_file_and_a_missing_anchor_are_dead_links(tmp_path):
    (tmp_path / "b.md").write_text("# B\n\n## Größe, oder `so`?")
    (tmp_path / "a.md").write_text("# A\n\n[1](b.md#größe-oder-so) [2](#a) [3](b.md#a) [4](#b) ![5](c.png)")
    assert dead_links(tmp_path / "a.md") == ["b.md#a", "#b", "c.png"]


def test_the_readme_names_every_page_of_the_docs():
    assert {f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md")} <= set(links_in(parsed(ROOT / "README.md")))


def test_the_files_that_the_architecture_names_exist():
    named = set(re.findall(r"`(?:…/)?([\w/]+\.(?:py|html))`", (ROOT / "docs/architecture.md").read_text()))
    folders = ("concordance", "metadata_tool", "portal", "templates", "tests")
    files = [file.as_posix() for folder in folders for file in (ROOT / folder).rglob("*.*")]
    assert named
    assert {name for name in named if not any(file.endswith(f"/{name}") for file in files)} == set()
