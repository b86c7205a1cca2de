"""Letters borrowed from another script for their shape, and the letters that they stand for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Codes, Ints, Mask, ranges, runs
from plagcheck.text import characters as chars

# For each script, pairs of one of its letters and the Latin letter of the same shape.
_TWINS = {
    "cyrillic": "аa еe оo рp сc уy хx іi јj ѕs ԁd һh ԛq ԝw ӏl үy ёë їï "
    "АA ВB ЕE КK МM НH ОO РP СC ТT ХX УY ІI ЈJ ЅS ԚQ ԜW ҮY ӀI ЁË ЇÏ",
    "greek": "οo νv αa ρp ιi υu κk χx ϲc ϳj όó ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX ϹC",
    "armenian": "օo ոn սu հh ցg զq ՕO ՍU ՏS ԼL",
}
_LATIN, _CYRILLIC, _GREEK, _ARMENIAN = 1, 2, 4, 8
_SCRIPTS = {"cyrillic": _CYRILLIC, "greek": _GREEK, "armenian": _ARMENIAN}
_TO_LATIN = {pair[0]: pair[1] for pairs in _TWINS.values() for pair in pairs.split()}
_FROM_LATIN = {
    _SCRIPTS[script]: {pair[1]: pair[0] for pair in reversed(pairs.split())}
    for script, pairs in _TWINS.items()
}
_ANY = 15
_NEARBY_WORDS = 12


def _twin(character: str, script: int) -> str | None:
    latin = _TO_LATIN.get(character, character)
    return _FROM_LATIN[script].get(latin) if script != _LATIN else _TO_LATIN.get(character)


def _describe(character: str) -> int:
    """Bits 0-3: the letter's script. Bits 4-7: the scripts that it could not pass for."""
    code = ord(character)
    if not character.isalpha() or 0x250 <= code < 0x370 or code >= 0x590 or character == "µ":
        return 1 << 8
    script = (_LATIN, _GREEK, _CYRILLIC, _ARMENIAN)[sum(code >= at for at in (0x370, 0x400, 0x530))]
    barred = sum(
        other
        for other in (_LATIN, *_FROM_LATIN)
        if other != script and _twin(character, other) is None
    )
    return script | barred << 4


_scripts_of = chars.CharacterTable(_describe)


@dataclass(frozen=True)
class Lookalikes:
    """Where the borrowed letters are, the code points meant, and where each one's word begins."""

    places: Ints
    meant: Codes
    word_starts: Ints


def find_lookalikes(codes: Codes, entries: Codes, text_starts: Ints) -> Lookalikes:
    """Give each word of mixed scripts the one script in which all of it can be read.

    A word made wholly of look-alikes could be honest, so it follows the words around it
    only where the text shows other signs of disguise.
    """
    starts, ends = runs(entries & chars.CODE != chars.SPACE)
    words = np.bitwise_or.reduceat(_scripts_of(codes), starts).astype(np.int64)
    used, possible = words & _ANY, ~(words >> 4) & _ANY
    texts = np.searchsorted(text_starts, starts, side="right") - 1
    settled = np.bitwise_count(possible) == 1
    mixed = (np.bitwise_count(used) > 1) & (possible != 0)
    if not mixed.any() and not (used == _CYRILLIC).any():  # as in science, with lone Greek letters
        return Lookalikes(starts[:0], codes[:0], starts[:0])

    before, _ = _nearest(settled, texts, possible)
    after, _ = _nearest(settled[::-1], texts[::-1], possible[::-1])
    around = before | after[::-1]
    around[np.bitwise_count(around) != 1] = 0
    _, back = _nearest(mixed, texts, possible)
    _, ahead = _nearest(mixed[::-1], texts[::-1], possible[::-1])
    near_mixed = np.minimum(back, ahead[::-1]) <= _NEARBY_WORDS
    has_cyrillic = np.bincount(texts, settled & (possible == _CYRILLIC)) > 0
    stray = (used == _CYRILLIC) & (around == _LATIN) & ~has_cyrillic[texts]

    targets = np.where(settled, possible, around & possible)
    undecided = mixed & (targets == 0)
    targets[undecided] = possible[undecided] & _LATIN
    chosen = np.flatnonzero((targets != 0) & (used & ~targets != 0) & (near_mixed | stray))
    if len(chosen):  # only texts that mix the scripts, so that batching changes no result
        flags = np.bitwise_or.reduceat(entries, text_starts[text_starts < len(entries)])
        both = (flags & chars.LATIN != 0) & (flags & chars.LATIN_LIKE != 0)
        chosen = chosen[both[texts[chosen]]]
    lengths = ends[chosen] - starts[chosen]
    places = ranges(starts[chosen], lengths)
    letter_targets = np.repeat(targets[chosen], lengths)
    foreign = _scripts_of(codes[places]) & _ANY & ~letter_targets != 0
    kinds, which = np.unique(
        letter_targets[foreign] << 21 | codes[places[foreign]], return_inverse=True
    )
    meant = [ord(_twin(chr(kind & chars.CODE), kind >> 21) or " ") for kind in kinds.tolist()]
    word_starts = np.repeat(starts[chosen], lengths)[foreign]
    return Lookalikes(places[foreign], np.array(meant, np.uint32)[which], word_starts)


def _nearest(marked: Mask, texts: Ints, values: Ints) -> tuple[Ints, Ints]:
    """For each word, the value of the last marked word of the same text, and how far back it is."""
    own = np.arange(len(marked))
    last = np.maximum.accumulate(np.where(marked, own, -1))
    exists = (last >= 0) & (texts[last] == texts)
    return np.where(exists, values[last], 0), np.where(exists, own - last, 1 << 30)
