from collections import Counter
from statistics import fmean

import numpy as np
import pytest
from scipy import stats

import cardsim
from cardsim import texas
from cardsim.texas._traffic.own_stream import lane_shares
from cardsim.texas._traffic.variates import gamma_quantiles
from tests.validation.texas import evidence, intersections
from tests.validation.texas.evidence import sample, tables_of


@pytest.mark.parametrize("distribution", evidence.DISTRIBUTIONS)
def test_headways_fit_their_distribution(distribution):
    assert evidence.headway_fit(distribution, seed=1) > 0.01


def test_the_fit_would_notice_the_wrong_distribution(monkeypatch):
    monkeypatch.setitem(evidence.DISTRIBUTIONS, "GAMMA", (2, evidence.DISTRIBUTIONS["GAMMA"][1]))
    assert evidence.headway_fit("GAMMA", seed=1) < 0.01


@pytest.mark.parametrize("shape", [0.01, 0.4, 1, 2.5, 30, 999])
def test_gamma_quantiles_are_scipy_s(shape):
    shares = np.array([1e-15, 1e-6, *np.linspace(0.001, 0.999, 50), 1 - 1e-6])
    expected = stats.gamma(shape).ppf(shares)
    assert gamma_quantiles(shape, shares) == pytest.approx(expected, rel=1e-7, abs=1e-300)
    assert 1 < gamma_quantiles(shape, np.array([1 - 2.0**-53]))[0] / expected[-1] < 2


def test_constant_headways_are_exact():
    legs = intersections.crossroads((600, 0, 0, 0), distribution="CONSTAN")
    vehicles = tables_of(texas.Deck(intersections.geometry(legs, 10)))["vehicles"]
    assert [row["entry_s"] for row in vehicles] == list(range(6, 601, 6))


@pytest.fixture(scope="module")
def long_run():
    deck = sample("a1", False)
    deck.find(texas.TrafficOptionsCard)[0].minutes = 600
    return tables_of(deck)


def test_volumes_and_shares_match_the_deck(long_run):
    for row in long_run["generation"]:
        assert row["total_vph"] == pytest.approx(row["input_vph"], rel=0.02)
    for row in long_run["demands"]:
        assert row["generated_percent_to"] == pytest.approx(row["percent_to"], abs=2)
        assert row["generated_percent_by_class"] == pytest.approx(row["percent_by_class"], abs=2.5)
    for row in long_run["entry_lanes"]:
        assert row["generated_percent"] == pytest.approx(row["percent_entering"], abs=2.5)
    for row in long_run["vehicle_classes"][:4]:
        assert row["generated_percent_by_driver"] == pytest.approx(
            row["percent_by_driver"], abs=2.5
        )


def test_turners_are_drawn_to_their_own_side(long_run):
    lanes = Counter(
        (v["to_approach"], v["lane"]) for v in long_run["vehicles"] if v["approach"] == 4
    )
    assert lanes[7, 1] / (lanes[7, 1] + lanes[7, 2]) == pytest.approx(0.8, abs=0.04)
    assert lanes[5, 2] / (lanes[5, 1] + lanes[5, 2]) == pytest.approx(0.8, abs=0.04)


@pytest.mark.parametrize(
    ("lanes", "left", "right", "expected"),
    [
        ([30, 40, 30], 10, 10, [[8, 2, 0], [22, 36, 22], [0, 2, 8]]),
        ([30, 40, 30], 40, 10, [[30, 10, 0], [0, 28, 22], [0, 2, 8]]),
        ([0, 50, 50], 20, 10, [[0, 20, 0], [0, 28, 42], [0, 2, 8]]),
        ([0, 100, 0], 20, 10, [[0, 20, 0], [0, 70, 0], [0, 10, 0]]),
    ],
)
def test_lane_biasing(lanes, left, right, expected):
    assert lane_shares(lanes, left, right, 80, 80) == expected


@pytest.mark.parametrize(("vehicle", "driver", "factor"), [(1, 2, 1.0), (2, 1, 1.21), (1, 3, 0.85)])
def test_desired_speeds_are_normal_within_a_deviation_of_the_factored_mean(
    long_run, vehicle, driver, factor
):
    own = [
        v
        for v in long_run["vehicles"]
        if (v["approach"], v["vehicle_class"], v["driver_class"]) == (4, vehicle, driver)
    ]
    deviation = 5 / 1.0364334
    centre = (factor - 1) * 30 / deviation
    stated = stats.truncnorm(centre - 1, centre + 1, 30, deviation)
    assert stats.kstest([v["desired_speed_fps"] * 15 / 22 for v in own], stated.cdf).pvalue > 0.01


def test_one_too_close_in_every_lane_is_ignored_listed_and_warned_of():
    deck = texas.Deck(intersections.geometry(intersections.crossroads((900, 0, 0, 0)), 120))
    result = cardsim.run(deck)
    tables = result.runs[0].tables
    assert np.diff([row["entry_s"] for row in tables["vehicles"]]).min() >= 1 - 1e-6
    counts = tables["generation"][0]
    # A counter with a dead time of 1 s loses a fifth of 900 random arrivals an hour.
    assert len(tables["special_cases"]) == counts["generated"] - counts["kept"]
    assert counts["kept"] / counts["generated"] == pytest.approx(0.8, abs=0.03)
    assert "GENERATED VEHICLE IGNORED" in result.printout()
    assert [finding.code for finding in result.findings] == ["traffic-ignored"]
    with pytest.raises(cardsim.SimulationError):
        cardsim.run(deck, strict=True)


def test_a_special_vehicle_displaces_a_generated_one():
    legs = intersections.crossroads((600, 0, 0, 0), distribution="CONSTAN")
    deck = texas.Deck(intersections.geometry(legs, 1, special=[intersections.vehicle(12.5, 1, 7)]))
    cases = tables_of(deck)["special_cases"]
    assert [(row["entry_s"], row["is_special"]) for row in cases] == [(12, False), (12.5, True)]


def test_the_decks_own_classes_are_used():
    tables = tables_of(sample("t-junction", False))
    assert [row["length_ft"] for row in tables["vehicle_classes"]] == [17, 30, 40]
    assert [row["reaction_s"] for row in tables["driver_classes"]] == [0.7, 1.2]
    spacing = fmean([17, 30, 40][row["vehicle_class"] - 1] + 4 for row in tables["vehicles"])
    assert tables["traffic_options"][0]["jam_density_vpm"] == pytest.approx(5280 / spacing)
