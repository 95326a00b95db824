"""The engine's tables. Positions are those of a vehicle's nose, from its own direction's entry.

A nested ``tally`` is counted in ``tallies.py`` and never affects the traffic.
"""

from enum import IntEnum
from typing import NamedTuple

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.twopas._behaviour import LONE_DEVIATES, NORMAL_TABLE, Behaviour
from cardsim.twopas._results import Side, Spot, StationTally, Stretch, Trip, WayTally
from cardsim.twopas._study import TYPES, Category

FAR = 1.0e9  # stands for no limit, or for a place that is never reached
FLAT_OUT = FAR  # the passing speed of a driver who hurries
NEAR_ZERO = 1e-9  # the least divisor
CRAWL_FPS = 1.0  # the least speed that is divided by

# The last rows of a direction's vehicles: scratch, and stand-ins for no neighbour.
SPARE, NOBODY_AHEAD, NOBODY_BEHIND = -3, -2, -1

# The sizes of tables. The first two are the 1986 guide's.
DRIVER_TYPES = 10
LONGEST_ENTERING_PLATOON = 29
LAYERS = 3  # the whole section, and two sets of intervals that may overlap each other
LONE_SPEED_CELL_FT = 200.0
FASTEST_TIME_GAP_FPS = 100  # the table of time gaps has a row for every ft/s up to this

Seeds = Table[int]  # the latest number of each ``Stream``, before scaling


class Lane(IntEnum):
    """The through lane is the one that goes on. An added lane may be on its left or its right."""

    OPPOSING = 0
    THROUGH = 1
    ADDED = 2


class DriverState(IntEnum):
    """Numbered as in the 1986 guide. To overtake is to close fast on a slower vehicle."""

    FREE = 1
    OVERTAKING = 2
    FOLLOWING = 3
    WANTING_TO_PASS = 4
    PASSING = 5
    ABORTING = 6


class Stage(IntEnum):
    """How far a pass has got, numbered as in the 1986 guide."""

    NONE = 0
    UNCOMMITTED = 1
    COMMITTED = 2  # would get ahead of the impeder even with hard braking
    AHEAD = 3  # nose to nose
    CLEAR = 4
    RETURNING = 5  # the first second of the return
    LEAVING = 6  # its second and last


RETURN_SECONDS = 2.0  # one for each of the last two stages


class Stream(IntEnum):
    """The random streams, in the order of the deck's seeds."""

    HEADWAYS_1 = 0
    HEADWAYS_2 = 1
    SPEEDS_1 = 2
    DECISIONS = 3
    SPEEDS_2 = 4


class Family(IntEnum):
    """The kinds of restriction on speed. Those of one family do not overlap."""

    CURVE = 0
    CRAWL = 1
    REDUCED_SPEED = 2


class Rules(Record, Behaviour):
    """The model's constants, the study's settings and the clock."""

    length: float = field("ft", "of the road")
    least_sight: float = field("ft", "no sight distance is shorter")
    mean_speed: float = field("ft/s", "mean desired speed, before any category's bias")
    reconsider_chance: float = field("", "that a follower weighs a pass in an uneventful second")
    acceleration_restraint: float = field("", "share of its acceleration that a car or RV uses")
    speed_restraint: float = field("", "share of its top speed that a car or RV uses")
    time_gaps: Table[float] = field(
        "s", "of a driver whose gap factor is 1, by speed", shape=FASTEST_TIME_GAP_FPS + 1
    )
    driver_gap_factors: Table[float] = field("", "on that gap, by driver", shape=DRIVER_TYPES)
    normal_table: Table[float] = field(
        "", "the cumulative normal distribution", shape=len(NORMAL_TABLE)
    )
    lone_deviates: Table[float] = field(
        "", "standard deviates of the lone vehicles' desired speeds", shape=len(LONE_DEVIATES)
    )
    now: int = field("s", "the end of the current second, from the start of the warm-up")
    warm_up: int = field("s", "its length")
    in_test: bool = field("", "the warm-up is over")


class Kind(Record):
    """A type of vehicle."""

    length: float = field("ft", "from nose to rear")
    acceleration: float = field("ft/s²", "a car's or RV's greatest, from rest on the level")
    top_speed: float = field("ft/s", "a car's or RV's, on the level")
    level_speed: float = field("ft/s", "the speed that it can keep up on the level")
    power: float = field("ft²/s³", "over the speed: the acceleration from a truck's engine")
    drivetrain_drag: float = field("ft²/s³", "over the speed: a truck's loss in the drivetrain")
    air_drag: float = field("1/ft", "times the speed squared: a truck's loss to the air")
    rotating_mass: float = field("ft²/s²", "over the speed squared: a truck's added inertia")
    category: Category = field("", "truck, RV or car")
    is_truck: bool = field("", "follows the truck equations")
    is_large: bool = field("", "tends to keep right where a lane opens")


