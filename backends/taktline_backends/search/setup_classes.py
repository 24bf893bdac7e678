"""Setups between classes of operations, for the kernel."""

from __future__ import annotations

from collections.abc import Sequence

from taktline_backends.search import _kernel as kernel
from taktline_compiler.line import Line, Setups


def add_setups(model: kernel.Model, line: Line) -> None:
    """Operations that no stated pair names, and that no rule tells apart, are one class: their states can merge."""
    named: set[int] = set()
    keys: list[str] = []
    for setups in (line.setups, line.return_setups):
        named.update(setups.stated, *setups.stated.values())
        keys += [rule.key for rule in setups.rules]
    numbers: dict[object, int] = {}
    classes = [
        numbers.setdefault(index if index in named else tuple(map(operation.attributes.get, keys)), len(numbers))
        for index, operation in enumerate(line.operations)
    ]
    model.setup_class = classes
    if line.setups:
        model.set_setups(_setup_times(line, line.setups, classes))
    if line.return_setups:
        model.set_return_setups(_setup_times(line, line.return_setups, classes))


def _setup_times(line: Line, setups: Setups, classes: Sequence[int]) -> kernel.SetupTimes:
    examples = dict(zip(classes, line.operations, strict=True))
    rules = []
    for key, time, _ in setups.rules:
        codes: dict[str | None, int] = {None: -1}
        values = [examples[number].attributes.get(key) for number in range(len(examples))]
        rules.append((time, [codes.setdefault(value, len(codes)) for value in values]))
    rows = [
        (classes[source], [classes[target] for target in times], list(times.values()))
        for source, times in setups.stated.items()
    ]
    return kernel.SetupTimes(len(examples), rules, rows)
