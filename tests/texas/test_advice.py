"""Studies that ran to a misleading result without a word."""

from pathlib import Path

import pytest

import cardsim
from cardsim import texas
from tests.validation.texas.evidence import sample, tables_of

STUDIES = Path(__file__).with_name("studies")


def told(deck, code):
    return [each for each in deck.check() if each.code == code]


@pytest.mark.parametrize(
    ("name", "volume"), [("stop-lone-lane", "1,400"), ("stop-four-legs", "300")]
)
def test_a_busy_stop_lane_draws_a_note_on_capacity(name, volume):
    [note] = told(cardsim.read(STUDIES / f"{name}.toml"), "stop-capacity")
    assert note.severity == "note" and note.field == "approaches[1].lanes[1].control"
    assert "half of the HCM's" in note.message and f"has {volume} veh/h" in note.message


def test_a_quiet_stop_lane_draws_none(save):
    text = (STUDIES / "stop-four-legs.toml").read_text().replace("vph = 300", "vph = 150")
    assert cardsim.read(save(text, "quiet.toml")).check() == []


def test_the_note_is_true():
    served = tables_of(cardsim.read(STUDIES / "stop-lone-lane.toml"))["approaches"][-1]
    assert 350 < served["volume_vph"] < 550


def test_a_study_s_traffic_lasts_the_whole_run():
    study = cardsim.read(STUDIES / "traffic-runs-out.toml")
    tables = tables_of(study)
    assert not told(study, "traffic-runs-out")
    assert tables["traffic_options"][0]["generated_min"] == 20
    assert tables["vehicles"][-1]["entry_s"] > 19 * 60


def test_the_advice_on_too_little_traffic_names_the_key(save):
    text = (STUDIES / "traffic-runs-out.toml").read_text() + "\n[traffic]\ngenerated_min = 12\n"
    [warning] = told(cardsim.read(save(text, "short.toml")), "traffic-runs-out")
    assert warning.field == "traffic.generated_min" and warning.cure.startswith("give 20")


def test_a_blank_card_s_twelve_minutes_survive_conversion(tmp_path):
    deck, paths = sample("a1"), (tmp_path / "x.gdv", tmp_path / "x.sim")
    deck.find(texas.TrafficOptionsCard)[0].minutes = None
    deck.find(texas.ParameterCard)[0].measured_min = 13
    deck.write(*paths)
    cardsim.convert(*paths, to=tmp_path / "x.toml")
    assert cardsim.run(cardsim.read(tmp_path / "x.toml")).printout() == cardsim.run(deck).printout()
