"""Small texts written for the tests of detection."""

import random

from running import ROOT

from plagcheck import Document, align


def sample(name):
    return (ROOT / "data" / name).read_text(encoding="utf-8")


def paragraphs(name):
    return sample(name).strip().split("\n\n")


def aligned(suspect, source, **options):
    return align(Document("suspect", suspect), Document("source", source), **options)


def quoted(result):
    """Each passage's kind and text."""
    return [(each.kind, result.text[each.start : each.end]) for each in result.passages]


def own_words(seed, words=90):
    """Sentences of made-up words, which no two seeds share."""
    rng = random.Random(seed)
    made = ["".join(rng.choices("bcdfghklmnprstvaeiou", k=7)) for _ in range(words)]
    return " ".join(f"The {' '.join(made[at : at + 10])}." for at in range(0, words, 10))


BEES, LIGHTS, TIDES = (
    sample(f"corpus/{name}.txt") for name in ("honeybees", "lighthouses", "tides")
)
_, QUEEN, JOBS, DANCE, NECTAR, *_ = paragraphs("corpus/honeybees.txt")
LENS = paragraphs("corpus/lighthouses.txt")[4]
LENS_REWORDED = paragraphs("suspects/copied.txt")[5]

OPENING = (
    "Last winter I spent a fortnight in my cousin's flat, sorting old postcards into shoe boxes "
    "while the radio played football results and the neighbours argued about parking."
)
MIDDLE = (
    "My grandmother never believed any such thing, and told me so over burnt toast whenever I "
    "visited her bungalow during the Easter holidays."
)
CLOSING = (
    "Afterwards we took a tram to the cinema, where the projector broke twice and the manager "
    "handed out vouchers that had already expired."
)
# The topic and terms of honeybees.txt, written without it.
ON_BEES = (
    "People keep bees for honey, but a hive repays watching for its own sake. Lift the lid in June "
    "and the frames are black with workers, while the queen is hard to spot unless someone has "
    "dabbed her with paint. Drones are the stout ones with big eyes. On a warm afternoon foragers "
    "land heavily, their legs yellow with pollen, and you may see one dance to advertise some "
    "flowers. A beginner should check each week that there are eggs and larvae in the comb, and "
    "leave the colony enough food for winter. Wear a veil, move slowly, and never stand in front "
    "of the entrance."
)
BEES_SUMMARY = (
    "In midsummer a honeybee colony holds one queen, who lays eggs but gives no orders, and fifty "
    "thousand workers. Each worker changes jobs, cleaning cells, feeding larvae from glands, "
    "secreting wax and standing guard before she flies out to forage. Dancing on the vertical comb "
    "reports a good patch of flowers by its angle and duration. House bees add enzymes to watery "
    "nectar, splitting its sugars, and fan their wings over open cells."
)
