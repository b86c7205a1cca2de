#!/usr/bin/env python3
"""Fit the regressions that accept or refuse a rewording, and validate them.

    fit_acceptance.py DATA [--deep] [--write] [--cache FILE]

It runs the aligner on the public sets that docs/accuracy.md names, and notes the evidence for each
match that comes up for judgement. Each figure that it prints is from a fit that left out the
match's whole prompt, or else its suspect. `--deep` fits the regressions for matches by meaning
instead. `--write` puts the new ones in plagcheck's weights.json. Needs scipy.
"""

from __future__ import annotations

import argparse
import json
import pickle
import re
import zlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from labelled import Trial, deep_trials, trials
from scipy.optimize import minimize

from plagcheck.core.arrays import Floats
from plagcheck.detect.against_source import align_documents
from plagcheck.detect.align.semantic import Comparison
from plagcheck.detect.corpus import IndexCorpus
from plagcheck.detect.judge import odds, semantic
from plagcheck.detect.judge.background import corpus_features
from plagcheck.detect.judge.lexical import Judge
from plagcheck.detect.pipeline import detect
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.tuning import JUDGING
from plagcheck.detect.within_set import compare_set
from plagcheck.index.job import Job
from plagcheck.index.writing.building import temporary_index
from plagcheck.meaning.model import open_model

FOLDS, STARTS, PENALTY = 4, 3, 1.0
REGRESSIONS = {"rewording": 3, "summary": 1, "paraphrase": 2}
HONEST_WEIGHT = 3.0  # A false accusation costs as much as this many misses.
# Sets that are small for the kind of reuse that they stand for count more.
SET_WEIGHTS = {
    "PAN search": 10,
    "PAN align": 2,
    "class pairs": 2,
    "short answers": 3,
    "classmates": 3,
    "paraphrases": 2,
}
# Each weight must have the sign that common sense gives it, so that no corpus's quirk can make more
# likeness count as less. Features in neither list can only speak for copying.
EITHER = {"context_overlap", "length", "edited_share", "pairs", "translated", "peers"}
AGAINST = {
    "new_words",
    "brevity",
    "source_length",
    "best_rival",
    "topic_density",
    "topical",
}


@dataclass(frozen=True)
class Example:
    data: str
    fold: int
    pair: tuple[str, str]
    features: dict[str, float]
    is_copied: bool


def run(trial: Trial, deep: bool) -> None:
    model = open_model() if deep else None
    if trial.mode == "pairs":
        compare_set(trial.suspects, Settings(ignore_common=AUTO, model=model), Job())
    elif trial.mode == "align":
        for suspect, source in zip(trial.suspects, trial.sources):
            align_documents(suspect, [source], Settings(model=model))
    else:
        is_own = trial.suspects is trial.sources
        settings = Settings(ignore_common=AUTO if is_own else None, model=model)
        with temporary_index(trial.sources, Job(model=model)) as index:
            members = {each.name: number for number, each in enumerate(trial.sources) if is_own}
            corpus = IndexCorpus(index, members=members)
            for first in range(0, len(trial.suspects), 40):
                detect(trial.suspects[first : first + 40], [corpus], settings)


def observe(trial: Trial, examples: dict[str, list[Example]], deep: bool) -> None:
    """Run a trial with a judge that knows the truth, and so does not depend on the old weights."""
    suspects = {each.text: each.name for each in trial.suspects}
    sources = {each.text: each.name for each in trial.sources or trial.suspects}

    def note(suspect: AnalysedText, source: AnalysedText, match: Match, *evidence: Any) -> bool:
        excerpt, tokens = source.excerpt, suspect.tokens
        name = sources.get(excerpt.text) or next(
            name for text, name in sources.items() if text.startswith(excerpt.text, excerpt.offset)
        )
        pair = suspects[suspect.excerpt.text], name
        truth = trial.truth(*pair, int(tokens.starts[match.start]), int(tokens.ends[match.end - 1]))
        if truth is not None:
            model, features = odds.model_and_features(*evidence)
            fold = zlib.crc32((trial.topic or pair[0]).encode()) % FOLDS
            examples[model].append(Example(trial.data, fold, pair, features, truth))
        return bool(truth)

    def by_words(judge: Judge, match: Match, found: Any) -> bool:
        others = judge.candidate.background and corpus_features(
            judge.suspect, judge.candidate, match
        )
        # A match with a source's excluded text accuses no one, so it is no example.
        is_counted = judge.source is judge.candidate.source.counted
        return is_counted and note(judge.suspect, judge.source, match, found, others)

    def by_meaning(texts: Comparison, match: Match, *evidence: Any) -> bool:
        return note(texts.suspect, texts.source, match, *evidence)

    with patch.object(semantic if deep else Judge, "accepts", by_meaning if deep else by_words):
        run(trial, deep)


