"""The two dialects, and the mark on a title card that chooses between them."""

import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from cardsim._core.cards import Card, declared_fields, kind_of
from cardsim._core.fields import Field, Series
from cardsim._core.findings import Severity
from cardsim._core.fortran import Blanks
from cardsim.texas._input import (
    built_in_classes,
    controller_cards,
    geometry_cards,
    simulation_cards,
    traffic_cards,
)
from cardsim.texas._input import geometry_cards as geometry
from cardsim.texas._input import simulation_cards as simulation
from cardsim.texas._input import traffic_cards as traffic
from cardsim.texas._input.base_cards import YES_OR_NO, TitleCard, is_added
from cardsim.texas._input.dialect import Dialect
from cardsim.texas._input.geometry_cards import ApproachCard, LaneCard, TrafficOptionsCard
from cardsim.texas._input.simulation_cards import ParameterCard
from cardsim.texas._study import (
    MOST_APPROACHES,
    MOST_DETECTORS,
    MOST_NEMA_PHASES,
    Drivers,
    Generator,
    GeometryRules,
)


def cards_of(*modules: ModuleType) -> list[type[Card]]:
    """A class that only lends its fields to others has no kind of its own."""
    return [
        kind
        for module in modules
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, Card)
        if kind.__module__ == module.__name__ and kind_of(kind) != kind_of(Card)
    ]


GEOMETRY_DECK: list[type[Card]] = [TitleCard, *cards_of(geometry_cards, traffic_cards)]
SIMULATION_DECK = cards_of(simulation_cards, controller_cards)


VERSION = re.compile(r"V\d\.\d\d")

_Item = Field[Any] | Series[Any]
_YES_IF_BLANK = {"default": "YES", "choices": YES_OR_NO | {"": "yes"}}
_ZERO_IS_MEANT = {"default": None, "above": None, "at_least": 0}


def _fields(item: _Item) -> list[Field[Any]]:
    return item.fields if isinstance(item, Series) else [item]


def _changed(*changes: tuple[_Item, dict[str, Any]]) -> Iterator[tuple[Field[Any], Field[Any]]]:
    for item, attributes in changes:
        yield from ((field, field.changed(**attributes)) for field in _fields(item))


def _limits(*limits: tuple[_Item, float, float]) -> dict[Field[Any], tuple[float, float]]:
    return {field: (low, high) for item, low, high in limits for field in _fields(item)}


OF_1977 = Dialect(
    name="the 1977 program",
    mark="",
    blanks=Blanks.ZERO,
    unread=frozenset(
        field
        for kind in (*GEOMETRY_DECK, *SIMULATION_DECK)
        for item in declared_fields(kind).values()
        for field in _fields(item)
        if is_added(field)
    ),
    fields=dict(_changed((ApproachCard.number, {"at_most": 12}))),
    former_limits=_limits(
        (ApproachCard.x_ft, 0, 2250),
        (ApproachCard.y_ft, 0, 2250),
        (LaneCard.second_end_ft, 0, 1000),
    ),
    detectors_per_lane=5,
    passable=Severity.ERROR,
    classes=built_in_classes.OF_1977,
    seeds=(0,) * MOST_APPROACHES,
    geometry=GeometryRules(
        joins_curb_lanes=True,
        ranks_dead_ends=False,
        neighbours_may_conflict=False,
        plots_on_a_roll=True,
    ),
    generator=Generator.OWN,
    drivers=Drivers.OF_1977,
    resets_phases=False,
    edition="1977",
)

VERSION_6 = Dialect(
    name="version 6",
    mark="V6.00",
    blanks=Blanks.IGNORED,
    unread=frozenset(),
    fields=dict(
        _changed(
            (geometry.InboundCountCard.count, {"at_most": MOST_APPROACHES}),
            (geometry.OutboundCountCard.count, {"at_most": MOST_APPROACHES}),
            (TrafficOptionsCard.approaches, {"at_most": 2 * MOST_APPROACHES}),
            (TrafficOptionsCard.minutes, {"default": 20}),
            (TrafficOptionsCard.vehicle_classes, {"at_most": geometry.MOST_VEHICLE_CLASSES}),
            (TrafficOptionsCard.driver_classes, {"at_most": geometry.MOST_DRIVER_CLASSES}),
            (LaneCard.width_ft, {"usual": (3, 15)}),
            (geometry.GeometryOptionsCard.largest_radius_ft, {"at_least": None}),
            (geometry.GeometryOptionsCard.paper_width_in, {"default": 7.5}),
            (traffic.VehicleLengthCard.values, {"at_most": 400}),
            (traffic.TopSpeedCard.values, {"at_least": 8}),
            (traffic.SpecialVehicleCard.desired_speed_fps, {"at_least": 1}),
            (ParameterCard.step_s, {"at_least": 0.01, "usual": (0.01, 1)}),
            (ParameterCard.slow_speed_mph, _ZERO_IS_MEANT),
            (ParameterCard.queue_gap_ft, {"at_least": 4}),
            (ParameterCard.control, {"choices": simulation.ALL_CONTROLS}),
            (ParameterCard.print_movements, _YES_IF_BLANK),
            (ParameterCard.print_approaches, _YES_IF_BLANK),
            (ParameterCard.punch, _YES_IF_BLANK),
            (ParameterCard.hesitation_s, {"default": 2}),
            (simulation.CamCard.phase, {"at_most": MOST_NEMA_PHASES}),
            (simulation.CamCard.indications, {"choices": simulation.ALL_INDICATIONS}),
            (simulation.DetectorCountCard.count, {"at_most": MOST_DETECTORS}),
            (simulation.DetectorCard.number, {"at_most": MOST_DETECTORS}),
            (
                simulation.DetectorCard.kind,
                {"choices": simulation.ALL_KINDS, "default": "PRESENCE"},
            ),
            (
                simulation.PhaseDetectorsCard.detectors,
                {"at_least": -MOST_DETECTORS, "at_most": MOST_DETECTORS},
            ),
        )
    ),
    former_limits=_limits(
        (TrafficOptionsCard.minutes, 12, 166),
        (TrafficOptionsCard.least_headway_s, 1, 5),
        (ParameterCard.start_up_min, 2, 15),
        (ParameterCard.measured_min, 10, 164),
        (ParameterCard.lead_s, 0.5, 3),
        (ParameterCard.lag_s, 0.5, 3),
    ),
    detectors_per_lane=6,
    passable=Severity.WARNING,
    classes=built_in_classes.OF_VERSION_6,
    seeds=(42081, 13747, 291, 77043, 50123, 33145, 83447, 60695),
    geometry=GeometryRules(
        joins_curb_lanes=False,
        ranks_dead_ends=True,
        neighbours_may_conflict=True,
        plots_on_a_roll=False,
    ),
    generator=Generator.VERSION_6,
    drivers=Drivers.VERSION_6,
    resets_phases=True,
    edition="v6",
)


def dialect_marked(version: str) -> Dialect:
    return VERSION_6 if VERSION.fullmatch(version) else OF_1977


def dialect_of(title_card: str) -> Dialect:
    return dialect_marked(TitleCard.version.cut(title_card))
