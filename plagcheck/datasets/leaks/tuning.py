"""The values that decide what counts as a leak. Lengths are in letters: 4.3 make a word."""

from dataclasses import dataclass

# The default share of a field's n-grams that a record must hold. A lower share finds looser copies,
# and also other problems written from the same pattern. docs/datasets.md has the measurements.
COVERAGE = 0.7

# The index holds every n-gram of NGRAM letters in the benchmark, and a record is looked up at every
# STRIDE-th letter. So every shared run of NGRAM + STRIDE - 1 letters is seen. An n-gram is read as
# two 64-bit integers, which fixes both numbers.
NGRAM, STRIDE = 16, 8


@dataclass(frozen=True)
class LeakTuning:
    candidate_hit_share: float = 0.4
    """A field is verified if it gets this share of the hits expected from a copy at the coverage.
    Lower verifies more chance hits. Higher misses copies that are in many short pieces."""

    filter_bits_per_ngram: int = 64
    """With this many, the Bloom filter's first probe rejects 97% of a record's n-grams."""

    filter_hashes: int = 2
    """More hashes reject more n-grams before the postings are searched, at one probe each."""

    min_field_letters: int = 30
    """A shorter field, such as "None of the above", flags nothing by itself."""

    min_question_letters: int = 40
    """A shorter question without numbers or a formula is one that anyone may ask. If its item has
    options or an answer, it flags only beside those. Higher misses more bare test questions."""

    max_everyday_words: int = 4
    """So is one of up to twice that length, if it has only this many words besides stop words."""

    max_sentence_letters: int = 120
    """A match of up to this length may be a stock sentence, so it must also hold what sets its
    field apart: the wording that no other item has, and the numbers that lie outside it."""

    min_own_letters: int = 6
    """A field with fewer letters of its own is, for that test, a copy of another."""

    min_item_letters: int = 20
    """A short question flags with its answer or options, if they have this many letters together.
    Lower also removes small talk that a benchmark happens to include."""

    max_answer_gap: int = 60
    """The most letters between a short question and its answer or options, as in chat tags."""

    max_label_letters: int = 12
    """The room allowed for each option's label, such as "Option A"."""

    min_symbols: int = 3
    """A short question with this many symbols is a formula, and its exact characters flag."""

    min_field_ngrams: int = 25
    """A field with fewer n-grams outside boilerplate (40 letters give 25) may differ from other
    fields only in its numbers. So it must match whole, with its digits."""

    min_match_ngrams: int = 35
    """However low the coverage, a match has this many n-grams, or else all that the field has."""

    boilerplate_share: float = 1 / 3
    """Wording that this share of a benchmark's items have is boilerplate, and does not count."""

    min_boilerplate_items: int = 3
    """Wording in fewer items is never boilerplate."""

    max_boilerplate_items: int = 30
    """Wording in this many items is always boilerplate. Higher would keep a passage that many
    questions share, but also the instruction of one task among many."""

    max_stock_phrase_letters: int = 80
    """A field up to this long may be a stock phrase, such as "Which of these is true?"."""

    stock_phrase_ratio: int = 3
    """A stock phrase recurs this many times as often as the median text of its field."""

    max_stray_ngrams: int = 8
    """A match's offsets leave out a group of up to this many n-grams far from the others."""

    stray_gap: int = 60
    """The distance beyond which such a group counts as far."""


TUNING = LeakTuning()
