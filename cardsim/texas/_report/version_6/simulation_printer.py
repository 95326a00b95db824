"""Prints SIMPRO's listing. It counts no lines: each part starts a page."""

import re
from collections.abc import Iterator, Sequence

from cardsim._core.result import Row
from cardsim.texas._report import common_layouts as common
from cardsim.texas._report.edition import Tables
from cardsim.texas._report.version_6 import echo_layouts as layouts
from cardsim.texas._report.version_6 import signal_printer, statistics_layouts
from cardsim.texas._report.version_6.pages import FORM_FEED, TITLE_WIDTH, each, rows, show
from cardsim.texas._report.version_6.statistics_printer import statistics_tables
from cardsim.texas._results import Results
from cardsim.texas._study import Control

MOST_VEHICLES = 500
_BANNER_LINES = 3
_ANIMATION_MIN = 5
_MARKED_REPLICATES = range(2, 100)
_MARK_COLUMN = 55
_MARK = re.compile(rf"(?<=^.{{{_MARK_COLUMN}}}) R(\d\d)$")


def print_simulation(results: Results, tables: Tables) -> list[str]:
    """With no outcome, only the echo."""
    if results.study.simulation is None:
        return []
    given = as_run(results, tables)
    page = [FORM_FEED, *show(layouts.PAGE, given)]
    lines = page[1 : 1 + _BANNER_LINES] + _first_page(results.study.title, given)
    for part in (_control(given, tables), *signal_printer.echo_pages(given, tables)):
        lines += page + part
    if results.outcome is None:
        return lines
    trips = [*tables["logged_trips"], *tables["logged_internal_trips"]]
    trips.sort(key=lambda row: (row["exit_s"], row["vehicle"]))
    if logged := rows(statistics_layouts.LOG, (row for row in trips if row["is_measured"])):
        lines += page[: 1 + _BANNER_LINES] + logged
    for table in statistics_tables(given, tables):
        lines += page[:-1] + table
    if given["control"] >= Control.PRETIMED:
        lines += [line for part in signal_printer.statistics(given, tables) for line in page + part]
    return lines + page + show(statistics_layouts.SYSTEM, tables["system"][0])


def as_run(results: Results, tables: Tables) -> Row:
    """The parameters, after SIMPRO has filled in and overruled some of them.

    The first replicate has the deck's own seeds, and is printed as the deck's own run.
    """
    given = dict(tables["parameters"][0])
    given["title"] = given["title"][: TITLE_WIDTH - 1]
    given["control_name"] = f"({layouts.CONTROL_NAMES[given['control']][0]})"
    given["prints_approaches"] |= given["prints_movements"]
    if results.replicate in _MARKED_REPLICATES:
        given["title"] = f"{given['title']:{_MARK_COLUMN}.{_MARK_COLUMN}} R{results.replicate:02}"
        given |= {"punches": True, "stop_at_collisions": False}
    tape = {"": "NO", "YES": "ANI"}.get(given["tape"], given["tape"])
    whole_run = given["start_up_min"] + given["measured_min"]
    given["tape"] = tape if given["tape_end_min"] >= 0 else "NO"
    given["tape_end_min"] = given["tape_end_min"] or (
        _ANIMATION_MIN if tape == "ANI" else whole_run
    )
    if results.study.layout.is_diamond:
        given["hesitation_s"] /= 2
    return given


def marked_replicate(title: str) -> int | None:
    mark = _MARK.search(title)
    return int(mark[1]) if mark else None


def unmarked(title: str) -> str:
    return _MARK.sub("", title).rstrip()


def _first_page(geometry_title: str, given: Row) -> list[str]:
    titles = geometry_title[:TITLE_WIDTH], geometry_title[: TITLE_WIDTH - 1], given["title"]
    lines = [
        line
        for (file, block), title in zip(layouts.FILES.items(), titles, strict=True)
        for line in show(block, file=file, title=title)
    ]
    blocks = [layouts.RUN, *[layouts.TAPE_TIMES] * (given["tape"] != "NO"), layouts.CONTROL]
    blocks += [block for name, block in layouts.IF_SET.items() if given[name]]
    return lines + each(blocks, given) + show(layouts.LIMITS, given, most_vehicles=MOST_VEHICLES)


def _control(given: Row, tables: Tables) -> list[str]:
    lines = each((common.LANE_CONTROLS, common.LANE_CONTROL_KEY), given)
    if cams := tables["cams"]:
        lines += _cams(given, cams)
    if movements := tables["cam_movements"]:
        lines += ["", *show(layouts.NEXT_PHASES), *rows(layouts.CAM_MOVEMENTS, movements)]
    return lines


def _cams(given: Row, cams: Sequence[Row]) -> Iterator[str]:
    yield from show(layouts.CAM_TOTAL, given)
    if overlap_cams := sum("overlap" in cam for cam in cams):
        yield from show(layouts.OVERLAP_CAM_TOTAL, overlap_cams=overlap_cams)
    of_phase = layouts.TIMED_CAM if given["control"] == Control.PRETIMED else layouts.CAM
    for cam in cams:
        yield from show(layouts.OVERLAP_CAM if "overlap" in cam else of_phase, cam)
