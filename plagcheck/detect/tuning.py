"""The tuned values of detection: one frozen dataclass for each step, with what each value trades.

Lengths are in words unless named otherwise. A value named `x_by_y` lists points (y, x), between
which it is interpolated. Evidence and odds are natural logarithms. docs/accuracy.md says how the
values were chosen, and what each mechanism is worth.
"""

from dataclasses import dataclass

import numpy as np

Points = tuple[tuple[float, float], ...]


def interpolate(points: Points, at: float) -> float:
    return float(np.interp(at, [x for x, _ in points], [y for _, y in points]))


@dataclass(frozen=True, eq=False, repr=False)
class CommonWordingTuning:
    min_writers: int = 6
    """A smaller set cannot show what is common."""
    min_holders: int = 3
    """Writers who make wording common. Two would excuse one student's copying from another."""
    run_words: int = 6
    """A run this short counts towards common wording, since typing errors break longer ones."""
    max_quotation_words: int = 80
    """A longer quotation could be a copy put in quotation marks."""
    long_copy_words: int = 36
    """A shared stretch is long copying from this length on, plus `words_per_holder`."""
    words_per_holder: int = 7
    """Higher excuses longer prompts, and longer paragraphs that a group passed on."""
    max_prompt_words: int = 250
    """A longer stretch is long copying, however many have it."""
    max_edit_words: int = 12
    """A gap up to this long is an edit within one shared stretch."""
    duplicate_pattern: tuple[int, int] = (3, 4)
    """Writers count as one if they have the same 3 phrases, each of at most 4 holders."""
    answer_share: float = 0.15
    """Shared wording is a worksheet if the writer's own answers fill this share of its span."""
    answer_by_text_words: Points = ((36, 3), (120, 10))
    """The shortest answer. Shorter takes an edited copy for a worksheet."""
    copy_run_share: float = 0.2
    """If shared runs fill this share of a text, it is compared whole with the closest ones."""
    max_compared: int = 40
    """If so many are all copies of the text, the rest are taken for copies unread."""
    max_widespread: int = 60
    """A text with more very frequent phrases may be one of many copies, so all are looked up."""


@dataclass(frozen=True, eq=False, repr=False)
class RetrievalTuning:
    """A hit weighs 1 if its n-gram is in one block alone. A limit may leave a source out."""

    max_sources: int = 100
    """The sources that are followed from one place in the suspect."""
    sources_by_set_size: Points = ((300, 100), (600, 50), (1000, 30), (2000, 16))
    """The same in `pairs`, where it falls so that the work grows in step with the set."""
    max_postings: int = 256
    """The blocks that are followed for one phrase."""
    max_repeats: int = 8
    """The uses of one phrase in a text that are followed."""
    max_rare_blocks: int = 48
    """An n-gram in more blocks than this is not rare."""
    short_source_blocks: int = 4
    """A source this short is aligned whole."""
    reworded_run_words: int = 24
    """Rewording is also looked for in a block that shares this many words in runs."""
    cell_tokens: int = 96
    """Rare hits add up within two neighbouring cells of the suspect."""
    min_block_score: float = 0.5
    """Blocks with less weight are dropped at once, which saves time."""
    typical_document_rank: int = 4
    """The document at this rank shows what is typical, since the first few may be copies."""
    max_typical_score: float = 8.0
    """A higher score is that of a copy, as in a ring of edited ones, and raises the bar no more."""
    min_copy_score: float = 2.0
    """Documents that tie at this score or more are copies of one text. Lower ties are chance."""
    typical_factor: float = 1.3
    """Times the typical score, which a block must exceed. Lower finds more, and is slower."""
    margin_by_index_words: Points = ((1e5, 0.2), (1e6, 1.0))
    """By how much a block must exceed it. Chance hits grow with the index."""
    short_margin: float = -0.3
    """The margin for a suspect of up to 50 words, which has few hits. It is full from 150 on."""
    place_tokens: int = 6
    """Hits within this many tokens are in one place."""
    spread_by_words: Points = ((0, 0), (150, 2.5))
    """A block must be hit in this many places. Lower finds a little more, and is much slower."""
    words_per_block: int = 100
    """Six leading blocks are aligned, and one more for each such length of the suspect."""
    min_background_writers: int = 5
    """With fewer other writers, a match is judged on its two texts alone."""
    copy_share: float = 0.8
    """A document with a rare hit at this share of a source's words is a copy of it."""
    chance_passages: float = 0.001
    """The passages that a filter-only index may give an honest text. Higher finds shorter ones."""
    natural_hits: tuple[float, float] = (16e6, 0.4)
    """A corpus of so many n-grams holds this share of an honest text's."""
    cached_tokens: int = 600_000
    """The sources that a process keeps analysed: about 100 MB."""


