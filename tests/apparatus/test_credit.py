import pytest

from plagcheck import align
from plagcheck.apparatus.credit import Credit
from plagcheck.readers.document import Document

COPIED = "the river carried the old bridge away in a single night"


def credit(text, **fields):
    text = text.replace("@", COPIED)
    start = text.index(COPIED)
    return Credit(Document("essay", text, **fields)).of(start, start + len(COPIED))[:2]


@pytest.mark.parametrize(
    "text",
    [
        "Then @ (Okafor, 2019).",
        "Then @ (Okafor 2019: 14).",
        "Then @ (Okafor & van der Berg, 2019a, pp. 3-4).",
        "Then @ (see Okafor et al., 2019; Lindqvist, 2021).",
        "Then @ (World Rivers Trust, n.d.).",
        "Then @ (May, 2019).",
        "Then @ (Иванов, 2019, с. 5).",
        "Then @（张三，2019）。",
        "Okafor (2019) writes that @.",
        "Okafor et al. (2019, p. 4) say, as Dr. Lee does, that @.",
        "As Okafor (2019) puts it:\n\n@.",
        "As Page (1998) writes, @.",
        "Winters (2019) writes that @.",
        "Then @ (Okafor 23).",
        "Then @ (Okafor and Lee 23–25).",
        'Then @ ("Floods of the north" 7).',
        "Then @. (Okafor, 2019)",
        "Then @, and nobody built it again (Okafor, 2019).",
        "Then @ [3].",
        "Then @ [3, 5-7].",
        "Then @.[12] Later it rained.\n\n[12] Told to me by the ferryman.",
        "Then @.1,2 Later it rained.",
        "Then @.11–13 Later it rained.",
        "Then @1,2. Later it rained.",
        "Then @.^1-3^ Later it rained.",
        "Then @ (World Rivers Trust [WRT], 2020, p. 4).",
        "The World Rivers Trust [WRT] (2020) says that @.",
        "Then @ (U.S. Department of Rivers and Wet Places, 2020).",
        "Then @ (Institut national des eaux et forêts, 2020).",
        "Then @ (Bundesamt für Gewässer und Deiche 2020).",
        "Then @ (rivers.example.org, 2020).",
        "Then @ (Coast Weekly, 3 March 2020).",
        "Then @.¹ Later it rained.",
        "Then @.4 Later it rained.",
        "Then @.[^flood] Later it rained.",
    ],
)
def test_each_form_of_citation_is_known(text):
    assert credit(text) == (False, True)


@pytest.mark.parametrize(
    "text",
    [
        "Then @.",
        "Then @ (in 1999).",
        "Then @ (March 2020).",
        "Last Winter (2019) @.",
        "In May (2019) @.",
        "Then @ (see Figure 3).",
        "Then @ (about 40).",
        "Then @ (it had stood since 1850).",
        "In the war (1914-1918) @.",
        "Then @ and flooded 3 km² of land.",
        "Then @ [sic].",
        "Then @ (It had stood there since 1850).",
        "Then @.[12] Later it rained.",
        "Then @.[1][2] Later it rained.\n\n1. Why did it fall?\n2. Who built it?",
        "Then @.[1] It rained.[7]\n\n[1] Alder, P. (2001). Bridges. Harbour Press.",
        "Then @, and 1,200 sheep with it.",
        "It rained (Okafor, 2019). Then @.",
        "It rained.[3] Then @.",
        "It rained.¹ Then @.",
        "Then @. Nobody built it again (Okafor, 2019).",
        "Then @.\n\nOkafor (2019) is about something else.",
    ],
)
def test_other_brackets_and_other_sentences_cite_nothing(text):
    assert credit(text) == (False, False)


def test_quotation_marks_and_a_citation_are_told_apart():
    assert credit("She wrote that “@”.") == (True, False)
    assert credit("She wrote that “@” (23).") == (True, True)
    assert credit('She wrote: "@. It was never built again. Few minded." (Okafor)') == (True, True)
    assert credit("@", quotes=((0, len(COPIED)),)) == (True, False)


def test_a_few_quoted_words_do_not_make_a_passage_quoted():
    text = "the river carried “the old bridge” away in a single night"
    assert Credit(Document("essay", text)).of(0, len(text))[:2] == (False, False)


@pytest.mark.parametrize("citation", [" (Okafor,\n2019)", "[3]", " (U.S. Patent 6,285,999)"])
def test_a_citation_that_came_along_with_the_text_is_no_credit(citation):
    source = f"Then {COPIED}{citation} and nobody built it again"

    def judged(text):
        start = text.index(source)
        return Credit(Document("essay", text)).of(start, start + len(source), source)[:2]

    assert judged(f"{source}.") == (False, False)
    assert judged(f"{source} [3].") == (False, True)
    assert judged(f"“{source}.”") == (True, citation != "[3]")


def test_a_mark_after_a_quotation_needs_a_list_to_refer_to():
    listed = "References\nAlder P. Bridges. Leeds: Harbour; 2001.\nOak T. Floods. Hull: Quay; 2004."
    assert credit(f"She wrote “@.”[2]\n\n{listed}") == (True, True)
    assert credit(f"She wrote “@.”[12]\n\n{listed}") == (True, False)
    assert credit("She wrote “@.”[2]") == (True, False)
    assert credit("She wrote “@”1-3 and left.") == (True, True)


def test_only_quotations_with_a_citation_are_left_out():
    text = "One said “it rained all week” (Okafor, 2019). Another said “it never rained”."
    spans = Credit(Document("essay", text)).cited_quotations()
    assert [text[start:end] for start, end in spans] == ["“it rained all week”"]


def test_a_check_takes_no_copied_citation_for_credit():
    source = Document("source", f"Then {COPIED} (Okafor, 2019) and nobody built it again.")
    for own, cited in (("", False), (" (Lee, 2020)", True)):
        (passage,) = align(Document("essay", source.text + own), source).passages
        assert passage.cited == cited


@pytest.mark.parametrize(
    "citation", ["(2019, p. 45)", "(“Floods of the north”)", "(https://rivers.example.org/bridge)"]
)
def test_after_a_quotation_a_citation_needs_no_author(citation):
    assert credit(f"Okafor argues that “@” {citation}.") == (True, True)


def test_a_citation_credits_only_its_own_sentence():
    text = f"Then {COPIED} (Okafor, 2019). " + "Nobody built it again for many years. " * 5
    given = Credit(Document("essay", text)).of(0, len(text))
    assert [text[start:end] for start, end in given.citations] == ["(Okafor, 2019)"]
    assert not given.cited
    assert given.cited_share == pytest.approx(0.28, abs=0.02)


def test_a_citation_in_the_middle_of_a_quotation_does_not_credit_it():
    assert credit("She wrote: “@. It rained [3]. Few minded.”") == (True, False)
    assert credit("She wrote: “@. It rained. Few minded [3].”") == (True, True)


def test_one_word_in_brackets_cites_only_if_it_is_a_name():
    long = "“@. " + "Nobody built it again. " * 20 + "”"
    assert credit("“@” (Really).") == (True, False)
    assert credit("It was sad. “@” (Sad).") == (True, False)
    assert credit(f"{long} (Honestly)".replace(" ”", "”")) == (True, False)
    assert credit(f"We read Okafor. {long} (Okafor)".replace(" ”", "”")) == (True, True)


def test_a_stray_mark_and_a_distant_possessive_make_no_quotation():
    assert credit("Use ‘var here. @. " + "It rained. " * 50 + "This is Morris’ (2006).")[0] is False
