"""The engine's records and enums. An index of ``NONE`` points at nothing.

A junction is one intersection, and a diamond has two. A link is a usable stretch of a lane, or a
path across a junction. A vehicle belongs to the link that its front bumper is on, and each link
chains its vehicles from first to last. A passage is one vehicle's way over one stop line and
across that junction, and a claim is the right to make it. Only ``tallies.py`` writes to a
``tally``, and no driver reads one.
"""

from enum import IntEnum

from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._behaviour import Version6Behaviour
from cardsim.texas._engine.signals.state import Signal
from cardsim.texas._study import (
    LONGEST_LANE_FT,
    MOST_APPROACHES,
    MOST_DETECTORS,
    MOST_LANES,
    MOST_PATHS,
    SIGHT_SECTION_FT,
    Aspect,
    Control,
    Drivers,
    LaneControl,
    Settings,
    Turn,
    User,
)

NONE = -1
# Beyond any distance, time or rate in a run.
FAR = 1.0e9
# The size of the table of vehicles. An arrival that finds it full is eliminated.
MOST_INSIDE = 8192
MOST_SECTIONS = LONGEST_LANE_FT // SIGHT_SECTION_FT
# A lane that is blocked in the middle is two links.
_MOST_LINKS = 2 * MOST_LANES + MOST_PATHS
# From the stop line back: up to the dilemma zone, within it, and beyond.
AMBER_ZONES = 3
# The last of them stands for any longer queue too.
QUEUE_LENGTHS = 400
# A trip crosses one junction or, on a diamond, two.
MOST_PASSAGES = 2
_MOST_CLAIMS = MOST_PASSAGES * MOST_INSIDE
# Each kind of lane user has an ordinary routing, and after it one by the free U-turn lanes.
ROUTINGS = 2 * len(User)


class Kind(IntEnum):
    OUTBOUND = 0
    PATH = 1
    # It leads to a stop line. A diamond's internal roads are of this kind.
    INBOUND = 2


class Side(IntEnum):
    NEITHER = 0
    LEFT = 1
    RIGHT = 2


class Fate(IntEnum):
    TO_COME = 0
    INSIDE = 1
    LEFT = 2
    ELIMINATED = 3


class Rules(Record, Version6Behaviour, Settings):
    """The model's constants and the deck's settings. None changes during a run.

    For the drivers of 1977, the constants that only version 6 has are zero.
    """

    start_up_steps: int = field("", "steps before the statistics begin")
    hard_stop: float = field("s²/ft", "length of a stop by hard braking, over the speed squared")
    look_steps: int = field("", "steps between a driver's looks for a better lane")
    control: Control = field("", "the intersection's control")
    has_signal: bool = field("", "that control is a signal of any kind")
    drivers: Drivers = field("", "whose rules hold, where the two differ in kind")
    is_diamond: bool = field("", "there are two junctions")
    has_orders: bool = field("", "some vehicle of the run has orders")
    pulls_out: bool = field("", "a left turner may wait beyond the stop line")
    longest_hesitation: float = field("s", "at an unsignalised stop line")
    braking_margin: float = field("s", "travel that a driver adds to a stopping distance")
    others_width: float = field("ft", "the width that a driver allows for any other vehicle")
    mean_reaction: float = field("s", "mean reaction time of the run's drivers")
    slow_speed: float = field("ft/s", "time at or below this speed is slow delay")


class Sums(Record):
    """Of a part of a trip."""

    distance: float = field("ft", "travelled")
    desired_distance: float = field("ft", "that the desired speed would have covered")
    queue_time: float = field("s", "spent in a queue")
    stopped_time: float = field("s", "spent stopped in a queue")
    slow_time: float = field("s", "spent at or below the slow speed")
    peak_acceleration: float = field("ft/s²", "greatest so far")
    peak_deceleration: float = field("ft/s²", "greatest so far, as a positive number")


class TripTally(Record):
    """A vehicle carries it, and hands it to its trip on leaving."""

    entry_speed: float = field("ft/s", "at the start of its lane")
    internal_entry: float = field("s", "when it came onto an internal road")
    exit: float = field("s", "when it reached the end of its outbound lane")
    parts: Table[Sums] = field("", "before an internal road, and from it on", shape=MOST_PASSAGES)
    paths: Table[int] = field("", "the link of each path driven, or NONE", shape=MOST_PASSAGES)
    is_measured: bool = field("", "it left, or was eliminated, after the start-up time")
    is_queued: bool = field("", "it has joined a queue, and not yet crossed the stop line")
    has_met_amber: bool = field("", "it has been considered for the count of this amber")
    was_diverted: bool = field("", "it gave up its destination")


