import os
import subprocess
import sys
from itertools import count, islice

import pytest
from corpora import documents

from plagcheck import PlagcheckError, build_index
from plagcheck.parallel import workers
from plagcheck.parallel.workers import Workers, map_threads


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_the_order_of_the_tasks(jobs):
    assert list(Workers(jobs).map(str, range(50))) == list(map(str, range(50)))
    assert list(map_threads(str, range(50), jobs)) == list(map(str, range(50)))
    assert list(Workers(jobs).map(str, [])) == []


def test_workers_that_are_not_forked_open_the_index_for_themselves(monkeypatch):
    index = build_index(documents(3), "shards", shard_size=1)._open()
    monkeypatch.setattr(workers, "_START_METHOD", "spawn")
    assert list(Workers(2).map(len, [index, index])) == [3, 3]


def test_one_task_starts_no_process():
    assert list(Workers(4).map(lambda _: os.getpid(), [0])) == [os.getpid()]


def test_tasks_are_drawn_only_a_little_ahead_of_their_results():
    tasks = count()
    with Workers(2) as pool:
        assert list(islice(pool.map(abs, tasks), 5)) == [0, 1, 2, 3, 4]
    assert next(tasks) < 15


def test_one_map_can_feed_another():
    with Workers(2) as pool:
        assert list(pool.map(int, pool.map(str, range(40)))) == list(range(40))


def test_the_error_of_a_task_reaches_the_caller():
    with pytest.raises(ValueError, match="seven"):
        list(Workers(2).map(int, ["1", "seven", "3"]))


def test_a_worker_that_dies_is_an_error_and_not_a_hang():
    with pytest.raises(PlagcheckError, match=r"a worker process died.*--jobs 1"):
        list(Workers(2).map(os._exit, [1, 1]))


def test_workers_do_not_outlive_a_killed_parent():
    script = (
        "import time; from plagcheck.parallel.workers import Workers\n"
        "for _ in Workers(2).map(time.sleep, [0, 100, 100]): print('begun', flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline().strip() == b"begun"
        parent.kill()
        # The pipe ends only once the workers, who share it, are gone too.
        assert parent.communicate(timeout=60)[0] == b""