def matrix(examples: Sequence[Example]) -> Floats:
    return np.array([[*each.features.values(), 1.0] for each in examples])


def fit(examples: Sequence[Example], regressions: int) -> Floats:
    """Weights as `odds` takes them, by L-BFGS on the weighted log loss with an L2 penalty."""
    rows, names = matrix(examples), list(examples[0].features)
    mean, spread = np.append(rows[:, :-1].mean(0), 0), np.append(rows[:, :-1].std(0) + 1e-9, 1)
    rows, signs = (rows - mean) / spread, np.array([2 * each.is_copied - 1 for each in examples])
    costs = np.array([SET_WEIGHTS.get(each.data, 1) for each in examples], float)
    costs[signs < 0] *= HONEST_WEIGHT
    allowed = np.array(
        [0 if name in EITHER else -1 if name in AGAINST else 1 for name in names] + [0]
    )
    penalties = np.append(np.full(len(names), PENALTY), 0)[:, None]

    def loss(flat: Floats) -> tuple[float, Floats]:
        weights = flat.reshape(-1, regressions)
        each = rows @ weights
        total = np.logaddexp.reduce(each, axis=1)
        errors = -signs * costs * np.exp(-np.logaddexp(0, signs * total))
        slopes = (
            rows.T @ (errors[:, None] * np.exp(each - total[:, None])) + 2 * penalties * weights
        )
        return costs @ np.logaddexp(0, -signs * total) + (
            penalties * weights**2
        ).sum(), slopes.ravel()

    bounds = [(0 if s > 0 else None, 0 if s < 0 else None) for s in allowed.repeat(regressions)]
    starts = np.random.default_rng(0).normal(0, 0.3, (STARTS, len(bounds)))
    fits = [minimize(loss, each, jac=True, bounds=bounds, method="L-BFGS-B") for each in starts]
    weights: Floats = (
        min(fits, key=lambda each: each.fun).x.reshape(-1, regressions) / spread[:, None]
    )
    weights[-1] -= mean @ weights
    return weights


def validate(examples: Sequence[Example], regressions: int, least: float) -> None:
    """Print for each set how many pairs of documents have an accepted match."""
    seen: dict[tuple[str, bool], set[tuple[str, str]]] = defaultdict(set)
    accepted: dict[tuple[str, bool], set[tuple[str, str]]] = defaultdict(set)
    for fold in range(FOLDS):
        weights = fit([each for each in examples if each.fold != fold], regressions)
        held = [each for each in examples if each.fold == fold]
        for each, value in zip(held, np.logaddexp.reduce(matrix(held) @ weights, axis=1)):
            seen[each.data, each.is_copied].add(each.pair)
            if value >= least:
                accepted[each.data, each.is_copied].add(each.pair)
    for data in sorted({each.data for each in examples}):
        copied, honest = (
            f"{len(accepted[data, t])} of {len(seen[data, t])}" for t in (True, False)
        )
        print(f"  {data:15} copied {copied:>12}   honest {honest:>10}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--deep", action="store_true")
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--cache", type=Path, help="keeps the examples for the next run")
    args = parser.parse_args()
    examples: dict[str, list[Example]] = defaultdict(list)
    if args.cache and args.cache.exists():
        examples = pickle.loads(args.cache.read_bytes())
    else:
        for trial in (deep_trials if args.deep else trials)(args.data):
            observe(trial, examples, args.deep)
        if args.cache:
            args.cache.write_bytes(pickle.dumps(examples))
    models = json.loads(odds.WEIGHTS.read_bytes())
    for model, some in sorted(examples.items()):
        print(f"{model}: {len(some)} matches")
        regressions = REGRESSIONS[model.split()[0]]
        validate(some, regressions, dict(JUDGING.min_odds)[model])
        weights = (fit(some, regressions).round(3) + 0.0).tolist()
        models[model] = dict(zip([*some[0].features, odds.BIAS], weights))
    if args.write:
        lines = json.dumps(models, indent=2)
        odds.WEIGHTS.write_text(re.sub(r"\[.*?\]", one_line, lines, flags=re.DOTALL) + "\n")


def one_line(found: re.Match[str]) -> str:
    return json.dumps(json.loads(found[0]))


if __name__ == "__main__":
    main()
