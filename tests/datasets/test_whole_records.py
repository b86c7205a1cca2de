"""No way of cleaning damages a record."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from running import plagcheck, write
from shelves import filler, lines_of

from plagcheck import deduplicate

A, B, C = (filler(name, 30) for name in "abc")


def cleaned(records, **options):
    deduplicate(write("in.jsonl", lines_of(records)), "out.jsonl", **options)
    return [json.loads(line) for line in Path("out.jsonl").read_bytes().splitlines()]


def turns(prompt, reply):
    return [{"role": "user", "content": prompt}, {"role": "assistant", "content": reply}]


EXAMPLES = {
    "chat": lambda a, b: {"messages": turns(a, b)},
    "chat with tools": lambda a, b: {"conversations": [{"from": "human", "value": a}], "tools": b},
    "preference pair": lambda a, b: {"prompt": "Why?", "chosen": a, "rejected": b},
    "instruction": lambda a, b: {"instruction": a, "input": "", "output": b},
    "rendered too": lambda a, b: {"instruction": a, "output": b, "text": f"{a}\n{b}"},
    "prompted text": lambda a, b: {"prompt": "Go", "text": f"{a}\n{b}"},
    "text to SQL": lambda a, b: {"question": a, "query": b},
    "labelled": lambda a, b: {"text": f"{a}\n{b}", "label": 1},
    "transcript": lambda a, b: {"text": f"### Human: {a}\n### Assistant: {b}"},
    "chat template": lambda a, b: {"text": f"<|im_start|>user\n{a}\n<|im_start|>assistant\n{b}"},
    "other names": lambda a, b: {
        "pregunta": C[:70] + " a b c d",
        "respuesta": f"{a}\n{b}\n{C * 3}",
    },
}


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_an_example_goes_only_if_all_of_it_came_before(example):
    pairs = [(A, B), (A, f"{B}\n{C}"), (B, A), (A, "Yes"), (A, B)]
    records = [{"id": n, **example(*pair)} for n, pair in enumerate(pairs)]
    assert cleaned(records, paragraphs=True) == records[:-1]


def test_pages_among_examples_are_still_cut_and_the_summary_says_both():
    chat = {"messages": turns(A, B)}
    write("in.jsonl", lines_of([chat, {"text": A}, {"text": f"{A}\n{C}"}, chat]))
    run = plagcheck("dupes", "in.jsonl", "--paragraphs", "--keep", "-")
    assert (run.code, run.records) == (1, [chat, {"text": A}, {"text": C}])
    assert "shortens 1 record" in run.err and "removed whole: 2, with 1 exact repeat" in run.err


PROGRAMS = [
    "```\n{}\n```",
    "<pre>\n{}\n</pre>",
    'def area(r):\n    """It.\n\n    Note\n\n    Also\n\n    {}\n\n    So\n\n    On\n    """',
    '    printf("{}", area);',
    "# {}",
    "total = 0\nprint(total)\nOne\nTwo\n{}",
    '[{{"description": "{}"}}]',
    "SELECT name\nFROM people\n-- {}",
]


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize("named", [(), "text"])
def test_nothing_is_cut_from_code(program, named):
    records = [{"text": A}, {"text": "Title\n" + program.format(A)}]
    assert cleaned(records, paragraphs=True, text_field=named) == records


def test_the_prose_of_a_page_with_code_is_cut():
    rest = "\n".join([*(filler(n) for n in range(5)), f"```\n{A}\n```"])
    records = [{"text": A}, {"text": f"{A}\n{rest}"}]
    assert cleaned(records, paragraphs=True)[1] == {"text": rest}


@pytest.mark.parametrize("fence", ["```", "````", "~~~"])
def test_markdown_loses_its_repeated_prose_however_much_fenced_code_it_has(fence):
    code = f"{fence}js\n" + "app.use(log);\n" * 20 + f"\n\n{B}\n{fence}"
    head = f"---\ntitle: A page\ndescription: {C}\n---"
    records = [{"text": f"{A}\n{B}\n{C}"}, {"text": f"{head}\n{code}\n{A}\n{code}"}]
    assert cleaned(records, paragraphs=True)[1] == {"text": f"{head}\n{code}\n{code}"}


def test_half_of_a_wrapped_sentence_stays_in_a_page_with_code():
    records = [{"text": f"{A}\n{B}"}, {"text": f"{A[:-1]}\nand so on.\n\nSee\n{B}\n\n```\nls\n```"}]
    assert cleaned(records, paragraphs=True) == records


@pytest.mark.parametrize("header", ["", "Unnamed: 0", "idx"])
def test_a_row_number_does_not_hide_a_repeated_example(header):
    data = write("in.csv", f"{header},label,text\n0,yes,{A}\n1,no,{A}\n2,yes,{A}\n")
    assert deduplicate(data, paragraphs=True).names == ("in.csv#4",)


def shape(value):
    """A value with each string replaced by whether it has text."""
    if isinstance(value, dict):
        return [(key, shape(each)) for key, each in value.items()]
    if isinstance(value, list):
        return list(map(shape, value))
    return bool(value.strip()) if isinstance(value, str) else value


lines = st.lists(st.sampled_from([A, B, C, "Yes.", "", " "]), min_size=1, max_size=3)
texts = lines.map("\n".join)
SHAPES = {**EXAMPLES, "page": lambda a, b: {"text": a, "title": b}}


@settings(max_examples=60)
@given(
    st.sampled_from(list(SHAPES)),
    st.lists(st.tuples(texts, texts), max_size=6),
    st.sampled_from([{}, {"paragraphs": True}, {"paragraphs": True, "text_field": "*"}]),
)
def test_what_is_written_has_the_shape_that_was_read_and_no_emptied_field(kind, pairs, options):
    records = [{"id": n, **SHAPES[kind](*pair)} for n, pair in enumerate([(A, B), *pairs])]
    written = cleaned(records, **options)
    assert written[0] == records[0]
    for record in written:
        assert shape(record) == shape(records[record["id"]])
        if kind != "page" and "text_field" not in options:
            assert record == records[record["id"]]
