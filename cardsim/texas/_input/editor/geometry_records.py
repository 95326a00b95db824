"""The records of NAME_gdvdata. It also holds some of the deck's cards as they are."""

from cardsim._core.fields import Int, Real, Series, Text
from cardsim.texas._input.base_cards import MOST_LANES_PER_APPROACH, Keyword
from cardsim.texas._input.editor.records import PLACES, IndexRecord, Record, like, pointer
from cardsim.texas._input.geometry_cards import ApproachCard, GeometryOptionsCard, LaneCard
from cardsim.texas._input.traffic_cards import SpecialVehicleCard
from cardsim.texas._study import MOST_LEGS

_WIDTH = LaneCard.width_ft.fields[0]
_USERS = "users: any of B bicycles, E emergency, R rail and V other vehicles"


def _feet(first: int, last: int, meaning: str, least: int | None = 0) -> Int:
    return Int(first, last, meaning, unit="ft", at_least=least)


def _lanes(first: int, meaning: str) -> Int:
    return Int(first, first + 3, meaning, at_least=0, at_most=MOST_LANES_PER_APPROACH)


def _limit(first: int, meaning: str) -> Int:
    return Int(first, first + 3, meaning, unit="mph", at_least=0)


def _leg(first: int, meaning: str, least: int = 1) -> Int:
    return Int(first, first + 1, meaning, at_least=least, at_most=MOST_LEGS)


class GeometryIndexRecord(IndexRecord, kind="geometry index record"):
    """Opens the file. The title is followed by a traffic options card that counts legs."""

    radii_at = pointer(2, "record of the curb radii")
    diamond_at = pointer(3, "for a diamond, minus the record of its internal road")
    legs_at = Series(pointer(4, "first record of a leg"), MOST_LEGS)
    rest_at = pointer(10, "record that counts the arcs")


class CurbRecord(Record, kind="curb record"):
    """Radius n lies between the inbound lanes of leg n and the outbound lanes of the leg before."""

    radii_ft = Series(_feet(1, 4, "radius; if negative, a set-back with no arc", None), MOST_LEGS)


class FreeUTurnRecord(Record, kind="free U-turn record"):
    """A diamond may have two after its curb record: from leg 3 to 4, and from leg 6 to 1."""

    width_ft = _feet(1, 2, "width of the lane; 0 if there is none")
    space_ft = _feet(3, 5, "space between it and the internal lanes")
    entry_bay_ft = _feet(6, 8, "length of the bay that leads into it")
    entry_radius_ft = _feet(9, 11, "radius of the way in")
    exit_bay_ft = _feet(12, 14, "length of the bay that leads out of it")
    exit_radius_ft = _feet(15, 17, "radius of the way out")
    percent = Int(18, 20, "share of U-turners who take it", unit="%", at_least=0, at_most=100)
    users = Keyword(21, 24, "users, which the converter passes over")


class InternalRoadRecord(Record, kind="internal road record"):
    """The road between a diamond's intersections. Its lanes follow, those to the right first."""

    number = Text(1, 4, "the editor's name for it")
    spacing_ft = _feet(5, 8, "distance between the centres", 1)
    lanes_to_right = _lanes(9, "number of lanes toward the right")
    lanes_to_left = _lanes(13, "number of lanes toward the left")
    limit_to_right_mph = _limit(17, "speed limit toward the right")
    limit_to_left_mph = _limit(21, "speed limit toward the left")
    median_ft = _feet(25, 28, "width of the median")


class InternalLaneRecord(Record, kind="internal lane record"):
    """One lane of the internal road, from the median outward."""

    width_ft = like(_WIDTH, 1)
    right_turns = Keyword(5, 6, "legal turns at the right intersection")
    left_turns = Keyword(7, 8, "legal turns at the left intersection")
    right_usable_ft = _feet(9, 12, "usable length from the right; with both 0, all of it")
    left_usable_ft = _feet(13, 16, "usable length from the left")
    right_offset_ft = _feet(17, 20, "offset of its end into the right intersection", None)
    left_offset_ft = _feet(21, 24, "offset of its end into the left intersection", None)
    users = Keyword(25, 28, _USERS)


