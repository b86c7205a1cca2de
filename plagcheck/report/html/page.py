"""The file itself: markup, styles, scripts and findings, under a policy that allows no request."""

from __future__ import annotations

import base64
import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any, TextIO

from plagcheck import __version__
from plagcheck.classroom.names import shared_parts
from plagcheck.readers.document import Failure
from plagcheck.readers.records.response import split_columns
from plagcheck.report.data import ReportData
from plagcheck.report.findings import MAX_SHORT_WORDS, shares_of
from plagcheck.report.html.data import PageData, cases_with_evidence
from plagcheck.report.html.labels import Labels
from plagcheck.report.output import Json
from plagcheck.report.style import harmless, percent
from plagcheck.report.wording import split_score
from plagcheck.text.notes import counted
from plagcheck.text.tokens import WORD

Decisions = Mapping[str, Mapping[str, Any]]
"""By a case's id: its `decision` and `note`, why it was `reopened`, and whether it is `new`."""

_STYLES = "colours base overview findings document case marks code print"
# The scripts are joined into one module, so each sees the names of the others.
_SCRIPTS = (
    "elements saving aside table marking omissions evidence findings manuscript document decision "
    "panes case cases overview print main"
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
_KEYS = """<p class="keys">
<span><kbd>n</kbd> <kbd>p</kbd> next and previous passage</span>{aside}
<span><kbd>]</kbd> <kbd>[</kbd> next and previous case or document</span>
<span><kbd>Esc</kbd> back</span>
<span><kbd>/</kbd> filter</span>
</p>"""
_ASIDE_KEY = "\n<span><kbd>x</kbd> set the passage aside</span>"


def write_html(
    out: TextIO,
    report: ReportData,
    recipient: str | None = None,
    *,
    decisions: Decisions | None = None,
    title: str | None = None,
    back: tuple[str, str] | None = None,
    store_url: str | None = None,
) -> None:
    """Write a report as one page.

    `recipient` is the author whom the page is for, if it is not for the teacher. `title` names the
    assignment, and `back` is the URL and the label of a link away from the page.

    With `store_url`, the page loads the decisions from there by GET, and saves one by POST of the
    JSON object {"case", "decision", "note"}. Without it, the browser keeps them.
    """
    is_for_author = recipient is not None
    data = PageData(report, has_cases=not is_for_author)
    run = _run(report, recipient, title)
    # With no "<" in it, no text can end its element or open a comment.
    findings = _json({"run": run, **data.to_dict()}).replace("<", "\\u003c")
    given = decisions or {}
    known = {case.id: dict(given[case.id]) for case in data.cases if case.id in given}
    carried = {
        "report": hashlib.sha256(findings.encode(errors="replace")).hexdigest()[:16],
        "decisions": json.dumps(known) if known else None,
        "store": store_url,
        "date": date.today().isoformat(),
    }
    attributes = "".join(
        f' data-{key}="{escape(value)}"' for key, value in carried.items() if value
    )
    link = f'<a class="back" href="{escape(back[0])}">← {_shown(back[1])}</a>' if back else ""
    name = _shown(title) if title else "Text overlap report"
    outcome = f'<p class="outcome">{_outcome(report)}</p>\n' if is_for_author else ""
    opening = [*run["opening"], *run["warnings"]]
    out.write(f"""<!doctype html>
<html lang="en"{attributes}>
<head>
<meta charset="utf-8">{AUTHOR_PAGE_MARK * is_for_author}
<meta http-equiv="Content-Security-Policy" content="{content_policy(store_url is not None)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}</title>
<style>{_joined(_STYLES, "css")}</style>
</head>
<body>
<header class="masthead">
<p class="brand">{link}<b>plagcheck</b> <bdi>{name}</bdi></p>
<p class="caution">{_CAUTION}{_FOR_THE_AUTHOR * is_for_author}</p>
</header>
{outcome}<p id="failure" role="alert"></p>
<div id="plain">
<p class="alert">To see the passages, open this file in a browser that runs JavaScript.</p>
{"".join(f"<p>{escape(line)}</p>" for line in opening)}
<ul id="plain-cases">
{"".join(_plain_cases(data, known, is_set=report.is_set))}</ul>
<ul>
{"".join(_plain_documents(report, data.labels))}</ul>
</div>
<main id="screen"></main>
<p id="announcement" role="status"></p>
<div id="paper"></div>
<footer>
<h2>Settings</h2>
<dl class="settings">
{_stated(report.about, "about")}{_stated(report.described(), "rule")}</dl>
<p>A score is the share of a document's words that lie in a passage.
Excluded words do not count. A near-verbatim passage is a copy with a few edits.
The reworded share includes paraphrases and translations.</p>
{_KEYS.format(aside="" if is_for_author else _ASIDE_KEY)}
</footer>
<script type="application/json" id="findings">{findings}</script>
<script type="module">{script()}</script>
</body>
</html>
""")


def content_policy(has_store: bool = False) -> str:
    """The page's content security policy, which a server can send as a header too."""
    style = _joined(_STYLES, "css")
    connecting = "connect-src 'self'; " * has_store
    return (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script())}; "
        f"{connecting}base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )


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


