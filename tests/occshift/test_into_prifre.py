import pytest

import cardsim
from cardsim import prifre
from cardsim._core.cards import ending_of
from tests.occshift.test_occshift import APPENDIX_H, TABLE_24
from tests.samples import DECKS

MARIN = DECKS / "marin101.dat"
ONE_SET = DECKS / "marin101-appendix-e.dat"


def shares(path):
    slices = cardsim.read(path).jobs[0].slices
    return [x for each in slices for card in each.occupancies for x in card.percent_of_cars]


def other_cards(path):
    kinds = prifre.OccupancyCard | prifre.ParameterCard
    return [(str(c), ending_of(c)) for c in cardsim.read(path).cards() if not isinstance(c, kinds)]


def test_each_slice_comes_close_to_the_cards_of_appendix_d(cli, save, tmp_path):
    old, new = save(ONE_SET.read_bytes().replace(b"\n", b"\r\n")), tmp_path / "new.dat"
    options = ("--shifts", "1,2,3,4", "--each-slice", "-o", new)
    assert cli("occupancy", APPENDIX_H, old, *options).status == 0
    assert shares(new) == pytest.approx(shares(MARIN), abs=0.1101)
    assert other_cards(new) == other_cards(old)
    assert new.read_bytes().count(b"\n") == new.read_bytes().count(b"\r\n")
    assert cardsim.read(new).check() == cardsim.read(old).check() == []


def test_the_shift_decks_own_cards_replace_the_sets(cli, tmp_path):
    new = tmp_path / "new.dat"
    outcome = cli("occupancy", TABLE_24, MARIN, "-o", new)
    assert outcome.status == 0 and "the cut-off is 2, but the shifts are for 3" in outcome.err
    assert shares(new) == [71, 21, 6, 1, 1, 69.48, 20.55, 7.47, 1.25, 1.25] * 14
    assert other_cards(new) == other_cards(MARIN)
    assert cardsim.read(new).jobs[0].slices[2].occupancies[1].persons_per_bus == 33


def test_a_new_set_has_the_ramp_limits_of_the_first(cli, tmp_path):
    deck, old, new = cardsim.read(ONE_SET), tmp_path / "old.dat", tmp_path / "new.dat"
    card = deck.jobs[0].slices[0].occupancies[0]
    card.on_ramps, card.on_ramp_limits_vph = [2], [600]
    deck.write(old)
    cli("occupancy", TABLE_24, old, "-o", new)
    assert cardsim.read(new).jobs[0].slices[0].occupancies[1].on_ramp_limits_vph[0] == 600


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ((APPENDIX_H, MARIN), "too-many-shifts"),
        ((TABLE_24, MARIN, "--shifts", "2"), "no-such-shift"),
        ((MARIN, TABLE_24), "wrong-program"),
        ((TABLE_24, TABLE_24), "wrong-program"),
    ],
)
def test_an_unusable_call_writes_nothing(cli, tmp_path, arguments, code):
    outcome = cli("occupancy", *arguments, "-o", tmp_path / "new.dat")
    assert outcome.status == 2 and code in outcome.err
    assert list(tmp_path.iterdir()) == []


def test_no_input_is_overwritten(cli, save):
    inputs = save(TABLE_24.read_bytes(), "a.dat"), save(ONE_SET.read_bytes(), "b.dat")
    assert [cli("occupancy", *inputs, "-o", path).status for path in inputs] == [2, 2]
    assert [path.read_bytes() for path in inputs] == [TABLE_24.read_bytes(), ONE_SET.read_bytes()]
