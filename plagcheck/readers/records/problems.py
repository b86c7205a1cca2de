"""Malformed records, gathered so that one cause gives one error."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from plagcheck.readers.document import Failure

_NUMBERS_SHOWN = 5
_DETAILS = re.compile(r" \(.*|\d+")


class BadRecord(Failure):
    """A failure of single records, in a file whose others were read."""

    def __str__(self) -> str:
        """The name ends in the record's number, which the error gives too."""
        return f"{self.document.rpartition(':')[0]}: {self.error}"


@dataclass
class _Cause:
    message: str
    numbers: list[int] = field(default_factory=list)
    count: int = 0


class Problems:
    """The bad records of one file. `unit` is what its numbers count: line, row or record."""

    def __init__(self, name: str, unit: str):
        self._name, self._unit = name, unit
        self._causes: dict[str, _Cause] = {}

    def add(self, number: int, message: str) -> None:
        cause = self._causes.setdefault(_DETAILS.sub("", message), _Cause(message))
        cause.count += 1
        if len(cause.numbers) <= _NUMBERS_SHOWN:
            cause.numbers.append(number)

    def failures(self) -> list[Failure]:
        return [self._failure(cause) for cause in self._causes.values()]

    def _failure(self, cause: _Cause) -> Failure:
        first, *others = cause.numbers
        message = f"{self._unit} {first}: {cause.message}"
        if others:
            left = cause.count - len(cause.numbers)
            more = f" and {left:,} more" if left else ""
            unit = self._unit + "s" * (len(others) > 1)
            message += f". Likewise {unit} {', '.join(map(str, others))}{more}"
        return BadRecord(f"{self._name}:{first}", message)
