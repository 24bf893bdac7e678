"""The studio over HTTP. No request names a file."""

from __future__ import annotations

import json
import os
import secrets
import socket
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import uvicorn
from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Mount, Route

from taktline.designs.checking import judged
from taktline.designs.named import with_indices, with_names
from taktline.designs.rebalancing import with_reference
from taktline.designs.writing import design_text
from taktline.errors import OptionError
from taktline.reports.page import design_page_text
from taktline.reports.plan import plan_bytes
from taktline.results.records import Objective
from taktline.results.result import Result
from taktline.studio.desk import FAULTS, Command, Desk, message_of
from taktline.studio.draft import RefusedError
from taktline.studio.edits import Model, Target
from taktline.studio.guard import LOOPBACK, Address, Guard
from taktline.studio.places import Places
from taktline.studio.view import progress_of, view_of

STATIC = Path(__file__).with_name("static")
MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
"""Python's own table comes from the registry on Windows, where scripts are often plain text."""
REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


class Order(Model):
    revision: int
    command: Command


class Question(Model):
    """Where an operation may go, or with a target what it would do there."""

    operation: str
    to: Target | None = None


class Studio:
    """Listens from the moment that it is made, and answers while `serve` runs."""

    def __init__(self, desk: Desk, port: int = 0) -> None:
        self.desk, self._lock = desk, threading.Lock()
        self.socket = _listening(port)
        self.address = Address(self.socket.getsockname()[1], secrets.token_urlsafe(24))
        routes = [
            _static("/", STATIC / "index.html"),
            *(_static(f"/{file.name}", file) for file in STATIC.iterdir() if file.suffix in MEDIA_TYPES),
            _route("GET", "/state", lambda request, _: self._state(request.query_params.get("seen"))),
            _route("POST", "/command", lambda _, body: self._obey(Order.model_validate_json(body))),
            _route("POST", "/places", lambda _, body: self._places(Question.model_validate_json(body))),
            _route("GET", "/report", lambda *_: self._report()),
            _route("GET", "/export.design", lambda *_: self._export(".design")),
            _route("GET", "/export.xlsx", lambda *_: self._export(".xlsx")),
            _route("GET", "/export.csv", lambda *_: self._export(".csv")),
        ]
        app = Guard(Starlette(routes=[Mount(f"/{self.address.token}", routes=routes)]), self.address)
        # With h11, a body is never longer than its stated length, and the size of the headers is limited.
        config = uvicorn.Config(
            app, http="h11", ws="none", lifespan="off", log_config=None, log_level="error", proxy_headers=False
        )
        self._server = uvicorn.Server(config)

    def serve(self) -> None:
        """Until Ctrl-C or `close`."""
        try:
            self._server.run([self.socket])
        finally:
            self.desk.stop()

    def close(self) -> None:
        self._server.should_exit = True

    def _state(self, seen: str | None) -> Response:
        with self._lock:
            self.desk.refresh()
            return self._shown(is_seen=seen == str(self.desk.revision))

    def _obey(self, order: Order) -> Response:
        with self._lock:
            self.desk.obey(order.command, order.revision)
            return self._shown(is_seen=False)

    def _shown(self, *, is_seen: bool) -> Response:
        desk = self.desk
        view = None if is_seen else view_of(desk)
        return _json({"revision": desk.revision, "progress": progress_of(desk), "view": view})

    def _places(self, question: Question) -> Response:
        with self._lock:
            line, draft = self.desk.line, self.desk.draft
        places = Places(line, draft, question.operation)
        return _json(places.tried(question.to.place) if question.to else places.lanes())

    def _report(self) -> Response:
        with self._lock:
            desk = self.desk
            line, stations, earlier = desk.line, desk.draft.stations, desk.saved.stations if desk.is_unsaved else ()
        page = design_page_text(line, stations, earlier or None).encode("utf-8", "backslashreplace")
        return HTMLResponse(page, headers={"Content-Security-Policy": REPORT_POLICY})

    def _export(self, suffix: str) -> Response:
        with self._lock:
            line, stations, saved = self.desk.line, self.desk.draft.stations, self.desk.saved.stations
        if suffix == ".design":
            content = design_text(stations).encode("utf-8", "backslashreplace")
        else:
            faults, values = judged(with_reference(line, saved or None, required=False), stations, {})
            if faults:
                raise RefusedError("A station plan is exported only from a design that meets every rule.")
            goals = tuple(Objective(goal, value, None) for goal, value in values.items())
            loaded = with_names(line, with_indices(line, stations)[0])
            result = Result(line=line.title, status="feasible", objectives=goals, stations=loaded)
            content = plan_bytes(line, result, suffix)
        name = quote(Path(self.desk.saved.path).stem + suffix, errors="replace")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
        return Response(content, headers=headers, media_type="application/octet-stream")


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0).lower() if os.name != "nt" else "it is taken or reserved"
        raise OptionError(f"cannot listen on port {port}: {cause}; leave --port out for a free one") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each small answer waits 40 ms
    return listener


def _static(path: str, file: Path) -> Route:
    content = file.read_bytes()
    return Route(path, lambda _: Response(content, media_type=MEDIA_TYPES[file.suffix]))


def _route(method: str, path: str, answer: Callable[[Request, bytes], Response]) -> Route:
    async def endpoint(request: Request) -> Response:
        try:
            return await run_in_threadpool(answer, request, await request.body())
        except ValidationError as error:
            fault = error.errors()[0]
            return _json({"error": f"{fault['loc'][-1] if fault['loc'] else 'request'}: {fault['msg']}"}, 422)
        except FAULTS as error:
            return _json({"error": message_of(error)}, 409)

    return Route(path, endpoint, methods=[method])


def _json(content: Any, status: int = 200) -> Response:
    """In ASCII, which can also carry a file name that is not valid Unicode."""
    return Response(json.dumps(content), status, media_type="application/json")
