"""Two of the demo's libraries have given their portals a face."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any

from PIL import Image, ImageDraw

from metadata_tool.catalogue.library_settings import fingerprints, save_settings, settings_of
from metadata_tool.libraries.actors import Actor
from metadata_tool.libraries.face.logos import Picture, read_logo

_MUSTERSTADT, _FABELBERG = "bibliothek.musterstadt.example", "bibliothek.fabelberg.example"
_WINE, _GOLD = "#7a1f3d", "#f2b705"
# The Bundesnetzagentur keeps 030 23125 free for fiction.
_FACES: dict[str, dict[str, Any]] = {
    "MUS": {
        "colour": _WINE,
        "welcome": "Willkommen! Mit Ihrer Uni-Kennung nutzen Sie die meisten Datenbanken auch von zu Hause.",
        "welcome_en": "Welcome! With your university login, most databases also work from home.",
        "contact_name": "Information im Lesesaal",
        "contact_email": f"auskunft@{_MUSTERSTADT}",
        "contact_phone": "+49 30 23125-100",
        "home_url": f"https://{_MUSTERSTADT}/",
        "links": [
            {"label": "Katalog", "url": f"https://{_MUSTERSTADT}/katalog"},
            {"label": "Schulungen", "url": f"https://{_MUSTERSTADT}/schulungen"},
        ],
    },
    "FAB": {
        "colour": _GOLD,
        "welcome": "Für Schule, Beruf und Neugier: Mit Ihrem Bibliotheksausweis lesen und lernen Sie hier kostenlos.",
        "welcome_en": "For school, work and curiosity: with your library card, you read and learn here for free.",
        "contact_name": "Servicetheke",
        "contact_email": f"service@{_FABELBERG}",
        "home_url": f"https://{_FABELBERG}/",
        "links": [{"label": "Ausweis beantragen", "url": f"https://{_FABELBERG}/ausweis"}],
    },
}


def add_faces(actors: Mapping[str, Actor]) -> None:
    """`actors` has a manager for each library's code."""
    for code, face in _FACES.items():
        actor = actors[code]
        wanted = face | {"logo": _books_on_a_shelf()} if code == "MUS" else face
        save_settings(actor, wanted, seen=fingerprints(settings_of(actor.own_library)))


def _books_on_a_shelf() -> Picture:
    image = Image.new("RGBA", (480, 400))
    draw = ImageDraw.Draw(image)
    for left, top in ((30, 50), (125, 0), (220, 80)):
        draw.rounded_rectangle((left, top, left + 75, 345), radius=10, fill=_WINE)
        draw.rectangle((left + 15, top + 40, left + 60, top + 60), fill="white")
    draw.polygon([(305, 75), (375, 55), (460, 325), (390, 345)], fill=_GOLD)
    draw.rounded_rectangle((0, 365, 479, 399), radius=10, fill=_WINE)
    file = BytesIO()
    image.save(file, "PNG")
    file.seek(0)
    return read_logo(file)
