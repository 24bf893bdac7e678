"""The state behind the page: the files, the draft with its history, and the solve that is running."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from taktline.errors import OptionError
from taktline.studio.draft import Draft, History, RefusedError, Trial
from taktline.studio.edits import Edit, Model
from taktline.studio.files import DesignFile, LineFile
from taktline.studio.runs import Answer, Run
from taktline_compiler.design import Design
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError

USUAL_SECONDS = 10
FAULTS = (RefusedError, InputError, OptionError)
"""What a user can cause."""


class Solve(Model):
    do: Literal["solve", "repair"]
    seconds: Annotated[float, Field(gt=0, le=86_400)] = USUAL_SECONDS


class Act(Model):
    do: Literal["undo", "redo", "save", "load", "stop"]


class Look(Model):
    """How the chart is drawn. `part` is a type's name, or none for the mix."""

    do: Literal["look"] = "look"
    compare: bool = False
    part: str | None = None


Command = Annotated[Edit | Solve | Act | Look, Field(discriminator="do")]


class Desk:
    """For one thread at a time. `revision` grows with every change that the page would show."""

    def __init__(self, source: LineFile, saved: DesignFile, trial: Trial) -> None:
        self.source, self.saved = source, saved
        self.history = History(Draft(saved.stations, trial=trial))
        self.revision, self.look = 1, Look()
        self.run: Run | None = None
        self.answer: Answer | None = None
        self.failure: str | None = None
        """Why the last solve gave no answer."""
        self.is_overtaken = False
        """Whether the design file has a change that was not loaded."""
        self._previewed: Design | None = None
        self._tried = source.line, trial, trial.on(source.line)

    @property
    def draft(self) -> Draft:
        return self.history.now

    @property
    def is_unsaved(self) -> bool:
        return self.draft.stations != self.saved.stations

    @property
    def line(self) -> Line:
        """With the draft's takt and absences."""
        source, trial = self.source.line, self.draft.trial
        if self._tried[0] is not source or self._tried[1] != trial:
            try:
                self._tried = source, trial, trial.on(source)
            except InputError:  # the line has changed, and takes that takt no more
                self.history.now = replace(self.draft, trial=Trial(absent=trial.absent))
                return self.line
        return self._tried[2]

    def obey(self, command: Command, revision: int) -> None:
        """`revision` is the one that the user was looking at. Raises one of `FAULTS`."""
        if isinstance(command, Look):
            self.look = command
        elif command.do == "stop":
            self.stop()
        elif self.run:
            raise RefusedError("Stop the solver first.")
        elif revision != self.revision:
            raise RefusedError("The design or the line has changed meanwhile. Please try again.")
        elif isinstance(command, Solve):
            self.solve(command.seconds, is_repair=command.do == "repair")
        elif isinstance(command, Act):
            self._act(command.do)
        else:
            draft = command.applied(self.line, self.draft)
            if draft.trial != self.draft.trial:
                self._tried = self.source.line, draft.trial, draft.trial.on(self.source.line)
            self.history.record(draft)
        self.revision += 1

    def solve(self, seconds: float = USUAL_SECONDS, *, is_repair: bool = False) -> None:
        if is_repair and not self.draft.stations:
            raise RefusedError("There is no design to repair.")
        self.answer = self.failure = self._previewed = None
        self.run = Run(self.line, self.draft, self.saved.stations, seconds, is_repair=is_repair)

    def stop(self) -> None:
        if self.run:
            self.run.stop()

    def refresh(self) -> None:
        """Takes in what has happened on disk and in the solver."""
        self.revision += any([self._follow_line(), self._follow_run(), self._follow_design()])

    def _act(self, what: str) -> None:
        match what:
            case "undo":
                self.history.undo()
            case "redo":
                self.history.redo()
            case "save":
                self.saved.write(self.draft.stations)
            case "load":
                self._load()

    def _load(self) -> None:
        """Locks were about the design that is replaced. A file that is gone takes nothing with it."""
        self.saved.read(self.line)
        self.is_overtaken = False
        if self.saved.stations and self.is_unsaved:
            self.history.record(Draft(self.saved.stations, trial=self.draft.trial))

    def _follow_line(self) -> bool:
        line = self.source.line
        has_changed = self.source.refresh()
        if self.source.line is not line:
            self.stop()
            self.failure = "The line changed, so the solver was stopped." if self.run else None
            self.run = self.answer = None
        return has_changed

    def _follow_run(self) -> bool:
        run, shown = self.run, self._previewed
        if run is None:
            return False
        if not run.is_done:
            self._previewed = run.best
            return self._previewed is not shown
        self.run = None
        try:
            self.answer = run.answer()
            self.history.record(self.answer.draft)
        except Exception as error:  # whatever went wrong, the work on the page must go on
            self.failure = message_of(error) if isinstance(error, FAULTS) else f"The solver failed: {error!r}"
        return True

    def _follow_design(self) -> bool:
        was, self.is_overtaken = self.is_overtaken, self.saved.has_changed()
        if self.is_overtaken and not self.is_unsaved and not self.run:
            try:
                self._load()
            except InputError:
                return not was
            return True
        return was != self.is_overtaken


def message_of(error: Exception) -> str:
    if not isinstance(error, InputError):
        return str(error)
    span, message, hint = error.diagnostics[0][:3]
    place = span.file + f":{span.line}" * (span[1:] != (1, 1, 1, 1))
    return f"{place}: {message}" + f"; {hint}" * bool(hint)
