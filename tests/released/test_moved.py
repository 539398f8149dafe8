"""Released import paths, through the table of moved modules."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest
from django_tasks_db.models import DBTaskResult

from metadata_tool.catalogue.models import Entry
from metadata_tool.exchange.incoming import jobs
from metadata_tool.released.moved import MOVED
from tests.cast import numbered, previewed
from tests.installation import Installation
from tests.outside import ROOT
from tests.stored.interface import PACKAGES, module_of

FILES = [
    file.relative_to(ROOT) for folder in (*PACKAGES, "benchmarks", "tests") for file in (ROOT / folder).rglob("*.py")
]
MODULES = {module_of(file) for file in FILES}
# The other old paths are those of folders now.
GONE = {old for old, new in MOVED.items() if not new.startswith(f"{old}.")}


def in_a_new_process(program):
    done = subprocess.run([sys.executable, "-W", "error", "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_an_old_path_gives_the_same_object_as_the_new_one():
    assert [old for old in GONE if resolve_name(old) is not resolve_name(MOVED[old])] == []


def test_an_old_path_hides_no_module_of_today():
    """A moved module is also an attribute of its old package, which may be one that has moved itself."""
    for old in GONE:
        if ":" not in old:
            import_module(old)
    for name, module in list(sys.modules.items()):
        if name.startswith(("concordance.", "metadata_tool.", "portal.")) and name == module.__name__:
            package, _, child = name.rpartition(".")
            assert getattr(sys.modules[package], child) is module, name
    assert set() == GONE & MODULES


@pytest.mark.parametrize(
    "program",
    [
        "import concordance.morphology; print(concordance.morphology.plain('Straße'))",
        "import concordance.chains.syntax, concordance.words as words; print(words.fold('Straße'))",
        "from concordance import words; print(words.fold('Straße'))",
        "import concordance; print(concordance.morphology.plain('Straße'))",
        "from concordance.morphology import *; print(analyse(words_of('Straße')[0]).surface)",
        "from concordance.words import *; print(fold('Straße'))",
        "from metadata_tool.formats.marc import read; import metadata_tool.formats as formats;"
        "print('strasse' if formats.FORMATS['marc'].read is read and formats.kobv_txt.write else '')",
    ],
)
def test_every_way_to_import_works_without_django(program):
    assert in_a_new_process(f"{program}; import sys; assert 'django' not in sys.modules") == "strasse"


def test_what_never_existed_is_still_an_error():
    with pytest.raises(ImportError, match="nothing"):
        from concordance.words import nothing  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import_module("metadata_tool.resources.nothing")


def test_settings_with_the_released_paths_serve_the_tool_and_the_admin(tmp_path):
    (tmp_path / "own_settings.py").write_text(
        "from portal.settings import *\n"
        "INSTALLED_APPS = [app for app in INSTALLED_APPS if '.pages' not in app]\n"
        "INSTALLED_APPS += ['metadata_tool.office', 'metadata_tool.resources']\n"
        "TEMPLATES[0]['OPTIONS']['context_processors'][-1] = 'metadata_tool.libraries.access.page_context'\n"
    )
    asking = (
        "import django.apps, django.template.loader, django.urls;"
        "django.template.loader.get_template('pages/start.html');"
        "print(django.urls.reverse('admin:catalogue_entry_changelist'));"
        "print(*(django.apps.apps.get_app_config(label).name for label in ('office', 'resources')))"
    )
    site = Installation(tmp_path, {"PYTHONPATH": str(tmp_path), "DJANGO_SETTINGS_MODULE": "own_settings"})
    said = site.run("shell", "--no-imports", "--command", asking).stdout.decode().split()
    assert said == ["/admin/catalogue/entry/", "metadata_tool.pages.admin", "metadata_tool.pages.records"]


def test_a_task_that_the_release_queued_runs(cast, transactional_db):
    delivery = previewed(cast.owner, numbered(3))
    jobs.start(delivery, "commit", cast.owner)
    DBTaskResult.objects.update(task_path="metadata_tool.exchange.jobs.work_on")
    Installation.of_this_test().run("db_worker", "--batch", "--no-startup-delay")
    delivery.refresh_from_db()
    assert (delivery.status, Entry.objects.count(), DBTaskResult.objects.get().status) == ("committed", 3, "SUCCESSFUL")


def old_paths_in(text):
    """In dotted texts and absolute imports. Within the packages, mypy finds the relative ones."""
    for path in re.findall(r"\b(?:concordance|metadata_tool|portal)(?:\.\w+)+", text):
        parts = path.split(".")
        if any(".".join(parts[:length]) in GONE for length in range(2, len(parts) + 1)):
            yield path
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and not node.level and node.module.startswith(PACKAGES):
            for name in (alias.name for alias in node.names if alias.name != "*"):
                is_there = name in vars(import_module(node.module)) or f"{node.module}.{name}" in MODULES
                if f"{node.module}.{name}" in GONE or not is_there:
                    yield f"{node.module}:{name}"


@pytest.mark.parametrize(
    "line",
    [
        "import concordance.bulk",
        "from concordance import bulk",
        "from concordance.words import fold",
        "from metadata_tool.libraries.members import add_member",
        "BACKEND = 'portal.whole_files.Uploads'",
    ],
)
def test_an_old_path_is_noticed(line):
    assert list(old_paths_in(line))


def test_the_project_uses_only_the_new_paths():
    own = [file for file in FILES if not {"migrations", "released"} & set(file.parts)]
    assert [(file, path) for file in own for path in old_paths_in((ROOT / file).read_text())] == []