class Orders(Record):
    """What the deck tells a special vehicle to do. An order that is not given begins at FAR."""

    stop_from: float = field("s", "from this time on it is to stop")
    stop_place: int = field("", "on the link with this ``place``")
    stop_position: float = field("ft", "along that approach or path")
    stop_for: float = field("s", "how much longer it is to stand there")
    go_from: float = field("s", "from this time it goes, whatever the control")
    go_until: float = field("s", "up to this time")
    run_red_from: float = field("s", "from this time it takes any signal for green")
    run_red_until: float = field("s", "up to this time")


class Unit(Record):
    """A driver and vehicle."""

    length: float = field("ft", "of the vehicle")
    width: float = field("ft", "of the vehicle")
    driver_factor: float = field("", "1 for an average driver, and more for an aggressive one")
    vehicle_factor: float = field("", "1 for an average vehicle, and more for a responsive one")
    reaction: float = field("s", "the driver's perception-reaction time")
    most_acceleration: float = field("ft/s²", "the vehicle's peak, from rest")
    most_deceleration: float = field("ft/s²", "the vehicle's limit, as a uniform rate")
    top_speed: float = field("ft/s", "the vehicle's")
    destination: int = field("", "index of the outbound approach: as wanted, then as driven")
    routing: int = field("", "which of a lane's routes it follows")
    has_orders: bool = field("", "it is a special vehicle with orders")
    orders: Orders = field("", "if it has any")
    tally: TripTally = field("", "its statistics")


class Trip(Unit):
    """An arrival. Until it has left, its tally has only the entry speed."""

    entry: float = field("s", "when it reaches the start of its lane")
    link: int = field("", "the link by which it enters")
    turn: Turn = field("", "the turn that it wants at its first stop line")
    desired: float = field("ft/s", "desired speed on the inbound lane")
    fate: Fate = field("", "what has become of it")


class Passage(Record):
    origin: int = field("", "the link with the stop line; NONE if there is no such passage")
    path: int = field("", "its path's link; NONE while that lane has none to its destination")
    turn: Turn = field("", "the turn that the path makes")
    shift: float = field("ft", "added to the position, gives the distance past the stop line")
    rank: float = field("s", "about when it enters; of two claims in conflict, the lower goes")
    rear_was: float = field("ft", "how far past the stop line its rear began the step")
    predecessor: int = field("", "the vehicle that crossed the same stop line just before it")
    predecessor_trip: int = field("", "that vehicle's trip, which shows if its row was reused")
    has_claim: bool = field("", "it has the right to enter, until its rear is out again")
    gives_way: bool = field("", "it may have to wait for another claim at a conflict point")
    turns_on_red: bool = field("", "its claim is for a turn on red")
    is_delayed: bool = field("", "its last look found no gap")
    lacks_room: bool = field("", "its last look found no room in the lane beyond")
    has_turn_speed: bool = field("", "the driver now wants the speed of the path")


class Vehicle(Unit):
    row: int = field("", "its own index among the vehicles")
    trip: int = field("", "index of its trip; NONE once it has left")
    link: int = field("", "the link that its front is on")
    ahead: int = field("", "the next vehicle ahead on that link")
    behind: int = field("", "the next vehicle behind on that link")
    next_coming: int = field("", "the next that is cleared to enter the same internal lane")
    stage: int = field("", "its passage now: 0, or 1 once it has come onto an internal road")
    position: float = field("ft", "of its front, along the approach or the path")
    speed: float = field("ft/s", "at the end of its last step")
    acceleration: float = field("ft/s²", "at the end of its last step")
    urge: float = field("", "desired speed over the speed limit, on any link")
    desired: float = field("ft/s", "desired speed on this link")
    eagerness: float = field("ft/s²", "the driver's acceleration from rest toward that speed")
    stop_in: float = field("ft", "how far the driver means to go before stopping, or FAR")
    passages: Table[Passage] = field("", "in the order of driving", shape=MOST_PASSAGES)

    is_at_line: bool = field("", "it is listed as waiting at an unsignalised stop line")
    halted_at: float = field("s", "when it first stopped in this approach, or FAR")
    stopped_at: float = field("s", "when it began to wait at the line")
    moves_at: float = field("s", "when its hesitation, or its reaction to a green, ends")
    pull_out: float = field("ft", "how far beyond the stop line it may wait")
    idle: float = field("s", "how long it has stood with nothing to hold it")

    guide: int = field("", "a vehicle in the next lane to keep behind in this step")
    stop_by: float = field(
        "ft", "where it means to stop in this step, for a lane change or for room"
    )
    waiting_since: float = field("s", "when it last moved while it had to change lanes")
    lane_change_time: float = field("s", "how long its last lane change takes")
    lane_change_end: float = field("s", "when that change ends")
    lane_change_width: float = field("ft", "how far right of the new lane that change began")


