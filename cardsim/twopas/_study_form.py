"""A TWOPAS deck as a TOML study. What a study leaves out takes the 1998 interface's default."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from cardsim._core.cards import Card, declared_fields
from cardsim._core.findings import Severity, errors
from cardsim._core.program_deck import sound_content
from cardsim._core.study.document import Node
from cardsim._core.study.schema import Items, Key, Table
from cardsim._core.study.sections import Punch, Section, key_of
from cardsim._core.study.study_file import StudyForm
from cardsim.twopas._input import cards
from cardsim.twopas._input import optional_cards as optional
from cardsim.twopas._input.deck import Deck
from cardsim.twopas._input.jobs import Job, in_sequence
from cardsim.twopas._input.studies import speed_spreads
from cardsim.twopas._road import defaults
from cardsim.twopas._road.completion import completed
from cardsim.twopas._road.schema import ROAD, SETTINGS
from cardsim.twopas._road.traffic import SHARES
from cardsim.twopas._study import TYPES

_NO_ENTRY_LIMIT_FPS = 150
_NUMBERING = ("number", "card_type", "direction", "count", "counts", "sequence")


def _section(kind: Any, omit: tuple[str, ...] = (), **options: Any) -> Section[Any]:
    return Section(kind, omit=(*_NUMBERING, *omit), **options)


def _stretch(kind: Any, *optionals: str, **options: Any) -> Section[Any]:
    return _section(kind, required=set(declared_fields(kind)) - set(optionals), **options)


_WHOLE_RUN = {
    "times": _section(
        cards.TimeCard,
        defaults={"warm_up_min": 15, "test_min": 60, "right_curve_reach_s": 5, "fuel": -1},
    ),
    "road": _section(
        cards.RoadCard,
        omit=("stations_1", "stations_2"),
        required=["length_ft"],
        defaults={"least_sight_ft": 800, "nominal_sight_ft": 2000, "reconsider_chance": 0.2},
    ),
    "speeds": _section(
        cards.SpeedCard,
        names={"mean_fps": "desired_speed_fps"},
        defaults={
            "mean_fps": 90.9,
            "operating_from": 0.6293,
            "operating_to": 1.6293,
            "acceleration_restraint": 0.81,
            "speed_restraint": 0.9,
        },
    ),
    "labels": _section(cards.LabelCard, names={"text": "fuel_labels"}),
    "following": _section(
        cards.FollowingCard, names={"sensitivity": "gap_sensitivity"}, defaults={"sensitivity": 0.8}
    ),
}
_SEEDS, _SUMMARIES = _section(optional.SeedCard), _section(optional.SummaryCard)
_ALIGNMENT = {
    "grades": (_stretch(optional.GradeCard), "grades along direction 1, covering the road"),
    "curves": (_stretch(optional.CurveCard), "curves along direction 1; a minus turns right"),
}
_VEHICLES = {
    "trucks": (_stretch(optional.TruckCard, "power_factor", "drag_factor"), "types 1 to 4"),
    "light_vehicles": (_stretch(optional.LightVehicleCard, "crawls"), "RVs, 5 to 8; cars, 9 to 13"),
}
_MARKINGS = {
    "no passing": -1,
    "passing": 1,
    "passing beside an added lane": 0,
    "right lane drops": 2,
    "left lane drops": 3,
}
_ZONE_WORDS = {"marking": _MARKINGS, "favoured_lane": {"left": 1, "neither": 2, "right": 3}}
_DIRECTED = {
    "zones": (
        _stretch(optional.ZoneCard, "favoured_lane", words=_ZONE_WORDS),
        "each ends where the next starts; with none, passing is always allowed",
    ),
    "sight": (_stretch(optional.SightCard), "stretches of passing sight distance"),
    "crawl_zones": (_stretch(optional.CrawlCard), "downgrades on which trucks crawl"),
    "reduced_speed_zones": (_stretch(optional.ReducedSpeedCard), "zones in which all slow"),
}
_STATION = _stretch(optional.StationCard, "intervals", "label")


def _numbers(count: int, meaning: str) -> Items:
    return Items(Key(float, meaning), meaning, most=count)


def _percent(meaning: str) -> Key:
    return Key(float, meaning, at_least=0, at_most=100, least_percent=0.5)


_DIRECTION = Table(
    {
        "flow_vph": key_of(cards.FlowCard.flow_vph.fields[0], required=True),
        "percent_following": Key(
            float,
            "followers among those who enter, %; by default it rises with the flow",
            at_least=-100,
            at_most=100,
        ),
        "upstream": key_of(
            cards.FlowCard.upstream.fields[0], {"level": 1, "sharp curves": 2, "steep upgrade": 3}
        ),
        **{
            name: _numbers(
                len(types), f"shares of the whole flow, types {types[0] + 1}-{types[-1] + 1}"
            )
            for name, types in SHARES.items()
        },
        "percent_trucks": _percent("percent of trucks, which rescales the shares; by default 10"),
        "percent_rvs": _percent("percent of RVs, which rescales the shares; by default 5"),
        "type_mix": Items(
            Key(float, "percent", at_least=0, at_most=100),
            "each type's percent of its own category",
            most=TYPES,
        ),
        "speed_bias_fps": _numbers(3, "added to the desired speed: trucks, RVs, cars"),
        "speed_deviation_fps": _numbers(3, "its standard deviation: trucks, RVs, cars"),
        "entry_limits_fps": _numbers(TYPES, "highest entry speed of each type; by default none"),
        **{name: section.items(meaning) for name, (section, meaning) in _DIRECTED.items()},
        "stations": _STATION.items("in the order of travel; results run from first to last"),
    }
)
_RUN = Table(
    {
        "number": Key(int, "run number", default=1),
        "title": Key(str, "title"),
        "comments": Items(Key(str, "comment"), "further comment cards"),
        "dialect": Key(int, "1986 or 1998", default=1998, at_least=1986, at_most=1998),
        **{key: spec for section in _WHOLE_RUN.values() for key, spec in section.keys.items()},
        **_SEEDS.keys,
        **_SUMMARIES.keys,
        "seed": Key(int, "one number, from which the five seeds are made", at_least=0),
        "defaults": Key(str, "name of a file of your own defaults, beside the study"),
        "road": ROAD,
        **{n: section.items(meaning) for n, (section, meaning) in (_ALIGNMENT | _VEHICLES).items()},
        "directions": Items(
            _DIRECTION, "direction 1, then 2; positions are in direction 1's coordinates", 2, 2
        ),
    }
)
SCHEMA = Table({"runs": Items(defaults.unfilled(_RUN), "a run", least=1)})
_PROGRAM_DEFAULTS = defaults.declared(_RUN, _DIRECTION, ROAD)
_DEFAULTS_FILE = defaults.file_schema(_RUN, _DIRECTION, Table(SETTINGS))


class _StudyDeck(Deck):
    """The deck of a study file. Its runs may have read files of defaults."""

    def __init__(self, jobs: Iterable[Job], folder: Path, defaults_names: Iterable[str]) -> None:
        super().__init__(jobs)
        self._folder, self._rest = folder, [cards.StopCard()]
        self._defaults_files = [str(folder / name) for name in sorted(defaults_names)]

    def _files_read(self) -> list[str]:
        return [*super()._files_read(), *self._defaults_files]


def _describe(deck: Deck) -> dict[str, Any]:
    return {"runs": [_run_values(job) for job in sound_content(deck).content.jobs]}


def _run_values(job: Job) -> dict[str, Any]:
    title, *comments = job.comments
    values: dict[str, Any] = {"number": title.run_number, "title": title.text}
    values |= {"comments": [card.text for card in comments], "dialect": job.dialect}
    for name, section in _WHOLE_RUN.items():
        values |= section.values(getattr(job, name))
    for section in (_SEEDS, _SUMMARIES):
        for card in job.find(section.kind):
            values |= section.values(card)
    for name, (section, _) in _ALIGNMENT.items():
        values[name] = [section.values(card) for card in in_sequence(job, section.kind)]
    for name, (section, _) in _VEHICLES.items():
        values[name] = [section.values(card) for card in job.find(section.kind)]
    return values | {"directions": [_direction_values(job, way) for way in range(2)]}


def _direction_values(job: Job, way: int) -> dict[str, Any]:
    shares = next(card.shares for card in job.mixes if card.direction == way + 1)
    limits = next(list(card.most_fps) for card in job.entry_speeds if card.direction == way + 1)
    bias, deviation = speed_spreads(job, way)
    lists = {name: section for name, (section, _) in _DIRECTED.items()} | {"stations": _STATION}
    return {
        "flow_vph": job.flows.flow_vph[way],
        "percent_following": job.flows.percent_following[way],
        "upstream": job.flows.upstream[way],
        **{name: [shares[index] for index in types] for name, types in SHARES.items()},
        "speed_bias_fps": list(bias),
        "speed_deviation_fps": list(deviation),
        "entry_limits_fps": None if set(limits) == {_NO_ENTRY_LIMIT_FPS} else limits,
        **{
            name: [section.values(card) for card in in_sequence(job, section.kind, way + 1)]
            for name, section in lists.items()
        },
    }


def _build(root: Node, punch: Punch) -> Deck:
    document = punch.document
    runs = [completed(run, document, _DEFAULTS_FILE, _PROGRAM_DEFAULTS) for run in root["runs"]]
    jobs = [] if errors(document.findings) else [_job(run, punch) for run in runs]
    return _StudyDeck(jobs, document.folder, {run["defaults"].value for run in runs} - {None})


def _padded(items: Node, count: int, filler: Any = None) -> list[Any]:
    return [*items, *[Node(filler, items.path)] * (count - len(items))]


def _job(node: Node, punch: Punch) -> Job:
    ways = list(node["directions"])
    stations = {f"stations_{n}": len(way["stations"]) for n, way in enumerate(ways, 1)}
    whole = {
        name: section.card(punch, node, **(stations if name == "road" else {}))
        for name, section in _WHOLE_RUN.items()
        if name != "speeds"
    }
    names = ("flow_vph", "percent_following", "upstream")
    flows = {name: [way[name] for way in ways] for name in names}
    return Job(
        comments=list(_comments(node, punch)),
        **whole,
        **_speed_cards(node, ways, punch),
        flows=punch.card(cards.FlowCard, node["directions"], **flows),
        mixes=[
            punch.card(
                cards.MixCard, way, number=3 + n, direction=n,
                shares=[x for name, own in SHARES.items() for x in _padded(way[name], len(own))],
            )
            for n, way in enumerate(ways, 1)
        ],
        entry_speeds=[
            punch.card(
                cards.EntrySpeedCard, way, number=6 + n, direction=n,
                most_fps=_padded(way["entry_limits_fps"], TYPES, _NO_ENTRY_LIMIT_FPS),
            )
            for n, way in enumerate(ways, 1)
        ],
        optional=list(_optional(node, ways, punch)),
    )  # fmt: skip


def _comments(node: Node, punch: Punch) -> Iterator[cards.CommentCard]:
    """The last has no number, and those between need one."""
    *between, last = _padded(node["comments"], 1)
    yield punch.card(cards.CommentCard, node, run_number=node["number"], text=node["title"])
    for text in between:
        yield punch.card(cards.CommentCard, text, run_number=node["number"].value or 1, text=text)
    yield punch.card(cards.CommentCard, last, text=last)


def _speed_cards(node: Node, ways: list[Node], punch: Punch) -> dict[str, Any]:
    section, dialect = _WHOLE_RUN["speeds"], node["dialect"]
    biases = [x for way in ways for x in _padded(way["speed_bias_fps"], 3, 0)]
    deviations = [x for way in ways for x in way["speed_deviation_fps"]]
    if dialect.value == 1998:
        return {
            "speeds": section.card(punch, node),
            "deviations": punch.card(cards.DeviationCard, node, deviation_fps=deviations),
            "biases": punch.card(cards.BiasCard, node, bias_fps=biases),
        }
    is_uniform = len({x.value for x in deviations}) == 1
    if (
        dialect.value != 1986
        or not is_uniform
        or any(a.value != b.value for a, b in zip(biases, biases[3:], strict=False))
    ):
        message = "only 1998 can hold speed deviations that differ, or biases for each direction"
        punch.document.report(Severity.ERROR, "dialect", message, "give 1998", dialect)
    given = section.given(node) | {"deviation_fps": deviations[0], "bias_fps": biases[:3]}
    return {"speeds": punch.card(cards.SpeedCard1986, node, **given)}


def _optional(node: Node, ways: list[Node], punch: Punch) -> Iterator[Card]:
    given = (each for each in (_SEEDS, _SUMMARIES) if any(len(node[key]) for key in each.keys))
    yield from (section.card(punch, node) for section in given)
    for name, (section, _) in _ALIGNMENT.items():
        for n, item in enumerate(node[name], 1):
            yield section.card(punch, item, sequence=n, count=len(node[name]))
    for name, (section, _) in _DIRECTED.items():
        counts = [len(way[name]) for way in ways]
        for direction, way in enumerate(ways, 1):
            for n, item in enumerate(way[name], 1):
                yield section.card(punch, item, direction=direction, counts=counts, sequence=n)
    for name, (section, meaning) in _VEHICLES.items():
        for item in node[name]:
            if (item["vehicle_type"].value <= optional.LAST_TRUCK) != (name == "trucks"):
                message, cure = f"this type is not among the {name}", f"they are: {meaning}"
                punch.document.report(Severity.ERROR, "vehicle-type", message, cure, item)
            yield section.card(punch, item)
    for direction, way in enumerate(ways, 1):
        for n, item in enumerate(way["stations"], 1):
            yield _STATION.card(punch, item, direction=direction, sequence=n)


FORM = StudyForm(SCHEMA, _describe, _build)
