"""MurmurHash3 for many words at once, and order-sensitive hashes of runs of them."""

from __future__ import annotations

from functools import lru_cache

import mmh3
import numpy as np

from plagcheck.core.arrays import Codes, Hashes, Ints

_C1, _C2 = np.uint64(0x87C37B91114253D5), np.uint64(0x4CF5AD432745937F)
_BASE = 0x9E3779B97F4A7C15
_MAX_VECTORISED_BYTES = 96
_CACHED_POWERS = 1 << 20

BYTE_MASKS = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)


def hash_bytes(data: bytes) -> int:
    """The first 64 bits of MurmurHash3 x64-128."""
    return mmh3.mmh3_x64_128_utupledigest(data)[0]


def mix(values: Hashes) -> Hashes:
    """Murmur's 64-bit finaliser, in place: a bijection that spreads every input bit."""
    values ^= values >> 33
    values *= np.uint64(0xFF51AFD7ED558CCD)
    values ^= values >> 33
    values *= np.uint64(0xC4CEB9FE1A85EC53)
    values ^= values >> 33
    return values


def _rotate(values: Hashes, bits: int) -> Hashes:
    rotated = values << np.uint64(bits)
    rotated |= values >> (64 - bits)
    return rotated


def _scramble_low(block: Hashes) -> Hashes:
    return _rotate(block * _C1, 31) * _C2


def _scramble_high(block: Hashes) -> Hashes:
    return _rotate(block * _C2, 33) * _C1


def eight_bytes_at(data: bytes) -> Hashes:
    """A view whose element i is the little-endian integer in data[i : i + 8], zero-padded."""
    return np.ndarray((len(data) + 9,), "<u8", data + bytes(16), strides=(1,))


def hash_slices(data: bytes, starts: Ints, ends: Ints) -> Hashes:
    """hash_bytes(data[start:end]) for every slice, without a call per slice."""
    words = eight_bytes_at(data)
    lengths = ends - starts
    tails, left = starts, lengths
    long = np.flatnonzero(lengths >= 16)
    if len(long):
        tails, left = starts + (lengths & ~15), lengths & 15
    low = _scramble_low(words[tails] & BYTE_MASKS.take(left, mode="clip"))
    high = np.zeros(len(starts), np.uint64)
    wide = np.flatnonzero(left > 8)
    high[wide] = _scramble_high(words[tails[wide] + 8] & BYTE_MASKS[left[wide] - 8])
    if len(long):
        body_low, body_high = _hash_bodies(words, starts[long], lengths[long])
        low[long] ^= body_low
        high[long] ^= body_high
    sizes = lengths.astype(np.uint64)
    low ^= sizes
    high ^= sizes
    low += high
    high += low
    hashes: Hashes = mix(low) + mix(high)
    for index in long[lengths[long] > _MAX_VECTORISED_BYTES].tolist():
        hashes[index] = hash_bytes(data[starts[index] : ends[index]])
    return hashes


def _hash_bodies(words: Hashes, starts: Ints, lengths: Ints) -> tuple[Hashes, Hashes]:
    """Murmur's two state words after the whole 16-byte blocks of each slice."""
    low, high = np.zeros(len(starts), np.uint64), np.zeros(len(starts), np.uint64)
    for done in range(0, _MAX_VECTORISED_BYTES, 16):
        active = np.flatnonzero(lengths >= done + 16)
        if not len(active):
            break
        at = starts[active] + done
        new_low = (_rotate(low[active] ^ _scramble_low(words[at]), 27) + high[active]) * 5
        new_low += 0x52DCE729
        new_high = (_rotate(high[active] ^ _scramble_high(words[at + 8]), 31) + new_low) * 5
        low[active], high[active] = new_low, new_high + 0x38495AB5
    return low, high


def _compute_powers(count: int) -> tuple[Hashes, Hashes]:
    def series(base: int) -> Hashes:
        factors = np.full(count, base, np.uint64)
        factors[0] = 1
        return np.cumprod(factors, out=factors)

    return series(_BASE), series(pow(_BASE, -1, 1 << 64))


_cached_powers = lru_cache(maxsize=None)(_compute_powers)


def _powers(count: int) -> tuple[Hashes, Hashes]:
    if count > _CACHED_POWERS:
        return _compute_powers(count)
    return _cached_powers(1 << max(12, count.bit_length()))


def hash_spans(hashes: Codes, starts: Ints | slice, ends: Ints | slice) -> Hashes:
    """mix(sum of hashes[start + i] * BASE**i) for every span, in time independent of its length."""
    powers, inverses = _powers(len(hashes) + 1)
    sums = np.zeros(len(hashes) + 1, np.uint64)
    np.cumsum(hashes * powers[: len(hashes)], out=sums[1:])
    spans = sums[ends] - sums[starts]
    spans *= inverses[starts]
    return mix(spans)


def hash_windows(hashes: Codes, size: int) -> Hashes:
    """hash_spans of every run of `size` neighbours."""
    count = max(0, len(hashes) - size + 1)
    return hash_spans(hashes, slice(0, count), slice(size, size + count))
