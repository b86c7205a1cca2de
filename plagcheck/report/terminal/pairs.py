"""The results of pairs: first the evidence and the totals, and last the groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from plagcheck.classroom.authors import handed_in
from plagcheck.classroom.cases import Case, Side
from plagcheck.classroom.groups import Group, GroupMember
from plagcheck.classroom.names import display_names, file_names, short_names
from plagcheck.classroom.verdicts import reasons
from plagcheck.detect.result import LENGTH, PARAPHRASED, TRANSLATED, Passage
from plagcheck.detect.verdict import is_cited_quotation
from plagcheck.readers.document import Failure
from plagcheck.report.findings import Shares, group_findings, shares_of
from plagcheck.report.style import cells, clip, harmless, percent
from plagcheck.report.terminal import totals
from plagcheck.report.terminal.passages import finding_lines, note_lines
from plagcheck.report.terminal.view import CAUTION, TerminalView, spaced
from plagcheck.report.wording import CREDIT, split_score
from plagcheck.text.notes import counted

_MAX_GROUPS, _MAX_MEMBERS, _MAX_UNFLAGGED, _MAX_NOTED = 50, 40, 10, 20
_MAX_RECAPPED, _MAX_FILES = 6, 3
_MAX_SMALL_NAMED = 3  # More programs that are too small to judge are only counted.


def _shares(side: Side) -> Shares:
    return shares_of(side, side.passages)


def _by_document(side: Side | Case) -> dict[str, list[Passage]]:
    """The passages in each of a side's files. The file with the strongest passage comes first."""
    passages = defaultdict(list)
    for passage in side.passages:
        passages[passage.document or ""].append(passage)
    return passages


