"""The cards of a PRIFRE deck (report, chapter 3, section B)."""

from collections.abc import Collection
from typing import Any

from cardsim._core.cards import Card
from cardsim._core.fields import Field, Int, Real, Series, Text
from cardsim._core.fortran import Blanks
from cardsim.prifre._study import BUSES_ONLY, DESIGN_SPEEDS_MPH

MOST_SUBSECTIONS = 50
MOST_RAMPS = 20
END_OF_JOB = "END OD"
USER_CURVES = range(1, 6)

# The numbers of priority lanes that each scheme code runs, in order.
SCHEMES = {0: (0,), 1: (1,), 2: (2,), 3: (0, 1), 4: (0, 2), 5: (1, 2), 6: (0, 1, 2)}

_OPERATION = {0: "normal operation", 1: "one priority lane", 2: "two priority lanes"}
_CURVES = dict.fromkeys(USER_CURVES, "user curve")
_CURVES |= dict.fromkeys(DESIGN_SPEEDS_MPH, "design speed in mph")


def _ramp_numbers(column: int, count: int, meaning: str, mnemonic: str) -> Series[int]:
    first = Int(column, column + 2, meaning, mnemonic=mnemonic, at_least=0, at_most=MOST_RAMPS)
    return Series(first, count, step=8)


def _ramp_limits(column: int, count: int, mnemonic: str) -> Series[float]:
    first = Real(
        column, column + 4, "limit of that ramp", mnemonic=mnemonic, unit="veh/h", at_least=0
    )
    return Series(first, count, step=8)


def _curve(column: int, where: str, mnemonic: str) -> Int:
    return Int(column, column + 2, f"speed-flow curve {where}", mnemonic=mnemonic, choices=_CURVES)


class _PrifreCard(Card, blanks=Blanks.ZERO, evidence="the format in the report's program listing"):
    pass


class TitleCard(_PrifreCard, kind="title card"):
    """Opens a job, and each of its time slices."""

    title = Text(1, 80, "title, printed as it stands")


class ParameterCard(_PrifreCard, kind="parameter card"):
    """Says what to run, and how much to print."""

    subsections = Int(
        1, 4, "number of subsections", mnemonic="NSEC", at_least=1, at_most=MOST_SUBSECTIONS
    )
    slices_per_hour = Real(
        5, 9, "number of time slices in an hour", mnemonic="FAC(1)", above=0, usual=(1, 30)
    )
    output_level = Real(
        10,
        14,
        "output: 0 summary, 1 with trip times, 2 with trip tables too",
        mnemonic="FAC(2)",
        usual=(0, 2),
    )
    cut_off = Real(
        15,
        19,
        f"least occupancy of a priority car; {BUSES_ONLY} means buses only",
        mnemonic="PLC",
        unit="persons",
        at_least=2,
        at_most=BUSES_ONLY,
    )
    scheme = Int(
        20,
        21,
        "operations to run",
        mnemonic="IOP",
        choices={
            code: ", then ".join(_OPERATION[count] for count in lanes)
            for code, lanes in SCHEMES.items()
        },
    )
    growth_periods = Int(
        22, 26, "number of growth periods after the base", mnemonic="NGP", at_least=0
    )
    growth_factor = Real(
        27,
        31,
        "factor on all demand in each growth period",
        mnemonic="GF",
        decimals=2,
        above=0,
        usual=(0.5, 2),
    )
    occupancy_sets = Int(
        32,
        34,
        "number of occupancy cards in each slice",
        mnemonic="IOCS",
        default=1,
        at_least=1,
        at_most=5,
    )
    bus_equivalent = Real(
        35,
        39,
        "car equivalent of a bus in mixed traffic",
        mnemonic="EBN",
        unit="cars",
        decimals=2,
        default=2.0,
        above=0,
        usual=(1, 6),
    )
    priority_bus_equivalent = Real(
        40,
        44,
        "car equivalent of a bus in a priority lane",
        mnemonic="EBL",
        unit="cars",
        decimals=2,
        default=1.6,
        above=0,
        usual=(1, 6),
    )
    late_entry_ft = Real(
        45,
        50,
        "longest subsection, just before the priority lanes, whose on-ramp cannot reach them",
        mnemonic="FAC(18)",
        unit="ft",
        at_least=0,
    )

    def _unused(self) -> Collection[Field[Any]]:
        card = ParameterCard
        depends = {card.cut_off: card.scheme, card.growth_factor: card.growth_periods}
        return [field for field, switch in depends.items() if not self._readable(switch)]


