"""One behaviour at a time, with a few special vehicles on an empty crossroads.

Approaches 1 to 4 come from the north, east, south and west; 5 to 8 leave toward them.
"""

import numpy as np
import pytest

from cardsim import texas
from tests.validation.texas import intersections
from tests.validation.texas.intersections import vehicle
from tests.validation.texas.invariants import traced, violations

UNCONTROLLED, YIELD, STOP, SIGNAL, LEFT_ON_RED, RIGHT_ON_RED = range(2, 8)
# At 44 ft/s, a vehicle reaches the line of a 600 ft lane this long after it enters.
TO_LINE_S = 600 / 44


class Scene:
    """With ``v6``, the deck is version 6's, and that gives more fields of its parameter card."""

    def __init__(self, control, signs, vehicles, signal=None, legs=None, step=0.5, v6=None, **more):
        legs = legs or intersections.crossroads()
        cards = signal(legs) if signal else ()
        is_v6 = v6 is not None
        deck = texas.Deck(
            intersections.geometry(legs, 4, special=vehicles, v6=is_v6, **more),
            intersections.simulation(legs, control, signs, 4, 0, step, cards, is_v6, **v6 or {}),
        )
        self.tables, self.rows = traced(deck)
        self.violations = violations(self.tables, self.rows, runs_reds=is_v6)
        if not any(card.run_red_at_s or card.go_at_s for card in vehicles if is_v6):
            assert self.violations == {}
        self.trips = sorted(self.tables["logged_trips"], key=lambda trip: trip["vehicle"])

    def track(self, number):
        return self.rows[self.rows["vehicle"] == number]

    def enters_at(self, number, past_ft=0.005):
        track = self.track(number)
        return track["time_s"][track["past_stop_line_ft"] > past_ft][0]

    def delays(self, kind="total"):
        return [trip[f"{kind}_delay_s"] for trip in self.trips]


def two_phases(legs):
    """North and south are green from 0 to 30 s, amber to 33, and red to 66."""
    return intersections.pretimed(legs, [[0, 2], [1, 3]], [30, 30])


def showing(indication):
    """The north has this for a minute while the south is green, and then a protected green."""
    intervals = [(1, 60, [indication, "AR", "AG", "AR"]), (2, 200, ["AP", "AR", "AR", "AR"])]
    return lambda legs: intersections.cams(legs, intervals)


def platoon(approach, to_approach, start=0, count=12):
    return [vehicle(start + 2.5 * n, approach, to_approach) for n in range(count)]


@pytest.mark.parametrize("step", [0.5, 1.0])
def test_a_lone_vehicle_on_the_major_road_is_not_delayed(step):
    scene = Scene(3, [UNCONTROLLED, STOP] * 2, [vehicle(1.3, 1, 7)], step=step)
    assert scene.delays() == pytest.approx([0], abs=1e-6)
    assert scene.trips[0]["travel_time_s"] == pytest.approx((600 + 64 + 300) / 44)


def test_a_stop_is_linear_ends_at_the_line_and_lasts_the_hesitation():
    scene = Scene(4, [STOP] * 4, [vehicle(0, 1, 7)])
    track = scene.track(1)
    braking, standing = track[track["acceleration_fps2"] < 0], track[track["speed_fps"] == 0]
    assert np.ptp(np.diff(braking["acceleration_fps2"])) < 0.05
    assert standing["past_stop_line_ft"] == pytest.approx(0, abs=0.25)
    # Equation 8.1, for a reaction of 1 s and one vehicle.
    assert np.ptp(standing["time_s"]) == pytest.approx(3 + 2 / 6, abs=0.5)
    assert (
        np.diff(track["acceleration_fps2"][track["time_s"] >= standing["time_s"][-1]]).max() <= 2.01
    )
    assert track["speed_fps"].max() <= 44.01


