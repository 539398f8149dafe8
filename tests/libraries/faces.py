"""Logos as libraries have them, and a short way to set a face."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw

from metadata_tool.catalogue.library_settings import fingerprints, save_settings, settings_of
from metadata_tool.libraries.face.logos import read_logo
from metadata_tool.libraries.models import Library


def saved(image, kind="PNG", **options):
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def lettering(colour, size=(900, 200), emblem=None):
    """Bars on a transparent ground, perhaps after a disc."""
    image = Image.new("RGBA", size)
    draw, (width, height) = ImageDraw.Draw(image), size
    for at in range(2 if emblem else 0, 8):
        draw.rectangle((at * width // 8, 0, (at + 0.6) * width // 8, height), fill=colour)
    if emblem:
        draw.ellipse((0, 0, height, height), fill=emblem)
    return image


def logo_of(image):
    return read_logo(BytesIO(saved(image)))


def upload(content=None, name="logo.png"):
    return SimpleUploadedFile(name, content or saved(lettering("navy")))


def set_up(actor, **wanted):
    save_settings(actor, wanted, seen=fingerprints(stored(actor)))


def stored(actor):
    return settings_of(Library.objects.get(pk=actor.library.pk))
