"""The pages and their forms. Each route reads its input, calls the Course and shows the outcome."""

from __future__ import annotations

import io
import shutil
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from flask import (
    Blueprint,
    abort,
    current_app,
    g,
    jsonify,
    redirect,
    render_template,
    request,
    send_file,
    url_for,
)
from flask.typing import ResponseReturnValue as Page
from werkzeug import Response

from plagcheck import Course
from plagcheck.course.course import Assignment
from plagcheck.course.decisions import DECISIONS
from plagcheck.course.intake import safe_path
from plagcheck.course.reports import CourseReport, assignments_by_student
from plagcheck.course.store import EARLIER, HAND_IN, READING, TEMPLATE, StoredFile
from plagcheck.errors import SettingError
from plagcheck.extras import how_to_install
from plagcheck.parallel.scratch import scratch_folder
from plagcheck.report.html.page import content_policy
from plagcheck.web.library import Library, sample_folder
from plagcheck.web.uploads import save_files

routes = Blueprint("pages", __name__)
_COURSE = "/courses/<course>/"
_ASSIGNMENT = _COURSE + "assignments/<int:assignment>/"
_STUDENT = _COURSE + "students/<int:student>/"
_KEYWORDS = {HAND_IN: "inputs", EARLIER: "inputs", READING: "against", TEMPLATE: "template"}


def _library() -> Library:
    library: Library = current_app.config["LIBRARY"]
    return library


def _course() -> Course:
    """Only a name from the folder's listing opens a course, so none can lead elsewhere."""
    return Course(_library().folders().get(g.course) or abort(404))


def _assignment(course: Course, number: int) -> Assignment:
    return next((each for each in course.assignments() if each.id == number), None) or abort(404)


@routes.url_value_preprocessor
def _take_course(_: str | None, values: dict[str, Any] | None) -> None:
    g.course = values.pop("course", None) if values else None


@routes.url_defaults
def _give_course(endpoint: str, values: dict[str, Any]) -> None:
    if current_app.url_map.is_endpoint_expecting(endpoint, "course"):
        values.setdefault("course", g.course)


def _page(template: str, **values: Any) -> str:
    library = _library()
    task = library.task(g.course)
    messages = library.take_messages(g.course)
    return render_template(template, task=task, messages=messages, library=library, **values)


def _go(endpoint: str, **values: Any) -> Response:
    return redirect(url_for(f".{endpoint}", **values), 303)


def _by_student(files: Iterable[StoredFile]) -> list[list[StoredFile]]:
    own: dict[int | None, list[StoredFile]] = defaultdict(list)
    for file in files:
        own[file.student].append(file)
    return sorted(own.values(), key=lambda each: (each[0].student_name or "").casefold())


@routes.get("/")
def home() -> Page:
    return _page("home.html", courses=list(_library().folders()))


@routes.post("/courses")
def new_course() -> Page:
    return _go("course", course=_library().create(request.form["name"]).folder.name)


@routes.post("/sample")
def sample() -> Page:
    course, data = _library().create("Sample course"), sample_folder()
    number = course.add("Car-free main street").assignment
    files: dict[str, Any] = {
        "inputs": "download",
        "against": "readings",
        "template": "assignment.txt",
    }
    _library().start("add", course, data, assignment="Car-free main street", **files)
    return _go("assignment", course=course.folder.name, assignment=number)


@routes.get(_COURSE)
def course() -> Page:
    course = _course()
    cases, files = course.cases(), course.files()
    return _page(
        "course.html",
        assignments=course.assignments(),
        cases=[each for each in cases if each.flagged and (each.is_current or each.decision)],
        concerned=assignments_by_student(cases),
        students=[own[0] for own in _by_student(each for each in files if each.student)],
        install=how_to_install("deep"),
    )


@routes.post(_COURSE + "assignments")
def new_assignment() -> Page:
    return _go("assignment", assignment=_course().add(request.form["name"]).assignment)


