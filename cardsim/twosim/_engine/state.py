"""The engine's records and enums.

Each direction measures positions from the start of the segment as it travels, so the warm-up
zone is negative. Its vehicles are listed from the front. A passer keeps its place in the list,
behind the vehicle that it is passing, until it is back in its lane. Only ``tallies.py`` counts
into a ``tally``, and no driver reads one.
"""

from enum import IntEnum
from typing import NamedTuple

from cardsim._core.simulation.records import Record, Table, field
from cardsim.twosim._behaviour import Behaviour

# Beyond any distance, time or speed in a run.
FAR = 1.0e9


class Manoeuvre(IntEnum):
    IN_LANE = 0
    PASSING = 1
    GIVING_UP = 2


class Source(IntEnum):
    """Where traffic comes from. The first two are also the indexes of the directions."""

    PRIMARY = 0
    OPPOSING = 1
    DRIVEWAY = 2


class Rules(Record, Behaviour):
    """The model's constants, the study's settings and the clock."""

    length: float = field("ft", "of the segment")
    entry: float = field("ft", "where vehicles enter: the start of the warm-up zone")
    warm_up_steps: int = field("", "steps before the test time")
    pass_in_warm_up: bool = field("", "passes may begin before the test time")
    steps_taken: int = field("", "since the run began")
    now: float = field("s", "since the run began")
    measuring: bool = field("", "this step is in the test time")


class VehicleTally(Record):
    station: int = field("", "the next station that it will cross", bits=32)
    pass_counts: bool = field("", "its last pass began in the test time")


class Vehicle(Record):
    position: float = field("ft", "of its front")
    speed: float = field("ft/s", "at the end of the last step")
    next_speed: float = field("ft/s", "chosen for the end of this step")
    acceleration: float = field("ft/s²", "mean over the last step")
    grade: float = field("ft/ft", "under its front; positive uphill")

    due: float = field("s", "when it arrives")
    headway: float = field("s", "since the arrival before it")
    desired_speed: float = field("ft/s", "on a straight and empty road")
    extent: float = field("ft", "its length and its standing gap")
    most_acceleration: float = field("ft/s²", "a car's, on the level")
    braking: float = field("ft/s²", "its hardest, as a positive number")
    expected_braking: float = field("ft/s²", "the hardest that it expects of its leader")
    safety_delay: float = field("steps", "margin that the driver adds to the reaction time")
    weight: float = field("lb", "a truck's")
    power: float = field("hp", "a truck's")
    slowing: float = field("ft/s²", "its deceleration for a turn or a curve")
    turn_speed: float = field("ft/s", "at which it turns into the driveway")
    critical_gap: float = field("s", "the gap that it needs to leave the driveway")
    curve_speed: float = field("ft/s", "chosen for the next curve, once it slows for it")
    speed_difference: float = field("ft/s", "by which it plans to outrun a vehicle that it passes")
    return_lead: float = field("ft", "lead, front to front, at which it ends a pass")
    pass_began: float = field("s", "when its last pass began")
    pass_acceleration: float = field("ft/s²", "in the pass that it is making or considering")
    tally: VehicleTally = field("", "what the statistics need to remember of it")

    slope: int = field("", "the first grade that it has not left behind", bits=32)
    curve: int = field("", "the first curve that may still limit its speed", bits=32)
    zone: int = field("", "the first passing zone that it had not left when it looked", bits=32)
    number: int = field("", "from 1 in each direction; the driveway's come last", bits=32)
    manoeuvre: Manoeuvre = field("", "whether it is in its own lane, and if not, why", bits=8)
    is_truck: bool = field("", "and not a car")
    is_pace_car: bool = field("", "it leads its direction, and is not measured")
    exits: bool = field("", "it means to turn into the driveway")
    being_passed: bool = field("", "the next in the list is in the opposing lane to pass it")
    slowing_for_curve: bool = field("", "it has chosen its speed for the next curve")


class Stretch(Record):
    """A grade, a curve or a passing zone. Each list of them ends with one that starts at FAR."""

    start: float = field("ft", "in its direction's positions")
    end: float = field("ft", "in its direction's positions")
    grade: float = field("ft/ft", "of a grade; positive uphill")
    radius: float = field("ft", "of a curve")
    superelevation: float = field("ft/ft", "of a curve")


class WayTally(Record):
    distance: float = field("ft", "travelled in the segment in the test time")
    time: float = field("s", "spent in the segment in the test time")
    begun: int = field("", "passes begun in the test time")
    given_up: int = field("", "those of them that were given up")
    completed: int = field("", "those of them that were completed")
    passing_time: float = field("s", "sum of the completed ones' durations")
    passing_time_squared: float = field("s²", "sum of their squares")
    least_clearance: float = field("ft", "to the oncoming vehicle as any of them ended")
    last_resorts: int = field("", "times in the whole run that a vehicle was stopped short")


class Way(Record):
    """A direction of travel."""

    demand: int = field("", "vehicles that will arrive in the run, with the pace car")
    arrived: int = field("", "those that have")
    on_road: int = field("", "vehicles in its list")
    tally: WayTally = field("", "its statistics")


class DrivewayTally(Record):
    entries: int = field("", "vehicles that joined the road in the test time")
    wait: float = field("s", "their total wait")
    exits: int = field("", "vehicles that left the road in the test time")
    all_exits: int = field("", "vehicles that left the road in the whole run")


class Driveway(Record):
    position: float = field("ft", "in direction 1; FAR if there is no driveway")
    demand: int = field("", "vehicles that will come to join the road in the run")
    joined: int = field("", "those that have joined it")
    tally: DrivewayTally = field("", "its statistics")


class Station(Record):
    """A counting station. All of it is a tally."""

    position: float = field("ft", "in its direction's positions")
    last_crossed: float = field("s", "when a vehicle last crossed it")
    count: int = field("", "vehicles that crossed it in the test time")
    trucks: int = field("", "those of them that were trucks")
    followers: int = field("", "those of them that were following")
    speed_sum: float = field("ft/s", "sum of their speeds")


class State(NamedTuple):
    """A table of two dimensions is by direction, but ``arrivals`` is by ``Source``.

    The last row of a direction's ``vehicles`` is scratch.
    """

    rules: Table[Rules]
    ways: Table[Way]
    driveway: Table[Driveway]
    arrivals: Table[Table[Vehicle]]
    vehicles: Table[Table[Vehicle]]
    stations: Table[Table[Station]]
    slopes: Table[Table[Stretch]]
    curves: Table[Table[Stretch]]
    zones: Table[Stretch]
