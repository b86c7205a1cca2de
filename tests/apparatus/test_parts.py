"""Each kind of apparatus is known by its form, and prose in the same dress still counts."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st
from prose import BEES, CLOSING, LENS, OPENING

from plagcheck.apparatus.parts import find_apparatus
from plagcheck.detect.settings import APPARATUS
from plagcheck.readers.document import Document

BODY = f"{OPENING}\n\n{CLOSING}"
COPY = f"{BEES} {LENS}"

COVERS = [
    "Ada Example\nMs. Standin\nWorld History 201\n14 March 2025",
    "Ada Example\nMrs. Standin\nEnglish 10, Period 3\nOctober 8th",
    "Example, Ada | s1234567 | GEO-2040 | 14/03/2025",
    "Name\tAda Example\nStudent ID\t20251234\nTutorial group\tThursday\nWord count\t1,480",
    "Student name\n\nAda Example\n\nModule\n\nCoasts and rivers\n\nTutor\n\nDr Standin",
    "Why marshes sink\n\nAda Example\nSchool of Geography, Example University\nada@example.org",
    "Universität Beispielstadt\nHausarbeit im Seminar Küsten\nvorgelegt von: Ada Beispiel\n"
    "Matrikelnummer: 7654321\nAbgabe: 14. März 2025",
    "Nom : Ada Exemple\nClasse : Terminale B\nDate : 14 mars 2025",
    "Universidad de Ejemplo\nAsignatura: Geografía de las costas\nAlumna: Ada Ejemplo",
    "Примерный университет\nРеферат по географии\nВыполнила: Ада Примерова\nГруппа: ГЕО-21",
    "姓名：王示例\n学号：20251234\n课程：海岸地理",
    "الاسم: سلمى مثال\nالرقم الجامعي: ٢٠٢٥١٢٣٤",
    "Université d'Exemple\nMémoire présenté par Ada Exemple\nSous la direction de Ben Modèle\n"
    "Année universitaire 2024-2025",
    # No label of these is known, but the forms of their values are.
    "Jina: Ada Mfano\nNambari ya mwanafunzi: 20251234\nTarehe: 14.03.2025\nSomo: Jiografia",
]
NOTICES = [
    "I certify that this essay is entirely my own work and that all sources are cited. I "
    "understand that plagiarism may lead to disciplinary action.",
    "On my honor, I have had no unauthorized help with this exam.",
    "By submitting this coursework you confirm that it is yours alone, and that you have read "
    "the university's rules on plagiarism and collusion.",
    "This dissertation is the result of my own work, except where the text says otherwise.",
    "No part of this thesis has been submitted for a degree at another university.",
    "I, Ada Example, hereby declare that this thesis is a record of original work done by me.",
    "The work I am submitting is mine alone. I have not copied from any other student or source.",
    "I have abided by the college honor code in completing this assignment.",
    "This is an open access article under the CC BY license.",
    "We gratefully acknowledge the support of the Wet Places Foundation (grant 123).",
    "Vakuutan, että tämä työ on omaani ja että olen merkinnyt kaikki lähteet.",
    "I used ChatGPT to check the spelling of this report, and for nothing else.",
    "A thesis submitted in partial fulfilment of the requirements for the degree of Master of Arts",
    "© 2024 Harbour Press. All rights reserved. No part of this book may be reproduced in any "
    "form without written permission from the publisher.",
    "This article is distributed under a Creative Commons Attribution licence, which permits "
    "use and sharing in any medium if the authors are credited.",
    "This study was funded by the Council for Wet Places under grant 12-345. The funders had no "
    "role in its design.",
    "The authors declare that they have no competing interests.",
    "The study protocol was approved by the ethics committee of Example Hospital. Informed consent "
    "was obtained from each participant.",
    "The data behind these findings are available from the corresponding author.",
    "In dieser Arbeit wird das generische Maskulinum verwendet. Gemeint sind alle Geschlechter.",
    "本人了解学校关于保留和使用学位论文的规定，同意论文被查阅和借阅。",
    "Hiermit versichere ich, dass ich diese Hausarbeit selbstständig verfasst und nur die "
    "genannten Quellen benutzt habe. Alle wörtlich übernommenen Stellen sind gekennzeichnet.",
    "Je déclare sur l'honneur que ce mémoire est un travail personnel, et que toutes mes sources "
    "sont citées.",
    "Declaro que este trabajo es de mi autoría y que he citado todas las fuentes consultadas.",
    "Declaro que este trabalho é de minha autoria e que todas as fontes foram citadas.",
    "Ik verklaar dat ik dit verslag zelf heb geschreven en alle bronnen heb vermeld.",
    "Oświadczam, że tę pracę napisałam samodzielnie i podałam wszystkie źródła.",
    "Подтверждаю, что работа написана мной самостоятельно и все источники указаны.",
    "本人郑重声明：这篇论文由本人独立完成，引用之处均已注明。",
]
CONTENTS = [
    "Introduction ........ 1\nThe marsh before 1700 ........ 4\nSheep . . . . . 9",
    "Contents\nPreface\tii\n1 Introduction\t1\n1.1 The marsh\t2\n2 Sheep and walls\t9",
    "Inhaltsverzeichnis\n\n1. Einleitung 3\n\n2. Die Marsch 5\n\n3. Fazit 12",
    "目录\n第一章 绪论……1\n第二章 盐沼……5\n第三章 结论……9",
]


def marked(text):
    parts = find_apparatus(Document("essay", text))
    return [(part.kind, text[part.start : part.end]) for part in parts]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("cover", COVERS)
def test_a_cover_is_known(cover, line_end):
    text = f"{cover}\n\n{BODY}".replace("\n", line_end)
    assert marked(text) == [("cover", cover.replace("\n", line_end))]


def test_fields_are_known_after_the_text_and_around_a_declaration():
    text = f"Name: Ada Example\nModule: GEO 101\n\n{NOTICES[0]}\n\nTutor: Ada Example\n\n{BODY}"
    kinds = [kind for kind, _ in marked(f"{text}\n\nWord count: 512")]
    assert kinds == ["cover", "notice", "cover", "cover"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("width", [40, 1000])
@pytest.mark.parametrize("notice", NOTICES)
def test_a_notice_is_known(notice, width, line_end):
    notice = line_end.join(textwrap.wrap(notice, width))
    assert marked(f"{OPENING}\n\n{notice}\n\n{CLOSING}") == [("notice", notice)]


def test_a_form_s_instructions_do_not_end_its_fields():
    fields = "Family name: Example\nGiven names: Ada\nUnit code and title: Coasts and rivers"
    text = f"Please fill in this form and attach it to your work.\n{fields}\n\n{BODY}"
    assert marked(text) == [("cover", fields)]


def test_a_declaration_may_be_a_list():
    notice = (
        "Declaration\n\nI confirm that:\n\n1. this is my own work;\n\n"
        "2. I have cited every source;\n\n3. it has not been submitted for another module."
    )
    assert marked(f"{notice}\n\nSheep\n\n{BODY}") == [("notice", notice)]


@pytest.mark.parametrize("contents", CONTENTS)
def test_a_table_of_contents_is_known(contents):
    assert marked(f"{contents}\n\n{BODY}") == [("contents", contents)]


@pytest.mark.parametrize("listed", ["{} 2\n{} 5\n{} 9", "Contents\n{}\n{}\n{}"])
def test_contents_are_known_by_the_headings_that_follow(listed):
    headings = "1 The marsh", "2 The wall", "3 The sheep"
    listed = listed.format(*headings)
    text = listed + "".join(f"\n\n{heading}\n\n{OPENING}" for heading in headings)
    assert marked(text) == [("contents", listed)]


@pytest.mark.parametrize(
    ("kind", "run"),
    [
        ("url", "https://example.org/a/long-path_(old)/page.html?x=1#top"),
        ("url", "www.example.org/marshes"),
        ("url", "https://example.org/guides/\nold-style/install.html"),
        ("url", "ada.example@example.org"),
        ("numbers", "0 10000 20000 30000 40000"),
        ("numbers", "-0.2 -0.1 0.0 0.1 0.2"),
        ("numbers", "100%\n75%\n50%\n25%\n0%"),
        ("numbers", "1 10 100 1,000 10,000"),
        ("numbers", "1k 2k 5k 10k 20k"),
        ("numbers", "1990 1995 2000 2005 0 5 10 15"),
    ],
)
def test_addresses_and_regular_numbers_are_known(kind, run):
    assert marked(f"{OPENING} See ({run}). {CLOSING}") == [(kind, run)]


@pytest.mark.parametrize(
    "text",
    [
        "12.4 13.9 11.2 18.0 17.3 0 0 0 0 0 9.1 1 2 3 4 8.8 7.5 6.1",
        "Site A 12\nSite B 15\nSite C 19\nSite D 31",
        "Date\tDepth\n2025-01-03\t12.4\n2025-01-04\t13.1\n2025-01-05\t11.8",
        "The tide comes in\nThe sheep go out\nThe wall stands still\nIn March 2020",
        "Stack: last in, first out\nQueue: first in, first out",
        "Dear Principal,\nI declare that school lunches are the worst thing in this town.",
        "Students must declare that an essay is their own work, but many still plagiarise.",
        "My own work suffers when my brother plays the drums, and I used to mind that.",
        "The bridge was funded by the council, and supported by most of the town.",
        "Copyright law changed in 1976, when authors gained rights for life.",
    ],
)
def test_measurements_verse_and_prose_are_no_apparatus(text):
    assert marked(f"{text}\n\n{BODY}") == []


def each_line(form, width):
    lines = textwrap.wrap(COPY, width)
    return "\n".join(form.format(n=n, line=line) for n, line in enumerate(lines, 1))


DISGUISES = {
    "under a heading": f"References\n\n{COPY}",
    "wrapped under a heading": "References\n" + each_line("{line}", 70),
    "as bullets": "References\n" + each_line("- {line}", 150),
    "numbered, with years": "References\n" + each_line("[{n}] {line} (2001).", 150),
    "with citations": "References\n" + each_line("{line} (Alder, 2001, pp. 3-4).", 100),
    "with links": "Sources\n" + each_line("{line} https://example.org/{n}", 150),
    "as a title": f"References\nAlder, P. (2001). {COPY} Harbour Press.",
    "as an annotation": f"References\nAlder, P. (2001). Marshes. Harbour Press. {COPY}",
    "as a field": f"Name: Ada Example\nStudent number: 20251234\nCourse: {COPY}",
    "as fields": "Name: Ada Example\n" + each_line("Subject: {line}", 60) + "\nDate: 1/2/2025",
    "between fields": "Name: Ada Example\n" + each_line("{line}", 40) + "\nDate: 1/2/2025",
    "after a notice": f"{NOTICES[0]} {COPY}",
    "within a notice": f"I declare that this is my own work and {COPY.replace('.', ',').lower()}",
    "after a copyright sign": each_line("© 2024 {line}", 100),
    "as contents": "Contents\n" + each_line("{line} ..... {n}", 50),
    "as an address": "https://example.org/" + "-".join(COPY.split()),
}


@pytest.mark.parametrize("disguise", DISGUISES)
def test_prose_cannot_be_hidden_in_apparatus(disguise):
    hidden = " ".join(text for _, text in marked(f"{DISGUISES[disguise]}\n\n{BODY}"))
    copied = {word for word in COPY.split() if len(word) > 4}
    assert sum(word in hidden for word in copied) <= 0.1 * len(copied)


PIECES = [*COVERS[:3], *NOTICES[:2], *CONTENTS, "References", "Alder, P. (2001). Marshes. Press."]
PIECES += ["\n", "\n\n", "\r", "\f", " ", "İ", "\ud800", "1 2 3 4", "0", "1,,2", "www.", "@", "© 2"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=5), max_size=12).map("".join))
def test_parts_are_in_order_and_apart_in_any_text(text):
    parts = find_apparatus(Document("essay", text))
    edges = [0, *(edge for part in parts for edge in (part.start, part.end)), len(text)]
    assert edges == sorted(edges)
    assert all(part.start < part.end and part.kind in APPARATUS for part in parts)


STATEMENTS = [
    "Writing tools: Software suggested a few synonyms for this essay, and I checked each of them.",
    "Use of AI\n\nI asked a chatbot for an outline, and later for feedback on my grammar.",
    "**Help received.** My sister proofread the draft and I am responsible for what is left.",
    "A language model helped with the spelling of this report, and my tutor has the prompts.",
    "Acknowledgements\nWe thank the ferry crew for a dry cabin.",
    "Data availability: The tide tables behind this study are deposited in the county archive.",
    "KI-Nutzung: Für diese Arbeit hat ein Chatbot die Rechtschreibung geprüft.",
    "Herramientas: En este trabajo un programa me ayudó a revisar la ortografía.",
]


@pytest.mark.parametrize("width", [50, 1000])
@pytest.mark.parametrize("layout", ["{0}\n\n{1}", "{1}\n\n{0}"])
@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_statement_about_the_work_is_a_notice_however_it_is_worded(statement, layout, width):
    wrapped = "\n".join(textwrap.fill(line, width) for line in statement.split("\n"))
    assert marked(layout.format(wrapped, BODY)) == [("notice", wrapped)]


@pytest.mark.parametrize(
    "text",
    [
        "In this essay I argue that AI tools help students with grammar and feedback.",
        "Funding\n\nSchools need grants, and the council gives little support to the poorest.",
        "Problem statement: We lack data on how software helps farmers.",
        f"Acknowledgements\n\n{COPY}",
    ],
)
def test_prose_on_the_same_subjects_is_no_statement(text):
    assert marked(f"{text}\n\n{BODY}") == []


def test_within_the_text_only_a_label_that_announces_a_statement_makes_one():
    def kinds(statement):
        return [kind for kind, _ in marked("\n\n".join([BODY, BODY, statement, BODY, BODY]))]

    assert (kinds(STATEMENTS[0]), kinds(STATEMENTS[5])) == ([], ["notice"])


def test_an_answer_about_tools_is_not_set_aside_whole():
    assert marked(STATEMENTS[0]) == []
