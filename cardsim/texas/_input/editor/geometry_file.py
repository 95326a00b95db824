"""Reads NAME_gdvdata."""

from dataclasses import dataclass, field
from typing import TypeVar

from cardsim._core.cards import Card
from cardsim.texas._input import geometry_cards as cards
from cardsim.texas._input.base_cards import TexasCard
from cardsim.texas._input.editor import geometry_records as records
from cardsim.texas._input.editor.geometry_records import GeometryIndexRecord as Index
from cardsim.texas._input.editor.records import RecordCursor, TitleRecord, VersionRecord
from cardsim.texas._input.geometry_reader import PeriodCards, read_classes
from cardsim.texas._input.traffic_cards import TrafficPeriodCard, VehicleMixCard
from cardsim.texas._study import MOST_LEGS

C = TypeVar("C", bound=TexasCard)


@dataclass
class LegTraffic:
    headways: records.HeadwayRecord
    mix: list[VehicleMixCard]
    destinations: records.DestinationRecord
    periods: list[PeriodCards]


@dataclass
class LegRecords:
    leg: records.LegRecord
    inbound: list[records.LaneRecord]
    outbound: list[records.LaneRecord]
    traffic: LegTraffic | None


@dataclass
class InternalRoad:
    road: records.InternalRoadRecord
    to_right: list[records.InternalLaneRecord]
    to_left: list[records.InternalLaneRecord]


@dataclass
class GeometryFile:
    """The records of a geometry editor file.

    ``classes`` are the cards from the class options on, which the deck takes as they are.
    """

    version: VersionRecord | None
    title: TitleRecord
    options: cards.TrafficOptionsCard
    curbs: records.CurbRecord = field(init=False)
    u_turns: list[records.FreeUTurnRecord] = field(default_factory=list)
    internal: InternalRoad | None = None
    legs: list[LegRecords] = field(init=False)
    arcs: list[cards.ArcCard] = field(init=False)
    lines: list[cards.LineCard] = field(init=False)
    sight_points: list[records.SightRecord] = field(init=False)
    plot: records.PlotRecord = field(init=False)
    classes: list[Card] = field(init=False)
    special_vehicles: list[records.SpecialVehicleRecord] = field(init=False)
    image: list[Card] = field(default_factory=list)


def read_geometry_file(cursor: RecordCursor) -> GeometryFile | None:
    """None if the file cannot be followed to its end."""
    with cursor.reading():
        index, version, title = cursor.open(Index)
        kind = cards.TrafficOptionsCard
        needs = (
            kind.approaches,
            kind.vehicle_classes,
            kind.driver_classes,
            kind.vehicle_attributes,
        )
        file = GeometryFile(version, title, cursor.take(kind, needs=needs))
        legs, is_diamond = file.options.approaches, index.diamond_at < -1
        if legs > MOST_LEGS or (is_diamond and legs != MOST_LEGS):
            message = f"it counts {legs} legs, but a diamond has {MOST_LEGS}, and no more are taken"
            cure = "correct the number of legs"
            cursor.stop(file.options, "out-of-range", message, cure, field=kind.approaches)
        cursor.go_to(Index.radii_at)
        file.curbs = cursor.take(records.CurbRecord)
        if is_diamond:
            has_u_turns = -index.diamond_at >= index.radii_at + 3
            file.u_turns = [cursor.take(records.FreeUTurnRecord) for _ in range(2 * has_u_turns)]
            cursor.go_to(Index.diamond_at)
            file.internal = _internal_road(cursor)
        classes = file.options.vehicle_classes or len(cursor.dialect.classes.vehicles)
        file.legs = [_leg(cursor, place, classes) for place in range(legs)]
        _rest(cursor, file, index)
        return file
    return None


def _internal_road(cursor: RecordCursor) -> InternalRoad:
    kind = records.InternalRoadRecord
    road = cursor.take(kind, needs=(kind.lanes_to_right, kind.lanes_to_left))
    return InternalRoad(
        road,
        _several(cursor, records.InternalLaneRecord, road.lanes_to_right),
        _several(cursor, records.InternalLaneRecord, road.lanes_to_left),
    )


def _leg(cursor: RecordCursor, place: int, classes: int) -> LegRecords:
    cursor.go_to(Index.legs_at.fields[place])
    kind = records.LegRecord
    leg = cursor.take(kind, needs=(kind.inbound_lanes, kind.outbound_lanes, kind.traffic_periods))
    inbound = _several(cursor, records.LaneRecord, leg.inbound_lanes)
    outbound = _several(cursor, records.LaneRecord, leg.outbound_lanes)
    if not inbound:
        return LegRecords(leg, inbound, outbound, None)
    headways, mix = cursor.take(records.HeadwayRecord), cursor.take_list(VehicleMixCard, classes)
    traffic = LegTraffic(headways, mix, cursor.take(records.DestinationRecord), [])
    for _ in range(leg.traffic_periods):
        period = cursor.take(TrafficPeriodCard, needs=(TrafficPeriodCard.own_mix,))
        own_mix = cursor.take_list(VehicleMixCard, classes * (period.own_mix == "YES"))
        traffic.periods.append(PeriodCards(period, own_mix))
    return LegRecords(leg, inbound, outbound, traffic)


def _rest(cursor: RecordCursor, file: GeometryFile, index: Index) -> None:
    cursor.go_to(Index.rest_at)
    file.arcs = cursor.take_counted(cards.ArcCard)
    file.lines = cursor.take_counted(cards.LineCard)
    file.sight_points = cursor.take_counted(records.SightRecord)
    file.plot = cursor.take(records.PlotRecord)
    start = cursor.at
    read_classes(cursor, file.options)
    file.classes = cursor.cards[start : cursor.at]
    has_image = file.options.image == "YES"
    count = index.last_at - cursor.at - 2 * has_image
    file.special_vehicles = _several(cursor, records.SpecialVehicleRecord, count)
    if has_image:
        file.image = [cursor.take(cards.ImageNameCard), cursor.take(cards.ImagePlaceCard)]


def _several(cursor: RecordCursor, kind: type[C], count: int) -> list[C]:
    return [cursor.take(kind) for _ in range(count)]
