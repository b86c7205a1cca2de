"""A reference list is known by its entries, whatever its heading. All works here are made up."""

import textwrap

import pytest
from prose import CLOSING, OPENING

from plagcheck.apparatus.bibliography import bibliographies

STYLES = {
    "apa": (
        "Alder, P. (2001). Draining the eastern marshes in the eighteenth century. Harbour Press.",
        "van der Berg, R., & Oak, T. J. (2014). Sheep, walls and tides. Wet Places, 12, 33-58.",
    ),
    "harvard": (
        "Alder, P. (2001) Draining the eastern marshes. 2nd edn. Leeds: Harbour.",
        "Birch, R. and Oak, T. (2014) 'Sheep, walls and tides', Wet Places, 12(3), pp. 33-58.",
    ),
    "australian": (
        "Alder, PJ 2001, Draining the eastern marshes, Harbour, Leeds.",
        "Birch, R & Oak, T 2014, 'Sheep, walls and tides', Wet Places, vol. 12, pp. 33-58.",
    ),
    "mla": (
        "Alder, Paula. Draining the Eastern Marshes. Harbour, 2001.",
        "Birch, Rob, and Tia Oak. “Sheep and Tides.” Wet Places, vol. 12, 2014, pp. 33-58.",
    ),
    "chicago": (
        "Alder, Paula J. 2001. Draining the Eastern Marshes. Leeds: Harbour.",
        "———. 2014. “Sheep, Walls and Tides.” Wet Places 12 (3): 33–58.",
    ),
    "vancouver": (
        "1. Alder PJ, Oak T. Draining the eastern marshes. Wet Pl. 2001;12(3):33-58.",
        "2. Birch R. Sheep, walls and tides. Leeds: Harbour; 2014.",
    ),
    "ieee": (
        '[1] P. Alder and T. Oak, "Draining the marshes," Wet Places, vol. 12, pp. 3-8, Mar. 2001.',
        "[2] R. Birch, Sheep, Walls and Tides. Leeds, UK: Harbour, 2014.",
    ),
    "citations in brackets as labels": (
        "[Alder-Finch et al., 2001a] Alder-Finch, P., and Elm, S. (2001a). Marshes. Harbour.",
        "[van der Birch and Oak, 2014] van der Birch, R. and Oak, T. (2014). Tides. Wet, 12:33-58.",
    ),
    "citations as labels": (
        "(Alder et Oak, 2001) P. Alder et T. Oak, 2001. Les marais. Dans les actes de Eau, 3–8.",
        "(Birch, 2014) R. Birch, 2014. Moutons, digues et marées. Lieux Humides, 33–58.",
    ),
    "first names first": (
        "Paula Alder and Tia Oak. 2001. Draining the marshes. In Proceedings of Wet, pages 3-8.",
        "Rob Birch. 2014. Sheep, walls and tides. Journal of Wet Places, 12:33-58.",
    ),
    "web": (
        "Office for Wet Places. (n.d.). Draining the marshes. https://example.org/marshes",
        "“Sheep, Walls and Tides.” Coast Weekly, 3 Mar. 2014, www.example.org/sheep.",
    ),
    "german": (
        "Ärmel, Paula (2001): Die Entwässerung der Marsch. Kiel: Hafen.",
        "Birke, Rolf: Schafe, Deiche und Gezeiten. Kiel: Hafen, 2014.",
    ),
    "german without publishers": (
        "Ärmel, Paula: Die Entwässerung der Marsch. Kiel 2001.",
        "Birke, Rolf (Hrsg.): Schafe, Deiche und Gezeiten, Bad Hafen 2014, S. 33.",
    ),
    "oscola": (
        "Alder P, Draining the Eastern Marshes (3rd edn, Harbour 2001)",
        "Birch R, ‘Sheep, Walls and Tides’ [2014] WP 33",
    ),
    "russian": (
        "1. Ольхин П. И. Осушение восточных болот. — М.: Гавань, 2001. — 240 с.",
        "2. Берёзова Р.А. Овцы и приливы // Болота. 2014. № 3. С. 33–58.",
    ),
    "chinese": (
        "[1] 赤杨, 白桦. 东部盐沼的排水[J]. 湿地研究, 2001, 12(3): 33-58.",
        "[2] 白桦. 羊群与潮汐[M]. 北京: 海港出版社, 2014.",
    ),
    "acm": (
        "[1] Paula Alder and Tia Oak. 2001. Draining the marshes. Commun. Wet 12, 3 (2001), 33–58.",
        "[2] Rob Birch. 2014. Sheep, Walls and Tides (2nd ed.). Harbour, Leeds, UK.",
    ),
    "nature": (
        "1. Alder, P. & Oak, T. Drainage of the marshes since 1700. Wet Pl. 12, 3–8 (2001).",
        "2. Birch, R. et al. Sheep graze less on walls than on fields. Tides 7, e1002 (2014).",
    ),
    "physics": (
        "[1] P. Alder and T. Oak, Phys. Wet B 64, 021915 (2001).",
        "[2] R. Birch, J. Tid. Mech. 12, 33 (2014).",
    ),
    "elsevier": (
        "Alder, P., Oak, T., 2001. Drainage of the eastern marshes. Wet Pl. 12, 33–58.",
        "Birch, R., 2014. Sheep, walls and tides, second ed. Harbour, Leeds.",
    ),
    "springer": (
        "Alder P, Oak T (2001) Drainage of the eastern marshes. Wet Pl 12:33–58",
        "Birch R (2014) Sheep, walls and tides. Harbour, Leeds",
    ),
    "alpha": (
        "[AO01] Paula Alder and Tia Oak. Draining the marshes. Wet Places, 12(3):33–58, 2001.",
        "[Bir14] Rob Birch. Sheep, walls and tides. Harbour, 2014.",
    ),
    "chicago notes": (
        "1 Paula Alder, Draining the Eastern Marshes (Leeds: Harbour, 2001), 12.",
        "2 Rob Birch, “Sheep, Walls and Tides,” Wet Places 12, no. 3 (2014): 33.",
    ),
    "informal": (
        "- Draining the Eastern Marshes by Paula Alder (2001)",
        "- How sheep cope with tides, Coast Weekly, 2014, https://example.org/sheep",
    ),
    "commas alone": (
        "Paula Alder, Eastern Marshes, Leeds, Harbour and Quay, 2001.",
        "Rob Birch, Sheep and Tides, Leeds, Harbour and Quay, 2014.",
    ),
    "law reports": ("Alder v Birch [2001] AC 562", "R v Oak [2014] 1 WLR 212 (HL)"),
    "french": (
        "AULNE Paule, L'assèchement des marais de l'Est, Paris, Éditions du Port, 2001, 240 p.",
        "BOULEAU, Rémi, « Moutons et marées », Lieux humides, n° 12, 2014, p. 33-58.",
    ),
    "brazilian": (
        "AMIEIRO, Paula da Silva. A drenagem dos pântanos. 2. ed. São Paulo: Porto, 2001.",
        "BÉTULA, R.; CARVALHO, T. Ovelhas e marés. Lugares Úmidos, v. 12, p. 33-58, jan. 2014.",
    ),
    "spanish": (
        "Aliso de la Vega, P. y Roble, T. (2001). El drenaje de las marismas. Ediciones Puerto.",
        "Instituto del Agua. (s. f.). Ovejas y mareas. Recuperado de https://example.org/ovejas",
    ),
    "polish": (
        "Olcha P., Osuszanie wschodnich bagien, Wydawnictwo Port, Gdańsk 2001.",
        "Brzoza R., Owce i pływy, „Mokradła” 2014, nr 3, s. 33–58.",
    ),
    "arabic": (
        "الحور، سلمى (2001). تجفيف المستنقعات الشرقية. بيروت: دار الميناء.",
        "البتولا، رامي (2014). الأغنام والمد والجزر. مجلة الأراضي الرطبة، 12(3)، 33-58.",
    ),
    "korean": (
        "오리나 (2001). 동부 습지의 배수. 서울: 항구출판사.",
        "자작수, 참나무 (2014). 양과 조수. 습지연구, 12(3), 33-58.",
    ),
    "japanese": (
        "榛木一郎（2001）『東部湿地の干拓』港出版。",
        "白樺花子（2014）「羊と潮」『湿地研究』12号, 33-58.",
    ),
}


