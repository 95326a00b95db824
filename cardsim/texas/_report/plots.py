"""GEOPRO's plots: the approaches, the intersection, the paths and the conflicts."""

import io
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cardsim._core.findings import counted
from cardsim._core.pictures.drawing import wrapped
from cardsim.texas._geometry.curves import heading_of, locate, point_on
from cardsim.texas._geometry.extents import intersection_extent, whole_extent
from cardsim.texas._geometry.paths import Path
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._study import Approach, Lane, Layout, Turn

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = {
    Turn.U_TURN: "#CC79A7",
    Turn.LEFT: "#D55E00",
    Turn.STRAIGHT: "#0072B2",
    Turn.RIGHT: "#009E73",
}
_STYLE: Any = {"svg.hashsalt": "cardsim", "text.parse_math": False, "font.size": 9}
_NO_DATES = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_ROOM_FOR_A_NUMBER = 0.016
_LETTERS_FROM_LINE_FT = 9
_TITLE_WIDTH = 66  # in capitals
_PAVEMENT, _EDGE = "#E6E6E6", "#707070"


def draw_plots(title: str, layout: Layout, plan: Plan, file_format: str) -> dict[str, bytes]:
    pictures = {}
    with rc_context(_STYLE), warnings.catch_warnings():
        # A title may hold a character that the font lacks.
        warnings.filterwarnings("ignore", "Glyph")
        for name, figure in figures(title, layout, plan):
            buffer = io.BytesIO()
            figure.savefig(buffer, format=file_format, dpi=130, metadata=_NO_DATES[file_format])
            pictures[f"{name}.{file_format}"] = buffer.getvalue()
    return pictures


def figures(title: str, layout: Layout, plan: Plan) -> Iterator[tuple[str, Figure]]:
    figure, axes = _frame(title, "Approaches", layout, whole_extent(layout))
    for approach in (each for each in layout.approaches.values() if not each.is_internal):
        _name_approach(axes, approach, approach.length_ft * 0.5)
    yield "approaches", figure
    yield "intersection", _close_up(title, "Lanes and legal turns", layout, [])[0]

    frames = {"paths": ("Paths", plan.paths)}
    for number in layout.inbound_numbers if layout.plotting.separate_frames else ():
        own = [path for path in plan.paths if path.from_approach == number]
        frames[f"paths-from-{number}"] = f"Paths from approach {number}", own
    for name, (subject, paths) in frames.items():
        yield name, _close_up(title, subject, layout, paths)[0]

    figure, axes = _close_up(title, counted(len(plan.conflicts), "conflict"), layout, plan.paths)
    _conflicts(axes, plan)
    yield "conflicts", figure


def _frame(
    title: str, subject: str, layout: Layout, extent: tuple[complex, complex]
) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(8, 8.8), layout="constrained")
    axes = figure.subplots()
    size, centre = extent[1] - extent[0], sum(extent) / 2
    half = 0.53 * max(size.real, size.imag) + 10
    axes.set(xlim=(centre.real - half, centre.real + half), xlabel="x, ft", aspect="equal")
    axes.set(ylim=(centre.imag - half, centre.imag + half), ylabel="y, ft")
    axes.set_title(f"{wrapped(title, _TITLE_WIDTH)}\n{subject}".strip())
    _roads(axes, layout)
    return figure, axes


def _roads(axes: Axes, layout: Layout) -> None:
    for approach, lane in layout.lanes():
        right = lane.offset_ft + lane.width_ft // 2
        left = right - lane.width_ft
        for begin, end in lane.stretches:
            corners = ((begin, left), (end, left), (end, right), (begin, right))
            points = np.array([point_on(approach, *corner) for corner in corners])
            axes.fill(points.real, points.imag, facecolor=_PAVEMENT, edgecolor=_EDGE, linewidth=0.5)
    for arc in layout.arcs:
        azimuths = np.linspace(arc.azimuth_deg, arc.azimuth_deg + arc.sweep_deg, 50)
        points = complex(arc.x_ft, arc.y_ft) + arc.radius_ft * np.array(
            [*map(heading_of, azimuths)]
        )
        axes.plot(points.real, points.imag, color="black", linewidth=0.8)
    for line in layout.lines:
        xs, ys = (line.start_x_ft, line.end_x_ft), (line.start_y_ft, line.end_y_ft)
        axes.plot(xs, ys, color="black", linewidth=0.8)
    for point in layout.sight_points:
        place = point.x_ft, point.y_ft
        axes.plot(*place, "k^")
        axes.annotate(f"sight point {point.number}", place, (5, 5), textcoords="offset points")


