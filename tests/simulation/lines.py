"""Small lines with a design, and the outputs that theory gives for them."""

import numpy as np

import taktline
from taktline import Station, Step
from taktline.api.lines import unwrapped
from taktline.designs.named import with_indices
from taktline.simulation.plant import Plant


def serial(times, statements="", machines=None, places=None):
    """One operation a station."""
    text = "".join(f"operation o{index} time {time}\n" for index, time in enumerate(times))
    line = taktline.loads(f"max machines per station 9\nmax stations 99\nminimize takt\n{text}{statements}\n")
    machines, places = machines or [1] * len(times), places or [None] * len(times)
    return line, [
        Station(steps=(Step((f"o{index}",)),), machines=machines[index], buffer=(*places, None)[index])
        for index in range(len(times))
    ]


def plant_of(line, design):
    return Plant(unwrapped(line), with_indices(unwrapped(line), design)[0])


def exponential_pair(first, second, statements=""):
    """The language has no exponential times, so the plant's own draws are replaced."""
    plant = plant_of(*serial([first, second], f"variation 100%\n{statements}"))
    for (work,), mean in zip(plant._work, (first, second), strict=True):
        work.draw = lambda random, count, mean=mean: random.exponential(mean, count)
    return plant


def birth_and_death(first, second, places):
    """The chances of 0 to places + 2 parts being past the first station's work."""
    weights = (second / first) ** np.arange(places + 3)
    return weights / weights.sum()
