"""``cardsim test``, and the pytest fixture."""

import shutil
from xml.etree import ElementTree

import pytest

import cardsim
from tests.guides import follow
from tests.samples import DECKS, GOLDEN, ROOT
from tests.validation.twopas.roads import road

LISTING = (GOLDEN / "invented-2.lst").read_text()
SLOWER = LISTING.replace("  58.", "  56.", 1)


@pytest.fixture
def suite(tmp_path):
    (tmp_path / "suite").mkdir()
    shutil.copy(DECKS / "invented-2.dat", tmp_path / "suite/a.dat")
    (tmp_path / "suite/a.lst").write_text(LISTING)
    return tmp_path / "suite"


@pytest.fixture
def tested(cli, suite):
    return lambda *flags: cli("test", suite, "--workers", 1, *flags)


def test_a_changed_figure_fails_unless_it_is_tolerated(suite, tested, tmp_path):
    assert tested().status == 0
    (suite / "a.lst").write_text(SLOWER)
    status, said, _ = tested("--junit", tmp_path / "out.xml")
    assert status == 1 and "speed: 58, was 56" in said
    [own] = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert own.get("failures") == "1" and "was 56" in own.find("testcase/failure").text
    (suite / "cardsim-test.toml").write_text('tolerances = [{figure = "speed", amount = 2}]')
    assert tested().status == 0
    (suite / "cardsim-test.toml").write_text("tolerence = 2")
    assert tested().status == 2


def test_update_renews_only_what_is_not_historical(suite, tested):
    (suite / "a.lst").write_text(SLOWER)
    (suite / "cardsim-test.toml").write_text('historical = ["*.lst"]')
    assert tested("--update").status == 1 and (suite / "a.lst").read_text() == SLOWER
    (suite / "cardsim-test.toml").unlink()
    assert tested("--update").status == 0 and (suite / "a.lst").read_text() == LISTING


@pytest.mark.parametrize("form", ["ebcdic", "scan"])
def test_update_leaves_what_cardsim_cannot_have_written(suite, tested, form):
    scan = (ROOT / "golden/scans/tesseract-manual-check.txt").read_bytes()
    (suite / "a.lst").write_bytes(data := scan if form == "scan" else SLOWER.encode("cp037"))
    assert tested("--update").status == 1 and (suite / "a.lst").read_bytes() == data


@pytest.mark.parametrize(
    ("name", "text"), [("a.lst", None), ("a.dat", None), ("a.lst", "junk"), ("a.dat", "junk")]
)
def test_a_lost_or_ruined_file_fails(suite, tested, name, text):
    (suite / name).write_text(text) if text else (suite / name).unlink()
    assert tested().status == 1


def test_an_empty_suite_is_refused(cli, tmp_path):
    assert cli("test", tmp_path).status == 2


@pytest.mark.slow
def test_a_random_printout_is_verified_unless_cardsim_wrote_it(suite, tested):
    (suite / "road.inp").write_bytes(road(minutes=(5, 10)).to_bytes())
    another_run = cardsim.run(road(minutes=(5, 10)), 55).printout()
    (suite / "road.out").write_text(another_run)
    assert "consistent  road.out" in tested("--update").out
    assert (suite / "road.out").read_text() == another_run
    (suite / "road.inp").write_bytes(road(flows=(600, 400), minutes=(5, 10)).to_bytes())
    assert tested().status == 1
    assert (
        tested("--update").status == 0 and "road.out" in (suite / "cardsim-test.toml").read_text()
    )
    deck = cardsim.read(suite / "road.inp")
    own = cardsim.run(deck).printout()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("cardsim._suites.goldens.RunOptions", lambda _: cardsim._api.RunOptions(55))
        assert tested().status == 1
    assert (suite / "road.out").read_text() == own


@pytest.mark.slow
def test_a_version_6_project_is_tested_in_parallel(cli, suite):
    for top in ("decks", "golden"):
        for path in (ROOT / top / "texas/version-6").glob("semi_skew_bays_*"):
            shutil.copy(path, suite)
    status, said, _ = cli("test", suite, "--workers", 2)
    assert status == 0 and "4 cases: 3 passed, 1 consistent" in said


def test_the_fixture_fails_as_the_command_does(suite, cardsim_golden):
    cardsim_golden(suite / "a.dat")
    (suite / "a.lst").write_text(SLOWER)
    with pytest.raises(pytest.fail.Exception, match="speed: 58, was 56"):
        cardsim_golden(suite / "a.dat", historical=True)
    cardsim_golden(suite / "a.dat", tolerance=2)


def test_a_failed_result_is_false(suite, save):
    slower = save(SLOWER)
    assert cardsim.compare(suite / "a.lst", suite / "a.lst") and not cardsim.compare(
        slower, suite / "a.lst"
    )
    assert cardsim.verify(suite / "a.lst", suite / "a.dat") and not cardsim.verify(
        slower, suite / "a.dat"
    )


@pytest.mark.slow
def test_the_guide_runs(cli, tmp_path, monkeypatch, cardsim_golden):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cardsim._core.tasks.cores", lambda: 1)
    follow("docs/guides/golden-suites.md", cli)["test_the_freeway"](cardsim_golden)
    assert ElementTree.parse("results.xml").getroot().get("failures") == "0"
