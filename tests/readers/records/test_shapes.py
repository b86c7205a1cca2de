"""Spreadsheets, Parquet, chats, several fields, and HTML in a record's text."""

import gzip
import io
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from making import archive, codes, outcomes, read, refusal
from running import plagcheck, write
from shelves import ANSWER, QUESTION, lines_of, write_parquet

from plagcheck.readers.document import Failure, Skipped
from plagcheck.readers.records.sheet_remarks import remarks_in

ROWS = [["Week 3"], [], ["Student ID", "Mark", "Answer"], [17, 2.5, QUESTION], [18, 3, ANSWER]]
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'


def xlsx(**sheets):
    """A sheet is a list of rows, or a dictionary of them by number."""

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    def sheet(rows):
        body = ""
        for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows, 1):
            columns = row.items() if isinstance(row, dict) else zip("ABCDE", row)
            body += (
                f'<row r="{number}">{"".join(cell(f"{c}{number}", v) for c, v in columns)}</row>'
            )
        return f"<worksheet {_MAIN}><sheetData>{body}</sheetData></worksheet>"

    def links(kind, targets):
        each = '<Relationship Id="r{}" Type="{}/{}" Target="{}"/>'
        body = "".join(each.format(n, _OFFICE, kind, to) for n, to in enumerate(targets))
        return f"<Relationships {_PACKAGE}>{body}</Relationships>"

    parts = {f"worksheets/{n}.xml": sheet(rows) for n, rows in enumerate(sheets.values())}
    names = "".join(f'<sheet name="{t}" sheetId="{n}" r:id="r{n}"/>' for n, t in enumerate(sheets))
    book = f'<workbook {_MAIN} xmlns:r="{_OFFICE}"><sheets>{names}</sheets></workbook>'
    return archive(
        {
            "_rels/.rels": links("officeDocument", ["xl/workbook.xml"]),
            "xl/workbook.xml": book,
            "xl/_rels/workbook.xml.rels": links("worksheet", parts),
            **{f"xl/{name}": xml for name, xml in parts.items()},
        }
    )


def texts(name, content, **options):
    return {each.name: each.text for each in outcomes(name, content, **options)}


def test_the_rows_of_a_sheet_are_records():
    assert texts("a.xlsx", xlsx(One=ROWS)) == {"a.xlsx#17": QUESTION, "a.xlsx#18": ANSWER}


@pytest.mark.skipif(not shutil.which("soffice"), reason="there is no LibreOffice on the PATH")
@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_sheets_that_libreoffice_saved(kind, folder):
    write("a.csv", f'id,mark,text\n17,2.5,"{QUESTION} Café"\n18,3,"水壶\n{ANSWER}"\n')
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--infilter=CSV:44,34,76", "--convert-to", kind]
    subprocess.run([*command, "a.csv"], check=True, capture_output=True, timeout=200)
    assert texts(f"a.{kind}", Path(f"a.{kind}").read_bytes()) == {
        f"a.{kind}#17": f"{QUESTION} Café",
        f"a.{kind}#18": f"水壶\n{ANSWER}",
    }


BOX = "<txBody><p><r><t>{}</t></r></p></txBody>"
REMARKS = "#text-boxes-and-comments"


def with_parts(book, parts):
    with zipfile.ZipFile(io.BytesIO(book)) as old:
        return archive({name: old.read(name) for name in old.namelist()} | parts)


@pytest.mark.parametrize("rows", [[["a", "b"], [1, 2]], []], ids=["marks", "empty"])
def test_the_text_boxes_and_comments_of_a_workbook_are_read(rows):
    parts = {
        "xl/drawings/drawing1.xml": f"<wsDr>{BOX.format(QUESTION)}{BOX.format('Total')}</wsDr>",
        "xl/comments1.xml": f"<comments><comment><text><t>{ANSWER}</t></text></comment></comments>",
    }
    book = with_parts(xlsx(One=rows), parts)
    assert texts("a.xlsx", book) == {f"a.xlsx{REMARKS}": f"{QUESTION}\n\n{ANSWER}"}


def test_the_comments_of_an_opendocument_sheet_are_read():
    spaced = ANSWER.replace(" ", '<text:s text:c="1"/>', 1)
    comment = f'<office:annotation a:b="c"><text:p>{spaced}</text:p></office:annotation>'
    assert remarks_in(archive({"content.xml": f"<a><office:annotation/>{comment}</a>"})) == ANSWER