@dataclass(frozen=True, eq=False, repr=False)
class AlignmentTuning:
    """A seed weighs 1 if it is a pair of content words that each text has once."""

    run_words: int = 8
    """The shortest verbatim run. Shorter finds more patchwork, and more stock phrases."""
    common_word_weight: float = 0.7
    """A long stop word, against a content word."""
    context_words: int = 1000
    """A word that is frequent within this distance belongs to the topic."""
    stem_seed_weight: float = 0.35
    """Heavier seeds find heavier rewording, and cost time."""
    trigram_seed_weights: tuple[float, float] = (0.5, 0.15)
    """With a content word, and without."""
    min_seed_weight: float = 0.08
    """Lighter seeds are dropped, which keeps the time for repetitive text linear."""
    max_gap_words: int = 36
    """Seeds further apart start a new passage. Higher joins more rewritten and honest text."""
    cell_tokens: int = 16
    """The grid on which isolated seeds are found."""
    neighbourhood_by_log_words: Points = ((4.26, 1.0), (6.91, 2.5))
    """The weight needed around a seed, for texts of 70 and of 1,000 words."""
    cluster_by_log_words: Points = ((4.26, 1.0), (6.91, 6.0))
    """The weight needed in a cluster. Lower passes more proposals on, and costs time."""

    reach_words: int = 60
    """How far past its seeds an edge may lie."""
    pad_words: int = 15
    """Slack around the source's seeds, before its edges are known."""
    word_gain: float = 8.1
    """For a shared word, less the log of the other span's length. Gains widen a passage."""
    word_loss: float = 0.8
    """For every word. Losses narrow a passage."""
    function_word_gain: float = 0.6
    function_word_loss: float = 0.45
    span_words: tuple[int, int] = (40, 300)
    """The other span's length counts within this range."""
    break_bonuses: tuple[float, ...] = (0, 2.0, 5.0, 5.5)
    """For an edge at no break, a clause, a sentence and a paragraph."""

    sentence_words: tuple[int, int] = (5, 48)
    """Shorter sentences are joined, and longer ones cut."""
    sentence_weight_words: tuple[int, int] = (20, 30)
    """A sentence weighs 1 at the first length, and no more from the second on."""
    term_weights: tuple[float, float] = (0.3, 0.4)
    """A function word and a bigram in a sentence's vector, against a content word."""
    typical_rank: int = 3
    """The sentence or writer at this rank is typical, since the first two may be copies."""
    typical_word_cosine: float = 0.05
    """Used in its place for a text of too few sentences."""
    word_gains: tuple[float, float] = (-0.03, 0.07)
    """The range of a pair's gain. A higher cap lets one shared sentence make a chain."""
    skip_cost: float = 0.04
    """Lower survives more inserted sentences, and links more chance pairs."""
    min_word_chain: float = 0.28
    """Weaker chains are not proposed."""
    min_chain_seeds: float = 8.0
    """Texts with less seed weight are not searched for chains, which saves time."""
    whole_chain_share: float = 0.8
    """If a chain covers this share of the suspect, the whole suspect is proposed too."""
    max_chain_words: int = 1500
    """Longer texts are not searched for chains, as the time grows with the square."""

    summary_gaps: tuple[int, int] = (30, 600)
    """In the suspect and the source. Wider gathers more of a summary, and more text beside it."""
    min_summary_weight: float = 20.0
    """Lighter clusters are not tried, which saves time."""
    max_summary_words: int = 400
    """A longer stretch is left as the compact passages in it."""
    summary_reach_tokens: int = 200
    """How far past its seeds a summary may draw on the source."""
    summary_kept_share: float = 0.7
    """The chance that a word of a summary is the source's. A tightened span keeps this share."""
    word_rates: tuple[float, ...] = (0.015, 0.0015, 0.0005)
    """The chance that one word of any text is a given function, common or content word."""
    summary_seed_bonus: float = 0.7
    """Extra evidence for a word in a seed. Higher widens a summary."""