class LinkTally(Record):
    queue_sum: float = field("vehicles", "the queue, summed over the measured steps")
    longest_queue: int = field("vehicles", "in any measured step")
    queue_steps: Table[int] = field("", "measured steps, by queue", shape=QUEUE_LENGTHS, bits=32)
    amber_went: Table[int] = field("", "drivers who went on, by zone", shape=AMBER_ZONES)
    amber_stopped: Table[int] = field("", "drivers who stopped, by zone", shape=AMBER_ZONES)
    has_stalled: bool = field("", "its first vehicle stood for minutes with nothing to hold it")
    stalled_at: float = field("s", "about when that began")
    stall_position: float = field("ft", "where that vehicle stood")


class Route(Record):
    """How to get from an inbound lane to one destination."""

    path: int = field("", "the path to take, if this lane has a good one", bits=16)
    side: Side = field("", "otherwise, where such a lane lies", bits=16)
    detour: int = field("", "a path that leads there only by a later lane change", bits=16)


class Link(Record):
    kind: Kind = field("", "inbound lane, path or outbound lane")
    first: int = field("", "its foremost vehicle")
    last: int = field("", "its hindmost vehicle")
    begin: float = field("ft", "along the approach; 0 for a path")
    end: float = field("ft", "along the approach; the length of a path")
    speed_limit: float = field("ft/s", "the approach's limit, or the path's speed")
    place: int = field("", "the deck's number of its approach, or minus that of its path")
    junction: int = field("", "the one that it leads to, crosses or leaves")
    stage: int = field("", "which of a vehicle's passages begins at it, or runs along it")
    approach: int = field("", "index of the inbound approach, for its lanes and paths")
    destination: int = field("", "index of the outbound approach, for its lanes and paths")
    tally: LinkTally = field("", "its queue and its drivers' decisions at an amber")

    # Of a lane
    offset: float = field("ft", "from the median to its middle")
    is_dead_end: bool = field("", "it ends before its approach does")
    blocked_from: float = field("ft", "start of a blockage just before it, or else -FAR")
    on_left: Table[int] = field("", "the links of the lane to the left, in order", shape=2)
    on_right: Table[int] = field("", "the links of the lane to the right, in order", shape=2)
    exit_side: Side = field("", "the side on which a lane runs on past its end")
    taken: float = field("ft", "room that those who are bound for it need")
    are_moving: bool = field("", "all of them are moving")
    held_until: float = field("s", "nobody is cleared into it till then, so that one can merge")

    # Of an inbound lane
    stop_line: float = field("ft", "along the approach")
    control: LaneControl = field("", "its sign or signal")
    has_signal: bool = field("", "that control is a signal, with or without a turn on red")
    allows_turn_on_red: bool = field("", "that control allows a left or a right turn on red")
    signal_lane: int = field("", "its place among the lanes of a cam")
    routes: Table[Table[Route]] = field(
        "", "by routing and destination", shape=(ROUTINGS, MOST_APPROACHES)
    )
    fallback: int = field("", "the path of a driver who gives up a destination")
    first_coming: int = field("", "of an internal lane: the first that is cleared to enter it")
    last_out: int = field("", "the vehicle that last crossed its stop line")
    last_out_trip: int = field("", "that vehicle's trip, which shows if its row was reused")
    detector_count: int = field("", "how many detectors cover it")
    detectors: Table[int] = field("", "their indexes", shape=MOST_DETECTORS)

    # Of a path
    origin: int = field("", "the inbound link that it leaves")
    exit: int = field("", "the link that it joins")
    turn: Turn = field("", "the turn that it makes")
    pull_out: float = field("ft", "how far along it a waiting vehicle is still in its lane")
    parting: float = field("ft", "how far along it a vehicle is clear of one who goes straight")
    overhanging: int = field("", "one who has changed lanes beyond it, with the tail still on it")
    first_conflict: float = field("ft", "distance along it to its first conflict point")
    changes_lanes: bool = field("", "it changes lanes within the intersection")