@routes.get(_ASSIGNMENT)
def assignment(assignment: int) -> Page:
    course = _course()
    own = _assignment(course, assignment)
    files = course.files(own.name)
    with _library().reading:
        unread = {} if _library().task(g.course) else course.unread(own.name)
    hand_ins = _by_student(each for each in files if each.role == HAND_IN and each.is_current)
    return _page(
        "assignment.html",
        assignment=own,
        hand_ins=sorted(hand_ins, key=lambda files: not any(each.id in unread for each in files)),
        others=[
            each
            for each in files
            if each.role not in (HAND_IN, EARLIER) or (each.id in unread and each.role == EARLIER)
        ],
        earlier=len({each.student for each in course.files() if each.role == EARLIER}),
        roles=Counter(each.role for each in files),
        unread=unread,
        offers_ocr=bool(unread and shutil.which("tesseract") and not files[0].ocr),
        cases=[each for each in course.cases() if each.assignment == own.name and each.flagged],
        install=how_to_install("deep"),
    )


@routes.post(_ASSIGNMENT + "add/<role>")
def add(assignment: int, role: str) -> Page:
    course, boundary = _course(), request.mimetype_params.get("boundary")
    name = _assignment(course, assignment).name
    if role not in _KEYWORDS or not boundary:
        abort(400)
    _library().require_idle(g.course)
    with ExitStack() as held:
        folder = held.enter_context(scratch_folder(str(course.folder))) / "upload"
        options = {_KEYWORDS[role]: save_files(request.stream, boundary, folder)}
        _library().start(
            "add", course, folder, held, assignment=name, earlier=role == EARLIER, **options
        )
    # A script would follow a redirect unseen, and so use up the next page's messages.
    is_script = request.accept_mimetypes.best == "application/json"
    return Response(status=204) if is_script else _go("assignment", assignment=assignment)


@routes.post(_ASSIGNMENT + "add-course")
def add_course(assignment: int) -> Page:
    course, other = _course(), _library().folders().get(request.form["other"]) or abort(404)
    name = _assignment(course, assignment).name
    _library().start("add", course, assignment=name, inputs=str(other), earlier=True)
    return _go("assignment", assignment=assignment)


@routes.post(_ASSIGNMENT + "kind")
def choose_kind(assignment: int) -> Page:
    course = _course()
    name = _assignment(course, assignment).name
    chosen: dict[str, Any] = {
        k: request.form[k] == "yes" for k in ("code", "ocr") if k in request.form
    }
    _library().start("add", course, assignment=name, **chosen)
    return _go("assignment", assignment=assignment)


@routes.get(_ASSIGNMENT + "files/<int:file>")
def correct(assignment: int, file: int) -> Page:
    course = _course()
    own = _assignment(course, assignment)
    files = course.files(own.name)
    one = next((each for each in files if each.id == file), None) or abort(404)
    return _page(
        "correct.html",
        assignment=own,
        files=[each for each in files if each.student == one.student] if one.student else [one],
        names=sorted({each.student_name for each in course.files() if each.student_name}),
    )


@routes.get(_COURSE + "files/<int:file>")
def original(file: int) -> Page:
    """It is sent as a download of no known type, so that a student's web page never runs."""
    course = _course()
    one = next((each for each in course.files() if each.id == file and each.path), None) or abort(
        404
    )
    name = safe_path(one.name).rpartition("/")[2]
    return send_file(course.path_of(one), "application/octet-stream", True, name)


@routes.post(_ASSIGNMENT + "files")
def assign(assignment: int) -> Page:
    role = request.form.get("role", HAND_IN)
    student = request.form["student"] if role == HAND_IN else None
    _library().require_idle(g.course)
    if not (files := request.form.getlist("file", int)):
        raise SettingError("no file was ticked. Tick the files that this is about")
    _course().assign(files, student, role, replaces="replaces" in request.form)
    _library().tell(g.course, "done", "Corrected.")
    return _go("assignment", assignment=assignment)


@routes.post(_COURSE + "check")
@routes.post(_ASSIGNMENT + "check")
def check(assignment: int | None = None) -> Page:
    course, library = _course(), _library()
    if "deep" in request.form:
        library.choose_deep(request.form["deep"] == "yes")
    name = None if assignment is None else _assignment(course, assignment).name
    library.start("check", course, assignment=name, deep=library.deep_state() == "on")
    return _go("course") if assignment is None else _go("assignment", assignment=assignment)


