import json

import pytest

import cardsim
from cardsim._archive.verification import own_printouts
from cardsim._core.verification.evidence import claims_of
from cardsim.twopas._evidence import EVIDENCE
from tests.samples import ROOT, punched
from tests.validation.archive.forms import PRIFRE, PRINTOUT_FORMS, PRINTOUTS, TWOPAS
from tests.validation.texas.faults import scale_flows
from tests.validation.twopas.faults import twopas_faults
from tests.validation.twopas.roads import road

LISTING = ROOT / "golden/prifre/invented-2.lst"


@pytest.mark.parametrize("form", [str, *PRINTOUT_FORMS.values()])
def test_prifre_is_judged_figure_for_figure(form, save):
    listing = save(form(LISTING.read_text()), "old.lst")
    found = cardsim.verify(listing, PRIFRE)
    assert found.agrees and found.exact_figures > 400 and not found.replications
    changed = save(PRIFRE.read_text().replace("7316", "7317"))
    found = cardsim.verify(listing, changed)
    assert not found.agrees
    assert str(found.worst[0]) == (
        "input of job 1, subsection 2, capacity: the printout has 7316; the deck gives 7317"
    )


def test_a_printout_that_is_cut_short_is_said_to_be(save, cli):
    status, report, _ = cli("verify", save(LISTING.read_text().splitlines()[:60]), PRIFRE)
    assert status == 0 and "this part of a printout" in report and "may be cut short" in report
    assert "Absent: page 4 of" in report


@pytest.mark.slow
def test_the_real_programs_summary_is_consistent_with_the_sample_deck(cli, tmp_path):
    printout, deck = ROOT / "golden/twopas/july98.sum", ROOT / "decks/twopas/july98.inp"
    status, report, notes = cli("verify", printout, deck, "--json", tmp_path / "verdict.json")
    assert status == 0 and "consistent" in report and "illegible" in notes
    verdict = json.loads((tmp_path / "verdict.json").read_text())
    assert verdict["agrees"] and verdict["simulated_figures"] > 200
    assert not cardsim.verify(
        printout, ROOT / "decks/twopas/mixed-zones.inp", replications=4
    ).agrees


def test_a_decks_own_printout_needs_no_replications():
    found = cardsim.verify(PRINTOUTS["twopas"], TWOPAS)
    assert found.agrees and found.simulated_figures > 50 and not found.replications


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("seed", [101, 102, 103])
def test_another_seed_is_consistent(seed, save):
    printout = save(cardsim.run(cardsim.read(TWOPAS), seed).printout())
    found = cardsim.verify(printout, TWOPAS)
    assert found.agrees and found.replications >= 4


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["flow 20% higher", "flow 20% lower", "number of lanes"])
def test_the_simulated_figures_alone_catch_a_wrong_deck(fault, save):
    printout = save(cardsim.run(cardsim.read(TWOPAS), 101).twosum(), "old.sum")
    deck = cardsim.read(TWOPAS)
    twopas_faults()[fault](deck, 0)
    found = cardsim.verify(printout, save(deck.to_bytes()))
    assert {figure.is_simulated for figure in found.worst if figure.fails} == {True, False}


def test_looking_up_a_figure_is_the_same_as_printing_it():
    result = cardsim.run(cardsim.read(TWOPAS))
    for printout in own_printouts(result):
        claims = claims_of(printout, printout, EVIDENCE)
        keys = [key for key, claim in claims.items() if claim.rule.is_simulated]
        look_up = EVIDENCE.look_up(printout)
        printed = [claims[key].figure.value for key in keys]
        assert keys and look_up(result, keys) == pytest.approx(printed, abs=0.51)


def test_a_printout_in_the_originals_spacing_is_judged_at_its_anchors(save):
    def foreign(flow):
        lines = cardsim.run(road(flows=(flow, 300)), 77).printout().splitlines()
        return save([("1TWOPAS" if x.startswith("1RUN") else x) for x in lines], "old.out")

    deck = save(road(flows=(400, 300)).to_bytes())
    found = cardsim.verify(foreign(400), deck)
    assert found.agrees and (found.exact_figures, found.simulated_figures) == (4, 6)
    assert not cardsim.verify(foreign(480), deck).agrees


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ([LISTING, TWOPAS], "other-program"),
        ([PRIFRE, LISTING], "deck-as-printout"),
        ([PRINTOUTS["twosum"], TWOPAS, "--replications", "2"], "bad-replications"),
        ([LISTING, PRIFRE, "--json", PRIFRE], "overwrite"),
    ],
)
def test_a_call_that_makes_no_sense_is_refused(arguments, code, cli):
    status, _, message = cli("verify", *arguments)
    assert status == 2 and f"[{code}]" in message


def test_a_deck_with_errors_is_not_judged(save, cli):
    deck = save(punched(PRIFRE.read_text().splitlines(), 3, 8, "X"))
    assert cli("verify", LISTING, deck)[:2] == (1, "")


def test_twosims_report_is_judged_with_a_caveat(save):
    study = ROOT / "decks/twosim/base.toml"
    report = save(cardsim.run(cardsim.read(study), 101).printout(), "old.lst")
    found = cardsim.verify(report, study)
    assert found.agrees and found.replications and "cardsim's own layout" in found.caveat
    found = cardsim.verify(report, ROOT / "decks/twosim/upgrade.toml", replications=4)
    assert not found.agrees and not found.caveat


@pytest.mark.slow
def test_simpro_alone_shows_a_flow_only_in_its_volumes_and_says_so(save):
    paths = [ROOT / "decks/texas" / name for name in ("a1.gdv", "a1.sim")]

    def verified(factor):
        deck = cardsim.read(*paths)
        scale_flows(deck, factor, slice(None))
        text = cardsim.run(deck, 101).printout()
        return cardsim.verify(save(text[text.index("1     SIMULATION PROCESSOR") :]), *paths)

    true, halved = verified(1), verified(0.5)
    assert true.agrees and "does not echo the flows" in true.caveat
    assert not halved.agrees and all(each.is_simulated for each in halved.worst)


@pytest.mark.slow
def test_the_trucks_speeds_tell_one_hill_from_another(save):
    folder = ROOT / "tests/twopas/studies"
    printout, gentle = folder / "grade-5.sum", folder / "grade-2.toml"
    found = cardsim.verify(printout, gentle)
    assert not found.agrees and "trucks speed" in found.worst[0].name
    steep = save(gentle.read_text().replace("percent = 2 ", "percent = 5 "), "steep.toml")
    found = cardsim.verify(printout, steep)
    assert found.agrees and "does not echo the grades" in found.caveat


@pytest.mark.slow
def test_a_twopas_printout_of_the_last_release_is_still_consistent():
    found = cardsim.verify(ROOT / "golden/released/twopas-climbing-lane-1986.out", TWOPAS)
    assert found.agrees and found.simulated_figures > 50 and not found.caveat
