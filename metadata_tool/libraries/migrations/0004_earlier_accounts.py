"""Release 1.0.0 did not note who made an account. One that was never used counts as its first library's."""

from typing import Any

from django.conf import settings
from django.db import migrations


def note_unused_accounts(apps: Any, _schema_editor: Any) -> None:
    MadeAccount, Member = (apps.get_model("libraries", name) for name in ("MadeAccount", "Member"))
    for member in Member.objects.filter(user__last_login=None).select_related("user").order_by("pk"):
        first = {"library_id": member.library_id, "email": member.user.email}
        MadeAccount.objects.get_or_create(user_id=member.user_id, defaults=first)


class Migration(migrations.Migration):
    dependencies = [("libraries", "0003_invitation"), migrations.swappable_dependency(settings.AUTH_USER_MODEL)]
    operations = [migrations.RunPython(note_unused_accounts)]
