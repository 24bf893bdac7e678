"""The shop model's goals."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable

from benchmarks.peers.shop_model import Layout, Slot, Variable
from benchmarks.peers.shop_timing import Timing


def goal_of(name: str, layout: Layout, timing: Timing) -> Variable:
    slots = layout.slots
    match name:
        case "stations":
            return sum(slot.used for slot in slots)
        case "machines":
            return sum(slot.machines() for slot in slots)
        case "workers":
            return _workers(layout, timing)
        case "takt":
            return layout.scaled_takt
        case "activation":
            parts = list(enumerate(layout.spec.parts))
            return sum(part.activation * slot.active[index] for slot in slots for index, part in parts)
        case "cost":
            wages = layout.spec.worker_cost and layout.spec.worker_cost * _workers(layout, timing)
            return wages + sum(price * number for price, number, _ in _things(layout))
        case "investment":
            return sum(price * _excess(layout, number, owned) for price, number, owned in _things(layout))
        case "moves":
            homes = layout.facts.homes.items()
            return len(homes) - sum(slots[home - 1].holds.get(i, 0) for i, home in homes if home <= len(slots))
        case "reassignments":
            return _reassignments(layout)
    raise ValueError(f"the shop model lacks the goal {name}")


def _on_each_machine(layout: Layout, slot: Slot, amount: Variable, most: int) -> Variable:
    copies = layout.spec.machines_per_station
    if copies == 1:
        return amount
    machines, total = layout.integer(copies), layout.integer(copies * most)
    layout.model.add(machines == slot.machines())
    layout.model.add_multiplication_equality(total, [amount, machines])
    return total


def _workers(layout: Layout, timing: Timing) -> Variable:
    crews = zip(layout.slots, timing.workers, strict=True)
    return sum(_on_each_machine(layout, slot, crew, layout.spec.crew) for slot, crew in crews)


def _things(layout: Layout) -> list[tuple[int, Variable, int]]:
    """For each thing that has a price: that, how many the design has, and how many the earlier design has."""
    spec, slots, old = layout.spec, layout.slots, layout.spec.earlier
    things = [
        (spec.station_cost, sum(slot.used for slot in slots), len(old)),
        (spec.machine_cost, sum(slot.machines() for slot in slots), sum(each.machines for each in old)),
    ]
    for index, kind in enumerate(spec.resources):
        owned = sum(each.machines for each in old if each.resource == index)
        things.append((kind.cost, sum(slot.machines(index) for slot in slots), owned))
    copies: dict[tuple[str, str], list[Variable]] = defaultdict(list)
    for slot in slots:
        for held, has in slot.values.items():
            if spec.price(*held):
                copies[held].append(_on_each_machine(layout, slot, has, 1))
    installed: Counter[Hashable] = Counter()
    for each in old:
        for key in layout.facts.priced:
            installed.update({(key, value): each.machines for value in spec.values_of(key, each.operations)})
    return things + [(spec.price(*held), sum(numbers), installed[held]) for held, numbers in copies.items()]


def _excess(layout: Layout, number: Variable, owned: int) -> Variable:
    bought = layout.integer(len(layout.slots) * layout.spec.machines_per_station)
    layout.model.add(bought >= number - owned)
    return bought


def _reassignments(layout: Layout) -> Variable:
    """Each old station is matched with at most one slot, and the matched keep their order."""
    model = layout.model
    stays: dict[int, list[Variable]] = defaultdict(list)
    previous: Variable = 0
    for old in layout.spec.earlier:
        matches = [layout.flag() for _ in layout.slots]
        model.add_at_most_one(matches)
        reached = layout.integer(len(layout.slots))
        model.add(reached >= previous + sum(matches))
        previous = reached
        for number, (slot, matched) in enumerate(zip(layout.slots, matches, strict=True), 1):
            model.add(reached == number).only_enforce_if(matched)
            staying = {i: layout.flag() for i in old.operations if i in slot.holds}
            for operation, stay in staying.items():
                model.add_bool_and([matched, slot.holds[operation]]).only_enforce_if(stay)
                stays[operation].append(stay)
            model.add_bool_or([~matched, *staying.values()])
            _limit_staying(layout, staying, matched)
    return len(layout.facts.homes) - sum(layout.one_of(ways) for ways in stays.values())


def _limit_staying(layout: Layout, staying: dict[int, Variable], matched: Variable) -> None:
    """Redundant: what stays of an old station fits one station."""
    facts = layout.facts
    for gauge, least in zip(facts.gauges, facts.least, strict=True):
        room = int(layout.takt * facts.top_rate(gauge)) * layout.spec.crew
        if facts.sequential and sum(least[i] for i in staying) > room:
            layout.model.add(sum(least[i] * stay for i, stay in staying.items()) <= room * matched)
