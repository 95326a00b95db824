"""The model's constants, each with its origin. The list in the docs is made from this file."""

from dataclasses import dataclass, fields
from typing import Any

from cardsim._core.constants import constant
from cardsim.texas._study import Drivers

ASSUMED = "assumed"
KEEPS_APART = "assumed, to keep vehicles apart"
VERSION_6 = "version 6"
LOST = "version 6; the report's is lost"
FITTED_TO_SIGNS = "fitted to version 6's examples 01 to 04, as published and loaded"
FITTED_TO_QUEUES = "fitted to version 6's examples 08 to 20"
NOT_IN_1977 = "no such rule in the report"


# fmt: off
@dataclass(frozen=True)
class Behaviour:
    """The drivers of 1977. Sections, tables and equations are the report's."""

    # Accelerating
    peak_per_uniform_acceleration: float = constant(
        1.7, "", "greatest acceleration of a linear start, over the uniform rate", "Eq. 5.4")
    base_acceleration: float = constant(
        3.2, "ft/s²", "an average driver's uniform acceleration, at no desired speed", "Eq. 5.4")
    acceleration_per_speed: float = constant(
        0.08, "1/s", "more of it for each ft/s of desired speed", "Eq. 5.4")
    overshoot: float = constant(
        1.15, "", "speed at which acceleration would end, over the desired speed", "§5.3.4")
    jerk: float = constant(
        4.0, "ft/s³", "an average driver's fastest change of acceleration", "§5.3.4")
    starting_jerk: float = constant(
        1.0, "jerks", "the same in speeding up", "§5.3.4")
    build_up: float = constant(
        0.0, "reaction times", "least time over which acceleration builds up", NOT_IN_1977)
    slowest_desire: float = constant(
        1.0, "ft/s", "least desired speed; version 6's traffic may ask for none", ASSUMED)
    mean_acceleration_share: float = constant(
        0.55, "", "mean acceleration over that from rest, in predicting an arrival", ASSUMED)

    # Braking
    peak_per_uniform_deceleration: float = constant(
        2.67, "", "greatest deceleration of a linear stop, over the uniform rate", "Eq. 5.17")
    base_deceleration: float = constant(
        6.0, "ft/s²", "an average driver's uniform deceleration, at no speed", "Eq. 5.17")
    speed_per_deceleration: float = constant(
        44.0, "s", "ft/s of speed that add 1 ft/s² to it", "Eq. 5.17")
    gentle_braking: float = constant(
        3.0, "ft/s²", "slowing to a desired speed, or to open a gap", KEEPS_APART)
    hard_braking: float = constant(
        16.0, "ft/s²", "braking by which a vehicle stays able to stop behind its leader",
        KEEPS_APART)
    emergency_braking: float = constant(
        32.0, "ft/s²", "hardest stop for a red; any harder is counted as an emergency", KEEPS_APART)
    amber_deceleration: float = constant(
        8.0, "ft/s²", "an average driver's uniform deceleration at an amber, at no speed", LOST)
    turning_jerk: float = constant(
        4.0, "ft/s³", "an average driver's jerk in slowing for a turn", "Eq. 5.42")
    turn_speed_distance: float = constant(
        0.0, "ft", "this near to the line, any driver wants the turn's speed", NOT_IN_1977)

    # Following
    standstill_gap: float = constant(
        4.0, "ft", "gap in a standing queue", "fitted to the jam density printed for A.1")
    least_gap: float = constant(
        1.0, "ft", "no vehicle comes closer to its leader", KEEPS_APART)
    following_time: float = constant(
        1.7, "s", "following distance for each ft/s of the leader's speed", LOST)
    closing_weight: float = constant(
        4.0, "s²/ft", "more of it for the square of the closing speed", LOST)
    least_following: float = constant(
        8.0, "ft", "least following distance", LOST)
    near_share: float = constant(
        0.8, "following distances", "nearer than this, a driver of 1977 drops back", "§5.3.6")
    move_up_room: float = constant(
        0.0, "ft", "a driver at rest moves up only if the gap has grown by more", NOT_IN_1977)
    far_share: float = constant(
        1.2, "following distances", "farther than this, a driver may close up", "§5.3.6")
    free_share: float = constant(
        5.0, "following distances", "from here on, the leader has no effect", "Eq. 5.25")

    # Right of way
    green_delay: float = constant(
        0.0, "s", "the first driver's wait at a green, besides a reaction time", "§5.3.11.5.4")
    at_line: float = constant(
        3.0, "ft", "a driver this near to a stopping place has reached it", KEEPS_APART)
    decision_time: float = constant(
        3.0, "s", "time from the stop line at which a driver looks for a gap", "§5.3.16")
    uncontrolled_decision_time: float = constant(
        2.0, "s", "the same at an uncontrolled intersection", "§5.3.16")
    priority_time: float = constant(
        2.0, "s", "more of it, besides the lead zone, for a driver with priority", "§5.3.16")
    influence_distance: float = constant(
        400.0, "ft", "a driver with priority takes the right to enter at least this far out", LOST)
    judged_exactly: float = constant(
        5.0, "s", "an arrival within this time is judged without error", "Eq. 5.50")
    time_per_error: float = constant(
        7.0, "s", "further time that brings an error of one reaction time", "Eq. 5.50")
    hesitation_reactions: float = constant(
        3.0, "reaction times", "hesitation at an unsignalised stop line", "Eq. 8.1")
    crowd_size: float = constant(
        6.0, "vehicles", "so many at the stop lines add a reaction time and 1 s to it", "Eq. 8.1")
    most_crowding: float = constant(
        1.5, "s", "most that they add", "Eq. 8.1")
    room_per_vehicle: float = constant(
        6.6, "ft", "room that each needs on an internal road, besides its length", VERSION_6)
    overhang: float = constant(
        8.0, "ft", "part of the last vehicle that need not fit on it", VERSION_6)
    moving_overhang: float = constant(
        16.0, "ft", "more of that, for an average driver, if all ahead are moving", VERSION_6)
    moving_share: float = constant(
        0.15, "desired speeds", "speed that counts as moving there", VERSION_6)
    conflict_clearance: float = constant(
        4.0, "ft", "a driver who gives way waits this far short of the conflict point", KEEPS_APART)
    conflict_margin: float = constant(
        0.3, "s", "time that such a driver leaves, besides a step, after it is clear", KEEPS_APART)

    # Changing lanes
    lane_change_time: float = constant(
        3.5, "s", "time that an average driver and vehicle take", "§5.3.17.1")
    look_interval: float = constant(
        1.0, "s", "time between looks for a better lane", ASSUMED)
    same_turn_penalty: float = constant(
        1, "vehicles", "added to a queue whose last vehicle turns as the driver does", "Table 5.4")
    left_turn_penalty: float = constant(
        4, "vehicles", "added otherwise, if that vehicle turns left", "Table 5.4")
    right_turn_penalty: float = constant(
        2, "vehicles", "added otherwise, if it turns right", "Table 5.4")
    lane_changing_path_penalty: float = constant(
        10, "vehicles", "added if the path changes lanes within the intersection", "§5.3.17")
    base_lead_gap: float = constant(
        2.0, "ft", "safe gap to the new leader, at no speed", "Eq. 5.51")
    lead_gap_per_speed: float = constant(
        0.7, "s", "more of it for each ft/s", "Eq. 5.51")
    lead_gap_per_closing: float = constant(
        0.05, "s²/ft", "more of it for the square of the closing speed", "Eq. 5.51")
    lag_per_lead_gap: float = constant(
        2.0, "", "safe gap to the new follower, over that to the leader", "Eq. 5.52")
    base_lag_gap: float = constant(
        4.0, "ft", "but at no speed it is this", "Eq. 5.52")
    gap_factor: float = constant(
        2.0, "", "a safe gap, over the one that an average driver accepts", "§5.3.17")
    least_lane_change_gap: float = constant(
        8.0, "ft", "least gap that an average driver accepts", "§5.3.17")
    lane_change_margin: float = constant(
        0.25, "s", "travel left spare in a lead gap, besides the room to match speeds", ASSUMED)
    last_chance: float = constant(
        2.0, "own lengths", "a driver gives up the destination this far from the lane's end",
        "§5.3.18")
    least_bay_tried: float = constant(
        50.0, "ft", "but not before this much of a bay has gone by", ASSUMED)
    patience: float = constant(
        90.0, "s", "a driver also gives it up after standing this long", ASSUMED)
    pleading_time: float = constant(
        30.0, "s", "after standing so long, a driver is let in by one from further back", ASSUMED)
    merging_wait: float = constant(
        3.0, "s", "after standing so long at the end of an exit lane, a driver is let in", ASSUMED)

    # Statistics
    stall_time: float = constant(
        180.0, "s", "standing so long with nothing to hold it, traffic has stalled", ASSUMED)
    stopped_speed: float = constant(
        3.0, "ft/s", "a slower vehicle counts as stopped, to other drivers too", "§5.3.23")
    amber_counted_distance: float = constant(
        400.0, "ft", "a driver this near to the line is counted at an amber", VERSION_6)
    amber_counted_time: float = constant(
        4.0, "s", "so is one within this time, besides the distance to react and stop", VERSION_6)
    amber_counted_speed: float = constant(
        0.2, "speed limits", "a slower driver is not counted", VERSION_6)


