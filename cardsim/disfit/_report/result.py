"""The result of a DISFIT deck, and its tables."""

import math
import statistics
from collections.abc import Iterator

from cardsim._core import result
from cardsim._core.result import Row
from cardsim.disfit._engine import (
    Distribution,
    Goodness,
    Misfit,
    Reals,
    class_counts,
    fitted,
    goodness,
)
from cardsim.disfit._report.layouts import BAR_COLUMNS, LISTING
from cardsim.disfit._study import Study

_MOST_VPH, _MOST_PARAMETER = 20_000, 999.99  # what the approach card holds
_ROUNDING_S = 1e-6  # differences of clock times are not exactly equal
_LEAST_DRAWN = 0.05


def tables_of(study: Study) -> dict[str, list[Row]]:
    sample = _sample(study)
    observed = class_counts(study.headways_s)
    names = ("fits", "sample", "estimates", "remarks", "approach_cards", "histogram")
    tables: dict[str, list[Row]] = {name: [] for name in names} | {"sample": [sample]}
    candidates = []
    for each in fitted(sample["mean_s"], sample["variance_s2"]):
        own = {"distribution": each.name}
        if isinstance(each, Misfit):
            tables["remarks"].append(own | {"remark": each.reason})
            continue
        test = goodness(observed, each)
        tables["fits"].append(own | _fit(test))
        tables["estimates"] += [
            own | {"estimate": n, "value": x} for n, x in each.estimates.items()
        ]
        tables["histogram"] += [own | row for row in _histogram(observed, test.expected)]
        if card := _card(each, sample["mean_s"]):
            candidates.append((_merit(test), own | card))
        else:
            tables["remarks"].append(own | {"remark": "THE APPROACH CARD CANNOT TAKE ITS VALUES"})
    ranked = sorted(candidates, key=lambda pair: pair[0])
    tables["approach_cards"] = [{"rank": n, **row} for n, (_, row) in enumerate(ranked, 1)]
    return tables


def _sample(study: Study) -> Row:
    headways = study.headways_s
    varies = max(headways) - min(headways) > _ROUNDING_S
    variance = statistics.variance(headways) if varies else 0.0
    return {
        "title": study.title,
        "headways": len(headways),
        "mean_s": statistics.mean(headways),
        "median_s": statistics.median(headways),
        "least_s": min(headways),
        "greatest_s": max(headways),
        "variance_s2": variance,
        "deviation_s": math.sqrt(variance),
    }


def _fit(test: Goodness) -> Row:
    return {
        "chi_square": test.chi_square if test.degrees_of_freedom else None,
        "degrees_of_freedom": test.degrees_of_freedom,
        "alpha": None if test.confidence is None else 1 - test.confidence,
        "confidence": test.confidence,
        "greatest_difference": test.greatest_difference,
    }


def _merit(test: Goodness) -> tuple[float, float]:
    """The highest confidence is best; between those that print alike, the least difference."""
    return -round(test.confidence or 0, 4), test.greatest_difference


def _card(distribution: Distribution, mean_s: float) -> Row | None:
    """None if, once rounded to the card's columns, the values are not valid there."""
    name, volume, parameter = (
        distribution.name,
        round(3600 / mean_s),
        round(distribution.parameter, 2),
    )
    if volume > _MOST_VPH or parameter > _MOST_PARAMETER:
        return None
    is_valid = {
        "GAMMA": parameter > 0,
        "LOGNRML": parameter > 0,
        "SNEGEXP": parameter < 3600 / volume,
        "UNIFORM": 0 < parameter <= 3600 / volume / math.sqrt(3),
    }.get(name, True)
    text = f"{name:7}{volume:5d}{parameter:6.2f}"
    return {"volume_vph": volume, "parameter": parameter, "card_text": text} if is_valid else None


def _histogram(observed: Reals, expected: Reals) -> Iterator[Row]:
    scale = (BAR_COLUMNS - 1) / max(observed.max(), expected.max())
    last = int(((observed > 0) | (expected >= _LEAST_DRAWN)).nonzero()[0][-1])
    for second in range(last + 1):
        bar = ("X" * math.ceil(round(observed[second] * scale, 6))).ljust(BAR_COLUMNS)
        if expected[second] >= _LEAST_DRAWN:
            at = max(math.ceil(round(expected[second] * scale, 6)) - 1, 0)
            bar = f"{bar[:at]}+{bar[at + 1 :]}"
        yield {
            "from_s": second,
            "observed": int(observed[second]),
            "expected": float(expected[second]),
            "bar": bar.rstrip(),
        }


class Result(result.OneRun):
    program = "disfit"

    def summary(self) -> str:
        [sample] = self._tables["sample"]
        lines = [
            self._run.title or "DISFIT run",
            f"  {sample['headways']:,} headways, with a mean of {sample['mean_s']:.2f} s",
        ]
        lines += [
            f"  best fit: {row['distribution']}, {row['volume_vph']:,} veh/h, "
            f"parameter {row['parameter']:.2f}"
            for row in self._tables["approach_cards"][:1]
        ]
        return "\n".join(lines)

    def _printout_lines(self) -> list[str]:
        return list(LISTING.lines(self._tables))
