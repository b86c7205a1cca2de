"""A report as the data that the page's scripts read. One list points into another by position."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from plagcheck.classroom.cases import Case, Submission
from plagcheck.detect.result import OwnWork, Pair, Passage, Result, Source
from plagcheck.readers.document import Failure
from plagcheck.readers.records.response import split_columns
from plagcheck.report.common_wording import common_wording
from plagcheck.report.data import ReportData
from plagcheck.report.findings import group_findings, is_minor, shares_of
from plagcheck.report.html.digests import file_digests, text_digest
from plagcheck.report.html.labels import Labels
from plagcheck.report.html.passages import Passages, Strings, spans_in, without_blanks
from plagcheck.report.html.segments import optional_spans, segments
from plagcheck.report.output import Json
from plagcheck.report.style import harmless
from plagcheck.report.wording import own_total
from plagcheck.text.notes import DISGUISES

_OWN_NOTES = DISGUISES | {"ocr", "pages-without-text", "encoding"}
"""The notes that name no other document, and so may stand on a case."""
_GROUP_PASSAGES = 2000
_CASES_PER_MEMBER = 3
"""A group has all its evidence up to so many passages, and beyond that each member's strongest."""


def cases_with_evidence(cases: Sequence[Case]) -> list[Case]:
    """The cases whose passages a page holds, so that a ring costs in proportion to its size."""
    sizes: Counter[int | None] = Counter()
    kept: Counter[Submission] = Counter()
    chosen = []
    for case in cases:
        members = [side.submission for side in case.sides if not side.submission.is_source]
        is_needed = any(kept[each] < _CASES_PER_MEMBER for each in members)
        if is_needed or case.group is None or sizes[case.group] < _GROUP_PASSAGES:
            chosen.append(case)
            kept.update(members)
            sizes[case.group] += len(case.passages)
    return chosen


