"""The native search. backends/kernel/core/model.hpp says what each field means."""

from collections.abc import Callable, Sequence
from enum import Enum

UNLIMITED: int
UNABLE: int
AS_USUAL: int

class Tooling(Enum):
    plain = 0
    blocks = 1
    equipment = 2

class Strategy(Enum):
    forward = 0
    backward = 1
    cover = 2
    ladder = 3

class SetTable:
    def __init__(self, rows: Sequence[bytes], /) -> None: ...

class Tool:
    def __init__(self, operations: Sequence[int], times: Sequence[int], /) -> None: ...

class Prices:
    def __init__(
        self,
        station: int,
        machine: int,
        worker: int,
        move: int,
        reassignment: int,
        tools: Sequence[int],
        parts: Sequence[int],
        modes: Sequence[int],
        sets: Sequence[int],
        stocks: Sequence[int],
        /,
    ) -> None: ...

class Capacity:
    def __init__(self, weights: Sequence[int], room: int, /) -> None: ...

class Family:
    def __init__(self, first: int, end: int, most: int, /) -> None: ...

class Distance:
    def __init__(self, left: Sequence[int], right: Sequence[int], least: int, /) -> None: ...

class Rooms:
    def __init__(self, capacity: Sequence[int], mean: Sequence[int], /) -> None: ...

class Mode:
    times: list[int]
    def __init__(self, times: Sequence[int], /) -> None: ...

class Stocked(Enum):
    stations = 0
    machines = 1
    tool = 2
    mode = 3
    set = 4

class Stock:
    def __init__(self, of: Stocked, item: int, free: int, is_scarce: bool, /) -> None: ...

class Cap:
    def __init__(self, prices: Prices, most: int, /) -> None: ...

class SetupTimes:
    def __init__(
        self,
        classes: int,
        rules: Sequence[tuple[int, Sequence[int]]],
        rows: Sequence[tuple[int, Sequence[int], Sequence[int]]],
        /,
    ) -> None: ...

class Model:
    count: int
    simultaneous: bool
    tooling: Tooling
    time: Sequence[int]
    part_times: Sequence[Sequence[int]]
    capacities: Sequence[Capacity]
    sets: Sequence[Sequence[int]]
    families: Sequence[Family]
    distances: Sequence[Distance]
    shares: Sequence[int]
    handling: int
    modes: Sequence[Mode]
    crew: int
    sides: int
    sides_of: Sequence[int]
    holes: SetTable
    stocks: Sequence[Stock]
    order: Sequence[int]
    predecessors: Sequence[Sequence[int]]
    conflicts: SetTable
    conflicts_are_implied: bool
    together: Sequence[Sequence[int]]
    apart: Sequence[Sequence[int]]
    reach: Sequence[int]
    parts_of: Sequence[int]
    part_count: int
    tools: Sequence[Tool]
    tool_conflicts: Sequence[Sequence[int]]
    tools_apart: Sequence[Sequence[int]]
    setup_class: Sequence[int]
    likeness: Sequence[int]
    earliest: Sequence[int]
    latest: Sequence[int]
    reference: Sequence[int]
    tools_per_station: int
    max_stations: int
    max_machines: int
    least_stations: int
    least_machines: int
    prices: Prices
    caps: Sequence[Cap]
    def __init__(self, original: Model = ..., /) -> None: ...
    def forget_times(self) -> None: ...
    def set_rooms(self, largest: Rooms, by_mode: Sequence[Rooms], /) -> None: ...
    def set_setups(self, times: SetupTimes, /) -> None: ...
    def set_return_setups(self, times: SetupTimes, /) -> None: ...

class Step:
    tool: int
    operations: list[int]
    mode: int
    worker: int
    side: int

class Control:
    def __init__(self, seconds: float, on_design: Callable[[list[list[Step]]], None], /) -> None: ...
    @property
    def cutoff(self) -> int: ...
    def lower_cutoff(self, price: int, /) -> None: ...
    def stop(self) -> None: ...

class Outcome:
    bound: int
    work: int
    out_of_memory: bool

class Engine:
    def run(self, width: int, memory_bytes: int, control: Control, /) -> Outcome: ...

class Flow:
    def __init__(self, machines: Sequence[int], places: Sequence[int], /) -> None: ...
    def feed(self, times: object, /) -> None: ...
    def tallies(self) -> list[list[float]]: ...

def strategies_for(model: Model, /) -> list[Strategy]: ...
def has_own_space(model: Model, /) -> bool: ...
def make_engine(model: Model, strategy: Strategy, seed: int, general: bool, /) -> Engine: ...
