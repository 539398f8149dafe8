import random
import struct
import zlib
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from PIL import Image, ImageCms, ImageDraw, ImageFile, PngImagePlugin

from metadata_tool.libraries.face.logos import LARGEST_FILE, read_logo
from tests.libraries.faces import lettering, logo_of, saved

KINDS = ("PNG", "JPEG", "WEBP", "GIF")


def result(content):
    return Image.open(BytesIO(read_logo(BytesIO(content)).png))


def refusal(content):
    with pytest.raises(ValidationError) as caught:
        read_logo(BytesIO(content))
    return caught.value.messages[0]


def noise():
    return Image.frombytes("RGB", (60, 40), random.Random(1).randbytes(7200))


@pytest.mark.parametrize("kind", KINDS)
def test_each_format_becomes_a_small_png(kind):
    image = result(saved(Image.new("RGB", (2000, 1000), (200, 0, 0)), kind))
    assert (image.format, image.size) == ("PNG", (240, 120))
    assert image.getpixel((9, 9)) == pytest.approx((200, 0, 0, 255), abs=4)


@pytest.mark.parametrize(("size", "stored"), [((9000, 100), (720, 8)), ((1, 9000), (1, 120)), ((16, 16), (16, 16))])
def test_any_shape_fits_the_box(size, stored):
    assert result(saved(Image.new("RGB", size))).size == stored


def test_nothing_but_the_pixels_is_kept():
    notes, exif = PngImagePlugin.PngInfo(), Image.Exif()
    notes.add_text("Author", "Geheim")
    exif[0x013B] = "Geheim"
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    picture = read_logo(BytesIO(saved(noise(), pnginfo=notes, exif=exif, icc_profile=profile) + b"Geheim"))
    assert b"Geheim" not in picture.png
    assert Image.open(BytesIO(picture.png)).info == {}


def test_a_photo_is_turned_upright():
    image, exif = Image.new("RGB", (80, 40), "blue"), Image.Exif()
    image.paste("red", (0, 0, 40, 40))
    exif[0x0112] = 6
    upright = result(saved(image, "JPEG", exif=exif))
    assert upright.size == (40, 80)
    assert upright.getpixel((20, 10)) == pytest.approx((255, 0, 0, 255), abs=6)


@pytest.mark.parametrize(
    ("kind", "mode"), [("PNG", "RGBA"), ("PNG", "LA"), ("PNG", "P"), ("GIF", "RGBA"), ("WEBP", "RGBA")]
)
def test_transparency_is_kept(kind, mode):
    image = result(saved(lettering("navy", (160, 40)).convert(mode), kind))
    assert [image.getpixel((x, 20))[3] for x in (5, 16)] == [255, 0]


def test_print_colours_become_screen_colours():
    cyan = saved(Image.new("CMYK", (20, 20), (255, 0, 0, 0)), "JPEG", icc_profile=b"faulty")
    assert result(cyan).getpixel((5, 5)) == pytest.approx((0, 255, 255, 255), abs=4)


def test_sixteen_bits_keep_their_grey_and_their_transparency():
    image = Image.new("I;16", (3, 1))
    image.frombytes(struct.pack("<3H", 0x4000, 0x1234, 0x8000))
    found = result(saved(image, transparency=0x1234))
    assert [found.getpixel((x, 0)) for x in (0, 2)] == [(64, 64, 64, 255), (128, 128, 128, 255)]
    assert found.getpixel((1, 0))[3] == 0


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG"])
def test_an_animation_stands_still(kind):
    first, second = (Image.new("RGB", (20, 20), colour) for colour in ("red", "blue"))
    image = result(saved(first, kind, save_all=True, append_images=[second]))
    assert image.n_frames == 1
    assert image.getpixel((5, 5)) == pytest.approx((255, 0, 0, 255), abs=4)


@pytest.mark.parametrize("margin", ["white", (0, 0, 0, 0)])
def test_a_margin_is_cut_off(margin):
    image = Image.new("RGBA", (1000, 1000), margin)
    image.paste("navy", (300, 450, 700, 550))
    assert result(saved(image)).size == (400, 100)
    assert "is empty" in refusal(saved(Image.new("RGBA", (50, 50), margin)))


def test_a_logo_gets_a_ground_on_which_it_shows():
    boxed = Image.new("RGBA", (400, 120))
    ImageDraw.Draw(boxed).rounded_rectangle((0, 0, 399, 119), 30, fill="red")
    boxed.alpha_composite(lettering("white", (340, 80)), (30, 20))
    logos = [lettering("black"), boxed, noise(), lettering("white"), lettering("white", emblem="red")]
    assert [logo_of(image).ground for image in logos] == ["white", "white", "white", "deep", "black"]


def test_a_logo_that_is_read_again_is_the_same():
    picture = logo_of(lettering("navy", emblem="red"))
    assert read_logo(BytesIO(picture.png)) == picture


def test_other_files_are_refused_with_what_to_do():
    assert "export it as PNG" in refusal(b'<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>')
    for content in (b"", b"%PDF-1.7", b"%!PS-Adobe-3.0 EPSF-3.0", saved(noise(), "TIFF"), saved(noise(), "BMP")):
        assert "no PNG, JPEG, WebP or GIF" in refusal(content)


@pytest.mark.parametrize("kind", KINDS)
def test_half_a_file_is_refused(kind):
    content = saved(noise(), kind)
    assert "damaged or incomplete" in refusal(content[: len(content) // 2])


@pytest.mark.parametrize("kind", KINDS)
def test_a_damaged_file_is_read_or_refused(kind):
    chance, whole, refused = random.Random(7), saved(noise(), kind), 0
    for _round in range(100):
        content = bytearray(whole)
        for _byte in range(3):
            content[chance.randrange(200)] = chance.randrange(256)
        try:
            assert read_logo(BytesIO(content)).png.startswith(b"\x89PNG")
        except ValidationError:
            refused += 1
    assert refused


@pytest.mark.parametrize("side", [5000, 60_000])
def test_the_limits_hold_before_anything_is_decoded(side, monkeypatch):
    small = saved(noise())
    header = b"IHDR" + struct.pack(">2I", side, side) + small[24:29]
    monkeypatch.setattr(ImageFile.ImageFile, "load", lambda image: pytest.fail("decoded"))
    assert "20 million pixels" in refusal(small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:])
    assert "at most 5 MB" in refusal(small + bytes(LARGEST_FILE))
