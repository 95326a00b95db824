"""The headway distributions, and how well each fits a sample (report, section 7.6)."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from cardsim.disfit._study import LAST_CLASS_S

Reals = NDArray[np.float64]


class Distribution(NamedTuple):
    """A distribution that was fitted to the headways.

    ``parameter`` is DVPRO's; ``share_below`` gives the share of headways below each time.
    """

    name: str
    estimates: dict[str, float]
    parameter: float
    share_below: Callable[[Reals], Reals]


class Misfit(NamedTuple):
    name: str
    reason: str


def fitted(mean: float, variance: float) -> Iterator[Distribution | Misfit]:
    """Under the names, and in the order, of the approach card."""
    deviation = math.sqrt(variance)
    yield Distribution("CONSTAN", {"TBAR": mean}, 0.0, lambda t: (t > mean).astype(float))
    if not variance:
        for name in ("ERLANG", "GAMMA", "LOGNRML", "NEGEXP", "SNEGEXP", "UNIFORM"):
            yield Misfit(name, "THE HEADWAYS DO NOT VARY")
        return
    shape = mean**2 / variance
    yield _gamma("ERLANG", "K", float(max(math.floor(shape + 0.5), 1)), mean)
    yield _gamma("GAMMA", "A", shape, mean)
    spread = math.sqrt(math.log1p(1 / shape))
    centre = math.log(mean) - spread**2 / 2
    yield Distribution(
        "LOGNRML",
        {"MEANY": centre, "SDY": spread},
        deviation,
        lambda t: special.ndtr((np.log(t) - centre) / spread),
    )
    yield Distribution("NEGEXP", {"TBAR": mean}, 0.0, lambda t: -np.expm1(-t / mean))
    if (shift := mean - deviation) < 0:
        yield Misfit("SNEGEXP", "THE SHIFT WOULD BE NEGATIVE")
    else:
        yield Distribution(
            "SNEGEXP",
            {"TBAR": mean, "TAU": shift},
            shift,
            lambda t: -np.expm1(-np.maximum(t - shift, 0) / deviation),
        )
    reach = math.sqrt(3 * variance)
    if reach > mean:
        yield Misfit("UNIFORM", "THE LEAST HEADWAY WOULD BE NEGATIVE")
    else:
        yield Distribution(
            "UNIFORM",
            {"A": mean - reach, "B": mean + reach},
            deviation,
            lambda t: np.clip((t - mean + reach) / (2 * reach), 0, 1),
        )


def _gamma(name: str, shape_name: str, shape: float, mean: float) -> Distribution:
    rate = shape / mean
    estimates = {shape_name: shape, "ALPHA": rate}
    return Distribution(name, estimates, shape, lambda t: special.gammainc(shape, rate * t))


_LEAST_EXPECTED = 5
_EDGES_S = np.arange(1.0, LAST_CLASS_S + 1)


class Goodness(NamedTuple):
    """The chi-square test of a fit.

    ``confidence`` is the chance of so large a chi-square, if there is a degree of freedom.
    """

    expected: Reals
    chi_square: float
    degrees_of_freedom: int
    confidence: float | None
    greatest_difference: float


def class_counts(headways_s: Sequence[float]) -> Reals:
    classes = np.searchsorted(_EDGES_S, headways_s, side="right")
    return np.bincount(classes, minlength=LAST_CLASS_S + 1).astype(float)


def goodness(observed: Reals, distribution: Distribution) -> Goodness:
    below, count = distribution.share_below(_EDGES_S), observed.sum()
    expected = np.diff(below, prepend=0, append=1) * count
    starts = _pooled(expected)
    seen, due = np.add.reduceat(observed, starts), np.add.reduceat(expected, starts)
    chi_square = float(((seen - due) ** 2 / due).sum())
    freedom = max(len(starts) - 1 - len(distribution.estimates), 0)
    confidence = float(special.chdtrc(freedom, chi_square)) if freedom else None
    difference = float(np.abs(observed.cumsum()[:-1] / count - below).max())
    return Goodness(expected, chi_square, freedom, confidence, difference)


def _pooled(expected: Reals) -> list[int]:
    """Where each pooled class starts. What is left over at the end joins the last."""
    starts, start = [], 0
    for end in range(1, len(expected) + 1):
        if expected[start:end].sum() >= _LEAST_EXPECTED - 1e-9:
            starts.append(start)
            start = end
    return starts or [0]
