"""Results made to order, for the tests of the HTML report."""

from collections import Counter
from dataclasses import replace

from plagcheck.classroom.roster import Roster
from plagcheck.detect.result import (
    REWORDED,
    VERBATIM,
    Excluded,
    Passage,
    Result,
    SentencePair,
    Source,
)
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import with_verdict
from plagcheck.readers.document import Failure
from plagcheck.readers.reading import ReadLog
from plagcheck.report.data import ReportData
from plagcheck.text.disguises import disguise_notes

SETTINGS = {"Command": "check", "Threshold": "10%"}
SHARED = "otters hold hands while they sleep so that the current cannot part them"
ORIGINAL = "the heron stands still in shallow water until a fish comes close"
REWRITE = "the heron waits still in shallow water until a trout comes close"
QUOTE = "a river is never the same twice"
ASIDE = "This remark matches nothing."


def found(words, source, source_text=None, kind=None, **fields):
    """The passage that has these words. `essay` finds its place."""
    kind = kind or (VERBATIM if source_text is None else REWORDED)
    fields.setdefault("similarity", 0.8 if kind == REWORDED else 1.0)
    passage = Passage(0, len(words), 1, 1, len(words.split()), kind, **fields)
    if source is None:
        return words, passage
    return words, replace(
        passage,
        source=source,
        source_line=7,
        source_text=source_text or words,
        source_before="Earlier words. ",
        source_after=". Later words",
    )


def essay(name, text, *finds, quote=None, **fields):
    def span(words):
        return {"start": text.index(words), "end": text.index(words) + len(words)}

    def placed(words, passage):
        at = text.index(words)
        moved = (replace(s, start=at + s.start, end=at + s.end) for s in passage.sentences)
        return replace(passage, **span(words), sentences=tuple(moved))

    passages = tuple(placed(*each) for each in finds)
    words = max(1, len(text.split()))
    counts, copied = Counter(), Counter()
    for passage in passages:
        counts[passage.source] += passage.words
        copied[passage.source] += passage.words * (passage.kind == VERBATIM)
    sources = tuple(
        Source(each, count / words, copied[each] / words, (count - copied[each]) / words)
        for each, count in counts.most_common()
        if each
    )
    excluded = (Excluded(**span(quote), line=1, words=7, reason="quotes"),) if quote else ()
    score = min(1, counts.total() / words)
    notes = tuple(disguise_notes(text))
    result = Result(name, words, score, score, score > 0.1, sources, passages, notes, excluded)
    verbatim = min(1, copied.total() / words)
    shares = {"verbatim_score": verbatim, "reworded_score": score - verbatim}
    result = replace(result, text=text, **shares | fields)
    return replace(result, flagged_by="share" if result.flagged else None)


def by_meaning(kind, source, *sentences):
    """A passage made of pairs of sentences. The source has an aside between each two of its own."""
    ours = " ".join(own for own, _ in sentences)
    theirs = f" {ASIDE} ".join(other for _, other in sentences)

    def pair(own, other):
        start, source_start = ours.index(own), 500 + theirs.index(other)
        return SentencePair(start, start + len(own), source_start, source_start + len(other), 0.91)

    pairs = tuple(pair(*each) for each in sentences)
    return found(ours, source, theirs, kind, source_start=500, similarity=0.84, sentences=pairs)


COPIED = essay(
    "copied.txt",
    f"My own start. {SHARED}.\n\nThen {REWRITE}. They say “{QUOTE}”. My own end.",
    found(SHARED, "otters.txt"),
    found(REWRITE, "herons.txt", ORIGINAL),
    quote=QUOTE,
)
_DISGUISED = SHARED.replace("hands", "h\u0430nds").replace("sleep", "sle\u200bep")
CLASS = [
    essay("honest.txt", "Nothing here was taken from anywhere."),
    COPIED,
    essay("disguised.txt", f"Look: {_DISGUISED}.", found(_DISGUISED, "otters.txt", SHARED)),
    Failure("scan.pdf", "it has no text"),
]


def report_of(outcomes, pairs=None, authors=None, skipped=(), unread_sources=(), **more):
    """A run's report. `more` are settings, or the report's `readings` and `about`."""
    stated = {key: more.pop(key) for key in ("readings", "about") if key in more}
    roster, log = Roster(authors=authors or {}), ReadLog(skipped=skipped or [])
    judged = pairs and [
        with_verdict(p, p.flagged_by or ("share" if p.flagged else None)) for p in pairs
    ]
    return ReportData(outcomes, judged, Settings(**more), roster, log, unread_sources, **stated)
