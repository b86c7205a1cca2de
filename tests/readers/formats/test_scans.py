"""Scans and photos, read by Tesseract."""

import io
import os
import shutil
import sys

import numpy as np
import pytest
from making import codes, column, pdf, read, refusal, words
from PIL import Image, ImageDraw, ImageFont

from plagcheck.readers.formats.scans import cleaning, image, tesseract

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
LINES = [
    "The ferry leaves before dawn, and the baker counts",
    "every crate twice before he signs the ledger. Gulls",
    "follow the wake as far as the second buoy, where the",
    "current turns north and the water changes colour.",
]
PRINTED = words(" ".join(LINES))
TYPED = ["a typed paragraph stands above the picture on this page"] * 4


def printed(skew=0.0):
    """Eleven points at 200 dpi."""
    page = Image.new("L", (1200, 300), 255)
    font = ImageFont.load_default(30)
    ImageDraw.Draw(page).multiline_text((150, 60), "\n".join(LINES), 0, font, spacing=12)
    return page.rotate(skew, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


def saved(picture, kind="PNG", **settings):
    picture.save(file := io.BytesIO(), kind, **settings)
    return file.getvalue()


def placed(picture, bottom):
    """For `pdf`: the picture at 200 dpi."""
    width, height = picture.size
    inline = f"BI /W {width} /H {height} /CS /G /BPC 8 /F /AHx ID {picture.tobytes().hex()}> EI"
    return f"q {width * 0.36} 0 0 {height * 0.36} 50 {bottom} cm {inline} Q"


def shadowed():
    levels = np.asarray(printed(-6))
    lit = levels * np.linspace(0.3, 1, levels.shape[1])
    return saved(Image.fromarray(lit.astype(np.uint8)), "JPEG")


def turned_by_a_camera():
    settings = Image.Exif()
    settings[0x112] = 6  # to be shown turned a quarter clockwise
    return saved(printed().rotate(90, expand=True), "JPEG", exif=settings)


def transparent():
    ink = Image.new("RGBA", printed().size)
    ink.putalpha(printed().point(lambda level: 255 - level))
    return saved(ink)


PICTURES = {
    "skewed.png": lambda: saved(printed(2)),
    "shadowed.jpg": shadowed,
    "turned.jpg": turned_by_a_camera,
    "transparent.png": transparent,
    "dark.png": lambda: saved(printed().point(lambda level: 255 - level)),
    "sixteen-bits.tif": lambda: saved(
        Image.fromarray(np.asarray(printed(), np.uint16) * 200 + 999), "TIFF"
    ),
    "screen.webp": lambda: saved(printed(), "WEBP"),
    "scan.pdf": lambda: saved(printed(-1), "PDF", resolution=200),
}


@needs_tesseract
@pytest.mark.parametrize("name", PICTURES)
def test_print_is_read_with_a_note_and_refused_without_the_flag(name):
    content = PICTURES[name]()
    document = read(name, content, ocr=True)
    assert (words(document), codes(document)) == (PRINTED, ["ocr"])
    assert "--ocr" in refusal(name, content)


@needs_tesseract
def test_each_picture_of_a_tiff_is_a_page():
    blank = Image.new("L", (300, 300), 255)
    document = read(
        "a.tif", saved(blank, "TIFF", save_all=True, append_images=[printed()]), ocr=True
    )
    assert document.excerpt().page_at(document.text.index("ferry")) == 2
    assert codes(document) == ["ocr", "pages-without-text"]


@needs_tesseract
def test_a_picture_beside_typed_text_is_read_and_the_typed_text_only_once():
    content = pdf([*column(TYPED), placed(printed(), 500), (50, 300, "Last line.")])
    assert codes(read("a.pdf", content)) == ["partly-read"]
    document = read("a.pdf", content, ocr=True)
    assert (words(document), codes(document)) == (f"{' '.join(TYPED)} {PRINTED} last line", ["ocr"])


def test_a_picture_that_has_a_transcript_is_not_read_again():
    transcript = [(100, 578 - 14.8 * n, line) for n, line in enumerate(LINES)]
    content = pdf([*column(TYPED), placed(printed(), 500), "3 Tr", *transcript])
    document = read("a.pdf", content, ocr=True)
    assert (words(document), document.notes) == (f"{' '.join(TYPED)} {PRINTED}", ())


@pytest.mark.parametrize("degrees", [-9, -1, 0, 2.5])
def test_the_skew_is_found(degrees):
    assert cleaning.skew(printed(degrees)) == pytest.approx(-degrees, abs=0.3)


def test_without_tesseract_only_scans_fail_and_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    assert "apt install tesseract-ocr" in refusal("a.png", saved(printed()), ocr=True)
    assert read("a.pdf", pdf(column(TYPED)), ocr=True).notes == ()


@needs_tesseract
def test_a_missing_language_is_named_with_its_package():
    error = refusal("a.png", saved(printed()), ocr=True, ocr_language="eng+xx_yy")
    assert "tesseract-ocr-xx-yy" in error


@needs_tesseract
def test_a_picture_without_print_never_passes_as_clean(monkeypatch):
    assert "no legible" in refusal("a.png", saved(Image.new("L", (99, 99), 200)), ocr=True)
    assert "damaged" in refusal("a.png", saved(printed())[:500], ocr=True)
    assert "Save it as PNG" in refusal("a.heic", b"\0\0\0\x18ftypheic" + bytes(99), ocr=True)
    monkeypatch.setattr(image, "MAX_PIXELS", 1000)
    assert "limit" in refusal("a.png", saved(printed()), ocr=True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script")
def test_a_page_has_a_time_limit(folder, monkeypatch):
    program = folder / "tesseract"
    program.write_text("#!/bin/sh\nexec sleep 60\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(tesseract, "_languages", lambda _: ["eng"])
    monkeypatch.setattr(tesseract, "PAGE_SECONDS", 0.1)
    assert "past the limit" in refusal("a.png", saved(printed()), ocr=True)
    document = read("a.pdf", pdf(column(TYPED), [placed(printed(), 500)]), ocr=True)
    assert "gave up on page 2" in document.notes[-1].message
