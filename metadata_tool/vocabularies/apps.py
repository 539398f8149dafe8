from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class VocabulariesConfig(AppConfig):
    name = "metadata_tool.vocabularies"
    verbose_name = _("Loading vocabularies")
