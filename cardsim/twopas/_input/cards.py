"""The comment cards and the ten mandatory cards. The ``usual`` ranges are the 1998 checks."""

from typing import ClassVar

from cardsim._core.cards import Card
from cardsim._core.fields import Int, Real, Series, Text
from cardsim._core.fortran import Blanks
from cardsim.twopas._study import TYPES

LAST_RUN = 1111
DRIVER_GAP_FACTORS = (0.43, 0.51, 0.57, 0.65, 0.76, 0.91, 1.13, 1.34, 1.58, 2.12)
DIRECTIONS = {1: "direction 1", 2: "direction 2"}

SLOWEST_FPS, FASTEST_FPS = 5, 200
MOST_STATIONS = 1000
_LONGEST_ROAD_FT = 2_640_000
_LONGEST_MIN = 14_400
_MOST_VPH = 10_000

WRITER = "attested by a program that writes these decks"
_FORMAT_TABLE = "attested by a format table in the 1998 report"


class TwopasCard(Card, blanks=Blanks.IGNORED):
    """A card that is made in Python gets its number or type without being told."""

    _mark: ClassVar[str] = ""

    def __init__(self, **values: object) -> None:
        super().__init__()
        self._text = self._mark
        for name, value in values.items():
            setattr(self, name, value)


def mark_of(card: TwopasCard | type[TwopasCard]) -> str:
    """The number or the two letters that such a card starts with."""
    return card._mark


def _number(last: int = 1) -> Int:
    return Int(1, last, "card number")


class CommentCard(TwopasCard, kind="comment card", evidence="attested by the 1986 guide"):
    """A run opens with two or more. The first holds its title; the last has no number."""

    run_number = Int(1, 4, "run number, or blank on the last comment", mnemonic="NUMRUN")
    text = Text(5, 80, "text", mnemonic="COMENT")


class StopCard(TwopasCard, kind="stop card", evidence="attested by the 1986 guide"):
    """Stands in place of a further run."""

    _mark = "  -1"
    code = Int(1, 4, f"a negative number, or {LAST_RUN}", mnemonic="NUMRUN")
    text = Text(5, 80, "text, which is not printed")


class BlankCard(TwopasCard, kind="blank card", evidence="attested by the 1986 guide"):
    """Ends a run's cards."""


class TimeCard(TwopasCard, kind="card 1", evidence=f"columns {WRITER}; some names inferred"):
    """The times."""

    _mark = "1"
    number = _number()
    snapshot_every_s = Int(
        2, 6, "time between series of snapshots; 0 for none", mnemonic="ISNAP", unit="s", at_least=0
    )
    snapshots = Int(7, 10, "snapshots in a series, a second apart", mnemonic="NSNAP", at_least=0)
    warm_up_min = Real(
        11, 20, "warm-up time", mnemonic="TWRM", unit="min",
        at_least=0, at_most=_LONGEST_MIN, usual=(0, 120),
    )  # fmt: skip
    test_min = Real(
        21, 30, "test time", mnemonic="TTES", unit="min",
        at_least=0.02, at_most=_LONGEST_MIN, usual=(1, 120),
    )  # fmt: skip
    step_s = Real(31, 40, "time step; only 1 is supported", mnemonic="DELT", unit="s", default=1)
    right_curve_reach_s = Real(
        41, 50, "half the time before a curve to the right in which it discourages passes",
        mnemonic="TSP", unit="s", at_least=0, at_most=600,
    )  # fmt: skip
    fuel = Real(51, 60, "-1 or less if no fuel file is wanted", mnemonic="FUEL")


def _stations(first: int, direction: int) -> Real:
    meaning = f"number of stations in direction {direction}"
    return Real(
        first, first + 9, meaning, mnemonic=f"XMS{direction}", at_least=2, at_most=MOST_STATIONS
    )


class RoadCard(TwopasCard, kind="card 2", evidence=_FORMAT_TABLE):
    """The road as a whole."""

    _mark = "2"
    number = _number()
    user_defaults = Int(
        6, 6, "constants (1998)", mnemonic="IDEFLT", choices={0: "built in", 1: "TWPSUSER.TDF"}
    )
    length_ft = Real(
        11, 20, "length of the road", mnemonic="RL", unit="ft",
        at_least=10, at_most=_LONGEST_ROAD_FT, usual=(211.2, 158_400),
    )  # fmt: skip
    stations_1 = _stations(21, 1)
    stations_2 = _stations(31, 2)
    least_sight_ft = Real(
        41, 50, "floor on sight distance", mnemonic="SMIN", unit="ft", at_least=0, at_most=10**6
    )
    nominal_sight_ft = Real(
        51, 60, "sight distance where no ST card applies", mnemonic="SNOM", unit="ft",
        at_least=0, at_most=10**6,
    )  # fmt: skip
    reconsider_chance = Real(
        61, 70, "chance in each second of weighing a pass again", mnemonic="PREC",
        at_least=0, at_most=1,
    )  # fmt: skip


