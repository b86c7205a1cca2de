"""The commands in docs/datasets.md do what it says."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from corpora import contents
from running import COMMAND, ROOT, write
from shelves import ANSWER, QUESTION, filler, lines_of, training, write_benchmark

from plagcheck.datasets.paragraphs.cutting import Cut
from plagcheck.datasets.screening import Hit

PAGE = (ROOT / "docs" / "datasets.md").read_text("utf-8")


@pytest.mark.skipif(not shutil.which("bash"), reason="there is no bash on the PATH")
def test_every_recipe_runs():
    records = training()
    write_benchmark()
    write("dev.jsonl", lines_of([{"question": filler("dev")}]))
    write("train.jsonl", lines_of([*records, records[0]]))
    write("problems.jsonl", lines_of([{"question": QUESTION, "answer": ANSWER}] * 2))
    for name in "ab":
        write(f"shards/{name}.jsonl", lines_of(records))
    for line in "".join(re.findall(r"^```sh\n(.*?)^```", PAGE, re.M | re.S)).splitlines():
        script = f'set -o pipefail; plagcheck() {{ {shlex.join(COMMAND)} "$@"; }}\n{line}'
        done = subprocess.run(["bash", "-c", script], capture_output=True, encoding="utf-8")
        assert done.returncode == int(line.partition("# exit ")[2]), (line, done.stderr)
    assert contents("copies.jsonl") == lines_of(records[:1]).encode()
    assert contents("unique") == {"a.jsonl": contents("shards/a.jsonl"), "b.jsonl": b""}
    assert Path("out.jsonl").read_text().count("\n") == 1


def test_every_key_of_a_hit_or_a_cut_is_documented():
    assert [
        key for key in Hit.__annotations__ | Cut.__annotations__ if f"`{key}`" not in PAGE
    ] == []
