"""The file itself: markup, styles, scripts and findings, under a policy that allows no request."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import TextIO

from plagcheck.detect.result import Pair, Result
from plagcheck.readers.document import Failure
from plagcheck.report.html.data import findings_of
from plagcheck.report.style import harmless, percent

_STYLES = ("colours.css", "base.css", "overview.css", "document.css", "marks.css", "print.css")
# The scripts are joined into one module, so each sees the names of the others.
_SCRIPTS = (
    "elements.js",
    "table.js",
    "marking.js",
    "evidence.js",
    "document.js",
    "pairs.js",
    "overview.js",
    "print.js",
    "main.js",
)
_CAUTION = (
    "Overlap is evidence for a person to judge, not proof of plagiarism. Quotations, set wording "
    "and common phrases match too, and a low score does not show that a text is original."
)


def write_html(
    out: TextIO,
    outcomes: Sequence[Result | Failure],
    settings: Mapping[str, str],
    pairs: Sequence[Pair] | None = None,
) -> None:
    """`settings` maps labels to values. With `pairs`, the outcomes are the documents of the set."""
    style, script = _joined(_STYLES), _joined(_SCRIPTS)
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
        "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
    findings = json.dumps(findings_of(outcomes, pairs), ensure_ascii=False, separators=(",", ":"))
    # With no "<" in it, no text can end its element or open a comment.
    findings = findings.replace("<", "\\u003c")
    stated = "".join(
        f"<div><dt>{_shown(label)}</dt><dd><bdi>{_shown(value)}</bdi></dd></div>\n"
        for label, value in settings.items()
    )
    out.write(f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Text overlap report</title>
<style>{style}</style>
</head>
<body>
<header class="masthead">
<p class="brand"><b>plagcheck</b> Text overlap report</p>
<p class="caution">{_CAUTION}</p>
</header>
<noscript>
<p class="alert">To see the passages, open this file in a browser that runs JavaScript.</p>
<ul>
{"".join(map(_plain_entry, outcomes))}</ul>
</noscript>
<main id="screen"></main>
<div id="paper"></div>
<footer>
<h2>Settings</h2>
<dl class="settings">
{stated}</dl>
<p>A score is the share of a document's words that lie in a passage.
Excluded words do not count.</p>
<p class="keys">
<span><kbd>n</kbd> <kbd>p</kbd> next and previous passage</span>
<span><kbd>]</kbd> <kbd>[</kbd> next and previous document</span>
<span><kbd>Esc</kbd> back</span>
<span><kbd>/</kbd> filter</span>
</p>
</footer>
<script type="application/json" id="findings">{findings}</script>
<script type="module">{script}</script>
</body>
</html>
""")


def _joined(names: Sequence[str]) -> str:
    return "\n".join(
        files(__package__).joinpath("assets", name).read_text("utf-8") for name in names
    )


def _digest(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"


def _shown(text: str) -> str:
    return escape(harmless(text))


def _plain_entry(outcome: Result | Failure) -> str:
    """One line for viewers that run no script, such as the preview of a mail attachment."""
    if isinstance(outcome, Failure):
        facts = [f"NOT CHECKED: {outcome.error}"]
    else:
        facts = [percent(outcome.score) + ", flagged" * outcome.flagged]
        if outcome.aligned_with is not None:
            facts.append(f"against {outcome.aligned_with}")
        facts += [note.message for note in outcome.notes]
    return f"<li><bdi>{_shown(outcome.document)}</bdi>: {_shown('; '.join(facts))}</li>\n"