class LegRecord(Record, kind="leg record"):
    """Its inbound lanes follow, and then its outbound ones. If it has inbound lanes, then come
    its headways, a vehicle mix card, its destinations and its traffic period cards."""

    leg = Int(1, 4, "number of the leg")
    azimuth_deg = Int(5, 8, "direction, outward", unit="deg", at_least=-360, at_most=720)
    inbound_length_ft = _feet(9, 12, "length of the inbound lanes")
    outbound_length_ft = _feet(13, 16, "length of the outbound lanes")
    inbound_lanes = _lanes(17, "number of inbound lanes")
    outbound_lanes = _lanes(21, "number of outbound lanes")
    inbound_limit_mph = _limit(25, "speed limit, inbound")
    outbound_limit_mph = _limit(29, "speed limit, outbound")
    offset_ft = _feet(33, 36, "offset of the centre line toward the inbound side", None)
    median_ft = _feet(37, 40, "width of the median")
    straight_deg = like(ApproachCard.straight_deg, 41)
    u_turn_deg = like(ApproachCard.u_turn_deg, 44)
    traffic_periods = like(ApproachCard.traffic_periods, 47)


class LaneRecord(Record, kind="lane record"):
    """One lane of a leg, from the median outward."""

    width_ft = like(_WIDTH, 1)
    turns = Keyword(5, 8, "legal turns: any of U, L, S and R")
    near_usable_ft = _feet(9, 12, "usable length at the intersection; with both 0, all of it")
    far_usable_ft = _feet(13, 16, "usable length at the outer end")
    offset_ft = _feet(17, 20, "offset of its end into the intersection", None)
    percent_entering = like(LaneCard.percent_entering.fields[0], 21)
    users = Keyword(25, 28, _USERS)


class HeadwayRecord(Record, kind="headway record"):
    """The traffic of a leg."""

    distribution = like(ApproachCard.distribution, 1)
    volume_vph = like(ApproachCard.volume_vph, 8)
    parameter = like(ApproachCard.parameter, 13).changed(decimals=0)
    mean_speed_mph = like(ApproachCard.mean_speed_mph, 19).changed(decimals=0)
    speed_85_mph = like(ApproachCard.speed_85_mph, 24).changed(decimals=0)
    own_mix = like(ApproachCard.own_mix, 29)
    seed = Int(32, 36, "seed of its random numbers; 0 takes the leg's usual one")


class DestinationRecord(Record, kind="destination record"):
    """Where a leg's traffic goes."""

    percent_to = Series(Int(1, 3, "share for each leg", unit="%", at_least=0), MOST_LEGS)


class SightRecord(Record, kind="sight record"):
    """The corner of something that drivers cannot see through. These follow the arcs and lines."""

    leg = _leg(1, "leg from which it is measured; 0 drops it", 0)
    along_ft = _feet(3, 5, "distance out along the leg", None)
    across_ft = _feet(6, 9, "distance toward its inbound side", None)


class PlotRecord(Record, kind="plot record"):
    """The class cards of the deck follow it."""

    paths = like(GeometryOptionsCard.paths, 1, 7)
    plot = like(GeometryOptionsCard.plot, 8, 14)
    frames = like(GeometryOptionsCard.frames, 15, 21)
    approach_scale = Int(22, 25, "scale of the whole plot", unit="ft/in")
    intersection_scale = Int(26, 29, "scale of the enlargement", unit="ft/in")
    largest_radius_ft = _feet(30, 33, "largest radius of a curved path")
    conflict_distance_ft = like(GeometryOptionsCard.conflict_distance_ft, 34, 35)
    paper_width_in = Real(36, 40, "size of the plot", unit="in", decimals=2)


class SpecialVehicleRecord(
    Record, kind="special vehicle record", evidence="invented files that version 6 converted"
):
    """These end the file, but for the two image cards if it has them."""

    entry_s = like(SpecialVehicleCard.entry_s, 1, 7)
    vehicle_class = like(SpecialVehicleCard.vehicle_class, 8, 9)
    driver_class = like(SpecialVehicleCard.driver_class, 10, 10)
    desired_speed_fps = like(SpecialVehicleCard.desired_speed_fps, 11, 13)
    to_leg = _leg(14, "leg by which it leaves")
    leg = _leg(16, "leg by which it comes")
    lane = like(SpecialVehicleCard.lane, 18, 18)
    log = like(SpecialVehicleCard.log, 19, 19)
    route = like(SpecialVehicleCard.route, 20)
    stop_at_s = like(SpecialVehicleCard.stop_at_s, 21)
    place = Text(28, 28, "kind of place of the stop", choices=PLACES | {"": "none"})
    place_number = Int(29, 31, "number of its leg or path")
    stop_position_ft = like(SpecialVehicleCard.stop_position_ft, 32)
    stop_for_s = like(SpecialVehicleCard.stop_for_s, 39)
    go_at_s = like(SpecialVehicleCard.go_at_s, 46)
    go_for_s = like(SpecialVehicleCard.go_for_s, 53)
    run_red_at_s = like(SpecialVehicleCard.run_red_at_s, 60)
    run_red_for_s = like(SpecialVehicleCard.run_red_for_s, 67)
    emergency = like(SpecialVehicleCard.emergency, 74)
