"""Pictures in Word, OpenDocument and PowerPoint files."""

import io
import shutil
import zipfile

import pytest
from gating import OWN
from making import RELATIONSHIPS, archive, codes, docx, links, odt, paragraph, read
from PIL import Image, ImageDraw, ImageFont

LINES = [
    "The ferry leaves before dawn, and the baker counts",
    "every crate twice before he signs the ledger. Gulls",
    "follow the wake as far as the second buoy, where the",
    "current turns north and the water changes colour.",
]


def png(lines):
    picture = Image.new("L", (900, 220), 255)
    font = ImageFont.load_default(30)
    ImageDraw.Draw(picture).multiline_text((40, 20), "\n".join(lines), 0, font, spacing=12)
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def in_word(picture, width, height):
    shown = f'<w:extent cx="{width * 12700}" cy="{height * 12700}"/><w:blip r:embed="r0"/>'
    body = paragraph(OWN, f"<w:r><w:drawing>{shown}</w:drawing></w:r>", " It ticks.")
    files = {"word/_rels/document.xml.rels": links(("image", "p.png")), "word/p.png": picture}
    return docx(body, files)


def in_open_document(picture, width, height):
    frame = f'<draw:frame width="{width}pt" height="{height}pt"><draw:image href="p.png"/>'
    file = io.BytesIO(odt(f"<text:p>{OWN}{frame}</draw:frame> It ticks.</text:p>"))
    with zipfile.ZipFile(file, "a") as package:
        package.writestr("p.png", picture)
    return file.getvalue()


def on_a_slide(picture, width, height):
    size = f'<spPr><xfrm><ext cx="{width * 12700}" cy="{height * 12700}"/></xfrm></spPr>'
    shapes = f'<pic><blipFill><blip r:embed="r0"/></blipFill>{size}</pic>'
    shapes += f"<sp><p><r><t>{OWN} It ticks.</t></r></p></sp>"
    listing = '<sldIdLst><sldId r:id="r0"/></sldIdLst>'
    return archive(
        {
            "ppt/presentation.xml": f"<presentation {RELATIONSHIPS}>{listing}</presentation>",
            "ppt/_rels/presentation.xml.rels": links(("slide", "s.xml")),
            "ppt/s.xml": f"<sld {RELATIONSHIPS}><cSld><spTree>{shapes}</spTree></cSld></sld>",
            "ppt/_rels/s.xml.rels": links(("image", "p.png")),
            "ppt/p.png": picture,
        }
    )


FILES = {"a.docx": in_word, "a.odt": in_open_document, "a.pptx": on_a_slide}


@pytest.mark.parametrize("name", FILES)
def test_a_picture_is_noted_if_it_is_large_or_shows_print(name):
    def notes(*picture):
        return codes(read(name, FILES[name](*picture)))

    assert notes(png(LINES), 400, 100) == notes(b"a drawing", 450, 400) == ["partly-read"]
    assert notes(png(["Logo"]), 400, 100) == notes(png(LINES), 60, 15) == []


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
@pytest.mark.parametrize("name", FILES)
def test_ocr_reads_a_picture_after_the_text_around_it(name):
    document = read(name, FILES[name](png(LINES), 400, 100), ocr=True)
    assert document.text.split() == " ".join([OWN, "It ticks.", *LINES]).split()
    assert codes(document) == ["ocr"]