def test_a_fast_driver_settles_behind_a_slow_one():
    legs = intersections.crossroads(length_ft=1000)
    cars = [vehicle(0, 1, 7, speed=25), vehicle(9, 1, 7, speed=50)]
    scene = Scene(3, [UNCONTROLLED, STOP] * 2, cars, legs=legs)
    leader, follower = (scene.track(n)[scene.track(n)["time_s"] == 39][0] for n in (1, 2))
    assert follower["speed_fps"] == pytest.approx(25, abs=1)
    assert 1 < (leader["position_ft"] - 15 - follower["position_ft"]) / 25 < 2.5
    assert scene.track(2)["acceleration_fps2"].min() > -10


def test_a_turn_is_taken_at_its_own_speed():
    scene = Scene(3, [UNCONTROLLED, STOP] * 2, [vehicle(0, 1, 8)])
    track = scene.track(1)
    path = scene.tables["paths"][int(track["path"][-1]) - 1]
    assert (
        track["speed_fps"].min() == pytest.approx(path["speed_fps"], abs=2.5)
        and path["speed_fps"] < 20
    )


@pytest.mark.parametrize(("control", "sign"), [(2, YIELD), (3, STOP)])
def test_the_minor_road_waits_for_a_platoon_and_does_not_delay_it(control, sign):
    scene = Scene(control, [UNCONTROLLED, sign] * 2, [*platoon(1, 7), vehicle(1, 2, 8)])
    # The platoon's lane is the far one, 38 ft on. The minor road is 26 ft past its line.
    assert scene.enters_at(2, 38) > scene.enters_at(13, 26) + 1
    assert max(np.delete(scene.delays(), 1)) < 0.5


def test_a_yield_sign_needs_no_stop_on_an_empty_road():
    assert Scene(2, [UNCONTROLLED, YIELD] * 2, [vehicle(0, 2, 8)]).delays("stopped") == [0]


def test_a_blind_corner_slows_the_driver_who_must_yield():
    corner = (intersections.CENTRE_FT + 40, intersections.CENTRE_FT + 40)
    lowest = [
        Scene(2, [UNCONTROLLED, YIELD] * 2, [vehicle(0, 2, 8)], sight_points=points)
        .track(1)["speed_fps"]
        .min()
        for points in ((), [corner])
    ]
    assert lowest[1] < lowest[0] - 10


def test_at_an_uncontrolled_crossing_one_of_two_gives_way():
    scene = Scene(1, [UNCONTROLLED] * 4, [vehicle(0, 1, 7), vehicle(0.2, 2, 8)])
    assert scene.delays()[1] > scene.delays()[0] + 2


@pytest.mark.parametrize(("west_arrives_s", "first"), [(0, 2), (2.5, 1)])
def test_an_all_way_stop_serves_in_turn_but_a_tie_goes_to_the_right(west_arrives_s, first):
    scene = Scene(4, [STOP] * 4, [vehicle(0, 1, 7), vehicle(west_arrives_s, 4, 6)])
    assert min((1, 2), key=scene.enters_at) == first


@pytest.mark.parametrize(("seconds_from_line", "goes"), [(1.5, True), (3.5, False)])
def test_the_amber_decision(seconds_from_line, goes):
    scene = Scene(5, [SIGNAL] * 4, [vehicle(30 + seconds_from_line - TO_LINE_S, 1, 7)], two_phases)
    assert scene.enters_at(1) < 33 if goes else scene.enters_at(1) > 66 + 1


@pytest.mark.parametrize(
    ("sign", "to_approach", "turns"),
    [(RIGHT_ON_RED, 5, True), (RIGHT_ON_RED, 8, False), (SIGNAL, 5, False), (LEFT_ON_RED, 7, True)],
)
def test_a_turn_on_red_needs_its_lane_control(sign, to_approach, turns):
    scene = Scene(5, [SIGNAL, sign] * 2, [vehicle(0, 2, to_approach)], two_phases)
    assert (scene.enters_at(1) < 33) == turns and scene.delays("stopped")[0] > 0


