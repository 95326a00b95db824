"""Prints results in the original's order, with its page breaks."""

from collections.abc import Iterable, Sequence

from cardsim._core.printout.layout import Block
from cardsim._core.printout.machines import Cdc6400
from cardsim._core.printout.pages import Printer
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._report import job_report, layouts
from cardsim.prifre._report.job_report import JobReport
from cardsim.prifre._results import Event, EventKind, Scheme, SliceResult, Trips
from cardsim.prifre._study import Matrix

_WITH_TRIP_TABLES = 2
_INSTANT_H = 1.0e-9

# The lines that each message counts against the page, before it is printed and after.
_LINES_COUNTED = {
    EventKind.QUEUE_SPLIT: (1, 0),
    EventKind.QUEUE_CLEARED: (1, 0),
    EventKind.QUEUE_COLLISION: (0, 1),
    EventKind.QUEUE_DISPERSED: (0, 1),
    EventKind.QUEUE_PAST_ENTRY: (0, 1),
    EventKind.CURVE_INCOMPLETE: (0, 3),
    EventKind.OVER_CAPACITY: (0, 0),
}


@keeps(Quirk.PAGE_COUNT)
def print_jobs(jobs: Iterable[JobReport]) -> list[str]:
    out = Printer(Cdc6400(), layouts.PAGE_HEADING, layouts.LINES_PER_PAGE)
    for job in jobs:
        _input(out, job)
        for scheme in job.result.schemes:
            for result in scheme.slices:
                _slice(out, scheme.scheme, result, job.echo.parameters["output_level"])
            if scheme.baseline:
                out.print(layouts.SAVINGS, job_report.scheme_row(scheme), reserve=4)
            out.print(layouts.END_OF_SCHEME)
    out.new_page()
    out.print(layouts.CLOSING, {"cpu_s": 0.0, "cost": 0.0})
    return out.lines


def _input(out: Printer, job: JobReport) -> None:
    study = job.study
    out.new_page()
    out.print(layouts.JOB_HEADING, job.echo.parameters | {"title": study.title}, reserve=2)
    for row in job_report.freeway_rows(job.echo):
        out.print(layouts.SUBSECTION_ECHO, row, reserve=1)
    out.print(layouts.RAMP_LIMIT, job.echo.parameters, reserve=1)
    for ramp, limit in study.on_ramp_limits:
        out.print(layouts.ON_RAMP_LIMIT, {"on_ramp": ramp, "limit_vph": limit}, reserve=1)
    for ramp, limit in study.off_ramp_limits:
        out.print(layouts.OFF_RAMP_LIMIT, {"off_ramp": ramp, "limit_vph": limit}, reserve=1)
    if study.user_curves:
        out.print(layouts.CURVES_NAMED, {"curve": list(study.user_curves)}, reserve=1)


def _slice(out: Printer, scheme: Scheme, result: SliceResult, output_level: float | None) -> None:
    out.new_page()
    out.print(layouts.SLICE_HEADING, scheme._asdict() | {"title": result.title}, reserve=3)
    for ramp, limit in result.occupancy.revised_limits:
        out.print(layouts.REVISED_LIMIT, {"on_ramp": ramp, "limit_vph": limit}, reserve=2)
    if output_level == _WITH_TRIP_TABLES:
        _trip_tables(out, result)
        out.new_page()
    for demotion in result.demotions:
        out.print(layouts.DEMOTION, demotion._asdict(), reserve=2)
    _events(out, result.events)
    _summary_table(out, scheme, result)
    _ramps(out, result)
    if output_level:
        out.new_page()
        _trip_times(out, result)
    totals = job_report.totals_row(result)
    if scheme.priority_lanes:
        out.print(layouts.PRIORITY_PARTS, totals, reserve=8)
        out.print(layouts.PRIORITY_TOTALS, totals, reserve=4)
    else:
        out.print(layouts.NORMAL_TOTALS, totals, reserve=6)


