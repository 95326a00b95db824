import numpy as np
import pytest

from tests.validation.twopas.invariants import breaches, run_with_trajectories
from tests.validation.twopas.roads import MILE, PASSING, random_road, road


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("seed", [*range(12), 24, 53, 112])
def test_a_random_road_keeps_every_invariant(seed):
    deck = random_road(seed, minutes=(2, 8))
    assert breaches(deck, *run_with_trajectories(deck)) == []


@pytest.fixture(scope="module")
def sound_run():
    zones = ([(0, PASSING), (MILE, -1)], [(2 * MILE, -1)])
    deck = road(flows=(500, 100), minutes=(0, 10), deviation_mph=9, zones=zones)
    return deck, *run_with_trajectories(deck)


def overlap(rows):
    rows.position_ft[rows.time_s == 300] = 5000


def stay_out(rows):
    rows.lane[(rows.direction == 1) & (rows.vehicle == 30)] = 0


def pull_out_late(rows):
    rows.lane[np.flatnonzero((rows.direction == 1) & (rows.position_ft > 9000))[-1]] = 0


def vanish(rows):
    return rows[(rows.vehicle != 30) | (rows.position_ft < 5000) | (rows.direction == 2)]


@pytest.mark.parametrize(
    ("damage", "breach"),
    [
        (overlap, "overlap"),
        (stay_out, "head-on"),
        (pull_out_late, "forbidden pass"),
        (vanish, "lost vehicle"),
    ],
)
def test_the_checks_see_a_breach(sound_run, damage, breach):
    deck, result, rows = sound_run
    assert breaches(deck, result, rows) == []
    rows = rows.copy()
    damaged = damage(rows)
    assert breach in breaches(deck, result, rows if damaged is None else damaged)
