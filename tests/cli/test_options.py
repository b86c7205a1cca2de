"""What all commands share: the paths after an option, shares, and help."""

import glob

import click
import pytest
from gating import BEES
from running import plagcheck, write

from plagcheck.cli.main import COMMANDS, group

CORPUS = ("corpus/a.txt", "corpus/B.md", "corpus/c.txt")
SORTED = tuple(sorted(CORPUS))
ESSAYS = ["essays/x.txt", "essays/y.txt"]


@pytest.fixture(autouse=True)
def files(folder):
    names = "essays/x.txt essays/y.txt years/1/a.txt years/2/b.txt one.plag two.plag p.pdf q.pdf"
    for name in (*CORPUS, *names.split(), "a.txt", "b.txt", "source.txt"):
        write(name, "Some words of its own.")


def shell(line):
    return [
        each for word in line.split() for each in sorted(glob.glob(word, recursive=True)) or [word]
    ]


def parse(line):
    name, *arguments = shell(line)
    command = group.get_command(click.Context(group), name)
    return command.make_context(name, arguments, **group.context_settings).params


@pytest.mark.parametrize(
    ("line", "option", "taken", "paths"),
    [
        ("check a.txt --against corpus/*", "against", SORTED, ["a.txt"]),
        (f"check a.txt --against {' '.join(CORPUS)}", "against", CORPUS, ["a.txt"]),
        ("check --against corpus/* a.txt", "against", SORTED, ["a.txt"]),
        ("check --against corpus/* -p a.txt", "against", SORTED, ["a.txt"]),
        ("check --against corpus/* -- a.txt", "against", SORTED, ["a.txt"]),
        ("check --against corpus/* essays/*", "against", SORTED, ["essays/x.txt", "essays/y.txt"]),
        ("check --against corpus/* --files-from -", "against", SORTED, []),
        ("check --template b.txt a.txt --against corpus/*", "against", SORTED, ["a.txt"]),
        ("check essays/x.txt --against essays/*", "against", ESSAYS, ESSAYS[:1]),
        ("check a.txt --against source.txt b.txt", "against", ["source.txt"], ["a.txt", "b.txt"]),
        ("check a.txt --against corpus/* b.txt", "against", SORTED, ["a.txt", "b.txt"]),
        ("check a.txt --template source.txt b.txt", "template", ["source.txt"], ["a.txt", "b.txt"]),
        ("check a.txt --template p.pdf q.pdf", "template", ["p.pdf"], ["a.txt", "q.pdf"]),
        ("pairs a.txt --against p.pdf q.pdf", "against", ["p.pdf"], ["a.txt", "q.pdf"]),
        ("check a.txt -i one.plag p.pdf", "index", ["one.plag"], ["a.txt", "p.pdf"]),
        ("check - --against years/*/*", "against", ["years/1/a.txt", "years/2/b.txt"], ["-"]),
        ("check --against years/* a.txt", "against", ["years/1", "years/2"], ["a.txt"]),
        ("check a.txt -pi *.plag", "index", ["one.plag", "two.plag"], ["a.txt"]),
        ("pairs essays --template corpus/*", "template", SORTED, ["essays"]),
        ("decontaminate essays --against corpus b.txt", "against", ["corpus", "b.txt"], ["essays"]),
        ("check --against corpus a.txt b.txt", "against", ["corpus"], ["a.txt", "b.txt"]),
        ("check --against=source.txt a.txt b.txt", "against", ["source.txt"], ["a.txt", "b.txt"]),
        ("check --against a.txt b.txt source.txt", "against", ["a.txt"], ["b.txt", "source.txt"]),
        ("check --against corpus essays years", "against", ["corpus"], ["essays", "years"]),
        ("check --against essays/*", "against", ["essays/x.txt"], ["essays/y.txt"]),
        ("align a.txt --template source.txt b.txt", "template", ["source.txt"], ["a.txt", "b.txt"]),
    ],
)
def test_the_paths_after_an_option_go_where_they_were_meant(line, option, taken, paths):
    given = parse(line)
    assert (list(given[option]), list(given["paths"])) == (list(taken), paths)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("check essays --include *.txt", "Put it in quotes"),
        ("check essays --baseline corpus/*", "--baseline takes one path"),
        ("check essays -o *.txt", "--output takes one path"),
        ("add essays -i *.plag", "--index takes one path"),
        ("similar --file essays/*", "--file takes one path"),
    ],
)
def test_a_glob_is_refused_where_one_path_or_a_pattern_is_needed(line, said):
    with pytest.raises(click.UsageError, match=said):
        parse(line)