class FlowCard(TwopasCard, kind="card 3", evidence=WRITER):
    """The entering traffic. Each list has direction 1, then direction 2."""

    _mark = "3"
    number = _number()
    flow_vph = Series(
        Real(3, 8, "flow", mnemonic="SFLO", unit="veh/h",
             at_least=0, at_most=_MOST_VPH, usual=(10, 2000)),
        2, step=18,
    )  # fmt: skip
    percent_following = Series(
        Real(9, 14, "followers among those who enter; less than 0 is taken as 0",
             mnemonic="XPPL", unit="%", at_least=-100, at_most=100, usual=(0, 99)),
        2, step=18,
    )  # fmt: skip
    upstream = Series(
        Int(15, 20, "road upstream", mnemonic="NUPG", default=1,
            choices={1: "level", 2: "level, with sharp curves", 3: "a steep upgrade"}),
        2, step=18,
    )  # fmt: skip


class _DirectionCard(TwopasCard):
    """One of a pair. Its number follows from its direction."""

    _first_number: ClassVar[int]
    number = _number()
    direction = Int(2, 2, "direction", mnemonic="JD", choices=DIRECTIONS)

    def __init__(self, **values: object) -> None:
        second = values.get("direction") == 2
        super().__init__(**{"number": self._first_number + second, **values})


class MixCard(_DirectionCard, kind="card 4 or 5", evidence=WRITER):
    """One direction's vehicles. Types 1-4 are trucks, 5-8 recreational vehicles, 9-13 cars."""

    _first_number = 4
    shares = Series(
        Real(3, 8, "share of the flow, by type", mnemonic="FRC", decimals=4, at_least=0, at_most=1),
        TYPES,
    )


def _deviation(first: int, meaning: str) -> Real:
    return Real(
        first, first + 5, meaning, mnemonic="VSIG", unit="ft/s", decimals=4,
        at_least=0, at_most=50, usual=(0.01, 22),
    )  # fmt: skip


def _bias(first: int, meaning: str) -> Real:
    return Real(first, first + 5, meaning, mnemonic="VBI", unit="ft/s", decimals=4)


def _restraint(first: int, of: str, mnemonic: str) -> Real:
    meaning = f"share of {of} that cars and RVs sustain"
    return Real(first, first + 5, meaning, mnemonic=mnemonic, decimals=4, at_least=0.1, at_most=1)


class SpeedCard(TwopasCard, kind="card 6", evidence=_FORMAT_TABLE):
    """Desired speeds. In a 1998 deck, it is the first of three cards numbered 6."""

    _mark = "6"
    number = _number()
    mean_fps = Real(
        3, 8, "mean desired speed", mnemonic="VEAN", unit="ft/s", decimals=4,
        at_least=SLOWEST_FPS, at_most=FASTEST_FPS,
    )  # fmt: skip
    operating_from = Real(
        33, 38, "lowest desired speed of the operating-speed sample", mnemonic="SIGSM",
        unit="deviations", decimals=4,
    )  # fmt: skip
    operating_to = Real(
        39, 44, "highest desired speed of that sample", mnemonic="SIGBG",
        unit="deviations", decimals=4,
    )  # fmt: skip
    acceleration_restraint = _restraint(45, "full acceleration", "FP0")
    speed_restraint = _restraint(51, "top speed", "FP1")


class SpeedCard1986(
    SpeedCard, kind="card 6 of 1986", evidence="columns 9-32 inferred from the guide's order"
):
    """The only card 6 of a 1986 deck."""

    deviation_fps = _deviation(9, "standard deviation of desired speed")
    bias_fps = Series(_bias(15, "added to the mean: trucks, RVs, cars"), 3)


class DeviationCard(TwopasCard, kind="second card 6", evidence=_FORMAT_TABLE):
    """1998 only."""

    _mark = "6"
    number = _number()
    deviation_fps = Series(
        _deviation(3, "standard deviation: trucks, RVs, cars in direction 1, then 2"), 6
    )


class BiasCard(TwopasCard, kind="third card 6", evidence=_FORMAT_TABLE):
    """1998 only."""

    _mark = "6"
    number = _number()
    bias_fps = Series(_bias(3, "added to the mean: trucks, RVs, cars in direction 1, then 2"), 6)


class EntrySpeedCard(_DirectionCard, kind="card 7 or 8", evidence=f"{WRITER}; meaning inferred"):
    """One direction's speeds at the entry."""

    _first_number = 7
    most_fps = Series(
        Real(3, 8, "highest entry speed, by type", mnemonic="VENTR", unit="ft/s", at_least=0), TYPES
    )


class LabelCard(TwopasCard, kind="card 9", evidence="unknown: it is blank in every known deck"):
    """Perhaps labels for the fuel file. It has no effect on the traffic."""

    _mark = "9"
    number = _number()
    text = Text(2, 72, "text, copied to the fuel file")


class FollowingCard(TwopasCard, kind="card 10", evidence=WRITER):
    """Car following."""

    _mark = "10"
    number = _number(2)
    sensitivity = Real(
        3, 8, "factor on every driver's time gap", mnemonic="ZKCOR",
        above=0, at_most=10, usual=(0.3, 2),
    )  # fmt: skip
    driver_factors = Series(
        Real(9, 14, "factor for each type of driver; blank for the built-in one", mnemonic="BKPM",
             at_least=0, at_most=9.99),
        len(DRIVER_GAP_FACTORS),
    )  # fmt: skip


IN_ORDER = (
    CommentCard, TimeCard, RoadCard, FlowCard, MixCard, SpeedCard, DeviationCard, BiasCard,
    SpeedCard1986, EntrySpeedCard, LabelCard, FollowingCard,
)  # fmt: skip
