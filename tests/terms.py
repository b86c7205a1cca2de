"""Made-up downloads for a course, and what a course holds."""

from pathlib import Path

from corpora import prose
from making import archive
from running import write

NAMES = ["Ann Lee", "Bo Ekholm", "Cyrus Ng", "Dinah Roy"]


def essay(*seeds):
    return "\n".join(prose(seed, 100) for seed in seeds)


def moodle(name, works, first_id=1):
    """A download with an essay for each (student, text)."""
    files = {
        f"{student}_{number}_assignsubmission_file/essay.txt": text
        for number, (student, text) in enumerate(works, first_id)
    }
    return str(write(name, archive(files)))


def week(number, copies=True):
    """A week's essays, in which Ann and Bo share a paragraph. Moodle's ids change each week."""
    texts = [
        essay(f"{number}{name}", f"{number} shared" if at < 2 and copies else f"{number}{at}")
        for at, name in enumerate(NAMES)
    ]
    return list(zip(NAMES, texts))


def flagged(report):
    return {(each.assignment, *sorted((each.a, each.b))) for each in report.cases if each.flagged}


def traces(folder, *words):
    """The files that have one of the words in their path or content."""
    return [
        str(path)
        for path in Path(folder).rglob("*")
        for word in words
        if word.lower() in str(path.relative_to(folder)).lower()
        or (path.is_file() and word.lower().encode() in path.read_bytes().lower())
    ]
