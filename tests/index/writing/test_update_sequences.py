"""Any sequence of additions and removals against a fresh build of what is left."""

from pathlib import Path
from tempfile import mkdtemp

import pytest
from corpora import FILTERS, prose, verdict
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from languages import TEXTS

from plagcheck import Document, build_index

# Paragraphs recur in many documents, so a removal often takes n-grams that others still need.
PARAGRAPHS = [
    *(prose(seed, 30) for seed in range(4)),
    prose("several blocks", 1500),
    TEXTS["chinese"] + "\n",
    TEXTS["russian"] + "\n",
    "two words\n",
]
SUSPECTS = [
    prose("new", 40).join(paragraph[-300:] for paragraph in PARAGRAPHS),
    PARAGRAPHS[1] + PARAGRAPHS[0],
]
NAMES = ["a.txt", "b.txt", "c/d.txt", "c/e.txt", "f.jsonl#x/", "f.jsonl#x", "g.txt"]
texts = st.lists(st.sampled_from(PARAGRAPHS), max_size=3).map("".join)
batches = st.dictionaries(st.sampled_from(NAMES), texts, min_size=1, max_size=3)


def as_documents(batch):
    return [Document(name, text) for name, text in batch.items()]


class Updates(RuleBasedStateMachine):
    def __init__(self, options):
        super().__init__()
        self.options, self.folder = options, Path(mkdtemp(dir="."))

    @initialize()
    def build(self):
        self.held = {"a.txt": PARAGRAPHS[0]}
        self.index = build_index(as_documents(self.held), self.folder / "kept", **self.options)

    @rule(batch=batches)
    def add(self, batch):
        if self.options.get("filter_only"):
            self.withdraw([name for name in batch if name in self.held])
        self.index.add(as_documents(batch))
        self.held |= batch

    @precondition(lambda self: self.held)
    @rule(data=st.data())
    def remove(self, data):
        self.withdraw(data.draw(st.sets(st.sampled_from(sorted(self.held)), min_size=1)))

    def withdraw(self, names):
        self.index.remove(*as_documents({name: self.held.pop(name) for name in sorted(names)}))

    @invariant()
    def answers_as_a_fresh_build_does(self):
        assert sorted(self.index.documents()) == sorted(self.held)
        if all(len(text) <= len("two words\n") * 3 for text in self.held.values()):
            assert self.index.check_text(SUSPECTS[1]).score == 0
            return
        options = {**self.options, "shard_size": None}
        fresh = build_index(
            as_documents(dict(sorted(self.held.items()))), self.folder / "fresh", **options
        )
        for suspect in SUSPECTS:
            assert verdict(self.index, suspect) == verdict(fresh, suspect)
        for key in ("documents", "words", "ngrams"):
            assert self.index.info()[key] == fresh.info()[key]
        assert self.index.info()["expected_fpr"] <= 0.0105
        for text in set(self.held.values()) & set(PARAGRAPHS[:4]):
            assert self.index.check_text(text).containment == 1


@pytest.mark.parametrize(
    "options",
    [
        *({"filter": kind} for kind in FILTERS),
        {"shard_size": 2000},
        {"unit": "char", "ngram": 12},
        {"filter_only": True, "capacity": 5000, "fpr": 1e-9},
        {"filter_only": True, "fpr": 1e-9, "shard_size": 2000},
    ],
    ids=lambda options: "-".join(f"{key}={value}" for key, value in options.items()),
)
def test_after_any_updates_a_check_equals_that_of_a_fresh_build(options):
    examples = settings().max_examples // 8
    brief = settings(max_examples=examples, stateful_step_count=8)
    run_state_machine_as_test(lambda: Updates(options), settings=brief)
