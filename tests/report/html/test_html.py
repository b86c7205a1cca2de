"""The report as a file, with no browser."""

import io
import json
import re

from evidence import CLASS, SETTINGS, SHARED, essay, found, report_of

from plagcheck.detect.result import Pair
from plagcheck.readers.document import Failure
from plagcheck.report.html import write_html


def page_of(outcomes, settings=SETTINGS, pairs=None):
    out = io.StringIO()
    write_html(out, report_of(outcomes, pairs, about=settings))
    return out.getvalue()


def findings_in(page):
    return json.loads(re.search('id="findings">(.*?)</script>', page)[1])


def test_the_same_results_give_the_same_bytes():
    assert page_of(CLASS) == page_of(CLASS)


def test_the_policy_allows_only_the_pages_own_script_and_style():
    policy = re.search('Content-Security-Policy" content="(.*?)"', page_of(CLASS))[1]
    assert policy.startswith("default-src 'none';")
    assert len(re.findall(r"(?:script|style)-src 'sha256-[\w+/=]+';", policy)) == 2
    assert "unsafe" not in policy


def test_text_shared_by_a_whole_class_is_not_repeated_for_each_pair():
    names = [f"{number}.txt" for number in range(30)]
    results = [
        essay(name, f"{name} {SHARED}", *(found(SHARED, other) for other in names if other != name))
        for name in names
    ]
    assert page_of(results).count(SHARED) == len(names) + 1


def test_a_pair_has_its_evidence_even_if_the_result_left_that_source_out():
    passages = essay("a", SHARED, found(SHARED, "b")).passages
    results = [essay("a", SHARED, found(SHARED, "c")), essay("b", SHARED), essay("c", SHARED)]
    findings = findings_in(page_of(results, pairs=[Pair("a", "b", 1, 1, 1, True, passages)]))
    first = findings["documents"][0]
    sources = [
        first["sources"][findings["passages"][at]["source"]]["name"] for at in first["passages"]
    ]
    assert [findings["strings"][name] for name in sources] == ["c", "b"]


def test_undecodable_names_and_text_still_give_valid_utf8():
    outcomes = [essay("caf\udce9.txt", "half \ud83d a pair"), Failure("b\udcff", "bad \udcfe")]
    findings = findings_in(page_of(outcomes, {"Index": "\udc80"}).encode().decode())
    assert [each["name"] for each in findings["documents"]] == [r"caf\udce9.txt", r"b\udcff"]
    assert "half \ufffd a pair" in findings["strings"]


def test_a_ring_costs_in_proportion_to_its_size():
    def ring(size):
        names, parts = [f"{n}.txt" for n in range(size)], [f"{n} {SHARED}" for n in range(10)]
        results = [
            essay(
                a,
                " ".join(parts),
                *(found(p, b, source_start=0) for b in names if b != a for p in parts),
            )
            for a in names
        ]
        ranked = [
            Pair(a.document, b, 1, 1, 1, True, tuple(p for p in a.passages if p.source == b))
            for at, a in enumerate(results)
            for b in names[at + 1 :]
        ]
        return findings_in(page_of(results, pairs=ranked))

    small, large = ring(30), ring(60)
    assert len(large["passages"]) < 2 * len(small["passages"])
    assert all(document["passages"] for document in large["documents"])
    assert sum(SHARED in text for text in large["strings"]) == 1
