"""Sets cardsim's Marin printout beside the figures scanned from the report's Appendix E."""

import csv
from typing import NamedTuple

import cardsim
from cardsim.prifre._report.reader import read_printout
from tests.validation import ROOT

_RENAMED = {"density": "density_vpmpl", "reserved_density": "reserved_density_vpmpl"}
_TRIP_COLUMNS = {"trips_non_priority": "time_centimin", "trips_priority": "priority_time_centimin"}


class Pair(NamedTuple):
    table: str
    slice: int
    row: str
    column: str
    scanned: str
    printed: str

    @property
    def is_equal(self) -> bool:
        return self.scanned == self.printed

    @property
    def differs_in_one_character(self) -> bool:
        pairs = zip(self.scanned, self.printed, strict=False)
        return len(self.scanned) == len(self.printed) and sum(a != b for a, b in pairs) == 1


def pairs() -> list[Pair]:
    deck = cardsim.read(ROOT / "decks/prifre/marin101-appendix-e.dat")
    printed = {
        (dict(line.place)["slice"], figure.column, *(value for _, value in figure.row)): figure.text
        for line in read_printout(cardsim.run(deck).printout().splitlines())
        if ("priority_lanes", "2") in line.place
        for figure in line.figures
    }
    with (ROOT / "golden/prifre/appendix-e-scanned.csv").open(newline="") as file:
        _, *rows = csv.reader(file)
    return [
        Pair(table, int(number), row, column, scanned, printed[number, *_key(table, row, column)])
        for table, number, row, column, scanned in rows
    ]


def _key(table: str, row: str, column: str) -> tuple[str, ...]:
    if table == "subsections":
        return _RENAMED.get(column, column), row
    if table in _TRIP_COLUMNS:
        return _TRIP_COLUMNS[table], row, column
    prefix = "cumulative_" if column.startswith("cumulative") else ""
    who = "veh" if column.endswith("vehicles") else "pass"
    return (f"{prefix}{row}_{who}_{'mi' if row == 'distance' else 'h'}",)
