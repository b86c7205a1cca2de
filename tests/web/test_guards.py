"""The server holds students' work, so it lets in only the teacher."""

import io
import re
from pathlib import Path

import pytest
from terms import essay, moodle, week

from plagcheck import Course
from plagcheck.web import uploads
from plagcheck.web.guards import Access
from plagcheck.web.library import Library
from plagcheck.web.server import create_app

HOME = "http://127.0.0.1:8765"
ASSIGNMENT = f"{HOME}/courses/c/assignments/1/"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def access():
    return Access(8765)


@pytest.fixture
def app(access):
    Course("courses/c", create=True).add("Essay 1", moodle("1.zip", week(1)))
    return create_app(Library(Path("courses").absolute()), access)


@pytest.fixture
def client(app, access):
    made = app.test_client()
    assert made.get(access.address()).status_code == 200
    return made


def upload(client, app, files):
    data = {"files": [(io.BytesIO(text.encode()), name) for name, text in files.items()]}
    response = client.post(f"{ASSIGNMENT}add/hand-in", data=data)
    if task := app.config["LIBRARY"].task("c"):
        task.wait(120)
    return response


def test_every_route_needs_the_token(app):
    client = app.test_client()
    for rule in app.url_map.iter_rules():
        path = re.sub(r"<[^>]*>", "1", rule.rule.replace("<course>", "c"))
        for method in rule.methods if rule.endpoint not in ("static", "colours") else ():
            for query in "", "?token=wrong", "?token=é":
                response = client.open(HOME + path + query, method=method)
                assert response.status_code == 403 and b"Essay" not in response.data


def test_the_token_becomes_a_cookie_that_no_script_reads(app, access):
    cookie = app.test_client().get(access.address()).headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Lax" in cookie


def test_the_browsers_launch_address_works_once(app, access):
    address = access.address(once=True)
    assert [app.test_client().get(address).status_code for _ in range(2)] == [200, 403]


@pytest.mark.parametrize("host", ["rebound.example:8765", "127.0.0.1:1", "localhost.example:8765"])
def test_another_host_is_refused_even_with_the_token(app, access, host):
    assert app.test_client().get(access.address(), headers={"Host": host}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        *({"Origin": each} for each in ("http://other.example", "http://127.0.0.1:1", "null")),
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_another_site_cannot_post(client, headers):
    assert client.post(f"{ASSIGNMENT}delete", headers=headers).status_code == 403
    assert client.get(f"{ASSIGNMENT}delete").status_code == 200 and Course("courses/c").files()


def test_every_answer_has_a_strict_policy(client):
    Course("courses/c").check()
    for address in (
        HOME,
        ASSIGNMENT,
        f"{ASSIGNMENT}cases",
        f"{HOME}/none",
        f"{HOME}/courses/c/files/1",
    ):
        with client.get(address) as response:
            policy = response.headers["Content-Security-Policy"]
            assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
            assert "unsafe" not in policy and response.headers["Cache-Control"] == "no-store"


def test_a_students_file_is_only_ever_a_download(client):
    with client.get(f"{HOME}/courses/c/files/1") as response:
        assert response.mimetype == "application/octet-stream" and response.text == week(1)[0][1]
        assert response.headers["Content-Disposition"].startswith("attachment")


def test_no_name_leads_outside_the_course(client, app, folder):
    names = [
        "../../a.txt",
        "/tmp/b.txt",
        "..\\\\c.txt",
        "x/../../d.txt",
        "e.txt",
        "e.txt/f.txt",
        "-",
    ]
    assert upload(client, app, {name: essay(name) for name in names}).status_code == 303
    for name in "../outside", "..", "/etc":
        client.post(f"{HOME}/courses", data={"name": name})
    assert {each.name for each in folder.iterdir()} == {"1.zip", "courses"}
    assert all(each.is_dir() for each in Path("courses").iterdir())
    assert len(Course("courses/c").files()) == 4 + len(names)
    assert client.get(f"{HOME}/courses/%2e%2e/").status_code == 404


def test_an_upload_over_the_limit_is_refused_and_leaves_nothing(client, app):
    app.config["MAX_CONTENT_LENGTH"] = 100
    response = upload(client, app, {"big.txt": essay(1)})
    assert response.status_code == 413 and uploads.LIMIT in response.text
    assert not list(Path("courses/c").glob(".plagcheck-*"))


def test_names_and_notes_stay_text(client):
    course = Course("courses/c")
    course.assign([1], MARKUP)
    course.decide(course.check().cases[0].id, "confirm", f"</script>{MARKUP}")
    pages = [
        "",
        "students/1/",
        "students/1/forget",
        *(f"assignments/1/{each}" for each in ("", "cases", "files/1")),
    ]
    for page in pages:
        text = client.get(f"{HOME}/courses/c/{page}").text
        assert "onerror" in text and "<img" not in text


@pytest.mark.parametrize(
    "body", [[], {"case": "abcd"}, {"case": "abcd", "decision": "x", "note": ""}]
)
def test_a_malformed_decision_is_refused(client, body):
    assert client.post(f"{ASSIGNMENT}decisions", json=body).status_code == 400
