"""Finding statements about the work itself: on tools, help, data, funding, ethics or interests.

Every course and journal words these differently, so no formula is looked for. A paragraph is a
statement by its subject, together with its label, its place outside the main text, or both.
The lists hold stems, written as in `formulas`.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from plagcheck.apparatus.lines import Line, count_words, ends_sentence, shape
from plagcheck.apparatus.notices import has_stem, stem_pattern
from plagcheck.core.patterns import lazy_pattern
from plagcheck.text.spans import Span

# A label with one of these announces a statement wherever it stands.
_ANNOUNCES = """
    statement, declaration, disclosure, disclaimer, acknowledg, availability, attestation
    conflict of interest, conflicts of interest, competing interest, author contribution
    erklärung, danksagung, hinweis, déclaration, remerciement, declaración, agradecimiento
    declaração, agradecimento, dichiarazione, ringraziament, verklaring, dankwoord
    oświadczenie, podziękowania, заявление, благодарност, 声明, 致谢, 謝辞
"""
# What statements are about, which may be their label too.
_TOPICS = """
    ai$, genai, artificial intel, generative, chatbot, chatgpt, gpt, llm, language model, copilot
    grammarly, tool, software, help, assist, support, collaborat, fund, financ, grant, ethic
    consent, integrity, honesty, originality, authorship
    ki$, künstliche, werkzeug, hilfe, hilfsmittel, unterstütz, förder, gefördert, ethik, generativ
    ia$, intelligence artif, outil, aide, éthique, inteligencia artif, herramienta, ayuda, apoyo
    étic, inteligência artif, ferramenta, ajuda, apoio, intelligenza artif, strument, aiut
    hulp, narzędz, pomoc, sztuczn, ии$, нейросет, инструмент, помощ, 人工智能, 工具, 生成ai, 资助
"""
_LABELS = f"{_ANNOUNCES}, {_TOPICS}"
# What else they speak of.
_DETAILS = """
    prompt, proofread, spelling, grammar, synonym, wording, outlin, brainstorm, draft, translat
    rephras, paraphras, edited, editing, checked, verified, responsib, feedback, tutor, supervis
    writing cent, thank, grateful, indebted, reviewer, comments, advice, data$, dataset, availab
    repositor, deposit, request, foundation, council, scholarship, fellowship, sponsor, approv
    committee, participant, anonym, interest, conceived, contributed, my own, mine$, cited
    rechtschreib, grammatik, formulier, geprüft, überprüf, verantwort, dank, daten, verfügbar
    orthograph, relu$, relire, relecture, reformul, vérifi, remerci, données, disponib, comité
    ortogra, gramátic, revis, verific, redac, agrade, datos, dados, dati$, ringrazi, borrador
    controle, pisown, sprawdz, провер, благодар, орфограф, 语法, 润色, 感谢
"""
_THE_WORK = """
    assignment, essay, paper, thesis, dissertation, study, manuscript, work$, text$, report
    submission, coursework, homework, article, research, project, arbeit, hausarbeit, aufsatz
    travail, devoir, mémoire, thèse, étude, texte, trabajo, ensayo, tarea, tesis, estudio, texto
    trabalho, tese$, estudo, artigo, lavoro, tesi$, elaborato, testo, verslag, scriptie, opdracht
    prac, работ, 本文, 论文, 作业, レポート, studie
"""
_THE_WRITER = """
    i$, me$, my$, we$, us$, our$, author, ich$, mir$, mein, wir$, je$, j', m', mon$, nous$, auteur
    mi$, mis$, hemos, autor, eu$, meu, minha, usei, utilizei, ho$, mio$, ik$, mijn, я$, мне$, 我
"""
_THIS = frozenset(
    "this present my our diese dieser diesem dieses vorliegende vorliegenden ce cet cette este "
    "esta neste nesta deste desta presente questo questa dit deze".split()
)
# An introduction speaks of the work too, but of what it argues.
_OF_THE_ARGUMENT = r"[\W\d]*(?:problem|thesis|mission|personal) statement|statement of the problem"
_ESSAY_VERBS = r"\b(?:argu|discuss|explor|examin|conclu|propos|present|describ|shown?\b|should)"

_MAX_LABEL_WORDS = 7
_MAX_WORDS = 200
_MAX_LINES = 30
_EDGE_PARAGRAPHS = 3  # So many at either end, and before a reference list, are outside the text.
_MIN_STEMS = 2  # A statement with a label has this many different stems of its subject.
_MIN_STEMS_UNLABELLED = 3  # So many are needed without a label, or if it does not name the work.
_MIN_DENSITY = 0.06  # Those stems are at least this share of its words.
_MAX_SHARE = 0.5  # A text that is mostly such statements has them for its subject.

_RUN_IN = lazy_pattern(r"([^.:：–—]{2,70}+)[:：.–—][*_]*(?:\s+|(?<=：))(?=\S)")


def _is_label(text: str) -> bool:
    if text.count(" ") >= _MAX_LABEL_WORDS:
        return False
    return has_stem(_LABELS, text.lower())


def _label_of(line: Line) -> tuple[str, int] | None:
    """A line's label, as a heading or run in, and the offset of the text after it."""
    if (run_in := _RUN_IN.match(line.text)) and _is_label(run_in[1]):
        return run_in[1], line.start + run_in.end()
    if len(line.text) < 80 and _is_label(line.text):
        return line.text, line.end
    return None


