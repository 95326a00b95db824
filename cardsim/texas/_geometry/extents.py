"""How far the plan reaches, and the scales at which GEOPRO would plot it."""

from collections.abc import Iterable, Iterator

from cardsim.texas._geometry.curves import point_on
from cardsim.texas._geometry.paths import lane_point
from cardsim.texas._study import Approach, Lane, Layout

Extent = tuple[complex, complex]

_SHOWN_OF_EACH_LANE_FT = 20

_ROLL_SCALES = (10, 15, 20, 25, 30, 40, 50, 75, 100, 200, 250, 300, 400, 500, 750, 1000, 2000)
_ROLL_MARGINS_IN = 4
_NARROWEST_ROLL_IN = 12

_SHEET_SCALES = [n * tens for tens in (1, 10, 100) for n in (10, 15, 20, 25, 30, 40, 50, 75)]
# A sheet has lines of text beneath the plot, of 80 square letters to its width.
_LETTERS_ACROSS = 80
_WHOLE_TEXT_LINES, _CLOSE_TEXT_LINES = 8, 10


def whole_extent(layout: Layout) -> Extent:
    """The south-west and north-east corners of all the approaches."""
    return corners(
        point_on(approach, along, lane.offset_ft)
        for approach, lane in layout.lanes()
        for part in lane.stretches
        for along in part
    )


def intersection_extent(layout: Layout) -> Extent:
    return corners(
        point_on(approach, along + outward * _SHOWN_OF_EACH_LANE_FT, lane.offset_ft)
        for approach, lane, along in _at_intersection(layout)
        for outward in [-1 if approach.demand else 1]
    )


def corners(points: Iterable[complex]) -> Extent:
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def plot_scales(layout: Layout) -> tuple[float, float]:
    """Feet to the inch, for the whole plan and for the intersection."""
    plotting, inches = layout.plotting, layout.plotting.paper_width_in
    if layout.rules.plots_on_a_roll:
        inches -= _ROLL_MARGINS_IN if inches >= _NARROWEST_ROLL_IN else 0
        return (
            _on_roll(plotting.approach_scale, whole_extent(layout), inches),
            _on_roll(plotting.intersection_scale, intersection_extent(layout), inches),
        )
    outer_ends = (
        (approach, lane, lane.first.begin_ft if approach.demand else lane.second.end_ft)
        for approach, lane in layout.lanes()
    )
    whole = _size(outer_ends, margin_ft=1)
    close = _size(_at_intersection(layout), margin_ft=_SHOWN_OF_EACH_LANE_FT + 1)
    return (
        _on_sheet(plotting.approach_scale, whole, _WHOLE_TEXT_LINES, inches),
        _on_sheet(plotting.intersection_scale, close, _CLOSE_TEXT_LINES, inches),
    )


def _at_intersection(layout: Layout) -> Iterator[tuple[Approach, Lane, int]]:
    for approach, lane in layout.lanes():
        if lane.is_open_at_end if approach.demand else lane.is_open_at_start:
            yield approach, lane, lane.second.end_ft if approach.demand else lane.first.begin_ft


def _size(ends: Iterable[tuple[Approach, Lane, int]], margin_ft: int) -> complex:
    low, high = corners(
        lane_point(approach, along, lane.edge_ft + side)
        for approach, lane, along in ends
        for side in (0, lane.width_ft)
    )
    return high - low + 2 * margin_ft * (1 + 1j)


def _on_roll(given: float, extent: Extent, inches: float) -> float:
    size = extent[1] - extent[0]
    return _least_that_fits(given, _ROLL_SCALES, max(size.real, size.imag) / inches)


def _on_sheet(given: float, size: complex, text_lines: int, inches: float) -> float:
    height = size.imag + text_lines * size.real / _LETTERS_ACROSS
    return _least_that_fits(given, _SHEET_SCALES, max(size.real, height) / inches)


def _least_that_fits(given: float, usual: Iterable[float], least: float) -> float:
    return next((scale for scale in (given, *usual) if scale > max(least - 1e-6, 0)), round(least))
