"""DISFIT against DVPRO's own output, SciPy's distributions, and a case worked from the report."""

import numpy as np
import pytest
from scipy import stats

import cardsim
from cardsim import texas
from tests.samples import ROOT


def fit(save, headways):
    return cardsim.run(cardsim.read(save(["headway_s", *headways]))).runs[0]


def by_name(rows):
    return {row["distribution"]: row for row in rows}


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("name", "parameter"),
    [
        ("CONSTAN", 0),
        ("ERLANG", 3),
        ("GAMMA", 2.5),
        ("LOGNRML", 4),
        ("NEGEXP", 0),
        ("SNEGEXP", 2),
        ("UNIFORM", 2),
    ],
)
def test_it_recovers_what_dvpro_was_given(save, name, parameter):
    deck = cardsim.read(ROOT / "decks/texas/a1.gdv")
    options = deck.find(texas.TrafficOptionsCard)[0]
    options.minutes, options.least_headway_s = 600, 0.1
    card, *others = deck.find(texas.ApproachCard)[:4]
    for other in others:
        other.volume_vph = 0
    card.distribution, card.volume_vph, card.parameter = name, 600, parameter
    vehicles = cardsim.run(deck).runs[0].tables["vehicles"]
    tables = fit(save, np.diff([row["entry_s"] for row in vehicles]).tolist()).tables
    found = by_name(tables["approach_cards"])[name]
    assert found["volume_vph"] == pytest.approx(600, rel=0.03)
    assert found["parameter"] == pytest.approx(parameter, rel=0.05)
    # These two are special cases of other distributions, which fit as well.
    kin = {"ERLANG": {"GAMMA"}, "NEGEXP": {"ERLANG", "GAMMA", "SNEGEXP"}}.get(name, set())
    assert tables["approach_cards"][0]["distribution"] in {name, *kin}
    card.volume_vph, card.parameter = found["volume_vph"], found["parameter"]
    punched = str(card)[31:49]
    assert punched[:12] == found["card_text"][:12]
    assert float(punched[12:]) == float(found["card_text"][12:])


def test_each_fitted_distribution_is_scipy_s_with_the_sample_s_moments(save):
    headways = np.random.default_rng(1).gamma(4.4, 1.5, 400).round(2)
    tables = fit(save, headways.tolist()).tables
    x = {(row["distribution"], row["estimate"]): row["value"] for row in tables["estimates"]}
    laws = {
        "ERLANG": stats.erlang(x["ERLANG", "K"], scale=1 / x["ERLANG", "ALPHA"]),
        "GAMMA": stats.gamma(x["GAMMA", "A"], scale=1 / x["GAMMA", "ALPHA"]),
        "LOGNRML": stats.lognorm(x["LOGNRML", "SDY"], scale=np.exp(x["LOGNRML", "MEANY"])),
        "NEGEXP": stats.expon(scale=x["NEGEXP", "TBAR"]),
        "SNEGEXP": stats.expon(x["SNEGEXP", "TAU"], x["SNEGEXP", "TBAR"] - x["SNEGEXP", "TAU"]),
        "UNIFORM": stats.uniform(x["UNIFORM", "A"], x["UNIFORM", "B"] - x["UNIFORM", "A"]),
    }
    for name, law in laws.items():
        assert law.mean() == pytest.approx(headways.mean())
        if name not in ("ERLANG", "NEGEXP"):
            assert law.var() == pytest.approx(headways.var(ddof=1))
        expected = [row["expected"] for row in tables["histogram"] if row["distribution"] == name]
        assert expected[:12] == pytest.approx(400 * np.diff(law.cdf(range(13))))
        difference = max(abs((headways < t).mean() - law.cdf(t)) for t in range(1, 51))
        assert by_name(tables["fits"])[name]["greatest_difference"] == pytest.approx(difference)


def test_classes_are_pooled_until_five_are_expected(save):
    # With a mean of 2 s, 40 headways give 15.7, 9.5, 5.8 and 3.5 + 2.1; the last 3.3 join those.
    headways = [0.5] * 14 + [1.5] * 12 + [2.5] * 6 + [5.0] * 8
    due = -40 * np.diff([*np.exp(-np.arange(4) / 2), 0])
    test = stats.chisquare([14, 12, 6, 8], due, ddof=1)
    found = by_name(fit(save, headways).tables["fits"])["NEGEXP"]
    assert found["degrees_of_freedom"] == 2
    assert (found["chi_square"], found["confidence"]) == pytest.approx(tuple(test))


def test_what_cannot_fit_is_noted_and_not_offered(save):
    run = fit(save, [0.5] * 30 + [90.5] * 3)
    assert set(by_name(run.tables["remarks"])) == {"SNEGEXP", "UNIFORM"}
    assert not {"SNEGEXP", "UNIFORM"} & set(by_name(run.tables["approach_cards"]))
    assert run.tables["histogram"][-1]["from_s"] == 50
    assert [warning.code for warning in run.warnings] == ["poor-fit"]


def test_a_small_sample_of_whole_seconds_draws_warnings(save):
    assert [each.code for each in fit(save, [2, 3, 5]).warnings] == ["no-test", "whole-seconds"]
