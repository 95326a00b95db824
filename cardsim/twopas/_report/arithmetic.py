"""Groups and ratios. What cannot be computed is NaN here, and None in the finished tables."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cardsim._core.result import Row
from cardsim.twopas._study import CATEGORIES, CATEGORY_OF_TYPE, TYPES, Category

ALL, BOTH = "all", "both"

# Each name with the index that picks its tallies.
DIRECTIONS: dict[Any, slice] = {1: slice(0, 1), 2: slice(1, 2), BOTH: slice(0, 2)}
BY_CATEGORY = {name: slice(n, n + 1) for n, name in enumerate(CATEGORIES)} | {ALL: slice(None)}
TYPES_BY_CATEGORY = {
    name: slice(first := CATEGORY_OF_TYPE.index(n), first + CATEGORY_OF_TYPE.count(n))
    for n, name in zip(Category, CATEGORIES, strict=True)
} | {ALL: slice(0, TYPES)}
VEHICLE_GROUPS = {
    name: types
    for category, own in TYPES_BY_CATEGORY.items()
    for name, types in (
        *((str(n + 1), slice(n, n + 1)) for n in range(own.start, own.stop) if category != ALL),
        (category, own),
    )
}


def ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan


def weighted(values: Iterable[float], weights: Sequence[float]) -> float:
    pairs = zip(values, weights, strict=True)
    return ratio(sum(value * weight for value, weight in pairs if weight), sum(weights))


def histogram(counts: Sequence[int], bounds: range, column: str, **keys: Any) -> Iterator[Row]:
    """A row for each class, which is known by its lower bound."""
    whole, so_far = sum(counts), 0
    for bound, count in zip(bounds, counts, strict=True):
        so_far += count
        shares = {
            "percent": 100 * ratio(count, whole),
            "cumulative_percent": 100 * ratio(so_far, whole),
        }
        yield {**keys, column: bound, "count": count, **shares}


def finished(rows: Iterable[Row]) -> list[Row]:
    return [{name: None if v != v else v for name, v in row.items()} for row in rows]
