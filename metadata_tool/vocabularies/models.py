from django.db import models
from django.utils.translation import gettext_lazy as _


class Upload(models.Model):
    file = models.FileField(
        _("File"),
        upload_to="vocabularies",
        max_length=255,
        help_text=_("The GND as MARCXML or Turtle; classes as JSKOS, SKOS or a table; mappings; or a word list."),
    )
    scheme = models.CharField(
        _("classification"), max_length=100, help_text=_("Such as gnd, bk or sdnb; for mappings, such as ddc-bk.")
    )
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    finished = models.BooleanField(_("finished"), default=False, editable=False)
    report = models.TextField(_("report"), editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("vocabulary file")
        verbose_name_plural = _("vocabulary files")

    def __str__(self) -> str:
        return (self.file.name or "").rpartition("/")[2]

    def finish(self, report: str) -> None:
        Upload.objects.filter(pk=self.pk).update(finished=True, report=report)
        self.file.storage.delete(self.file.name or "")
