"""Reading, editing and writing the two decks, of 1977 and of version 6."""

import subprocess
import sys

import pytest

import cardsim
from cardsim import texas
from tests.samples import punched
from tests.validation.texas import evidence, intersections
from tests.validation.texas.evidence import DECKS, sample, tables_of

NAMES = sorted(path.stem for path in DECKS.glob("*.gdv"))
needs_version_6 = pytest.mark.skipif(not evidence.VERSION_6.is_dir(), reason=evidence.NO_VERSION_6)


def lines_of(name):
    return (DECKS / name).read_text().splitlines()


def as_version_6(name):
    """A 1977 deck under version 6's mark, with its twelve built-in classes."""
    lines = punched(lines_of(name), 1, 81, "V6.00")
    return punched(lines, 6, 13, "  12") if name.endswith("gdv") else lines


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_clean_together_and_alone(cli, name):
    pair = DECKS / f"{name}.gdv", DECKS / f"{name}.sim"
    for files in (pair, pair[:1], pair[1:]):
        status, _, err = cli("check", *files)
        assert (status, err.count("\n")) == (0, 1) and "TEXAS deck, nothing to report" in err


@pytest.mark.parametrize("ending", [b"\n", b"\r\n", b"   \r"])
def test_decks_are_written_back_byte_for_byte(save, tmp_path, ending):
    data = [
        (DECKS / f"a3.{end}").read_bytes().replace(b"\n", ending) + ending for end in ("gdv", "sim")
    ]
    copies = tmp_path / "one", tmp_path / "two"
    deck = cardsim.read(save(data[0], "first"), save(data[1], "second"))
    deck.write(*copies)
    assert [copy.read_bytes() for copy in copies] == data
    assert deck.check() == []


def test_decks_in_ebcdic_records_read_the_same(save):
    pair = ("".join(line.ljust(80) for line in lines_of(name)) for name in ("a3.gdv", "a3.sim"))
    paths = [save(text.encode("cp037"), name) for text, name in zip(pair, "AB", strict=True)]
    deck = cardsim.read(*paths)
    assert deck.to_bytes() == b"".join(path.read_bytes() for path in paths)
    assert cardsim.run(deck).printout() == cardsim.run(sample("a3")).printout()


def test_an_edit_changes_only_its_columns_and_takes_effect(tmp_path):
    deck = sample("a1", with_simulation=False)
    deck.find(texas.ApproachCard)[1].volume_vph = 1200
    deck.write(tmp_path / "new.gdv")
    expected = punched(lines_of("a1.gdv"), 9, 39, " 1200")
    assert (tmp_path / "new.gdv").read_text().splitlines() == expected
    assert tables_of(deck)["generation"][1]["generated_vph"] == pytest.approx(1200, rel=0.15)


def test_writing_needs_a_path_for_each_deck_and_spares_the_sources(save, tmp_path):
    paths = save(lines_of("a1.gdv"), "a.gdv"), save(lines_of("a1.sim"), "a.sim")
    deck = cardsim.read(*paths)
    deck.find(texas.ParameterCard)[0].step_s = 0.5
    for wrong in ([tmp_path / "only"], paths, [tmp_path / "same"] * 2):
        with pytest.raises(cardsim.InputError):
            deck.write(*wrong)
    assert paths[1].read_text().splitlines() == lines_of("a1.sim")
    deck.write(*paths, overwrite_source=True)
    assert cardsim.read(*paths).find(texas.ParameterCard)[0].step_s == 0.5


def test_the_decks_may_be_named_in_either_order(cli):
    pair = DECKS / "a1.gdv", DECKS / "a1.sim"
    assert cli("run", *pair[::-1]).out == cli("run", *pair).out != ""


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["a1.sim"], "without its geometry deck"),
        (["a1.gdv", "a2.gdv"], "both files are geometry decks"),
        (["a1.sim", "a2.sim"], "both files are simulation decks"),
    ],
)
def test_the_wrong_decks_are_named(cli, names, cause):
    status, out, err = cli("run", *(DECKS / name for name in names))
    assert (status, out) == (2, "") and cause in err


