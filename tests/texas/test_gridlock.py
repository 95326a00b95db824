"""Traffic that would stand for good, and ties that one approach would always win."""

from pathlib import Path

import pytest

import cardsim
from cardsim import texas
from tests.texas.test_driving import SIGNAL, STOP, UNCONTROLLED, Scene, platoon
from tests.validation.texas import intersections
from tests.validation.texas.evidence import mean_of, replicate, tables_of
from tests.validation.texas.intersections import vehicle

STUDIES = Path(__file__).parent / "studies"
FULL_TRAILER = 7


@pytest.mark.parametrize("drop_ft", [30, 50])
def test_a_truck_longer_than_its_exit_lane_merges_into_a_steady_stream(drop_ft):
    legs = intersections.crossroads(drop_ft=drop_ft)
    cars = [*platoon(2, 8, count=60), vehicle(5, 1, 8, vehicle_class=FULL_TRAILER)]
    scene = Scene(1, [UNCONTROLLED] * 4, sorted(cars, key=lambda x: x.entry_s), legs=legs)
    (truck,) = (trip for trip in scene.trips if trip["approach"] == 1)
    assert truck["exit_s"] < 100


def test_a_short_exit_lane_drop_serves_its_traffic_with_every_seed():
    deck = cardsim.read(STUDIES / "exit-lane-drop.toml")
    for seed in range(1, 5):
        tables = tables_of(deck, seed)
        assert not tables["stalls"] and tables["approaches"][-1]["volume_vph"] > 2000


def test_four_equal_approaches_that_all_yield_have_equal_delays():
    runs = replicate(cardsim.read(STUDIES / "yield-tie.toml"), 3)
    delays = [mean_of(rows, "total_delay_s") for name, rows in runs.items() if name != "all"]
    assert max(delays) < 1.25 * min(delays)


def _one_right_turn(signal=(), control=3, signs=(UNCONTROLLED, STOP) * 2):
    legs = intersections.crossroads(drop_ft=50)
    return texas.Deck(
        intersections.geometry(legs, 8, special=[vehicle(0, 1, 8)]),
        intersections.simulation(legs, control, signs, 8, 0, 0.5, signal and signal(legs)),
    )


def test_a_run_says_where_traffic_stood_with_nothing_to_hold_it(monkeypatch):
    """The fault is put in: nobody is shown the way out of a lane that ends."""
    assert not tables_of(_one_right_turn())["stalls"]
    monkeypatch.setattr(
        "cardsim.texas._engine.network.Network._find_way_out", lambda _network, _link: None
    )
    result = cardsim.run(_one_right_turn())
    (stall,) = result.runs[0].tables["stalls"]
    assert (stall["approach"], stall["lane"]) == (8, 2)
    assert stall["position_ft"] == pytest.approx(50, abs=3) and 15 < stall["since_s"] < 35
    assert "stalled" in {each.code for each in result.findings}


def test_a_long_red_is_no_stall():
    def red(legs):
        return intersections.cams(legs, [(1, 400, ["AR", "AG"] * 2), (2, 60, ["AG", "AR"] * 2)])

    tables = tables_of(_one_right_turn(red, 5, [SIGNAL] * 4))
    assert not tables["stalls"] and tables["logged_trips"][0]["stopped_delay_s"] > 350