class _ClassView:
    """`names` says what to call each file, and `people` each submission and source."""

    def __init__(self, view: TerminalView):
        report = view.report
        self.view, self.cases, self.groups = view, report.cases, report.groups
        self.results = {result.document: result for result in report.results}
        self.noun = "author" if all(each.author for each in report.submissions) else "document"
        self.names = display_names(self.results, view.authors, view.room - 2)
        outside = {case.sides[1].submission for case in self.cases if case.b_is_source}
        sources = short_names([path for each in outside for path in each.documents], view.room)
        sources |= handed_in(sources)
        # A source that is called like a member of the class keeps its path.
        taken = set(self.names.values())
        self.names |= {path: path if name in taken else name for path, name in sources.items()}
        self.people = {
            each: self.names[each.documents[0]]
            if each.is_source and (each.author or "") in taken
            else each.author or self.names.get(each.name, each.name)
            for each in (*report.submissions, *outside)
        }

    def _title(self, group: Group) -> str:
        are_authors = all(member.side.submission.author for member in group.members)
        who = counted(len(group.members), "author" if are_authors else "document")
        if group.source is None:
            return f"FLAGGED  Group {group.number}: {who} share text"
        verb = "has" if len(group.members) == 1 else "have"
        is_own = all(case.b_is_own_work for case in group.cases)
        origin = "their own earlier work" if is_own else "a source"
        return f"FLAGGED  Group {group.number}: {who} {verb} text from {origin}"

    def _question_lines(self, group: Group) -> Iterator[str]:
        """The questions of a form on which the group's answers are alike."""
        scores: dict[str, float] = {}
        for pair in (pair for case in group.cases for pair in case.pairs):
            if pair.question and pair.flagged:
                scores[pair.question] = max(scores.get(pair.question, 0), pair.score)
        for question, score in scores.items():
            line = harmless(f"  {percent(score):>4} alike on: {question}")
            yield self.view.style.paint(clip(line, self.view.style.width), "dim")

    def _label(self, group: Group, member: GroupMember) -> str:
        label = f"  {self.people[member.side.submission]}"
        closest = f"{label}, closest to {self.people[member.partner]}"
        is_unclear = group.source is None and len(group.members) > 2
        return harmless(closest if is_unclear and cells(closest) <= self.view.room else label)

    def _remarks(self, member: GroupMember) -> Iterator[str]:
        """What sets a member apart from plain copying, and in which of several files it lies."""
        side, case, found = member.side, member.case, _by_document(member.side)
        words = sum(map(totals.credited_words, found.values()), totals.Credits())
        remarks = [
            f"{counted(words[key], 'word')} {label}"
            for key, label in CREDIT.items()
            if words[key] and any(key)
        ]
        kinds = {passage.kind for passage in side.passages}
        remarks += [f"has {kind} text" for kind in (PARAPHRASED, TRANSLATED) if kind in kinds]
        remarks += ["own earlier work"] * case.b_is_own_work
        is_low = side.score <= self.view.report.settings.share_limit < case.score
        if is_low and case.flagged_by != LENGTH:
            remarks.append(
                f"listed as this is {percent(case.score)} of {self.people[member.partner]}"
            )
        if len(side.submission.documents) > 1 and not case.pairs[0].question:
            files = [file_names(side.submission.documents)[path] for path in [*found][:_MAX_FILES]]
            more = f" and {len(found) - len(files):,} more" * (len(found) > len(files))
            remarks.append(f"in {', '.join(files)}{more}")
        return self.view.paragraph("; ".join(remarks), 4, "dim")

    def _evidence(self, cases: Iterable[Case]) -> Iterator[str]:
        for case in cases:
            heading = f"{self._two(case)}: {split_score(_shares(case.sides[0]))}"
            yield from ("", *self.view.paragraph(heading, 2, "bold"))
            for path, passages in _by_document(case).items():
                for finding in group_findings(passages):
                    yield ""
                    yield from finding_lines(self.view, self.results[path], finding, self.names)

    def _two(self, case: Case) -> str:
        a, b = (self.people[side.submission] for side in case.sides)
        a += f" ({percent(case.a_score)})"
        return f"{a} <- {b}" if case.b_is_source else f"{a} & {b} ({percent(case.b_score)})"

    def evidence_blocks(self) -> Iterator[list[str]]:
        for group in self.groups if self.view.everything else ():
            # A ring of programs has one solution, so each member's closest case shows it all.
            closest = {member.case.id for member in group.members}
            cases = (c for c in group.cases if c.similarity is None or c.id in closest)
            yield [f"Findings of group {group.number}", *self._evidence(cases)]

    def recap(self) -> Iterator[str]:
        for group in self.groups:
            names = [self.people[each.side.submission] for each in group.members[:_MAX_RECAPPED]]
            more = len(group.members) - len(names)
            yield f"({group.number}) {', '.join(names)}" + f" +{more:,}" * bool(more)

    def group_blocks(self) -> Iterator[list[str]]:
        view = self.view
        groups = self.groups if view.everything else self.groups[:_MAX_GROUPS]
        labels = (self._label(group, member) for group in groups for member in group.members)
        rows = (_shares(member.side) for group in groups for member in group.members)
        table = view.table(chain(map(self._title, groups), labels), rows)
        for group in groups:
            lines = list(table.heading(self._title(group)))
            if group.source is not None:
                origin = harmless(f"<- {self.people[group.source]}")
                lines.append("  " + view.style.paint(origin, "cyan"))
            members = group.members if view.everything else group.members[:_MAX_MEMBERS]
            for member in members:
                lines += table.row(self._label(group, member), _shares(member.side))
                lines += self._remarks(member)
            if hidden := len(group.members) - len(members):
                lines.append(f"  and {hidden:,} more. List all with --cases --format csv")
            lines += self._question_lines(group)
            why = "; ".join(dict.fromkeys(case.reason for case in group.cases))
            lines += view.paragraph(f"Reason: {why}.", 2, "dim")
            for note in dict.fromkeys(note for case in group.cases for note in case.notes):
                lines += view.paragraph(f"! {note}", 2, "yellow")
            yield lines
        if hidden := len(self.groups) - len(groups):
            yield [f"and {counted(hidden, 'more group')}. List all with --cases --format csv"]

    def patchworks(self) -> Iterator[str]:
        """The documents that pass the threshold only with all their sources added up."""
        pairs, settings = self.view.report.pairs, self.view.report.settings
        sources = {pair.b for pair in pairs if pair.b_is_source}
        named = {pair.a for pair in pairs if pair.flagged and pair.b_is_source}
        rows = {}
        for path, result in self.results.items():
            taken = [passage for passage in result.passages if passage.source in sources]
            if settings.threshold is None:
                taken = [passage for passage in taken if not is_cited_quotation(passage)]
            words = totals.credited_words(taken).total()
            count = len({passage.source for passage in taken})
            limit = settings.share_limit * (result.words - result.excluded_words)
            if path not in named and count > 1 and words > limit and not result.language:
                rows[harmless(f"  {self.names[path]}, from {count} sources")] = shares_of(
                    result, result.passages
                )
        title = "Above the threshold only in total"
        table = self.view.table([title, *rows], rows.values())
        yield from table.heading(title) if rows else ()
        for label, shares in rows.items():
            yield from table.row(label, shares)

    def worth_a_look(self) -> Iterator[str]:
        view, cases = self.view, [case for case in self.cases if case.worth_a_look]
        if not cases:
            return
        yield view.style.paint("Worth a look, but not flagged", "bold")
        for case in cases:
            yield from view.paragraph(self._two(case), 2)
            yield from view.paragraph(f"{case.reason}.", 4, "dim")

    def unflagged(self) -> Iterator[str]:
        """The unflagged cases. Beside flagged ones they are only counted, to spare suspicion."""
        view, cases = self.view, [case for case in self.cases if not case.flagged]
        cases = [case for case in cases if view.everything or not case.worth_a_look]
        if not cases:
            return
        if view.everything:
            yield from ("Not flagged", *self._evidence(cases))
        elif self.groups or any(case.worth_a_look for case in self.cases):
            cited = sum(case.reason == reasons(view.report.settings)["cited"] for case in cases)
            little = "too little unusual code" if view.report.settings.code else "too little text"
            for count, why in (len(cases) - cited, little), (cited, "cited quotations"):
                if count:
                    verb = "shares" if count == 1 else "share"
                    yield f"Not flagged: {counted(count, 'case')} that {verb} {why}."
        else:
            labels = [harmless(f"  {self._two(case)}") for case in cases[:_MAX_UNFLAGGED]]
            rows = [_shares(case.sides[0]) for case in cases[:_MAX_UNFLAGGED]]
            table = view.table(["Not flagged", *labels], rows)
            yield from table.heading("Not flagged")
            for label, shares, case in zip(labels, rows, cases):
                yield from table.row(label, shares)
                yield from view.paragraph(case.reason, 4, "dim")
            if hidden := len(cases) - len(labels):
                yield f"  and {counted(hidden, 'more case')}"

    def note_blocks(self) -> Iterator[list[str]]:
        noted = [result for result in self.results.values() if result.notes]
        small = [r for r in noted if r.language and [n.code for n in r.notes] == ["too-short"]]
        if len(small) > _MAX_SMALL_NAMED and not self.view.everything:
            yield [counted(len(small), "program"), *note_lines(self.view, small[0])]
            noted = [result for result in noted if result not in small]
        shown = noted if self.view.everything else noted[:_MAX_NOTED]
        for result in shown:
            yield [harmless(self.names[result.document]), *note_lines(self.view, result)]
        if hidden := len(noted) - len(shown):
            yield [f"and notes on {counted(hidden, 'more document')}"]

    def summary(self) -> str:
        flagged = counted(sum(case.flagged for case in self.cases), "case") + " flagged"
        groups = f" in {counted(len(self.groups), 'group')}," * bool(self.groups)
        authors = self.view.report.submissions
        by = f" by {counted(len(authors), 'author')}" * (self.noun == "author")
        return f"{flagged}{groups} among {counted(len(self.results), 'document')}{by}"


def case_lines(view: TerminalView) -> Iterator[str]:
    report, results, whole = view.report, view.report.results, _ClassView(view)
    failures = [each for each in report.outcomes if isinstance(each, Failure)]
    failures += report.unread_sources
    credit = sum((totals.credit_of(each) for each in results), totals.Credits())
    context = chain(
        totals.credit_lines(credit), totals.common_lines(view, results), totals.skipped_lines(view)
    )
    verdicts = spaced(
        *whole.group_blocks(), whole.patchworks(), totals.failure_lines(view, failures)
    )
    closing = list(view.summary(whole.summary(), len(failures), bool(report.cases)))
    closing += view.paragraph(report.limits, 0, "dim")
    closing += view.paragraph(CAUTION, 0, "dim") if whole.groups else ()
    return spaced(
        totals.opening_lines(view),
        *whole.evidence_blocks(),
        *whole.note_blocks(),
        () if view.quiet else context,
        whole.unflagged(),
        whole.worth_a_look(),
        view.ending(list(verdicts), list(whole.recap()), closing),
    )