class PageData:
    """Without `has_cases`, as for a student, the page has the documents alone."""

    def __init__(self, report: ReportData, *, has_cases: bool) -> None:
        # One suspect of `align` can have several results, which a case could not tell apart.
        has_cases &= len({each.document for each in report.results}) == len(report.results)
        self._report, self.cases = report, report.cases if has_cases else ()
        pairs = [pair for case in self.cases for pair in case.pairs] if report.is_set else None
        self.labels = Labels(report.outcomes, pairs, report.authors)
        self._outcomes = with_partners(report.outcomes, pairs or ())
        self._results = {at: r for at, r in enumerate(self._outcomes) if isinstance(r, Result)}
        self._strings = Strings()
        self._passages = Passages(self._results, self.labels, self._strings)
        self._whole = {case.id for case in cases_with_evidence(self.cases)}
        self._case_of = {
            key: number
            for number, case in enumerate(self.cases)
            for pair in case.pairs
            for key in [(pair.a, pair.b), (pair.b, pair.a)][: 1 if pair.b_is_source else 2]
        }
        self._questions = {
            name: pair.question
            for pair in pairs or ()
            for name in (pair.a, pair.b)
            if pair.question
        }
        sides = [side.submission for case in self.cases for side in case.sides]
        members = report.submissions if has_cases else ()
        self._submissions = {each: at for at, each in enumerate(dict.fromkeys([*members, *sides]))}
        texts = {result.document: result.text for result in self._results.values()}
        self._contents = {
            each: text_digest(*sorted(texts[name] for name in each.documents)) for each in members
        }
        self._files = {name for each in set(sides) if not each.is_source for name in each.documents}

    def to_dict(self) -> Json:
        report, labels = self._report, self.labels
        # The documents' passages come first, as only they have their findings and sources.
        evidence = {at: self._evidence(at, result) for at, result in self._results.items()}
        cases = [self._case(case) for case in self.cases]
        skipped, columns = split_columns(report.skipped)
        digests = report.digests or file_digests(self._files, code=report.settings.code)
        documents = [
            self._named(each.document) | {"error": harmless(each.error)}
            if isinstance(each, Failure)
            else self._document(at, each, digests) | evidence[at]
            for at, each in enumerate(self._outcomes)
        ]
        return {
            "documents": documents,
            "passages": self._passages.listed,
            "submissions": [self._submission(each) for each in self._submissions],
            "cases": cases,
            "groups": {
                group.number: [self._submissions[each.side.submission] for each in group.members]
                for group in (report.groups if self.cases else ())
            },
            "skipped": [
                {"name": harmless(name), "author": labels.author(name)} for name in skipped
            ],
            "columns": [harmless(heading) for heading in dict.fromkeys(columns)],
            "unreadSources": [
                {"name": harmless(failure.document), "error": harmless(failure.error)}
                for failure in report.unread_sources
            ],
            "common": [
                {"text": harmless(each.text), "documents": each.documents}
                for each in common_wording(report.results)
            ],
            "strings": self._strings.listed(),
            "highlights": self._strings.highlights,
        }

    def _submission(self, submission: Submission) -> Json:
        own = () if submission.is_source else submission.documents
        return {
            "label": self.labels.submission(submission),
            "documents": [self._passages.places[name] for name in own],
            "isSource": submission.is_source,
        }

    def _case(self, case: Case) -> Json:
        places = self._passages.places
        sides = [side.submission for side in case.sides]
        shown = without_blanks(
            id=case.id,
            sides=[self._submissions[each] for each in sides],
            scores=[case.a_score, case.b_score],
            flagged=case.flagged,
            reason=self._strings.name(case.reason),
            group=case.group,
            similarity=case.similarity,
            isOwnWork=case.b_is_own_work,
            worthALook=case.worth_a_look,
            notes=[harmless(note.message) for note in case.notes],
        )
        # A browser keeps a decision under this key, which holds while the two texts stay the same.
        shown["key"] = text_digest(case.id, *sorted(self._contents.get(s, "") for s in sides))[:16]
        if case.id not in self._whole:
            return shown
        # In the order of the text, with a project's files in the order of their evidence.
        files = list(dict.fromkeys(each.document or "" for each in case.passages))
        files = files if case.similarity is not None else sorted(files, key=places.__getitem__)
        ordered = sorted(case.passages, key=lambda p: (files.index(p.document or ""), p.start))
        numbers = [self._passages.add(places[each.document or ""], each) for each in ordered]
        strongest = ordered.index(case.passages[0]) if ordered else 0
        b_only = [ordered.index(each) for each in case.b_only_passages]
        shown |= without_blanks(bOnly=b_only)
        return shown | {"passages": numbers, "strongest": strongest}

    def _named(self, path: str) -> Json:
        labels = self.labels
        return {"name": harmless(path), "label": labels.member(path), "author": labels.author(path)}

    def _source(self, source: Source, document: str, passages: Sequence[Passage]) -> Json:
        return _shares(source, passages) | without_blanks(
            name=self._strings.name(source.source),
            label=self._strings.add(self.labels.source(document, source.source)),
            outside=self._report.is_set and not self.labels.is_member(document, source.source),
            case=self._case_of.get((document, source.source)),
        )

    def _evidence(self, place: int, result: Result) -> Json:
        """A document's sources and passages, but for those of cases that are left without any."""

        def is_kept(source: Source) -> bool:
            case = self._case_of.get((result.document, source.source))
            return case is None or self.cases[case].id in self._whole

        sources = list(filter(is_kept, result.sources))
        ranks: dict[str | None, int] = {each.source: rank for rank, each in enumerate(sources)}
        passages = [each for each in result.passages if each.source in ranks or not each.source]
        numbers = {}
        for number, finding in enumerate(group_findings(passages)):
            facts = without_blanks(
                finding=number,
                order=min(each.rank or 0 for each in finding.passages) or None,
                causedFlag=result.flagged and any(each.caused_flag for each in finding.passages),
                isMinor=is_minor(finding, result),
            )
            for rank, each in enumerate(finding.passages):
                source = ranks.get(each.source)
                numbers[id(each)] = self._passages.add(
                    place, each, rank=rank, source=source, **facts
                )
        return {
            "passages": [numbers[id(each)] for each in passages],
            "sources": [self._source(each, result.document, passages) for each in sources],
            "moreSources": len(result.sources) - len(sources),
            **({"own": self._own_work(place, result.own)} if result.own else {}),
        }

    def _own_work(self, place: int, own: OwnWork) -> Json:
        """The longest passage of each finding, and the other sources that have that text too."""
        longest = sorted(
            (each.main for each in group_findings(own.passages)), key=lambda p: -p.words
        )
        document = self._results[place].document
        return {
            "total": own_total(own),
            "sources": [
                {"label": self.labels.source(document, each.source), "score": each.score}
                for each in own.sources
            ],
            "passages": [self._passages.add(place, each, source=None) for each in longest],
            "elsewhere": [self._passages.add(place, each, source=None) for each in own.elsewhere],
        }

    def _document(self, place: int, result: Result, digests: Mapping[str, str]) -> Json:
        name, units = result.document, self._strings.units(result.text)
        shown = self._named(name) | _shares(result, result.passages)
        if name in self._files:
            shown["file"] = self.labels.file(name)
            shown["digest"] = digests.get(name) or text_digest(result.text)
            shown["digestOf"] = "file" if name in digests else "text"
        if shared := self._passages.spans.get(place):  # Nothing set aside changes a share of zero.
            optional = optional_spans(result, self._report.settings.excluded)
            edges, shown["weights"] = segments(result, [shared, *optional.values()])
            shown["edges"] = list(map(units, edges))
            shown["optional"] = {key: spans_in(s, units) for key, s in optional.items() if s}
        question = self._questions.get(name)
        shown |= without_blanks(
            against=result.aligned_with and self.labels.source(name, result.aligned_with),
            question=question and harmless(question),
            isCode=bool(result.language),
            chapters=[
                {
                    "title": harmless(each.title),
                    "start": units(each.start),
                    "line": each.line,
                    "page": each.page,
                    "words": each.words,
                    "shared": each.shared_words,
                    "own": each.own_words,
                }
                for each in result.chapters
            ],
        )
        return shown | {
            "text": self._strings.add(result.text, result.language),
            "words": result.words,
            "excludedWords": result.excluded_words,
            "flagged": result.flagged,
            "reason": harmless(result.reason),
            "excluded": [
                {"start": units(each.start), "end": units(each.end), "reason": each.reason}
                for each in result.excluded
            ],
            "notes": [
                {
                    "code": note.code,
                    "message": harmless(note.message),
                    "disguise": note.code in DISGUISES,
                    "isAboutItself": note.code in _OWN_NOTES,
                    "places": spans_in(note.places, units),
                }
                for note in result.notes
            ],
        }


