"""Long copied prose counts even where it is dressed as apparatus."""

import textwrap

import pytest
from prose import BEES, aligned, own_words

from plagcheck import Document, build_index

OWN = own_words(1, 600)
DRESSED = f"{OWN}\n\nReferences\n\n" + "\n\n".join(
    f"Alder, P. (2019). {line.replace('.', ',')}. Harbour Press."
    for line in textwrap.wrap(BEES, 110)
)


@pytest.mark.parametrize("through_index", [False, True])
def test_an_essay_that_is_dressed_as_references_is_flagged(through_index):
    if through_index:
        result = build_index([Document("bees", BEES)]).check_text(DRESSED)
    else:
        result = aligned(DRESSED, BEES)
    assert result.flagged
    assert max(each.words for each in result.passages) > 0.9 * len(BEES.split())
    assert min(each.similarity for each in result.passages) > 0.7


def test_a_list_that_is_a_list_in_its_source_too_stays_set_aside():
    result = aligned(DRESSED, DRESSED.replace(OWN, own_words(2, 600)))
    assert (result.flagged, result.passages) == (False, ())


def test_a_licence_is_no_copy_even_where_the_source_s_is_not_recognised():
    licence = (
        "Permission is granted to copy and to distribute this work in any medium without a fee, "
        "provided that the authors are credited and that each copy has this notice. "
    ) + "Any other use of the material needs the prior written permission of the publisher. " * 4
    source = f"{own_words(2, 600)} {licence.replace('Permission is granted', 'you are free')}"
    assert aligned(f"{OWN}\n\n{licence}", source).passages == ()
