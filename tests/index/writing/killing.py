"""Runs a command again and again, and kills it one file operation later each time.

    python killing.py START ARGUMENT...

Each run has its own copy of the folder START: killed-0, killed-1 and so on, up to the first run
that ends by itself. Forking spares each run the imports.
"""

import os
import shutil
import signal
import sys
from itertools import count

import plagcheck.api.index
import plagcheck.course.course  # noqa: F401
from plagcheck.cli.main import main

OPERATIONS = {"open", "os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod", "fcntl.flock"}


def die_at(step):
    steps = count()

    def watch(event, arguments):
        is_import = event == "open" and str(arguments[0]).endswith((".py", ".pyc"))
        if event in OPERATIONS and not is_import and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)


def run_all(start):
    for step in count():
        shutil.copytree(start, f"killed-{step}")
        if not os.fork():
            os.chdir(f"killed-{step}")
            die_at(step)
            main()
        if (code := os.waitstatus_to_exitcode(os.wait()[1])) != -signal.SIGKILL:
            return code


if __name__ == "__main__":
    sys.exit(run_all(sys.argv.pop(1)))
