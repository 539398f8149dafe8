"""A library's journals."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from metadata_tool.libraries.models import Library


class Journal(models.Model):
    """The DNB files issues and articles under a linking identifier, which is agreed on once."""

    library = models.ForeignKey(Library, models.CASCADE, related_name="journals")
    title = models.CharField(_("Title"), max_length=300)
    system = models.CharField(
        _("Kind of linking identifier"),
        max_length=4,
        default="issn",
        choices=[("issn", "ISSN"), ("zdb", "ZDB-ID"), ("idn", _("IDN of the DNB")), ("own", _("our own"))],
    )
    identifier = models.CharField(_("Linking identifier"), max_length=90)
    first_year = models.PositiveSmallIntegerField(_("First year online"), null=True, blank=True)

    class Meta:
        ordering = ["title"]
        constraints = [models.UniqueConstraint(fields=["library", "system", "identifier"], name="one_journal_a_link")]

    def __str__(self) -> str:
        return self.title

    @property
    def link(self) -> str:
        return f"{self.system} {self.identifier}"

    @classmethod
    def titles(cls, library: Library | None) -> dict[str, str]:
        return {journal.link: journal.title for journal in cls.objects.filter(library=library)}
