"""A real scheduler and real worker processes, all started here, on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from corpora import contents, leftovers, patchwork, write_corpus
from piles import edited_texts, write_records
from running import plagcheck, write
from shelves import lines_of, training, write_benchmark

from plagcheck import PlagcheckError, build_index, open_index
from plagcheck.index.job import Job
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing import building
from plagcheck.parallel import cluster
from plagcheck.parallel.cluster import Cluster

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")

LOOPBACK_ONLY = """
import sys
def watch(event, arguments):
    if event in ("socket.connect", "socket.bind") and arguments[1][0] != "127.0.0.1":
        raise SystemExit(f"{event} beyond loopback: {arguments[1]}")
sys.addaudithook(watch)
"""
SCHEDULER = """
import asyncio, distributed
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
WORKER = """
import asyncio, distributed, sys
async def serve():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=2, dashboard_address="127.0.0.1:0",
        local_directory="."
    ) as worker:
        print(worker.address, flush=True)
        await worker.finished()
asyncio.run(serve())
"""


@dataclass
class Started:
    address: str
    scheduler: subprocess.Popen
    workers: list = field(default_factory=list)


@contextmanager
def started(folder, workers):
    """The processes run in a folder of their own, so a relative path would not reach them."""

    def start(script, *arguments):
        command = [sys.executable, "-c", LOOPBACK_ONLY + script, *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(command, cwd=folder, text=True, **pipes)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        scheduler = start(SCHEDULER)
        running = Started(scheduler.stdout.readline().strip(), scheduler)
        assert running.address.startswith("tcp://127.0.0.1:")
        running.workers += [start(WORKER, running.address) for _ in range(workers)]
        assert all(worker.stdout.readline() for worker in running.workers)
        yield running


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with started(tmp_path_factory.mktemp("dask"), 2) as running:
        yield running.address


@pytest.mark.parametrize("options", [[], ["--shard-size", "3kB"]], ids=["file", "folder"])
def test_build_and_add_write_the_bytes_that_a_local_run_does(address, options):
    write_corpus("corpus", 20)
    write_corpus("more", 3)
    for name, where in (("here", []), ("there", ["--scheduler", address])):
        assert plagcheck("build", "corpus", "-i", name, *options, *where).err == ""
        assert plagcheck("add", "corpus", "more", "-i", name, *where).err == ""
    assert contents("there") == contents("here")
    assert leftovers() == []


@pytest.mark.parametrize("corpus", [["-i", "shards"], ["--against", "corpus"]])
def test_check_prints_what_a_local_run_does(address, corpus):
    made = write_corpus("corpus", 12)
    build_index("corpus", "shards", shard_size=2000)
    for number in range(3):
        write(f"suspects/{number}.txt", patchwork(made[number::3]) + " " * 100_000)
    arguments = ["check", "suspects", "missing.txt", "corpus/0.txt", *corpus, "--skip-self"]
    local = plagcheck(*arguments, "--format", "json")
    assert plagcheck(*arguments, "--format", "json", "--scheduler", address) == local
    assert [len(each.get("sources", "?")) for each in local.records] == [4, 4, 4, 1, 0]


def test_dupes_prints_what_a_local_run_does(address):
    write_records("pile.jsonl", edited_texts(300))
    local = plagcheck("dupes", "pile.jsonl", "--format", "json")
    assert plagcheck("dupes", "pile.jsonl", "--format", "json", "--scheduler", address) == local
    assert len(local.records) > 50


def test_cleaning_writes_what_a_local_run_does(address):
    write("train.jsonl", lines_of(training(8000, range(5, 8000, 900))))
    write_records("pile.jsonl", edited_texts(300))
    against = ["--against", write_benchmark()]
    decontaminating = ["decontaminate", "train.jsonl", *against]
    commands = decontaminating, [*decontaminating, "--reworded"], ["dupes", "pile.jsonl"]
    for command in (*commands, ["dupes", "train.jsonl", "--paragraphs", "--threshold", "0.2"]):
        local = plagcheck(*command, "--keep", "-")
        assert plagcheck(*command, "--keep", "-", "--scheduler", address) == local
        assert local.code == 1


def test_the_error_of_a_task_reaches_the_caller_as_it_is(address):
    with Cluster(1, address) as workers, pytest.raises(json.JSONDecodeError):
        list(workers.map(json.loads, ["1", "{"]))


def test_an_index_replaced_under_a_run_is_an_error_and_not_a_mixed_answer(address):
    write_corpus("corpus", 3)
    old = build_index("corpus")._open()
    open_index().remove("corpus/0.txt")
    with Cluster(1, address) as workers, pytest.raises(PlagcheckError, match="was replaced"):
        list(workers.map(len, [old]))


def test_workers_of_another_version_are_refused(address, monkeypatch):
    monkeypatch.setattr(cluster, "__version__", "0.0.0")
    with Cluster(1, address) as workers, pytest.raises(PlagcheckError, match="same version"):
        list(workers.map(abs, [1]))


def build_with_fault(running, fault):
    """Build in many tasks, and call `fault` once the first is done and more are in flight."""
    faults = [fault]

    def progress(*_):
        while faults:
            faults.pop()()

    with pytest.MonkeyPatch.context() as patch, Cluster(1, running.address) as workers:
        patch.setattr(building, "BATCH_BYTES", 1)
        job = Job(workers=workers, progress=progress)
        building.build(["corpus"], Path("index.plag"), IndexSettings(), job)


def test_a_build_survives_a_killed_worker(tmp_path_factory):
    write_corpus("corpus", 40)
    build_index("corpus", "local.plag")
    with started(tmp_path_factory.mktemp("dask"), 2) as running:
        build_with_fault(running, running.workers[0].kill)
        assert running.workers[0].wait(timeout=60) != 0
    assert contents("index.plag") == contents("local.plag")
    assert leftovers() == []


@pytest.mark.parametrize(
    ("victim", "message"), [("scheduler", "connection was lost"), ("worker", "has no workers")]
)
def test_losing_the_cluster_leaves_the_old_index(tmp_path_factory, monkeypatch, victim, message):
    write_corpus("corpus", 40)
    build_index("corpus/0.txt").close()
    before = contents("index.plag")
    monkeypatch.setattr(cluster, "WORKERLESS_SECONDS", 1)
    with started(tmp_path_factory.mktemp("dask"), 1) as running:
        process = running.scheduler if victim == "scheduler" else running.workers[0]
        with pytest.raises(PlagcheckError, match=message):
            build_with_fault(running, process.kill)
    assert contents("index.plag") == before


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_gives_one_clear_line(listens):
    write_corpus("corpus", 1)
    with socket.socket() as held:  # bound throughout, so that nobody else can take the port
        held.bind(("127.0.0.1", 0))
        if listens:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        run = plagcheck("build", "corpus", "--scheduler", address)
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert run.err.startswith(f"Error: cannot reach a Dask scheduler at {address}")
    assert not Path("index.plag").exists()


@pytest.mark.parametrize(
    "given", ["", "tcp://", "127.0.0.1", "foo://127.0.0.1:1", "127.0.0.1:99999"]
)
def test_a_malformed_address_is_refused_before_any_connection(monkeypatch, given):
    monkeypatch.delattr(distributed, "Client")
    with pytest.raises(PlagcheckError, match="tcp://HOST:PORT"):
        Cluster(1, given)


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(PlagcheckError, match=r"\.\[cluster\]"):
        Cluster(1, "")
