"""The 1998 interface's summary and detail pages, made as it made them: from TWOSUM's figures.

The words of the metric pages are attested; their spacing and the US words are inferred.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from cardsim._core.printout.layout import Template
from cardsim._core.result import Row
from cardsim._core.units import FEET_PER_MILE
from cardsim.twopas._report import twosum
from cardsim.twopas._report.arithmetic import weighted
from cardsim.twopas._report.columns import MACHINE

Tables = Mapping[str, list[Row]]


class Units(NamedTuple):
    per_mile: float
    length: str
    lengths: str
    speed: str
    spot_speed: str
    travel: str


UNITS = {
    "us": Units(1.0, "mi", "(miles)", "mph", "mph", "VEHICLE-MILES"),
    "metric": Units(1.60935, "km", "(kmeters)", "kph", "kmph", "VEHICLE-KMS"),
}

_DIRECTION_NAMES = re.compile(r"(ROAD:.*TIME: *\d+:\d\d) +(\S{1,4}) +(\S{1,4})")
_MILEPOST = re.compile(r"(.*(?:MILEPOST|MP))( +\d+\.\d\d)(\d)")
_CATEGORIES = {"cars": "PASSENGER CARS", "trucks": "TRUCKS", "rvs": "RECREATIONAL VEHS"}
_TIE = 1e-9

_SIMULATION = Template("{left:A28}{one:F8.2}    {right:A28}{other:F8.2}")
_INPUT = Template("{group:A26}{item:A22}{values:2F14.2}")
_OUTPUT = Template("{measure:A28}{values:5F14.2}")


def summary_lines(tables: Tables, units: Units) -> Iterator[str]:
    settings = twosum.settings_of(tables)
    named = _DIRECTION_NAMES.fullmatch(settings["remark"])
    remark, *names = named.groups() if named else (settings["remark"], "", "")
    heading = [f"TITLE: {settings['title']}".rstrip(), remark]
    heading += [_line(Template(twosum.SEEDS), **settings), ""]
    ways = [f"DIR {number} {name}".rstrip() for number, name in enumerate(names, 1)]
    yield from heading
    yield from _simulation(tables, settings, units)
    yield f"\nINPUT DATA GROUP          {'ITEM':<22}{ways[0]:>14}{ways[1]:>14}"
    yield from _inputs(tables["inputs"], units)
    yield from _outputs(tables, ways, units)
    yield from ("", "", *heading[:-1])
    for direction, name in enumerate(names, 1):
        yield from _details(tables["stations"], direction, name, units)


def _line(template: Template, **values: object) -> str:
    return template.print(values, MACHINE)[0]


def _simulation(tables: Tables, settings: Row, units: Units) -> Iterator[str]:
    yield "SIMULATION DATA                VALUE    SIMULATION DATA                VALUE"
    lead_ins = [row["lead_in_ft"] for row in tables["inputs"]]
    for left, name, right, feet in (
        (
            "SIMULATION TIME (min)",
            "test_min",
            "TEST LENGTH",
            tables["directions"][0]["distance_ft"],
        ),
        ("SETTLING TIME (min)", "warm_up_min", "WARM-UP LENGTH D1", lead_ins[0]),
        ("TOTAL TIME (min)", "total_min", "WARM-UP LENGTH D2", lead_ins[1]),
        ("COMPUTER TIME (sec)", "computer_s", "TOTAL LENGTH", settings["length_ft"]),
    ):
        right, length = f"{right} ({units.length})", feet / FEET_PER_MILE * units.per_mile
        yield _line(_SIMULATION, left=left, one=settings[name], right=right, other=length)


def _inputs(rows: list[Row], units: Units) -> Iterator[str]:
    def line(group: str, item: str, name: str, convert: Callable[[float], float] = float) -> str:
        return _line(_INPUT, group=group, item=item, values=[convert(row[name]) for row in rows])

    yield line("FLOW RATE (vph)", "FLOW RATE", "flow_vph")
    conversions: list[tuple[str, str, Callable[[float], float]]] = [
        ("DISTRIBUTION (%)", "percent", float),
        (f"DESIRED SPEED ({units.speed})", "desired_mph", lambda v: round(v * units.per_mile)),
        (
            f"SPEED DEVIATION ({units.speed})",
            "deviation_mph",
            lambda v: round(v, 2) * units.per_mile,
        ),
    ]
    for group, column, convert in conversions:
        for place, (name, item) in enumerate(_CATEGORIES.items()):
            yield line("" if place else group, item, f"{name}_{column}", convert)
    yield line("PLATOONING (%)", "ENTERING TRAFFIC", "percent_following")


def measures_of(row: Row, units: Units) -> dict[str, float]:
    row = twosum.as_printed(twosum.INTERVAL, row)
    traffic, geometric = (
        row[f"{cause}_delay_s_per_mi"] * row["distance_ft"] / FEET_PER_MILE / 60
        for cause in ("traffic", "geometric")
    )
    return {
        "SIM FLOW RATE (vph)": row["flow_vph"],
        "AVG % TIME FOLLOWING": row["percent_time_following"],
        "AVG % TIME DELAY (ST1)": 100 - row["percent_time_unimpeded"] if row["veh_mi"] else 0,
        f"AVERAGE SPEED ({units.speed})": row["speed_mph"] * units.per_mile,
        "TRIP TIME (min)": row["trip_time_s"] / 60,
        "TRIP TRAF DELAY (min)": traffic,
        "TRIP GEOM DELAY (min)": geometric,
        "TRIP TOTAL DELAY (min)": traffic + geometric,
        "NUMBER OF PASSES": row["one_lane_passes"] + row["two_lane_passes"],
        units.travel: row["veh_mi"] * units.per_mile,
        "VEHICLE-HOURS": row["veh_s"] / 3600,
    }


def user_interval(tables: Tables, whole: Row) -> Row | None:
    """A direction's first interval that is not all of it."""
    own = (row for row in tables["intervals"] if row["direction"] == whole["direction"])
    return next((row for row in own if row["distance_ft"] != whole["distance_ft"]), None)


