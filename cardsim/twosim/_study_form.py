"""TWOSIM's TOML study. It is the only form of input: the program had no cards."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from cardsim._core.findings import Severity
from cardsim._core.study.document import Document, Node
from cardsim._core.study.schema import Items, Key, Table
from cardsim._core.study.sections import Punch
from cardsim._core.study.study_file import StudyForm
from cardsim._core.units import FEET_PER_MILE
from cardsim.twosim._input import Deck
from cardsim.twosim._study import MOST_VPH, Curve, Driveway, Grade, Study, Zone

_LONGEST_FT = 20 * FEET_PER_MILE
_MOST_STRETCHES = 200
_CONVERSION_NOISE_FT = 0.01


def _number(meaning: str, least: float, most: float, default: float | None = None) -> Key:
    value = None if default is None else float(default)
    return Key(float, meaning, default is None, value, at_least=least, at_most=most)


def _stretches(meaning: str, **keys: Key) -> Items:
    ends = {
        "start_ft": _number("start, from the start of the segment", 0, _LONGEST_FT),
        "end_ft": _number("end, from the start of the segment", 0, _LONGEST_FT),
    }
    return Items(Table(ends | keys), meaning, most=_MOST_STRETCHES)


# fmt: off
_SECTIONS = {
    "road": Table({
        "length_ft": _number("length of the segment that is measured", 1000, _LONGEST_FT),
        "warm_up_zone_ft": _number("level road before it, in each direction", 1320, 26_400, 2640),
        "station_spacing_ft": _number(
            "rough spacing of the counting stations; one is at mid-segment", 100, _LONGEST_FT, 528),
    }, "the segment", required=True),
    "traffic": Table({
        "flow_vph": _number("demand in direction 1", 0, MOST_VPH),
        "opposing_flow_vph": _number("demand in direction 2", 0, MOST_VPH, 200),
        "truck_percent": Key(
            float, "share of trucks in every flow", default=0.0, at_least=0, at_most=100,
            least_percent=0.5,
        ),
    }, "the demand", required=True),
    "drivers": Table({
        "desired_speed_mph": _number("mean desired speed", 30, 80, 60),
        "speed_deviation_mph": _number("standard deviation of desired speeds", 0, 10, 4),
        "least_safety_delay": _number("least safety delay, in reaction times of 0.7 s", 0, 3, 0.78),
        "most_safety_delay": _number("greatest safety delay, likewise", 0, 3, 1.28),
        "pace_car": Key(
            bool, "whether a car whose speed falls with demand leads each direction", default=True),
        "pass_in_warm_up": Key(
            bool, "whether passing begins before the measuring does", default=False),
    }, "how they drive"),
    "time": Table({
        "warm_up_min": _number("minutes before measuring begins", 0, 60, 5),
        "test_min": _number("minutes measured", 1, 120, 5),
    }, "the length of the run"),
}
_STRETCHES = {
    "passing_zones": (Zone, _stretches("stretches in which direction 1 may pass")),
    "grades": (Grade, _stretches(
        "stretches that are not level",
        percent=Key(float, "grade, positive if direction 1 climbs", required=True,
                    at_least=-15, at_most=15, least_percent=0.15))),
    "curves": (Curve, _stretches(
        "horizontal curves",
        radius_ft=_number("radius", 50, 50_000),
        superelevation_percent=_number("superelevation", -4, 14))),
}
SCHEMA = Table({
    "title": Key(str, "heading of the report", default=""),
    "seed": Key(int, "seed of the random numbers", default=1, at_least=0, at_most=999_999_999),
    **_SECTIONS,
    **{name: items for name, (_, items) in _STRETCHES.items()},
    "driveway": Table({
        "position_ft": _number("position, from the start of the segment", 0, _LONGEST_FT),
        "curb_radius_ft": _number("radius of the curb", 10, 100, 30),
        "exit_percent": _number("share of direction 1 that turns into it", 0, 90),
        "flow_vph": _number("demand that turns out of it", 0, 1000),
    }, "a driveway on the right of direction 1, with right turns only"),
}, "a two-lane road and its traffic")
# fmt: on


def _build(root: Node, punch: Punch) -> Deck:
    title = "".join(each if each.isprintable() else " " for each in root["title"].value)
    values = {"title": title.strip(), "seed": root["seed"].value}
    for section, spec in _SECTIONS.items():
        defaults = {name: key.default for name, key in spec.keys.items() if isinstance(key, Key)}
        values |= defaults | (root[section].plain or {})
    for name, (kind, _) in _STRETCHES.items():
        values[name] = tuple(kind(**item.plain) for item in root[name])
    driveway = Driveway(**root["driveway"].plain) if root["driveway"] else None
    study = Study(**values, driveway=driveway)
    _check(study, root, punch.document)
    return Deck(study, punch.document, root)


def _check(study: Study, root: Node, document: Document) -> None:
    faults = [fault for name in _STRETCHES for fault in _misplaced(list(root[name]), study)]
    if study.driveway and study.driveway.position_ft > study.length_ft + _CONVERSION_NOISE_FT:
        faults.append(_off_the_road(root["driveway"]["position_ft"], study))
    if study.least_safety_delay > study.most_safety_delay:
        message = (
            f"the least safety delay, {study.least_safety_delay:g}, is above the greatest, "
            f"{study.most_safety_delay:g}"
        )
        cure = "give both least_safety_delay and most_safety_delay"
        faults.append(("order", message, cure, root["drivers"]))
    for fault in faults:
        document.report(Severity.ERROR, *fault)
    if study.warm_up_min < (filling_min := study.minutes_to_reach(study.length_ft / 2)):
        message = (
            f"the road starts empty, and traffic takes {filling_min:.1f} min to reach mid-segment: "
            "the flow will be too low"
        )
        place = root["time"]["warm_up_min"] if root["time"] else root["road"]["length_ft"]
        cure = "lengthen time.warm_up_min"
        document.report(Severity.WARNING, "empty-road", message, cure, place)


_Fault = tuple[str, str, str, Node]


def _off_the_road(node: Node, study: Study) -> _Fault:
    message = f"this is at {node.value:,.0f} ft, and the segment ends at {study.length_ft:,.0f} ft"
    return "off-road", message, "move it, or lengthen the road", node


def _misplaced(items: Sequence[Node], study: Study) -> Iterator[_Fault]:
    for item in items:
        end = item["end_ft"]
        if end.value <= item["start_ft"].value:
            yield "order", "the end is not beyond the start", "give both as direction 1 goes", end
        elif end.value > study.length_ft + _CONVERSION_NOISE_FT:
            yield _off_the_road(end, study)
    for first, second in pairwise(sorted(items, key=lambda item: item["start_ft"].value)):
        end, start = first["end_ft"].value, second["start_ft"]
        if start.value < end - _CONVERSION_NOISE_FT:
            message = f"this starts inside another, which ends at {end:,.0f} ft"
            yield "overlap", message, "shorten one of the two", start


def _describe(deck: Deck) -> dict[str, Any]:
    study = deck.study
    values: dict[str, Any] = {"title": study.title, "seed": study.seed}
    for section, spec in _SECTIONS.items():
        values[section] = {name: getattr(study, name) for name in spec.keys}
    for name in _STRETCHES:
        if stretches := getattr(study, name):
            values[name] = [stretch._asdict() for stretch in stretches]
    return values | ({"driveway": study.driveway._asdict()} if study.driveway else {})


FORM = StudyForm(SCHEMA, _describe, _build)
