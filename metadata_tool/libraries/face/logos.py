"""An uploaded picture becomes a small PNG of our own making. No byte of the upload reaches a reader."""

import base64
import hashlib
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from typing import IO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageChops, ImageCms, ImageFilter, ImageOps, UnidentifiedImageError

from .colours import luminance
from .models import Ground

LARGEST_FILE = 5_000_000
MOST_PIXELS = 20_000_000
BOX = (720, 120)  # three times what the header shows, for sharp screens
_FORMATS = ("PNG", "JPEG", "WEBP", "GIF")
# Luminances beyond which a pixel is lost on white or on black, and above which it shows on any deep colour.
_LOST_ON_WHITE, _LOST_ON_BLACK, _LIGHT = 0.6, 0.06, 0.4


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int
    ground: Ground

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.png).hexdigest()[:16]

    @property
    def base64(self) -> str:
        return base64.b64encode(self.png).decode()


def too_large() -> str:
    return _("A logo may have at most %(limit)s MB. Choose a smaller file.") % {"limit": LARGEST_FILE // 1_000_000}


def read_logo(file: IO[bytes]) -> Picture:
    """Raises `ValidationError` with what to do. Of an animation it takes the first frame."""
    content = file.read(LARGEST_FILE + 1)
    if len(content) > LARGEST_FILE:
        raise ValidationError(too_large())
    image = _without_margin(_decoded(content))
    image.thumbnail(BOX, Image.Resampling.LANCZOS)
    image.info.clear()
    png = BytesIO()
    image.save(png, "PNG", optimize=True)
    return Picture(png.getvalue(), image.width, image.height, _ground_for(image))


def _decoded(content: bytes) -> Image.Image:
    try:
        image = Image.open(BytesIO(content), formats=_FORMATS)  # reads only the header
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        image.load()
        with suppress(Exception):  # a damaged EXIF block does not spoil the picture
            ImageOps.exif_transpose(image, in_place=True)
        return _as_rgba(image)
    except Image.DecompressionBombError:
        note = _("The picture has more than %(limit)s million pixels. Save it smaller: 1000 pixels wide is plenty.")
        raise ValidationError(note % {"limit": MOST_PIXELS // 1_000_000}) from None
    except UnidentifiedImageError:
        raise ValidationError(_why_unknown(content)) from None
    except Exception:  # Pillow's readers raise many kinds
        raise ValidationError(_("The picture is damaged or incomplete. Save it anew, and choose it again.")) from None


def _why_unknown(content: bytes) -> str:
    if b"<svg" in content[:4096].lower():
        return _("An SVG file cannot be used. Open it in a graphics program, export it as PNG, and choose that file.")
    return _("This file is no PNG, JPEG, WebP or GIF picture. Save the logo in one of these formats.")


def _as_rgba(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return _from_16_bits(image)
    profile = image.info.get("icc_profile")
    if image.mode != "CMYK":
        image = image.convert("RGBA")
    if profile:
        # The profile is not kept, so its colours become sRGB's. With a faulty one they stay as they are.
        with suppress(ImageCms.PyCMSError):
            srgb, mode = ImageCms.createProfile("sRGB"), "RGB" if image.mode == "CMYK" else "RGBA"
            image = ImageCms.profileToProfile(image, BytesIO(profile), srgb, outputMode=mode) or image
    return image if image.mode == "RGBA" else image.convert("RGBA")


def _from_16_bits(image: Image.Image) -> Image.Image:
    """Pillow's own conversion of such greys would clip nearly all to white."""
    wide, clear = image.convert("I"), image.info.get("transparency")
    grey = wide.point([level >> 8 for level in range(1 << 16)], "L")
    alpha = wide.point([0 if level == clear else 255 for level in range(1 << 16)], "L")
    return Image.merge("RGBA", (grey, grey, grey, alpha))


def _without_margin(image: Image.Image) -> Image.Image:
    """The header is low, so an empty or white margin would leave little of the logo."""
    alpha = image.getchannel("A")
    if alpha.getextrema() == (255, 255):
        drawn = image.convert("L").point(lambda level: 255 if level < 245 else 0)
    else:
        drawn = alpha.point(lambda level: 255 if level > 8 else 0)
    if not (box := drawn.getbbox()):
        raise ValidationError(_("The picture is empty: all of it is transparent or white."))
    return image.crop(box)


def _ground_for(image: Image.Image) -> Ground:
    """The outline decides: white letters inside a red box need no dark ground."""
    alpha = image.getchannel("A")
    if alpha.getextrema() == (255, 255):
        return Ground.WHITE
    half = max(alpha.tobytes()) / 2
    drawn = ImageOps.expand(alpha.point(lambda level: 255 if level > half else 0), 1)
    outline = ImageOps.crop(ImageChops.subtract(drawn, drawn.filter(ImageFilter.MinFilter(3))), 1)
    pixels = image.convert("RGB").tobytes()
    levels = [luminance(pixels[3 * at : 3 * at + 3]) for at, is_on in enumerate(outline.tobytes()) if is_on]
    lost_on_white = sum(level > _LOST_ON_WHITE for level in levels)
    lost_on_black = sum(level < _LOST_ON_BLACK for level in levels)
    if lost_on_white <= max(lost_on_black, 0.2 * len(levels)):
        return Ground.WHITE
    is_all_light = sum(level > _LIGHT for level in levels) > 0.98 * len(levels)
    return Ground.DEEP if is_all_light else Ground.BLACK
