"""Importing these modules registers their models."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from django_tasks_db import admin as task_admin

from . import concordances, libraries, records, thesaurus, vocabularies  # noqa: F401

admin.site.unregister(task_admin.DBTaskResult)  # type: ignore[attr-defined]
admin.site.site_header = _("Metadata-Tool: central office")
admin.site.site_title = "Metadata-Tool"
admin.site.index_title = _("Central office")
admin.site.site_url = "/tool/"
