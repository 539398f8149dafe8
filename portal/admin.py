from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from metadata_tool.pages.admin.lists import ListAdmin

from .models import Page


@admin.register(Page)
class PageAdmin(ListAdmin):
    purpose = _("The two legal texts to which the foot of every portal page leads.")
