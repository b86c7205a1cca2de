"""The command as a process: terminals, pipes, signals and completion."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest
from gating import AGAINST, BEES, project
from running import COMMAND, plagcheck, write
from terminals import on_terminal

CHECK = ("check", "docs", *AGAINST)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture(autouse=True)
def files(folder):
    project()


def after(statement):
    """The command, started after a statement that sets the scene."""
    return [sys.executable, "-c", f"{statement}\nfrom plagcheck.cli import run\nrun()"]


def test_colour_appears_only_on_a_terminal_that_wants_it():
    assert b"\x1b[1;31mFLAGGED" in on_terminal(*CHECK)
    plain = plagcheck(*CHECK, "-q").out
    assert "\x1b" not in plain
    for env in ({"NO_COLOR": "1"}, {"TERM": "dumb"}):
        assert on_terminal(*CHECK, "-q", env=env).decode() == plain


def test_a_console_that_is_not_utf8_gets_its_own_encoding_and_json_stays_valid():
    write("docs/é作.txt", BEES.replace("comb", "“comb”"))
    env = {"PYTHONIOENCODING": "latin-1", "NO_COLOR": "1"}
    shown = on_terminal(*CHECK, "--passages", env=env).decode("latin-1")
    assert "docs/é\\u4f5c.txt" in shown
    assert '"comb"' in shown
    record = on_terminal(*CHECK, "--format", "json", env=env).splitlines()[-1]
    assert json.loads(record)["document"] == "docs/é作.txt"
    assert "docs/é作.txt" in plagcheck(*CHECK, env=env).out


@pytest.mark.parametrize("arguments", [CHECK, ("align", "docs/copied.txt", "corpus/bees.txt")])
def test_the_progress_bar_is_gone_before_results_are_printed(arguments):
    command = after("import plagcheck.cli.console as c; c._PROGRESS_DELAY = c._PROGRESS_PERIOD = 0")
    before, _, results = on_terminal(*arguments, command=command).partition(b"FLAGGED")
    assert b"Checking" in before
    assert b"\x1b[2K" in before.rpartition(b"Checking")[2]
    assert b"Checking" not in results


@posix_only
@pytest.mark.parametrize("arguments", [CHECK, (*CHECK, "--format", "html"), ("--help",)])
def test_a_closed_pipe_ends_quietly_and_is_not_taken_for_a_verdict(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
def test_ctrl_c_ends_quietly_and_keeps_the_old_report():
    os.mkfifo("slow.txt")
    report = write("report.html", "old")
    command = after("import signal; signal.signal(signal.SIGINT, signal.default_int_handler)")
    process = subprocess.Popen([*command, *CHECK, "slow.txt", "-o", report], stderr=subprocess.PIPE)
    with open("slow.txt", "w"):  # returns once the command is reading it
        process.send_signal(signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (b"", 130)
    assert report.read_text() == "old"


@posix_only
@pytest.mark.parametrize(
    "rest, code, said",
    [("docs >&-", 1, b""), ("docs/own.txt 2>&-", 0, b""), ("- <&-", 2, b"input is closed")],
)
def test_closed_standard_streams_give_the_right_exit_code(rest, code, said):
    script = f'"$@" check --against corpus {rest}'
    done = subprocess.run(["sh", "-c", script, "sh", *COMMAND], capture_output=True)
    assert done.returncode == code
    assert said in done.stderr


def test_an_unforeseen_error_exits_2_with_one_line():
    command = after("import plagcheck.detect.against_index as checker; checker.check_all = None")
    done = subprocess.run([*command, *CHECK], capture_output=True, text=True)
    assert done.returncode == 2
    assert re.fullmatch("Error: unexpected TypeError.*PLAGCHECK_DEBUG=1\n", done.stderr)


@pytest.mark.parametrize(
    "arguments, said",
    [("chek", "Did you mean 'check'?"), ("check docs --config a.toml", "goes before the command")],
)
def test_a_slip_is_corrected(arguments, said):
    run = plagcheck(*arguments.split())
    assert run.code == 2
    assert said in run.err


@pytest.mark.parametrize(
    "typed, offered",
    [
        ("pai", "plain,pairs"),
        ("check --write-b", "plain,--write-baseline"),
        ("check --format s", "plain,sarif"),
        ("check --exclude q", "plain,quotes"),
        ("check --against cor", "file,cor"),
        ("align doc", "file,doc"),
    ],
)
def test_the_shell_completes_commands_flags_values_and_paths(typed, offered):
    env = {"COMP_WORDS": f"plagcheck {typed}", "COMP_CWORD": str(len(typed.split()))}
    assert plagcheck(env=env | {"_PLAGCHECK_COMPLETE": "bash_complete"}).out.strip() == offered