def _close_up(
    title: str, subject: str, layout: Layout, paths: Sequence[Path]
) -> tuple[Figure, Axes]:
    figure, axes = _frame(title, subject, layout, intersection_extent(layout))
    for approach in layout.approaches.values():
        lanes = [lane for lane in approach.lanes if lane.turns]
        for lane in lanes:
            _legal_turns(axes, approach, lane)
        if lanes and not approach.is_internal:
            _name_approach(
                axes, approach, _near_line(approach, lanes[-1], 2 * _LETTERS_FROM_LINE_FT)
            )
    for approach in (each for each in layout.inbound if each.is_internal):
        _name_internal_road(axes, approach, layout)
    for path in paths:
        distances = np.linspace(0, path.true_length_ft, 60)
        points = np.array([locate(path.segments, distance)[0] for distance in distances])
        style = "-" if path.is_primary else "--"
        axes.plot(points.real, points.imag, style, color=_COLOURS[path.turn], linewidth=1.1)
    turns = sorted({path.turn for path in paths})
    key = [Line2D([], [], color=_COLOURS[turn], label=turn.label.capitalize()) for turn in turns]
    if not all(path.is_primary for path in paths):
        key.append(Line2D([], [], color=_EDGE, linestyle="--", label="OPTION1"))
    if key:
        figure.legend(handles=key, loc="outside lower center", ncols=len(key), frameon=False)
    return figure, axes


def _near_line(approach: Approach, lane: Lane, distance_ft: float) -> float:
    return (
        lane.second.end_ft - distance_ft if approach.demand else lane.first.begin_ft + distance_ft
    )


def _upright(approach: Approach) -> float:
    """The rotation of text that runs along an approach and is not upside down."""
    return 90 - approach.azimuth_deg % 180


def _legal_turns(axes: Axes, approach: Approach, lane: Lane) -> None:
    point = point_on(approach, _near_line(approach, lane, _LETTERS_FROM_LINE_FT), lane.offset_ft)
    letters = "".join(turn.letter for turn in sorted(lane.turns))
    axes.text(
        point.real, point.imag, letters, ha="center", va="center", rotation=_upright(approach)
    )


def _name_approach(axes: Axes, approach: Approach, along_ft: float) -> None:
    """Beside the curb."""
    width_ft = sum(lane.width_ft for lane in approach.lanes)
    point, outward = point_on(approach, along_ft, width_ft), -10j * heading_of(approach.azimuth_deg)
    _arrow(axes, approach, str(approach.number), point, outward)


def _name_internal_road(axes: Axes, inbound: Approach, layout: Layout) -> None:
    """It is outbound from one intersection and inbound to the other, with a number for each.

    Another road may lie beside it, so the name stands on the road itself.
    """
    twins = [f" ({twin})" for twin, own in layout.inbound_twins.items() if own == inbound.number]
    width_ft = sum(lane.width_ft for lane in inbound.lanes)
    middle = point_on(inbound, inbound.length_ft / 2, width_ft / 2)
    ground = {"facecolor": _PAVEMENT, "linewidth": 0, "pad": 0}
    _arrow(axes, inbound, f"{inbound.number}{''.join(twins)}", middle, 0j, bbox=ground)


def _arrow(
    axes: Axes, approach: Approach, name: str, point: complex, outward: complex, **look: Any
) -> None:
    """A name, with an arrow in the direction of travel."""
    is_reversed = approach.azimuth_deg % 360 >= 180
    axes.annotate(
        f"← {name}" if is_reversed else f"{name} →",
        (point.real, point.imag),
        (outward.real, outward.imag),
        textcoords="offset points",
        rotation=_upright(approach),
        ha="center",
        va="center",
        weight="bold",
        **look,
    )


def _conflicts(axes: Axes, plan: Plan) -> None:
    """A conflict is numbered only if its number has room."""
    points = [locate(each.paths[0].segments, each.distances_ft[0])[0] for each in plan.conflicts]
    axes.plot(np.real(points), np.imag(points), "o", color="black", markersize=3)
    room = np.ptp(axes.get_xlim()) * _ROOM_FOR_A_NUMBER
    for number, point in enumerate(points, 1):
        if sum(abs(point - other) < room for other in points) == 1:
            place = (point.real, point.imag)
            axes.annotate(str(number), place, (2, 3), textcoords="offset points", fontsize=6)
