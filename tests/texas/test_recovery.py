"""Decks rebuilt from the echo in a TEXAS printout."""

import re
from functools import cache

import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim._core.printout.pages import render_paged
from cardsim.texas._recovery import recover
from tests.texas.test_decks import NAMES, as_version_6
from tests.texas.test_study import meaning
from tests.validation.texas import intersections
from tests.validation.texas.evidence import sample

PROCESSORS = ("geopro", "dvpro", "simpro")


@cache
def printout(name):
    return cardsim.run(sample(name), 77).printout()


def parts(text):
    dvpro, simpro = text.index("1DRIVER-VEHICLE"), text.index("1     SIMULATION")
    return dict(zip(PROCESSORS, (text[:dvpro], text[dvpro:simpro], text[simpro:]), strict=True))


@pytest.fixture
def recovered(save):
    return lambda text: recover(read_printout(save(text, "old.lst"), None))


def gaps(found):
    return " ".join(each.message for each in found.missing)


@pytest.mark.parametrize("name", NAMES)
def test_the_recovered_deck_gives_the_same_printout(recovered, name):
    deck, missing = recovered(printout(name))
    assert missing == [] and cardsim.run(deck, 77).printout() == printout(name)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_intersection_is_recovered(recovered, seed):
    text = cardsim.run(intersections.random_deck(seed, emptying_minutes=1)).printout()
    assert cardsim.run(recovered(text).deck).printout() == text


def test_one_processor_gives_what_it_can(recovered):
    own = parts(printout("a3"))
    found = recovered(own["geopro"])
    assert "DVPRO's" in gaps(found) and "SIMPRO's" in gaps(found)
    assert {card.volume_vph for card in found.deck.find(texas.ApproachCard)} == {0}
    assert parts(cardsim.run(found.deck).printout() + own["simpro"])["geopro"] == own["geopro"]
    found = recovered(own["simpro"])
    assert found.deck.geometry == [] and "GEOPRO's" in gaps(found)
    whole = texas.Deck(sample("a3").geometry, found.deck.simulation)
    assert meaning(whole) == meaning(sample("a3"))
    with pytest.raises(cardsim.InputError, match="no coordinates"):
        recovered(own["dvpro"])


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda text: text[:2500], "counts 8 approaches"),
        (lambda text: re.sub(".*SPEED LIMIT.*\n", "", text, count=1), "speed limit"),
        (lambda text: text.replace("-  840", "-*****", 1), "illegible"),
    ],
)
def test_a_damaged_echo_is_refused(recovered, damage, complaint):
    with pytest.raises(cardsim.InputError, match=complaint):
        recovered(damage(printout("a1")))


def test_a_scan_gives_all_but_cams_that_depend_on_their_columns(recovered):
    found = recovered(re.sub(" +", " ", printout("a1")))
    assert found.deck.simulation == [] and "lost their spacing" in gaps(found)
    assert meaning(found.deck)[0] == meaning(sample("a1"))[0]
    found = recovered(re.sub(" +", " ", printout("t-junction")))
    assert meaning(found.deck) == meaning(sample("t-junction"))


def test_a_printout_with_no_carriage_control_gives_both_decks(recovered):
    deck, missing = recovered(render_paged(printout("a1").splitlines()).replace("\f", ""))
    assert missing == [] and meaning(deck) == meaning(sample("a1"))


def test_version_6_is_known_by_its_classes_in_1977_s_layout(recovered, save):
    deck = cardsim.read(*(save(as_version_6(name), name) for name in ("a1.gdv", "a1.sim")))
    found = recovered(cardsim.run(deck, layout="1977").printout())
    assert meaning(found.deck) == meaning(deck)
    assert "seeds" in gaps(found) and "hesitation" in gaps(found)
