"""A shared text is no form where it is most of what its writers handed in."""

import pytest
from prose import CLOSING, DANCE, JOBS, LENS, MIDDLE, OPENING

import plagcheck
from plagcheck import Document

SHARED = (
    "Mito mikubwa hubeba udongo kutoka milimani hadi baharini, na wakulima wa mabondeni hutegemea "
    "mafuriko ya kila mwaka ili mashamba yao yapate rutuba. Mabwawa yanapojengwa, udongo huo "
    "hubaki nyuma ya ukuta, na mavuno ya vijiji vya chini hupungua mwaka hadi mwaka."
)
NAMES = "Ada", "Ben", "Cleo"
ESSAYS = f"{OPENING} {JOBS}", f"{MIDDLE} {DANCE}", f"{CLOSING} {LENS}"


def flagged_pairs(layout, own_texts):
    documents = [
        Document(
            name, layout.format(fields=f"Jina: {name}\nSomo: Jiografia", shared=SHARED, own=own)
        )
        for name, own in zip(NAMES, own_texts)
    ]
    return sum(pair.flagged for pair in plagcheck.pairs(documents).pairs)


@pytest.mark.parametrize("layout", ["{fields}\n\n{shared}\n\n{own}", "{own}\n\n{shared}\n{fields}"])
def test_a_copied_answer_beside_a_heading_does_not_pass_for_a_form(layout):
    assert flagged_pairs(layout, ESSAYS) == 0
    assert flagged_pairs(layout, [" ".join(essay.split()[:14]) for essay in ESSAYS]) == 3
