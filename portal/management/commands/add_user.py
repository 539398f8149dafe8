import getpass
import secrets
import sys
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.db import transaction
from django.utils.translation import gettext as _

from metadata_tool.libraries.models import MadeAccount, Member, Role
from metadata_tool.libraries.passwords import caution

from ..base import ToolCommand, refusal


class Command(ToolCommand):
    help = "Add an account, or give an existing one a role in a library."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--library", metavar="CODE")
        parser.add_argument("--role", choices=Role.values)
        parser.add_argument("--central", action="store_true", help="a member of the central office")
        parser.add_argument("--email", default="", help="where a link to reset the password goes")
        parser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")

    def handle(self, name: str, **options: Any) -> None:
        if bool(options["library"]) != bool(options["role"]):
            raise refusal(_("--library and --role go together."))
        library = self.library(options["library"]) if options["library"] else None
        user = User.objects.filter(username=name).first() or User(username=name)
        if user.pk and not any(options[key] for key in ("library", "central", "email", "password_stdin")):
            raise refusal(_("The account “%s” exists already.") % name)
        made_up = ""
        if options["password_stdin"]:
            self._set_password(user, sys.stdin.readline().rstrip("\r\n"))
        elif not user.pk and sys.stdin.isatty():
            self._set_password(user, getpass.getpass(_("Password: ")))
        elif not user.pk:
            user.set_password(made_up := secrets.token_urlsafe(12))
        user.email = options["email"] or user.email
        if options["central"]:
            user.is_staff = user.is_superuser = True
        user.full_clean()
        with transaction.atomic():
            user.save()
            MadeAccount.end_links(user.pk)
            if library:
                Member.objects.update_or_create(user=user, library=library, defaults={"role": options["role"]})
        if (library or options["central"]) and (warning := caution(user)):
            self.tell(warning)
        self.stdout.write(f"{name}\t{made_up}".rstrip())

    def _set_password(self, user: User, password: str) -> None:
        validate_password(password, user)
        user.set_password(password)
