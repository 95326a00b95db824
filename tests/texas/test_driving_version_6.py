"""The rules that only version 6's drivers have, on the crossroads of ``test_driving.py``."""

import numpy as np
import pytest

from cardsim import texas
from tests.texas.test_driving import (
    SIGNAL,
    STOP,
    TO_LINE_S,
    UNCONTROLLED,
    Scene,
    showing,
    two_phases,
)
from tests.validation.texas import intersections
from tests.validation.texas.invariants import traced, violations

LARGE_CAR, SEMI_TRAILER = 4, 12
QUICK, AVERAGE, SLOW = 1, 2, 3
FREE = [UNCONTROLLED, STOP] * 2


def car(entry_s, approach, to_approach, vehicle_class=LARGE_CAR, **more):
    settings = {"route": "N", "emergency": "NO", "vehicle_class": vehicle_class}
    return intersections.vehicle(entry_s, approach, to_approach, **settings | more)


def platoon(approach, to_approach, start=0, count=12):
    return [car(start + 2.5 * n, approach, to_approach) for n in range(count)]


def standing_s(scene, number=1):
    return np.count_nonzero(scene.track(number)["speed_fps"] == 0) * 0.5


def late_green(legs):
    return intersections.cams(legs, [(1, 30, ["AR"] * 4), (2, 200, ["AG", "AR"] * 2)])


@pytest.mark.parametrize(("driver", "seconds"), [(QUICK, 2), (AVERAGE, 3), (SLOW, 3)])
def test_a_lone_driver_hesitates_four_reactions_but_at_most_two_of_the_slowest(driver, seconds):
    scene = Scene(4, [STOP] * 4, [car(0, 1, 7, driver_class=driver)], v6={})
    assert standing_s(scene) == seconds


def test_the_head_of_a_long_queue_does_not_hesitate():
    scene = Scene(4, [STOP] * 4, platoon(1, 7), v6={})
    at_line = scene.track(6)[abs(scene.track(6)["past_stop_line_ft"]) < 3]
    assert np.count_nonzero(at_line["speed_fps"] == 0) == 1


@pytest.mark.parametrize("hesitation_s", [2, 6])
def test_the_first_driver_at_a_green_waits_a_reaction_and_half_a_second(hesitation_s):
    scene = Scene(5, [SIGNAL] * 4, [car(0, 1, 7)], late_green, v6={"hesitation_s": hesitation_s})
    track = scene.track(1)
    assert track["time_s"][track["speed_fps"] == 0][-1] == 30 + 1 + 0.5


def test_acceleration_builds_up_over_two_reactions():
    track = Scene(5, [SIGNAL] * 4, [car(0, 1, 7)], late_green, v6={}).track(1)
    start = track[track["time_s"] > 31.5]["acceleration_fps2"]
    assert start[0] == pytest.approx(1.7 * (3.2 + 0.08 * 44) / 4, abs=0.01) and start.argmax() == 3


def test_a_truck_that_cannot_stop_at_the_amber_runs_the_red():
    truck = car(30 + 4 - TO_LINE_S, 1, 7, SEMI_TRAILER)
    assert 33 < Scene(5, [SIGNAL] * 4, [truck], two_phases, v6={}).enters_at(1) < 35
    assert Scene(5, [SIGNAL] * 4, [car(truck.entry_s, 1, 7)], two_phases, v6={}).enters_at(1) > 66


@pytest.mark.parametrize(("driver", "goes_first"), [(QUICK, True), (AVERAGE, False)])
def test_only_a_quick_driver_turns_left_ahead_of_the_opposing_queue(driver, goes_first):
    cars = [car(0, 1, 6, driver_class=driver), *platoon(3, 5, 0.1, 4)]
    scene = Scene(5, [SIGNAL] * 4, cars, late_green, v6={})
    assert (scene.delays()[0] < scene.delays()[1] + 3) == goes_first


@pytest.mark.parametrize(("switch", "least_ft", "most_ft"), [("N", -3, 0), ("Y", 6, 16)])
def test_a_left_turner_pulls_out_if_the_deck_says_so(switch, least_ft, most_ft):
    cars = [*platoon(3, 5), car(1, 1, 6)]
    track = Scene(5, [SIGNAL] * 4, cars, showing("AG"), v6={"pull_out": switch}).track(2)
    assert least_ft <= track["past_stop_line_ft"][track["speed_fps"] == 0].max() <= most_ft


def test_a_waiting_left_turner_on_the_major_road_holds_up_the_minor_road():
    """Though their paths never meet."""
    stream, right = platoon(3, 5), car(4, 4, 7)
    waits = [Scene(3, FREE, [*stream, right, *left], v6={}).trips for left in ([], [car(1, 1, 6)])]
    alone, held = (next(x for x in trips if x["approach"] == 4) for trips in waits)
    assert held["total_delay_s"] > alone["total_delay_s"] + 10


def test_a_special_vehicle_stops_where_it_is_told_and_for_as_long():
    bus = car(0, 1, 7, stop_at_s=1, stop_approach=1, stop_position_ft=400, stop_for_s=200)
    scene = Scene(3, FREE, [bus, car(5, 1, 7)], v6={})
    track = scene.track(1)
    assert track["position_ft"][track["speed_fps"] == 0] == pytest.approx(400, abs=3)
    assert standing_s(scene) == pytest.approx(200, abs=1) and standing_s(scene, 2) > 180


def test_a_special_vehicle_runs_a_red_or_a_stop_sign_only_while_told_to():
    def delay(control, signs, signal, **orders):
        return Scene(control, signs, [car(0, 1, 7, **orders)], signal, v6={}).delays()[0]

    red, stop = (5, [SIGNAL] * 4, showing("AR")), (4, [STOP] * 4, None)
    assert delay(*red, run_red_at_s=1, run_red_for_s=30) < 0.1
    assert delay(*red, run_red_at_s=1, run_red_for_s=2) > 40
    assert delay(*stop, go_at_s=1, go_for_s=30) < 0.1
    assert delay(*stop, run_red_at_s=1, run_red_for_s=30) > 5


@pytest.mark.parametrize(("users", "is_used"), [("BE V", True), (" E  ", False)])
def test_drivers_keep_out_of_a_lane_that_is_closed_to_them(users, is_used):
    legs = intersections.crossroads(lanes=2)
    cards = intersections.geometry(legs, 4, special=platoon(1, 7, count=8), v6=True)
    lanes = next(each for each in cards if isinstance(each, texas.LaneCard))
    lanes.users, lanes.percent_entering = ["BE V", users], [100, 0]
    run = intersections.simulation(legs, 5, [SIGNAL] * 4, 4, 0, 0.5, showing("AR")(legs), True)
    tables, rows = traced(texas.Deck(cards, run))
    assert violations(tables, rows) == {}
    assert (rows["lane"][rows["approach"] == 1] == 2).any() == is_used
