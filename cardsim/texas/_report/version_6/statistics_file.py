"""The statistics file, NAME_simstat: the figures of a run and its geometry, for other programs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cardsim._core.result import Row
from cardsim.texas._arithmetic import single
from cardsim.texas._geometry.curves import heading_of
from cardsim.texas._geometry.extents import corners
from cardsim.texas._geometry.paths import Path, lane_point
from cardsim.texas._report.edition import Tables, rows_of
from cardsim.texas._report.simulation_tables import TURN_CODES
from cardsim.texas._report.version_6 import statistics_layouts as layouts
from cardsim.texas._report.version_6.pages import MACHINE, TITLE_WIDTH
from cardsim.texas._report.version_6.signal_printer import filed_phases, phase_count
from cardsim.texas._report.version_6.simulation_printer import MOST_VEHICLES, as_run
from cardsim.texas._results import Results
from cardsim.texas._study import MOST_APPROACHES, MOST_LANES, Layout

_WIDTH, _PHASE_WIDTH, _CONTROLS_PER_LINE = 12, 10, 13
_ALL_MOVEMENTS, _EXTERNAL, _INTERNAL = 7, 9, 10
_KINDS = {"CLASSIFY": 1, "PULSE": 2, "PRESENCE": 3}
_JUST_UNDER_A_FOOT = 0.9999
_HEADING = (
    "SIMULATION PROCESSOR FOR THE TEXAS TRAFFIC SIMULATION PACKAGE (V6.01) - STATISTICS (V02)"
    "        - CARDS 01-06 = SIMULATION INFO",
    "GEOPRO TITLE = {:80} - CARDS 07-08 = LIBA AND IAFLAG",
    "DVPRO  TITLE = {:80} - CARDS 09-10 = LANE CONTROL",
    "SIMPRO TITLE = {:80} - CARDS 11-NN = APPROACH DATA",
)

# The first six groups of the printed table, two of them to a line at first.
_DELAY, _QUEUE, _STOPPED, _SLOW, _TRAVEL, _OVERALL = (
    [row.cell.slots[0] for row in group] for group in layouts.GROUPS[:6]
)
_FIGURES = (_DELAY + _QUEUE, _STOPPED + _SLOW, _TRAVEL, _OVERALL + layouts.SHARES[0].cell.slots)


def statistics_file(results: Results, tables: Tables) -> str:
    given, title = as_run(results, tables), results.study.title
    titles = title[:TITLE_WIDTH], title[: TITLE_WIDTH - 1], given["title"]
    lines = [
        *(line.format(title) for line, title in zip(_HEADING, ("", *titles), strict=True)),
        *_run(results.study.layout, given, tables),
        *_statistics(tables),
        *_phases(given, tables),
        *_geometry(results, tables),
    ]
    return "".join(f"{line}\n" for line in lines)


def _line(*values: Any, width: int = _WIDTH) -> str:
    return "".join(
        value.rjust(width)
        if isinstance(value, str)
        else MACHINE.real(value, width, 3)
        if isinstance(value, float)
        else MACHINE.integer(value, width)
        for value in values
    )


def _reals(row: Row, *names: str) -> list[float]:
    return [float(row[name]) for name in names]


def _run(layout: Layout, given: Row, tables: Tables) -> Iterator[str]:
    times = ("start_up_min", "measured_min", "step_s", "slow_speed_mph", "queue_gap_ft")
    settings = _reals(given, *times, "lambda", "mu", "alpha", "lead_s", "lag_s")
    yield _line(*settings, given["control"], MOST_VEHICLES, float(given["hesitation_s"]))
    counts = ("start_up_vehicles", "measured_vehicles", "vehicles_at_end", "mean_vehicles")
    yield _line(
        *(tables["system"][0][name] for name in (*counts, "most_vehicles_with_start_up")),
        *(MOST_APPROACHES, len(layout.inbound), MOST_LANES, given["lanes"], layouts.MOST_LANES),
        *(given["cams"], phase_count(tables), "DIAMOND" if layout.is_diamond else "STANDARD"),
    )
    yield _line(*layout.inbound_numbers)
    yield _line(*("I" if each.is_internal else each.side or "L" for each in layout.inbound))
    controls = [*given["lane_controls"], *[0] * MOST_LANES][:MOST_LANES]
    for start in range(0, MOST_LANES, _CONTROLS_PER_LINE):
        yield _line(*controls[start : start + _CONTROLS_PER_LINE])


def _statistics(tables: Tables) -> Iterator[str]:
    *approaches, whole = tables["approaches"]
    for row in approaches:
        number = row["approach"]
        for turn in rows_of(tables["turns"], approach=number):
            yield from _figures(number, TURN_CODES[turn["turn"]], turn) if turn["vehicles"] else ()
        yield from _totals(number, row, rows_of(tables["queues"], approach=number))
    yield from _totals(_EXTERNAL, whole, [])
    [internal] = tables["internal_totals"] or [dict.fromkeys(whole, 0)]
    yield from _totals(_INTERNAL, internal, [])


def _figures(approach: int, movement: int, row: Row) -> Iterator[str]:
    for slots in _FIGURES:
        values = (row[slot.name] if slot.edit == "I" else float(row[slot.name]) for slot in slots)
        yield _line(approach, movement, *values)


def _totals(approach: int, row: Row, queues: Sequence[Row]) -> Iterator[str]:
    yield from _figures(
        approach, _ALL_MOVEMENTS, row | {"percent_of_approach": 100 * bool(row["vehicles"])}
    )
    for name in ("longest_queue_veh", "mean_queue_veh") if queues else ():
        yield _line(approach, _ALL_MOVEMENTS, len(queues), *(lane[name] for lane in queues))
    lost = row["intrusions"], row["eliminated_with_start_up"]
    yield _line(approach, _ALL_MOVEMENTS, *lost, float(row["entry_speed_with_start_up_percent"]))


def _phases(given: Row, tables: Tables) -> Iterator[str]:
    ends = ("max_out_s", "max_outs", "gap_out_s", "gap_outs", "time_out_s", "time_outs")
    for phase in filed_phases(given, tables):
        times = _reals(phase, "initial_s", "extension_s", "amber_s", "all_red_s", "maximum_s")
        options = ("YES" if phase[name] else "NO" for name in ("is_minor_movement", "is_dual_left"))
        words = (phase["skip"], phase["recall"], *options, phase["connection"])
        yield _line(phase["phase"], *times, *(word.ljust(3) for word in words), width=_PHASE_WIDTH)
        yield _line(*(phase[name] for name in ends), width=_PHASE_WIDTH)
    for pair in tables["phase_combinations"]:
        names = ("combination", "ring_1_phase", "ring_2_phase", *ends)
        yield _line(*(pair[name] for name in names), width=_PHASE_WIDTH)


def _geometry(results: Results, tables: Tables) -> Iterator[str]:
    layout, lanes = results.study.layout, tables["lanes"]
    serials = {(row["approach"], row["lane"]): row["serial"] for row in lanes}
    counts = len(layout.approaches), len(layout.inbound), len(layout.outbound)
    free_u_turns = sum(map(layout.free_u_turn_bays, layout.inbound_numbers))
    legs = tables["traffic_options"][0]["legs"]
    yield _line(*counts, legs, free_u_turns, *layout.outbound_numbers)
    yield _line(*_extent(layout))
    for each in (*layout.inbound, *layout.outbound):
        own = [serials[each.number, lane.number] for lane in each.lanes]
        yield _line(each.number, each.azimuth_deg, each.x_ft, each.y_ft, len(own), *own)
    limits = ("first_begin_ft", "first_end_ft", "second_begin_ft", "second_end_ft")
    controls = tables["parameters"][0]["lane_controls"]
    yield from _counted(
        [*(row[name] for name in ("serial", "approach", *limits, "width_ft")), control]
        for row, control in zip(lanes, controls, strict=True)
    )
    # A path into a diamond's internal road is filed as ending on its inbound lane.
    twins = layout.inbound_twins
    ends = {(n, lane): serials.get((twins.get(n), lane), own) for (n, lane), own in serials.items()}
    yield from _counted(
        [
            path.number,
            *_pieces(path),
            path.length_ft,
            serials[path.origin],
            ends[path.destination],
        ]
        for path in results.plan.paths
    )
    for name in ("arcs", "lines", "sight_points"):
        yield from _counted(list(row.values()) for row in tables[name])
    place = ("begin_ft", "end_ft", "approach", "lane_count")
    yield from _counted(
        [row["detector"], _KINDS[row["kind"]], *(row[name] for name in place), *row["lanes"]]
        for row in tables["detectors"]
    )


def _counted(records: Iterable[Sequence[int]]) -> list[str]:
    lines = [_line(*record) for record in records]
    return [_line(len(lines)), *lines]


def _pieces(path: Path) -> list[int]:
    """A line, two arcs and a line, with zeros for those that the path lacks."""
    opening, closing = (
        [int(part) for line in lines for end in line[:2] for part in (end.real, end.imag)]
        or [0] * 4
        for lines in (path.pieces.opening, path.pieces.closing)
    )
    arcs = [
        int(part)
        for arc in path.pieces.arcs
        for part in (
            arc.centre.real,
            arc.centre.imag,
            arc.radius_ft,
            arc.azimuth_deg,
            arc.sweep_deg,
        )
    ]
    return [*opening, *(*arcs, *[0] * 10)[:10], *closing]


def _extent(layout: Layout) -> list[int]:
    """The least and greatest x, and then y, of everything that is drawn."""
    points = [
        lane_point(approach, along, lane.edge_ft + side)
        for approach, lane in layout.lanes()
        for along in (lane.first.begin_ft, lane.second.end_ft)
        for side in (0, lane.width_ft)
    ]
    for arc in layout.arcs:
        azimuths = (
            arc.azimuth_deg + math.copysign(n, arc.sweep_deg) for n in range(abs(arc.sweep_deg) + 1)
        )
        points += [
            complex(arc.x_ft, arc.y_ft) + arc.radius_ft * heading_of(each) for each in azimuths
        ]
    for line in layout.lines:
        points += [complex(line.start_x_ft, line.start_y_ft), complex(line.end_x_ft, line.end_y_ft)]
    low, high = corners([*points, *(complex(each.x_ft, each.y_ft) for each in layout.sight_points)])
    ends = (low.real, -1), (high.real, 1), (low.imag, -1), (high.imag, 1)
    return [int(single(end + side * _JUST_UNDER_A_FOOT)) for end, side in ends]
