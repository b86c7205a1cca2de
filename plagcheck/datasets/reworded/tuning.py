"""The values that decide what counts as a rewording. docs/datasets.md has the measurements."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RewordingTuning:
    threshold: float = 0.35
    """The least score of a hit. Lower finds looser rewordings, and other problems of one kind."""

    number_weight: float = 0.55
    """The cosine of the numbers counts this much, beside 1 for that of the stems."""

    supporting_cosine: float = 0.2
    """Numbers count in full only if the stems have this cosine: short lists of them recur."""

    rivals: int = 4
    """A window's similarity to this many other items shows how usual its wording is."""

    rival_weight: float = 0.6
    """This share of the rivals' mean similarity is subtracted. Higher spares a subject's usual
    form, and misses items that have close siblings."""

    min_rival_similarity: float = 0.15
    """A small benchmark has too few rivals to show what is usual, so at least this is assumed."""

    numeric_item_cost: float = 0.22
    """An item with numbers needs this much more, as a true rewording keeps them."""

    answer_bonus: float = 0.1
    """Added if the number that answers the item follows the window."""

    max_solution_tokens: int = 300
    """It may follow at this distance, after a worked solution."""

    prior_items: int = 50
    """Idf is computed as if the benchmark had this many more items, which steadies a small one."""

    prior_shares: tuple[float, ...] = (0.2, 0.03, 0, 0)
    """The shares of those that have a given function word, common word, content word and number."""

    word_prior: float = 1.1
    """Added to the squared norm of the stems, so that a few words are no evidence. A stem that
    only one item has weighs 1."""

    number_prior: float = 0.35
    """The same for the numbers."""

    max_pair_gap: int = 40
    """Two numbers are neighbours if no other, and at most this many tokens, lie between them."""

    inner_edge_cost: float = 0.06
    """Subtracted for each edge of a window that lies within a line. Among the many windows of a
    long text, some are like an item by chance."""

    min_length_ratio: float = 0.4
    max_length_ratio: float = 2.0
    """The bounds of a window's length, as a multiple of the item's."""

    max_key_items: int = 20
    """The screen looks up the terms that at most this many items have. Higher is slower."""

    min_keys: int = 4
    """It also looks up this many of each item's rarest terms."""

    min_key_share: float = 0.27
    """An item is compared where this share of its keys' weight lies together. Lower is slower."""

    key_prior: float = 1.0
    """Added to that weight, so that an item with few keys needs more of them."""


@dataclass(frozen=True)
class TranslationTuning:
    threshold: float = 0.6
    """The least score of a translation. Lower finds more of those that have no numbers."""

    hint_weight: float = 0.5
    """Each cosine of the gists, the stems and the numbers counts this much beside the model's."""

    rival_weight: float = 0.85
    min_rival_similarity: float = 0.3
    numeric_item_cost: float = 0.1
    """These are as for a rewording."""

    min_screen_score: float = 0.25
    """The model runs where a passage's gist and terms are this like an item's. Lower is slower."""


TUNING, TRANSLATION = RewordingTuning(), TranslationTuning()
