"""Which figures of a TEXAS printout are judged. The allowances are from texas-validation.md."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cardsim._core.printout.figures import Figure, FigureKey, Labels, Printout, ReadLine
from cardsim._core.result import Result
from cardsim._core.run_options import RunOptions
from cardsim._core.verification.evidence import (
    EXACT,
    Doubt,
    Evidence,
    Reach,
    Rule,
    Rules,
    row_finder,
)
from cardsim.texas._report.common_layouts import CONFLICT, OF_SIGNAL
from cardsim.texas._report.edition import DVPRO, GEOPRO, SIMPRO
from cardsim.texas._report.editions import OF_1977
from cardsim.texas._report.of_1977 import traffic_layouts
from cardsim.texas._report.reader import edition_of, is_marked, replicate_in, version_of
from cardsim.texas._report.traffic_tables import IGNORED
from cardsim.texas._report.version_6.statistics_layouts import INTERNAL, RAN_OUT

_REPLICATIONS = 20
_FEW_VEHICLES = 3
# Of all the time spent in the system. Less is the chance of who is there at either end of a run.
_LEAST_LOCKED_SHARE = 0.1

# These tables only echo the decks, but for the columns in _BY_CHANCE.
_ECHOES = {
    *("layout", "lanes", "arcs", "lines", "sight_points", "geometry_options", "images", "totals"),
    *("traffic_options", "demands", "periods", "entry_lanes", "vehicle_classes", "vehicle_units"),
    *("driver_classes", "special_cases", "parameters", "cams", "cam_movements", "phases"),
    *("phase_resets", "diamond_controller", "rings", "overlaps", "detectors", "length_classes"),
    "messages",
}
_BY_CHANCE = ("generated", "jam_density", "max_out", "gap_out", "green", "seed")
# Words that only repeat a figure beside them, and scales that follow from the plotter.
_DERIVED = ("control_name", "side", "approach_scale", "intersection_scale")
# A replicate run overrules these.
_OVERRULED = ("punches", "stop_at_collisions", "collision_speed", "evasion")

# For a printout of any program but version 6. These follow from the echo, which must agree.
_WORKED_OUT = Doubt("an earlier cardsim may have worked such figures out less exactly", math.inf)
_NEARLY = Rule(amount=2, doubt=_WORKED_OUT)
_GEOMETRY = {
    ("paths", "length_ft"): _NEARLY,
    ("paths", "speed_fps"): _NEARLY,
    ("paths", "conflicts"): _NEARLY,
    ("paths", "conflict_numbers"): None,
    ("conflicts", "path_1"): Rule(optional=True, doubt=_WORKED_OUT),
    ("conflicts", "path_2"): Rule(optional=True, doubt=_WORKED_OUT),
    ("conflicts", "distance_1_ft"): _NEARLY._replace(optional=True),
    ("conflicts", "distance_2_ft"): _NEARLY._replace(optional=True),
    ("totals", "conflicts"): _NEARLY._replace(percent=3),
}
_VOLUME = Rule(True, percent=3)
_DELAYS = ("total_delay_s", "queue_delay_s", "stopped_delay_s")
_OF_ALL = {
    **dict.fromkeys(_DELAYS, Rule(True, amount=2, percent=20)),
    "travel_time_s": Rule(True, amount=2, percent=10),
    "volume_vph": _VOLUME,
}
# Where the view is restricted, version 6's drivers wait some 5 s longer on the minor road.
_OF_AN_APPROACH = {
    **dict.fromkeys(_DELAYS, Rule(True, amount=5, percent=20)),
    "travel_time_s": Rule(True, amount=5, percent=10),
    "volume_vph": _VOLUME,
}
# These cover the most by which cardsim's drivers were found to differ from version 6's. Volumes
# differ only where capacity decides them, which a long delay shows.
_STRAYS = "cardsim's drivers are known to stray as far from version 6's"
_OF_TIMES, _OF_CAPACITY, _LOADED_S = Doubt(_STRAYS, 8, 75), Doubt(_STRAYS, percent=13), 40


def _approach_of(place: Labels, row: Labels) -> str:
    return dict((*place, *row)).get("approach", "")


@dataclass(frozen=True)
class _Archived:
    """What an archived printout lets us ask of it.

    Every figure of the ``exact`` processors follows from the deck. The volumes processed on the
    ``telling`` approaches are all that is known of the flows. If any approach ``is_loaded``,
    capacity may limit them all, since its queue can hold up the others. The trips on a diamond's
    ``internal`` approaches are parts of those of the others, and are not judged again.
    """

    exact: set[str]
    telling: set[str]
    internal: set[str]
    is_loaded: bool
    # With some traffic periods, cardsim may not generate what version 6 did.
    is_irregular: bool
    is_replicate: bool
    is_of_1977: bool
    ended_early: bool
    measured_min: float

    def rule(self, place: Labels, figure: Figure) -> Rule | None:
        if figure.is_repeat or OF_SIGNAL[0] in place:
            return None
        if place[0][1] in self.exact:
            return None if figure.column == "side" else EXACT
        if figure.table == "approaches":
            return self._of_statistics(_approach_of(place, figure.row), figure.column)
        if self.is_replicate and figure.column.startswith(_OVERRULED):
            return None
        if self.is_irregular and figure.table == "generation":
            return None
        return _of_input(figure.table, figure.column)

    def _of_statistics(self, approach: str, column: str) -> Rule | None:
        rule = (_OF_ALL if approach == "all" else _OF_AN_APPROACH).get(column)
        if rule is None or approach in self.internal or (self.ended_early and rule is _VOLUME):
            return None
        is_telling = rule is _VOLUME and approach in self.telling
        if self.is_of_1977:
            return rule._replace(is_telling=is_telling)
        of_volume = (
            _OF_CAPACITY if self.is_loaded else Doubt("the deck's own seeds give nearly that")
        )
        doubt = of_volume if rule is _VOLUME else _OF_TIMES
        # It holds each approach to its volume, so a few replications may all count the same.
        rule = (
            rule._replace(amount=_FEW_VEHICLES * 60 / self.measured_min)
            if rule is _VOLUME
            else rule
        )
        # It prints nothing for an approach that had no vehicles.
        return rule._replace(is_telling=is_telling, doubt=doubt, optional=approach != "all")


def _of_input(table: str, column: str) -> Rule | None:
    if (table, column) in _GEOMETRY:
        return _GEOMETRY[table, column]
    if table == "generation":
        return _VOLUME if column == "total_vph" else None
    if table == "sight_distances":
        # No printout of 1977 shows this table, so its layout is inferred.
        return Rule(optional=True, doubt=_WORKED_OUT)
    is_echo = table in _ECHOES and not column.startswith((*_BY_CHANCE, *_DERIVED))
    return EXACT if is_echo or table == "paths" or column == "generated_min" else None


def _rules(archived: Printout) -> Rules:
    figures = [(line.place, each) for line in archived.lines for each in line.figures]
    volumes = [(place, each) for place, each in figures if each.column == "volume_vph"]
    processed = {_approach_of(place, x.row) for place, x in volumes if x.table == "approaches"}
    internal = _internal_approaches(archived)
    has_flows = any(each.table == "demands" for _, each in volumes)
    delays = (x.value for _, x in figures if (x.table, x.column) == ("approaches", "total_delay_s"))
    # A 1977 deck shows seeds of 0, and a replicate past 1,000 has no room for its own.
    has_seeds = any(each.column == "seed" and each.value for _, each in figures)
    is_version_6 = version_of(archived.lines).startswith("V6")
    periods = [each.value for _, each in volumes if each.table == "periods"]
    has_specials = any((x.table, x.column) == ("vehicle_notes", "route") for _, x in figures)
    is_irregular = bool(periods) and (has_specials or 0 in periods)
    return _Archived(
        measured_min=next(
            (x.value for _, x in figures if x.column == "measured_min" and x.value), 60
        ),
        is_irregular=is_irregular,
        exact={GEOPRO, *[DVPRO] * (has_seeds and not is_irregular)} if is_version_6 else set(),
        telling=set() if has_flows else processed - {"all", *internal} or processed,
        internal=internal,
        is_loaded=any(delay and delay > _LOADED_S for delay in delays),
        is_replicate=is_marked(archived),
        is_of_1977=edition_of(archived.lines) is OF_1977,
        ended_early=any(line.template in RAN_OUT.templates for line in archived.lines),
    ).rule


def _internal_approaches(printout: Printout) -> set[str]:
    """Their own tables are marked, and their totals stand apart."""
    marked = {_approach_of(line.place, ()) for line in printout.lines if INTERNAL in line.text}
    totals = (line for line in printout.lines if ("totals of", "internal") in line.place)
    return (marked | {_approach_of((), x.row) for line in totals for x in line.figures}) - {
        "",
        "internal",
    }


def _locked(archived: Printout) -> str:
    """Version 6 can lock for good and still end as usual, and so could an earlier cardsim.

    The time spent in the system, less that of the finished trips, was spent by those who are left.
    While traffic moves, they have on average been there for less time than a trip takes.
    """
    figures = [(line.place, each) for line in archived.lines for each in line.figures]
    system = {x.column: x.value for _, x in figures if x.table == "system"}
    whole = {
        x.column: x.value
        for place, x in figures
        if x.table == "approaches" and _approach_of(place, x.row) == "all"
    }
    names = ("vehicles_at_end", "mean_vehicles", "measured_s", "measured_vehicles")
    left, mean, seconds, finished = (system.get(name) for name in names)
    trip_s = whole.get("travel_time_s") if finished else 0
    if not left or mean is None or seconds is None or finished is None or trip_s is None:
        return ""
    waited_s = (mean * seconds - finished * trip_s) / left
    if waited_s <= trip_s or waited_s * left <= _LEAST_LOCKED_SHARE * mean * seconds:
        return ""
    return (
        f"the printout's run seems to have locked, for the {left:,.0f} vehicles left in it at the "
        f"end had been there some {waited_s:,.0f} s, and "
        + (f"a trip took {trip_s:,.0f} s" if finished else "none finished a trip")
    )


def _options(archived: Printout) -> RunOptions:
    """Whatever printed 1977's layout, it need not have had version 6's random numbers."""
    edition = edition_of(archived.lines)
    return RunOptions(
        seed=replicate_in(archived),
        layout=edition.name,
        simulates=any(line.place[0][1] == SIMPRO for line in archived.lines),
        replicates_by_own_numbers=edition is OF_1977,
    )


def _reread(archived: Printout, own: Printout) -> list[ReadLine]:
    lines, is_version_6 = own.lines, version_of(archived.lines).startswith("V6")
    if not is_version_6 and _conflicts_by_path(archived) != _conflicts_by_path(own):
        # One conflict more renumbers all those after it.
        lines = [line for line in lines if line.template not in CONFLICT.templates]
    return list(_without_ignored_vehicles(lines))


def _conflicts_by_path(printout: Printout) -> list[str]:
    figures = (figure for line in printout.lines for figure in line.figures)
    return [f.text for f in figures if (f.table, f.column) == ("paths", "conflicts")]


def _without_ignored_vehicles(lines: list[ReadLine]) -> Iterator[ReadLine]:
    """In 1977's layout they come by chance, and their table renumbers the tables after it."""
    for line in lines:
        is_ignored = any(f.column == "note" and f.value == IGNORED for f in line.figures)
        if not is_ignored and line.template not in traffic_layouts.NOTE[IGNORED].templates:
            yield line._replace(place=tuple(part for part in line.place if part[0] != "table"))


