"""Turns uniform random numbers into headways, speeds and choices (report, section 4.3).

Each is an inverse transform, so one number gives one value whatever the settings are. SciPy
has these inverses too, but importing it would take longer than a run.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._study import Demand, Distribution

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]

_Z_OF_85TH_PERCENTILE = 1.0364334
_SLOWEST_FPS = 5.0
_PRECISION, _MOST_ITERATIONS, _TERMS_AT_ONCE = 1e-13, 100, 24
_HIGHEST_SHARE = 1 - 1e-8  # beyond it the tail is lost in rounding


def headways_s(demand: Demand, draws: Reals) -> Reals:
    mean, parameter = 3600 / demand.volume_vph, demand.parameter
    match demand.distribution:
        case Distribution.CONSTANT:
            return np.full(len(draws), mean)
        case Distribution.ERLANG | Distribution.GAMMA:
            return gamma_quantiles(parameter, draws) * mean / parameter
        case Distribution.LOGNORMAL:
            variance = math.log1p((parameter / mean) ** 2)
            return np.asarray(
                mean * np.exp(_normal_quantiles(draws) * variance**0.5 - variance / 2)
            )
        case Distribution.NEGATIVE_EXPONENTIAL:
            return -mean * np.log1p(-draws)
        case Distribution.SHIFTED_NEGATIVE_EXPONENTIAL:
            return parameter - (mean - parameter) * np.log1p(-draws)
        case Distribution.UNIFORM:
            return mean + parameter * math.sqrt(3) * (2 * draws - 1)


def desired_speeds_fps(demand: Demand, factors: Reals, draws: Reals) -> Reals:
    """Normal speeds, each within one deviation of the mean times its driver-vehicle factor."""
    mean = demand.mean_speed_mph * FPS_PER_MPH
    deviation = (demand.speed_85_mph * FPS_PER_MPH - mean) / _Z_OF_85TH_PERCENTILE
    if deviation == 0:
        return np.full(len(draws), mean)
    centre = (factors - 1) * mean / deviation
    # The lower tail keeps its precision, so a window above the mean is mirrored into it.
    low, high = -abs(centre) - 1, -abs(centre) + 1
    below, within = _normal_shares(low), _normal_shares(high) - _normal_shares(low)
    z = np.where(within > 0, np.clip(_normal_quantiles(below + draws * within), low, high), high)
    return np.maximum(mean + np.where(centre > 0, -z, z) * deviation, _SLOWEST_FPS)


def choices(weights: Sequence[Sequence[float]], rows: Integers | int, draws: Reals) -> Integers:
    """For each draw, an index chosen by the weights of its row."""
    running = np.cumsum(weights, axis=1)[rows]
    return np.asarray((running < draws[:, None] * running[..., -1:]).sum(axis=1))


def gamma_quantiles(shape: float, shares: Reals) -> Reals:
    """Of the gamma distribution with a scale of 1, by Newton's method on the logarithms.

    There the distribution is concave, so after its first step the method cannot overshoot.
    """
    shares = np.minimum(shares, _HIGHEST_SHARE)
    wanted, log_scale = np.log(shares), math.lgamma(shape + 1)
    # The start is Wilson and Hilferty's cube, and no lower than what bounds the left tail.
    least = (wanted + log_scale) / shape
    root = 1 - 1 / (9 * shape) + _normal_quantiles(shares) / (3 * math.sqrt(shape))
    log_x = np.maximum(least, np.log(shape * np.clip(root**3, 1e-300, None)))
    left = np.arange(len(shares))
    for _ in range(_MOST_ITERATIONS):
        x = np.exp(log_x[left])
        series = _gamma_series(shape, x)
        error = shape * log_x[left] - x - log_scale + np.log(series) - wanted[left]
        log_x[left] = np.maximum(log_x[left] - error * series / shape, least[left])
        if not len(left := left[abs(error) > _PRECISION * max(shape, 1)]):
            break
    return np.exp(log_x)


def _gamma_series(shape: float, x: Reals) -> Reals:
    """1 + x / (shape + 1) + x² / (shape + 1)(shape + 2) + ..."""
    total, term, divisors = np.ones(len(x)), np.ones(len(x)), shape + np.arange(_TERMS_AT_ONCE) + 1
    while (total + term > total).any():
        terms = term[:, None] * np.cumprod(x[:, None] / divisors, axis=1)
        total, term, divisors = total + terms.sum(axis=1), terms[:, -1], divisors + _TERMS_AT_ONCE
    return total


def _normal_shares(deviates: Reals) -> Reals:
    return np.array([math.erfc(-each / math.sqrt(2)) / 2 for each in deviates.tolist()])


def _normal_quantiles(shares: Reals) -> Reals:
    inside = np.clip(shares, math.nextafter(0, 1), math.nextafter(1, 0))
    return np.fromiter(map(NormalDist().inv_cdf, inside.tolist()), float)
