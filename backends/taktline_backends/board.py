"""The one place where backends meet: the best verified design, the proven bounds and the clock."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from typing import Literal, NamedTuple

from taktline_compiler.design import Design
from taktline_compiler.line import Line, Value
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class BackendError(Exception):
    """A backend posted a design that breaks a rule, or a proof that a design refutes."""


class Standing(NamedTuple):
    """The board at one moment. `values` and `bounds` follow the line's goals; `values` is empty with no design."""

    status: Status
    design: Design | None
    values: tuple[Value, ...]
    bounds: tuple[Value, ...]

    @property
    def proven_goals(self) -> int:
        """How many of the leading goals are at their bounds."""
        pairs = enumerate(zip(self.values, self.bounds, strict=False))
        return next((index for index, (value, bound) in pairs if bound < value), len(self.values))


class Board:
    """Safe to use from several threads."""

    def __init__(self, line: Line, deadline: float = math.inf) -> None:
        """`deadline` is on the clock of `time.monotonic`."""
        self.line = line
        self.deadline = deadline
        self.notices: list[str] = []
        self.standing = Standing("unknown", None, (), (0,) * len(line.goals))
        self.work = 0
        """The search's steps so far: unlike time, the same in every run with one thread."""
        self._lock = threading.RLock()
        self._listeners: list[Callable[[], None]] = []
        self._floors: list[Value] = [0] * len(line.goals)
        self._bounds: dict[tuple[Value, ...], Value] = {}
        self._infeasible = False
        self._stopped = False

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def over(self) -> bool:
        """Whether backends should return: all is proven, time is up, or `stop` was called."""
        return self._stopped or self.standing.status in ("optimal", "infeasible") or not self.seconds_left

    def offer(self, design: Design) -> bool:
        """Verify a design, and keep it if it is the best so far. Returns whether it was kept."""
        values = goal_values(self.line, design)
        if self.standing.design is not None and values >= self.standing.values:
            return False
        if broken := violations(self.line, design):
            raise BackendError(f"a backend's design breaks a rule: {broken[0].message}")
        with self._lock:
            if self.standing.design is not None and values >= self.standing.values:
                return False
            self._publish(design, values)
        return True

    def prove(self, given: tuple[Value, ...], bound: Value) -> None:
        """Post a lower bound on the goal after `given`, for the designs whose leading goals have those values."""
        with self._lock:
            if bound > self._bounds.get(given, 0):
                self._bounds[given] = bound
                self._publish(self.standing.design, self.standing.values)

    def prove_floors(self, floors: list[Value]) -> None:
        """Post for each goal a lower bound that holds whatever the goals before it are."""
        with self._lock:
            self._floors = [max(pair) for pair in zip(self._floors, floors, strict=True)]
            self._publish(self.standing.design, self.standing.values)

    def prove_infeasible(self) -> None:
        with self._lock:
            self._infeasible = True
            self._publish(self.standing.design, self.standing.values)

    def spend(self, work: int) -> None:
        with self._lock:
            self.work += work
            self._notify()

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            self._notify()

    def notice(self, message: str) -> None:
        """Tell the user, once, of something that limited the run."""
        with self._lock:
            if message not in self.notices:
                self.notices.append(message)
                self._notify()

    def listen(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call `listener`, in the posting thread, after each change and on `stop`. Returns the way to end that."""

        def leave() -> None:
            with self._lock:
                self._listeners.remove(listener)

        with self._lock:
            self._listeners.append(listener)
        return leave

    def _publish(self, design: Design | None, values: tuple[Value, ...]) -> None:
        bounds = tuple(
            max(floor, self._bounds.get(values[:index], 0)) if index <= len(values) else floor
            for index, floor in enumerate(self._floors)
        )
        status: Status = "infeasible" if self._infeasible else "unknown"
        if design is not None:
            if self._infeasible or any(bound > value for bound, value in zip(bounds, values, strict=True)):
                raise BackendError(f"a verified design with values {values} refutes a backend's proof")
            status = "optimal" if bounds == values else "feasible"
        self.standing = Standing(status, design, values, bounds)
        self._notify()

    def _notify(self) -> None:
        for listener in tuple(self._listeners):
            listener()
