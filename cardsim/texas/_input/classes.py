"""A deck's vehicle and driver classes: its own, or those built in."""

from collections.abc import Iterator, Sequence
from typing import Any

from cardsim._core.cards import all_fields
from cardsim.texas._input.base_cards import TexasCard
from cardsim.texas._input.built_in_classes import DRIVERS, Settings, Unit, plain_body
from cardsim.texas._input.geometry_reader import GeometryCards, joined
from cardsim.texas._input.traffic_cards import VehicleMixCard, VehicleUnitsCard


def column_of(kind: type[TexasCard]) -> str:
    """What a card that lists one thing for each class calls that thing."""
    return all_fields(kind)[0].echo


def vehicle_classes(deck: GeometryCards) -> list[Settings]:
    usual = deck.dialect.classes
    classes = [
        _with_body(each, at, usual.vehicles)
        for at, each in enumerate(own_classes(deck.classes.vehicles))
    ]
    for vehicle, cards in zip(classes, deck.classes.units, strict=False):
        vehicle["units"] = list(_units(cards))
    drivers = deck.traffic_options.driver_classes
    mix = [card.percent[:drivers] for card in deck.classes.driver_mix] or usual.driver_mix
    logs = (
        joined(deck.classes.logs[0], "values")
        if deck.classes.logs
        else _logs(deck, "log_vehicle_class")
    )
    return [
        vehicle | {"percent_by_driver": list(shares), "logged": logged}
        for vehicle, shares, logged in zip(classes or usual.vehicles, mix, logs, strict=False)
    ]


def driver_classes(deck: GeometryCards) -> list[Settings]:
    logs = (
        joined(deck.classes.logs[1], "values")
        if deck.classes.logs
        else _logs(deck, "log_driver_class")
    )
    return [
        driver | {"logged": logged}
        for driver, logged in zip(own_classes(deck.classes.drivers) or DRIVERS, logs, strict=False)
    ]


def vehicle_mix(cards: Sequence[VehicleMixCard], deck: GeometryCards) -> list[float]:
    """An approach with no traffic needs no mix, whatever the number of classes."""
    usual = (*deck.dialect.classes.percent_by_class, *[0.0] * deck.vehicle_classes)
    return joined(cards, "percent") or list(usual[: deck.vehicle_classes])


def _logs(deck: GeometryCards, name: str) -> list[Any]:
    return joined([deck.classes.options], name)


def own_classes(lists: Sequence[Sequence[TexasCard]]) -> list[Settings]:
    columns = {column_of(type(cards[0])): joined(cards, "values") for cards in lists}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _with_body(vehicle: Settings, at: int, usual: Sequence[Settings]) -> Settings:
    """A class that gives no body has that of the built-in class, if it is as long."""
    is_alike = at < len(usual) and usual[at]["length_ft"] == vehicle["length_ft"]
    return (usual[at] if is_alike else plain_body(vehicle["length_ft"])) | vehicle


def _units(cards: Sequence[VehicleUnitsCard]) -> Iterator[Unit]:
    columns = (joined(cards, name) for name in Unit._fields)
    return (Unit(*row) for row in zip(*columns, strict=True))
