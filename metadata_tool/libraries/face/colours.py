"""The colours of a portal, derived from a library's one colour so that WCAG 2.1 AA holds for any."""

import re
from collections.abc import Iterable
from typing import NamedTuple

WHITE, BLACK = "#ffffff", "#000000"
INK, USUAL = "#1d2a2e", "#17414d"  # the text and the header of site.css
# The darkest grounds on which the style sheets put a link: the page, the notices, and a marked word.
GROUNDS = ("#f6f5f0", "#e6f3e6", "#fbf3dd", "#fbe9e6", "#fbe7a8")
TEXT_CONTRAST = 4.5
_HEADING_CONTRAST = 7
_NEARLY_WHITE = 200  # in each channel
_HEX = re.compile(r"#?([0-9a-f]{3}|[0-9a-f]{6})")


class Palette(NamedTuple):
    bar: str  # the header, which always has the exact colour
    on_bar: str
    bar_hover: str
    button: str
    on_button: str
    button_hover: str
    accent: str  # links, borders and the focus ring
    deep: str  # headings, and the ground of what is chosen
    wash: str


def read_colour(text: str) -> str:
    """As `#rrggbb`, also from three digits or without the sign; or nothing."""
    found = _HEX.fullmatch(text.strip().lower())
    if not found:
        return ""
    digits = found[1]
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def channels(colour: str) -> bytes:
    return bytes.fromhex(colour.removeprefix("#"))


def luminance(rgb: Iterable[int]) -> float:
    """Relative luminance, as WCAG defines it."""
    shares = (channel / 255 for channel in rgb)
    red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted(luminance(channels(colour)) for colour in (one, other))
    return (lighter + 0.05) / (darker + 0.05)


def _mixed(colour: str, other: str, *, percent: int) -> str:
    pairs = zip(channels(colour), channels(other), strict=True)
    return "#" + bytes(round(own + (added - own) * percent / 100) for own, added in pairs).hex()


def _dark_enough(colour: str, grounds: Iterable[str], least: float) -> str:
    """The colour itself, or else its lightest shade that has this contrast on all these light grounds."""
    darkest = min(grounds, key=lambda ground: luminance(channels(ground)))
    shades = (_mixed(colour, BLACK, percent=percent) for percent in range(101))
    return next(shade for shade in shades if contrast(shade, darkest) >= least)


def _text_on(ground: str) -> str:
    """White or black reaches 4.58 on any colour."""
    return next(text for text in (WHITE, INK, BLACK) if contrast(text, ground) >= TEXT_CONTRAST)


def _hovered(ground: str) -> str:
    """A step towards the text's colour where the contrast can spare it, and else a step away."""
    text = _text_on(ground)
    towards = _mixed(ground, text, percent=15)
    if contrast(text, towards) >= TEXT_CONTRAST:
        return towards
    return _mixed(ground, BLACK if text == WHITE else WHITE, percent=18)


def palette_of(colour: str) -> Palette:
    # A white button or wash would not show on a panel.
    is_pale = min(channels(colour)) > _NEARLY_WHITE
    strong = _dark_enough(colour, [WHITE], TEXT_CONTRAST) if is_pale else colour
    wash = _mixed(strong, WHITE, percent=92)
    accent = _dark_enough(colour, [*GROUNDS, wash], TEXT_CONTRAST)
    button = accent if is_pale else colour
    return Palette(
        bar=colour,
        on_bar=_text_on(colour),
        bar_hover=_hovered(colour),
        button=button,
        on_button=_text_on(button),
        button_hover=_hovered(button),
        accent=accent,
        deep=_dark_enough(colour, [*GROUNDS, wash], _HEADING_CONTRAST),
        wash=wash,
    )
