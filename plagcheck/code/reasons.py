"""Why two submissions are flagged, worth a look or neither, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from plagcheck.code import lexing
from plagcheck.code.comparison import CodeRun
from plagcheck.code.linking import Link
from plagcheck.code.preparing import Submission
from plagcheck.code.tokens import NAME, tokenize_code

_MIN_CLASS = 5  # A smaller one does not show what is unusual.
_MAX_SHOWN, _MAX_LENGTH = 3, 40
_MIN_LENGTH = {"name": 3, "comment": 12, "string": 8}
_WIDESPREAD = (
    "they share a solution that over a quarter of the class has. If the course showed it, "
    "give it as --template"
)


def _spellings(submission: Submission) -> Iterator[tuple[str, str]]:
    """Each name, and each line of a comment or a string, with what it is."""
    for file in submission.files:
        text = file.document.text
        program = tokenize_code(text, file.language)
        for name in set(program.tokens.words(np.flatnonzero(program.kinds == NAME))):
            yield "name", name.decode(errors="replace")
        for start, end, role in lexing.comments_and_strings(text, file.language):
            for line in text[start:end].splitlines():
                yield "comment" if role == lexing.COMMENT else "string", line.strip("/*#%;-\"' \t")


def _unusual(link: Link, submissions: Sequence[Submission], given: Sequence[str]) -> Iterator[str]:
    """What both have, down to any misspelling, and neither the starter code nor anyone else."""
    two = submissions[link.suspect], submissions[link.other]
    rest = [f.document.text for each in submissions if each not in two for f in each.files]
    shared = set(_spellings(two[0])).intersection(_spellings(two[1]))
    for kind, shortest in _MIN_LENGTH.items():
        texts = (text for what, text in shared if what == kind and len(text) >= shortest)
        longest = sorted(texts, key=lambda text: (-len(text), text))
        own = (text for text in longest if not any(text in other for other in (*given, *rest)))
        if found := list(islice(own, _MAX_SHOWN if kind == "name" else 1)):
            shown = [text[:_MAX_LENGTH] + "..." * (len(text) > _MAX_LENGTH) for text in found]
            listed = ", ".join(shown) if kind == "name" else f'"{shown[0]}"'
            yield f"the {kind}{'s' * (len(found) > 1)} {listed}"


def reason_for(link: Link, run: CodeRun, given: Sequence[str]) -> str:
    """`given` is the starter code. A flagged link with no reason here gets the usual one later."""
    submissions = run.submissions
    if link.copied_files:
        return "a whole file of one is in the other's project"
    if link.flagged:
        is_widespread = run.typical_holders(link) > max(_MIN_CLASS, len(submissions) / 4)
        return _WIDESPREAD if is_widespread else ""
    if link.likeness < 1:
        why = "honest solutions to one task can be this alike"
    else:
        own_tokens = min(map(run.own_tokens, link[:2]))
        why = (
            "honest students often write so short or so usual a solution alike "
            f"({own_tokens:,} tokens, less starter and common code)"
        )
    if not link.worth_a_look:
        return why
    unusual = [*_unusual(link, submissions, given)] if len(submissions) >= _MIN_CLASS else []
    if unusual:
        return f"only these two have {' and '.join(unusual)}. Not flagged, since {why}"
    return f"their code has much the same structure. Not flagged, since {why}"
