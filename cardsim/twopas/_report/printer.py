"""Prints the main printout of one run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from cardsim._core.printout.layout import Block
from cardsim._core.result import Row
from cardsim.twopas._report import echo, layouts, station_layouts
from cardsim.twopas._report.arithmetic import DIRECTIONS
from cardsim.twopas._report.columns import MACHINE, Table, worded
from cardsim.twopas._report.run_report import RunReport
from cardsim.twopas._study import CATEGORIES

_SNAPSHOT_BLOCK = 7


def printout_lines(report: RunReport) -> Iterator[str]:
    pages = _Pages(report)
    for part in (
        pages.echo,
        pages.input_summary,
        pages.snapshots,
        pages.speeds,
        pages.interactions,
    ):
        yield from part()
    yield from pages.stations()
    yield from pages.intervals()


def extra_summary_lines(report: RunReport, job: int) -> Iterator[str]:
    for extra in report.extra_summaries:
        pages = _Pages(extra)
        yield from layouts.EXTRA_SUMMARY.print(extra.settings() | {"job": job}, MACHINE)
        yield from pages.speeds()
        yield from pages.interactions()


class _Pages:
    def __init__(self, report: RunReport) -> None:
        self._cards, self._tables = report.cards, report.tables
        self._settings = self._tables["settings"][0]
        self._indexes: dict[tuple[str, ...], dict[tuple[Any, ...], list[Row]]] = {}

    def _rows(self, name: str, **keys: Any) -> list[Row]:
        if (name, *keys) not in self._indexes:
            index = self._indexes[name, *keys] = defaultdict(list)
            for row in self._tables[name]:
                index[tuple(row[key] for key in keys)].append(row)
        return self._indexes[name, *keys][tuple(keys.values())]

    def _table(self, table: Table, **keys: Any) -> list[str]:
        return table.print(self._rows(table.name, **keys), **keys)

    def _for_each(self, table: Table, directions: Sequence[Any]) -> Iterator[str]:
        for direction in directions:
            yield from self._table(table, direction=direction)

    def _page(self, page: int | str, title: Block | None = None) -> list[str]:
        top = layouts.NUMBERED_PAGE if isinstance(page, int) else layouts.NAMED_PAGE
        lines = top.print(self._settings | {"page": page}, MACHINE)
        return lines + (title.print({}, MACHINE) if title else [])

    def echo(self) -> Iterator[str]:
        yield from layouts.FIRST_PAGE.print(self._settings, MACHINE)
        for kind, values in self._cards:
            yield from echo.BLOCKS.get(kind, echo.COMMENT).print(values, MACHINE)

    def input_summary(self) -> Iterator[str]:
        yield from self._page("INPUT SUMMARY")
        yield from layouts.SETTINGS.print(self._settings, MACHINE)
        for table in (layouts.ENTERING, layouts.TRAFFIC, layouts.VEHICLE_TYPES):
            yield from self._table(table)
        yield from self._page("HIGHWAY")
        for table in (layouts.ALIGNMENT, layouts.GRADE_RATES, layouts.APPROACHES):
            yield from self._table(table)
        yield from self._page("REFERENCE")
        yield from self._for_each(layouts.LONE_VEHICLES, (1, 2))

    def snapshots(self) -> Iterator[str]:
        for time in dict.fromkeys(row["time_s"] for row in self._tables["snapshots"]):
            yield from self._page("SNAPSHOT")
            yield from layouts.SNAPSHOT.print([], time_s=time)
            rows = self._rows("snapshots", time_s=time)
            for number, line in enumerate(layouts.SNAPSHOT.print_rows(rows)):
                yield from ("", line) if number % _SNAPSHOT_BLOCK == 0 else (line,)
            yield from self._table(layouts.SEQUENCES, time_s=time)

    def speeds(self) -> Iterator[str]:
        yield from self._page(1)
        for table in (layouts.VEHICLE_COUNTS, layouts.OPERATING_SPEEDS, layouts.SPACE):
            yield from self._table(table)
        yield from self._page(2, layouts.SPEEDS_TITLE)
        yield from self._for_each(layouts.OVERALL_SPEEDS, (1, 2))
        yield from self._page(3, layouts.TIMES_TITLE)
        for direction in (1, 2):
            yield from layouts.TRAVEL_TIMES.print([], direction=direction)
            for row in self._rows("travel_times", direction=direction):
                yield from layouts.TRAVEL_TIMES.print_rows([row])
                if row["vehicles"] in CATEGORIES:
                    yield from (*layouts.RULE.print({}, MACHINE), "")
        for directions in ([1, 2], ["both"]):
            yield from self._page(4)
            yield from self._for_each(layouts.SPEED_CLASSES, directions)

    def interactions(self) -> Iterator[str]:
        directions = list(DIRECTIONS)
        yield from self._page(5)
        yield from self._for_each(layouts.MARGINS, directions)
        yield from self._page(6)
        yield from self._for_each(layouts.PASSING, directions)
        for table in (layouts.LEADERS, layouts.UNIMPEDED):
            yield from self._table(table)
        yield from self._page(7)
        for table in (layouts.START_HEADWAYS, layouts.FINISH_HEADWAYS, layouts.PLATOON_SIZES):
            yield from self._table(table)
        yield from self._page(8, layouts.BY_SPEED_TITLE)
        yield from self._for_each(layouts.BY_SPEED, directions)
        yield from self._page(9, layouts.BY_BRAKING_TITLE)
        yield from self._for_each(layouts.BY_BRAKING, directions)
        yield from self._table(layouts.OVERTAKING_RATES)

    def stations(self) -> Iterator[str]:
        for row in self._tables["stations"]:
            yield from self._page("STATION")
            yield from station_layouts.STATION.print(worded(row), MACHINE)
            for table in station_layouts.STATION_TABLES:
                yield from self._table(table, direction=row["direction"], station=row["station"])

    def intervals(self) -> Iterator[str]:
        for row in self._tables["intervals"]:
            keys = {"direction": row["direction"], "interval": row["interval"]}
            yield from self._page("INTERVAL")
            yield from station_layouts.INTERVAL.print(worded(row), MACHINE)
            more = station_layouts.TWO_LANE_TABLES if self._rows("merge_times", **keys) else ()
            for table in (*station_layouts.INTERVAL_TABLES, *more):
                yield from self._table(table, **keys)
