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
