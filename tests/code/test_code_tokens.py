import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import SYNTAX, program, source

from plagcheck.code import lexing
from plagcheck.code.fingerprints import LONG, SHORT, USES, fingerprints_of, kinds_of
from plagcheck.code.tokens import tokenize_code
from plagcheck.readers.languages import _SUFFIXES, language_of

AWKWARD = {
    "c": "#include <a.h>\nchar q = '\"'; // it's \"\n"
    '#if 0\nold();\n#endif\nputs("/* \\" */"); /* a\nb */',
    "cpp": "auto s = R\"x(a \" // b)x\"; long n = 1'000'000; wchar_t c = L'\"'; // end",
    "java": '@Test String s = """\n a " // b\n"""; char c = \'"\'; /** doc */ int x = a / b;',
    "python": 'def f():\n    """it\'s # doc"""\n    return r"\\"" + f"{a} #" # say "hi\n',
}


def words(text, language):
    tokens = tokenize_code(text, language).tokens
    return [text[start:end] for start, end in zip(tokens.starts, tokens.ends)]


def structure(text, language):
    hashes = fingerprints_of(tokenize_code(text, language)).hashes
    return set(hashes[np.isin(kinds_of(hashes), (SHORT, LONG, USES))].tolist())


@pytest.mark.parametrize("language", AWKWARD)
def test_skipping_plain_code_finds_what_the_whole_lexer_finds(language, monkeypatch):
    def found():
        spans = lexing.comments_and_strings(AWKWARD[language], language)
        return [(AWKWARD[language][start:end].strip(), role) for start, end, role in spans]

    fast = found()
    monkeypatch.setattr(lexing, "_fast_lexer", lexing.plain_lexer)
    assert fast == found()
    assert len(fast) >= 3


def test_layout_comments_braces_and_imports_are_no_tokens():
    text = '#include <stdio.h>\r\nif (été) { // so\r\n  puts("a b"); }'
    assert words(text, "c") == ["if", "(", "été", ")", "puts", "(", '"a b"', ")"]


@pytest.mark.parametrize("suffix", [each for each in SYNTAX if each != "sql"])
def test_names_comments_and_dead_code_leave_the_structure_as_it_was(suffix):
    language = language_of(f"a.{suffix}")
    for own, copy in zip(program(suffix, 1), reversed(program(suffix, 1, disguise=1))):
        assert structure(own, language) == structure(copy, language) != set()


def test_a_name_in_another_place_changes_the_structure():
    assert structure("f(a, b, a, b, a)", "python") != structure("f(a, b, b, a, a)", "python")


def test_sql_is_read_without_regard_to_case():
    text = source("sql", 1)
    assert structure(text, "sql") == structure(text.lower(), "sql")


def test_every_listed_language_has_a_lexer():
    for language in _SUFFIXES:
        assert "total" in " ".join(words("\n       total = 1 + count\n", language)), language


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.text("ab1 \n\r\"'`/*#%\\{}();=<-é\0", max_size=60), st.sampled_from(sorted(SYNTAX)))
def test_any_text_gives_tokens_in_order_and_fingerprints_within_them(text, suffix):
    made = tokenize_code(text, language_of(f"a.{suffix}"))
    edges = np.column_stack([made.tokens.starts, made.tokens.ends]).ravel()
    assert (np.diff([0, *edges, len(text)]) >= 0).all()
    prints = fingerprints_of(made)
    assert ((prints.starts >= 0) & (prints.starts < prints.ends) & (prints.ends <= len(made))).all()
