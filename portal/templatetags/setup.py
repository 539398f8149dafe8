"""What pages tell of an installation that is not set up yet."""

from django import template
from django.conf import settings

from metadata_tool.libraries.mail import has_mail_server

from ..setup import first_account
from ..setup.checklist import Checklist

register = template.Library()


@register.simple_tag
def checklist() -> Checklist:
    return Checklist()


@register.simple_tag
def command(arguments: str) -> str:
    return f"{settings.COMMAND} {arguments}"


@register.simple_tag
def first_account_command() -> str:
    """Nothing once there is an account."""
    return command(first_account.ARGUMENTS) if first_account.is_missing() else ""


@register.simple_tag
def sends_mail() -> bool:
    return has_mail_server()


@register.simple_tag
def oai_domain_is_set() -> bool:
    return settings.OAI_DOMAIN_IS_SET