@dataclass(frozen=True, eq=False, repr=False)
class JudgingTuning:
    """judge/weights.json holds the regressions, which were fitted to favour honest text."""

    min_odds: tuple[tuple[str, float], ...] = (
        ("rewording among others", 0.5),
        ("rewording in two texts", 0.7),
        ("summary among others", 0.5),
        ("summary in two texts", 0.0),
        ("paraphrase among others", 0.25),
        ("paraphrase in two texts", 0.5),
    )
    """Lower finds heavier rewording, and accuses more writers on the same topic."""
    decisive_odds: tuple[float, float] = (-6.0, 5.5)
    """Outside this range, the two texts decide without the background."""
    min_reworded_words: int = 12
    """Below this, a stock sentence cannot be told from a rewording."""
    edited_copy_share: float = 0.7
    """With this share of its words in the same order, a match needs no regression."""
    edited_copy_words: int = 50
    """Those words must be this many, or twice as many where a background can judge instead."""
    short_text_words: int = 200
    loose_similarity: float = 0.5
    """In a short text, a less similar match may be no more than a shared topic."""
    min_rarity_writers: int = 200
    """So many short texts are needed to show that the wording of such a match is rare."""
    surprise_by_words: Points = ((35, 0), (110, 5.0))
    """How far shared neighbours must exceed chance. Higher spares lists, misses shuffling."""
    unknown_language_surprise: float = 10.0
    """More is needed without a stop list, where frequent words pass for rare ones."""
    max_number_share: float = 0.4
    """A stretch with more numbers is a table, and matches only verbatim."""
    summary_dominant_share: float = 0.85
    """A stretch is no summary if one passage, or verbatim runs, fill this share of it."""
    min_summary_words: int = 20
    """A summary has this many words besides its largest passage. Fewer just pad that passage."""
    sure_summary: float = 2.5
    """If distinctive shared words lead new ones by this much, a summary needs no regression."""
    summary_evidence: float = 0.3
    """The mean evidence that a summary needs outside its compact passages."""

    long_run_words: int = 15
    mostly_pasted_share: float = 0.35
    """If long runs fill this share of a match, each gap between them is judged by itself."""
    gap_overlap_factor: float = 2.7
    """A gap's distinctive shared words count this many times, beside its words in order."""
    gap_chance_overlap: tuple[float, ...] = (0.39, 2.45, 0)
    """What those must reach: a polynomial in the square root of the gap's length."""
    function_word_support: float = 0.15
    """What a function word weighs in a sentence's support."""
    min_supports: tuple[float, float] = (0.15, 0.35)
    """In step with a neighbour, and not. Higher drops more own and more rewritten sentences."""
    light_support: float = 0.6
    """A rewording is light if its median sentence has this support."""
    foreign_support: float = 0.2
    """In a light rewording, a sentence with less is the writer's own."""
    max_unsupported_words: int = 40
    """So many words without a counterpart end a passage."""

    context_words: int = 300
    """The text on either side of a match that is compared too."""
    typical_context_overlap: float = 0.15
    prior_words: int = 20
    """Added to a length, so that a short stretch needs more evidence."""
    fitted_source_words: tuple[int, int] = (40, 500)
    """A length counts within the range that the regressions were fitted on."""
    max_fitted_words: int = 1000
    closest_rivals: int = 8
    """The other writers whose words show the topic. More is steadier, and slower."""


