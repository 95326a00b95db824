"""The model's constants, each with its origin. The list in the docs is made from this file."""

from dataclasses import dataclass

from cardsim._core.constants import constant
from cardsim._core.units import FPS_PER_MPH

ASSUMED = "assumed: the thesis is silent"


# fmt: off
@dataclass(frozen=True)
class Behaviour:
    """A range is drawn from evenly, and a spread is a normal mean and deviation."""

    # Arriving
    least_headway_range: tuple[float, ...] = constant(
        (1.4, 1.6), "s", "range of the least arrival headway, drawn once a run", "§5.2.1.2")
    bunching: float = constant(
        0.6, "", "bunching factor of the M3A headways", "Appendix C")
    following_headway: float = constant(
        3.0, "s", "a vehicle within this headway is following", "§5.2.2.3, §6.1.5.1")
    entry_deficit: float = constant(
        FPS_PER_MPH, "ft/s", "a follower arrives this much slower than its leader", "§5.2.2.3")
    pace_per_flow: tuple[float, ...] = constant(
        (0.007, 0.003), "mph per veh/h", "the pace car's loss to its own and the opposing flow",
        "Eq. 5-14")
    slowest_desire: float = constant(
        15.0, "ft/s", "least desired speed of any driver, the pace car's too", ASSUMED)
    widest_deviate: float = constant(
        3.0, "deviations", "normal draws are cut off here", ASSUMED)

    # Following
    step: float = constant(
        0.7, "s", "reaction time, which is also the time step", "§5.2.2.2")
    car_accelerations: tuple[float, ...] = constant(
        (6.4, 8, 10, 12, 14, 16, 18, 20, 23.3), "ft/s²", "bounds of the classes of car",
        "Table 5-4")
    car_shares: tuple[float, ...] = constant(
        (17.8, 42.6, 3.9, 17.8, 5.7, 7.4, 4.4, 0.4), "%", "cars in each class", "Table 5-4")
    acceleration_scale: float = constant(
        2.5, "", "Gipps's factor, by which a car's acceleration peaks at its own limit", "Eq. 5-2")
    starting_share: float = constant(
        0.025, "", "added to its share of the desired speed, so that it can start", "Eq. 5-2")
    braking_per_acceleration: float = constant(
        2.0, "", "a car's hardest braking, over its acceleration", "Eq. 5-8")
    expected_braking: float = constant(
        17.6, "ft/s²", "least braking that a driver expects of the leader", "Eq. 5-10")
    car_size_spread: tuple[float, ...] = constant(
        (21.3, 1.0), "ft", "spread of a car's length with its standing gap", "§5.2.2.2")
    standing_gap: float = constant(
        2.3, "ft", "gap between vehicles at rest", "§5.2.2.2")

    # Passing
    passing_advantage: float = constant(
        5 * FPS_PER_MPH, "ft/s", "a passer wants to go this much faster than its leader",
        "§6.1.5.1")
    return_headway: float = constant(
        5.0, "s", "least headway of the vehicle to be passed", "§6.1.5.1")
    speed_difference_range: tuple[float, ...] = constant(
        (10, 15), "mph", "range of a passer's speed over the passed vehicle's", "§6.1.6.2")
    passing_excess: float = constant(
        22.0, "ft/s", "most that a passer exceeds its desired speed", "§6.1.5.2")
    top_speed: float = constant(
        142.7, "ft/s", "speed at which a passing car has no acceleration left", "§6.1.5.2")
    return_sizes_range: tuple[float, ...] = constant(
        (3, 4), "own sizes", "range of the lead, front to front, at which a pass ends", "§6.1.5.2")
    design_speeds: tuple[float, ...] = constant(
        (40, 50, 60), "mph", "passing speeds that divide the four classes below", "Table 6-1")
    design_accelerations: tuple[float, ...] = constant(
        (1.4, 1.43, 1.47, 1.5), "mph/s", "design acceleration before pulling out", "Table 6-1")
    design_start_times: tuple[float, ...] = constant(
        (3.6, 4.0, 4.3, 4.5), "s", "design time before pulling out", "Table 6-1")
    design_passing_times: tuple[float, ...] = constant(
        (9.3, 10.0, 10.7, 11.3), "s", "design time in the opposing lane", "Table 6-1")
    design_clearances: tuple[float, ...] = constant(
        (100, 180, 250, 300), "ft", "clearance to the oncoming vehicle", "Table 6-1")
    oncoming_share: float = constant(
        2 / 3, "", "an oncoming vehicle's travel, over the passer's in the opposing lane", "§6.1.1")
    longest_pass: float = constant(
        30.0, "s", "a pass that would take longer is not begun, or is given up", ASSUMED)

    # The driveway
    turn_speed: float = constant(
        3.59, "ft/s", "a car's speed round a curb of no radius", "Eq. 7-2")
    turn_speed_per_radius: float = constant(
        0.643, "1/s", "more of it for each foot of radius", "Eq. 7-2")
    turn_speed_deviation: float = constant(
        FPS_PER_MPH, "ft/s", "deviation of that speed", "§7.1.1.1")
    slowest_turn: float = constant(
        2.0, "ft/s", "least turning speed of any vehicle", ASSUMED)
    slowing_spread: tuple[float, ...] = constant(
        (4.2, 0.1), "mph/s", "spread of a car's deceleration for a turn",
        "§7.1.1.1; assumed for curves too")
    truck_turn_share: float = constant(
        0.5, "", "a truck's turning speed and deceleration, over a car's", "§7.1.1.1")
    critical_gaps: tuple[float, ...] = constant(
        (6.5, 11.3), "s", "mean gap that a car and a truck need to join the road", "Table 7-1")
    critical_gap_deviation: float = constant(
        1.7, "s", "deviation of that gap", "§7.1.1.2")
    critical_gap_per_grade: float = constant(
        0.1, "s per %", "more of it on an upgrade", "§7.1.1.2")
    driveway_approach: float = constant(
        1000.0, "ft", "length before the driveway in which nobody passes", ASSUMED)

    # Curves
    friction_at_rest: float = constant(
        0.256, "", "side friction that a car's driver accepts at no speed", "Eq. 7-5")
    friction_per_speed: float = constant(
        0.0022, "per km/h", "less of it with the approach speed", "Eq. 7-5")
    friction_per_slowing: float = constant(
        0.0133, "per km/h", "more of it, to avoid slowing", "Eq. 7-6")
    truck_friction: float = constant(
        0.12, "", "side friction that a truck's driver accepts", "§7.4.2")
    curve_held: float = constant(
        2 / 3, "", "share of a curve through which its speed is held", "§7.1.2.2")

    # Trucks
    truck_lengths: tuple[float, ...] = constant(
        (45.5, 55, 68.5, 73.5), "ft", "lengths, equally common", "Appendix C")
    truck_powers: tuple[float, ...] = constant(
        (300, 400, 500), "hp", "engines, equally common", "Appendix C")
    truck_loads: tuple[float, ...] = constant(
        (228, 176, 140, 76), "lb/hp", "weight to power of each class of truck", "Table 7-2")
    truck_shares: tuple[float, ...] = constant(
        (12.0, 25.6, 34.0, 28.4), "%", "trucks in each class", "Table 7-2")
    truck_braking: float = constant(
        17.6, "ft/s²", "a truck's hardest braking", "assumed: the braking expected of any leader")
    engine_efficiency: float = constant(
        0.92, "", "share of the power that reaches the road", "Eq. 2-19")
    rolling_resistance: float = constant(
        0.01, "", "rolling resistance, over weight", "Eq. 2-19")
    rolling_per_speed: float = constant(
        1 / 14_667, "s/ft", "more of it with speed", "Eq. 2-19")
    air_drag: float = constant(
        0.0764, "lb s²/ft²", "air resistance, over speed squared", "Eq. 2-19")
    mass_ratio: tuple[float, ...] = constant(
        (1.02, 4.76, 5.9), "1, ft/s, ft/s",
        "mass over effective mass is the first less the second over speed, from the third up",
        "Eq. 2-19")
# fmt: on
