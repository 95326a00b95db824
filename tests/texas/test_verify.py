"""Whether TEXAS decks give a printout."""

import pytest

import cardsim
from tests.texas.test_decks import NAMES
from tests.texas.test_recovery import PROCESSORS, parts, printout
from tests.validation.texas.evidence import DECKS, sample
from tests.validation.texas.faults import FAULTS


def pair(name):
    return DECKS / f"{name}.gdv", DECKS / f"{name}.sim"


@pytest.mark.parametrize("name", ["a3", "t-junction"])
def test_a_printout_from_another_seed_agrees(save, name):
    found = cardsim.verify(save(printout(name)), *pair(name))
    assert found.agrees and found.exact_figures > 400 and found.simulated_figures > 20


@pytest.mark.parametrize("processor", PROCESSORS)
def test_one_processor_s_printout_is_enough(save, processor):
    old = save(parts(printout("t-junction"))[processor])
    assert cardsim.verify(old, *pair("t-junction")).agrees


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("fault", FAULTS)
def test_a_wrong_deck_is_valid(name, fault):
    deck = sample(name)
    FAULTS[fault](deck, 0)
    assert [each for each in deck.check() if each.severity != "note"] == []
    assert deck._checked().content != sample(name)._checked().content


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("fault", FAULTS)
def test_a_wrong_deck_is_caught_by_the_echo(save, tmp_path, fault):
    deck, paths = sample("t-junction"), (tmp_path / "x.gdv", tmp_path / "x.sim")
    FAULTS[fault](deck, 0)
    deck.write(*paths)
    found = cardsim.verify(save(printout("t-junction")), *paths, replications=4)
    assert not found.agrees and not found.worst[0].is_simulated


def test_a_delay_that_the_deck_cannot_give_is_caught(save):
    head, label, tail = printout("t-junction").rpartition("OVERALL AVERAGE TOTAL DELAY (SECONDS)")
    at = tail.index("=") + 1
    old = save(head + label + tail[:at] + "     60.0" + tail[at + 9 :])
    found = cardsim.verify(old, *pair("t-junction"), replications=6)
    assert not found.agrees and "all, total delay" in found.worst[0].name
