"""Puts the labels of a table's current-station column in order."""

from __future__ import annotations

import re

from taktline.importers.names import means_none
from taktline.importers.task_list import TaskList
from taktline.importers.wording import shown
from taktline_dsl.suggestions import listed


def station_numbers(source: TaskList) -> tuple[dict[str, int], list[str]]:
    """Each placed task's station, counted from 1; and what had to be decided, to tell the user."""
    labels = [task.station.casefold().removesuffix(".0") for task in source.tasks]
    stated = [label for label in labels if label]
    remarks = []
    if labels[0] and len(set(stated)) == len(stated) < len(labels):
        remarks.append("each station is named once, so an empty cell is taken to continue the station above it")
        for index in range(1, len(labels)):
            labels[index] = labels[index] or labels[index - 1]
    placed = {
        task.name: label
        for task, label in zip(source.tasks, labels, strict=True)
        if label == "0" or not means_none(label)
    }
    if unplaced := [shown(task.name) for task in source.tasks if task.name not in placed]:
        remarks.append(f"no station is given for {listed(unplaced)}, so the design leaves them out")
    order = list(dict.fromkeys(placed.values()))
    if len({_pattern(label) for label in order}) <= 1:
        order.sort(key=lambda label: ([int(digits) for digits in re.findall(r"\d{1,9}", label)], label))
    else:
        remarks.append(f"the stations are numbered as they first appear: {listed([shown(label) for label in order])}")
    number_of = {label: number for number, label in enumerate(order, 1)}
    return {name: number_of[label] for name, label in placed.items()}, remarks


def _pattern(label: str) -> str:
    """Labels that differ only by a number or a last letter, such as `WS 2` and `WS10`, have an order of their own."""
    return re.sub(r"\d+[a-z]?\b|\b[a-z]$|\W", "", label)
