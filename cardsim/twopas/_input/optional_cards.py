"""The optional cards. Only column 2 decides a card's type, and their order does not matter."""

from collections.abc import Collection
from typing import Any

from cardsim._core.cards import Card
from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim.twopas._input.cards import (
    DIRECTIONS,
    FASTEST_FPS,
    IN_ORDER,
    MOST_STATIONS,
    SLOWEST_FPS,
    WRITER,
    StopCard,
    TwopasCard,
)
from cardsim.twopas._study import MOST_INTERVALS, TYPES

LAST_TRUCK = 4
_TRACES = "inferred from the guide's variables, and from traces in the 1998 sample deck"
_GUESSED = "the O in column 2 is the 1986 guide's; column 1 and the fields' columns are inferred"
_UPSTREAM_END = "upstream end for this direction, in direction 1's coordinates"


class OptionalCard(TwopasCard):
    card_type = Text(1, 2, "type of card")


def _place(first: int, meaning: str, mnemonic: str) -> Real:
    return Real(first, first + 9, meaning, mnemonic=mnemonic, unit="ft", at_least=0, at_most=10**7)


def _sequence(first: int, last: int) -> Int:
    return Int(first, last, "number in the order of travel", at_least=1)


def _grade(first: int, meaning: str, mnemonic: str) -> Real:
    return Real(
        first, first + 9, meaning, mnemonic=mnemonic, unit="%",
        at_least=-30, at_most=30, usual=(-10, 10),
    )  # fmt: skip


class GradeCard(OptionalCard, kind="GD card", evidence=_TRACES):
    """A stretch whose grade changes evenly. If any is given, they must cover the road."""

    _mark = "GD"
    sequence = _sequence(3, 5)
    count = Int(6, 10, "number of GD cards", mnemonic="MJGD")
    start_ft = _place(21, "start", "XGDN")
    start_percent = _grade(31, "grade at the start, rising in direction 1", "G0")
    end_percent = _grade(41, "grade at the end", "G1")
    end_ft = _place(51, "end", "X")


class CurveCard(OptionalCard, kind="CV card", evidence=f"{_TRACES}; the sign is a guess"):
    """A horizontal curve. A minus on the radius or the angle turns it right in direction 1."""

    _mark = "CV"
    count = Int(6, 10, "number of CV cards", mnemonic="MJCV")
    sequence = _sequence(16, 20)
    start_ft = _place(21, "start", "XCVN")
    radius_ft = Real(
        31, 40, "radius", mnemonic="RCUR", unit="ft",
        at_least=-(10**6), at_most=10**6, usual=(-9999, 9999),
    )  # fmt: skip
    superelevation = Real(
        41, 50, "superelevation, as a fraction", mnemonic="SCUR", at_least=-0.1, at_most=0.3
    )
    angle_degrees = Real(
        51, 60, "change of heading", mnemonic="ACUR", unit="degrees", at_least=-720, at_most=720
    )


class DirectedCard(OptionalCard):
    """The cards that describe one direction."""

    direction = Int(3, 5, "direction", mnemonic="JD", choices=DIRECTIONS)
    counts = Series(Int(6, 10, "number of such cards in direction 1, then 2"), 2)
    sequence = _sequence(16, 20)
    start_ft = _place(21, _UPSTREAM_END, "")


def _sight(first: int, meaning: str, mnemonic: str) -> Real:
    return Real(
        first, first + 9, meaning, mnemonic=mnemonic, unit="ft",
        at_least=0, at_most=10**6, usual=(3, 2000),
    )  # fmt: skip


class SightCard(DirectedCard, kind="ST card", evidence=_TRACES):
    """A stretch whose passing sight distance changes evenly."""

    _mark = "ST"
    start_sight_ft = _sight(31, "sight distance there", "SGTO")
    end_sight_ft = _sight(41, "sight distance at the downstream end", "SGTF")
    end_ft = _place(51, "downstream end", "XSGF")


class ZoneCard(DirectedCard, kind="PS card", evidence=f"{WRITER}; columns 41-50 inferred"):
    """A zone, which ends where the next starts. With no PS cards, passing is always allowed."""

    _mark = "PS"
    marking = Real(
        31, 40, "kind of zone", mnemonic="JPS",
        choices={
            -1: "no passing",
            0: "passing beside an opposing added lane",
            1: "passing",
            2: "two lanes, of which the right drops",
            3: "two lanes, of which the left drops",
        },
    )  # fmt: skip
    favoured_lane = Real(
        41, 50, "lane that is favoured where a lane opens", mnemonic="LFAV", default=2,
        choices={1: "left", 2: "neither", 3: "right"},
    )  # fmt: skip

    def _unused(self) -> Collection[Field[Any]]:
        return () if self._readable(ZoneCard.marking) in (2, 3) else (ZoneCard.favoured_lane,)


