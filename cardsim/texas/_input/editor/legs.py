"""The legs of an editor file, with a diamond's internal road as a leg of each intersection."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from cardsim._core.cards import Card
from cardsim.texas._input.editor.card_punch import taken
from cardsim.texas._input.editor.geometry_file import GeometryFile, InternalRoad, LegTraffic
from cardsim.texas._input.editor.geometry_records import InternalLaneRecord, LaneRecord

CENTRE_FT = 5000
INTERNAL_RIGHT, INTERNAL_LEFT = 0, 7
# A diamond's inbound approaches, by leg. Its outbound ones are 8 higher.
_DIAMOND_APPROACHES = (4, 1, 2, 3, 6, 7, 8, 5)
_DIAMOND_EXITS = 8
_LAST_ON_THE_RIGHT = 3


@dataclass(frozen=True)
class EditorLane:
    """A lane as the editor describes it.

    ``width`` and ``percent`` are as the lane card is to have them.
    """

    record: Card
    width_ft: int
    turns: str
    users: str
    near_usable_ft: int
    far_usable_ft: int
    offset_ft: int
    width: Any
    percent: Any = None
    is_bay: bool = False


@dataclass
class Leg:
    """A free U-turn's bay is the first of the lanes, and lies in what was the median."""

    number: int
    record: Card
    centre_x_ft: int
    azimuth_deg: int
    inbound_length_ft: int
    offset_ft: int
    median_ft: int
    inbound: list[EditorLane] = field(default_factory=list)
    outbound: list[EditorLane] = field(default_factory=list)
    traffic: LegTraffic | None = None

    @property
    def is_internal(self) -> bool:
        return self.number in (INTERNAL_RIGHT, INTERNAL_LEFT)

    @property
    def side(self) -> str:
        return "R" if self.number <= _LAST_ON_THE_RIGHT else "L"


def corner_order(legs: Collection[int]) -> list[tuple[int, int, int]]:
    """Each leg, the leg before it, and the number of the radius between them."""
    if INTERNAL_RIGHT not in legs:
        return [(number, number - 1 or len(legs), number) for number in legs]
    return [
        *((INTERNAL_RIGHT, 3, 1), (1, INTERNAL_RIGHT, 1), (2, 1, 2), (3, 2, 3)),
        *((4, INTERNAL_LEFT, 4), (5, 4, 5), (6, 5, 6), (INTERNAL_LEFT, 6, 4)),
    ]


def approach_of(leg: int, is_inbound: bool, legs: int, is_diamond: bool) -> int:
    if is_diamond:
        return _DIAMOND_APPROACHES[leg] + (0 if is_inbound else _DIAMOND_EXITS)
    return leg if is_inbound else leg + legs


def approach_named(place: str, number: int, legs: int, is_diamond: bool) -> int | None:
    """The approach, or minus the path, that a letter and a number name. None if there is none."""
    if place in ("I", "O"):
        return approach_of(number, place == "I", legs, is_diamond) if 1 <= number <= legs else None
    internal = {"R": _DIAMOND_APPROACHES[INTERNAL_RIGHT], "L": _DIAMOND_APPROACHES[INTERNAL_LEFT]}
    return -number if place == "P" else internal.get(place)


def legs_of(file: GeometryFile) -> dict[int, Leg]:
    half = file.internal.road.spacing_ft // 2 if file.internal else 0
    legs = {}
    for number, each in enumerate(file.legs, 1):
        given = each.leg
        legs[number] = Leg(
            number,
            given,
            CENTRE_FT + (half if number <= _LAST_ON_THE_RIGHT else -half),
            given.azimuth_deg + 360 * ((given.azimuth_deg < 0) - (given.azimuth_deg > 360)),
            given.inbound_length_ft,
            given.offset_ft,
            given.median_ft,
            [_lane(lane, taken(lane, "percent_entering")) for lane in each.inbound],
            [_lane(lane, None) for lane in each.outbound],
            each.traffic,
        )
    if file.internal:
        legs[INTERNAL_RIGHT] = _internal(file.internal, INTERNAL_RIGHT, CENTRE_FT + half)
        legs[INTERNAL_LEFT] = _internal(file.internal, INTERNAL_LEFT, CENTRE_FT - half)
    return dict(sorted(legs.items()))


def _lane(record: LaneRecord, percent: Any) -> EditorLane:
    return EditorLane(
        record,
        record.width_ft,
        record.turns,
        record.users,
        record.near_usable_ft,
        record.far_usable_ft,
        record.offset_ft,
        taken(record, "width_ft"),
        percent,
    )


def _internal(road: InternalRoad, number: int, centre_x_ft: int) -> Leg:
    is_right = number == INTERNAL_RIGHT
    near, far = ("right", "left") if is_right else ("left", "right")
    toward, away = (road.to_right, road.to_left) if is_right else (road.to_left, road.to_right)

    def lane(record: InternalLaneRecord, is_inbound: bool) -> EditorLane:
        return EditorLane(
            record,
            record.width_ft,
            getattr(record, f"{near}_turns"),
            record.users,
            getattr(record, f"{near}_usable_ft"),
            getattr(record, f"{far}_usable_ft"),
            getattr(record, f"{near}_offset_ft"),
            taken(record, "width_ft"),
            # The converter leaves this offset where the percent belongs, and nothing reads it.
            taken(record, f"{far}_offset_ft") if is_inbound else None,
        )

    return Leg(
        number,
        road.road,
        centre_x_ft,
        270 if is_right else 90,
        road.road.spacing_ft,
        0,
        road.road.median_ft,
        [lane(record, True) for record in toward],
        [lane(record, False) for record in away],
    )
