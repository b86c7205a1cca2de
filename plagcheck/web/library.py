"""The courses that a server shows, and what it remembers about them while it runs."""

from __future__ import annotations

import threading
from collections import defaultdict
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from plagcheck import Course
from plagcheck.course.intake import safe_path
from plagcheck.course.store import is_course
from plagcheck.course.students import clean_name
from plagcheck.errors import SettingError
from plagcheck.meaning import model
from plagcheck.web.tasks import Message, Task

_DEEP_ANSWER = ".use-language-model"
_QUICK_SECONDS = 1.5  # A task that ends this soon needs no progress bar.


def sample_folder() -> Path:
    """A wheel has the sample class inside the package, and a clone beside it."""
    packed = Path(__file__).parent / "sample"
    return packed if packed.is_dir() else Path(__file__).parents[2] / "data"


class Library:
    """The courses in a folder, or that folder alone if it is a course."""

    def __init__(self, folder: Path):
        self.folder, self.is_one_course = folder, is_course(folder)
        self.reading = threading.Lock()
        """Held while a request reads documents, which only one thread at a time may do."""
        self._tasks: dict[str, Task] = {}
        self._messages: dict[str, list[Message]] = defaultdict(list)
        self._lock = threading.RLock()

    def folders(self) -> dict[str, Path]:
        found = [self.folder] if self.is_one_course else filter(is_course, self.folder.iterdir())
        return {each.name: each for each in sorted(found, key=lambda each: each.name.casefold())}

    def create(self, name: str) -> Course:
        if self.is_one_course:
            raise SettingError(
                "this server shows one course. Start it on the folder above for more"
            )
        name = safe_path(clean_name(name, "a course"))
        known = {each.casefold(): path for each, path in self.folders().items()}
        return Course(known.get(name.casefold(), self.folder / name), create=True)

    def task(self, course: str) -> Task | None:
        """The course's running task. One that has ended leaves its messages."""
        with self._lock:
            if (task := self._tasks.get(course)) and not task.is_running:
                self._messages[course] += self._tasks.pop(course).messages
            return self._tasks.get(course)

    def require_idle(self, course: str) -> None:
        if self.task(course):
            raise SettingError("the course is busy. Wait for that to end, or cancel it")

    def start(
        self,
        action: str,
        course: Course,
        cwd: Path | None = None,
        held: ExitStack | None = None,
        **options: Any,
    ) -> None:
        name = course.folder.name
        with self._lock:
            self.require_idle(name)
            kept = (held or ExitStack()).pop_all()
            task = self._tasks[name] = Task(
                action, course.folder, options, cwd or course.folder, kept
            )
        task.wait(_QUICK_SECONDS)

    def stop(self) -> None:
        for task in list(self._tasks.values()):
            task.cancel()

    def tell(self, course: str, kind: str, text: str) -> None:
        self._messages[course].append((kind, text))

    def take_messages(self, course: str) -> list[Message]:
        return self._messages.pop(course, [])

    def deep_state(self) -> str:
        """`missing` without the extra, `ask` before the model's download, else `on` or `off`."""
        if not all(map(find_spec, model.LIBRARIES)):
            return "missing"
        with suppress(OSError):
            return "on" if (self.folder / _DEEP_ANSWER).read_bytes().startswith(b"yes") else "off"
        return "on" if model.is_at_hand() else "ask"

    def choose_deep(self, is_wanted: bool) -> None:
        (self.folder / _DEEP_ANSWER).write_text("yes\n" if is_wanted else "no\n", "ascii")