def test_a_permitted_left_waits_for_the_opposing_platoon():
    scene = Scene(5, [SIGNAL] * 4, [*platoon(3, 5), vehicle(1, 1, 6)], showing("AG"))
    assert scene.enters_at(13) - 1 < scene.enters_at(2) < 60


def test_a_waiting_left_turner_goes_on_the_amber():
    scene = Scene(5, [SIGNAL] * 4, [*platoon(3, 5, count=20), vehicle(1, 1, 6)], two_phases)
    assert 30 <= scene.enters_at(2) <= 33


@pytest.mark.parametrize(
    ("indication", "goers"),
    [
        ("AR", ""),
        ("AP", "LSR"),
        ("LPR", "L"),
        ("LRG", "SR"),
        ("SGR", "S"),
        ("RGR", "R"),
        ("SRG", "LR"),
    ],
)
def test_an_indication_speaks_to_its_own_movements(indication, goers):
    for movement, to_approach in zip("LSR", (6, 7, 8), strict=True):
        scene = Scene(5, [SIGNAL] * 4, [vehicle(0, 1, to_approach)], showing(indication))
        assert (scene.enters_at(1) < 60) == (movement in goers)


def test_a_left_turner_moves_over_into_the_bay_along_a_smooth_curve():
    legs = intersections.crossroads(lanes=2, bay_ft=200)
    scene = Scene(3, [UNCONTROLLED, STOP] * 2, [vehicle(0, 1, 6, lane=3)], legs=legs)
    track = scene.track(1)[scene.track(1)["approach"] == 1]
    assert track["position_ft"][track["lane"] == 1].min() >= 400
    assert scene.trips[0]["to_approach"] == 6
    assert (
        np.ptp(track["x_ft"]) == pytest.approx(24, abs=2.5)
        and abs(np.diff(track["x_ft"])).max() < 3
    )


def test_a_driver_who_cannot_get_over_is_diverted_and_listed():
    legs = intersections.crossroads(lanes=4, length_ft=120)
    scene = Scene(
        3, [UNCONTROLLED, STOP] * 2, [vehicle(0, 1, 6, lane=4, vehicle_class=7)], legs=legs
    )
    assert [
        (v["wanted_approach"], v["to_approach"]) for v in scene.tables["diverted_vehicles"]
    ] == [(6, 7)]


def test_drivers_spread_out_over_the_lanes_at_a_red():
    legs = intersections.crossroads(lanes=2)
    scene = Scene(5, [SIGNAL] * 4, platoon(1, 7, count=8), showing("AR"), legs)
    assert [row["longest_queue_veh"] for row in scene.tables["queues"][:2]] == [4, 4]


def test_a_vehicle_that_finds_its_lane_full_is_eliminated():
    legs = intersections.crossroads(length_ft=100)
    scene = Scene(5, [SIGNAL] * 4, platoon(1, 7, count=10), showing("AR"), legs)
    # Cars of 15 ft stand 4 ft apart, and the last needs only its front on the lane.
    assert scene.tables["approaches"][0]["eliminated"] == 10 - 6


def test_two_opposing_left_turners_both_go_though_each_has_a_queue_behind():
    def late_green(legs):
        return intersections.cams(legs, [(1, 30, ["AR"] * 4), (2, 200, ["AG", "AR"] * 2)])

    cars = [vehicle(0, 1, 6), vehicle(0.1, 3, 8), *platoon(1, 7, 2.5), *platoon(3, 5, 2.6)]
    scene = Scene(5, [SIGNAL] * 4, cars, late_green)
    assert abs(scene.enters_at(1) - scene.enters_at(2)) < 6


def test_no_approach_always_wins_a_tie():
    starts = [0, 30.5, 60, 90.5, 120, 151, 180.5]
    cars = [vehicle(at, *way) for at in starts for way in ((1, 7), (2, 8))]
    scene = Scene(2, [YIELD] * 4, cars)
    assert {scene.enters_at(n) < scene.enters_at(n + 1) for n in range(1, 14, 2)} == {True, False}
