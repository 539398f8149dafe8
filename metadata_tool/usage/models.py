"""The counts. Nothing here tells who clicked, or when in the day."""

from django.db import models

from concordance.database.columns import BytewiseCharField
from metadata_tool.libraries.models import Library


class DayCount(models.Model):
    """One library's clicks on one resource on one day.

    The identifier is a holding's or an entry's, and which entry it stands for is asked when figures are read. So
    they follow a merge and its undoing, and no change to the catalogue has to move or lock a count.
    """

    library = models.ForeignKey(Library, models.CASCADE, related_name="+", db_index=False)
    identifier = BytewiseCharField(max_length=8)
    day = models.DateField()
    month = models.DateField()  # its first day; stored so that the index alone gives the sums
    clicks = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["library", "day", "identifier"], name="one_count_a_day")]
        indexes = [models.Index(fields=["library", "month", "identifier", "clicks"], name="clicks_by_month")]

    def __str__(self) -> str:
        return f"{self.identifier} {self.day}: {self.clicks}"


class Receipt(models.Model):
    """How many bytes of a file in the spool are in the counts. It changes in one transaction with them."""

    name = BytewiseCharField(max_length=32, primary_key=True)
    length = models.PositiveBigIntegerField(default=0)
    day = models.DateField()  # of the last change

    def __str__(self) -> str:
        return f"{self.name}: {self.length}"


class Beginning(models.Model):
    """The day on which this installation began to count. Before it, no click does not mean no use."""

    day = models.DateField()

    def __str__(self) -> str:
        return str(self.day)
