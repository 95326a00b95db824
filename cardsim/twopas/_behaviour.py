"""The model's constants, each with its origin. The list in the docs is made from this file."""

import math
from dataclasses import dataclass
from itertools import pairwise

from cardsim._core.constants import constant

REPORT = "the 1986 guide or the 1998 report"
NCHRP_505 = "published: NCHRP Report 505, Appendix E, as recalled"
ASSUMED = "assumed"
FITTED_TO_CURVES = "fitted to the delays of `july98.inp`, whose radii are themselves guessed"
FROM_CURVE_FIGURE = "fitted to the 1998 report's Figure 5.10:1, taking its tangents at 60 mph"
FITTED_TO_TARGETS = "fitted to the percent following in `targets.csv` and `july98.inp`"
FITTED_TO_TRUCKS = "fitted to Table 7-9 in `targets.csv`, and to the speed in `july98.inp`"
FITTED_TO_LANES = "fitted to the passes, followers and time unimpeded of `july98.inp`"
FITTED_TO_PASSING = "fitted to the percent following of the HCM 2000 with passing throughout"
CHOSEN_FOR_ABORTS = "chosen to end hopeless passes, with Table 5.23:4 and the HCM 2000 in view"
PARTLY_LEGIBLE = "the 1998 report where legible, and straight lines between"

# The rows of the tables of pass acceptance, as in TWPSUSER.TDF.
ACCEPTANCE_STEP_FT = 100
ACCEPTANCE_STEPS = 38

# The lower bounds of the histograms' classes, of which the last is open. They are assumed, but
# for those that the 1986 guide or the attested columns of the printout fix.
OVERALL_SPEED_CLASSES = range(0, 125, 5)
MARGIN_CLASSES = range(-5, 16)
HEADWAY_CLASSES = range(0, 16)
PLATOON_CLASSES = range(1, 21)
OVERTAKING_PLATOON_CLASSES = range(1, 11)
SPEED_DIFFERENCE_CLASSES = range(0, 80, 10)
DECELERATION_CLASSES = range(0, 16, 2)
DROP_DISTANCE_CLASSES = range(-200, 800, 200)
DROP_TIME_CLASSES = range(-1, 6)

# As in the 1986 guide, seven desired speeds stand for all. Their deviates are assumed to be
# evenly spaced, and their shares follow the height of the normal curve.
LONE_DEVIATES = (-2.571, -1.714, -0.857, 0.0, 0.857, 1.714, 2.571)
LONE_WEIGHTS = (0.0126, 0.0788, 0.2372, 0.3428, 0.2372, 0.0788, 0.0126)

# The 1986 guide's table of the normal distribution, at every half deviation from -3 to 3.
DEVIATE_STEP, _STEPS_EACH_WAY = 0.5, 6
NORMAL_TABLE = tuple(
    (1 + math.erf(step * DEVIATE_STEP / math.sqrt(2))) / 2
    for step in range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1)
)
WIDEST_DEVIATE = DEVIATE_STEP * _STEPS_EACH_WAY


def _by_distance(corners: dict[int, float]) -> tuple[float, ...]:
    """A value for every 100 ft, on straight lines between corners, and level after the last."""
    values = [
        low + (high - low) * (step - first) / (last - first)
        for (first, low), (last, high) in pairwise(corners.items())
        for step in range(first, last)
    ]
    return (*values, *[corners[max(corners)]] * (ACCEPTANCE_STEPS - len(values)))


