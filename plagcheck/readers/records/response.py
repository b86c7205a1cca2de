"""A record of a class's table. Every check imports this, and few need the reader in forms.py."""

from __future__ import annotations

from dataclasses import dataclass

from plagcheck.readers.document import Document


@dataclass(frozen=True)
class Response(Document):
    """A record by a known author, or one answer in a form.

    `author_id` tells two authors of one name apart. An answer has its `question`, and the `file`
    that holds the form.
    """

    author: str = ""
    author_id: str = ""
    question: str | None = None
    file: str = ""
