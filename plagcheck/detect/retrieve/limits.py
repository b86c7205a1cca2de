"""Every tuned limit of retrieval, with what it trades."""

# --- Retrieval. Each cap bounds the work on boilerplate, and may leave a source unlisted.
MOST_SOURCES = 100  # for one place in the suspect
MOST_BLOCKS = 256  # followed for one phrase
MOST_USES = 8  # of one phrase in the suspect
BLOCKS_PER_SOURCE = 4  # for one place
WHOLE_BLOCKS = 4  # A source this short is aligned whole.
FEW_SOURCES, FEW_BLOCKS = 4, 8  # So is every source of an index this small.
# Blocks with no sure run. More of them finds heavier rewording, and slows every check.
LOOSE_MOST_BLOCKS = 48  # A key in more blocks than this is no clue.
LOOSE_CELL = 96  # Hits count together within two such stretches of the suspect.
LOOSE_LEAST = 1.5  # in keys that one block alone holds
LOOSE_FAINT, LOOSE_QUIET = 0.5, 3  # the least, while such blocks fill the room only so many times
LOOSE_CANDIDATES, WORDS_PER_CANDIDATE = 8, 100  # this many, and one more for each such length

# --- Filter-only indexes. Higher values find shorter passages, and let chance runs in.
CHANCE_PASSAGES = 0.001  # expected in one suspect
NATURAL_RATE, NATURAL_LOAD = 0.4, 16e6  # an honest text's hits in a corpus of so many n-grams
