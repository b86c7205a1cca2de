"""Source code, for --code: a file of it, or the code cells of a notebook or R Markdown file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, NoProseError, ReadOptions
from plagcheck.readers.languages import NOTEBOOKS, PROSE_PART, is_generated, with_language
from plagcheck.readers.recognition import reader_for, suffix_of

# IPython's magics and shell escapes are no part of the program.
_MAGIC = re.compile(r"\s*(%%?|!)[a-zA-Z]")


def _code_of_notebook(name: str, text: str) -> Document | None:
    """Blank lines stand in for what lies between the cells, so that code keeps its line numbers."""
    from plagcheck.readers.formats.markup import lined, markdown, notebook

    reader = notebook if suffix_of(name) == "ipynb" else markdown
    language, lines = reader.code_lines(lined.normalised(text))
    parts = [with_language(name, language)]
    offset, reached, file_lines = len(parts[0]), 1 + parts[0].count("\n"), []
    for number, line in lines:
        if line.strip() and not (_MAGIC.match(line) and language in ("", "python")):
            gap = max(0, number - reached)
            file_lines.append((offset + gap, number))
            parts.append("\n" * gap + line + "\n")
            offset, reached = offset + len(parts[-1]), reached + gap + 1
    return Document(name, "".join(parts), file_lines=tuple(file_lines)) if file_lines else None


def read(name: str, data: bytes, options: ReadOptions, *, is_chosen: bool) -> Iterator[Document]:
    """A notebook gives two documents: its code, and its prose under the name `NAME#text`.

    A generated or minified file is passed over, unless the user chose it.
    """
    text, notes = decode(data, options.encoding)
    if suffix_of(name) not in NOTEBOOKS:
        if not is_chosen and is_generated(name, text):
            raise NoProseError("generated or minified code")
        yield Document(name, text, notes)
        return
    read_prose = reader_for("notebook" if suffix_of(name) == "ipynb" else "markdown")
    documents = [code] if text.strip() and (code := _code_of_notebook(name, text)) else []
    with suppress(NoProseError):
        if (prose := read_prose(name, data, options)).text.strip():
            documents.append(replace(prose, name=name + PROSE_PART))
    if not documents:
        raise NoProseError("an empty notebook. Save it again")
    yield from documents
