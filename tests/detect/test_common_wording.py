"""How many writers it takes to make wording common."""

import pytest
from prose import own_words

from plagcheck import Document
from plagcheck.detect.settings import Settings
from plagcheck.detect.within_set import compare_set
from plagcheck.index.job import Job

PROMPT = "Should our town close its main street to cars, or leave it open to them all day?"
SAYING = (
    "A town centre ought to be a place where people want to linger, and ours is no more than a "
    "corridor for through traffic."
)
SENTENCES = [
    "The queue of engines stretches from the bridge to the library.",
    "Exhaust fumes collect between tall buildings all through the winter.",
    "Nobody can hold a conversation on the benches outside the post office.",
]


def flagged_in_class_of_nine(*essays, prompt=PROMPT):
    """The flagged pairs. The rest of the class shares only the prompt with these essays."""
    texts = [*essays, *map(own_words, range(len(essays), 9))]
    documents = [Document(str(at), f"{prompt} {text}") for at, text in enumerate(texts)]
    _, pairs = compare_set(documents, Settings(ignore_common="auto"), Job())
    return {tuple(sorted((int(pair.a), int(pair.b)))) for pair in pairs if pair.flagged}


def with_the_sentences(writer):
    return " ".join(f"{own_words(f'{writer} {each}', 20)} {each}" for each in SENTENCES)


@pytest.mark.parametrize(("mark", "expected"), [('"', set()), ("", {(0, 1)})])
@pytest.mark.parametrize("prompt", [PROMPT, ""])
def test_a_sentence_that_two_writers_share_pairs_them_unless_they_quote_it(mark, expected, prompt):
    essays = [f"{own_words(writer, 60)} {mark}{SAYING}{mark}" for writer in range(2)]
    assert flagged_in_class_of_nine(*essays, prompt=prompt) == expected


def test_an_essay_that_two_handed_in_does_not_excuse_a_third_who_took_sentences_from_it():
    essay, patchwork = with_the_sentences("first"), with_the_sentences("third")
    assert flagged_in_class_of_nine(essay, essay, patchwork) == {(0, 1), (0, 2), (1, 2)}