# fmt: off
@dataclass(frozen=True)
class Behaviour:
    """Those with a mnemonic can be changed in TWPSUSER.TDF."""

    # Choosing a speed
    slowest_desire: float = constant(
        5.0, "ft/s", "no desired speed is lower", ASSUMED)
    least_acceleration: float = constant(
        1.2, "ft/s²", "preferred change of speed close to the desired speed", NCHRP_505)
    acceleration_per_deficit: float = constant(
        0.108, "1/s", "more of it for each ft/s below the desired speed", NCHRP_505)
    coasting: float = constant(
        -0.2445, "ft/s²", "a truck's rolling resistance", REPORT, "C0")
    coasting_per_speed: float = constant(
        -0.0004, "1/s", "more of it for each ft/s", REPORT, "C1")
    truck_power: float = constant(
        15368.0, "ft²/s³", "times hp/lb, over speed: acceleration from the engine", NCHRP_505)
    truck_drivetrain_drag: float = constant(
        222.6, "ft²/s³", "times hp/lb, over speed: loss in the drivetrain", NCHRP_505)
    truck_air_drag: float = constant(
        0.021, "1/ft", "over lb/ft², times speed squared: loss to the air", NCHRP_505)
    truck_rotating_mass: float = constant(
        14080.0, "ft²/s²", "times hp/lb, over speed squared: added inertia", NCHRP_505)
    slowest_in_gear: float = constant(
        10.0, "ft/s", "a slower truck accelerates as if at this speed", REPORT)
    gear_range: float = constant(
        0.4, "", "share of a truck's speed that one gear spans", NCHRP_505)
    shift_time: float = constant(
        1.5, "s", "a truck coasts this long between gears", NCHRP_505)
    truck_power_scale: float = constant(
        1.115, "", "factor on the power in the truck equation", FITTED_TO_TRUCKS)
    last_crawling_type: int = constant(
        4, "", "last vehicle type that obeys crawl zones", REPORT, "KC")
    approach_braking: float = constant(
        3.5, "ft/s²", "slowing for a curve, a crawl zone or a reduced-speed zone", REPORT, "AD")
    approach_reserve: float = constant(
        0.5, "ft/s²", "more of it for a driver who is still too fast", ASSUMED)
    slowest_zone_share: float = constant(
        0.4, "", "nobody wants less than this share of the mean speed there", ASSUMED)
    greatest_side_friction: float = constant(
        0.6, "g", "that the fastest drivers accept on a curve, at no speed", FROM_CURVE_FIGURE)
    least_lateral_acceleration: float = constant(
        0.142, "g", "that the slowest accept, however the curve is banked", FITTED_TO_CURVES)
    side_friction_per_mph: float = constant(
        -0.002, "1/mph", "the fall of both", "published: AASHTO's design values above 50 mph")
    slowest_climb: float = constant(
        2.0, "ft/s", "no grade brings a vehicle below this", ASSUMED)

    # Following
    free_density: float = constant(
        20.0, "veh/mi", "speed-density curve: density of free flow", REPORT, "ZKF")
    jam_density: float = constant(
        210.0, "veh/mi", "speed-density curve: density of a jam", REPORT, "ZKJ")
    density_exponent: float = constant(
        2.2, "", "speed-density curve: exponent of spacing", REPORT, "ZL")
    speed_exponent: float = constant(
        0.6, "", "speed-density curve: exponent of speed", REPORT, "ZM")
    free_speed_mph: float = constant(
        55.0, "mph", "speed-density curve: speed of free flow", REPORT, "ZUF")
    longest_gap_speed: float = constant(
        25.0, "ft/s", "speed-density curve: no time gap is longer than at this speed", REPORT)
    standing_gap: float = constant(
        10.0, "ft", "gap between stopped vehicles", "published: the Pitt car-following model")
    gap_scale: float = constant(
        1.1, "", "factor on the time gaps that come from that curve", FITTED_TO_TARGETS)
    creeping_speed: float = constant(
        5.0, "ft/s", "at or below this, all drivers keep the same time gap", REPORT)
    creeping_gap: float = constant(
        2.0, "s", "that time gap", REPORT)
    least_gap: float = constant(
        4.0, "ft", "left after an emergency stop, or a change of lane on the move", REPORT)
    closing_factor: float = constant(
        0.1, "s/ft", "extra gap for the square of the closing speed", REPORT, "RB")
    response_delay: float = constant(
        0.3, "s", "allowed for in the gap needed for an emergency stop", REPORT, "RC")
    emergency_braking: float = constant(
        15.0, "ft/s²", "hardest braking behind a leader", REPORT, "REE")
    overtaking_braking: float = constant(
        4.0, "ft/s²", "usual braking in catching up with a slower vehicle", REPORT)
    jerk: float = constant(
        5.0, "ft/s³", "fastest rise in a follower's acceleration", REPORT, "RJERK")
    dropping_back: float = constant(
        14.0, "ft/s", "how much slower than a leader one goes to regain a gap", FITTED_TO_LANES)
    least_dropping_back: float = constant(
        0.5, "", "that falls with (leader's speed / desired speed)², to this squared", ASSUMED)
    overtaking_advantage: float = constant(
        8.0, "ft/s", "closing faster than this is state 2", REPORT)
    leaving_behind: float = constant(
        3.0, "ft/s", "a driver whose leader is this much faster is not impeded", FITTED_TO_LANES)
    speed_tolerance: float = constant(
        1.0, "ft/s", "drivers treat speeds this close as equal", ASSUMED)
    rolling_speed: float = constant(
        10.0, "ft/s", "nobody slower holds back for a passer; merges are timed at no less", ASSUMED)
    drawing_away: float = constant(
        10.0, "ft/s", "a leader this much faster would need no time gap to merge behind", ASSUMED)
    least_gap_share: float = constant(
        0.3, "", "but this share of the gap is always needed", ASSUMED)

    # Platoons
    entering_leader_headway: float = constant(
        4.0, "s", "least headway of an entering platoon's leader", REPORT, "MXPT")
    entering_follower_headway: float = constant(
        2.0, "s", "least headway of its followers", REPORT)
    entering_speed: float = constant(
        50.0, "ft/s", "no entering headway is less than that of following at this speed", REPORT)
    station_headway: float = constant(
        4.0, "s", "longest headway of a follower at a station", REPORT, "THP")
    following_headway: float = constant(
        4.0, "s", "longest headway that counts as time following", REPORT, "PLHDWY")
    upstream_grade: float = constant(
        6.0, "%", "the steep upgrade that may order the entering platoons", ASSUMED)
    upstream_curve_share: float = constant(
        0.8, "", "share of the desired speed kept on sharp curves upstream", ASSUMED)
    least_entry_closing: float = constant(
        0.1, "s²/ft", "least extra gap for the square of the closing speed, on entering", ASSUMED)
    entry_clearance: float = constant(
        750.0, "ft", "nobody enters while an oncoming passer is this near", ASSUMED)
    run_out: float = constant(
        400.0, "ft", "vehicles lead their followers this far past the end of the road", ASSUMED)

    # Passing in the opposing lane
    passing_interest: float = constant(
        2.0, "ft/s", "speed that a follower must stand to gain, to want a pass", FITTED_TO_PASSING)
    least_passing_acceleration: float = constant(
        0.3, "ft/s²", "acceleration that a follower must have, to want a pass", ASSUMED)
    slowest_impeder: float = constant(
        8.0, "ft/s", "a vehicle this slow is taken to be queuing, and is not passed", ASSUMED)
    most_passed_at_once: int = constant(
        2, "", "vehicles that a driver may set out to pass together", ASSUMED)
    longest_pass: float = constant(
        40.0, "s", "a pass that would take longer is judged impossible", ASSUMED)
    passer_spacing: float = constant(
        500.0, "ft", "nobody pulls out so near a passer behind, or a truck or abort ahead", ASSUMED)
    extension_reach: float = constant(
        4.0, "s", "a passer this near the next vehicle considers passing it too", ASSUMED)
    passing_speed_factor: float = constant(
        1.167, "", "passing speed over the local desired speed", REPORT)
    platoon_passing_advantage: float = constant(
        15.0, "ft/s", "passing speed over the impeder's, to return within a platoon", REPORT)
    greatest_speed: float = constant(
        120.0, "ft/s", "no pass is made faster", REPORT, "RVMAX")
    passing_acceleration: float = constant(
        6.0, "ft/s²", "most that is used in an unhurried pass", ASSUMED)
    pulling_out_gap: float = constant(
        1.0, "s", "a passer leaves the lane at this gap, plus room to fall in behind", ASSUMED)
    passing_clearance: float = constant(
        15.0, "ft", "lead over the impeder at which the return begins", ASSUMED)
    return_gap: float = constant(
        1.0, "s", "least gap to return into, besides the passer's length and clearances", ASSUMED)
    return_outlook: float = constant(
        10.0, "s", "how far ahead the shrinking of that gap is foreseen", ASSUMED)
    later_follower_factor: float = constant(
        0.53, "", "on the chance of a pass by any but a platoon's first follower", REPORT)
    platoon_return_factor: float = constant(
        -0.001, "h/veh", "times the flow: log of the factor for a return within a platoon", REPORT)
    right_curve_factor: float = constant(
        0.5, "", "on the chance of a sight-limited pass before a curve to the right", REPORT)
    least_margin: float = constant(
        1.0, "s", "margin to an oncoming vehicle needed to start; below it, all hurry", ASSUMED)
    blind_time: float = constant(
        7.0, "s", "with none in sight, one is reckoned to appear this soon", CHOSEN_FOR_ABORTS)
    zone_overrun: float = constant(
        2.0, "s", "a pass may be started that ends this far past the zone", ASSUMED)
    abort_overrun: float = constant(
        4.0, "s", "an uncommitted pass is given up if it would end further past", ASSUMED)
    abort_braking: float = constant(
        18.0, "ft/s²", "braking in an abort", REPORT)
    abort_speed_deficit: float = constant(
        10.0, "ft/s", "how much slower than the impeder an aborting driver goes", REPORT)
    giving_way: float = constant(
        6.0, "ft/s²", "braking to let in a passer or a merging vehicle, or to fit a gap", ASSUMED)
    last_resort_braking: float = constant(
        25.0, "ft/s²", "braking of two vehicles that would otherwise meet head-on", ASSUMED)
    standoff: float = constant(
        3.0, "ft", "each of them stops this far short of the meeting point", ASSUMED)
    oncoming_range: float = constant(
        1500.0, "ft", "an oncoming driver responds to a passer this near", ASSUMED)
    swerve_speed: float = constant(
        10.0, "ft/s", "added to both speeds in judging whether to cut a return short", ASSUMED)
    swerve_clearance: float = constant(
        10.0, "ft", "it is cut short if less would part the two after a second", ASSUMED)
    hidden_oncoming_time: float = constant(
        4.0, "s", "no pass starts so soon before meeting a vehicle, seen or not", ASSUMED)
    opposing_pass_range: float = constant(
        4000.0, "ft", "no pass starts so close to an oncoming pass, seen or not", ASSUMED)
    sight_table_speed: float = constant(
        41.0, "ft/s", "the impeder's speed in the table by sight distance", REPORT)
    gap_table_speed: float = constant(
        44.0, "ft/s", "the impeder's speed in the table by oncoming gap", REPORT)
    sight_acceptance: tuple[float, ...] = constant(
        _by_distance({1: -0.143, 7: 0.143, 14: 0.548, 22: 0.8336, 26: 0.9288, 30: 1.0}),
        "", "chance of a pass by sight distance, the impeder at 41 ft/s", PARTLY_LEGIBLE, "P41")
    sight_acceptance_slower: tuple[float, ...] = constant(
        _by_distance({1: 0.0, 2: -0.00635, 3: -0.01318, 5: -0.02818, 7: -0.04136, 10: -0.06}),
        "s/ft", "its change with a slower impeder's speed", PARTLY_LEGIBLE, "SSN")
    sight_acceptance_faster: tuple[float, ...] = constant(
        _by_distance({1: -0.007}),
        "s/ft", "its change with a faster impeder's speed", FITTED_TO_PASSING, "SSP")
    gap_acceptance: tuple[float, ...] = constant(
        _by_distance({1: -0.3, 10: 0.0, 14: 0.15, 18: 0.4, 22: 0.65, 26: 0.85, 34: 1.0}),
        "", "chance of a pass by oncoming gap, the impeder at 44 ft/s", ASSUMED)
    gap_acceptance_slower: tuple[float, ...] = constant(
        _by_distance({1: -0.005591, 10: -0.005591, 14: -0.014318, 18: -0.034773, 22: -0.019432,
                      26: -0.007295, 30: -0.005591}),
        "s/ft", "its change with a slower impeder's speed", PARTLY_LEGIBLE, "SON")
    gap_acceptance_faster: tuple[float, ...] = constant(
        _by_distance({1: -0.0045, 10: -0.0045, 14: -0.003068, 17: -0.003835, 18: -0.004441,
                      19: -0.005727, 21: -0.009, 22: -0.010306, 23: -0.010875, 26: -0.011591,
                      30: -0.008864, 34: -0.007227, 38: -0.006614}),
        "s/ft", "its change with a faster impeder's speed", REPORT, "SOP")

    # Added lanes
    last_large_type: int = constant(
        6, "", "last vehicle type that is large, in the choice of lane", REPORT)
    large_keeps_right: float = constant(
        9.0, "odds", "of the right lane where a lane opens: trucks and types 5 and 6", ASSUMED)
    clear_keeps_right: float = constant(
        8.0, "odds", "the same for another vehicle, if the right lane is clear", FITTED_TO_LANES)
    delayed_keeps_right: float = constant(
        0.2, "odds", "the same, if it would soon be delayed there", FITTED_TO_LANES)
    soonest_delay: float = constant(
        7.5, "s", "a delay this near is soon", REPORT)
    latest_delay: float = constant(
        42.5, "s", "a lane with none before this is clear", REPORT)
    favouring: float = constant(
        4.0, "", "factor on those odds where the markings favour a lane", ASSUMED)
    delay_urge: float = constant(
        0.8, "s", "over the time until delay: chance a second of moving left", REPORT)
    full_delay: float = constant(
        7.0, "ft/s", "loss of speed at which that urge is at full strength", FITTED_TO_LANES)
    boxing_urge: float = constant(
        0.1, "", "added to that chance, times the share of time that the way is blocked", REPORT)
    boxing_outlook: float = constant(
        5.0, "s", "blocking counts until this long after the delay would begin", REPORT)
    blocking_time: float = constant(
        2.0, "s", "a neighbour blocks the way for this long before and after being abreast", REPORT)
    pursuit_time: float = constant(
        10.0, "s", "a blocked driver pursues a gap that can be reached in this time", REPORT)
    gaps_examined: int = constant(
        2, "", "and looks at so many, one behind the other", REPORT)
    pursuit_deficit: float = constant(
        0.1, "", "share of the other lane's speed that is given up to reach one", ASSUMED)
    merging_deficit: float = constant(
        0.47, "", "the same, by a driver whose lane ends", FITTED_TO_LANES)
    speed_outlook: float = constant(
        5.0, "s", "a driver judges delay by the speed that can be reached in this time", ASSUMED)
    left_lane_gain: float = constant(
        5.0, "s", "a left lane that is no faster must put off delay by more than this", ASSUMED)
    right_lane_outlook: float = constant(
        10.0, "s", "nobody moves right who would be delayed there so soon", REPORT)
    right_urge: tuple[float, ...] = constant(
        (0.1, 0.05, 0.0), "", "chance a second of moving right: trucks, RVs, cars", REPORT)
    clear_right_urge: float = constant(
        0.2, "", "added to it when the right lane is clear", FITTED_TO_LANES)
    courtesy_urge: float = constant(
        0.3, "", "added to it when the driver delays a follower", ASSUMED)
    slow_urge: float = constant(
        0.15, "", "added to it for each deviation that a free vehicle is below the mean", REPORT)
    lane_change_gap: float = constant(
        3.0, "s", "gap wanted ahead and behind for a change of lane", FITTED_TO_LANES)
    settling_time: int = constant(
        3, "s", "least time between changes of lane, but for a merge", ASSUMED)
    forced_merge_gap: float = constant(
        0.1, "s", "gap wanted ahead and behind for a forced merge", ASSUMED)
    lane_change_braking: float = constant(
        5.0, "ft/s²", "most that a change of lane may ask of a follower", REPORT)
    critical_braking: float = constant(
        10.0, "ft/s²", "the same for a forced merge, or a return from a pass", REPORT, "ACRIT")
    early_merge_factor: float = constant(
        0.5, "", "on the chance of setting out to merge, if nobody is in the way", ASSUMED)
    drop_urge_distance: float = constant(
        100.0, "ft", "over the distance to the drop: that chance, before the factor", REPORT)
    drop_urge_time: float = constant(
        4.0, "s", "over the time to the drop: the same, if it is greater", REPORT)
    conflict_urge: float = constant(
        0.2, "", "added to it, times the share of time that the way is blocked", REPORT)
    tracking_urge: float = constant(
        0.2, "", "added to it while a neighbour keeps pace", REPORT)
    last_moment: float = constant(
        2.0, "s", "a merge is forced this long before braking for the drop", FITTED_TO_LANES)
    merge_lead: float = constant(
        5.0, "s", "before the last moment to merge, drivers settle who goes first", FITTED_TO_LANES)
    merge_braking: float = constant(
        -15.0, "ft/s²", "hardest braking of a driver who must merge, or give way", REPORT, "RE")
    lane_end_braking: float = constant(
        10.5, "ft/s²", "stopping for the end of a lane", REPORT)
    lane_end_clearance: float = constant(
        5.0, "ft", "that stop is this far short of the end", ASSUMED)
    drop_distance: float = constant(
        150.0, "ft", "a lane drop this near always matters", REPORT, "DEOL")
    drop_time: float = constant(
        10.0, "s", "so does one this soon", REPORT, "TEOLLO")
    drop_sign_distance: float = constant(
        750.0, "ft", "from the warning sign to the drop", REPORT, "DSGN")
    sign_legible: float = constant(
        400.0, "ft", "the sign is seen from this far", REPORT)
    drop_time_after_sign: float = constant(
        15.0, "s", "once the sign is in sight, a drop this soon matters", REPORT, "TEOLHI")
    drop_shunning: float = constant(
        1.5, "", "factor on those distances and times, for keeping out of the lane", REPORT)

    # Measures
    near_desired: float = constant(
        2.0, "ft/s", "a speed less than this below the desired speed is near it", REPORT)
    leapfrog_headway: float = constant(
        5.0, "s", "a passer at a shorter headway is in a platoon, or ends a leapfrog", REPORT)
    queued_spacing: float = constant(
        80.0, "ft", "an impeded vehicle this near its leader counts as following", ASSUMED)
    queue_speed: float = constant(
        15.0, "ft/s", "in two lanes, getting by so slow an impeded vehicle is no pass", ASSUMED)
    least_overtaking_speed: float = constant(
        1.0, "ft/s", "closing more slowly is not an overtaking event", ASSUMED)
    least_merge_speed: float = constant(
        5.0, "ft/s", "a merge's time to the drop is reckoned at no lower speed", ASSUMED)
# fmt: on