@dataclass(frozen=True, eq=False, repr=False)
class SemanticTuning:
    """For --deep. More candidates find more sources, and the transformer's time grows in step."""

    section_sentences: int = 120
    """A suspect is compared in sections of this many sentences."""
    nearest_windows: int = 16
    """The sources' windows that are retrieved for each of the suspect's."""
    budget_factor: int = 5
    """The candidates' total length, as a multiple of the section's."""
    min_budget_by_characters: Points = ((750, 6000), (3000, 24_000))
    """A short section gets more than that."""
    sources_by_wording: int = 3
    """The short sources that are added for their rare phrases."""
    embedded_set_factor: int = 3
    """`pairs` has embedded its whole set, so it can afford several times the candidates."""
    short_source_characters: int = 5000
    """A source this short is one region."""
    small_set_characters: int = 200_000
    """In a set this small, `pairs` compares each with all, and needs no gists."""

    typical_cosine: float = 0.35
    """Used where a text has too few sentences to show what is typical."""
    typical_rank_by_rivals: Points = ((15, 3), (16, 5))
    """Among many rivals, the closest few are close by chance."""
    max_rival_cosine: float = 0.75
    """A closer rival may have copied too. The cap keeps a ring from excusing its members."""
    gains: tuple[float, float] = (-0.08, 0.15)
    """The range of a pair's gain."""
    gain_offset: float = 0.04
    """Added to each gain, it carries a chain over sentences that were merged."""
    skip_cost: float = 0.05
    min_chain: float = 0.25
    """Weaker chains are not proposed."""
    max_edge_drop: float = 0.25
    """A chain's first and last pairs are this near to its median cosine."""
    min_cosine: float = 0.4
    """A less similar pair is not shown."""
    peer_range: float = 0.15
    """A rival this near to the typical one writes on the same topic."""
    language_overlaps: tuple[float, float] = (0.05, 0.3)
    """Texts that share fewer words are in two languages, and texts that share more are in one."""
    fitted_margins: tuple[float, float] = (-0.15, 0.4)
    """A feature counts within the range that the regressions were fitted on."""
    max_fitted_chain: float = 2.0
    max_fitted_pairs: int = 20
    max_fitted_peers: int = 40


@dataclass(frozen=True, eq=False, repr=False)
class HiddenProseTuning:
    """For prose that was copied into a reference list, a cover or a notice."""

    min_words: int = 60
    """So many words must be copied. Fewer may be a statement that the source quotes."""
    max_gap_words: int = 20
    """An author, a year and a publisher may stand between two pieces of one copy."""
    window_words: int = 120
    min_stop_words: int = 22
    """Apparatus is searched where a window has so many different ones. Fewer is much slower."""
    min_running_share: float = 0.6
    """This share of the source's words are no names or numbers, unlike a list of references."""
    max_apparatus_share: float = 0.2
    """No more of the source's side may be apparatus itself."""


@dataclass(frozen=True, eq=False, repr=False)
class OwnWorkTuning:
    closer_words: int = 20
    """Text is another source's if that has so many words of it that the author's work lacks."""
    min_rest_wording: float = 0.4
    """What is left of a rewording beside the author's text needs this share of the same wording."""
    min_suggested_words: int = 30
    """--own is suggested only for a source of so many words."""
    max_suggested: int = 50
    """The sources whose openings are read for that."""
    version_share: float = 0.5
    """A source with this share of a long work may be another version of it."""


@dataclass(frozen=True, eq=False, repr=False)
class VerdictTuning:
    """The rules that apply when the user sets no threshold."""

    share: float = 0.10
    """A document is flagged if more than this share of it lies in passages."""
    flag_words: int = 80
    """It is also flagged for so many words from one source. Fewer accuses more long documents."""
    long_passage_words: int = 20
    """Only passages this long count towards those words."""
    several_sources_factor: float = 1.25
    """Close, uncredited passages from any sources flag it at this multiple of `flag_words`."""
    paste_words: int = 30
    """Only passages with so many uncredited words add up so. Shorter ones are often definitions."""
    long_quotation_words: int = 150
    """A cited quotation of this length gets a note."""
    long_work_words: int = 3000
    """A longer document has a table of chapters, and lists its strongest findings first."""
    max_cited_share: float = 0.5
    """Cited quotations flag a document if they are more of it than this."""
    evidence_words: int = 20
    """In a set of writers, a share flags only with so many shared words."""
    whole_share: float = 0.8
    """A shorter text is still flagged if a source, and not a classmate, has this share of it."""
    close_similarity: float = 0.7
    """Between classmates, those words must be one passage that is this similar."""
    loose_passage_words: int = 60
    """A less similar passage needs this length."""
    scattered_words: int = 30
    """Shorter passages need this many words in all. Fewer flags a letter's opening and closing."""


COMMON_WORDING = CommonWordingTuning()
RETRIEVAL = RetrievalTuning()
ALIGNMENT = AlignmentTuning()
JUDGING = JudgingTuning()
SEMANTIC = SemanticTuning()
HIDDEN_PROSE = HiddenProseTuning()
OWN_WORK = OwnWorkTuning()
VERDICT = VerdictTuning()
