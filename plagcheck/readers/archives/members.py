"""What all archives share: naming members, and choosing among them as in a folder."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from plagcheck.errors import ReadError
from plagcheck.readers import apple, limits
from plagcheck.readers.choosing import choose, hidden_part, is_clutter
from plagcheck.readers.discovery import Entry, Found, placeholder_outcome
from plagcheck.readers.document import Failure, ReadOptions, Skipped
from plagcheck.readers.recognition import HEAD_BYTES, is_disguised_document


class BrokenLinkError(ReadError):
    """As in a folder, this is a failure only if the link has the name of a document."""

    code = "missing"


@dataclass(frozen=True)
class ArchiveMember:
    """`read` gives that many first bytes, or all for None. `packed` is its share of the archive."""

    path: str
    read: Callable[[int | None], bytes]
    packed: int


def parts_of(path: str) -> list[str]:
    return [part for part in path.replace("\\", "/").split("/") if part not in ("", ".")]


def _is_disguised(member: ArchiveMember) -> bool:
    try:
        head = member.read(HEAD_BYTES)
        return is_disguised_document(member.path, head, lambda: io.BytesIO(member.read(None)))
    except ReadError:
        return False


def entries(
    archive: Entry, members: Iterable[ArchiveMember], options: ReadOptions
) -> Iterator[Found]:
    """The members to read, chosen as in a folder. A repeated path is named `ARCHIVE~2/PATH`."""
    depth = limits.deeper(archive.depth)
    seen: Counter[str] = Counter()
    for member in members:
        parts = parts_of(member.path)
        if any(map(is_clutter, parts)):
            continue
        hidden = hidden_part(parts, options)
        path = "/".join(parts)
        package = apple.package_around(path)
        relative = hidden or package or path
        seen[relative] += 1
        if (hidden or package) and seen[relative] > 1:
            continue
        name = f"{archive.name}{f'~{seen[relative]}' if seen[relative] > 1 else ''}/{relative}"
        if apple.behind_placeholder(relative):
            yield from placeholder_outcome(relative, name, options)
            continue
        wanted = choose(relative, name, options)
        if wanted is None:
            continue
        if package and not hidden:
            yield Failure(name, apple.IWORK, code="unsupported")
            continue
        if hidden or (isinstance(wanted, Skipped) and not _is_disguised(member)):
            yield Skipped(name)
            continue
        try:
            data = member.read(None)
        except ReadError as error:
            is_skipped = isinstance(error, BrokenLinkError) and not wanted
            yield Skipped(name) if is_skipped else Failure.of(name, error)
        else:
            yield Entry(name, data, len(data), bool(wanted), depth, member.packed)
    if not seen:
        yield Skipped(archive.name)
