"""Lets a request through only if it comes from the studio's own page, or from someone who has its address."""

from __future__ import annotations

import secrets
from typing import NamedTuple

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
MOST_BYTES = 64 * 1024
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Address(NamedTuple):
    """The token is in the path. A cookie would be sent to every other port of the machine too."""

    port: int
    token: str

    def __str__(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/{self.token}/"

    @property
    def hosts(self) -> list[str]:
        return [name + f":{self.port}" * (self.port != 80) for name in (LOOPBACK, "localhost")]


class Guard:
    def __init__(self, app: ASGIApp, address: Address) -> None:
        self.app, self.address = app, address

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        await (self._refusal(scope) or self.app)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers = Headers(scope=scope)
        host, is_reading = headers.get("host"), scope["method"] in ("GET", "HEAD")
        token = scope["path"].removeprefix("/").partition("/")[0]
        if host not in self.address.hosts:  # another site's name may have been pointed at this machine
            return PlainTextResponse("The studio does not answer to this host name.", 403)
        if headers.get("origin") not in (f"http://{host}", None):
            return PlainTextResponse("The studio takes requests from its own page only.", 403)
        if not secrets.compare_digest(token.encode(errors="replace"), self.address.token.encode()):
            return PlainTextResponse("Open the whole address that `taktline studio` printed.", 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse("A request must state its length.", 411)
        if int(headers.get("content-length", 0)) > MOST_BYTES:
            return PlainTextResponse(f"A request may have {MOST_BYTES:,} bytes at most.", 413)
        if not is_reading and headers.get("content-type", "").partition(";")[0] != "application/json":
            return PlainTextResponse("A request must be JSON.", 415)
        return None
