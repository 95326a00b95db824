"""A PRIFRE deck as a TOML study."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from cardsim._core.cards import all_fields, punched_value
from cardsim._core.fields import Series
from cardsim._core.findings import Severity, counted
from cardsim._core.program_deck import sound_content
from cardsim._core.study.document import Node
from cardsim._core.study.schema import BLANK, Items, Key, Table
from cardsim._core.study.sections import Punch, Section, key_of, values_of
from cardsim._core.study.study_file import StudyForm
from cardsim.prifre._input import cards
from cardsim.prifre._input.curves import gather_curves, named_curves
from cardsim.prifre._input.deck import Deck
from cardsim.prifre._input.jobs import Job, TimeSlice

_MARKS = {
    "priority": ("priority", "P"),
    "on_ramp": ("origin", "O"),
    "off_ramp": ("destination", "D"),
}
_POINTS_ON_A_CARD = len(cards.CurveCard.v_c.fields)
_TRIPS = {"buses_per_hour": cards.BusTripCard, "persons_in_cars_per_hour": cards.CarTripCard}

_PARAMETERS = Section(
    cards.ParameterCard, omit=["subsections", "occupancy_sets"], required=["slices_per_hour"]
)
_SUBSECTION = Section(
    cards.CapacityCard,
    omit=["number", "priority", "origin", "destination"],
    words={"special_ramp": {"left-hand": 1, "two-lane": 2}},
    required=["lanes", "capacity_vph", "length_ft", "normal_curve"],
)
_OCCUPANCY = Section(
    cards.OccupancyCard, omit=["on_ramps", "on_ramp_limits_vph"], keeps_blanks=True
)


def _limits(meaning: str, most: int) -> Items:
    keys = {"ramp": Key(int, "its number, from upstream"), "limit_vph": Key(float, "its limit")}
    return Items(Table(keys), meaning, most=most)


def _trips(what: str) -> Items:
    row = Items(
        Key(float, what, may_be_blank=True), "a figure for each destination", most=cards.MOST_RAMPS
    )
    return Items(row, f"{what}: a row for each origin, a column for each destination", least=1)


_SUBSECTIONS = Table(
    {
        "number": Key(int, "number to print, if not its place in the list", may_be_blank=True),
        **_SUBSECTION.keys,
        "priority": Key(bool, "may have priority lanes"),
        "on_ramp": Key(bool, "an origin at its start; the first must have one"),
        "off_ramp": Key(bool, "a destination at its end; the last must have one"),
    }
)
_POINT = Table(
    {
        "v_c": key_of(cards.CurveCard.v_c.fields[0], required=True),
        "speed_mph": key_of(cards.CurveCard.speeds_mph.fields[0], required=True),
    }
)
_CURVE = Table(
    {
        "number": Key(int, "the number by which subsections name it, 1 to 5", required=True),
        "points": Items(
            _POINT, "v/c rising from 0 to 1, then the queueing branch from -1", least=1
        ),
    }
)
_SLICE = Table(
    {
        "title": key_of(cards.TitleCard.title),
        **{name: _trips(name.replace("_", " ")) for name in _TRIPS},
        "occupancies": Items(
            Table({**_OCCUPANCY.keys, "on_ramp_limits": _limits("revised from this slice on", 5)}),
            "an occupancy set; every slice has as many",
            least=1,
        ),
    }
)
_JOB = Table(
    {
        "title": key_of(cards.TitleCard.title),
        **_PARAMETERS.keys,
        "occupancy_sets": Key(int, "number of occupancy sets to print; it need not be given"),
        "ramp_limit_vph": key_of(cards.RampLimitCard.limit_vph),
        "off_ramp_limits": _limits("off-ramps with limits of their own", 3),
        "on_ramp_limits": _limits("on-ramps with limits of their own; the mainline is 1", 6),
        "subsections": Items(
            _SUBSECTIONS, "from upstream to downstream", 1, cards.MOST_SUBSECTIONS
        ),
        "curves": Items(_CURVE, "a speed-flow curve of the user's", most=len(cards.USER_CURVES)),
        "slices": Items(_SLICE, "a time slice"),
    }
)
SCHEMA = Table(
    {
        "jobs": Items(
            _JOB,
            'a job. What is left out, or is "" in a list, is blank: a zero that prints as -0',
            least=1,
        )
    }
)


def _describe(deck: Deck) -> dict[str, Any]:
    return {"jobs": [_job_values(job) for job in sound_content(deck).content]}


def _job_values(job: Job) -> dict[str, Any]:
    limits, punched = job.ramp_limits, cards.RampLimitCard
    sets = punched_value(job.parameters, cards.ParameterCard.occupancy_sets)
    counted_sets = _sets(len(job.slices[0].occupancies) if job.slices else 0)
    used = gather_curves(job.curves, named_curves(job.subsections)).points
    return {
        "title": job.title.title,
        **_PARAMETERS.values(job.parameters),
        "occupancy_sets": None if sets == counted_sets else sets,
        "ramp_limit_vph": punched_value(limits, punched.limit_vph),
        "off_ramp_limits": _limit_values(limits, punched.off_ramps, punched.off_ramp_limits_vph),
        "on_ramp_limits": _limit_values(limits, punched.on_ramps, punched.on_ramp_limits_vph),
        "subsections": [_subsection_values(*pair) for pair in enumerate(job.subsections, 1)],
        "curves": [
            {"number": number, "points": [{"v_c": x, "speed_mph": y} for x, y in points]}
            for number, points in used.items()
        ],
        "slices": [_slice_values(each) for each in job.slices],
    }


def _sets(count: int) -> int | None:
    return count if count > 1 else None


def _subsection_values(place: int, card: cards.CapacityCard) -> dict[str, Any]:
    number = punched_value(card, cards.CapacityCard.number)
    return {
        "number": None if number == place else BLANK if number is None else number,
        **_SUBSECTION.values(card),
        **{key: bool(getattr(card, name)) or None for key, (name, _) in _MARKS.items()},
    }


def _limit_values(card: Any, ramps: Series[int], limits: Series[float]) -> list[dict[str, Any]]:
    pairs = zip_longest(values_of(card, ramps.fields, None), values_of(card, limits.fields, None))
    return [{"ramp": ramp, "limit_vph": limit} for ramp, limit in pairs]


def _slice_values(time_slice: TimeSlice) -> dict[str, Any]:
    kind = cards.OccupancyCard
    tables: Any = zip(_TRIPS, (time_slice.buses, time_slice.cars), strict=True)
    return {
        "title": time_slice.title.title,
        **{
            name: [values_of(card, all_fields(card), None) for card in rows]
            for name, rows in tables
        },
        "occupancies": [
            _OCCUPANCY.values(card)
            | {"on_ramp_limits": _limit_values(card, kind.on_ramps, kind.on_ramp_limits_vph)}
            for card in time_slice.occupancies
        ],
    }


def _build(root: Node, punch: Punch) -> Deck:
    return Deck([_job(node, punch) for node in root["jobs"]])


def _job(node: Node, punch: Punch) -> Job:
    subsections = [
        _subsection(place, each, punch) for place, each in enumerate(node["subsections"], 1)
    ]
    sets = node["occupancy_sets"]
    first = len(next(iter(node["slices"]))["occupancies"]) if len(node["slices"]) else 0
    for each in node["slices"]:
        _check_shape(each, (sets.value or 1) if sets else first, subsections, punch)
    curves = [card for curve in node["curves"] for card in _curve(curve, punch)]
    return Job(
        title=punch.card(cards.TitleCard, node, title=node["title"]),
        parameters=_PARAMETERS.card(
            punch, node, subsections=len(subsections), occupancy_sets=sets or _sets(first)
        ),
        subsections=subsections,
        ramp_limits=punch.card(
            cards.RampLimitCard,
            node,
            limit_vph=node["ramp_limit_vph"],
            **_limit_fields(node, "off"),
            **_limit_fields(node, "on"),
        ),
        curves=[*curves, cards.CurveCard()] if curves or named_curves(subsections) else [],
        slices=[_slice(each, punch) for each in node["slices"]],
    )


def _subsection(place: int, node: Node, punch: Punch) -> cards.CapacityCard:
    marks = {
        name: Node(mark if node[key].value else None, node[key].path)
        for key, (name, mark) in _MARKS.items()
    }
    number = node["number"] if "number" in node.value else place
    return _SUBSECTION.card(punch, node, number=number, **marks)


def _limit_fields(node: Node, side: str) -> dict[str, list[Node]]:
    rows = node[f"{side}_ramp_limits"]
    return {
        f"{side}_ramps": [row["ramp"] for row in rows],
        f"{side}_ramp_limits_vph": [row["limit_vph"] for row in rows],
    }


def _curve(node: Node, punch: Punch) -> Iterator[cards.CurveCard]:
    """A curve ends on a card that is not full, which may then hold no point at all."""
    points = list(node["points"])
    for point in points:
        if not point["v_c"].value and not point["speed_mph"].value:
            message = "a pair of zeros would end the curve here"
            punch.document.report(Severity.ERROR, "curve", message, "give a speed above 0", point)
    for first in range(0, len(points) + 1, _POINTS_ON_A_CARD):
        own = points[first : first + _POINTS_ON_A_CARD]
        v_c, speeds = ([point[name] for point in own] for name in ("v_c", "speed_mph"))
        yield punch.card(cards.CurveCard, node, curve=node["number"], v_c=v_c, speeds_mph=speeds)


def _check_shape(
    node: Node, sets: int, subsections: Sequence[cards.CapacityCard], punch: Punch
) -> None:
    origins = sum(card.origin == "O" for card in subsections)
    destinations = sum(card.destination == "D" for card in subsections)
    expected = [(node["occupancies"], sets, "occupancy set")]
    expected += [(node[name], origins, "origin") for name in _TRIPS]
    expected += [(row, destinations, "destination") for name in _TRIPS for row in node[name]]
    for items, count, noun in expected:
        if len(items) > count or (len(items) < count and noun != "destination"):
            message = f"this has {counted(len(items), 'item')}, but the job {counted(count, noun)}"
            punch.document.report(Severity.ERROR, "count", message, "give one for each", items)


def _slice(node: Node, punch: Punch) -> TimeSlice:
    buses: Any
    cars: Any
    buses, cars = (
        [punch.card(kind, row, trips=row) for row in node[name]] for name, kind in _TRIPS.items()
    )
    return TimeSlice(
        title=punch.card(cards.TitleCard, node, title=node["title"]),
        occupancies=[
            _OCCUPANCY.card(punch, each, **_limit_fields(each, "on"))
            for each in node["occupancies"]
        ],
        buses=buses,
        cars=cars,
    )


FORM = StudyForm(SCHEMA, _describe, _build)
