"""A digest as an e-mail in plain text. What users have written stands only in its body."""

import hashlib
import textwrap
from collections.abc import Iterator
from email.utils import parseaddr
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils import translation
from django.utils.encoding import punycode
from django.utils.http import is_same_domain
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ..libraries.models import Library
from ..schema.text import clean_line
from .collecting import Digest
from .events import Event, Section
from .models import Subscription

MOST_IN_A_SECTION = 10
_LONGEST_TEXT = 400
_WIDTH = 72


def compose(digest: Digest) -> EmailMessage:
    subscription, count = digest.subscription, len(digest.keys)
    settings_url = site_of(subscription) + reverse("digests:settings")
    headers = {
        "Message-ID": _message_id(digest),
        "Auto-Submitted": "auto-generated",  # RFC 3834: no absence notes in return
        "List-Unsubscribe": f"<{settings_url}>",
    }
    with translation.override(subscription.language):
        subject = ngettext("Metadata-Tool: %(count)s new notice", "Metadata-Tool: %(count)s new notices", count)
        body = "\n\n".join(_paragraphs(digest, settings_url)) + "\n"
    return EmailMessage(subject % {"count": count}, body, to=[subscription.address], headers=headers)


def site_of(subscription: Subscription) -> str:
    """The address under which the member has used the tool, unless the site has moved to another since."""
    # Only behind HTTPS must the settings name the site. Otherwise `serve --host` may have allowed the name.
    if not settings.SECURE_SSL_REDIRECT:
        return subscription.site
    allowed, host = settings.ALLOWED_HOSTS, urlsplit(subscription.site).hostname or ""
    if "*" in allowed or any(is_same_domain(host, pattern.strip("[]")) for pattern in allowed):
        return subscription.site
    return f"https://{allowed[0].removeprefix('.')}"


def _message_id(digest: Digest) -> str:
    """A server may take a mail and fail before it says so. The repeat has the same ID, so mailboxes can drop it."""
    subscription = digest.subscription
    content = repr([subscription.site, subscription.pk, subscription.last_sent_at, sorted(digest.keys)])
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return f"<{hashlib.sha256(content.encode()).hexdigest()[:32]}@{punycode(domain)}>"


def _paragraphs(digest: Digest, settings_url: str) -> Iterator[str]:
    yield _("Hello,")
    yield _wrapped(_("These things in the Metadata-Tool are new, and need attention."))
    for library, sections in digest.news.items():
        name = clean_line(library.name)
        yield f"\n{name}\n{'=' * min(len(name), _WIDTH)}"
        for section, events in sections:
            yield from _section(digest, library, section, events)
    why = _("You get this e-mail because your account “%(name)s” has asked for it. Change that, or switch it off:")
    yield "\n".join(["\n-- ", _wrapped(why % {"name": digest.subscription.user}), settings_url])


def _section(digest: Digest, library: Library, section: Section, events: list[Event]) -> Iterator[str]:
    heading = f"{section.heading} ({len(events)})"
    yield f"{heading}\n{'-' * len(heading)}"
    for event in events[:MOST_IN_A_SECTION]:
        name, *sentences = event.words()
        lines = [_wrapped(name, "* "), *(_wrapped(sentence, "  ") for sentence in sentences if sentence)]
        yield "\n".join([*lines, f"  {_url(digest, library, event.path)}"])
    if len(events) > MOST_IN_A_SECTION:
        more = _("and %(count)s more") % {"count": len(events) - MOST_IN_A_SECTION}
        yield f"… {more}:\n  {_url(digest, library, reverse(section.route))}"


def _url(digest: Digest, library: Library, path: str) -> str:
    """A member of several libraries may be acting for another one when the link is followed."""
    if digest.has_several_libraries:
        path = reverse("digests:follow", args=[library.code]) + path.removeprefix(reverse("start"))
    return site_of(digest.subscription) + path


def _wrapped(text: str, indent: str = "") -> str:
    """One paragraph, whatever line breaks the text had. An address stays whole."""
    text = clean_line(text)
    if len(text) > _LONGEST_TEXT:
        text = f"{text[:_LONGEST_TEXT]} …"
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=" " * len(indent),
        break_long_words=False,
        break_on_hyphens=False,
    )