def _outputs(tables: Tables, ways: list[str], units: Units) -> Iterator[str]:
    wholes = tables["directions"]
    users = [user_interval(tables, whole) for whole in wholes]
    places = {(row["direction"], row["station"]): row["position_ft"] for row in tables["stations"]}
    spans = [
        " - ".join(
            f"{places[row['direction'], row[end]] / FEET_PER_MILE * units.per_mile:.2f}"
            for end in ("from_station", "to_station")
        )
        if row
        else "NONE"
        for row in users
    ]
    yield f"\n{'TEST LENGTH INTERVAL':>61}{'USER INT D1':>23}{'USER INT D2':>14}"
    yield f"{spans[0]:>84}{spans[1]:>14}"
    columns = "".join(f"{name:>14}" for name in (*ways, "COMBINED", units.lengths, units.lengths))
    yield f"OUTPUT PERFORMANCE MEASURE  {columns}"
    one, two = (measures_of(row, units) for row in wholes)
    theirs = [measures_of(row, units) if row else dict.fromkeys(one, 0.0) for row in users]
    flows = [next(iter(measures.values())) for measures in (one, two)]
    for name in one:
        pair = [one[name], two[name]]
        is_mean = name.startswith(("AV", "TRIP"))
        combined = weighted(pair, flows) if is_mean and any(flows) else sum(pair)
        values = [*pair, combined, *(measures[name] for measures in theirs)]
        yield _line(_OUTPUT, measure=name, values=[value + _TIE for value in values])


def _details(stations: list[Row], direction: int, name: str, units: Units) -> Iterator[str]:
    title = f"DIRECTION {direction}" + (f" ({name})" if name else "")
    yield f"\n{' ' * 30}{title}  DETAILED INFORMATION AT OBSERVATION STATIONS"
    yield twosum.STATION_COLUMNS
    unit = units.length.rjust(21 if direction == 1 else 30)
    yield f"{unit:<77}" + f"{units.spot_speed:>7}" * 4
    for row in stations:
        if row["direction"] == direction:
            row = twosum.station_of(row)
            row |= {n: row[n] * units.per_mile for n in row if n.endswith("speed_mph")}
            row["label"] = _converted(row["label"], units)
            yield from twosum.STATION.print(row, MACHINE)


def _converted(label: str, units: Units) -> str:
    """The interface converted two decimals of a milepost, and left the third as it was."""
    found = _MILEPOST.fullmatch(label)
    if not found:
        return label
    words, milepost, third = found.groups()
    return f"{words}{float(milepost) * units.per_mile:{len(milepost)}.2f}{third}"