class VehicleTally(Record):
    """What is noted of a vehicle until it can be counted."""

    set_out: Table[float] = field(
        "s", "when it began each layer's current interval; negative if it has not", shape=LAYERS
    )
    margin: float = field("s", "latest estimate of the time to spare at the end of its pass")
    station: int = field("", "the next one that it will cross", bits=32)
    left_lane_at: int = field("s", "when it last pulled out to pass", bits=32)
    passed: int = field("", "vehicles that it has got by in this pass", bits=8)


class Vehicle(Record):
    tally: VehicleTally = field("", "its trip and its pass, as they are measured")
    position: float = field("ft", "of its nose")
    speed: float = field("ft/s", "at the end of its last move")
    acceleration: float = field("ft/s²", "in its last move")
    length: float = field("ft", "its type's")
    gap_factor: float = field("", "its driver's factor on the steady time gap")
    desired_speed: float = field("ft/s", "on a straight and level road")
    bias: float = field("ft/s", "its category's mean desired speed, less the overall mean")
    deviate: float = field("", "standard deviations of its desired speed from its category's")
    deviation: float = field("ft/s", "that standard deviation")
    local_speed: float = field("ft/s", "desired speed, lowered for the curves and zones here")
    speed_cap: float = field("ft/s", "limit on its next move, from its own or others' decisions")
    stop_at: float = field("ft", "where it must be able to stop, to avoid a head-on meeting")
    passing_speed: float = field("ft/s", "the most that it will reach in closing up or passing")
    number: int = field("", "in order of entry, from 1; negative if primed", bits=32)
    segment: int = field("", "the one that its nose is in", bits=32)
    type: int = field("", "its vehicle type, from 0", bits=8)
    category: Category = field("", "its type's", bits=8)
    driver: int = field("", "its driver type, from 0", bits=8)
    lane: Lane = field("", "the one that it is in, or is returning to", bits=8)
    state: DriverState = field("", "how the traffic ahead affects it", bits=8)
    stage: Stage = field("", "of its pass", bits=8)
    to_pass: int = field("", "vehicles that it still means to get by", bits=8)
    settling: int = field("s", "until it may change lanes again by choice", bits=8)
    newly_impeded: bool = field("", "it was free until its last move")
    closing_up: bool = field("", "it is gathering speed to pull out, or shedding it again")
    being_passed: bool = field("", "so it does not speed up in its next move")
    straddling: bool = field("", "its nose is in an added lane, and its rear not yet")
    merging: bool = field("", "it has begun to look for a way out of a lane that drops")
    wants_left: bool = field("", "it has begun to look for a way into the left lane")


class Arrival(Record):
    time: float = field("s", "when it is due at the entry")
    deviate: float = field("", "standard deviations of its desired speed from its category's")
    shift: float = field("s", "its least headway; then what that adds to its steady one")
    spread: float = field("", "a leader's random part of its headway, before scaling")
    type: int = field("", "its vehicle type, from 0", bits=8)
    driver: int = field("", "its driver type, from 0", bits=8)


class Segment(Record):
    """A length of road with one marking, along which grade and sight change evenly."""

    start: float = field("ft", "its upstream end")
    end: float = field("ft", "its downstream end")
    grade: float = field("ft/ft", "at its start; positive uphill")
    grade_rate: float = field("1/ft", "change of grade along it")
    sight: float = field("ft", "passing sight distance at its start")
    sight_rate: float = field("ft/ft", "change of sight distance along it")
    zone_start: float = field("ft", "of its passing zone, no-passing zone or added lane")
    zone_end: float = field("ft", "of the same")
    last_lane_end: float = field("ft", "where the last added lane upstream ended")
    restricted_from: float = field("ft", "start of the nearest restriction that has not ended")
    favouring: float = field("", "the markings' factor on the odds of choosing the right lane")
    restriction: Table[int] = field(
        "", "each family's first restriction that has not ended", shape=len(Family)
    )
    allows_passing: bool = field("", "in the opposing lane")
    has_added_lane: bool = field("", "this direction has two lanes")
    added_is_left: bool = field("", "the left lane is the one that drops")
    before_right_curve: bool = field("", "in or near a curve to the right, which deters passes")


