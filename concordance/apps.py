from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ConcordanceConfig(AppConfig):
    name = "concordance"
    verbose_name = _("Vocabularies and concordances")