def excluded(text):
    return [text[start:end] for start, end in bibliographies(text)]


@pytest.mark.parametrize("width", [50, 1000])
@pytest.mark.parametrize("gap", ["\n", "\r\n\r\n"])
@pytest.mark.parametrize("style", STYLES)
def test_a_list_is_found_under_any_heading(style, gap, width):
    listed = gap.join(["What I read", *(textwrap.fill(each, width) for each in STYLES[style])])
    assert excluded(f"{OPENING}\n\n{listed}\n\n{CLOSING}") == [listed]


@pytest.mark.parametrize("style", ["apa", "mla", "ieee", "vancouver", "first names first"])
def test_a_list_that_has_lost_its_line_ends_is_found(style):
    listed = " ".join(STYLES[style] * 4)
    assert excluded(f"{OPENING} {listed} {CLOSING}") == [listed]


def test_three_entries_need_no_heading_and_the_prose_on_the_next_line_stays():
    listed = "\n".join([*STYLES["apa"], "https://example.org/tides", STYLES["mla"][0]])
    assert excluded(f"{OPENING}\n{listed}\n{CLOSING}") == [listed]


@pytest.mark.parametrize(
    "lines",
    [
        ["Alder (2001) argues that marshes sink.", "Birch, R. (2014) shows that they rise."],
        ["However, Darwin, who sailed in 1831, agreed.", "Later, Paris fell on June 14, 1940."],
        ["Battle of the Marsh (1766). The wall fell.", "Great Flood (1853). The sheep left."],
        ["1. Build a wall (Alder, 2001).", "2. Wait for rain (Birch, 2014, pp. 3-4)."],
    ],
)
def test_prose_with_names_and_years_is_no_list(lines):
    assert excluded("\n".join(["Findings", *lines, *lines])) == []


def test_the_notes_of_an_annotated_list_still_count():
    first, second = STYLES["apa"]
    text = f"My reading\n\n{first}\n\n{OPENING} {CLOSING}\n\n{second}"
    assert not any(CLOSING in each for each in excluded(text))


@pytest.mark.parametrize(
    "entries",
    [
        "① 王示例：《海岸湿地》，北京：示例出版社，2008年，第25页。\n"
        "② 李样本、张模型：《潮汐与堤坝》第1卷，上海：示例出版社，1995年，第56页。",
        "Literatur\n\nBeispiel, Ada: Das Watt. Auf dem Weg zur neuen Küste, Frankfurt a. M. 1986.",
    ],
)
def test_chinese_footnotes_and_german_subtitles_are_references(entries):
    text = f"{OPENING}\n\n{entries}"
    assert [text[start:end] for start, end in bibliographies(text)] == [entries]