class Restriction(Record):
    """A curve, crawl zone or reduced-speed zone, and the range of the speeds wanted in it."""

    start: float = field("ft", "its upstream end")
    lowest: float = field("ft/s", "for the slowest drivers, three deviations below the mean")
    highest: float = field("ft/s", "for the fastest, three above")
    per_bias: float = field("", "factor on the bias of the driver's category, which is added")
    types: int = field("", "it applies to so many vehicle types, from the first")
    is_curve: bool = field("", "so the range is cut to that of the speeds on a tangent")


class Way(Record):
    """One direction's traffic."""

    tally: WayTally = field("", "what is counted over the whole direction")
    flow: float = field("veh/s", "specified")
    platoon_return_factor: float = field("", "on the chance of a pass that ends within a platoon")
    operating_low: float = field("ft/s", "lowest desired speed in the operating-speed sample")
    operating_high: float = field("ft/s", "highest desired speed in that sample")
    upstream_grade: float = field("ft/ft", "of the road before the entry")
    upstream_speed_share: float = field("", "of the desired speed that the curves there allow")
    shares: Table[float] = field("", "of the flow, by type", shape=TYPES)
    entry_speeds: Table[float] = field("ft/s", "the most at the entry, by type", shape=TYPES)
    upstream_speeds: Table[float] = field("ft/s", "held on the grade upstream", shape=TYPES)
    owed: Table[float] = field("veh", "due but not yet placed in priming, by type", shape=TYPES)
    bias: Table[float] = field("ft/s", "in mean desired speed, by category", shape=len(Category))
    deviation: Table[float] = field("ft/s", "of desired speeds, by category", shape=len(Category))
    platoon_sizes: Table[float] = field(
        "", "chance of each size of entering platoon, from 1", shape=LONGEST_ENTERING_PLATOON
    )
    stations: int = field("", "how many it has")
    demand: int = field("veh", "due to arrive in the whole run")
    primed: int = field("veh", "placed on the road before the first second")
    entered: int = field("veh", "so far, which is also the index of the next arrival")
    on_road: int = field("veh", "now, with those that are running on past the end")


class Station(Record):
    """A line at which traffic is measured. It follows the platoons in each lane, by ``Side``."""

    tally: StationTally = field("", "what is counted here")
    position: float = field("ft", "of the line")
    has_two_lanes: bool = field("", "in this direction")
    added_is_left: bool = field("", "the left lane is the one that drops")
    opens: Table[int] = field("", "1 if an interval begins here, by layer", shape=LAYERS, bits=8)
    closes: Table[int] = field("", "the trip that ends here, by layer; -1 for none", shape=LAYERS)
    last_crossed: Table[float] = field("s", "when the latest vehicle crossed", shape=2)
    platoon: Table[int] = field("veh", "size so far of the platoon by headway", shape=2)
    platoon_led_by: Table[Category] = field("", "the category of its leader", shape=2)
    held_up: Table[int] = field("veh", "size so far of the platoon by drivers' states", shape=2)
    held_up_by: Table[Category] = field("", "the category of its leader", shape=2)


class State(NamedTuple):
    """All but the first three have the direction as their first index."""

    rules: Table[Rules]  # one row
    kinds: Table[Kind]
    streams: Seeds
    ways: Table[Way]
    vehicles: Table[Table[Vehicle]]  # in order of position, the foremost first
    arrivals: Table[Table[Arrival]]
    segments: Table[Table[Segment]]
    restrictions: Table[Table[Restriction]]
    stations: Table[Table[Station]]
    spots: Table[Table[Table[Table[Spot]]]]  # by station, category and side
    stretches: Table[Table[Table[Table[Stretch]]]]  # by the station at its end, type and side
    trips: Table[Table[Table[Trip]]]  # by kind of trip and type
    lone_times: Table[Table[Table[Table[float]]]]  # s, by type, desired speed and station
    lone_speeds: Table[Table[Table[float]]]  # ft/s, by type and place along the road


@compiled
def is_pulled_out(vehicle: Vehicle) -> bool:
    """In the opposing lane, wholly or in part."""
    return vehicle.state == DriverState.PASSING or vehicle.state == DriverState.ABORTING


@compiled
def is_following(vehicle: Vehicle) -> bool:
    """Held to a leader's speed, whether or not it wants to pass."""
    return vehicle.state == DriverState.FOLLOWING or vehicle.state == DriverState.WANTING_TO_PASS


@compiled
def is_returning(vehicle: Vehicle) -> bool:
    return vehicle.stage == Stage.RETURNING or vehicle.stage == Stage.LEAVING


@compiled
def side_of(vehicle: Vehicle, added_is_left: bool) -> Side:
    """Where its direction has two lanes."""
    return Side.LEFT if (vehicle.lane == Lane.ADDED) == added_is_left else Side.RIGHT