class Pair(Record):
    """The conflict points of two paths, as a range of ``State.crossings``."""

    start: int = field("", "the first", bits=32)
    stop: int = field("", "one past the last", bits=32)


class Crossing(Record):
    """A conflict point, as the first path of a pair sees it."""

    mine: float = field("ft", "distance along the first path")
    theirs: float = field("ft", "distance along the second")
    cosine: float = field("", "of the angle between them")
    per_sine: float = field("", "clearing distance for each foot of the other's width")
    per_tangent: float = field("", "clearing distance for each foot of one's own width")
    is_merge: bool = field("", "both paths end there, in one lane")


class View(Record):
    """How a driver on one inbound approach sees another."""

    hidden: Table[float] = field(
        "ft", "from each section, where the other comes into view", shape=MOST_SECTIONS, bits=32
    )
    is_to_the_left: bool = field("", "the other is the next approach on the driver's left")


class RunTally(Record):
    inside: int = field("vehicles", "now on the links")
    inside_sum: float = field("vehicles", "that number, summed over the measured steps")
    most_inside: int = field("vehicles", "in any measured step")
    most_ever_inside: int = field("vehicles", "in any step, with the start-up time")
    updates: int = field("", "steps taken by all vehicles, with the start-up time")
    lane_changes: int = field("", "begun, with the start-up time")
    lost_to_queues: int = field("", "eliminated in the measured time, behind slow traffic")
    emergency_stops: int = field("", "steps of more than emergency braking, with the start-up time")


class Trace(Record):
    """A vehicle at the end of a step, for the trajectories."""

    step: int = field("", "steps taken")
    trip: int = field("", "index of its trip")
    link: int = field("", "the link that its front is on")
    path: int = field("", "its path's link")
    aspect: Aspect = field("", "what the signal showed to its movement")
    position: float = field("ft", "of its front, along the approach or the path")
    past_line: float = field("ft", "of its front, past the stop line")
    sideways: float = field("ft", "right of the middle of its lane")
    speed: float = field("ft/s", "at the end of the step")
    acceleration: float = field("ft/s²", "at the end of the step")


class State(Record):
    """One record, so that a call passes one pointer. A tuple of tables is several times slower."""

    rules: Rules = field("", "constants and settings")
    signal: Signal = field("", "the controller")
    tally: RunTally = field("", "statistics of the whole intersection")
    step: int = field("", "steps taken")
    now: float = field("s", "since the run began")
    next_trip: int = field("", "the next trip to enter")
    traced: int = field("", "rows of the trace that are filled")
    first_path: int = field("", "the first link that is a path")
    first_inbound: int = field("", "the first link that is an inbound lane")
    link_count: int = field("", "links in use")
    free_count: int = field("", "length of the list of free rows")
    claim_count: int = field("", "length of the list of claims")
    waiting_count: int = field("", "length of the list of those waiting")

    free: Table[int] = field("", "rows of the vehicles that are not in use", shape=MOST_INSIDE)
    claims: Table[int] = field("", "each as vehicle * 2 + stage", shape=_MOST_CLAIMS)
    waiting: Table[int] = field("", "vehicles at unsignalised lines, in turn", shape=MOST_INSIDE)
    order: Table[int] = field("", "the links as they move: downstream first", shape=_MOST_LINKS)
    links: Table[Link] = field("", "outbound, then paths, then inbound", shape=_MOST_LINKS)
    pairs: Table[Table[Pair]] = field("", "by two paths' links", shape=(_MOST_LINKS, _MOST_LINKS))
    views: Table[Table[View]] = field(
        "", "by the driver's approach and the other", shape=(MOST_APPROACHES, MOST_APPROACHES)
    )
    # The largest come last, so that a small study touches little memory.
    vehicles: Table[Vehicle] = field("", "a row is reused once it is free", shape=MOST_INSIDE)
    crossings: Table[Crossing] = field("", "each conflict point, twice", shape=2 * _MOST_LINKS**2)
