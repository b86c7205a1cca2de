"""Every tuned threshold of alignment, with what it trades.

Lengths are in words. Weights are in seeds: 1 is a pair of content words that each text has once.
Evidence and odds are natural logarithms. docs/accuracy.md says how the values were fitted.
"""

# --- Verbatim runs
RUN_WORDS = 8  # Shorter finds more patchwork, and more stock phrases.
RUN_PLACES = 8  # Places tried for a repeated run. More gives longer runs, and costs time.
LONG_RUN = 15  # From here on, a run's ends are trusted as a passage's edges.

# --- Seeds: what each kind of coincidence weighs. Higher finds heavier rewording, and costs time.
WORD_WEIGHT = 0.35
TRIGRAM_WEIGHT, BARE_TRIGRAM_WEIGHT = 0.5, 0.15  # with a content word, and without
COMMON_FACTOR = 0.7  # for a long stop word, against a content word
PAIR_REACH = 2  # Content words this far apart still pair. More survives shuffling, and adds noise.
REPEAT_POWER = 0.5  # How fast a repeated seed fades.
LEAST_SEED = 0.08  # Lighter seeds are dropped, which keeps repetitive text linear.

# --- Clusters. Looser values pass more candidates on to the tests below, and cost time.
CELL = 16
GAP = 36
# Chance clusters grow with the product of the texts' lengths. Between these two products,
AREAS = 5e3, 1e6
LEAST_NEIGHBOURHOOD = 1.0, 2.5  # the least weight in a seed's cell and the eight around it,
LEAST_CLUSTER = 1.0, 6.0  # and in a cluster, rise from the first value to the second.

# --- Edges. Gains widen a passage and losses narrow it: recall against precision.
FUNCTION_GAIN, FUNCTION_LOSS = 0.6, 0.45
WORD_GAIN, WORD_LOSS = 8.1, 0.8  # The gain is less by the log of the other span's length,
FEWEST_STEMS = 40  # which counts as at least this.
BIGRAM_GAIN = 1.0
BREAK_BONUSES = 0, 2.0, 5.0, 5.5  # for an edge at no break, a clause, a sentence, a paragraph
RUN_BONUS = 8.0  # for an edge at a long run's end
REACH = 60  # How far past its seeds an edge may lie.
FIRST_PAD, LAST_PAD = 15, 3  # Slack around the source's span, before and after it is settled.
PIECE = 150  # A long cluster is weighed in pieces. Longer ones hold more words by chance.
LEAST_REST, MOST_RESTS = 5.0, 3  # Seeds that a match leaves over get so many more tries.
CONTEXT = 1000  # On either side. A word that is frequent within it belongs to the topic.

# --- One passage for each act of copying. Too eager a join takes in the writer's own words.
LULL, LULL_LOSS = 40, 12  # A stretch this long that loses this much evidence ends a passage.
JOIN_GAP, JOIN_SOURCE_GAP = 8, 60
MOSTLY_VERBATIM = 0.35  # From this share of long runs, the rest must stand by itself:
OWN_GAP, OWN_FLANK = 12, 6  # if it is this long, between two runs or at an end,
# its words in order, plus this factor times the shared words that are rare nearby, must reach
# GAP_LIKENESS times the root of its length plus GAP_CHANCE times its length.
GAP_OWN_WORDS, GAP_LIKENESS, GAP_CHANCE = 2.7, 2.45, 0.39
GAP_SHARED = 0.06  # With fewer long runs, it needs only this share of its words from the source.

# --- Sentences, and chains of them (Smith-Waterman).
SENTENCE_WORDS = 5, 48  # Shorter ones are joined, and longer ones cut.
USUAL_SENTENCE, LONG_SENTENCE = 20, 30  # A sentence weighs the root of its length, 1 at the first.
FUNCTION_TERM, BIGRAM_TERM = 0.3, 0.4  # in a sentence's vector, against a content word
# A pair of sentences gains its cosine, less that of each one's counterpart at this rank,
RUNNER_UP, USUAL_COSINE = 3, 0.05  # or less this value in a text of fewer sentences.
WORDING_GAINS = -0.03, 0.07  # A higher cap lets one shared sentence make a chain.
WORDING_SKIP = 0.04  # Lower survives more inserted sentences, and links more chance pairs.
LEAST_CHAIN, CHAIN_SEEDS = 0.28, 8.0  # Weaker chains, and texts with fewer seeds, are not judged.
CHAIN_KNOWN = 0.5  # Nor is a chain of which accepted matches cover this share.
CHAIN_WORDS = 1500  # Of a longer text only a match is compared, as time grows with the square,
CHAIN_PAD = 10  # with this many sentences on either side.

# --- Counterparts. Higher demands keep more of a writer's own sentences out of a passage, and
# lose more that are thoroughly reworded.
FUNCTION_SUPPORT = 0.15  # what a function word weighs
LEAST_SUPPORT = 0.15, 0.35  # of a sentence's words: if it is in step with a neighbour, and if not
# Among lightly reworded sentences, one that shares next to nothing is the writer's own.
LIGHT_SUPPORT, FOREIGN_SUPPORT, FOREIGN_WORDS = 0.6, 0.2, 6
UNANSWERED_WORDS = 16, 40  # end a passage: if the source has no gap there, and if it has one

