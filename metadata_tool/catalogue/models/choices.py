"""The kinds and states of an entry, and the levels of rights."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Kind(models.TextChoices):
    RESOURCE = "resource", _("Resources")
    PUBLICATION = "publication", _("Publications")


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    PUBLISHED = "published", _("Published")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    # These two are in no list. Their rows stay because their identifiers were public.
    UNDONE = "undone", _("Undone")
    MERGED = "merged", _("Merged")


GONE = (State.UNDONE, State.MERGED)


class Level(models.IntegerChoices):
    NONE = 0, _("none")
    READ = 1, _("read")
    COPY = 2, _("adopt and copy")
    WRITE = 3, _("edit")