def _changed(name: str, value: float, origin: str = VERSION_6) -> Any:
    facts = next(each.metadata for each in fields(Behaviour) if each.name == name)
    return constant(value, facts["unit"], facts["meaning"], origin)


@dataclass(frozen=True)
class Version6Behaviour(Behaviour):
    """Where version 6's drivers have other values, and the rules that only they have."""

    jerk: float = _changed("jerk", 6.0)
    starting_jerk: float = _changed("starting_jerk", 1.3)
    build_up: float = _changed("build_up", 2.0)
    turning_jerk: float = _changed("turning_jerk", 2.25)
    turn_speed_distance: float = _changed("turn_speed_distance", 25.0)
    standstill_gap: float = _changed("standstill_gap", 3.0)
    move_up_room: float = _changed("move_up_room", 8.0)
    free_share: float = _changed("free_share", 3.0)
    green_delay: float = _changed("green_delay", 0.5)
    decision_time: float = _changed("decision_time", 4.0)
    hesitation_reactions: float = _changed("hesitation_reactions", 4.0)
    mean_acceleration_share: float = _changed("mean_acceleration_share", 1.0, FITTED_TO_SIGNS)
    base_lag_gap: float = _changed("base_lag_gap", 3.0)

    # Version 6's alone
    crowded_distance: float = constant(
        50.0, "ft", "a lane with a vehicle this near to its line shortens hesitation", VERSION_6)
    pressing_distance: float = constant(
        200.0, "ft", "so do the vehicles this near to the line in the driver's lane", VERSION_6)
    pressing_queue: int = constant(
        4, "vehicles", "with so many there, the driver does not hesitate", VERSION_6)
    most_hesitation: float = constant(
        6.0, "s", "longest hesitation", VERSION_6)
    early_left_quickness: float = constant(
        0.25, "s", "a driver so much quicker than the mean may turn left at once", VERSION_6)
    early_left_factor: float = constant(
        1.05, "", "if the vehicle's factor is over this", VERSION_6)
    early_left_length: float = constant(
        18.0, "ft", "and it is no longer than this", VERSION_6)
    most_pull_out: float = constant(
        16.0, "ft", "farthest that a left turner waits beyond the line", VERSION_6)
    pull_out_clearance: float = constant(
        2.75, "ft", "it stays so far short of a conflict point, besides its width", VERSION_6)
    out_for_amber: float = constant(
        6.0, "ft", "one who is farther out goes on the amber", VERSION_6)
    out_for_red: float = constant(
        12.0, "ft", "one who is farther out goes on the red, with priority", VERSION_6)
    amber_waiting_distance: float = constant(
        8.0, "ft", "a first driver this near to the line may still take a gap", VERSION_6)
    nearest_following: float = constant(
        21.6, "ft", "within this gap a driver does not close up on a leader", VERSION_6)
    creeping_room: float = constant(
        3.0, "ft", "with less room than this, a follower does not accelerate", VERSION_6)
    easing_time: float = constant(
        1.0, "s", "least time before deciding to stop at which a driver eases off", VERSION_6)
    least_coasting: float = constant(
        1.0, "ft/s", "a slower driver does not coast toward a stop", ASSUMED)
    extra_margin: float = constant(
        0.4, "s", "added to the safety zones on both sides", FITTED_TO_SIGNS)
    sluggish_below: float = constant(
        0.8, "", "a vehicle of a lower factor uses only part of its acceleration", FITTED_TO_QUEUES)
    sluggishness_power: float = constant(
        8.0, "", "it uses its factor, over that, to this power", FITTED_TO_QUEUES)
    most_sluggish: float = constant(0.3, "", "but at least this share", FITTED_TO_QUEUES)
    matching_jerk: float = constant(
        4.5, "ft/s³", "jerk by which a gap must let the faster vehicle match speeds", VERSION_6)
    lag_per_braking: float = constant(
        0.1, "s³/ft", "more of a gap behind another, for each ft/s² of its braking", VERSION_6)
    cleared_distance: float = constant(
        7.5, "ft", "a vehicle counts in judging a gap until so far past the conflict point",
        "version 6's rule, for an average car")
# fmt: on


BEHAVIOURS = {Drivers.OF_1977: Behaviour(), Drivers.VERSION_6: Version6Behaviour()}
