from django.urls import path

from metadata_tool.catalogue.models import Kind

from ..records import lists
from ..records.form import editing
from ..records.urls import record_patterns
from . import checking, detail, journals, labels, lending
from .form import PublicationForm

app_name = "publications"
_KIND = {"kind": Kind.PUBLICATION}

urlpatterns = [
    path("", lists.holdings, _KIND, name="holdings"),
    path("catalogue/", lists.catalogue, _KIND, name="catalogue"),
    path("new/", editing.new, {"form_class": PublicationForm}, name="new"),
    path("look-alikes/", editing.look_alikes, _KIND, name="look_alikes"),
    path("dnb/", checking.check_upload, name="check"),
    path("dnb/form/", checking.check_form, name="check_form"),
    path("journals/", journals.journals, name="journals"),
    path("journals/<int:pk>/", journals.journals, name="journal"),
    path("journals/list.csv", journals.journal_list, name="journal_list"),
    path("copies/", labels.copies, name="copies"),
    path("copies/labels/", labels.labels, name="labels"),
    path("loans/", lending.lent, name="loans"),
    path("loans/new/", lending.lend, name="lend"),
    path("loans/<int:pk>/", lending.loan, name="loan"),
    path("loans/<int:pk>/<str:name>", lending.loan_file, name="loan_file"),
    path("borrowed/", lending.borrowed, name="borrowed"),
    path("borrowed/mark/", lending.mark, name="mark"),
    path("<str:identifier>/", detail.detail, name="detail"),
    path("<str:identifier>/file/", detail.change_file, name="file"),
    path("<str:identifier>/hotfolder.zip", detail.hotfolder, name="hotfolder"),
    *record_patterns("<str:identifier>/", PublicationForm),
]
