"""Whether the installation can send its members mail."""

from django.conf import settings


def has_mail_server() -> bool:
    """Without one, Django writes mails to files that no member reads."""
    return bool(settings.EMAIL_HOST)
