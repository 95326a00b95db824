"""A deck as a TOML study, and back."""

import json
import re
import tomllib

import jsonschema
import pytest

import cardsim
from tests.samples import ROOT
from tests.validation.archive.forms import PRIFRE, TWOPAS
from tests.validation.prifre.random_decks import random_deck
from tests.validation.twopas.roads import random_road

SAMPLES = [*sorted(ROOT.glob("decks/prifre/*.dat")), *sorted(ROOT.glob("decks/twopas/*.inp"))]


def printout_of(path):
    return cardsim.run(cardsim.read(path)).printout()


@pytest.fixture
def study(tmp_path):
    def of(deck, old="", new="", **options):
        path = tmp_path / "study.toml"
        cardsim.convert(deck, to=path, **options)
        text = path.read_text()
        assert re.search(old, text)
        path.write_text(re.sub(old, new, text, count=1))
        return path

    return of


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("deck", SAMPLES, ids=lambda path: path.name)
def test_a_study_fits_its_schema_and_gives_its_deck_again(deck, study, tmp_path):
    written = []
    for units in ("us", "metric"):
        path = study(deck, units=units)
        values = tomllib.loads(path.read_text())
        schema = ROOT / f"docs/schemas/{values['program']}-study.schema.json"
        jsonschema.validate(values, json.loads(schema.read_text()))
        written.append(cardsim.convert(path, to=tmp_path / units).files[0].read_bytes())
    assert written[0] == written[1]
    assert printout_of(tmp_path / "metric") == printout_of(deck)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("seed", range(6))
def test_a_random_deck_survives_the_round_trip(seed, study, save):
    for deck in (save(random_deck(2 * seed)), save(random_road(seed).to_bytes(), "road.inp")):
        assert printout_of(study(deck)) == printout_of(deck)


@pytest.mark.parametrize(
    ("deck", "old", "new", "said"),
    [
        (PRIFRE, "capacity_vph = 7316", "capasity_vph = 7316", "capacity_vph"),
        (PRIFRE, "length_ft = 792", 'length_ft = "long"', "number"),
        (PRIFRE, "lanes = 5", "lanes = 500", "500"),
        (PRIFRE, "format = 1", "format = 2", "2"),
        (PRIFRE, "scheme = 0", "scheme = = 0", "TOML"),
        (PRIFRE, "scheme = 0", "scheme =\N{NO-BREAK SPACE}0", "no-break space"),
        (TWOPAS, 'upstream = "level"', 'upstream = "levle"', '"level"'),
        (TWOPAS, "test_min = 30", "test_min = -30", "-30"),
    ],
)
def test_an_error_is_located_in_the_toml(deck, old, new, said, study, cli):
    path = study(deck, old, new)
    line = next(n for n, text in enumerate(path.read_text().splitlines(), 1) if new in text)
    for command in ("check", "run"):
        status, _, message = cli(command, path)
        assert status != 0 and f"study.toml:{line}" in message and said in message


def test_a_value_that_a_card_cannot_hold_is_reported(study):
    path = study(PRIFRE, "length_ft = 792", "length_ft = 792.123456789")
    [finding] = cardsim.read(path).check()
    assert "792.1 is used" in finding.message and finding.file == str(path)


def test_a_study_is_written_back_as_it_was(study):
    path = study(TWOPAS)
    assert cardsim.read(path).to_bytes() == path.read_bytes()


def test_1986_converts_upward_with_the_same_results(tmp_path, study):
    old = cardsim.run(cardsim.read(TWOPAS))
    for path in (
        cardsim.convert(TWOPAS, to=tmp_path / "new.inp").files[0],
        study(TWOPAS, upgrade=True),
    ):
        new = cardsim.run(cardsim.read(path))
        assert new.twosum() == old.twosum() and "  6B" in new.printout()
    assert "  6B" not in old.printout()
