"""The precision asked of a batch: how far off it is, and how many more seeds to try."""

import math
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from cardsim._batch.measures import Measure
from cardsim._batch.runs import Runs
from cardsim._batch.tally import Place, Tally
from cardsim._core.findings import unusable


class Precision(NamedTuple):
    """The widest half-width that is wanted: in the measure's unit, or as a percent of its mean."""

    amount: float
    is_percent: bool

    def allowed(self, mean: float) -> float:
        return self.amount * abs(mean) / 100 if self.is_percent else self.amount

    def __str__(self) -> str:
        return f"{self.amount:g}{'%' if self.is_percent else ''}"


def precisions_of(given: Mapping[str, float | str]) -> dict[str, Precision]:
    found = {}
    for name, value in given.items():
        text = str(value).strip()
        try:
            amount = float(text.removesuffix("%"))
        except ValueError:
            amount = math.nan
        if not 0 < amount < math.inf:
            message = f"the precision of {name} is {text!r}"
            raise unusable("bad-precision", message, "give a number above 0, such as 0.5 or 2%")
        found[name] = Precision(amount, text.endswith("%"))
    return found


class Shortfall(NamedTuple):
    """A figure that is too imprecise. ``ratio`` is its half-width over the one wanted."""

    ratio: float
    half_width: float
    place: Place
    measure: Measure


class Goal(NamedTuple):
    """The precisions wanted. A percent is of the alternative's mean, even for a difference."""

    precisions: Mapping[str, Precision]
    of_differences: bool
    confidence: float

    def worst(self, tally: Tally, runs: Runs) -> Shortfall | None:
        """The figure furthest from its precision, or None if all have reached it."""
        self._refuse_unknown(tally)
        missed = (each for each in self._shortfalls(tally, runs) if each.ratio > 1)
        return max(missed, key=lambda each: each.ratio, default=None)

    def _shortfalls(self, tally: Tally, runs: Runs) -> Iterator[Shortfall]:
        for place, own in tally.alternatives.items():
            for measure, sample in (own.differences if self.of_differences else own.values).items():
                if measure.name in self.precisions and runs.is_random(place[0]):
                    half = sample.half_width(self.confidence)
                    half = math.inf if half is None else half
                    allowed = self.precisions[measure.name].allowed(own.values[measure].mean)
                    ratio = half / allowed if allowed else math.inf if half else 0
                    yield Shortfall(ratio, half, place, measure)

    def _refuse_unknown(self, tally: Tally) -> None:
        alternatives = tally.alternatives.values()
        samples = [own.differences if self.of_differences else own.values for own in alternatives]
        known = dict.fromkeys(measure.name for own in samples for measure in own)
        if self.precisions and self.of_differences and alternatives and not known:
            message = "there are no differences whose precision could be reached"
            raise unusable("bad-precision", message, "give a second alternative")
        for name in [name for name in self.precisions if known and name not in known]:
            near = get_close_matches(name, known, 1)
            cure = f"did you mean {near[0]}?" if near else f"the measures: {', '.join(known)}"
            raise unusable("unknown-measure", f"these runs have no measure {name!r}", cure)


def next_count(count: int, shortfall: float, most: int) -> int:
    """The seeds for the next round, given the worst ratio of a half-width to the one wanted.

    An estimate from few runs is rough, so no round more than doubles them.
    """
    needed = math.ceil(count * min(shortfall, 2) ** 2)
    return min(max(needed, count + max(count // 10, 2)), 2 * count, most)
