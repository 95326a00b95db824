"""Judging simulated figures against the spread of replications, and knowing when to stop."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, stdev
from typing import NamedTuple

from cardsim._core.printout.figures import FigureKey, shown
from cardsim._core.samples import student
from cardsim._core.verification import verdict
from cardsim._core.verification.evidence import Claims
from cardsim._core.verification.verdict import JudgedFigure

# The chance that a true printout is faulted, if each figure were normal: by any of its telling
# figures, and by any of the others. Together they are under the 5% that is promised.
TELLING_CHANCE = 0.03
OTHER_CHANCE = 0.01
LEAST_REPLICATIONS = 4
# A spread that is well known makes a sharper test, which only telling figures are worth.
MORE_IF_TELLING = 5

# An early pass assumes the least deviation that is likely: the true one is less this often.
_UNLIKELY = 0.2
# An early failure is at a much smaller chance, and not from a few skewed counts.
_EARLY_SHARE, _ENOUGH_TO_FAIL = 0.05, 20
_NINE_IN_TEN = 1.2816

# Standard deviations allowed, from the number of values and a figure's share of the chance.
_Factor = Callable[[int, float], float]


class Judgement(NamedTuple):
    figures: list[JudgedFigure]
    reach: dict[FigureKey, tuple[float, float]]


def stages(most: int) -> list[int]:
    """The numbers of replications after which the figures are looked at."""
    return sorted({max(count, LEAST_REPLICATIONS) for count in (most // 5, most // 2, most)})


def settled(
    claims: Claims,
    names: Mapping[FigureKey, str],
    runs: Sequence[Sequence[float | None]],
    most: int,
) -> Judgement | None:
    """None if more replications, up to ``most``, might well change the verdict."""
    from scipy.special import chdtri

    columns = [[x for x in column if x is not None] for column in zip(*runs, strict=True)]
    values = dict(zip(claims, columns, strict=True))

    def judged(factor: _Factor) -> Judgement:
        return _judged(claims, names, values, factor)

    def fails(judgement: Judgement) -> bool:
        return any(figure.fails for figure in judgement.figures)

    def narrowed(count: int, chance: float) -> float:
        return _one_more_run(most, chance) * math.sqrt(
            chdtri(count - 1, 1 - _UNLIKELY) / (count - 1)
        )

    if len(runs) >= most:
        return judged(_one_more_run)
    if not fails(judged(narrowed)):
        return judged(lambda _, chance: _one_more_run(most, chance))
    widened = judged(lambda count, chance: _one_more_run(count, _EARLY_SHARE * chance))
    return widened if len(runs) >= _ENOUGH_TO_FAIL and fails(widened) else None


def _one_more_run(count: int, chance: float) -> float:
    """Standard deviations that one more run may lie from the mean of ``count``."""
    return student(count - 1, chance) * math.sqrt(1 + 1 / count)


def _judged(
    claims: Claims,
    names: Mapping[FigureKey, str],
    values: Mapping[FigureKey, Sequence[float]],
    factor: _Factor,
) -> Judgement:
    sharing = Counter(claim.rule.is_telling for claim in claims.values())
    found = Judgement([], {})
    for key, claim in claims.items():
        old, rule, own = claim.figure, claim.rule, values[key]
        if not own and not rule.optional:
            found.figures.append(verdict.exact(names[key], claim, None)._replace(is_simulated=True))
        if len(own) < LEAST_REPLICATIONS or old.value is None:
            continue
        chance = (TELLING_CHANCE if rule.is_telling else OTHER_CHANCE) / sharing[rule.is_telling]
        mean, deviation, decimals = fmean(own), stdev(own), len(old.text.partition(".")[2])
        parts = factor(len(own), chance) * deviation, rule.allowance(mean)
        allowed = (math.hypot(*parts) if rule.is_telling else sum(parts)) + 10**-decimals
        expected, distance = f"{mean:.{max(decimals, 1)}f}", abs(old.value - mean) / allowed
        found.figures.append(
            JudgedFigure(names[key], shown(old), expected, allowed, distance, True)
        )
        if rule.is_telling:
            found.reach[key] = mean, allowed + _NINE_IN_TEN * deviation
    return found