class CapacityCard(_PrifreCard, kind="capacity card"):
    """One for each subsection, from upstream to downstream.

    The first must have an origin (the mainline entry) and the last a destination (the exit).
    """

    number = Int(1, 3, "subsection number, which is only printed", mnemonic="NOSS")
    priority = Text(
        4,
        4,
        "priority mark",
        mnemonic="IP",
        choices={"": "never has priority lanes", "P": "may have priority lanes"},
    )
    lanes = Int(
        5,
        6,
        "number of lanes, an auxiliary one included",
        mnemonic="NLANE",
        at_least=1,
        usual=(1, 8),
    )
    capacity_vph = Real(7, 11, "capacity of all the lanes", mnemonic="CAPS", unit="veh/h", above=0)
    priority_lane_capacity_vph = Real(
        12,
        16,
        "capacity of one priority lane",
        mnemonic="CAPFP",
        unit="veh/h",
        default=1500.0,
        above=0,
        usual=(200, 3000),
    )
    length_ft = Real(17, 21, "length", mnemonic="XLENGF", unit="ft", at_least=1, usual=(50, 60000))
    normal_curve = _curve(22, "in normal operation", "NOR")
    unreserved_curve = _curve(25, "of the unreserved lanes", "UNR")
    reserved_curve = _curve(28, "of the priority lanes", "RES")
    truck_factor = Real(
        31,
        35,
        "truck factor, which the printout uses only for weaving",
        mnemonic="TBF",
        decimals=3,
        at_least=0,
        usual=(0.3, 1),
    )
    origin = Text(
        38,
        38,
        "origin mark",
        mnemonic="LOD",
        choices={"": "no on-ramp", "O": "on-ramp at the start"},
    )
    destination = Text(
        39,
        39,
        "destination mark",
        mnemonic="LOE",
        choices={"": "no off-ramp", "D": "off-ramp at the end"},
    )
    special_ramp = Int(
        40,
        40,
        "kind of ramp",
        mnemonic="LEFT",
        choices={0: "ordinary", 1: "left-hand", 2: "two-lane on-ramp"},
    )
    name = Text(41, 80, "name, printed as it stands")

    def _unused(self) -> Collection[Field[Any]]:
        card = CapacityCard
        if self.priority == "P":
            return ()
        return (card.priority_lane_capacity_vph, card.unreserved_curve, card.reserved_curve)


class RampLimitCard(_PrifreCard, kind="ramp limits card"):
    """The limit of all ramps, and exceptions.

    The mainline entry is on-ramp 1. Unless it is named, it takes what the first subsection can.
    """

    limit_vph = Real(
        1,
        6,
        "limit of every ramp not named, but not of the mainline entry",
        mnemonic="RXX",
        unit="veh/h",
        at_least=0,
        usual=(100, 10000),
    )
    off_ramps = _ramp_numbers(7, 3, "number of an off-ramp with its own limit", "IXX")
    off_ramp_limits_vph = _ramp_limits(10, 3, "VXX")
    on_ramps = _ramp_numbers(31, 6, "number of an on-ramp with its own limit", "IXX")
    on_ramp_limits_vph = _ramp_limits(34, 6, "VXX")


class CurveCard(_PrifreCard, kind="speed-flow card"):
    """Five points of a user curve, which may have 20 on successive cards.

    Give v/c rising from 0 to 1, then the queueing branch rising from -1, then a pair of zeros.
    A blank card follows the last curve.
    """

    curve = Int(1, 4, "curve number; blank after the last curve", mnemonic="NCRV")
    v_c = Series(
        Real(5, 11, "volume over capacity; negative in a queue", mnemonic="X", usual=(-1, 1)),
        5,
        step=14,
    )
    speeds_mph = Series(
        Real(
            12, 18, "average speed at that v/c", mnemonic="Y", unit="mph", at_least=0, usual=(0, 90)
        ),
        5,
        step=14,
    )


class OccupancyCard(_PrifreCard, kind="occupancy card"):
    """One for each occupancy set in each slice. A revised limit holds until it is revised again."""

    persons_per_bus = Real(
        1,
        5,
        "mean occupancy of a bus",
        mnemonic="BUSOC",
        unit="persons",
        at_least=0,
        usual=(1, 150),
    )
    percent_of_cars = Series(
        Real(
            6,
            10,
            "share of cars with 1, 2, 3, 4 and 5 persons",
            mnemonic="PCTVEH",
            unit="%",
            decimals=1,
            at_least=0,
        ),
        5,
    )
    on_ramps = _ramp_numbers(31, 5, "number of an on-ramp whose limit is revised", "IXXX")
    on_ramp_limits_vph = _ramp_limits(34, 5, "REVON")


class BusTripCard(_PrifreCard, kind="bus trip card"):
    """One for each origin in each slice, with a field for each destination."""

    trips = Series(
        Real(1, 4, "buses to a destination", mnemonic="TRIPS", unit="buses/h", at_least=0),
        MOST_RAMPS,
    )


class CarTripCard(_PrifreCard, kind="car trip card"):
    """One for each origin in each slice, after the bus cards. It counts persons, not cars."""

    trips = Series(
        Real(
            1, 4, "persons in cars to a destination", mnemonic="TRIPS", unit="persons/h", at_least=0
        ),
        MOST_RAMPS,
    )


class EndCard(_PrifreCard, kind="end card"):
    """Stands in place of a slice's title, and ends the job. Another job may follow."""

    keyword = Text(1, 10, "end mark", choices={END_OF_JOB: "end of the job"})
    remark = Text(11, 80, "remark, which is not printed")


ALL_CARDS = (
    TitleCard,
    ParameterCard,
    CapacityCard,
    RampLimitCard,
    CurveCard,
    OccupancyCard,
    BusTripCard,
    CarTripCard,
    EndCard,
)
