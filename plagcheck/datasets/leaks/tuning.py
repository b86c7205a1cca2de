"""The constants that decide what counts as a leak. Lengths are in letters: 4.3 make a word."""

# The share of a field's n-grams that a record must hold. Less finds looser copies, and also other
# problems that were written from the same pattern. docs/datasets.md has the measurements.
COVERAGE = 0.7

# The screen looks up one n-gram of NGRAM letters at every STRIDE-th letter of a record, and the
# benchmark has them all. So it sees every shared run of NGRAM + STRIDE - 1 letters. An n-gram is
# read as two 64-bit integers, which fixes both numbers.
NGRAM, STRIDE = 16, 8
# A field is verified if the screen sees this share of the hits that the least copy would give on
# average. Less verifies more chance hits; more misses copies that are in many short pieces.
SCREEN_SHARE = 0.4
# Filter bits for each n-gram. With so many, the first probe turns away 97% of a record's n-grams.
FILTER_BITS, FILTER_HASHES = 64, 2

# A shorter field, such as "Yes" or "None of the above", flags nothing.
SHORTEST_FIELD = 30
# A field with fewer n-grams of its own, which 40 letters give, may be told from others only by
# its numbers. So it must match whole, with its digits.
FEWEST_NGRAMS = 25
# However low the coverage, a match has this many n-grams, or else all that the field has.
SHORTEST_MATCH = 35

# Wording is stock, and counts for nothing, if a third of a benchmark's items have it: at least
# the first number of items, and at most the second. More would spare the passage that many
# questions share, but not the instruction of one task among many.
STOCK_SHARE, STOCK_ITEMS = 1 / 3, (3, 30)
# A field of up to so many letters is a set phrase, and flags nothing, if it recurs so many times
# as often as the median text of that field.
LONGEST_SET_PHRASE, SET_PHRASE_TIMES = 80, 3

# The offsets of a match leave out so few n-grams, where they lie this far from the others.
STRAY_NGRAMS, STRAY_GAP = 8, 60