# --- Accepting a match. judging/weights.json holds the regressions, which favour honest text.
# Lower log odds find heavier rewording, and accuse more writers on the same topic.
LEAST_ODDS = {
    "rewording among others": 0.5,
    "rewording in two texts": 0.7,
    "summary among others": 0.5,
    "summary in two texts": 0.0,
    "paraphrase among others": 0.25,
    "paraphrase in two texts": 0.5,
}
HOPELESS_ODDS, SURE_ODDS = -6.0, 5.5  # Beyond these, the two texts decide even among others.
# With this share of its words in the same order, a match is an edited copy and needs no regression,
EDITED_SHARE, EDITED_WORDS = 0.7, (100, 50)  # if they are this many: among others, and alone.
LEAST_ORDER = 1.0  # With fewer words in order, over the root of the length, nothing is measured.
RARE_USES = 2  # A word is rare if the suspect has it no more often within CONTEXT.
SOURCE_WORDS, LONG_MATCH = (40, 500), 1000  # Lengths count within the range that was fitted.
SURROUNDINGS, AMPLE_SURROUNDINGS = 300, 150  # words on either side; content words that are plenty
USUAL_SURROUNDINGS, SURROUNDINGS_DOUBT = 0.15, 20  # a prior share, and its weight in words
# Words must also keep their neighbours, this far apart, more often than by chance. Higher spares
# lists and forms, and misses shuffled text. With no stop list, frequent words pass for rare ones.
NEIGHBOUR_REACHES = 1, 3
LEAST_SURPRISE, SURPRISE_LENGTHS = 5.0, (35, 110)  # rising from 0 between these lengths
UNKNOWN_LANGUAGE_SURPRISE = 10.0
MOST_NUMBERS = 0.4  # A stretch with a larger share of numbers is a table.
SHORTEST_REWORDING = 12  # Below it, stock sentences cannot be told from rewordings.

# --- Finding a summary. Wider gaps gather more of one, and more of the text beside it.
SUMMARY_GAP, SUMMARY_SOURCE_GAP = 30, 600
SUMMARY_WEIGHT = 20.0  # Lighter clusters are not tried, which saves time.
SUMMARY_WORDS = 400  # A longer stretch is left as the compact passages in it.
SUMMARY_DOMINANT, SUMMARY_VERBATIM = 0.85, 0.8  # So is one that one passage, or runs, fill so far.
SUMMARY_BETWEEN = 0.3  # or one whose other words have less evidence than this, on average.
SUMMARY_REACH, SUMMARY_PAD = 200, 40  # in the source: for words, and for the end of a sentence
# The edges' evidence, for function, common and content words:
SUMMARY_KEPT = 0.7, 0.5, 0.75  # the chance that a summary's word is the source's,
CHANCE_RATES = 0.015, 0.0015, 0.0005  # and that any one word of a text is a given word.
SUMMARY_FUNCTION_LOSS = 0.3  # Honest and copied text lack function words about as often.
SUMMARY_SEEDED = 0.7
SUMMARY_BREAK_BONUSES = 0, 1.0, 5.0, 10.0
# The source's side shrinks to its densest stretch, if that keeps this share of the shared words.
TIGHT_SHARE = 0.7  # Lower cuts the sources of true summaries short.
SURE_SUMMARY = 2.5  # With this lead of rare shared words over new ones, no regression is needed.
SUMMARY_DOUBT = 20  # Added to the length, so that a short stretch needs more evidence.

# --- Matching by meaning (--deep). Similarities are cosines of the sentence model's vectors.
USUAL_SIMILARITY = 0.35  # where a text has too few sentences to show what is usual
MOST_USUAL = 0.75  # Other writers who are closer than this may have copied too.
OTHERS_RANKS, MANY_OTHERS = (3, 5), 16  # The writer at this rank is usual: among few, among many.
MEANING_GAINS, MEANING_SKIP = (-0.08, 0.15), 0.05  # as for wording
MEANING_SLACK = 0.04  # Added to each gain, it carries a chain over sentences that were merged.
# A chain's first and last pairs are this far above the usual, and this near to its median.
EDGE_LEAD, EDGE_DROP = 0.05, 0.25
LEAST_MEANING_CHAIN = 0.25  # Weaker chains are not judged.
LEAST_SIMILARITY, COUNTERPART_SLACK = (
    0.4,
    0.1,
)  # A pair that is shown has this, and nearly the usual.
FEWEST_PAIRS = 2
PEER_RANGE, MANY_PEERS = 0.15, 40  # A writer this near to the third closest is on the same topic.
EXCESSES = -0.15, 0.4  # the range in which one pair's lead counts
LONG_CHAIN, MANY_PAIRS, MOST_RIVAL_CHAIN = 2.0, 20, 1.0  # Values count within the fitted range.
# Beside a lexical passage, the rest of a chain needs the first mean similarity, or the second if it
# has this many pairs. Lower values join a writer's own sentences to a pasted part.
LEFTOVER_SIMILARITIES, MANY_LEFTOVERS = (0.75, 0.65), 3
TEMPLATE_SIMILARITY = 0.8  # A sentence this close to one of a template's rewords it.
# Texts with more shared words than the second share are in one language. Those with fewer than the
# first are in two, even if neither language is known.
TRANSLATED_SHARES = 0.05, 0.3
