"""Keeping everyone but the teacher out, as Jupyter's server does.

The token keeps out the computer's other users. The tests of Host and Origin keep out other sites
that the teacher has open, which can send requests to a loopback address.
"""

from __future__ import annotations

import secrets
from dataclasses import dataclass, field

from flask import Flask, Response, abort, g, request

POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_NO_TOKEN = (
    "This page needs the key that plagcheck made when it started. "
    "Open the whole address that plagcheck serve printed."
)


def _new_token() -> str:
    return secrets.token_urlsafe(24)


@dataclass
class Access:
    """`launch` tokens work once. One goes on the browser's command line, which others can read."""

    port: int
    token: str = field(default_factory=_new_token)
    launch: set[str] = field(default_factory=set)

    @property
    def cookie(self) -> str:
        """A browser keeps cookies by host alone, and two servers may run."""
        return f"plagcheck-{self.port}"

    def address(self, *, once: bool = False) -> str:
        token = _new_token() if once else self.token
        self.launch |= {token} if once else set()
        return f"http://127.0.0.1:{self.port}/?token={token}"

    def accepts(self, given: str) -> bool:
        if given in self.launch:
            self.launch.discard(given)
            return True
        return secrets.compare_digest(given.encode(errors="replace"), self.token.encode())


def guard(app: Flask, access: Access) -> None:
    hosts = {f"{name}:{access.port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    @app.before_request
    def admit() -> None:
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if host not in hosts:
            abort(403, "plagcheck answers only at the address that it printed.")
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if origin not in (None, f"http://{host}") or (is_foreign and request.method != "GET"):
            abort(403, "plagcheck takes no request from another site.")
        if request.endpoint in ("static", "colours"):
            return  # The refusal below needs its styles, and they hold nothing of anyone.
        g.sets_cookie = access.accepts(request.args.get("token", ""))
        header = request.headers.get("Authorization", "").removeprefix("token ")
        if not (
            g.sets_cookie
            or any(map(access.accepts, (request.cookies.get(access.cookie, ""), header)))
        ):
            abort(403, _NO_TOKEN)

    @app.after_request
    def secure(response: Response) -> Response:
        policy = response.headers.get("Content-Security-Policy", POLICY)
        response.headers["Content-Security-Policy"] = f"{policy}; frame-ancestors 'none'"
        response.headers.update(_HEADERS)
        if g.get("sets_cookie"):
            response.set_cookie(access.cookie, access.token, httponly=True, samesite="Lax")
        return response
