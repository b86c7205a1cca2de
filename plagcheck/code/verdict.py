"""From the links between submissions to flagged results and ranked pairs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from plagcheck.code.comparison import CodeRun, Link
from plagcheck.detect.result import LENGTH, SHARE, Pair, Passage, Result, Source
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import decide, with_verdict
from plagcheck.parallel.workers import Workers

_MIN_FLAGGED_TOKENS = 20  # Two files of flagged submissions need to share this much to be flagged.
_MAX_UNFLAGGED = 240  # So many unflagged links are aligned and listed.
_CLASS_PARTNERS = 25  # They are chosen from so many for each submission.
_PARTNERS = 5  # `check` lists so many unflagged sources for a suspect.
_THRESHOLD_LINKS = 20_000  # With a threshold the alignment decides, so far more are aligned.


def _rule_for(link: Link, share: float, found: Sequence[Passage], settings: Settings) -> str | None:
    tokens = sum(passage.words for passage in found)
    if settings.threshold is None:
        is_alike = link.flagged and tokens >= _MIN_FLAGGED_TOKENS
    else:
        is_alike = share > settings.threshold
    if is_alike:
        return SHARE
    return LENGTH if settings.flag_words and tokens >= settings.flag_words else None


def _links_of_class(run: CodeRun, settings: Settings) -> list[Link]:
    """Each link once, the strongest first. Classmates are flagged only if both sides agree."""
    suspects = run.suspect_count
    limit = _MAX_UNFLAGGED if settings.threshold is None else _THRESHOLD_LINKS
    partners = max(_CLASS_PARTNERS, 2 * limit // suspects)
    seen = {
        (each.suspect, each.other): each
        for n in range(suspects)
        for each in run.links(n, (), partners)
    }
    links = {}
    for (suspect, other), link in seen.items():
        if other < suspects:
            back = seen.get((other, suspect), link._replace(flagged=False))
            weaker = min(link.similarity, back.similarity), link.flagged and back.flagged
            link = Link(
                *weaker, min(suspect, other), max(suspect, other), link.is_faint or back.is_faint
            )
        links[link.suspect, link.other] = link
    ranked = sorted(links.values(), key=lambda link: (not link.flagged, -link.similarity))
    return ranked[: sum(link.flagged for link in ranked) + limit]


def _share(result: Result | None, source: str) -> Source:
    shares = (each for each in (result.sources if result else ()) if each.source == source)
    return next(shares, Source(source, 0.0))


def _pairs(
    run: CodeRun, links: Iterable[Link], settings: Settings, workers: Workers
) -> tuple[list[Result], list[Pair]]:
    if settings.threshold is not None:
        links = (link._replace(is_faint=False) for link in links)
    aligned = run.align(list(links), workers)
    results = {each.document: each for n in range(run.suspect_count) for each in run.results(n)}
    faint, pairs = {each.document: each for each in run.faint_results()}, []
    for link, a, b in aligned:
        is_source = link.other >= run.suspect_count
        scored = faint if link.is_faint else results
        ours, theirs = _share(scored[a], b), _share(None if is_source else scored[b], a)
        # A baseline may have accepted all that two files share.
        if found := tuple(passage for passage in scored[a].passages if passage.source == b):
            best = max(ours, theirs, key=lambda share: share.score)
            shares = best.verbatim_score, best.reworded_score
            pair = Pair(a, b, best.score, ours.score, theirs.score, False, found, *shares)
            pair = replace(pair, b_is_source=is_source, similarity=link.similarity)
            pairs.append(with_verdict(pair, _rule_for(link, best.score, found, settings)))
    rules = {pair.a: pair.flagged_by for pair in pairs if pair.flagged}
    rules |= {pair.b: pair.flagged_by for pair in pairs if pair.flagged and not pair.b_is_source}
    pairs.sort(key=lambda pair: (not pair.flagged, -(pair.similarity or 0), -pair.score))
    return [with_verdict(each, rules.get(name)) for name, each in results.items()], pairs


def judge_class(
    run: CodeRun, settings: Settings, workers: Workers
) -> tuple[list[Result], list[Pair]]:
    """Each file's result, and the pairs of files with the strongest first."""
    return _pairs(run, _links_of_class(run, settings), settings, workers)


def judge_suspects(
    run: CodeRun, settings: Settings, own: Sequence[Collection[int]], workers: Workers
) -> list[Result]:
    """Each file's result against the sources. Suspect n does not find the sources own[n]."""
    partners = _PARTNERS if settings.threshold is None else _MAX_UNFLAGGED
    links = (link for n, barred in enumerate(own) for link in run.links(n, barred, partners))
    links = (link for link in links if not link.is_faint or settings.threshold is not None)
    results, _ = _pairs(run, links, settings, workers)
    return results if settings.threshold is None else [decide(each, settings) for each in results]