@routes.get(_COURSE + "task")
def task() -> Page:
    running = _library().task(g.course)
    return jsonify(running and running.progress)


@routes.post(_COURSE + "cancel")
def cancel() -> Page:
    if running := _library().task(g.course):
        running.cancel()
    number = request.form.get("assignment", type=int)
    return _go("assignment", assignment=number) if number else _go("course")


def _report(number: int) -> tuple[CourseReport, str]:
    course = _course()
    name = _assignment(course, number).name
    if report := course.report(name):
        return report, name
    raise SettingError(f"{name} has changed, and has no results to show. Check it again")


@routes.get(_ASSIGNMENT + "cases")
def cases(assignment: int) -> Page:
    back = url_for(".assignment", assignment=assignment)
    with _library().reading:
        report, name = _report(assignment)
        store = url_for(".decisions", assignment=assignment)
        report.write_to(
            out := io.StringIO(), "html", back=(back, f"{g.course}: {name}"), store_url=store
        )
    headers = {"Content-Security-Policy": content_policy(has_store=True)}
    return Response(out.getvalue().encode(errors="replace"), headers=headers, mimetype="text/html")


@routes.get(_ASSIGNMENT + "decisions")
def decisions(assignment: int) -> Page:
    course = _course()
    name = _assignment(course, assignment).name
    return jsonify({each.id: each.for_page() for each in course.cases() if each.assignment == name})


@routes.post(_ASSIGNMENT + "decisions")
def decide(assignment: int) -> Page:
    request.max_content_length = 1_000_000
    given, actions = request.get_json(), {state: action for action, state in DECISIONS.items()}
    match given:
        case {"case": str(case), "decision": str() | None as state, "note": str(note)} if (
            state in actions
        ):
            return jsonify(_course().decide(case, actions[state], note).status())
    abort(400, "A decision needs a case, a decision and a note.")


def _download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=safe_path(name))


@routes.get(_ASSIGNMENT + "cases.csv")
def table(assignment: int) -> Page:
    report, name = _report(assignment)
    report.write_to(out := io.StringIO(newline=""), "csv")
    return _download(out.getvalue().encode("utf-8-sig", "replace"), f"{name} - cases.csv")


@routes.get(_ASSIGNMENT + "pages.zip")
def student_pages(assignment: int) -> Page:
    packed = io.BytesIO()
    with _library().reading, scratch_folder() as scratch:
        report, name = _report(assignment)
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for page in report.write_pages(scratch / "pages"):
                archive.write(page, page.name)
    return _download(packed.getvalue(), f"{name} - students' pages.zip")


@routes.route(_ASSIGNMENT + "delete", methods=["GET", "POST"])
def delete(assignment: int) -> Page:
    course = _course()
    own = _assignment(course, assignment)
    if request.method != "POST":
        return _page("erase.html", assignment=own, name=own.name, files=course.files(own.name))
    _library().require_idle(g.course)
    course.delete(own.name)
    _library().tell(g.course, "done", "The assignment was deleted.")
    return _go("course")


def _files_of(course: Course, student: int) -> list[StoredFile]:
    return [each for each in course.files() if each.student == student] or abort(404)


@routes.get(_STUDENT)
def student(student: int) -> Page:
    course = _course()
    files = _files_of(course, student)
    name = files[0].student_name
    cases = [each for each in course.cases() if each.flagged and name in each.students]
    return _page(
        "student.html", name=name, files=files, cases=cases, assignments=course.assignments()
    )


@routes.route(_STUDENT + "forget", methods=["GET", "POST"])
def forget(student: int) -> Page:
    course = _course()
    files = _files_of(course, student)
    if request.method != "POST":
        name = files[0].student_name or ""
        return _page("erase.html", name=name, files=files, similar=course.similar_names(name))
    _library().require_idle(g.course)
    course.forget(files[0].student_name or "")
    _library().take_messages(g.course)
    _library().tell(g.course, "done", "The student was forgotten. Check again to see the cases.")
    return _go("course")
