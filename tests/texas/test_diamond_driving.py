"""Routes over a diamond, and internal roads that fill."""

import numpy as np
import pytest

import cardsim
from cardsim import texas
from tests.texas.test_driving_version_6 import SEMI_TRAILER, car
from tests.validation.texas import diamonds, version_6
from tests.validation.texas.diamonds import Diamond
from tests.validation.texas.invariants import traced, violations

# The east cross street is green alone for a minute, and then with its internal road.
HELD = ((2,), (2, 5))


def drive(plan, cars, phases, green_s=60):
    for each in cars:
        each.route = "O"
    geometry = diamonds.geometry(plan, 5, cars)
    tables, rows = traced(texas.Deck(geometry, diamonds.simulation(plan, 5, phases, green_s, 5)))
    assert violations(tables, rows, runs_reds=True) == {}
    return tables, rows


@pytest.mark.parametrize("internal_ft", [50, 260])
def test_a_driver_with_two_greens_crosses_both_junctions_without_delay(internal_ft):
    tables, _ = drive(Diamond(internal_ft), [car(0, 2, 15)], HELD[::-1])
    (trip,) = tables["logged_trips"]
    assert trip["total_delay_s"] == pytest.approx(0, abs=1e-6)
    assert trip["travel_time_s"] == pytest.approx((600 + 64 + internal_ft + 64 + 250) / 44)


def test_a_driver_brakes_in_time_for_a_red_just_beyond_the_first_junction():
    tables, rows = drive(Diamond(50), [car(0, 2, 15)], HELD)
    standing = rows[rows["speed_fps"] == 0]
    assert set(standing["approach"]) == {5} and standing["position_ft"].min() > 47
    assert tables["system"][0]["emergency_stops"] == 0


def test_a_driver_gets_into_lane_for_the_far_left_turn_before_the_first_junction():
    tables, rows = drive(Diamond(50, lanes=3), [car(0, 2, 14, lane=3)], HELD[::-1])
    assert set(rows["lane"][rows["approach"] == 5]) == {1} and not tables["diverted_vehicles"]


@pytest.mark.parametrize(("internal_ft", "stored"), [(50, 3), (100, 5), (260, 12)])
def test_a_full_internal_road_holds_the_rest_behind_their_green(internal_ft, stored):
    """Cars are 18 ft long and stand 3 ft apart, and the last may overhang the road."""
    cars = [car(2.5 * n, 2, 15) for n in range(16)]
    _, rows = drive(Diamond(internal_ft, lanes=1), cars, HELD, green_s=100)
    late = rows[rows["time_s"] == 99]
    assert np.count_nonzero(late["approach"] == 5) == stored
    assert np.count_nonzero(late["approach"] == 2) == 16 - stored


def test_two_trucks_too_long_for_their_internal_roads_do_not_lock_each_other():
    trucks = [car(0, 2, 14, SEMI_TRAILER), car(0.1, 7, 9, SEMI_TRAILER)]
    tables, _ = drive(Diamond(50), trucks, diamonds.THREE_PHASES, green_s=25)
    assert sorted(trip["to_approach"] for trip in tables["logged_trips"]) == [9, 14]


def test_u_turners_take_the_free_lane_and_never_enter_either_junction():
    tables, rows = traced(cardsim.read(*version_6.case("diamond_figure4_free_u").decks))
    on_free_lane = np.unique(rows["vehicle"][np.isin(rows["approach"], (1, 6))])
    wanting = {row["vehicle"] for row in tables["vehicles"] if row["route"] == "F"}
    assert set(on_free_lane) <= wanting and len(on_free_lane) > 0.8 * len(wanting) > 10
    assert not np.isin(rows["approach"][np.isin(rows["vehicle"], on_free_lane)], (4, 5)).any()
