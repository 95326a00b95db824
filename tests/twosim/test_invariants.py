from collections import Counter

import pytest

from tests.validation.twosim import invariants
from tests.validation.twosim.roads import MILE, random_road, road, stretch


@pytest.mark.slow
def test_random_roads_keep_the_invariants():
    total = Counter()
    for seed in range(16):
        faults, counts = invariants.tally(random_road(seed).deck.study)
        assert not faults, seed
        total += counts
    assert total["passes"] > 20 and total["turns"] > 20


@pytest.fixture(scope="module")
def hard_passing():
    """Passers run into trucks that slow on a steep grade, and lose their own power on it."""
    study = road(
        3 * MILE,
        700,
        traffic={"opposing_flow_vph": 250, "truck_percent": 30},
        drivers={"speed_deviation_mph": 10},
        time={"test_min": 25},
        passing_zones=[stretch(0, 3 * MILE)],
        grades=[stretch(n, n + 1500, percent=14) for n in (2000, 7000, 12_000)],
    ).deck.study
    return study, *invariants.trajectories(study)


def test_a_pass_that_turns_unsafe_is_given_up_safely(hard_passing):
    assert hard_passing[2].ways[0].tally.given_up > 0
    assert not invariants.faults(*hard_passing)


def test_a_fast_truck_is_back_in_its_lane_before_it_meets_anybody():
    """It passes cars that are still slow from the driveway, so it gains much in its last step."""
    study = road(
        12_000,
        800,
        road={"warm_up_zone_ft": 1320},
        traffic={"opposing_flow_vph": 250, "truck_percent": 30},
        drivers={"desired_speed_mph": 55, "speed_deviation_mph": 10, "most_safety_delay": 0.98},
        time={"warm_up_min": 0, "test_min": 20},
        passing_zones=[stretch(0, 12_000)],
        driveway={"position_ft": 6000, "curb_radius_ft": 10, "exit_percent": 40, "flow_vph": 300},
    )
    faults, counts = invariants.tally(study.deck.study)
    assert not faults and counts["passes"] > 30


def _into_the_other_lane(rows):
    rows["in_opposing_lane"] |= rows["direction"] == 1
    return rows


def _lengthened(rows):
    rows["length_ft"] *= 4
    return rows


@pytest.mark.parametrize(
    ("fault", "damage"),
    [
        ("head-on", lambda rows: _into_the_other_lane(rows[rows["time_s"] < 200])),
        ("overlap", _lengthened),
        ("lost", lambda rows: rows[(rows["vehicle"] != 9) | (rows["position_ft"] < 900)]),
    ],
)
def test_the_checks_can_fail(hard_passing, fault, damage):
    study, rows, outcome = hard_passing
    assert invariants.faults(study, damage(rows.copy()), outcome)[fault]
