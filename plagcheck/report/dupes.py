"""Near-duplicates as pairs or groups, and the summary of a search."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TextIO

import numpy as np

from plagcheck.core.arrays import Array, distinct
from plagcheck.core.lsh import slices
from plagcheck.dupes.groups import Groups
from plagcheck.dupes.pile import Pile
from plagcheck.dupes.search import Search
from plagcheck.dupes.verify import Links
from plagcheck.report.output import write_csv, write_json
from plagcheck.report.similar import chance, floored, named_text
from plagcheck.report.style import Style
from plagcheck.text.notes import counted

_GROUPS_SHOWN, _MEMBERS_SHOWN, _EMPTY_SHOWN = 20, 5, 3
_FETCHED_AT_ONCE = 1 << 14
_PLAIN = re.compile(r"[\w./][\w./#~: -]*")  # needs no escaping in JSON or CSV


def write_pairs(
    out: TextIO, pile: Pile, pairs: Iterable[Links], format: str, with_text: bool
) -> None:
    header = ["a", "b", "jaccard", *(["a_text", "b_text"] if with_text else [])]
    if with_text and format == "csv":
        write_csv(out, header, _rows_with_text(pile, pairs))
    elif with_text:
        for row in _rows_with_text(pile, pairs):
            write_json(out, dict(zip(header, row)))
    elif format == "csv":
        write_csv(out, header, [])
        for rows in _encoded_rows(pile, pairs, _csv_cell):
            out.write("".join([f"{a},{b},{jaccard}\r\n" for a, b, jaccard in rows]))
    else:
        for rows in _encoded_rows(pile, pairs, _json_string):
            out.write("".join([f'{{"a": {a}, "b": {b}, "jaccard": {j}}}\n' for a, b, j in rows]))


def _rows_with_text(pile: Pile, pairs: Iterable[Links]) -> Iterator[tuple[object, ...]]:
    for links in pairs:
        both, count = np.concatenate([links.first, links.second]), len(links)
        names, texts = pile.names.take(both), pile.texts.take(both)
        yield from zip(names, names[count:], links.jaccard.tolist(), texts, texts[count:])


def _encoded_rows(
    pile: Pile, pairs: Iterable[Links], encode: Callable[[str], str]
) -> Iterator[Iterator[tuple[str, str, str]]]:
    """Pairs far outnumber their names and similarities, so each of those is encoded once."""
    for links in pairs:
        numbers = distinct(np.concatenate([links.first, links.second]))
        names = dict(zip(numbers.tolist(), map(encode, pile.names.take(numbers))))
        similarities = {value: repr(value) for value in distinct(links.jaccard).tolist()}
        yield zip(
            map(names.__getitem__, links.first.tolist()),
            map(names.__getitem__, links.second.tolist()),
            map(similarities.__getitem__, links.jaccard.tolist()),
        )


def _json_string(name: str) -> str:
    if _PLAIN.fullmatch(name):
        return f'"{name}"'
    line = io.StringIO()
    write_json(line, {"": name})
    return line.getvalue().removeprefix('{"": ').removesuffix("}\n")


def _csv_cell(name: str) -> str:
    if _PLAIN.fullmatch(name):
        return name
    lines = io.StringIO()
    write_csv(lines, [], [[name]])
    return lines.getvalue().removeprefix("\r\n").removesuffix("\r\n")


def _each_group(
    pile: Pile, members: Array, offsets: Array, with_text: bool
) -> Iterator[tuple[list[str], list[str]]]:
    """The names and texts of each group, fetched for many groups at once."""
    for part in slices(np.diff(offsets), _FETCHED_AT_ONCE):
        numbers = members[offsets[part.start] : offsets[part.stop]]
        names, texts = pile.names.take(numbers), pile.texts.take(numbers) if with_text else []
        edges = (offsets[part.start : part.stop + 1] - offsets[part.start]).tolist()
        yield from ((names[start:end], texts[start:end]) for start, end in zip(edges, edges[1:]))


def write_groups(out: TextIO, pile: Pile, groups: Groups, format: str, with_text: bool) -> None:
    numbered = enumerate(_each_group(pile, groups.members, groups.offsets, with_text), 1)
    if format == "json":
        for number, (names, texts) in numbered:
            record = {"cluster": number, "size": len(names), "documents": names}
            write_json(out, {**record, "texts": texts} if with_text else record)
        return
    rows = (
        [number, len(names), name, *texts[at : at + 1]]
        for number, (names, texts) in numbered
        for at, name in enumerate(names)
    )
    write_csv(out, ["cluster", "size", "document", *(["text"] if with_text else [])], rows)


def show_groups(out: TextIO, pile: Pile, groups: Groups, in_full: bool, with_text: bool) -> None:
    """The terminal view: every member of every group, or else the start of the largest."""
    style = Style.of(out)
    offsets = groups.offsets if in_full else groups.offsets[: _GROUPS_SHOWN + 1]
    clipped = len(offsets) <= len(groups)
    for at, (names, texts) in enumerate(_each_group(pile, groups.members, offsets, True)):
        heads = groups.heads[offsets[at] : offsets[at + 1]]
        versions = np.unique(heads, return_index=True)[1].tolist()
        likeness = f"{len(versions):,} versions, linked at {floored(groups.weakest[at])} or more"
        title = style.paint(f"Group {at + 1}: {len(names):,} documents", "bold")
        out.write(f"{title}, {likeness if len(versions) > 1 else 'identical once cleaned'}\n")
        shown = list(range(len(names)))
        if not in_full:  # show a differing member, not an exact copy
            shown = sorted(list(dict.fromkeys(versions + shown))[:_MEMBERS_SHOWN])
        for line in named_text([(names[i], texts[i]) for i in shown], style, 2, with_text):
            out.write(f"  {line}\n")
        if len(shown) < len(names):
            out.write(style.paint(f"  and {len(names) - len(shown):,} more", "dim") + "\n")
            clipped = True
        out.write("\n")
    if clipped:
        left = len(groups) - len(offsets) + 1
        more = f"{counted(left, 'smaller group')} not shown. " if left else ""
        out.write(f"{more}For everything, pass --clusters, or --format csv for pairs.\n\n")


def summary(search: Search, groups: Groups | None) -> list[str]:
    pile, tally, settings = search.pile, search.tally, search.pile.settings
    read = f"{counted(len(pile), 'document')}: {len(pile.heads):,} distinct once cleaned"
    lines = [f"{read}, {len(pile.empty):,} empty."]
    if len(pile.empty):
        names = pile.names.take(pile.empty[:_EMPTY_SHOWN])
        left = len(pile.empty) - len(names)
        more = f" and {left:,} more" if left else ""
        lines.append(f"Empty, so never paired: {', '.join(names)}{more}.")
    found = f"{counted(tally.pairs, 'pair')} at Jaccard {settings.threshold:g} or more"
    if groups:
        found += f", in {counted(len(groups), 'group')}"
    if tally.pairs:
        found += f": {tally.identical:,} identical, {tally.near:,} near"
    lines.append(f"{found}.")
    if not tally.complete:
        lines[-1] = f"At least {found}. Pairs already in one group were not all checked."
    lines.append(
        f"Between distinct texts: {counted(tally.candidates, 'candidate')}, "
        f"{tally.confirmed:,} confirmed, {tally.candidates - tally.confirmed:,} rejected."
    )
    banding = settings.banding
    how = f"{counted(banding.bands, 'band')} of {counted(banding.rows, 'row')}"
    risk = f"{chance(search.miss_chance)} for a pair at the threshold ({how})"
    lines.append(
        f"Chance of a miss: {'none, as every pair was checked' if search.exact else risk}."
    )
    return lines
