from itertools import compress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import SYNTAX, program, source
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, String

from plagcheck.code import lexing
from plagcheck.code.fingerprints import LONG, SHORT, USES, fingerprints_of, kinds_of
from plagcheck.code.tokens import NAME, tokenize_code
from plagcheck.readers.languages import LANGUAGES, language_of

AWKWARD = {
    "c": '#include <a.h>\nchar q = \'"\'; // it\'s "\nputs("/* \\" */"); /* a\nb */',
    "cpp": "auto s = R\"x(a \" // b)x\"; long n = 1'000'000; char c = '\"'; // end",
    "java": '@Test String s = """\n a " // b\n"""; char c = \'"\'; /** doc */ int x = a / b;',
    "python": 'def f():\n    """it\'s # doc"""\n    return r"\\"" + f"a #" # say "hi\n',
}


def words(text, language):
    tokens = tokenize_code(text, language).tokens
    return [text[start:end] for start, end in zip(tokens.starts, tokens.ends)]


def structure(text, language):
    hashes = fingerprints_of(tokenize_code(text, language)).hashes
    return set(hashes[np.isin(kinds_of(hashes), (SHORT, LONG, USES))].tolist())


@pytest.mark.parametrize("language", AWKWARD)
def test_the_code_between_comments_and_strings_is_what_pygments_finds(language):
    text = AWKWARD[language] + "\n"
    theirs = "".join(
        value
        for _, kind, value in get_lexer_by_name(language).get_tokens_unprocessed(text)
        if kind in (Comment.Preproc, Comment.PreprocFile) or not (kind in Comment or kind in String)
    )
    spans = lexing.comments_and_strings(text, language)
    ours = "".join(c for at, c in enumerate(text) if not any(a <= at < b for a, b, _ in spans))
    assert len(spans) >= 3
    assert ours.split() == theirs.split()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("stray", ["don't", "'", '"', "/*", "(*", "{-", "<!--", "don`t"])
def test_a_stray_quote_or_opener_costs_a_line_at_most(language, stray):
    text = f"x {stray} y\ntotal = count\nx {stray} y\n"
    assert {"total", "count"} <= set(words(text, language)) or (language, stray) == ("go", "don`t")


@pytest.mark.parametrize(
    ("language", "text", "code"),
    [
        ("sql", "# it's one\nSELECT a FROM #b; #two\n-- it's", "SELECT a FROM # b"),
        ("gas", "add $t0, $t1 #sum\nmov r0, #4 @ four", "add $ t0 , $ t1 mov r0 , # 4"),
        ("matlab", "a = b' * c'; % it's", "a = b ' * c '"),
        ("rust", "fn f<'a>(x: &'a str) // so", "fn f < ' a > ( x : & ' a str )"),
        ("javascript", "a = b / c / d; s.split(/'/)", "a = b / c / d s . split ( /'/ )"),
        ("python", "import os\nfrom a import (b,\n c)\nlibrary.add(x)", "library . add ( x )"),
        ("r", "library(dplyr)\nlibrary <- 1", "library < 1"),
        ("csharp", "using System;\nusing (var f = g) {}", "using ( var f = g )"),
        ("javascript", "import {\n a\n} from 'b'\npackage.send()", "package . send ( )"),
        ("php", "<p>Hi</p><?php echo $a; # so ?>", "< p Hi echo $ a"),
        ("html", "<b>it's</b><script>f(1) // so\n</script>", "< b it s < script f ( 1 )"),
        ("html", "<style>a { top: 0 } /* so */</style>", "< style a top : 0"),
        ("c", "#if 0\nold();\n#endif\nnew();", "new ( )"),
        ("c", "puts(\u201cit\u2019s\u201d);", "puts ( \u201cit\u2019s\u201d )"),
    ],
)
def test_each_language_keeps_its_code_and_nothing_else(language, text, code):
    assert " ".join(words(text, language)) == code


@pytest.mark.parametrize(
    ("language", "text", "names"),
    [
        ("php", "foreach ($rows as $row) echo total($row);", "rows row total row"),
        ("racket", "(define (add-up xs) (if xs 0 1))", "add-up xs xs"),
        ("gas", "loop: addi $t0, $t0, 1\n  bne $t0, loop", "loop t0 t0 t0 loop"),
        ("css", ".nav-bar #top a { color: #fff; margin: var(--gap) }", "nav-bar top --gap"),
        ("html", '<ul class="menu wide" title="so">Home</ul>', "menu wide"),
        ("c", "#define SIZE 3", "SIZE"),
    ],
)
def test_only_what_can_be_renamed_is_a_name(language, text, names):
    is_name = tokenize_code(text, language).kinds == NAME
    assert " ".join(compress(words(text, language), is_name)) == names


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
    for language in LANGUAGES:
        assert "total" in " ".join(words("\n       total = 1 + count\n", language)), language


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.text("ab1 \n\r\"'`/*#%\\{}();=<-é\0", max_size=60), st.sampled_from(LANGUAGES))
def test_any_text_gives_tokens_in_order_and_fingerprints_within_them(text, language):
    made = tokenize_code(text, language)
    edges = np.column_stack([made.tokens.starts, made.tokens.ends]).ravel()
    assert (np.diff([0, *edges, len(text)]) >= 0).all()
    prints = fingerprints_of(made)
    assert ((prints.starts >= 0) & (prints.starts < prints.ends) & (prints.ends <= len(made))).all()
