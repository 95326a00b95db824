"""The traffic of a 1977 deck, by the report's rules and from cardsim's own random numbers."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from cardsim._core.simulation.streams import new_streams
from cardsim.texas._study import Approach, Demand, Layout, Traffic, Turn
from cardsim.texas._traffic import variates
from cardsim.texas._traffic.stream import ARRIVAL, Arrivals, Note, Remark, Search, Stream
from cardsim.texas._traffic.variates import Integers, Reals

_DRAWS_PER_VEHICLE = 5
_BATCH = 1024


def generate(layout: Layout, traffic: Traffic, replicate: int | None) -> Stream:
    """Each approach has its own streams, so a change to one leaves the others' traffic alone."""
    streams = new_streams([each.seed for each in layout.inbound], replicate)
    parts, searches = [_special_vehicles(traffic)], []
    for approach, stream in zip(layout.inbound, streams, strict=True):
        [demand], count = approach.demands, 0
        if demand.volume_vph:
            bits = np.random.PCG64(int(stream))
            timing, traits = np.random.Generator(bits), np.random.Generator(bits.jumped())
            headways = _headways(demand, traffic.minutes * 60, timing)
            draws = _open_unit(traits.random((count := len(headways), _DRAWS_PER_VEHICLE)))
            parts.append(_vehicles(layout, approach, traffic, headways, draws))
        searches.append(Search(approach.number, 1, count, 1))
    arrivals = np.concatenate(parts)
    for column, classes in (
        ("vehicle_class", traffic.vehicle_classes),
        ("driver_class", traffic.driver_classes),
    ):
        arrivals["is_logged"] |= np.take([each.logged for each in classes], arrivals[column] - 1)
    order = np.argsort(arrivals["entry_s"], kind="stable")
    arrivals = arrivals[order]
    for approach in layout.inbound:
        own = arrivals["approach"] == approach.number
        arrivals["lane"][own] = _lanes_with_room(approach, arrivals[own], traffic.least_headway_s)
    has_room = arrivals["lane"] > 0
    arrivals["lane"] = abs(arrivals["lane"])
    remarks = list(_remarks(arrivals, has_room, order))
    seeds = dict.fromkeys(layout.inbound_numbers, 0)
    return Stream(arrivals[has_room], arrivals[~has_room], remarks, searches, seeds)


def _remarks(vehicles: Arrivals, has_room: NDArray[np.bool_], order: Integers) -> Iterator[Remark]:
    """The special vehicles stood first before the sorting, so ``order`` has their indexes."""
    numbers = np.cumsum(has_room)
    for at in np.flatnonzero(vehicles["is_special"] | ~has_room):
        place: tuple[float, int, int] = vehicles[["entry_s", "approach", "lane"]][at].tolist()
        if has_room[at]:
            yield Remark((Note.AS_READ,), *place, special=int(order[at]))
            yield Remark((Note.INSERTED,), *place, special=int(order[at]), vehicle=int(numbers[at]))
        else:
            yield Remark((Note.TOO_CLOSE,), *place)


def _open_unit(draws: Reals) -> Reals:
    return np.maximum(draws, 2.0**-54)


def _headways(demand: Demand, seconds: float, generator: np.random.Generator) -> Reals:
    batches, total = [], 0.0
    while total <= seconds:
        batches.append(variates.headways_s(demand, _open_unit(generator.random(_BATCH))))
        total += batches[-1].sum()
    headways = np.concatenate(batches)
    return headways[np.cumsum(headways) <= seconds]


