"""The file itself: markup, styles, scripts and findings, under a policy that allows no request."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.resources import files
from typing import TextIO

from plagcheck.readers.document import Failure
from plagcheck.report.data import ReportData
from plagcheck.report.findings import shares_of
from plagcheck.report.html.data import page_data
from plagcheck.report.html.labels import Labels
from plagcheck.report.style import harmless, percent
from plagcheck.report.wording import split_score

_STYLES = "colours base overview findings document marks code print"
# The scripts are joined into one module, so each sees the names of the others.
_SCRIPTS = (
    "elements saving scoring verdict table marking code switches omissions evidence findings "
    "document pairs groups overview print main"
)
_CAUTION = (
    "Overlap is evidence for a person to judge, not proof of plagiarism. Quotations, set wording "
    "and common phrases match too, and a low score does not show that a text is original."
)
_FOR_THE_AUTHOR = (
    " Nor does a match show who wrote first. To protect other students, [name] stands for their "
    "details, and […] for words that only they wrote."
)
# Near the top of a page for one author, so that a later run knows that it may replace the file.
AUTHOR_PAGE_MARK = '<meta name="generator" content="plagcheck --reports">'


def write_html(out: TextIO, report: ReportData, recipient: str | None = None) -> None:
    """`recipient` is the author whom the page is for, if it is not for the teacher."""
    style = _joined(_STYLES, "css")
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script())}; "
        "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
    pairs = [pair for case in report.cases for pair in case.pairs] if report.is_set else None
    labels = Labels(report.outcomes, pairs, report.authors)
    is_for_author = recipient is not None
    settings = {**report.about, **report.described()}
    findings = json.dumps(
        page_data(report, pairs, labels, recipient), ensure_ascii=False, separators=(",", ":")
    )
    # With no "<" in it, no text can end its element or open a comment.
    findings = findings.replace("<", "\\u003c")
    identity = hashlib.sha256(findings.encode(errors="replace")).hexdigest()[:16]
    stated = "".join(
        f"<div><dt>{_shown(label)}</dt><dd><bdi>{_shown(value)}</bdi></dd></div>\n"
        for label, value in settings.items()
    )
    out.write(f"""<!doctype html>
<html lang="en" data-report="{identity}">
<head>
<meta charset="utf-8">{AUTHOR_PAGE_MARK * is_for_author}
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Text overlap report</title>
<style>{style}</style>
</head>
<body>
<header class="masthead">
<p class="brand"><b>plagcheck</b> Text overlap report</p>
<p class="caution">{_CAUTION}{_FOR_THE_AUTHOR * is_for_author}</p>
</header>
<noscript>
<p class="alert">To see the passages, open this file in a browser that runs JavaScript.</p>
<ul>
{"".join(_plain_entries(report, labels))}</ul>
</noscript>
<main id="screen"></main>
<p id="announcement" role="status"></p>
<div id="paper"></div>
<footer>
<h2>Settings</h2>
<dl class="settings">
{stated}</dl>
<p>A score is the share of a document's words that lie in a passage.
Excluded words do not count. A near-verbatim passage is a copy with a few edits.
The reworded share includes paraphrases and translations.</p>
<p class="keys">
<span><kbd>n</kbd> <kbd>p</kbd> next and previous finding</span>
<span><kbd>x</kbd> set the finding aside</span>
<span><kbd>]</kbd> <kbd>[</kbd> next and previous document</span>
<span><kbd>Esc</kbd> back</span>
<span><kbd>/</kbd> filter</span>
</p>
</footer>
<script type="application/json" id="findings">{findings}</script>
<script type="module">{script()}</script>
</body>
</html>
""")


def script() -> str:
    return _joined(_SCRIPTS, "js")


@cache
def _joined(names: str, suffix: str) -> str:
    assets = files(__package__) / "assets"
    return "\n".join((assets / f"{name}.{suffix}").read_text("utf-8") for name in names.split())


def _digest(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"


def _shown(text: str) -> str:
    return escape(harmless(text))


def _plain_entries(report: ReportData, labels: Labels) -> Iterator[str]:
    """One line a file for viewers that run no script, such as the preview of a mail attachment."""

    def entry(path: str, *stated: str) -> str:
        name = ", ".join(filter(None, [labels.author(path), path]))
        return f"<li><bdi>{_shown(name)}</bdi>: {_shown('; '.join(stated))}</li>\n"

    flagged = [pair for pair in report.pairs if pair.flagged and report.is_set]
    groups = {pair.a: pair.group for pair in flagged}
    groups |= {pair.b: pair.group for pair in flagged if not pair.b_is_source}
    for outcome in report.outcomes:
        name = outcome.document
        if isinstance(outcome, Failure):
            yield entry(name, f"NOT CHECKED: {outcome.error}")
            continue
        verdict = ", flagged" * outcome.flagged
        verdict += f" in group {groups[name]}" if groups.get(name) else ""
        verdict += f", as {outcome.reason}" * outcome.flagged
        against = [] if outcome.aligned_with is None else [f"against {outcome.aligned_with}"]
        shares = f" ({split_score(shares_of(outcome, outcome.passages))})" * (outcome.score > 0)
        notes = [note.message for note in outcome.notes]
        yield entry(name, percent(outcome.score) + shares + verdict, *against, *notes)
    for failure in report.unread_sources:
        yield entry(failure.document, f"source NOT READ: {failure.error}")
    for name in report.skipped:
        yield entry(name, "skipped")
