"""Levels of service, 95th-percentile queues, and the ranking of a batch."""

import csv
import json
from collections import Counter

import numpy as np
import pytest

import cardsim
from cardsim._core import service
from tests.samples import ROOT

DECKS = ROOT / "decks"
CROSSROADS = DECKS / "texas/crossroads.toml"


def levels(*deck, **where):
    rows = cardsim.run(deck).runs[0].tables["levels_of_service"]
    return [row for row in rows if where.items() <= row.items()]


@pytest.mark.parametrize(
    ("scale", "measure", "values", "letters"),
    [
        ("signal", "total_delay_s", (10, 10.1, 35, 55, 80, 80.1), "ABCDEF"),
        ("signs", "total_delay_s", (10, 15, 15.1, 35, 50, 50.1), "ABCDEF"),
        ("interchange", "total_delay_s", (15, 30, 55, 85, 120, 121), "ABCDEF"),
        ("freeway", "density_pcpmpl", (11, 18, 26, 35, 45, 45.1), "ABCDEF"),
        ("posted 50 mph or more", "followers_per_mi", (2, 4, 8, 12, 99), "ABCDE"),
        ("posted under 50 mph", "followers_per_mi", (2.5, 5, 10, 15, 99), "ABCDE"),
        ("class II", "percent_time_following", (40, 55, 70, 85, 100), "ABCDE"),
    ],
)
def test_the_manuals_thresholds(scale, measure, values, letters):
    assert "".join(service.level(scale, {measure: each}) for each in values) == letters
    assert service.level(scale, {measure: 0}, over_capacity=True) == "F"
    assert service.level(scale, {measure: None}) is None


def test_class_one_takes_the_worse_of_following_and_speed():
    pairs = [(30, 56), (30, 55), (66, 60), (30, 40), (55.7, 52.4)]
    figures = ({"percent_time_following": f, "speed_mph": s} for f, s in pairs)
    assert [service.level("class I", each) for each in figures] == list("ABDEC")


def test_follower_density_is_the_share_following_times_the_density():
    tables = cardsim.run(DECKS / "twosim/base.toml").runs[0].tables
    first, row = tables["directions"][0], tables["levels_of_service"][0]
    expected = first["percent_time_following"] / 100 * first["density_vpm"]
    assert row["followers_per_mi"] == pytest.approx(expected, rel=0.05)


def test_a_road_over_capacity_is_at_f(save):
    text = (DECKS / "twosim/base.toml").read_text().replace("1100", "2500")
    rows = levels(save(text, "full.toml"), scale="class II")
    assert [row["los"] == "F" for row in rows] == [True, False]


def test_a_two_way_stop_is_graded_only_where_traffic_stops(save):
    text = CROSSROADS.read_text().replace('control = "signal"', 'control = "two-way stop"')
    graded = {row["approach"] for row in levels(save(text, "stop.toml")) if row["los"]}
    assert graded == {1, 3}


def test_a_freeway_is_at_f_exactly_in_the_slices_with_a_queue():
    result = cardsim.run(DECKS / "prifre/marin101.dat")
    tables = result.runs[0].tables

    def slices(rows):
        return {(row["occupancy_set"], row["priority_lanes"], row["slice"]) for row in rows}

    queued = [row for row in tables["subsections"] if row["queued"]]
    general = [row for row in tables["levels_of_service"] if row["lanes"] == "general"]
    assert slices(queued) == slices(row for row in general if row["los"] == "F") != slices(general)
    assert {row["los"] for row in queued} == {"F"}
    assert "level of service" in result.summary() and "level of" not in result.printout().lower()


def test_the_95th_percentile_queue_is_that_of_the_standing_vehicles(tmp_path):
    files = DECKS / "texas/a2.gdv", DECKS / "texas/a2.sim"
    tables = cardsim.run(files, trajectories=tmp_path / "t.csv").runs[0].tables
    start, seconds = (tables["system"][0][name] for name in ("start_up_s", "measured_s"))
    with (tmp_path / "t.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if float(row["time_s"]) > start]
    steps = round(seconds / tables["parameters"][0]["step_s"])
    for queue in tables["queues"]:
        place = str(queue["approach"]), str(queue["lane"])
        inside = [row for row in rows if (row["approach"], row["lane"]) == place]
        standing = Counter(row["time_s"] for row in inside if float(row["speed_fps"]) < 0.5)
        least = np.percentile([*standing.values(), *[0] * (steps - len(standing))], 95)
        assert least - 1 <= queue["queue_95_veh"] <= queue["longest_queue_veh"]
    assert any(0 < q["queue_95_veh"] < q["longest_queue_veh"] for q in tables["queues"])


def test_designs_are_ranked_and_compared_at_equal_traffic():
    grid = {"control": ["all-way stop", "two-way stop"], "growth_factor": [0.5, 1]}
    result = cardsim.batch(CROSSROADS, seeds=3, vary=grid | {"measured_min": [10]}, workers=1)
    delays = {r["alternative"]: r["mean"] for r in result.ranking}
    assert [(r["conditions"], r["alternative"], r["verdict"]) for r in result.ranking] == [
        ("growth_factor 0.5", 3, "better"),
        ("growth_factor 0.5", 1, "baseline"),
        ("growth_factor 1", 4, "better"),
        ("growth_factor 1", 2, "baseline"),
    ]
    assert result.ranking[2]["difference"] == pytest.approx(delays[4] - delays[2])
    [whole] = [
        r for r in result.levels_of_service if (r["alternative"], r["approach"]) == (2, "all")
    ]
    assert whole["los"] == service.level("signs", {"total_delay_s": delays[2]})
    assert json.loads(result.to_json())["ranking"] == result.ranking


def test_one_run_of_a_random_model_settles_nothing():
    vary = {"cycle_s": [40, 120], "measured_min": [10]}
    ranking = cardsim.batch(CROSSROADS, vary=vary, workers=1).ranking
    assert {row["verdict"] for row in ranking} == {"baseline", "too few seeds to tell"}


def test_the_terminal_ranks_by_a_named_measure(cli, tmp_path):
    call = ["batch", DECKS / "twosim/base.toml", "--vary", "desired_speed_mph=50,60", "--seeds", 2]
    call += ["--workers", 1, "-o", tmp_path / "b.csv", "--rank"]
    status, _, told = cli(*call, "speed_mph")
    assert status == 0 and "  1. desired_speed_mph 60" in told.partition("Ranked by speed_mph")[2]
    status, _, told = cli(*call, "sped")
    assert status == 2 and "speed_mph" in told