def test_every_sheet_is_read_or_named_as_skipped():
    book = xlsx(Marks=[["a", "b"], [1, 2]], Empty=[], Late=[["id", "text"], [5, ANSWER]])
    record, skipped = outcomes("a.xlsx", book)
    assert (record.name, record.text) == ("a.xlsx/Late#5", ANSWER)
    assert skipped == Skipped("a.xlsx/Marks")


def test_a_sheet_with_several_columns_of_prose_has_them_all_read():
    book = xlsx(One=[["Name", "Q1", "Q2"], ["Ann", QUESTION, ANSWER]])
    assert texts("a.xlsx", book) == {"a.xlsx#2": f"{QUESTION}\n\n{ANSWER}"}


def test_a_sheet_of_numbers_fails_only_when_it_is_named():
    write("in/marks.xlsx", xlsx(One=[["a", "b"], [1, 2]]))
    write("in/essay.txt", QUESTION)
    assert [plagcheck("dupes", path).code for path in ("in", "in/marks.xlsx")] == [0, 2]


def test_a_tiny_file_cannot_ask_for_a_huge_sheet():
    book = xlsx(One={1: ["text"], 1_000_000: {"XFD": QUESTION}})
    assert "more cells than the limit" in refusal("a.xlsx", book)


def test_a_cut_workbook_is_an_error():
    assert "Get or save a new copy" in refusal("a.xlsx", xlsx(One=ROWS)[:-200])


@pytest.mark.skipif(not shutil.which("soffice"), reason="there is no LibreOffice on the PATH")
def test_a_text_box_in_a_legacy_workbook_is_read(folder):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for each, name in zip("otxds", ("office", "table", "text", "drawing", "svg-compatible"))
    )
    box = f"<d:text-box><x:p>{QUESTION} 水壶</x:p></d:text-box>"
    write(
        "a.fods",
        f'<?xml version="1.0"?><office:document {spaces.replace(":o=", ":office=")} '
        'office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body>'
        f'<office:spreadsheet><t:table><t:shapes><d:frame s:width="9cm" s:height="2cm">{box}'
        "</d:frame></t:shapes></t:table></office:spreadsheet></office:body></office:document>",
    )
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xls", "a.fods"]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    assert texts("a.xls", Path("a.xls").read_bytes()) == {f"a.xls{REMARKS}": f"{QUESTION} 水壶"}


@pytest.mark.parametrize("pack", ["a.parquet", "a.parquet.gz", "a.zip"])
def test_parquet_is_read_across_row_groups(pack):
    rows = [{"id": n, "text": f"{QUESTION} {n}", "vector": [0.5]} for n in range(5)]
    write_parquet("a.parquet", rows, row_group_size=2)
    data = Path("a.parquet").read_bytes()
    packed = {"a.parquet.gz": gzip.compress(data), "a.zip": archive({"a.parquet": data})}
    found = texts(pack, packed.get(pack, data))
    assert [name.partition("#")[2] for name in found] == list("01234")
    assert list(found.values()) == [row["text"] for row in rows]


def test_parquet_that_is_cut_or_lacks_its_extra_gets_a_clear_error(monkeypatch):
    write_parquet("a.parquet", [{"text": QUESTION}])
    data = Path("a.parquet").read_bytes()
    assert "damaged or cut short" in refusal("a.parquet", data[:-9])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "pip install '.[parquet]'" in refusal("a.parquet", data)


@pytest.mark.parametrize(
    ("field", "speaker", "content"),
    [("messages", "role", "content"), ("conversations", "from", "value")],
)
def test_a_chat_is_read_without_its_system_prompt(field, speaker, content):
    said = {"system": "You are a patient tutor", "user": QUESTION, "assistant": ANSWER}
    record = {"id": 1, field: [{speaker: who, content: text} for who, text in said.items()]}
    assert read("a.jsonl", json.dumps(record)).text == f"{QUESTION}\n\n{ANSWER}"


def test_a_turn_may_be_a_list_of_parts_or_empty():
    parts = [{"type": "text", "text": QUESTION}]
    turns = [{"role": "user", "content": parts}, {"role": "assistant", "content": None}]
    assert read("a.jsonl", json.dumps({"messages": turns})).text == QUESTION


