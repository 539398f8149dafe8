import shlex
import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from django.test import Client

from concordance.models import Heading
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.members import admit
from metadata_tool.libraries.passwords import note_password_set
from portal.models import Page
from portal.setup import first_account
from tests.cast import add_library
from tests.installation import Installation
from tests.pages.forms import texts
from tests.portal.test_route_rights import all_routes
from tests.vocabularies.files import load_all

ALL = ["library", "manager", "imprint", "mail", "oai_domain", "authority_file"]


@pytest.fixture
def office(vocabularies, client_for):
    return client_for(Actor(user=User.objects.create_superuser("admin"), central=True))


def open_steps(client, url="/admin/"):
    page = client.get(url, follow=True)
    return [key for key in ALL if texts(page, f"//li[@id='setup-{key}']/details")]


@pytest.mark.parametrize("url", ["/accounts/login/", "/admin/login/"])
def test_the_login_page_names_the_command_until_there_is_an_account(db, client, url):
    assert texts(client.get(url), "//code") == ["metadata-tool add_user admin --central"]
    User.objects.create_user("wer")
    assert "add_user" not in client.get(url).text


def test_no_visitor_makes_the_first_account(vocabularies):
    values = {"username": "admin", **dict.fromkeys(("password", "password1", "password2"), "Lesesaal-im-Winter-7")}
    paths = [path for _name, path in all_routes() if "<" not in path]
    assert "/admin/auth/user/add/" in paths
    for path in paths:
        Client().post(path, values)
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("called", "in_checkout", "program"),
    [
        ("/opt/my tool/bin/metadata-tool", False, ["/opt/my tool/bin/metadata-tool"]),
        ("/opt/lib/portal/__main__.py", False, [sys.executable, "-m", "portal"]),
        ("manage.py", True, [sys.executable, str(first_account._MANAGE)]),
    ],
)
def test_the_command_is_the_program_that_serves(monkeypatch, tmp_path, called, in_checkout, program):
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setattr(sys, "argv", [called, "serve"])
    if not in_checkout:
        monkeypatch.setattr(first_account, "_MANAGE", tmp_path / "manage.py")
    assert shlex.split(first_account.own_command())[1:] == program


def test_the_command_keeps_the_databases_address_secret_but_demands_it(tmp_path):
    site = Installation(tmp_path, {"DATABASE_URL": f"sqlite:///{tmp_path}/geheim.db"})
    with site.serving() as (_address, output):
        command = [output.readline() for _ in range(2)][1]
    assert "geheim" not in command
    without = subprocess.run(command, shell=True, env={}, stdin=subprocess.DEVNULL, capture_output=True)
    assert (without.returncode != 0, b"DATABASE_URL" in without.stderr) == (True, True)
    subprocess.run(command, shell=True, env=site.settings, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    assert b"exists already" in site.run("add_user", "admin", status=2).stderr


def test_the_empty_portal_leads_on(vocabularies, client):
    assert texts(client.get("/"), "//main//a[@href='/tool/']") == ["Als Zentrale einrichten"]
    assert texts(client.get("/choose/"), "//main//a[@href='/']")
    add_library("NEU")
    for url in ("/", "/libraries/NEU/"):
        assert texts(client.get(url), "//main//a[@href='/tool/']") == ["Als Bibliothek eine Liste liefern"]


def test_each_step_follows_the_real_state_and_the_list_goes_when_all_are_done(office, settings):
    assert open_steps(office, "/tool/") == ALL
    library = add_library("NEU")
    manager = admit(Actor(library, central=True), "leitung", "", "manager").user
    assert open_steps(office, "/tool/") == open_steps(office) == ALL[1:]
    assert "has not set a password yet" in office.get("/admin/").text
    assert "imprint" in texts(office.get("/admin/portal/page/"), "//p[@class='next-step']")[0]
    note_password_set(manager)
    Page.objects.create(name="imprint", german="Verbund")
    assert open_steps(office) == ALL[2:]
    assert texts(office.get("/admin/"), "//li[@id='setup-imprint']//a") == ["Write the page “Privacy”"]
    Page.objects.create(name="privacy", german="Verbund")
    settings.EMAIL_HOST = "localhost"
    assert open_steps(office) == ALL[4:]
    settings.OAI_DOMAIN_IS_SET = True
    Heading.objects.create(text="Vorschlag", gnd="4011882-4", proposed_by="NEU")
    assert open_steps(office) == ALL[5:]
    Heading.objects.all().delete()
    load_all()
    for url in ("/admin/", "/tool/", "/admin/portal/page/"):
        assert "Setting up" not in office.get(url).text
    Page.objects.all().delete()
    assert open_steps(office) == ["imprint"]


def test_only_optional_steps_are_put_aside_and_they_can_be_taken_up_again(office):
    answers = [office.post(f"/admin/setup/{key}/").status_code for key in ALL]
    assert answers == [404, 302, 404, 302, 404, 302]
    assert open_steps(office) == ["library", "imprint", "oai_domain"]
    assert len(texts(office.get("/admin/"), "//button[@name='take_up']")) == 3
    office.post("/admin/setup/mail/", {"take_up": ""})
    assert office.get("/admin/setup/mail/").status_code == 405
    assert open_steps(office) == ["library", "imprint", "mail", "oai_domain"]


def test_a_library_sees_no_checklist_but_hears_of_the_missing_oai_domain(cast, client_for, settings):
    manager, central = client_for(cast.owner), client_for(cast.central)
    assert open_steps(manager, "/tool/") == []
    assert "harvested already" not in central.get("/admin/").text
    cast.publish()
    assert "harvested already" in central.get("/admin/").text
    assert "OAI domain" in manager.get("/tool/tokens/").text
    settings.OAI_DOMAIN_IS_SET = True
    assert "OAI domain" not in manager.get("/tool/tokens/").text


@pytest.mark.parametrize(("domain", "is_set"), [("", b"False"), ("metadata-tool.example", b"True")])
def test_keeping_the_default_domain_on_purpose_counts_as_setting_it(tmp_path, domain, is_set):
    site = Installation(tmp_path, {"METADATA_TOOL_OAI_DOMAIN": domain})
    asking = "from django.conf import settings; print(settings.OAI_DOMAIN_IS_SET)"
    assert site.run("shell", "--no-imports", "-c", asking).stdout.strip() == is_set
