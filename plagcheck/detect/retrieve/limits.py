"""Every tuned limit of retrieval, with what it trades. Lengths are in words."""

# --- Verbatim runs. Each cap bounds the work on boilerplate, and may leave a source unlisted.
MOST_SOURCES = 100  # for one place in the suspect
MOST_BLOCKS = 256  # followed for one phrase
MOST_USES = 8  # of one phrase in the suspect
BLOCKS_PER_SOURCE = 4  # for one place
OVERLAP = 4  # Two runs that overlap by no more than this are at different places.
COMMON_RUN = 6  # A run this short counts towards common wording, as typos break longer ones.
MOST_CROWDED = 60  # A text with more widespread phrases than this may be one of many copies.
WHOLE_BLOCKS = 4  # A source this short is aligned whole.
PREFETCHED_BLOCKS = 400  # The sources of a batch are read together if they are no more.
FEW_SOURCES, FEW_BLOCKS = 4, 8  # So is every source of an index this small.
# In `pairs`, one place of a document is followed to so many partners that all the documents make
# this many alignments, which keeps the work in step with the input. The closest are kept.
MOST_ALIGNMENTS, FEWEST_PARTNERS = 30_000, 16
REWORDED_RUNS = 24  # Around runs of this many words in one block, rewording is looked for too.

# --- Clues to rewording. A weight of 1 is a phrase or word pair that one block alone holds.
RARE_BLOCKS = 48  # A key in more blocks than this is no clue.
CELL = 96  # Clues count together within two such stretches of the suspect.
FAINTEST = 0.5  # Blocks with less weight are dropped at once.
# A block must lead: its weight, less a multiple of that of the document at this rank, must reach
# the least lead. Lower values find heavier rewording, and slow every check.
RIVAL_RANK, RIVAL_FACTOR = 4, 1.3
# The least lead rises between these sizes of the index in words, as chance clues grow with it.
INDEX_WORDS, LEAST_LEADS = (1e5, 1e6), (0.2, 1.0)
SHORT_WORDS, SHORT_LEAD = (50, 150), -0.3  # A short suspect has few clues, and needs less.
# One shared phrase gives several clues, but no rewording. So each place of this length counts for
# at most 1, and a block needs a total of 1 for so many of the suspect's words, up to a limit.
PLACE, WORDS_PER_PLACE, ENOUGH_PLACES = 6, 60, 2.5
MOST_RIVAL = 8.0  # Rivals above this are copies too, and raise the bar no further.
HUNCHES, WORDS_PER_HUNCH = 6, 100  # blocks followed: this many, and one more for each such length
FEWEST_FOR_BACKGROUND = 5  # With fewer other writers, a match is judged on its two texts alone.

# --- Filter-only indexes. Higher values find shorter passages, and let chance runs in.
CHANCE_PASSAGES = 0.001  # expected in one suspect
NATURAL_RATE, NATURAL_LOAD = 0.4, 16e6  # an honest text's hits in a corpus of so many n-grams

# --- Candidates by meaning, where lengths are in code points. More of them find more sources, and
# the transformer's time grows in step. The second of two values is for a set embedded whole.
SECTION_SENTENCES = 120  # of the suspect, that are compared at a time
NEAREST = 16, 48  # windows, for each of the suspect's
BUDGET, CHEAP_BUDGET = 5, 30  # the candidates' length, as a multiple of the suspect's
SHORT_BUDGET, SHORT_BUDGETS = 8, (6000, 24_000)  # A short suspect gets more, within these lengths.
FEWEST_REGIONS = 5
WORDED = 3, 12  # short sources that are added for their rare phrases
WINDOW_GAP = 3  # Windows up to this far apart make one region.
WHOLE_SOURCE = 5000  # A source this short is one region.
SMALL_SET = 200_000  # `pairs` compares each with all in a set this small, and needs no gists.