def _figures(result: Result, keys: Sequence[FigureKey]) -> list[float | None]:
    find = row_finder(result)
    return [
        find(table, (("approach", _approach_of(place, row)),), 1).get(column)
        for place, table, row, column, _ in keys
    ]


def _caveat(_archived: Printout, result: Result, reach: Reach) -> str:
    """A lower flow shows in full, but a higher one only if the approach can pass it."""
    find, sizes = row_finder(result), []
    for (place, _, row, *_), (mean, shift) in reach.items():
        approach = _approach_of(place, row)
        if flow := find("generation", (("approach", approach),), 1)["input_vph"]:
            where = "all approaches together" if approach == "all" else f"approach {approach}"
            share = (max(flow - mean, 0) + shift) / flow
            sizes.append(f"{share:.0%} on {where}")
    if not sizes:
        return ""
    return (
        "This printout does not echo the flows. Nine times in ten, it would show one that is off "
        f"by about {', '.join(sizes)}. A smaller error may pass, and so may a higher flow on an "
        "approach at capacity. DVPRO's printout would settle it."
    )


EVIDENCE = Evidence(
    _rules,
    _REPLICATIONS,
    options=_options,
    reread=_reread,
    part=lambda place: place[0],
    look_up=lambda _archived: _figures,
    caveat=_caveat,
    unsound=_locked,
)