def test_a_stray_path_stays_a_suspect_with_a_warning_unless_it_follows_a_folder(capsys):
    assert parse("check a.txt --against corpus b.txt")["paths"] == ("a.txt", "b.txt")
    assert not capsys.readouterr().err
    assert parse("check a.txt --against p.pdf b.txt")["paths"] == ("a.txt", "b.txt")
    assert "--against takes only p.pdf" in capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    [
        "check a.txt --against source.txt suspect.txt",
        "check a.txt --against *.pdf",
        "check --against *.pdf a.txt",
        "check --against corpus/[Ba]* a.txt",
        "check a.txt --against corpus/[ac]* -q",
    ],
)
def test_a_path_with_two_readings_is_both_suspect_and_source(line, capsys):
    write("suspect.txt", "More words.")
    write("corpus/d.txt", "More words.")
    given = parse(line)
    _, second = given["against"]
    assert set(given["paths"]) == {"a.txt", second}
    assert f"took {second} both to check and to check against" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("copies", "flagged"),
    [
        (["source.txt", "suspect.txt"], ["suspect.txt"]),
        (["a.txt", "suspect.txt"], ["a.txt"]),
        (["a.txt", "source.txt"], ["a.txt"]),
        (["suspect.txt"], []),
    ],
)
def test_a_copy_is_flagged_under_either_reading(copies, flagged):
    write("a.txt", "A text with nothing taken.")
    write("suspect.txt", "Other words that nobody else has.")
    for name in copies:
        write(name, BEES)
    run = plagcheck(*"check a.txt --against source.txt suspect.txt --format json".split())
    assert [record["document"] for record in run.records if record["flagged"]] == flagged
    assert run.code == len(flagged)


def test_a_suspect_after_a_folder_is_no_glob_though_their_names_begin_alike():
    for name in "corpus/a.txt", "suspects/copied.txt", "suspects/original.txt":
        write(f"data/{name}", "Words.")
    given = parse("check data/suspects/original.txt --against data/corpus data/suspects/copied.txt")
    assert given["against"] == ("data/corpus",)
    assert given["paths"] == ("data/suspects/original.txt", "data/suspects/copied.txt")


def test_a_suspect_may_follow_an_option_whose_file_begins_alike():
    write("base.json", "{}")
    assert parse("check a.txt --baseline base.json b.txt")["paths"] == ("a.txt", "b.txt")


def test_a_whole_folder_is_said_to_be_taken(capsys):
    parse("check a.txt --against corpus/*")
    assert "--against takes all 3 of corpus/B.md, " in capsys.readouterr().err


def test_a_glob_does_not_clear_a_copy():
    write("corpus/c.txt", BEES)
    write("a.txt", BEES)
    run = plagcheck(*shell("check a.txt --against corpus/* --format json"))
    assert run.code == 1
    assert [record["document"] for record in run.records] == ["a.txt"]


@pytest.mark.parametrize(
    "line", ["dupes a.txt --threshold", "similar -t", "decontaminate a --against b --coverage"]
)
def test_every_share_can_be_a_percentage(line):
    assert parse(f"{line} 80%") == parse(f"{line} 0.8")


@pytest.mark.parametrize("name", COMMANDS)
def test_help_begins_with_a_few_flags_and_omits_none(name):
    command = group.get_command(click.Context(group), name)
    # Click keeps the first help option that it builds, so this one must have the real names.
    help = command.get_help(click.Context(command, **group.context_settings))
    first = help.partition("\nOptions:")[2].partition("\n\n")[0]
    assert 0 < first.count("\n  -") <= 9, "put the new flag under one of cli.command.HEADINGS"
    options = [each for each in command.params if isinstance(each, click.Option)]
    assert [option for option in options if option.opts[-1] not in help] == []
