"""Malformed records, gathered so that one cause gives one error."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from plagcheck.readers.document import Failure
from plagcheck.readers.records.fields import Malformed

_NUMBERS_SHOWN = 5


class BadRecord(Failure):
    """A failure of single records, in a file whose others were read."""

    def __str__(self) -> str:
        """The name ends in the record's number, which the error gives too."""
        return f"{self.document.rpartition(':')[0]}: {self.error}"


class BadRecords:
    """The bad records of one file. `unit` is what their numbers count: line, row or record."""

    def __init__(self, name: str, unit: str):
        self._name, self._unit = name, unit
        self._counts = Counter[str]()
        self._examples: dict[str, tuple[str, list[int]]] = {}

    def add(self, number: int, problem: Malformed) -> None:
        self._counts[cause := problem.code] += 1
        if self._counts[cause] <= _NUMBERS_SHOWN + 1:
            self._examples.setdefault(cause, (problem.message, []))[1].append(number)

    def failures(self) -> Iterator[Failure]:
        for cause, (message, (first, *others)) in self._examples.items():
            if others:
                left = self._counts[cause] - len(others) - 1
                more = f" and {left:,} more" if left else ""
                unit = self._unit + "s" * (len(others) > 1)
                message += f". Likewise {unit} {', '.join(map(str, others))}{more}"
            yield BadRecord(
                f"{self._name}:{first}", f"{self._unit} {first}: {message}", code="bad-record"
            )
