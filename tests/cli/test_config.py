"""Settings from a file and from the environment."""

import click
import pytest
from gating import project
from running import plagcheck, write

from plagcheck.cli.config import defaults_for, options_of
from plagcheck.cli.main import group
from plagcheck.errors import SettingError


@pytest.fixture(autouse=True)
def repository(folder):
    write(".git/HEAD", "")


def defaults(command="check", config=None, no_config=False):
    return defaults_for(click.Context(group), command, config, no_config)


def test_a_flag_wins_over_the_environment_and_that_over_the_file():
    project()
    write("pyproject.toml", '[tool.plagcheck]\nthreshold = "20%"\nagainst = "corpus"')
    env = {"PLAGCHECK_THRESHOLD": "0.3"}
    assert "threshold 20%" in plagcheck("check", "docs").out
    assert "threshold 30%" in plagcheck("check", "docs", env=env).out
    assert "threshold 40%" in plagcheck("check", "docs", "-t", 0.4, env=env).out
    assert "no index at other.plag" in plagcheck("check", "docs", "-i", "other.plag").err


def test_what_is_set_for_one_command_wins_over_what_is_set_for_all(monkeypatch):
    write("plagcheck.toml", "min_words = 5\n[pairs]\nmin-words = 6")
    assert [defaults(name) for name in ("align", "pairs")] == [{"min_words": 5}, {"min_words": 6}]
    monkeypatch.setenv("PLAGCHECK_MIN_WORDS", "7")
    monkeypatch.setenv("PLAGCHECK_CHECK_MIN_WORDS", "9")
    assert [defaults(name)["min_words"] for name in ("pairs", "check")] == [7, 9]


def test_an_index_in_the_environment_wins_over_a_corpus_in_the_file(monkeypatch):
    write("plagcheck.toml", 'index = "a.plag"\nagainst = "corpus"')
    assert defaults()["against"] == ["corpus"]
    monkeypatch.setenv("PLAGCHECK_INDEX", "b.plag")
    assert defaults() == {"index": ["b.plag"]}


def test_a_shared_key_reaches_only_commands_where_it_means_the_same():
    write("plagcheck.toml", 'threshold = 0.2\nformat = "sarif"\njobs = 1')
    assert defaults("dupes") == defaults("ingest") == {"jobs": 1}
    assert defaults() == {"threshold": 0.2, "format": "sarif", "jobs": 1}


def test_the_nearest_file_counts_and_its_paths_start_from_it(monkeypatch):
    write("pyproject.toml", "[tool.plagcheck]\nthreshold = 0.5")
    write("plagcheck.toml", 'baseline = "base.json"')
    monkeypatch.chdir(write("docs/pyproject.toml", '[project]\nname = "other"').parent)
    assert defaults()["baseline"].replace("\\", "/") == "../base.json"
    assert defaults(config="../pyproject.toml") == {"threshold": 0.5}
    assert defaults(no_config=True) == {}
    write(".git/HEAD", "")
    assert defaults() == {}


def test_the_environment_can_turn_a_switch_off(monkeypatch):
    write("plagcheck.toml", "skip-errors = true")
    assert defaults() == {"skip_errors": True}
    monkeypatch.setenv("PLAGCHECK_SKIP_ERRORS", "0")
    assert defaults() == {"skip_errors": False}


@pytest.mark.parametrize(
    "content, said",
    [
        ("treshold = 0.2", "unknown setting 'treshold'. Did you mean 'threshold'"),
        ("[chek]\nthreshold = 0.2", "Did you mean 'check'"),
        ("[build]\nngrams = 3", "Did you mean 'ngram'"),
        ("threshold = 20", "from 0 to 1"),
        ("threshold = [0.1, 0.2]", "takes one value"),
        ("min-words = 2.5", "not a valid integer"),
        ("jobs = true", "not a valid integer"),
        ('exclude = ["quote"]', "quotes, bibliography"),
        ('format = "xml"', "'xml' is not one of"),
        ("ignore = [[]]", "plain values"),
        ("index = []", "takes a path"),
        ("against = true", "takes a path"),
        ('output = "docs/own.txt"', "cannot be set in a file"),
        ("threshold = ", "cannot read settings"),
        (bytes(range(256)), "cannot read settings"),
    ],
)
def test_a_bad_setting_names_its_file_and_the_way_out(content, said):
    write("plagcheck.toml", content)
    with pytest.raises(SettingError, match=said) as raised:
        defaults()
    assert "plagcheck.toml" in str(raised.value)


def test_a_bad_variable_is_named():
    run = plagcheck("check", "docs", env={"PLAGCHECK_THRESHOLD": "high"})
    assert run.code == 2
    assert run.err.startswith("Error: PLAGCHECK_THRESHOLD: ")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig"])
def test_a_file_that_powershell_wrote_is_read(encoding):
    write("plagcheck.toml", "threshold = 0.5\r\n".encode(encoding))
    assert float(defaults()["threshold"]) == 0.5


@pytest.mark.parametrize("command", group.list_commands(click.Context(group)))
def test_every_switch_that_a_file_can_set_has_its_no_form(command):
    settable = options_of(click.Context(group), command)
    switches = {key: option for key, option in settable.items() if option.is_flag}
    assert [key for key, on in switches.items() if f"--no-{key}" not in on.secondary_opts] == []


def test_a_no_form_overrules_the_file():
    project()
    write("plagcheck.toml", 'against = "corpus"\nskip-errors = true')
    assert plagcheck("check", "gone.txt").code == 0
    assert plagcheck("check", "gone.txt", "--no-skip-errors").code == 2


def test_a_corpus_for_all_commands_reaches_only_check(monkeypatch):
    write("plagcheck.toml", 'against = "corpus"\nocr = true')
    monkeypatch.setenv("PLAGCHECK_INDEX", "a.plag")
    assert defaults("pairs") == defaults("dupes") == {"ocr": True}


@pytest.mark.parametrize("key", ["reports", "keep", "removed"])
def test_a_file_names_nothing_to_write(key):
    write("plagcheck.toml", f'{key} = "docs"')
    with pytest.raises(SettingError, match=f"cannot be set in a file. Pass --{key}"):
        defaults()