@pytest.mark.parametrize("fields", [("q", "reply.body"), ("*",)])
def test_several_fields_are_read_in_order(fields):
    record = json.dumps({"id": "x", "q": QUESTION, "reply": {"body": ANSWER}, "level": "easy"})
    assert read("a.jsonl", record, text_fields=fields).text == f"{QUESTION}\n\n{ANSWER}"


@pytest.mark.parametrize("last", [{"text": QUESTION}, {"text": [1]}])
def test_one_cause_does_not_give_an_error_for_each_record(last):
    found = outcomes("a.jsonl", lines_of([last] + [{"text": [1]}] * 100))
    assert 1 <= sum(isinstance(each, Failure) for each in found) <= 2


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ('<p style="color: red"><span>Cl</span>ocks</p><p>tick</p>', "Clocks\n\ntick\n"),
        ("It doesn&#39;t fit &amp; it leaks", "It doesn't fit & it leaks"),
        ("One<br />two", "One     \ntwo"),
        ("If a<b and c>d, see x?a=1&copy=2", "If a<b and c>d, see x?a=1&copy=2"),
    ],
)
def test_html_in_a_record_is_read_as_a_reader_sees_it(stored, shown):
    record = json.dumps({"text": stored})
    assert read("a.jsonl", record).text == shown
    assert read("a.jsonl", record, keeps_markup=True).text == stored


def test_quotations_and_hidden_text_keep_their_places_in_a_later_field():
    reply = f"<p>See<span hidden> secret</span> this</p><blockquote>{ANSWER}</blockquote>"
    record = read("a.jsonl", json.dumps({"q": QUESTION, "a": reply}), text_fields=("q", "a"))
    assert [record.text[start:end].strip() for start, end in record.quotes] == [ANSWER]
    assert codes(record) == ["hidden-text"]
    assert record.text[: record.notes[0].start] == f"{QUESTION}\n\nSee"


@pytest.mark.parametrize("field", ["response", "prompt", "system"])
def test_prose_beside_a_chat_is_read_too(field):
    record = {"id": "x", "chosen": [{"role": "user", "content": "Go on"}], field: ANSWER}
    assert read("a.jsonl", json.dumps(record)).text == f"Go on\n\n{ANSWER}"


def test_a_system_field_that_chats_share_is_left_out():
    chats = [{"system": ANSWER, "turns": [{"from": "human", "value": n}]} for n in "ab"]
    assert list(texts("a.jsonl", lines_of(chats)).values()) == ["a", "b"]


def test_prose_that_the_choice_of_field_leaves_unread_is_noted_once():
    book = xlsx(One=[["id", "text", "Q2"], [1, QUESTION], *([n, QUESTION, ANSWER] for n in (2, 3))])
    found = outcomes("a.xlsx", book)
    assert list(map(codes, found)) == [[], ["partly-read"], []]
    assert "from 'text', and the prose in 'Q2' was not" in found[1].notes[0].message
    assert not any(map(codes, outcomes("a.xlsx", book, text_fields=("text",))))


def test_a_cause_is_told_once_with_its_lines():
    content = '{"text": "a"}\n{"text": "broken\n[1]\nnull\n'
    assert list(map(str, outcomes("a.jsonl", content)[1:])) == [
        "a.jsonl: line 2: not valid JSON (Unterminated string starting at column 10)",
        "a.jsonl: line 3: a record must be a JSON object. Likewise line 4",
    ]


@pytest.mark.parametrize("days", [1740830400000, -1.7e12, 1e300])
def test_a_huge_duration_is_read_as_a_number(days):
    with zipfile.ZipFile(io.BytesIO(xlsx(One=[["text", "took"], [QUESTION, days]]))) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    parts["xl/worksheets/0.xml"] = parts["xl/worksheets/0.xml"].replace('"B2"', '"B2" s="1"')
    formats = '<cellXfs><xf numFmtId="0"/><xf numFmtId="46"/></cellXfs>'
    parts["xl/styles.xml"] = f"<styleSheet>{formats}</styleSheet>"
    (text,) = texts("a.xlsx", archive(parts), text_fields=("took",)).values()
    assert float(text) == days
