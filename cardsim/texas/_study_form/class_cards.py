"""From a study's values to the cards of vehicle and driver classes."""

from collections.abc import Iterator
from typing import Any

from cardsim._core.cards import Card
from cardsim._core.study.document import Node
from cardsim._core.study.sections import Punch
from cardsim.texas._input import traffic_cards as traffic
from cardsim.texas._input.base_cards import TextCard
from cardsim.texas._input.built_in_classes import DRIVERS, Unit, plain_body
from cardsim.texas._input.dialect import Dialect
from cardsim.texas._input.geometry_reader import has_log_cards
from cardsim.texas._study_form import geometry_keys as keys
from cardsim.texas._study_form.parts import Values, list_cards, refuse, yes_or_no


def class_counts(node: Node, dialect: Dialect) -> Values:
    """The fields of the traffic options card that say which cards of classes there are."""
    attributes, bodies = node["vehicle_attributes"], _bodies(node)
    if bodies or len(node["further_vehicle_cards"]):
        attributes = Node(traffic.WITH_BODIES, (bodies or node["further_vehicle_cards"]).path)
    elif len(node["vehicle_classes"]) and attributes:
        attributes = Node(len(traffic.VEHICLE_CARDS), attributes.path)
    return {
        "vehicle_classes": len(node["vehicle_classes"]) or len(dialect.classes.vehicles),
        "driver_classes": len(node["driver_classes"]) or len(DRIVERS),
        "vehicle_attributes": attributes,
    }


def mix_cards(mix: Node, classes: int, punch: Punch) -> Iterator[Card]:
    if len(mix):
        _one_each(mix, classes, "vehicle", punch)
    return list_cards(punch, traffic.VehicleMixCard, mix, percent=list(mix))


def class_cards(node: Node, counts: Values, punch: Punch) -> Iterator[Card]:
    vehicles, drivers = counts["vehicle_classes"], counts["driver_classes"]
    mix, is_long = node["driver_mix"], has_log_cards(vehicles, drivers)
    logs = {
        "log_vehicle_class": _logs(node["logged_vehicle_classes"], vehicles, punch),
        "log_driver_class": _logs(node["logged_driver_classes"], drivers, punch),
    }
    yield punch.card(
        traffic.ClassOptionsCard,
        node,
        own_driver_mix=yes_or_no(len(mix)),
        own_vehicles=yes_or_no(len(node["vehicle_classes"])),
        own_drivers=yes_or_no(len(node["driver_classes"])),
        **({} if is_long else logs),
    )
    for answers in logs.values() if is_long else ():
        yield from list_cards(punch, traffic.LogCard, node, values=answers)
    if len(mix):
        _one_each(mix, vehicles, "vehicle", punch)
    for shares in mix:
        _one_each(shares, drivers, "driver", punch)
        yield punch.card(traffic.DriverMixCard, shares, percent=shares)
    yield from _columns(node["vehicle_classes"], keys.VEHICLE_CARDS, punch)
    if _bodies(node):
        yield from _body_cards(node, punch)
    for text in node["further_vehicle_cards"]:
        yield punch.card(TextCard, text, text=text)
    yield from _columns(node["driver_classes"], keys.DRIVER_CARDS, punch)


def _bodies(node: Node) -> Node:
    """The first value that asks for the cards of names, heights, widths and units."""
    given = (each[name] for each in node["vehicle_classes"] for name in keys.BODY_CARDS)
    return next(filter(None, (*given, *node["vehicle_units"])), Node(None, node.path))


def _body_cards(node: Node, punch: Punch) -> Iterator[Card]:
    classes, units = node["vehicle_classes"], node["vehicle_units"]
    for owner in (unit["vehicle_class"] for unit in units):
        if owner.value > len(classes):
            message = f"vehicle_classes has no class {owner.value}"
            refuse(punch, owner, "out-of-range", message, "add the class, or remove this unit")
    for name, kind in keys.BODY_CARDS.items():
        values = [each[name] or plain_body(0)[name] for each in classes]
        yield from list_cards(punch, kind, classes, values=values)
    for number, vehicle in enumerate(classes, 1):
        own: list[Any] = [unit for unit in units if unit["vehicle_class"].value == number]
        own = own or [unit._asdict() for unit in plain_body(vehicle["length_ft"].value)["units"]]
        columns = {name: [unit[name] for unit in own] for name in Unit._fields}
        first, *more = list_cards(punch, traffic.VehicleUnitsCard, units, **columns)
        punch.put(first, traffic.VehicleUnitsCard.count, len(own), units)
        yield from (first, *more)


def _one_each(items: Node, classes: int, noun: str, punch: Punch) -> None:
    if len(items) != classes:
        message = f"there are {classes} {noun} classes, but this list has {len(items)}"
        refuse(punch, items, "count", message, "give one item for each class")


def _logs(numbers: Node, classes: int, punch: Punch) -> list[str]:
    for number in numbers:
        if number.value > classes:
            message = f"there is no class {number.value}"
            refuse(punch, number, "out-of-range", message, f"give 1 to {classes}")
    return [yes_or_no(n in (numbers.plain or ())) for n in range(1, classes + 1)]


def _columns(classes: Node, kinds: dict[str, Any], punch: Punch) -> Iterator[Card]:
    for name, kind in kinds.items():
        yield from list_cards(punch, kind, classes, values=[each[name] for each in classes])
