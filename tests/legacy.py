"""Small Word 97 files, and the compound file (OLE) that holds them."""

import struct
from itertools import accumulate

_SECTOR, _END, _FREE = 512, 0xFFFFFFFE, 0xFFFFFFFF


def _entry(name, kind, right, child, start, size):
    encoded = (name + "\0").encode("utf-16-le")
    return struct.pack(
        "<64sHBB3I36xIQ", encoded, len(encoded), kind, 1, _FREE, right, child, start, size
    )


def compound_file(streams):
    """Up to three streams, each padded so that it is not stored among the small ones."""
    chain, body, entries = [0xFFFFFFFD, _END], b"", [_entry("Root Entry", 5, _FREE, 1, _END, 0)]
    for number, (name, data) in enumerate(streams.items(), 1):
        sectors = max(8, -(-len(data) // _SECTOR))
        following = number + 1 if number < len(streams) else _FREE
        entries.append(_entry(name, 2, following, _FREE, len(chain), sectors * _SECTOR))
        chain += [*range(len(chain) + 1, len(chain) + sectors), _END]
        body += data.ljust(sectors * _SECTOR, b"\0")
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, _END, 0, _END, 0, 0
    )
    table = struct.pack(f"<{len(chain)}I", *chain)
    parts = (
        header.ljust(_SECTOR, b"\xff"),
        table.ljust(_SECTOR, b"\xff"),
        b"".join(entries).ljust(_SECTOR, b"\0"),
    )
    return b"".join(parts) + body


def doc(*runs, footnotes="", headers="", flags=0, version=0xC1, paragraphs=b"", data=b""):
    """A run is text, or (text, property modifiers). Each is a piece, and they are stored last
    first, as after a fast save. ASCII takes one byte a character. `paragraphs` are the property
    modifiers of every paragraph, and `data` is the Data stream."""
    pieces = [(run, b"") if isinstance(run, str) else run for run in runs]
    lengths = [sum(len(text) for text, _ in pieces), len(footnotes), len(headers)]
    pieces += [(text, b"") for text in (footnotes, headers) if text]
    stored = [text.encode("ascii" if text.isascii() else "utf-16-le") for text, _ in pieces[::-1]]
    edges = list(accumulate(map(len, stored), initial=3 * _SECTOR))
    formats = bytearray(struct.pack(f"<{len(edges)}I", *edges).ljust(_SECTOR, b"\0"))
    formats[-1] = len(pieces)
    for number, (_, modifiers) in enumerate(pieces[::-1]):
        at = 200 + 20 * number
        formats[4 * len(edges) + number] = at // 2
        formats[at : at + 1 + len(modifiers)] = bytes([len(modifiers)]) + modifiers
    positions = accumulate((len(text) for text, _ in pieces), initial=0)
    listing = struct.pack(f"<{len(edges)}I", *positions) + b"".join(
        struct.pack("<HIH", 0, 2 * start + (1 << 30) if text.isascii() else start, 0)
        for (text, _), start in zip(pieces, edges[-2::-1])
    )
    tables = struct.pack("<3IBI", edges[0], edges[-1], 2, 2, len(listing)) + listing
    block = bytearray(2 * _SECTOR)
    struct.pack_into("<HH6xH20xH28xH12x3I", block, 0, 0xA5EC, version, flags, 14, 22, *lengths)
    struct.pack_into("<II", block, 154 + 8 * 12, 0, 12)
    struct.pack_into("<II", block, 154 + 8 * 33, 12, len(tables) - 12)
    main = bytes(block + formats) + b"".join(stored)
    if not paragraphs:
        return compound_file({"WordDocument": main, "0Table": tables})
    page = bytearray(
        struct.pack("<2IB", edges[0], edges[-1], 100).ljust(_SECTOR - 1, b"\0") + b"\1"
    )
    page[200 : 204 + len(paragraphs)] = bytes([0, 1 + len(paragraphs) // 2, 0, 0]) + paragraphs
    number = -(-len(main) // _SECTOR)
    with_page = bytearray(main.ljust(number * _SECTOR, b"\0") + page)
    struct.pack_into("<II", with_page, 154 + 8 * 13, len(tables), 12)
    tables += struct.pack("<3I", edges[0], edges[-1], number)
    return compound_file({"WordDocument": bytes(with_page), "0Table": tables, "Data": data})
