"""The cards of vehicle and driver classes and of special vehicles, from DVPRO's printout."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from cardsim._core.cards import Card, all_fields
from cardsim.texas._echo.records import Echo, list_cards, too_little
from cardsim.texas._input import traffic_cards as cards
from cardsim.texas._input.base_cards import TexasCard
from cardsim.texas._input.built_in_classes import Unit
from cardsim.texas._input.geometry_reader import has_log_cards
from cardsim.texas._report import common_layouts as layouts
from cardsim.texas._report.traffic_tables import SPECIAL
from cardsim.texas._traffic.stream import Note

_OWN = ("own_driver_mix", "own_vehicles", "own_drivers")


def class_cards(dvpro: Echo) -> Iterator[Card]:
    if not dvpro:
        yield cards.ClassOptionsCard(**dict.fromkeys(_OWN, "NO"))
        return
    table = dvpro.under(layouts.CLASS_TABLE)
    vehicles, drivers = table.only("vehicle_classes"), table.only("driver_classes")
    logs = {"log_vehicle_class": vehicles["logged"], "log_driver_class": drivers["logged"]}
    is_long = has_log_cards(dvpro["vehicle_classes"], dvpro["driver_classes"])
    yield table.card(cards.ClassOptionsCard, **(dict.fromkeys(logs) if is_long else logs))
    for answers in logs.values() if is_long else ():
        yield from list_cards(cards.LogCard, values=answers)
    if table["own_driver_mix"] == "YES":
        for row in table.counted(dvpro["vehicle_classes"], "vehicle_classes", "vehicle_class"):
            yield cards.DriverMixCard(percent=row["percent_by_driver"])
    if table["own_vehicles"] == "YES":
        yield from _lists(vehicles, (*cards.VEHICLE_CARDS, *cards.BODY_CARDS * table.shows_added))
        yield from _units(table.only("vehicle_units"), vehicles.get("units", []))
    if table["own_drivers"] == "YES":
        yield from _lists(drivers, cards.DRIVER_CARDS)


def _lists(echo: Echo, kinds: Iterable[type[TexasCard]]) -> Iterator[Card]:
    """A line of blank names shows nothing."""
    classes = len(echo["logged"])
    for kind in kinds:
        values = echo[all_fields(kind)[0].echo]
        blanks = [""] * (classes - len(values)) if kind is cards.VehicleNameCard else []
        yield from list_cards(kind, values=values + blanks)


def _units(echo: Echo, counts: list[int]) -> Iterator[Card]:
    vehicles = [list(own) for _, own in groupby(echo.each_line(), lambda row: row.label(0))]
    if list(map(len, vehicles)) != counts:
        raise too_little("DVPRO's printout counts other vehicle units than it shows", echo.file)
    for units in vehicles:
        columns = {name: [unit[name] for unit in units] for name in Unit._fields}
        first, *more = list_cards(cards.VehicleUnitsCard, **columns)
        first.count = len(units)
        yield from (first, *more)


def special_vehicles(dvpro: Echo) -> Iterator[Card]:
    """Version 6 lists each as it was read, and again as it was inserted."""
    for row in dvpro.records("special_cases", "entry_s"):
        if row["note"] == SPECIAL:
            yield row.card(cards.SpecialVehicleCard, log=int(row["is_logged"] == "YES"))
    for row in dvpro.records("vehicle_notes", "vehicle"):
        if str(Note.AS_READ.value) in row["notes"].replace(" ", "").split(","):
            yield row.card(cards.SpecialVehicleCard)