def _trip_tables(out: Printer, result: SliceResult) -> None:
    demand, occupancy = result.demand, job_report.slice_row(result)
    out.print(layouts.BUS_HEADING, occupancy, reserve=10)
    _destination_numbers(out, layouts.DESTINATION_NUMBERS, demand.buses.flows_vph)
    out.reserve(len(demand.buses.flows_vph))
    _matrix(out, layouts.BUS_ROW, "buses_vph", demand.buses.flows_vph)
    out.reserve(6)
    _sums(out, layouts.BUS_OUTPUTS, layouts.BUS_INPUTS, "buses_vph", demand.buses)

    out.print(layouts.CAR_HEADING, occupancy, reserve=11)
    _destination_numbers(out, layouts.DESTINATION_NUMBERS, demand.cars.flows_vph)
    _matrix(out, layouts.CAR_ROW, "cars_vph", demand.cars.flows_vph, reserve=1)
    out.reserve(6)
    _sums(out, layouts.CAR_OUTPUTS, layouts.CAR_INPUTS, "cars_vph", demand.cars)

    out.print(layouts.VEHICLE_HEADING, reserve=6)
    _sums(out, layouts.VEHICLE_OUTPUTS, layouts.VEHICLE_INPUTS, "vehicles_vph", demand.vehicles)


def _destination_numbers(out: Printer, layout: Block, matrix: Matrix) -> None:
    out.print(layout, {"destinations": range(1, len(matrix[0]) + 1)})


def _matrix(out: Printer, layout: Block, column: str, matrix: Matrix, reserve: int = 0) -> None:
    for origin, values in enumerate(matrix, 1):
        out.print(layout, {"origin": origin, column: values}, reserve=reserve)


def _sums(out: Printer, outputs: Block, inputs: Block, column: str, trips: Trips) -> None:
    out.print(outputs, {column: trips.by_destination})
    out.print(inputs, {column: trips.by_origin})


@keeps(Quirk.INSTANT_COLLISION)
def _events(out: Printer, events: Sequence[Event]) -> None:
    for event in events:
        values = event._asdict() | {"queue_ft": int(event.queue_ft or 0)}
        if event.event is EventKind.QUEUE_COLLISION and abs(values["time_h"]) < _INSTANT_H:
            values["time_h"] = _INSTANT_H
        before, after = _LINES_COUNTED[event.event]
        out.print(layouts.EVENTS[event.event], values, reserve=before)
        out.reserve(after)


def _summary_table(out: Printer, scheme: Scheme, result: SliceResult) -> None:
    divided = bool(scheme.priority_lanes)
    out.print(layouts.PRIORITY_HEADING if divided else layouts.NORMAL_HEADING, reserve=3)
    plain_row = layouts.UNDIVIDED_ROW if divided else layouts.NORMAL_ROW
    for part in result.subsections:
        out.reserve(1)
        _events(out, part.reserved_events)
        queue = {
            "queued": "*" if part.general.queued else "",
            "queue_ft": int(part.general.queue_ft),
        }
        out.print(
            layouts.DIVIDED_ROW if part.reserved else plain_row,
            job_report.subsection_row(part) | queue,
        )
    values = job_report.slice_row(result)
    if values["negative_volume_subsection"]:
        out.print(layouts.NEGATIVE_VOLUME, values)


def _ramps(out: Printer, result: SliceResult) -> None:
    if result.ramp_delays:
        out.print(layouts.RAMP_DELAY_HEADING, reserve=2)
    for delay in result.ramp_delays:
        out.print(layouts.RAMP_DELAY, delay._asdict(), reserve=4)
    for overload in result.overloads:
        out.print(layouts.OVERLOAD, overload._asdict(), reserve=2)


@keeps(Quirk.ELEVENTH_COLUMN)
def _trip_times(out: Printer, result: SliceResult) -> None:
    times = result.trip_times._asdict()
    tables = (
        (layouts.TIME_HEADING, layouts.TIME_ROW, "time_centimin", 2),
        (layouts.TOTAL_TIME_HEADING, layouts.TOTAL_TIME_ROW, "total_time_centi_veh_h", 4),
        (layouts.PRIORITY_TIME_HEADING, layouts.PRIORITY_TIME_ROW, "priority_time_centimin", 4),
    )
    for heading, row, column, heading_lines in tables:
        if matrix := times[column]:
            out.print(heading, reserve=len(matrix) + heading_lines)
            _destination_numbers(out, layouts.TIME_COLUMNS, matrix)
            _matrix(out, row, column, matrix)
