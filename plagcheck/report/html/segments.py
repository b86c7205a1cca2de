"""What the page needs to show a share without some text: word counts, and optional text.

The page never splits text into words. It gets the number of words before every offset at which
something begins or ends, so its shares are sums of the same weights as the run's.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

from plagcheck.apparatus.bibliography import bibliographies
from plagcheck.apparatus.credit import Credit
from plagcheck.apparatus.quotes import quotations
from plagcheck.detect.result import Result
from plagcheck.detect.verdict import is_cited_quotation
from plagcheck.readers.document import Document
from plagcheck.text.spans import Span, merge_spans
from plagcheck.text.tokens import tokenize


def optional_spans(result: Result, excluded: Collection[str]) -> dict[str, list[Span]]:
    """For each choice of --exclude that the run did not make, the text it would take out."""
    if result.language:
        return {}
    blocks = result.quotes
    quotes = merge_spans([*blocks, *quotations(result.text)])
    cited = Credit(Document(result.document, result.text, quotes=blocks)).cited_quotations()
    # A word processor's footnote is not in the text, but the passages know of it.
    credited = [passage for passage in result.passages if is_cited_quotation(passage)]
    cited += [(a, b) for a, b in quotes if any(p.start < b and a < p.end for p in credited)]
    spans = {"quotes": quotes, "bibliography": bibliographies(result.text), "cited": cited}
    return {reason: merge_spans(some) for reason, some in spans.items() if reason not in excluded}


def segments(result: Result, more: Iterable[list[Span]]) -> tuple[list[int], list[int]]:
    """The offsets that cut the text, and the weight of the tokens that start before each."""
    spans = [(each.start, each.end) for each in result.excluded]
    spans += [span for some in more for span in some]
    edges = sorted({0, len(result.text), *(edge for span in spans for edge in span)})
    if result.language:
        from plagcheck.code.tokens import tokenize_code

        tokens = tokenize_code(result.text, result.language).tokens
    else:
        tokens = tokenize(result.text)
    return edges, tokens.sizes[tokens.starts.searchsorted(edges)].tolist()
