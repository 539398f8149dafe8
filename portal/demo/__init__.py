"""Three fictional libraries with real resources, for trying the product."""

import secrets
import tomllib
from collections.abc import Iterator
from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from concordance.models import Concordance
from concordance.shipped import RVK_IN, RVK_OUT
from metadata_tool.catalogue import licences, operations
from metadata_tool.catalogue.models import Entry, Journal, Level
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.models import Library, Member, Role
from metadata_tool.schema.barcodes import library_number
from metadata_tool.schema.fields import FIELD, Shape
from metadata_tool.schema.publication import PublicationRecord
from metadata_tool.schema.record import ResourceRecord
from metadata_tool.schema.stated import as_text

from .clicks import add_clicks
from .faces import add_faces
from .portals import arrange_portals
from .proposals import add_proposals

# code, town, short name, full name, street
_LIBRARIES = (
    ("MUS", "Musterstadt", "Musterstadt UB", "Universitätsbibliothek Musterstadt", "Am Musterplatz 1"),
    ("BSP", "Beispielhausen", "Beispielhausen HSB", "Hochschulbibliothek Beispielhausen", "Beispielweg 2"),
    ("FAB", "Fabelberg", "Fabelberg StB", "Stadtbibliothek Fabelberg", "Märchengasse 3"),
)
_LOGINS: dict[str, tuple[str, dict[str, str]]] = {
    "redaktion": (gettext_noop("editor in MUS and BSP"), {"MUS": Role.EDITOR, "BSP": Role.EDITOR}),
    "leitung": (
        gettext_noop("manager in MUS, BSP and FAB"),
        dict.fromkeys(("MUS", "BSP", "FAB"), Role.MANAGER),
    ),
    "auskunft": (gettext_noop("reader in FAB"), {"FAB": Role.READER}),
    "zentrale": (gettext_noop("central office, also at /admin/"), {}),
}


def _password_file() -> Path:
    """It marks the folder as a demo. Each demo has its own password, so no installation has a known one."""
    return Path(settings.DATA_DIR) / "demo-password"


def is_installed() -> bool:
    return _password_file().exists() and Library.objects.exists()


def login_lines() -> Iterator[str]:
    yield _("This is a demo. Its logins have the password %s") % _password_file().read_text().strip()
    for name, (description, _roles) in _LOGINS.items():
        yield f"  {name:<10} {_(description)}"


@transaction.atomic
def install() -> None:
    password = f"demo-{secrets.token_hex(4)}"
    libraries = {details[0]: _add_library(*details) for details in _LIBRARIES}
    for concordance in Concordance.objects.filter(name__in=[RVK_IN, RVK_OUT]):
        libraries["BSP"].assign(concordance)
    hashed = make_password(password)
    for name, (_description, roles) in _LOGINS.items():
        user = User.objects.create(
            username=name,
            password=hashed,
            email=f"{name}@demo.example",
            is_staff=not roles,
            is_superuser=not roles,
        )
        Member.objects.bulk_create(Member(user=user, library=libraries[code], role=r) for code, r in roles.items())
    manager = User.objects.get(username="leitung")
    actors = {code: Actor(library, Role.MANAGER, manager) for code, library in libraries.items()}
    for described in tomllib.loads(files(__name__).joinpath("resources.toml").read_text("utf-8"))["resource"]:
        _add_resource(described, actors)
    _add_publications(actors)
    _spread_over_time()
    _change_adopted_descriptions(actors)
    add_proposals(actors)
    add_faces(actors)
    arrange_portals(actors)
    add_clicks()
    _password_file().write_text(password + "\n")


def _add_library(code: str, town: str, short_name: str, name: str, street: str) -> Library:
    host = f"bibliothek.{town.lower()}.example"
    return Library.objects.create(
        code=code,
        short_name=short_name,
        name=name,
        address=f"{street}\n00000 {town}",
        region="Fabelland" if code == "FAB" else "Musterland",
        isil=f"XX-{code}",
        bafo_number=library_number(f"ZZ99{'MBF'.index(code[0])}"),
        opening_hours_url=f"https://{host}/oeffnungszeiten",
        cd_rom_server_url=f"https://cdrom.{host}/",
        proxy_template=f"https://proxy.{host}/login?url={{url}}" if code == "MUS" else "",
    )


def _add_resource(described: dict[str, Any], actors: dict[str, Actor]) -> None:
    owner, state = actors[described.pop("owner")], described.pop("state", "")
    level, holdings = described.pop("general_level", ""), described.pop("holding", [])
    central = described.pop("central_licence", None)
    entry = operations.create(owner, ResourceRecord.from_json(_from_today(described)), publish=not state)
    if level:
        operations.set_rights(owner, entry.identifier, entry.version, Level[level.upper()], {})
    for local in holdings:
        adopter = actors[local.pop("library")]
        holding = operations.adopt(adopter, entry.identifier)
        record = holding.record.changed(local.pop("overrides", {}) | _from_today(local))
        versions = holding.entry.version, holding.version
        operations.adapt(adopter, entry.identifier, *versions, record)
    if central:
        libraries = [actors[code].own_library for code in central.pop("libraries")]
        office = Actor(user=User.objects.get(username="zentrale"), central=True)
        licences.license_for(office, entry.identifier, libraries, _from_today(central))


def _from_today(values: dict[str, Any]) -> dict[str, Any]:
    """A day stands as a number of days from the one on which the demo is made."""
    today = timezone.localdate()
    days = {key: today + timedelta(days=count) for key, count in values.items() if FIELD[key].shape is Shape.DAY}
    return {key: value if isinstance(value, list) else as_text(value) for key, value in (values | days).items()}


def _add_publications(actors: dict[str, Actor]) -> None:
    described = tomllib.loads(files(__name__).joinpath("publications.toml").read_text("utf-8"))
    Journal.objects.create(library=actors["MUS"].own_library, **described["journal"])
    for values in described["publication"]:
        operations.create(actors[values.pop("owner")], PublicationRecord.from_json(values), publish=True)


def _spread_over_time() -> None:
    """Otherwise the portal would call every resource new."""
    for age, entry in enumerate(Entry.objects.order_by("-pk")):
        then = entry.created_at - timedelta(days=5 * age)
        published_at = then if entry.published_at else None
        Entry.objects.filter(pk=entry.pk).update(created_at=then, published_at=published_at)
        entry.holdings.update(created_at=then)


def _change_adopted_descriptions(actors: dict[str, Actor]) -> None:
    """Give each start page something that needs attention."""
    for code, owner in actors.items():
        others = [actor.library for other, actor in actors.items() if other != code]
        entry = Entry.objects.filter(owner=owner.library, holdings__library__in=others).earliest("pk")
        terms = "Es gelten die Nutzungsbedingungen des Anbieters."
        operations.edit(owner, entry.identifier, entry.version, entry.record.changed({"terms_of_use": terms}))
    disc = Entry.objects.filter(url_key="", holdings__library__code="FAB").exclude(owner__code="FAB").earliest("pk")
    operations.withdraw(actors[disc.owner.code], disc.identifier, disc.version)