def _json(data: Json) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _stated(settings: Mapping[str, str], kind: str) -> str:
    return "".join(
        f'<div class="{kind}"><dt>{_shown(label)}</dt><dd><bdi>{_shown(value)}</bdi></dd></div>\n'
        for label, value in settings.items()
    )


def _run(report: ReportData, recipient: str | None, title: str | None) -> Json:
    """What the page says of the run as a whole."""
    is_for_author = recipient is not None
    # A warning that repeats a document's note is shown with that document.
    noted = {f"{each.document}: {note.message}" for each in report.results for note in each.notes}
    warnings = [] if is_for_author else [each.message for each in report.warnings]
    described = report.described().items()
    return {
        "isSet": report.is_set,
        "recipient": recipient and harmless(recipient),
        "title": "" if is_for_author else harmless(title or _shared_folder(report)),
        "version": __version__,
        "settings": "; ".join(f"{label}: {value}" for label, value in described),
        "opening": [] if is_for_author else list(map(harmless, report.opening)),
        "warnings": [harmless(each) for each in dict.fromkeys(warnings) if each not in noted],
        "limits": "" if is_for_author else report.limits,
        "threshold": report.settings.share_limit,
        "minWords": report.settings.min_words,
        "word": WORD,
        "maxShortWords": MAX_SHORT_WORDS,
    }


def _shared_folder(report: ReportData) -> str:
    """The folder, archive or table that holds every document, which stands for the assignment."""
    paths = [each.document.replace("#", "/").split("/") for each in report.outcomes] or [[]]
    return os.path.basename(os.path.abspath("/".join(paths[0][: shared_parts(paths)])))


def _outcome(report: ReportData) -> str:
    """Whether anything was found in a student's work, in plain words."""
    unread = len(report.outcomes) - len(report.results)
    unchecked = f" {counted(unread, 'file')} of yours could not be checked." if unread else ""
    if any(each.flagged for each in report.results):
        found = "Your work shares text with other work, and was flagged for a person to look at."
    elif any(each.passages for each in report.results):
        found = "Some of your wording is in other texts too. Your work is not flagged."
    elif report.results:
        found = "No shared text was found in your work, and it is not flagged."
    else:
        found = "Your work was not checked."
    return found + unchecked


def _plain_cases(data: PageData, decisions: Decisions, *, is_set: bool) -> Iterator[str]:
    """The cases for viewers that run no script, such as the preview of a mail attachment."""
    listed = {case.id for case in cases_with_evidence(data.cases) if case.flagged and is_set}
    for case in data.cases:
        decided = decisions.get(case.id, {})
        decision, note = decided.get("decision"), decided.get("note")
        if not (case.id in listed or decision or note):
            continue
        names = [escape(data.labels.submission(side.submission)) for side in case.sides]
        shares = [percent(side.score) for side in case.sides if not side.submission.is_source]
        verdict = f"flagged, as {case.reason}" if case.flagged else "not flagged"
        stated = [decision and f"{decision.capitalize()}.", note and f"Note: {note}"]
        yield (
            f'<li data-case="{case.id}"><bdi>{names[0]}</bdi> and <bdi>{names[1]}</bdi>: '
            f"{_shown(' and '.join(shares))}, {_shown(verdict)}. "
            f"<b>{_shown(' '.join(filter(None, stated)))}</b></li>\n"
        )


def _plain_documents(report: ReportData, labels: Labels) -> Iterator[str]:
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
    paths, columns = split_columns(report.skipped)
    yield from (entry(path, "skipped") for path in paths)
    yield from (entry(heading, "column not compared") for heading in dict.fromkeys(columns))
