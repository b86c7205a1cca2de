"""From the links between submissions to flagged results and ranked pairs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

from plagcheck.code.comparison import CodeRun
from plagcheck.code.linking import Link
from plagcheck.code.reasons import reason_for
from plagcheck.detect.result import LENGTH, SHARE, Pair, Result, Source
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import decide, with_verdict
from plagcheck.parallel.workers import Workers

_MIN_FLAGGED_TOKENS = 20  # Two files of flagged submissions need to share this much to be flagged.
_MAX_UNFLAGGED = 240  # So many unflagged links are aligned and listed.
_CLASS_PARTNERS = 25  # They are chosen from so many for each submission.
_PARTNERS = 5  # `check` lists so many unflagged sources for a suspect.
_THRESHOLD_LINKS = 20_000  # With a threshold the alignment decides, so far more are aligned.


def _rule_for(link: Link, pair: Pair, settings: Settings) -> str | None:
    tokens = sum(passage.words for passage in pair.passages)
    if settings.threshold is None:
        is_meant = not link.copied_files or not {pair.a, pair.b}.isdisjoint(link.copied_files)
        is_alike = link.flagged and is_meant and tokens >= _MIN_FLAGGED_TOKENS
    else:
        is_alike = pair.score > settings.threshold
    if is_alike:
        return SHARE
    return LENGTH if settings.flag_words and tokens >= settings.flag_words else None


def _share(result: Result | None, source: str) -> Source:
    shares = (each for each in (result.sources if result else ()) if each.source == source)
    return next(shares, Source(source, 0.0))


def _pairs(
    run: CodeRun, links: list[Link], settings: Settings, workers: Workers
) -> tuple[list[Result], list[Pair]]:
    if settings.threshold is not None:
        links = [link._replace(is_faint=False, worth_a_look=False) for link in links]
    aligned = run.align(links, workers)
    results = {each.document: each for n in range(run.suspect_count) for each in run.results(n)}
    faint, pairs = {each.document: each for each in run.faint_results(aligned)}, []
    given = [each.text for each in settings.templates]

    @cache
    def explain(link: Link) -> str:
        return reason_for(link, run, given)

    for link, a, b in aligned:
        is_source = link.other >= run.suspect_count
        scored = faint if link.is_faint else results
        ours, theirs = _share(scored[a], b), _share(None if is_source else scored[b], a)
        # A baseline may have accepted all that two files share.
        if not (found := tuple(passage for passage in scored[a].passages if passage.source == b)):
            continue
        best = max(ours, theirs, key=lambda share: share.score)
        pair = Pair(
            *(a, b, best.score, ours.score, theirs.score, False, found),
            *(best.verbatim_score, best.reworded_score),
            b_author=run.submissions[link.other].author if is_source else None,
            b_is_source=is_source,
            similarity=link.similarity,
        )
        rule = _rule_for(link, pair, settings)
        is_explained = settings.threshold is None and (rule == SHARE if link.flagged else not rule)
        reason = explain(link) if is_explained else ""
        is_marked = link.worth_a_look and not rule
        pairs.append(replace(with_verdict(pair, rule), worth_a_look=is_marked, reason=reason))
    # The sort is stable, so the files of one link stay in the order of their evidence.
    pairs.sort(key=lambda pair: (not pair.flagged, -(pair.similarity or 0)))
    first: dict[str, Pair] = {}
    for pair in pairs:
        for name in (pair.a, pair.b)[: 2 - pair.b_is_source]:
            first.setdefault(name, pair)
    for name, pair in first.items():
        reason = pair.reason if pair.flagged or results[name].score > settings.share_limit else ""
        if pair.worth_a_look and not run.is_class:  # A class has a list of such cases instead.
            reason = f"worth a look: {pair.reason}"
        results[name] = replace(with_verdict(results[name], pair.flagged_by), reason=reason)
    return list(results.values()), pairs


def judge_class(
    run: CodeRun, settings: Settings, workers: Workers
) -> tuple[list[Result], list[Pair]]:
    """Each file's result, and the pairs of files with the strongest first."""
    is_exact = settings.threshold is not None
    limit = _THRESHOLD_LINKS if is_exact else _MAX_UNFLAGGED
    partners = max(_CLASS_PARTNERS, 2 * limit // run.suspect_count)
    links = run.linker.link_class(partners, limit, keeps_rings=is_exact)
    return _pairs(run, links, settings, workers)


def judge_suspects(
    run: CodeRun, settings: Settings, own: Sequence[Collection[int]], workers: Workers
) -> list[Result]:
    """Each file's result against the sources. Suspect n does not find the sources own[n]."""
    is_exact = settings.threshold is not None
    links = run.linker.link_suspects(own, _MAX_UNFLAGGED if is_exact else _PARTNERS)
    results, pairs = _pairs(
        run, [e for e in links if is_exact or not e.is_faint], settings, workers
    )
    by_file = defaultdict(list)
    for pair in pairs:
        by_file[pair.a].append(pair)
    results = [replace(each, pairs=tuple(by_file[each.document])) for each in results]
    return [decide(each, settings) for each in results] if is_exact else results