def _vehicles(
    layout: Layout, approach: Approach, traffic: Traffic, headways: Reals, draws: Reals
) -> Arrivals:
    demand = approach.demand
    assert demand
    vehicle = variates.choices([demand.percent_by_class], 0, draws[:, 0])
    driver = variates.choices(
        [each.percent_by_driver for each in traffic.vehicle_classes], vehicle, draws[:, 1]
    )
    destination = variates.choices([list(demand.percent_to.values())], 0, draws[:, 2])
    lane = _lanes(layout, approach, destination, draws[:, 3])
    factors = np.take([each.factor / 100 for each in traffic.vehicle_classes], vehicle)
    factors *= np.take([each.factor / 100 for each in traffic.driver_classes], driver)
    top_speeds = np.take([each.top_speed_fps for each in traffic.vehicle_classes], vehicle)

    part = np.zeros(len(headways), ARRIVAL)
    part["headway_s"], part["period"] = headways, 1
    part["entry_s"] = np.cumsum(headways)
    speeds = variates.desired_speeds_fps(demand, factors, draws[:, 4])
    part["desired_speed_fps"] = np.minimum(speeds, top_speeds)
    part["vehicle_class"], part["driver_class"] = vehicle + 1, driver + 1
    part["approach"], part["lane"] = approach.number, lane + 1
    part["to_approach"] = np.take(layout.outbound_numbers, destination)
    return part


def _lanes(layout: Layout, approach: Approach, destination: Integers, draws: Reals) -> Integers:
    assert approach.demand
    turns = [max(approach.turn_to(outbound), Turn.LEFT) for outbound in layout.outbound]
    by_turn = np.bincount(turns, list(approach.demand.percent_to.values()), len(Turn))
    percents = [lane.percent_entering for lane in approach.lanes]
    shares = lane_shares(
        percents,
        by_turn[Turn.LEFT],
        by_turn[Turn.RIGHT],
        approach.demand.percent_left_in_median_lane,
        approach.demand.percent_right_in_curb_lane,
    )
    # Percents that add up to a little over 100 can leave a rare movement no room.
    weights = [row if sum(row) > 0 else percents for row in shares]
    return variates.choices(weights, np.take(turns, destination) - Turn.LEFT, draws)


def _lanes_with_room(approach: Approach, vehicles: Arrivals, least_headway_s: float) -> list[int]:
    """One who would enter too close to another takes the nearest entry lane that has room.

    If none has, its lane is negated. A special vehicle always keeps its own.
    """
    lanes, is_special = vehicles["lane"].tolist(), vehicles["is_special"].tolist()
    times, reach = vehicles["entry_s"], least_headway_s - 1e-6
    firsts, ends = np.searchsorted(times, times - reach), np.searchsorted(times, times + reach)
    entries = [lane.number for lane in approach.lanes if lane.percent_entering]
    for at in np.flatnonzero((ends - firsts > 1) & ~vehicles["is_special"]).tolist():
        taken = {lanes[n] for n in range(firsts[at], ends[at]) if n < at or is_special[n]}
        free = [lane for lane in entries if lane not in taken]
        lanes[at] = min(free, key=lambda lane: abs(lane - lanes[at]), default=-lanes[at])
    return list(lanes)


def _special_vehicles(traffic: Traffic) -> Arrivals:
    rows = [
        (
            each.entry_s,
            0.0,
            min(
                each.desired_speed_fps,
                traffic.vehicle_classes[each.vehicle_class - 1].top_speed_fps,
            ),
            each.vehicle_class,
            each.driver_class,
            each.approach,
            each.lane,
            each.to_approach,
            True,
            bool(each.log),
            "",
            0,
            number,
        )
        for number, each in enumerate(traffic.special_vehicles, 1)
    ]
    return np.array(rows, ARRIVAL)


def lane_shares(
    lanes: Sequence[float],
    left: float,
    right: float,
    percent_left_in_median: float,
    percent_right_in_curb: float,
) -> list[list[float]]:
    """Percents of the volume by lane, for left turns, straight movements and right turns.

    Turners are drawn to their own side, and every lane keeps its share of the volume. If
    the outermost lane is a bay, they all take the nearest lanes that have room.
    """
    room, order = list(lanes), list(range(len(lanes)))
    lefts = _fill(room, order, left, percent_left_in_median)
    rights = _fill(room, order[::-1], right, percent_right_in_curb)
    return [lefts, room, rights]


def _fill(room: list[float], order: list[int], turners: float, percent_first: float) -> list[float]:
    placed = [0.0] * len(room)
    wishes = [(order[0], turners * percent_first / 100)]
    wishes += [(lane, turners) for lane in (*order[1:], order[0])]
    for lane, wish in wishes:
        share = max(0.0, min(wish, room[lane], turners - sum(placed)))
        placed[lane] += share
        room[lane] -= share
    return placed
