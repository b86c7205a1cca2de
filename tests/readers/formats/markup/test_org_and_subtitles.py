"""Org mode and the subtitle formats, whatever their line ends."""

import pytest
from making import read, words

# Each line of a file, with the words that must be found on it.
ORG = [
    ("#+TITLE: A title", "a title"),
    ("#+OPTIONS: toc:nil", ""),
    ("* TODO [#A] A /heading/ :tag:", "a heading"),
    ("SCHEDULED: <2024-01-01 Mon>", ""),
    (":PROPERTIES:", ""),
    (":ID: 12ab", ""),
    (":END:", ""),
    ("# a comment", ""),
    ("1. See [[https://example.org][the _map_]][fn:1] [[file:a.png]]", "see the map"),
    ("#+begin_src python", ""),
    ("import code", ""),
    ("#+end_src", ""),
    ("#+BEGIN_QUOTE", ""),
    ("quoted", "quoted"),
    ("#+END_QUOTE", ""),
    ("| a | b |", "a b"),
    ("[fn:1] A note", "a note"),
    ("#+begin_src python", ""),
    ("never closed", "never closed"),
]
CUES = {
    "srt": "1\n00:00:01,000 --> 00:00:02,000\nwe were\n\n2\n00:00:02,000 --> 00:00:03,000\n42\n",
    "sbv": "0:00:01.000,0:00:02.000\nwe[br]were\n\n0:00:02.000,0:00:03.000\n42\n",
    "ass": "[Script Info]\nTitle: no\n\n[Events]\nFormat: Layer, Start, End, Name, Text\n"
    "Comment: 0,0:00:00.00,0:00:01.00,Ann,no\n"
    "Dialogue: 0,0:00:01.00,0:00:02.00,Ann,{\\i1}we,\\Nwere{aside}\n"
    "Dialogue: 0,0:00:02.00,0:00:03.00,Ann,{\\p1}m 0 0 l 9 9{\\p0}42\n",
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_org_keeps_each_word_on_its_line(line_end):
    document = read("a.org", line_end.join(line for line, _ in ORG))
    assert [words(line) for line in document.text.split("\n")] == [prose for _, prose in ORG]
    assert [words(document.text[start:end]) for start, end in document.quotes] == ["quoted"]


@pytest.mark.parametrize("suffix", CUES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n", "\n\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_only_the_spoken_words_are_read(suffix, line_end, encoding):
    content = CUES[suffix].replace("\n", line_end).encode(encoding)
    assert words(read(f"a.{suffix}", content)) == "we were 42"
