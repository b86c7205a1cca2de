"""Who handed in what: the essays among a download's files, and the authors left without one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from plagcheck.classroom.authors import AUTO, NONE, find_authors
from plagcheck.classroom.platforms import is_blackboard_receipt, is_canvas_link, platform_author
from plagcheck.classroom.receipts import REMARK_WORDS, receipts_in, typed_answers
from plagcheck.detect.result import Result
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.reading import ReadLog
from plagcheck.text.tokens import count_words, tokenize

_OPENING = 2000  # characters that are enough to tell a remark from an essay


def is_receipt(path: str) -> bool:
    return is_blackboard_receipt(path) or is_canvas_link(path)


def _opening_words(document: Document) -> int:
    return count_words(tokenize(document.text.lstrip()[:_OPENING]).sizes[-1])


@dataclass(frozen=True)
class Roster:
    """`rule` is the value of --group-by. `authors` fills, by path, once all files have been met."""

    rule: str = AUTO
    authors: dict[str, str] = field(default_factory=dict)

    def may_have_author(self, path: str) -> bool:
        return self.rule != NONE and (self.rule != AUTO or platform_author(path) is not None)

    def essays(
        self, documents: Sequence[Document], log: ReadLog, checked: Mapping[str, int] | None = None
    ) -> list[Document]:
        """The documents that are worth checking. The log, which is the class's own, gets the rest.

        `checked` gives the words of the class's other documents, which are known to be essays.
        """
        receipts = receipts_in(documents)
        paths = [*(checked or ()), *(each.name for each in documents), *log.skipped]
        paths += [failure.document for failure in log.failures]
        names = {each.document.name: each.name for each in receipts if each.name}
        self.authors.update(find_authors(paths, self.rule, names))
        answers, forms = typed_answers(receipts), {each.document.name for each in receipts}
        essays, words = [], Counter[str | None]()
        for path, count in (checked or {}).items():
            words[self.authors.get(path)] += count
        for document in documents:
            path, essay = document.name, answers.get(document.name, document)
            author = self.authors.get(path)
            count = _opening_words(essay) if author else 0
            is_form = path in forms and path not in answers
            if is_form or (author and (not count or is_canvas_link(path))):
                log.skipped.append(path)
            else:
                essays.append(essay)
                words[author] += count
        self._fail_unread(log, words, forms, {each.name for each in documents})
        self._warn(log, paths)
        return essays

    def _fail_unread(
        self, log: ReadLog, words: Counter[str | None], forms: set[str], read: set[str]
    ) -> None:
        """A photo beside an essay is passed over. A photo in place of one must not look clean."""
        failed = {self.authors.get(failure.document) for failure in log.failures}
        uploads = {self.authors.get(path) for path in log.skipped if path not in forms}
        skipped = []
        for path in log.skipped:
            author = self.authors.get(path)
            if path in forms:
                is_all = not words[author] and author not in uploads
            else:
                is_all = words[author] <= (0 if path in read else REMARK_WORDS)
            if author is None or author in failed or not is_all:
                skipped.append(path)
            else:
                log.failures.append(Failure(path, _why_unread(path, author, path in read)))
        log.skipped[:] = skipped

    def _warn(self, log: ReadLog, paths: Sequence[str]) -> None:
        if self.rule not in (AUTO, NONE) and paths and not self.authors:
            log.warnings.append(f"--group-by {self.rule} gives no file an author")

    def results(
        self,
        outcomes: Iterable[Result | Failure],
        check: Callable[[Document], Result],
        log: ReadLog,
    ) -> Iterator[Result | Failure]:
        """The same for outcomes as they stream by. Those in doubt wait until the end."""
        failures, skipped = len(log.failures), len(log.skipped)  # those so far are the corpus's
        checked: dict[str, int] = {}
        waiting: dict[str, Result] = {}
        for outcome in outcomes:
            path = outcome.document
            if isinstance(outcome, Failure):
                yield outcome
            elif is_receipt(path) or (not outcome.words and self.may_have_author(path)):
                waiting[path] = outcome
            else:
                checked[path] = outcome.words
                yield outcome
        own = ReadLog(log.failures[failures:], log.skipped[skipped:], log.warnings)
        known = len(own.failures)
        essays = self.essays([Document(p, r.text) for p, r in waiting.items()], own, checked)
        log.failures[failures:], log.skipped[skipped:] = own.failures, own.skipped
        for essay in essays:
            yield waiting[essay.name] if essay.text == waiting[essay.name].text else check(essay)
        yield from own.failures[known:]


def _why_unread(path: str, author: str, was_read: bool) -> str:
    from plagcheck.readers.recognition import suffix_of

    cause, way_out = "is of a type that is not read", "Ask for a DOCX or PDF file"
    if was_read:
        cause = "is only a link" if is_canvas_link(path) else "holds no answer"
    elif suffix_of(path) in ("png", "jpg", "jpeg", "tif", "tiff"):
        cause, way_out = "is a picture", "Add --ocr to read it"
    return f"{cause}, and {author} handed in no other essay. {way_out}"
