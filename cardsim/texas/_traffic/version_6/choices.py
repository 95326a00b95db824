"""How DVPRO picks a class, a lane and a speed."""

import math
from array import array
from collections.abc import Sequence

from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._arithmetic import single
from cardsim.texas._study import Demand, Traffic, Turn
from cardsim.texas._traffic.version_6.draws import Draws

MOST_TRIES = 100
_UNSTEERED_SHARE = single(0.1)
_Z_OF_85TH_PERCENTILE = 1.0364334
_LEAST_DEVIATION_FPS = 0.001


class Quota:
    """Goals in percent, and the counts so far, which steer the next pick toward the goals."""

    def __init__(self, percents: Sequence[float]) -> None:
        self._goals = array("f", percents)
        self._counts = [0] * len(percents)

    def pick(self, draws: Draws, planned: int) -> int:
        """``planned`` is how many are to be picked in all."""
        wanted, reached = 100 * draws.one(), 0.0
        for at, weight in enumerate(self._weights(planned)):
            reached += weight
            if reached >= wanted:
                return at
        return len(self._goals) - 1

    def count(self, at: int) -> None:
        self._counts[at] += 1

    def _weights(self, planned: int) -> Sequence[float]:
        done = sum(self._counts)
        planned = max(planned, done + 1)
        if done <= len(self._goals) or single(done / planned) < _UNSTEERED_SHARE:
            return self._goals
        due = array("f", [goal * planned for goal in self._goals])
        lacking = array(
            "f", [max(d - 100 * n, 0.0) for d, n in zip(due, self._counts, strict=True)]
        )
        total = 0.0
        for part in lacking:
            total = single(total + part)
        shares = array("f", [part / total for part in lacking]) if total else lacking
        return array("f", [100 * share for share in shares])


def lane_percents(demand: Demand, by_turn: dict[Turn, float]) -> dict[Turn, list[float]]:
    """For each turn, the percent of its vehicles that are to enter in each lane."""
    room = [*map(single, demand.percent_by_lane)]
    lefts = _fill(room, by_turn[Turn.LEFT], demand.percent_left_in_median_lane, demand, 1)
    rights = _fill(room, by_turn[Turn.RIGHT], demand.percent_right_in_curb_lane, demand, -1)
    return {
        turn: [
            single(single(100 * part) / by_turn[turn]) if by_turn[turn] else 0.0 for part in parts
        ]
        for turn, parts in ((Turn.LEFT, lefts), (Turn.STRAIGHT, room), (Turn.RIGHT, rights))
    }


def _fill(
    room: list[float], turners: float, outer_percent: float, demand: Demand, step: int
) -> list[float]:
    """Turners take up the room in the lanes, from their own side on."""
    lanes = list(range(len(room)))[::step]
    placed, waiting = [0.0] * len(room), turners
    for lane in lanes:
        is_limited = lane == lanes[0] and len(lanes) > 1 and demand.percent_by_lane[lanes[1]]
        wish = single(single(outer_percent / 100) * turners) if is_limited else waiting
        placed[lane] = min(wish, room[lane])
        room[lane], waiting = single(room[lane] - placed[lane]), single(waiting - placed[lane])
    return placed


class Speeds:
    """Normal speeds. A keen driver in a lively vehicle keeps to the upper part of their range."""

    def __init__(self, traffic: Traffic) -> None:
        factors = [
            [
                single(driver.factor * single(vehicle.factor / 10_000))
                for driver in traffic.driver_classes
            ]
            for vehicle in traffic.vehicle_classes
        ]
        least, most = min(map(min, factors)), max(map(max, factors))
        self._keenness = [[_keenness(each, least, most) for each in row] for row in factors]

    def draw(self, draws: Draws, demand: Demand, vehicle: int, driver: int) -> float:
        mean_mph, fast_mph = single(demand.mean_speed_mph), single(demand.speed_85_mph)
        mean = single(FPS_PER_MPH * mean_mph)
        deviation = single(FPS_PER_MPH * single(fast_mph - mean_mph) / _Z_OF_85TH_PERCENTILE)
        deviation = deviation if deviation >= _LEAST_DEVIATION_FPS else 0.0
        shift = single(self._keenness[vehicle][driver] * deviation)
        low, high = (single(single(mean + side * deviation) + shift) for side in (-1, 1))
        for _ in range(MOST_TRIES):
            speed = single(mean + single(deviation * single(draws.normal())))
            if math.isnan(shift) or low <= speed <= high:
                return speed
        return low + (min(max(draws.normal(), -1), 1) + 1) / 2 * (high - low)


def _keenness(factor: float, least: float, most: float) -> float:
    """From -1 for the most sluggish pair of driver and vehicle to 1 for the liveliest.

    If the liveliest is only average, version 6 divides zero by zero, and takes any speed for it.
    """
    reach = single(most - 1) if factor >= 1 else -single(least - 1)
    return single(single(factor - 1) / reach) if reach else math.nan