class SpeedZoneCard(DirectedCard):
    end_ft = _place(31, "downstream end", "")
    mean_fps = Real(
        41, 50, "mean speed", unit="ft/s",
        at_least=SLOWEST_FPS, at_most=FASTEST_FPS, usual=(14.6, 102.7),
    )  # fmt: skip
    deviation_fps = Real(
        51, 60, "standard deviation of speed", unit="ft/s", at_least=0, at_most=50, usual=(0, 22)
    )


class CrawlCard(SpeedZoneCard, kind="CW card", evidence="inferred by analogy with the SR card"):
    """A downgrade on which trucks crawl."""

    _mark = "CW"


class ReducedSpeedCard(
    SpeedZoneCard, kind="SR card", evidence="attested by a format table in the 1998 report"
):
    """A zone in which everyone slows (1998)."""

    _mark = "SR"


def _length() -> Real:
    return Real(41, 50, "length", mnemonic="FLG", unit="ft", at_least=5, at_most=250)


def _altitude(first: int, on: str, mnemonic: str, default: float) -> Real:
    return Real(
        first, first + 9, f"factor on {on} for the altitude", mnemonic=mnemonic,
        default=default, at_least=0.1, at_most=2,
    )  # fmt: skip


class VehicleCard(OptionalCard):
    _mark = "VC"
    vehicle_type = Int(3, 5, "vehicle type", mnemonic="KVT", at_least=1, at_most=TYPES)


class TruckCard(VehicleCard, kind="VC card for a truck", evidence=WRITER):
    """One of types 1 to 4."""

    weight_lb_per_hp = Real(
        21, 30, "weight for each net horsepower", mnemonic="WOHP", unit="lb/hp",
        at_least=10, at_most=2000,
    )  # fmt: skip
    weight_lb_per_ft2 = Real(
        31, 40, "weight for its frontal area", mnemonic="WOA", unit="lb/ft²",
        at_least=10, at_most=10_000,
    )  # fmt: skip
    length_ft = _length()
    power_factor = _altitude(51, "power", "CPE", 1.0)
    drag_factor = _altitude(61, "air drag", "CDE", 1.0)


class LightVehicleCard(
    VehicleCard, kind="VC card for an RV or a car", evidence=f"{WRITER}; columns 16-20 inferred"
):
    """One of types 5 to 13."""

    crawls = Int(
        16,
        20,
        "the last type that obeys crawl zones; 1 to 3 mean this card's type",
        mnemonic="KCWLF",
        at_least=0,
    )
    acceleration_fps2 = Real(
        21, 30, "greatest acceleration from rest", mnemonic="PO", unit="ft/s²",
        at_least=1, at_most=40,
    )  # fmt: skip
    top_speed_fps = Real(
        31, 40, "top speed on the level", mnemonic="SP1", unit="ft/s", at_least=20, at_most=400
    )
    length_ft = _length()


class SeedCard(OptionalCard, kind="RN card", evidence=WRITER):
    """The five random streams."""

    _mark = "RN"
    seeds = Series(
        Real(21, 30, "seed: headways in direction 1, and 2; speeds in 1; decisions; speeds in 2",
             mnemonic="NSRAND", at_least=0, at_most=9_999_999_999, usual=(10**6, 99_999_999)),
        5,
    )  # fmt: skip


class SummaryCard(OptionalCard, kind="TO card", evidence=_GUESSED):
    """Extra summaries: pages 1 to 9 again, for the first so many minutes of the test."""

    _mark = "TO"
    extra_summaries_min = Series(
        Real(21, 30, "time from the start of the test; 0 for none", mnemonic="TO", unit="min",
             at_least=0),
        6,
    )  # fmt: skip


class StationCard(
    OptionalCard, kind="SL card", evidence="attested for 1998 by a format table; inferred for 1986"
):
    """A station. A direction's first and last are the start and finish lines of its results."""

    _mark = "SL"
    sequence = Int(
        5, 8, "number in the order of travel", mnemonic="ISTA", at_least=1, at_most=MOST_STATIONS
    )
    direction = Int(9, 12, "direction", mnemonic="JDD", choices=DIRECTIONS)
    intervals = Series(
        Int(13, 16, "interval of the stretch to the next station; 0 for none. The second is 1998's",
            mnemonic="JCDA", at_least=0, at_most=MOST_INTERVALS),
        2,
    )  # fmt: skip
    position_ft = _place(21, "position, in direction 1's coordinates", "XSTA")
    label = Text(41, 80, "label", mnemonic="PTDES")


OPTIONAL_CARDS: tuple[type[OptionalCard], ...] = (
    GradeCard,
    CurveCard,
    SightCard,
    ZoneCard,
    CrawlCard,
    ReducedSpeedCard,
    TruckCard,
    LightVehicleCard,
    SeedCard,
    SummaryCard,
    StationCard,
)
ALL_CARDS: tuple[type[Card], ...] = (*IN_ORDER, *OPTIONAL_CARDS, StopCard)
