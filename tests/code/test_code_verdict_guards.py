"""Two programs that are alike by their fingerprints are not flagged for that alone."""

from pathlib import Path

import pytest
from programs import program, source, write_class
from running import write

import plagcheck


def flagged(report):
    return {frozenset(Path(name).stem for name in (p.a, p.b)) for p in report.pairs if p.flagged}


def test_a_flag_needs_twenty_tokens_of_evidence():
    write_class(Path("class"))
    original = source("py", 3)
    write("class/copy.py", original)
    report = plagcheck.pairs("class", code=True)
    assert flagged(report) == {frozenset({"copy", "s3"})}
    report.write_baseline("accepted.json")

    shared = "\nwhile rest % 7 > lowest ** 2:\n    rest //= 7\n"
    write("class/s3.py", original + source("py", 50, functions=1, statements=2) + shared)
    write("class/copy.py", shared + original)
    report = plagcheck.pairs("class", code=True, baseline="accepted.json")
    (pair,) = (p for p in report.pairs if {p.a, p.b} == {"class/copy.py", "class/s3.py"})
    assert 0 < sum(passage.words for passage in pair.passages) < 20
    assert not flagged(report)


@pytest.mark.parametrize(("name", "statements"), [("a", 0), ("z", 0), ("a", 2), ("z", 2)])
def test_classmates_are_flagged_only_if_both_sides_agree(name, statements):
    """One's program is the textbook's but for a few lines, too few to flag a classmate."""
    write_class(Path("class"))
    textbook = program("py", 100, functions=30)
    shared = textbook[:2] + program("py", 102, functions=bool(statements), statements=statements)
    write("book/examples.py", "\n\n".join(textbook))
    write(f"class/{name}.py", "\n\n".join(shared))
    write("class/large.py", "\n\n".join([*shared, *program("py", 101, functions=8)]))
    assert frozenset({name, "large"}) in flagged(plagcheck.pairs("class", code=True))
    found = flagged(plagcheck.pairs("class", code=True, against="book"))
    assert frozenset({name, "examples"}) in found
    assert frozenset({name, "large"}) not in found
