from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class Topic(models.TextChoices):
    LICENCES = "licences", _("Licences that fall due or come from the central office")
    PROPOSALS = "proposals", _("Proposed corrections, and answers to ours")
    CHANGES = "changes", _("Descriptions that others have changed or withdrawn")
    LINKS = "links", _("Broken links")
    DELIVERIES = "deliveries", _("Failed deliveries")


class Subscription(models.Model):
    """What one account has chosen, for all its libraries. Without a row, it gets no mail."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="subscription")
    # Switching off keeps the row, so that switching on again repeats nothing.
    is_on = models.BooleanField(default=False)
    # Apart from the account's, which gets password links: an open session must not be enough to redirect those.
    other_address = models.EmailField(blank=True)
    language = models.CharField(max_length=10)
    muted = models.JSONField(default=list)  # topics
    site = models.CharField(max_length=300)  # as the member's browser named it, since a command has no request
    last_sent_at = models.DateTimeField(null=True)
    was_refused = models.BooleanField(default=False)  # at the last try. Only the member can mend their address

    def __str__(self) -> str:
        return str(self.user)

    @property
    def address(self) -> str:
        return self.other_address or self.user.email

    @property
    def topics(self) -> list[Topic]:
        return [topic for topic in Topic if topic not in self.muted]


class Mailed(models.Model):
    """A member has been told of this event."""

    subscription = models.ForeignKey(Subscription, models.CASCADE, related_name="mailed")
    key = models.CharField(max_length=100)
    needed_on = models.DateField(db_index=True)  # the last day on which it still needed attention

    class Meta:
        constraints = [models.UniqueConstraint(fields=["subscription", "key"], name="mailed_once")]

    def __str__(self) -> str:
        return self.key
