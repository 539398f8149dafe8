import pytest
from django.contrib import admin
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from concordance.models import Concordance, Language
from concordance.shipped import RVK_IN, RVK_OUT
from metadata_tool.catalogue.models import Revision
from metadata_tool.libraries.models import Library, Token
from tests.cast import fresh
from tests.pages.forms import filled_form, form_values

CONCORDANCES = "/admin/concordance/concordance/"


@pytest.fixture
def office(cast, client_for):
    return client_for(cast.central)


def submit(office, url, **changes):
    values = filled_form(office, url, "//form[contains(@id, '_form')]", **changes)
    return office.post(url, {key: value for key, value in values.items() if "__prefix__" not in key})


def test_every_list_and_form_opens(cast, office):
    cast.publish()
    Token.issue(cast.owner.library)
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert office.get(reverse(f"{name}_changelist"), {"q": "a"}).status_code == 200
        if first := model.objects.first():
            assert office.get(reverse(f"{name}_change", args=[first.pk])).status_code == 200


def test_a_library_is_added_with_its_concordances(office):
    rvk = Concordance.objects.get(name=RVK_OUT)
    submit(office, "/admin/libraries/library/add/", code="NEU", short_name="Neu", name="Neue", subject_out=rvk.pk)
    library = Library.objects.get(code="NEU")
    assert library.translator().to_library("subject", "320").targets == ("Politologie",)
    submit(office, f"/admin/libraries/library/{library.pk}/change/", subject_out="")
    assert library.translator().to_library("subject", "320") is None


def test_a_concordance_is_copied_edited_and_assigned(cast, office):
    shipped = Concordance.objects.get(name=RVK_IN)
    page = office.post(f"{CONCORDANCES}{shipped.pk}/copy/").url
    rows = {"rows-0-portal_term": "530", "rows-51-library_term": "Sonstiges", "rows-51-no_equivalent": "on"}
    assert submit(office, page, libraries=[cast.owner.library.pk], **rows).status_code == 302
    table = cast.owner.library.concordance("subject", "in").table()
    assert (table["allgemeine naturwissenschaften"], table["sonstiges"]) == (("530",), ())
    assert shipped.table()["allgemeine naturwissenschaften"] == ("500",)


def test_a_concordance_is_downloaded_and_uploaded_with_a_preview(office):
    shipped = Concordance.objects.get(name=RVK_OUT)
    content = office.get(f"{CONCORDANCES}{shipped.pk}/workbench/?download").content
    assert content.decode("utf-8-sig").startswith("Allgemeines\t000 Informatik, Wissen, Systeme\r\n")
    submit(office, f"{CONCORDANCES}add/", name="Neu", element="subject", direction="out")
    new = Concordance.objects.get(name="Neu")
    url = f"{CONCORDANCES}{new.pk}/workbench/?tab=file"
    page = office.post(url, {"upload": "", "file": SimpleUploadedFile("a.txt", content + b"Halb\t\r\n")})
    assert ("Line 111" in page.text, new.table()) == (True, {})
    office.post(url, form_values(page, "//form[input/@name='confirmed']"))
    assert new.table() == shipped.table()


def test_a_row_cannot_stand_twice(office):
    page = f"{CONCORDANCES}{Concordance.objects.get(name=RVK_IN).pk}/change/"
    assert submit(office, page, **{"rows-51-library_term": "Physik", "rows-51-portal_term": "530"}).status_code == 200


def test_the_admin_publishes_through_the_catalogues_checks_and_history(cast, office):
    complete, incomplete = cast.draft(), cast.draft(subjects=())
    office.post("/admin/catalogue/entry/", {"action": "publish", "_selected_action": [complete.pk, incomplete.pk]})
    assert (fresh(complete).state, fresh(incomplete).state) == ("published", "draft")
    assert Revision.objects.latest("pk").action.username == "central"


def test_a_term_in_use_cannot_be_deleted(cast, office):
    used, unused = (Language.objects.create(name=n, german=n, iso639_2b=n[:3].lower()) for n in ("KOREAN", "WELSH"))
    cast.publish(languages=["KOREAN"])
    codes = [
        office.post(f"/admin/concordance/language/{x.pk}/delete/", {"post": "yes"}).status_code for x in (used, unused)
    ]
    assert codes == [403, 302]


def test_deleting_counts_what_goes_too_or_stands_in_the_way(cast, office):
    cast.publish()
    in_use, unused = (f"/admin/libraries/library/{x.library.pk}/delete/" for x in (cast.owner, cast.stranger))
    assert "Resources: 1" in office.post(in_use, {"post": "yes"}).text
    assert "Members: 1" in office.get(unused).text
    office.post(unused, {"post": "yes"})
    assert set(Library.objects.values_list("code", flat=True)) == {"OWN", "WRI", "COP"}


def test_terms_in_use_are_not_deleted_in_bulk_either(cast, office):
    used = Language.objects.create(name="KOREAN", german="Koreanisch", iso639_2b="kor")
    cast.publish(languages=["KOREAN"])
    chosen = {"action": "delete_selected", "_selected_action": used.pk, "post": "yes"}
    assert office.post("/admin/concordance/language/", chosen).status_code == 403
