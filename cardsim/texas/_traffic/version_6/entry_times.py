"""The entry times of an approach. The volume drawn from is varied until the deck's comes out."""

import math
from collections.abc import Callable
from typing import NamedTuple

from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._study import Demand, Distribution
from cardsim.texas._traffic.version_6.draws import Draws

_LOWER, _HIGHER = single(0.9), single(1.1)
_LAST_INTERPOLATION = 20
# Version 6 stopped after so many trials in one direction. cardsim takes the best of them.
_MOST_TRIALS = 20
_LEAST_PRODUCT = 1e-45


class Trial(NamedTuple):
    """One attempt at a period's entry times.

    ``times`` end with the one that overran the period. ``drawn`` is how far the generator got, and
    ``error`` the veh/h by which the times fall short of the deck's volume.
    """

    volume_vph: float
    times: list[float]
    drawn: int
    error: int


def search(demand: Demand, draws: Draws, end_s: float, first_s: float | None) -> tuple[Trial, int]:
    """The accepted trial and its iteration. A later period is given its first time."""
    trials: list[Trial] = []

    def hits(volume_vph: float) -> bool:
        trials.append(_trial(demand, max(volume_vph, 1.0), draws, end_s, first_s))
        return abs(trials[-1].error) <= 1

    for iteration, factor in enumerate((_LOWER, _HIGHER), 1):
        volume = float(demand.volume_vph)
        for _ in range(_MOST_TRIALS):
            volume = single(factor * volume)
            if hits(volume):
                return trials[-1], iteration
            if any((trial.error < 0) == (factor > 1) for trial in trials):
                break
    is_bracketed = len({trial.error < 0 for trial in trials}) == 2
    for iteration in range(3, _LAST_INTERPOLATION + 1) if is_bracketed else ():
        if hits(_between(trials)):
            return trials[-1], iteration
    return _nearest(trials[:-1]), _LAST_INTERPOLATION + 1


def _nearest(trials: list[Trial]) -> Trial:
    """Of equals, the latest."""
    return min(reversed(trials), key=lambda trial: abs(trial.error))


def _between(trials: list[Trial]) -> float:
    low = _nearest([trial for trial in trials if trial.error >= 0])
    high = _nearest([trial for trial in trials if trial.error < 0])
    share = single(low.error / (low.error - high.error))
    return single(low.volume_vph + single(single(high.volume_vph - low.volume_vph) * share))


def _trial(
    demand: Demand, volume_vph: float, draws: Draws, end_s: float, first_s: float | None
) -> Trial:
    draws.at, mean = 0, single(3600 / volume_vph)
    headway = headways(demand.distribution, mean, single(demand.parameter), draws)
    times = [2 * draws.one() * mean if first_s is None else first_s]
    while len(times) == 1 or times[-1] <= end_s:
        times.append(times[-1] + headway())
    achieved = rounded(single(single((len(times) - 1) * 3600) / (demand.minutes * 60)))
    return Trial(volume_vph, times, draws.at, demand.volume_vph - achieved)


def headways(
    distribution: Distribution, mean: float, parameter: float, draws: Draws
) -> Callable[[], float]:
    def exponential(chance: float) -> float:
        return -single(math.log(max(chance, _LEAST_PRODUCT)))

    def product(factors: list[float]) -> float:
        result = 1.0
        for factor in factors:
            result = single(result * factor)
        return result

    match distribution:
        case Distribution.CONSTANT:
            return lambda: mean
        case Distribution.NEGATIVE_EXPONENTIAL:
            return lambda: single(exponential(single(draws.one())) * mean)
        case Distribution.SHIFTED_NEGATIVE_EXPONENTIAL:
            scale = single(mean - parameter)
            return lambda: single(single(exponential(single(draws.one())) * scale) + parameter)
        case Distribution.UNIFORM:
            low, high = (single(mean + side * math.sqrt(3) * parameter) for side in (-1, 1))
            return lambda: single(low + single(single(high - low) * single(draws.one())))
        case Distribution.ERLANG:
            stages = rounded(parameter)
            return lambda: single(
                exponential(product([*map(single, draws.several(stages))])) / single(stages / mean)
            )
        case Distribution.GAMMA:
            least, fraction = divmod(parameter, 1)
            return lambda: single(
                exponential(product(draws.several(int(least) + (draws.one() <= fraction))))
                / single(parameter / mean)
            )
        case Distribution.LOGNORMAL:
            ratio = single(single(parameter * parameter) / single(mean * mean))
            variance = single(math.log(single(ratio + 1)))
            centre = single(single(math.log(mean)) - variance / 2)
            deviation = single(math.sqrt(variance))
            return lambda: single(math.exp(centre + deviation * draws.normal()))
