"""The results of pairs: first the evidence and the totals, and last the groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from plagcheck.classroom.authors import handed_in
from plagcheck.classroom.groups import Group, GroupMember, groups_of
from plagcheck.classroom.names import display_names, short_names
from plagcheck.detect.result import LENGTH, PARAPHRASED, TRANSLATED, Pair, Passage, Result
from plagcheck.detect.verdict import is_cited_quotation
from plagcheck.readers.document import Failure
from plagcheck.report.findings import Shares, group_findings, shares_of
from plagcheck.report.style import cells, clip, harmless, percent
from plagcheck.report.terminal import totals
from plagcheck.report.terminal.passages import finding_lines, note_lines
from plagcheck.report.terminal.view import CAUTION, TerminalView, spaced
from plagcheck.report.verdicts import reason_for, reasons
from plagcheck.report.wording import CREDIT, split_score
from plagcheck.text.notes import counted

_MAX_GROUPS, _MAX_MEMBERS, _MAX_UNFLAGGED, _MAX_NOTED = 50, 40, 10, 20
_MAX_RECAPPED = 6
_MAX_SMALL_NAMED = 3  # More programs that are too small to judge are only counted.
_NEARLY_ALL = 0.8  # of a class


def _partner(member: GroupMember) -> str:
    return member.pair.b if member.document == member.pair.a else member.pair.a


class _ClassView:
    def __init__(self, view: TerminalView, results: Sequence[Result], pairs: Sequence[Pair]):
        self.view, self.pairs, self.groups = view, pairs, groups_of(pairs)
        self.results = {result.document: result for result in results}
        self.noun = "author" if all(map(view.authors.get, self.results)) else "document"
        self.names = display_names(self.results, view.authors, view.room - 2)
        sources = short_names({pair.b for pair in pairs if pair.b_is_source}, view.room)
        sources |= handed_in(sources)
        # A source that is called like a member of the class keeps its path.
        taken = set(self.names.values())
        self.names |= {path: path if name in taken else name for path, name in sources.items()}

    def _title(self, group: Group) -> str:
        who = counted(len(group.members), self.noun)
        if group.source is None:
            return f"FLAGGED  Group {group.number}: {who} share text"
        verb = "has" if len(group.members) == 1 else "have"
        is_own = all(pair.b_is_own_work for pair in group.pairs)
        origin = "their own earlier work" if is_own else "a source"
        return f"FLAGGED  Group {group.number}: {who} {verb} text from {origin}"

    def _question_lines(self, group: Group) -> Iterator[str]:
        """The questions of a form on which the group's answers are alike."""
        scores: dict[str, float] = {}
        for pair in group.pairs:
            if pair.question:
                scores[pair.question] = max(scores.get(pair.question, 0), pair.score)
        for question, score in scores.items():
            line = harmless(f"  {percent(score):>4} alike on: {question}")
            yield self.view.style.paint(clip(line, self.view.style.width), "dim")

    def _person(self, path: str, pair: Pair) -> str:
        """An answer in a form goes by its author alone, since its group lists the questions."""
        return (pair.question and self.view.authors.get(path)) or self.names[path]

    def _label(self, group: Group, member: GroupMember) -> str:
        label = f"  {self._person(member.document, member.pair)}"
        closest = f"{label}, closest to {self._person(_partner(member), member.pair)}"
        is_unclear = group.source is None and len(group.members) > 2
        return harmless(closest if is_unclear and cells(closest) <= self.view.room else label)

    def _shares(self, member: GroupMember) -> Shares:
        """A member's score by kind, from its own result, as a pair splits only the larger score."""
        result = self.results[member.document]
        for source in result.sources:
            if (source.source, source.score) == (_partner(member), member.score):
                return shares_of(source, result.passages)
        return self._pair_shares(member.pair).scaled_to(member.score)

    def _pair_shares(self, pair: Pair) -> Shares:
        return shares_of(pair, self._scored_side(pair)[1])

    def _remarks(self, member: GroupMember) -> Iterator[str]:
        """What sets a member apart from plain copying."""
        found = [p for p in self.results[member.document].passages if p.source == _partner(member)]
        words = totals.credited_words(found)
        remarks = [
            f"{counted(words[key], 'word')} {label}"
            for key, label in CREDIT.items()
            if words[key] and any(key)
        ]
        kinds = {passage.kind for passage in found}
        remarks += [f"has {kind} text" for kind in (PARAPHRASED, TRANSLATED) if kind in kinds]
        remarks += ["own earlier work"] * member.pair.b_is_own_work
        if member.score <= self.view.share_limit and member.pair.flagged_by != LENGTH:
            partner = self.names[_partner(member)]
            remarks.append(f"listed as this is {percent(member.pair.score)} of {partner}")
        return self.view.paragraph("; ".join(remarks), 4, "dim")

    def _evidence(self, pairs: Iterable[Pair]) -> Iterator[str]:
        for pair in pairs:
            heading = f"{self._two(pair)}: {split_score(self._pair_shares(pair))}"
            yield from ("", *self.view.paragraph(heading, 2, "bold"))
            result, passages = self._scored_side(pair)
            for finding in group_findings(passages):
                yield ""
                yield from finding_lines(self.view, result, finding, self.names)

    def _scored_side(self, pair: Pair) -> tuple[Result, Sequence[Passage]]:
        """The document whose share is the pair's score, and the passages that make up the share."""
        if pair.b_score > pair.a_score and (other := self.results.get(pair.b)):
            theirs = [passage for passage in other.passages if passage.source == pair.a]
            if theirs:
                return other, theirs
        return self.results[pair.a], pair.passages

    def _two(self, pair: Pair) -> str:
        a, b = f"{self.names[pair.a]} ({percent(pair.a_score)})", self.names[pair.b]
        return f"{a} <- {b}" if pair.b_is_source else f"{a} & {b} ({percent(pair.b_score)})"

    def evidence_blocks(self) -> Iterator[list[str]]:
        for group in self.groups if self.view.everything else ():
            yield [f"Findings of group {group.number}", *self._evidence(group.pairs)]

    def recap(self) -> Iterator[str]:
        for group in self.groups:
            names = [self._person(m.document, m.pair) for m in group.members[:_MAX_RECAPPED]]
            more = len(group.members) - len(names)
            yield f"({group.number}) {', '.join(names)}" + f" +{more:,}" * bool(more)

    def group_blocks(self) -> Iterator[list[str]]:
        view = self.view
        groups = self.groups if view.everything else self.groups[:_MAX_GROUPS]
        labels = (self._label(group, member) for group in groups for member in group.members)
        rows = (self._shares(member) for group in groups for member in group.members)
        table = view.table(chain(map(self._title, groups), labels), rows)
        for group in groups:
            lines = list(table.heading(self._title(group)))
            if group.source is not None:
                lines.append(
                    "  " + view.style.paint(harmless(f"<- {self.names[group.source]}"), "cyan")
                )
            members = group.members if view.everything else group.members[:_MAX_MEMBERS]
            for member in members:
                lines += table.row(self._label(group, member), self._shares(member))
                lines += self._remarks(member)
            if hidden := len(group.members) - len(members):
                lines.append(f"  and {hidden:,} more. List all with --format csv")
            lines += self._question_lines(group)
            why = "; ".join(dict.fromkeys(reason_for(pair, view) for pair in group.pairs))
            yield [*lines, *view.paragraph(f"Reason: {why}.", 2, "dim")]
        if hidden := len(self.groups) - len(groups):
            yield [f"and {counted(hidden, 'more group')}. List all with --format csv"]

    def patchworks(self) -> Iterator[str]:
        """The documents that pass the threshold only with all their sources added up."""
        sources = {pair.b for pair in self.pairs if pair.b_is_source}
        named = {pair.a for pair in self.pairs if pair.flagged and pair.b_is_source}
        rows = {}
        for path, result in self.results.items():
            taken = [passage for passage in result.passages if passage.source in sources]
            if self.view.threshold is None:
                taken = [passage for passage in taken if not is_cited_quotation(passage)]
            words = totals.credited_words(taken).total()
            count = len({passage.source for passage in taken})
            limit = self.view.share_limit * (result.words - result.excluded_words)
            if path not in named and count > 1 and words > limit and not result.language:
                rows[harmless(f"  {self.names[path]}, from {count} sources")] = shares_of(
                    result, result.passages
                )
        title = "Above the threshold only in total"
        table = self.view.table([title, *rows], rows.values())
        yield from table.heading(title) if rows else ()
        for label, shares in rows.items():
            yield from table.row(label, shares)

    def unflagged(self) -> Iterator[str]:
        """The unflagged pairs. Beside flagged ones they are only counted, to spare suspicion."""
        view, pairs = self.view, [pair for pair in self.pairs if not pair.flagged]
        if not pairs:
            return
        if view.everything:
            yield from ("Not flagged", *self._evidence(pairs))
        elif self.groups:
            cited = sum(reason_for(pair, view) == reasons(view)["cited"] for pair in pairs)
            for count, why in (len(pairs) - cited, "too little text"), (cited, "cited quotations"):
                if count:
                    verb = "shares" if count == 1 else "share"
                    yield f"Not flagged: {counted(count, 'pair')} that {verb} {why}."
        else:
            labels = [harmless(f"  {self._two(pair)}") for pair in pairs[:_MAX_UNFLAGGED]]
            rows = [self._pair_shares(pair) for pair in pairs[:_MAX_UNFLAGGED]]
            table = view.table(["Not flagged", *labels], rows)
            yield from table.heading("Not flagged")
            for label, shares, pair in zip(labels, rows, pairs):
                yield from table.row(label, shares)
                yield from view.paragraph(reason_for(pair, view), 4, "dim")
            if hidden := len(pairs) - len(labels):
                yield f"  and {counted(hidden, 'more pair')}"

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

    def hint(self) -> Iterator[str]:
        """Suggest --template if a group takes in most of the class, as set wording would."""
        flagged = [pair for pair in self.pairs if pair.flagged]
        people = len({self.view.authors.get(path, path) for path in self.results})
        large = [each for each in self.groups if len(each.members) >= max(3, _NEARLY_ALL * people)]
        is_dense = sum(not pair.b_is_source for pair in flagged) > 2 * len(self.results)
        if is_dense or any(group.source is None for group in large):
            hint = "If set wording or a reading joins so many, add --template or --against"
            yield from self.view.paragraph(hint)
        elif large:
            hint = "If so many only repeat the assignment's wording, give that as --template"
            yield from self.view.paragraph(hint)

    def summary(self) -> str:
        flagged = counted(sum(pair.flagged for pair in self.pairs), "pair") + " flagged"
        groups = f" in {counted(len(self.groups), 'group')}," * bool(self.groups)
        authors = set(map(self.view.authors.get, self.results))
        by = f" by {counted(len(authors), 'author')}" * (self.noun == "author")
        return f"{flagged}{groups} among {counted(len(self.results), 'document')}{by}"


def pair_lines(
    view: TerminalView, outcomes: Sequence[Result | Failure], pairs: Sequence[Pair]
) -> Iterator[str]:
    results = [each for each in outcomes if isinstance(each, Result)]
    failures = [each for each in outcomes if isinstance(each, Failure)]
    failures += view.unread_sources
    whole = _ClassView(view, results, pairs)
    credit = sum((totals.credit_of(each) for each in results), totals.Credits())
    context = chain(
        totals.credit_lines(credit), totals.common_lines(view, results), totals.skipped_lines(view)
    )
    verdicts = spaced(
        *whole.group_blocks(), whole.patchworks(), totals.failure_lines(view, failures)
    )
    closing = [*view.summary(whole.summary(), len(failures), bool(pairs)), *whole.hint()]
    closing += view.paragraph(view.limits, 0, "dim")
    closing += view.paragraph(CAUTION, 0, "dim") if whole.groups else ()
    return spaced(
        *whole.evidence_blocks(),
        *whole.note_blocks(),
        () if view.quiet else context,
        whole.unflagged(),
        view.ending(list(verdicts), list(whole.recap()), closing),
    )
