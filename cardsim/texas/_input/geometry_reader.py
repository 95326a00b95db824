"""Reads the deck that the geometry and driver-vehicle processors share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from cardsim._core.cards import readable_value
from cardsim.texas._input import geometry_cards as geometry
from cardsim.texas._input import traffic_cards as traffic
from cardsim.texas._input.base_cards import TexasCard, TitleCard, setting_of, settings_of
from cardsim.texas._input.cursor import Cursor
from cardsim.texas._input.dialect import Dialect


def joined(cards: Sequence[TexasCard], name: str) -> list[Any]:
    """The items of a list that goes on from card to card."""
    return [item for card in cards for item in settings_of(card)[name]]


@dataclass
class PeriodCards:
    card: traffic.TrafficPeriodCard
    mix: list[traffic.VehicleMixCard]


@dataclass
class ApproachCards:
    card: geometry.ApproachCard
    mix: list[traffic.VehicleMixCard]
    lane_cards: list[geometry.LaneCard]
    periods: list[PeriodCards]

    @property
    def lanes(self) -> list[tuple[geometry.LaneCard, int]]:
        """Each lane's card, and which of its two lanes it is."""
        return [(self.lane_cards[at // 2], at % 2) for at in range(self.card.lanes)]


@dataclass
class ClassCards:
    """The cards that describe the classes of vehicle and driver.

    ``vehicles`` and ``drivers`` hold the cards of each list that the deck gives.
    """

    options: traffic.ClassOptionsCard
    logs: tuple[list[traffic.LogCard], list[traffic.LogCard]] | None = None
    driver_mix: list[traffic.DriverMixCard] = field(default_factory=list)
    vehicles: list[Sequence[TexasCard]] = field(default_factory=list)
    units: list[list[traffic.VehicleUnitsCard]] = field(default_factory=list)
    drivers: list[Sequence[TexasCard]] = field(default_factory=list)


@dataclass
class GeometryCards:
    dialect: Dialect
    title: TitleCard
    inbound_count: geometry.InboundCountCard
    inbound_list: geometry.ApproachListCard
    outbound_count: geometry.OutboundCountCard
    outbound_list: geometry.ApproachListCard
    traffic_options: geometry.TrafficOptionsCard
    approaches: list[ApproachCards] = field(init=False, default_factory=list)
    arcs: list[geometry.ArcCard] = field(init=False)
    lines: list[geometry.LineCard] = field(init=False)
    sight_points: list[geometry.SightPointCard] = field(init=False)
    options: geometry.GeometryOptionsCard = field(init=False)
    classes: ClassCards = field(init=False)
    image: tuple[geometry.ImageNameCard, geometry.ImagePlaceCard] | None = None
    special_vehicles: list[traffic.SpecialVehicleCard] = field(init=False)

    @property
    def inbound(self) -> list[int]:
        return self.inbound_list.approaches[: self.inbound_count.count]

    @property
    def outbound(self) -> list[int]:
        return self.outbound_list.approaches[: self.outbound_count.count]

    @property
    def is_diamond(self) -> bool:
        return bool(settings_of(self.inbound_count)["interchange"].strip() == geometry.DIAMOND)

    @property
    def free_u_turn_lanes(self) -> int:
        return int(settings_of(self.outbound_count)["free_u_turn_lanes"])

    @property
    def vehicle_classes(self) -> int:
        return self.traffic_options.vehicle_classes or len(self.dialect.classes.vehicles)


def has_log_cards(vehicle_classes: int, driver_classes: int) -> bool:
    return (
        vehicle_classes > geometry.VEHICLE_CLASSES_OF_1977
        or driver_classes > geometry.DRIVER_CLASSES_OF_1977
    )


def read_geometry(cursor: Cursor) -> GeometryCards | None:
    """None if the deck cannot be followed to its end."""
    with cursor.reading():
        deck = _opening(cursor)
        for _ in range(deck.traffic_options.approaches):
            deck.approaches.append(_approach(cursor, deck))
        deck.arcs = cursor.take_counted(geometry.ArcCard)
        deck.lines = cursor.take_counted(geometry.LineCard)
        deck.sight_points = cursor.take_counted(geometry.SightPointCard)
        deck.options = cursor.take(geometry.GeometryOptionsCard)
        deck.classes = read_classes(cursor, deck.traffic_options)
        if _setting(deck.traffic_options, "image") == "YES":
            deck.image = cursor.take(geometry.ImageNameCard), cursor.take(geometry.ImagePlaceCard)
        deck.special_vehicles = [cursor.take(traffic.SpecialVehicleCard) for _ in cursor.remaining]
        return deck
    return None


def _setting(card: TexasCard, name: str) -> Any:
    """One field of a card whose others may be unreadable."""
    return setting_of(card, getattr(type(card), name))


def _opening(cursor: Cursor) -> GeometryCards:
    title = cursor.take_title()
    inbound = cursor.take(geometry.InboundCountCard, needs=(geometry.InboundCountCard.count,))
    inbound_list = _approach_list(cursor, inbound.count)
    outbound = cursor.take(geometry.OutboundCountCard, needs=(geometry.OutboundCountCard.count,))
    outbound_list = _approach_list(cursor, outbound.count)
    kind = geometry.TrafficOptionsCard
    needs = (kind.approaches, kind.vehicle_classes, kind.driver_classes, kind.vehicle_attributes)
    options = cursor.take(kind, needs=needs)
    if options.approaches != inbound.count + outbound.count:
        message = (
            f"it counts {options.approaches} approaches, but {inbound.count} inbound and "
            f"{outbound.count} outbound are listed"
        )
        cursor.stop(options, "approach-count", message, "make columns 1-4 their sum")
    return GeometryCards(
        cursor.dialect, title, inbound, inbound_list, outbound, outbound_list, options
    )


def _approach_list(cursor: Cursor, count: int) -> geometry.ApproachListCard:
    kind = geometry.ApproachListCard
    return cursor.take(kind, count, needs=tuple(kind.approaches.fields[:count]))


def _approach(cursor: Cursor, deck: GeometryCards) -> ApproachCards:
    kind = geometry.ApproachCard
    card = cursor.peek(kind, deck.outbound_count.count)
    outbound = readable_value(card, kind.number) in set(deck.outbound) - set(deck.inbound)
    geometry.set_outbound(card, outbound)
    cursor.accept(card, (kind.number, kind.traffic_periods, kind.lanes, kind.own_mix))
    mix = _mix(cursor, card, deck)
    lanes = cursor.take_list(geometry.LaneCard, card.lanes)
    periods = []
    for _ in range(0 if outbound else _setting(card, "traffic_periods")):
        period = cursor.take(traffic.TrafficPeriodCard, needs=(kind.own_mix,))
        periods.append(PeriodCards(period, _mix(cursor, period, deck)))
    return ApproachCards(card, mix, lanes, periods)


def _mix(cursor: Cursor, card: TexasCard, deck: GeometryCards) -> list[traffic.VehicleMixCard]:
    return cursor.take_list(
        traffic.VehicleMixCard, _setting(card, "own_mix") * deck.vehicle_classes
    )


def read_classes(cursor: Cursor, counts: geometry.TrafficOptionsCard) -> ClassCards:
    vehicles = counts.vehicle_classes or len(cursor.dialect.classes.vehicles)
    drivers, kind = counts.driver_classes, traffic.ClassOptionsCard
    is_long = has_log_cards(vehicles, drivers)
    needs = (kind.own_driver_mix, kind.own_vehicles, kind.own_drivers)
    found = ClassCards(cursor.take(kind, 0 if is_long else None, needs=needs))
    if is_long:
        of_vehicles = cursor.take_list(traffic.LogCard, vehicles)
        found.logs = of_vehicles, cursor.take_list(traffic.LogCard, drivers)
    if found.options.own_driver_mix == "YES":
        found.driver_mix = [cursor.take(traffic.DriverMixCard, drivers) for _ in range(vehicles)]
    if found.options.own_vehicles == "YES":
        found.vehicles = [cursor.take_list(each, vehicles) for each in traffic.VEHICLE_CARDS]
        if _setting(counts, "vehicle_attributes") == traffic.WITH_BODIES:
            found.vehicles += [cursor.take_list(each, vehicles) for each in traffic.BODY_CARDS]
            found.units = [list(_units(cursor)) for _ in range(vehicles)]
    if found.options.own_drivers == "YES":
        found.drivers = [cursor.take_list(each, drivers) for each in traffic.DRIVER_CARDS]
    return found


def _units(cursor: Cursor) -> Iterator[traffic.VehicleUnitsCard]:
    kind = traffic.VehicleUnitsCard
    count = readable_value(cursor.peek(kind), kind.count) or 0
    yield cursor.take(kind, min(count, traffic.UNITS_PER_CARD), needs=(kind.count,))
    if count > traffic.UNITS_PER_CARD:
        yield cursor.take(kind, count - traffic.UNITS_PER_CARD)