def _ends_paragraph(lines: Sequence[Line], number: int) -> bool:
    """In wrapped text with no blank lines, a paragraph's last line is short and ends a sentence."""
    if number + 1 == len(lines) or not lines[number + 1].follows:
        return True
    text = lines[number].text
    width = max(len(line.text) for line in lines[max(0, number - 1) : number + 2])
    return ends_sentence(shape(text[-2:])) and (len(text) < 0.85 * width or len(text) > 130)


def _paragraph_ends(lines: Sequence[Line], numbers: range) -> Iterator[int]:
    return (number for number in numbers if _ends_paragraph(lines, number))


def _outer_paragraphs(lines: Sequence[Line], ends: Sequence[int]) -> set[int]:
    """The first lines of the paragraphs at the start of the text, and before each of `ends`.

    Short lines, such as a title or a field, do not count towards their number.
    """
    firsts = {0}
    reach = _EDGE_PARAGRAPHS * _MAX_LINES
    backwards = [range(end - 2, max(-1, end - reach), -1) for end in ends]
    for numbers in range(min(reach, len(lines) - 1)), *backwards:
        count = 0
        for number in _paragraph_ends(lines, numbers):
            firsts.add(number + 1)
            count += len(lines[number].text) > 80 or lines[number].follows
            if count == _EDGE_PARAGRAPHS:
                break
    return firsts


def _names_this_work(body: str) -> bool:
    named = (word for before, word in pairwise(body.split()) if before in _THIS)
    return any(has_stem(_THE_WORK, word) and stem_pattern(_THE_WORK).match(word) for word in named)


def _is_statement(body: str, label: str, is_outer: bool) -> bool:
    """Both texts are in lower case."""
    if not label and not (_names_this_work(body) and has_stem(_TOPICS, body)):
        return False
    words = count_words(shape(body))
    stems = {found[0] for found in stem_pattern(f"{_TOPICS}, {_DETAILS}").finditer(body)}
    if not stems or words > _MAX_WORDS or re.match(_OF_THE_ARGUMENT, label):
        return False
    names_the_writer = stem_pattern(_THE_WRITER).search(body) is not None
    if stem_pattern(_ANNOUNCES).search(label):
        is_on_subject = len(stems) >= min(_MIN_STEMS, _MIN_DENSITY * words)
        return is_on_subject and bool(names_the_writer or stem_pattern(_THE_WORK).search(body))
    if not is_outer or len(stems) < _MIN_DENSITY * words or re.search(_ESSAY_VERBS, body):
        return False
    if label and _names_this_work(body):
        return len(stems) >= _MIN_STEMS
    return len(stems) >= _MIN_STEMS_UNLABELLED and (names_the_writer or not label)


def find_statements(text: str, lines: list[Line], reference_lists: Sequence[Span]) -> list[Span]:
    lists = [bisect_left(lines, start, key=lambda line: line.start) for start, _ in reference_lists]
    outer = _outer_paragraphs(lines, [len(lines), *lists[:1], *lists[-1:]])
    spans: list[Span] = []
    for number, line in enumerate(lines):
        if line.text[0].islower() or (spans and line.start < spans[-1][1]):
            continue
        label, start = _label_of(line) or ("", line.start)
        if not label and number not in outer:
            continue
        first = number + (start == line.end)
        last = next(_paragraph_ends(lines, range(first, len(lines))[:_MAX_LINES]), None)
        if last is not None and lines[last].end - start < 10 * _MAX_WORDS:
            body = text[start : lines[last].end].lower()
            if _is_statement(body, label.lower(), number in outer):
                spans.append((line.start, lines[last].end))
    return spans if sum(end - start for start, end in spans) <= _MAX_SHARE * len(text) else []