def _shares(scored: Result | Source, passages: Sequence[Passage]) -> Json:
    return {part: round(share, 6) for part, share in vars(shares_of(scored, passages)).items()}


def with_partners(
    outcomes: Sequence[Result | Failure], pairs: Sequence[Pair]
) -> list[Result | Failure]:
    """The outcomes with the evidence of each pair, which a result's cap on sources may omit."""
    own: defaultdict[str, list[Pair]] = defaultdict(list)
    for pair in pairs:
        own[pair.a].append(pair)
    return [_completed(o, own[o.document]) if isinstance(o, Result) else o for o in outcomes]


def _completed(result: Result, pairs: Sequence[Pair]) -> Result:
    named = {source.source for source in result.sources}
    missing = [pair for pair in pairs if pair.b not in named]
    if not missing:
        return result
    sources = [*result.sources, *map(_as_source, missing)]
    return replace(
        result,
        sources=tuple(sorted(sources, key=lambda source: -source.score)),
        passages=(*result.passages, *(passage for pair in missing for passage in pair.passages)),
    )


def _as_source(pair: Pair) -> Source:
    """A pair splits only its larger share, so this splits the share of `a` in the same ratio."""
    verbatim = pair.a_score * pair.verbatim_score / (pair.score or 1)
    return Source(pair.b, pair.a_score, verbatim, pair.a_score - verbatim)