def test_explain_names_the_fields_of_both_decks(cli):
    status, out, _ = cli("explain", DECKS / "a3.gdv", DECKS / "a3.sim")
    assert status == 0
    for expected in ("volume_vph", "383 veh/h", "20 deg (blank, default)", "all protected green"):
        assert expected in out


def test_checking_loads_no_numerical_library():
    code = (
        "import sys, cardsim; assert cardsim.read(*sys.argv[1:]).check() == []; "
        "assert not {'numpy', 'scipy', 'numba', 'matplotlib'} & set(sys.modules)"
    )
    command = [sys.executable, "-c", code, DECKS / "a3.gdv", DECKS / "a3.sim"]
    subprocess.run(command, check=True, cwd=evidence.ROOT)


def test_blanks_after_a_number_are_zeros_only_in_1977(save):
    for lines, volume in ((lines_of("a1.gdv"), 3000), (as_version_6("a1.gdv"), 300)):
        deck = cardsim.read(save(punched(lines, 7, 39, " 300 ")))
        assert deck.find(texas.ApproachCard)[0].volume_vph == volume


def test_version_6_has_its_own_classes_and_seeds(save):
    lines = as_version_6("a1.gdv")
    plain, seeded = (
        tables_of(cardsim.read(save(each))) for each in (lines, punched(lines, 8, 26, "12345"))
    )
    assert len(plain["vehicle_classes"]) == 12
    changed = [one != other for one, other in zip(plain["demands"], seeded["demands"], strict=True)]
    assert changed == [True, False, False, False]


@pytest.mark.parametrize(
    ("name", "line", "column", "text", "feature"),
    [
        ("a1.gdv", 4, 12, "1", "free U-turn lane"),
    ],
)
def test_a_version_6_feature_is_kept_but_refused_by_name(
    cli, save, name, line, column, text, feature
):
    decks = {each: as_version_6(each) for each in ("a1.gdv", "a1.sim")}
    decks[name] = punched(decks[name], line, column, text)
    paths = [save(lines, each) for each, lines in decks.items()]
    assert cardsim.read(*paths).to_bytes() == b"".join(path.read_bytes() for path in paths)
    assert cli("check", *paths).status == 0
    status, out, err = cli("run", *paths)
    assert (status, out) == (1, "") and "error[unsupported]" in err and feature in err


@needs_version_6
@pytest.mark.parametrize("example", ["01", "05", "07", "09", "11", "13", "15", "17", "19", "20"])
def test_version_6s_examples_are_read_whole(example):
    deck, folder = evidence.version_6(example), evidence.VERSION_6 / f"exam_{example}"
    assert (
        deck.to_bytes() == (folder / "gdv.deck").read_bytes() + (folder / "sim.deck").read_bytes()
    )
    assert {finding.code for finding in deck.check()} <= {"not-used", "stop-capacity"}


@needs_version_6
def test_a_setting_with_no_use_is_listed_in_a_note():
    deck = evidence.version_6("05")
    for switch in ("NO", "YES"):
        deck.find(texas.ParameterCard)[0].ssam_file = switch
        assert any("SSAM" in each.message for each in deck.check()) == (switch == "YES")


def test_decks_built_from_cards_read_back_the_same(tmp_path):
    deck, paths = intersections.random_deck(6), (tmp_path / "new.gdv", tmp_path / "new.sim")
    deck.write(*paths)
    assert cardsim.run(cardsim.read(*paths)).printout() == cardsim.run(deck).printout()


def test_lane_controls_that_are_set_again_from_their_own_values_stay_valid():
    deck = sample("a1")
    [card] = deck.find(texas.LaneControlCard)
    card.controls = list(card.controls)
    assert str(card).rstrip().endswith("000")
    assert [each for each in deck.check() if each.severity == "error"] == []
