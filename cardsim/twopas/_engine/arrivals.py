"""The entering traffic. It is drawn before the run, so the road cannot affect it.

The order of the draws is the 1986 guide's. Any change to it gives a deck other vehicles.
"""

import math

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twopas._engine.car_following import time_gap
from cardsim.twopas._engine.draws import draw_deviate, draw_driver, pick, uniform
from cardsim.twopas._engine.performance import steady_speed
from cardsim.twopas._engine.state import FAR, NEAR_ZERO, Arrival, Kind, Rules, State, Stream, Way
from cardsim.twopas._study import TYPES, Category


@compiled
def desired_speed(way: Way, category: Category, deviate: float, rules: Rules) -> float:
    speed = rules.mean_speed + way.bias[category] + deviate * way.deviation[category]
    return max(speed, rules.slowest_desire)


@compiled
def draw_arrivals(s: State, direction: int) -> None:
    rules, way, arrivals = s.rules[0], s.ways[direction], s.arrivals[direction]
    stream = Stream.HEADWAYS_2 if direction else Stream.HEADWAYS_1
    speed_stream = Stream.SPEEDS_2 if direction else Stream.SPEEDS_1
    for vehicle_type in range(TYPES):
        speed = steady_speed(s.kinds[vehicle_type], way.upstream_grade, rules)
        way.upstream_speeds[vehicle_type] = speed
    first = 0
    while first < way.demand:
        end = min(first + 1 + pick(way.platoon_sizes, uniform(s.streams, stream)), way.demand)
        for index in range(first, end):
            arrival = arrivals[index]
            arrival.type = pick(way.shares, uniform(s.streams, stream))
            arrival.driver = draw_driver(s.streams, stream, rules)
            arrival.deviate = draw_deviate(s.streams, speed_stream, rules)
            arrival.shift = rules.entering_follower_headway
            if index == first:
                arrival.shift = rules.entering_leader_headway
                arrival.spread = -math.log(uniform(s.streams, stream))
        _put_slowest_first(arrivals, first, end, way, s.kinds, rules)
        first = end
    _schedule(arrivals, way, s.kinds, rules)


@compiled
def _put_slowest_first(
    arrivals: Table[Arrival], first: int, end: int, way: Way, kinds: Table[Kind], rules: Rules
) -> None:
    """A platoon is led by whoever was slowest on the road upstream."""
    slowest, lowest = first, FAR
    for index in range(first, end):
        arrival = arrivals[index]
        desired = desired_speed(way, kinds[arrival.type].category, arrival.deviate, rules)
        speed = min(desired * way.upstream_speed_share, way.upstream_speeds[arrival.type])
        if speed < lowest:
            slowest, lowest = index, speed
    one, other = arrivals[first], arrivals[slowest]
    one.type, other.type = other.type, one.type
    one.driver, other.driver = other.driver, one.driver
    one.deviate, other.deviate = other.deviate, one.deviate


@compiled
def _schedule(arrivals: Table[Arrival], way: Way, kinds: Table[Kind], rules: Rules) -> None:
    """Fit the headways to the run, so that the flow is the one specified.

    Every vehicle needs the headway of steady following. A shorter one is made up to a follower's
    or a leader's least, and a leader's has a random part besides. As the flow rises, the random
    parts shrink, then the making up, and at last the steady headways, so that demand beyond
    capacity queues at the entry.
    """
    steady = shifts = spreads = 0.0
    speed, length_ahead = rules.entering_speed, 0.0
    for index in range(way.demand):
        arrival = arrivals[index]
        gap = time_gap(rules.driver_gap_factors[arrival.driver], speed, rules)
        # Until the headways are added up below, ``time`` holds the steady one.
        arrival.time = gap + (rules.standing_gap + length_ahead) / speed
        arrival.shift = max(arrival.shift - arrival.time, 0.0)
        steady, shifts = steady + arrival.time, shifts + arrival.shift
        spreads, length_ahead = spreads + arrival.spread, kinds[arrival.type].length
    if way.demand == 0:
        return
    span = way.demand / way.flow
    of_steady = min(span / steady, 1.0)
    of_shift = min(max(span - steady, 0.0) / max(shifts, NEAR_ZERO), 1.0)
    of_spread = max(span - steady - shifts, 0.0) / spreads
    time = 0.0
    for index in range(way.demand):
        arrival = arrivals[index]
        time += of_steady * arrival.time + of_shift * arrival.shift + of_spread * arrival.spread
        arrival.time = time
