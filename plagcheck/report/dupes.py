"""Near-duplicates as pairs or groups, and the summary of a search."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TextIO

import numpy as np

from plagcheck.core.arrays import Ints, distinct
from plagcheck.core.lsh import slices
from plagcheck.dupes.groups import Groups
from plagcheck.dupes.search import Search
from plagcheck.dupes.signatures import SignatureSet
from plagcheck.dupes.symbols import look_symbolic
from plagcheck.dupes.verify import SimilarPairs
from plagcheck.report.output import to_json, write_csv, write_json
from plagcheck.report.similar import chance, floored, named_text
from plagcheck.report.style import Style
from plagcheck.text.notes import counted

_GROUPS_SHOWN, _MEMBERS_SHOWN = 20, 5
# With so few rows, unrelated texts share buckets, and the work grows with their square.
_FEW_ROWS, _SLOW_LOAD = 3, 100_000_000
_SAMPLE_TEXTS = 100
_MIN_COMMON_SHARE = 0.2  # A warning needs this share of the pairs to rest on common wording.
_FETCHED_AT_ONCE = 1 << 14
_PLAIN = re.compile(r"[\w./][\w./#~: -]*")  # Such text needs no escaping in JSON or CSV.


def write_pairs(
    out: TextIO,
    corpus: SignatureSet,
    pairs: Iterable[SimilarPairs],
    format: str,
    with_text: bool,
) -> None:
    header = ["a", "b", "jaccard", *(["a_text", "b_text"] if with_text else [])]
    encode, template = _json_string, "{{" + ", ".join(f'"{key}": {{}}' for key in header) + "}}\n"
    if format == "csv":
        encode, template = _csv_cell, ",".join(["{}"] * len(header)) + "\r\n"
        write_csv(out, header, [])
    stores = [corpus.names.store(), corpus.texts.store()][: 1 + with_text]
    for links in pairs:
        # Pairs far outnumber their names and similarities, so each of those is encoded once.
        numbers = distinct(np.concatenate([links.first, links.second]))
        columns: list[Iterable[str]] = []
        for store in stores:
            encoded = dict(zip(numbers.tolist(), map(encode, store.take(numbers))))
            columns += [
                map(encoded.__getitem__, side.tolist()) for side in (links.first, links.second)
            ]
        similarities = {value: repr(value) for value in distinct(links.jaccard).tolist()}
        columns.insert(2, map(similarities.__getitem__, links.jaccard.tolist()))
        lines = map(template.format, *columns)
        while chunk := "".join(islice(lines, 1024)):
            out.write(chunk)


def _json_string(name: str) -> str:
    return f'"{name}"' if _PLAIN.fullmatch(name) else to_json(name)


def _csv_cell(name: str) -> str:
    if _PLAIN.fullmatch(name):
        return name
    lines = io.StringIO()
    write_csv(lines, None, [[name]])
    return lines.getvalue().removesuffix("\r\n")


def _each_group(
    corpus: SignatureSet, members: Ints, offsets: Ints, with_text: bool
) -> Iterator[tuple[list[str], list[str]]]:
    """The names and texts of each group, fetched for many groups at once."""
    for part in slices(np.diff(offsets), _FETCHED_AT_ONCE):
        numbers = members[offsets[part.start] : offsets[part.stop]]
        names = corpus.names.take(numbers)
        texts = corpus.texts.take(numbers) if with_text else []
        edges = (offsets[part.start : part.stop + 1] - offsets[part.start]).tolist()
        yield from ((names[start:end], texts[start:end]) for start, end in zip(edges, edges[1:]))


def write_groups(
    out: TextIO, corpus: SignatureSet, groups: Groups, format: str, with_text: bool
) -> None:
    numbered = enumerate(_each_group(corpus, groups.members, groups.offsets, with_text), 1)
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


def show_groups(
    out: TextIO, corpus: SignatureSet, groups: Groups, in_full: bool, with_text: bool
) -> None:
    """The terminal view: every member of every group, or else the start of the largest."""
    style = Style.of(out)
    offsets = groups.offsets if in_full else groups.offsets[: _GROUPS_SHOWN + 1]
    clipped = len(offsets) <= len(groups)
    for at, (names, texts) in enumerate(_each_group(corpus, groups.members, offsets, True)):
        representatives = groups.representatives[offsets[at] : offsets[at + 1]]
        versions = np.unique(representatives, return_index=True)[1].tolist()
        similarity = f"{len(versions):,} versions, linked at {floored(groups.weakest[at])} or more"
        title = style.paint(f"Group {at + 1}: {len(names):,} documents", "bold")
        out.write(f"{title}, {similarity if len(versions) > 1 else 'identical once cleaned'}\n")
        shown = list(range(len(names)))
        if not in_full:  # Members that differ are shown before exact copies.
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


def slow_search_warning(search: Search) -> str | None:
    unselective = search.exact or search.corpus.settings.banding.rows <= _FEW_ROWS
    if not (unselective and search.buckets.load() > _SLOW_LOAD):
        return None
    way = "Leaving out --exact" if search.exact else "A higher --threshold or more --hashes"
    return f"there are very many candidates, so this may take long. {way} gives fewer"


def advice(search: Search) -> Iterator[str]:
    """Warnings that the pairs may not be true duplicates, each with the flag that helps."""
    corpus = search.corpus
    sample = np.arange(0, len(corpus), len(corpus) // _SAMPLE_TEXTS + 1)
    if (
        search.tally.pairs
        and not corpus.settings.symbols
        and look_symbolic(corpus.texts.take(sample))
    ):
        yield (
            "these texts look like code or mathematics, and symbols were ignored. "
            'To tell "a + b" from "a - b", pass --keep-symbols'
        )
    if (share := search.share_owed_to_common()) >= _MIN_COMMON_SHARE:
        yield (
            f"about {share:.0%} of the near-duplicates are alike only through wording that many "
            "records share. If that is a template around distinct examples, and not spam, pass "
            "--ignore-common auto"
        )


def summary(search: Search, groups: Groups | None) -> list[str]:
    corpus, tally, settings = search.corpus, search.tally, search.corpus.settings
    read = f"{counted(len(corpus), 'document')}: {search.distinct_count:,} distinct once cleaned"
    lines = [f"{read}, {corpus.empty_count:,} empty."]
    if corpus.empty_count:
        names = corpus.names.take(np.array(corpus.first_empty))
        left = corpus.empty_count - len(names)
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
    if tally.residue_floor:
        lines.append(
            f"{tally.templated:,} documents share a template. A pair of them may be missed if "
            f"the rest of their wording is less than {tally.residue_floor:.2f} alike."
        )
    return lines
