"""Small documents in each binary format, and reading them back."""

import io
import zipfile
from xml.sax.saxutils import escape

from plagcheck.readers.discovery import Entry
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.reading import read_batch
from plagcheck.text.tokens import tokenize

RELATIONSHIPS = 'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
_WORD = (
    f"{RELATIONSHIPS} "
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
_OPEN_DOCUMENT = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"'
    for prefix in ("office", "text", "table", "draw", "style", "fo", "presentation")
)


def outcomes(name, content, **options):
    data = content.encode() if isinstance(content, str) else content
    return list(read_batch([Entry(name, data, len(data))], ReadOptions(**options)))


def read(name, content, **options):
    (document,) = outcomes(name, content, **options)
    assert isinstance(document, Document), document
    return document


def refusal(name, content, **options):
    (failure,) = outcomes(name, content, **options)
    assert isinstance(failure, Failure), failure
    return failure.error


def words(text):
    """The cleaned words of a text or document, with a space between them."""
    text = text.text if isinstance(text, Document) else text
    return tokenize(text).cleaned().data.decode().rstrip()


def codes(document):
    return [note.code for note in document.notes]


def archive(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return buffer.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(*runs):
    """Each argument is markup, or else the text of a plain run."""
    return f"<w:p>{''.join(each if each.startswith('<') else run(each) for each in runs)}</w:p>"


def links(*targets):
    """An Office part's relationships, from (kind, target), with the ids r0, r1 and so on."""
    listed = (
        f'<Relationship Id="r{n}" Type="x/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets)
    )
    return f"<Relationships>{''.join(listed)}</Relationships>"


def docx(body, files=None, **parts):
    """`parts` gives the inside of footnotes, endnotes, comments or styles."""
    return archive(
        {
            "[Content_Types].xml": "<Types/>",
            "word/document.xml": f"<w:document {_WORD}><w:body>{body}</w:body></w:document>",
            **{f"word/{n}.xml": f"<w:{n} {_WORD}>{inner}</w:{n}>" for n, inner in parts.items()},
            **(files or {}),
        }
    )


def odt(body, styles="", manifest="", kind="text"):
    content = (
        f"<office:document-content {_OPEN_DOCUMENT}>"
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:{kind}>{body}</office:{kind}></office:body></office:document-content>"
    )
    return archive(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
            "content.xml": content,
        }
    )


def epub(*chapters, extra=None):
    """The chapters are stored last first, so that only the spine gives their order."""
    numbers = range(len(chapters))
    items = "".join(f'<item id="c{n}" href="part%20{n}.xhtml"/>' for n in reversed(numbers))
    spine = "".join(f'<itemref idref="c{n}"/>' for n in numbers)
    page = "<html><head><title/></head><body>{}</body></html>"
    return archive(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="b/all.opf"/></container>',
            "b/all.opf": f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>",
            **{f"b/part {n}.xhtml": page.format(chapters[n]) for n in reversed(numbers)},
            **(extra or {}),
        }
    )


def rtf(text):
    units = text.encode("utf-16-le")
    numbers = (
        int.from_bytes(units[n : n + 2], "little", signed=True) for n in range(0, len(units), 2)
    )
    return "{\\rtf1\\ansi " + "".join(f"\\u{number}?" for number in numbers) + "}"


def column(lines, left=50, top=750):
    """Lines of 10-point text, one below another, for `pdf`."""
    return [(left, top - 12 * number, line) for number, line in enumerate(lines)]


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>\nstream\n{content}\nendstream"


# For `pdf`: a grey picture that fills the page.
PICTURE = "q 612 0 0 792 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 /F /AHx ID 80> EI Q"


def cluster(text, x, y, glyphs):
    """For `pdf`: several glyphs that stand for one text, each drawn on its own as browsers do."""
    drawn = [(x + 6 * number, y, glyph) for number, glyph in enumerate(glyphs)]
    return [f"/Span<</ActualText<feff{text.encode('utf-16-be').hex()}>>> BDC", *drawn, "EMC"]


def pdf(*pages, trailer="", catalog="", first_page="", extra=()):
    """A page is a list of (x, y, glyphs), drawn in that order, each from left to right.

    `glyphs` is a string, or a list in which a longer string is one ligature. All are 6 wide.
    A string in place of (x, y, glyphs) is written to the page as it is. `catalog` and
    `first_page` are entries for those dictionaries. The `extra` objects follow those of the pages,
    so with one page the first is number 7.
    """
    texts = [item[2] for page in pages for item in page if not isinstance(item, str)]
    used = sorted({glyph for glyphs in texts for glyph in glyphs} - {" "})
    code = {" ": 32} | dict(zip(used, [*range(33, 127), *range(161, 256)]))
    pairs = "\n".join(f"<{n:02x}> <{glyph.encode('utf-16-be').hex()}>" for glyph, n in code.items())
    kids = " ".join(f"{5 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding/ToUnicode 4 0 R>>",
        stream(f"begincmap\n{len(code)} beginbfchar\n{pairs}\nendbfchar\nendcmap"),
    ]

    def draw(x, y, glyphs):
        return f"BT /F 10 Tf {x} {y} Td <{bytes(code[glyph] for glyph in glyphs).hex()}> Tj ET"

    for page in pages:
        drawing = "\n".join(item if isinstance(item, str) else draw(*item) for item in page)
        objects.append(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>"
            f"/Contents {len(objects) + 2} 0 R{first_page if page is pages[0] else ''}>>"
        )
        objects.append(stream(drawing))
    objects += extra
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    ending = f"trailer\n<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {size}\n{table}{ending}".encode()
