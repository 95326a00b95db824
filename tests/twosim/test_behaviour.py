"""Small roads whose answers follow from the thesis's equations."""

import math
from statistics import fmean

import numpy as np
import pytest
from scipy.optimize import brentq

import cardsim
from cardsim.twosim._engine.arrivals import draw
from tests.validation.twosim.invariants import by_vehicle, trajectories
from tests.validation.twosim.roads import MILE, road, stretch

ALIKE = {"speed_deviation_mph": 0, "pace_car": False}


def tables(study, seed=1):
    return cardsim.run(study, seed).runs[0].tables


def test_arrivals_have_the_m3a_distribution():
    arrivals = draw(road(time={"test_min": 120}).deck.study, 0, 1200, 1)[1:]
    headways = arrivals["headway"]
    least, flow = headways.min(), 1200 / 3600
    free = math.exp(-0.6 * least * flow)
    assert 1.4 <= least <= 1.6
    assert 3600 / headways.mean() == pytest.approx(1200, rel=0.002)
    for seconds in (least + 0.01, 3, 6):
        longer = free * math.exp(-free * flow / (1 - least * flow) * (seconds - least))
        assert (headways > seconds).mean() == pytest.approx(longer, abs=0.03)


def test_a_seed_brings_the_same_drivers_at_any_flow():
    study = road().deck.study
    light, heavy = (draw(study, 0, flow, 4)["desired_speed"][1:50] for flow in (400, 2000))
    assert (light == heavy).all() and len(set(light)) == 49


def test_a_queue_has_gipps_steady_headway():
    study = road(flow_vph=2400, drivers={"speed_deviation_mph": 0}).deck.study
    rows, outcome = trajectories(study, 1)
    speed, cars = (60 - 0.007 * 2400 - 0.003 * 200) * 22 / 15, draw(study, 0, 2400, 1)
    now = rows[(rows["direction"] == 1) & (abs(rows["time_s"] - 280) < 0.1)][:30]
    own, ahead = cars[1:30], cars[:29]
    braking = speed**2 / 2 * (1 / own["braking"] - 1 / own["expected_braking"])
    spacing = ahead["extent"] + 0.7 * speed * (1 + own["safety_delay"]) + braking
    first = now["vehicle"][0] - 1
    assert first < 20 and outcome.held_upstream[0] > 10
    assert -np.diff(now["position_ft"])[: 29 - first] == pytest.approx(spacing[first:], abs=0.5)


def test_flow_is_speed_times_density():
    [row, _] = tables(road(flow_vph=1200, time={"test_min": 60}))["directions"]
    assert row["speed_mph"] * row["density_vpm"] == pytest.approx(row["flow_vph"], rel=0.02)
    assert row["flow_vph"] == pytest.approx(1200, rel=0.03)


@pytest.mark.parametrize("percent", [4, 8])
def test_the_heaviest_trucks_slow_to_their_crawl_speed(percent):
    def net_force(speed):
        resistance = 0.01 + speed / 14_667 + 0.0764 * speed**2 / (228 * 300) + percent / 100
        return 550 * 0.92 / 228 / speed - resistance

    climb = [stretch(0, 3 * MILE, percent=percent)]
    traffic = {"truck_percent": 100, "opposing_flow_vph": 0}
    study = road(3 * MILE, 200, traffic=traffic, drivers=ALIKE, grades=climb, time={"test_min": 30})
    rows, _ = trajectories(study.deck.study)
    near_top = rows[abs(rows["position_ft"] - 15_000) < 200]
    assert near_top["speed_fps"].min() == pytest.approx(brentq(net_force, 6, 99), rel=0.01)


@pytest.mark.parametrize("truck_percent", [0, 100])
def test_a_curve_is_taken_at_its_speed_in_both_directions(truck_percent):
    radius_m, approach = 300 * 0.3048, 60 * 1.609344

    def spare_friction(kmh):
        accepted = 0.256 - 0.0022 * approach + 0.0133 * (approach - kmh)
        return accepted - (kmh**2 / (127 * radius_m) - 0.06)

    mph = math.sqrt(15 * 300 * 0.18) if truck_percent else brentq(spare_friction, 1, 99) / 1.609344
    curves = [stretch(3000, 3600, radius_ft=300, superelevation_percent=6)]
    traffic = {"truck_percent": truck_percent, "opposing_flow_vph": 60}
    rows, _ = trajectories(
        road(flow_vph=60, traffic=traffic, drivers=ALIKE, curves=curves).deck.study
    )
    for direction in (1, 2):
        on_curve = rows[(rows["direction"] == direction) & (abs(rows["position_ft"] - 3300) < 50)]
        assert on_curve["speed_fps"].max() * 15 / 22 == pytest.approx(mph, rel=0.01)


def test_a_grade_for_one_direction_is_a_descent_for_the_other():
    traffic = {"truck_percent": 30, "opposing_flow_vph": 800}
    up, down = tables(road(traffic=traffic, grades=[stretch(0, MILE, percent=7)]))["directions"]
    assert up["speed_mph"] < 42 and down["speed_mph"] > 52


def test_a_driveway_takes_and_gives_its_traffic():
    driveway = {"position_ft": 4000, "curb_radius_ft": 20, "exit_percent": 25, "flow_vph": 100}
    study = road(flow_vph=400, driveway=driveway, time={"test_min": 60})
    found = tables(study)
    [turns], stations = found["driveway"], found["stations"]
    assert turns["exits"] == pytest.approx(100, abs=25)
    assert turns["entries"] == pytest.approx(100, abs=12)
    gained = stations[8]["vehicles"] - stations[7]["vehicles"]
    assert gained == pytest.approx(turns["entries"] - turns["exits"], abs=3)
    _, _, first, last = by_vehicle(trajectories(study.deck.study)[0])
    left = last[(last["direction"] == 1) & (abs(last["position_ft"] - 4000) < 30)]
    assert np.median(left["speed_fps"]) * 15 / 22 == pytest.approx(11.2, abs=0.4)
    assert set(first[first["position_ft"] == 4000]["speed_fps"]) == {0}


def test_passing_raises_speed_and_needs_gaps_and_a_long_zone():
    def means(zones, opposing=100):
        study = road(passing_zones=zones, traffic={"opposing_flow_vph": opposing})
        rows = [tables(study, seed)["directions"][0] for seed in range(6)]
        return fmean(row["speed_mph"] for row in rows), sum(row["passes"] for row in rows)

    whole, halves = [stretch(0, 2 * MILE)], [stretch(0, MILE), stretch(MILE, 2 * MILE)]
    speed, passes = means(whole)
    assert speed > means([])[0] + 0.3
    assert means(whole, 1500)[1] < passes / 5
    assert means([stretch(5000, 5600)])[1] == 0
    assert means(halves) == (speed, passes)
