"""The application, and running it on the loopback interface."""

from __future__ import annotations

import logging
import re
import socket
from collections.abc import Callable
from datetime import datetime
from importlib.resources import files
from pathlib import Path

from flask import Flask, Response, render_template, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from plagcheck.errors import PlagcheckError, SettingError, cause_of
from plagcheck.report.style import harmless, percent
from plagcheck.text.notes import counted
from plagcheck.web import uploads
from plagcheck.web.guards import Access, guard
from plagcheck.web.library import Library
from plagcheck.web.routes import routes

DEFAULT_PORT = 8765
_THREADS = 8
_EXPLAINED = {
    404: "There is no such page. It may have been renamed or erased.",
    413: f"That is more than the limit of {uploads.LIMIT}. Add it in parts.",
    500: "Something went wrong inside plagcheck. Nothing was lost. Please report it.",
}


def _sentences(message: object) -> str:
    """A message for someone without a terminal, and so without its advice about flags."""
    first, *rest = re.split(r"(?<=\.) (?=[A-Z])", harmless(str(message)))
    text = " ".join(
        [first, *(each for each in rest if not re.search(r"(^| )--\w|plagcheck \w", each))]
    )
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))


def _explain(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status = error.code or 500
        message = _EXPLAINED.get(status, error.description)
    else:
        status = 404 if getattr(error, "code", None) == "missing" else 400
        message = _sentences(cause_of(error))
    if request.is_json or request.accept_mimetypes.best == "application/json":
        return Response(message, status, mimetype="text/plain")
    return Response(render_template("error.html", message=message, status=status), status)


def create_app(library: Library, access: Access) -> Flask:
    app = Flask(__name__)
    app.config.update(MAX_CONTENT_LENGTH=uploads.MAX_BYTES, LIBRARY=library)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(
        counted=counted, upload_limit=uploads.LIMIT, max_bytes=uploads.MAX_BYTES
    )
    app.jinja_env.filters.update(
        percent=percent,
        sentences=_sentences,
        time=lambda text: f"{datetime.fromisoformat(text):%d %b %Y, %H:%M}".lstrip("0"),
    )
    guard(app, access)
    app.register_blueprint(routes)
    for kind in HTTPException, PlagcheckError, OSError:
        app.register_error_handler(kind, _explain)

    @app.get("/colours.css")
    def colours() -> Response:
        text = (files("plagcheck.report.html") / "assets/colours.css").read_text("utf-8")
        return Response(text, mimetype="text/css")

    return app


def _listen(port: int | None) -> socket.socket:
    """If the default port is taken, any other will do."""
    try:
        return socket.create_server(("127.0.0.1", DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = cause_of(error).partition(" (while")[0]
        raise SettingError(f"cannot listen on port {port}: {cause}. Try --port 0") from error


def serve(folder: Path, port: int | None, announce: Callable[[Access], None]) -> None:
    """Run until interrupted. `announce` is called once requests are accepted."""
    library = Library(folder)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with _listen(port) as listener:
        access = Access(listener.getsockname()[1])
        server = create_server(
            create_app(library, access),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=uploads.MAX_BYTES,
            ident="plagcheck",
        )
        try:
            announce(access)
            server.run()
        finally:
            library.stop()
