"""A newcomer's slips, none of which may pass in silence or be given the wrong cure."""

import shutil
from itertools import accumulate

import pytest

import cardsim
from cardsim import texas
from tests.samples import DECKS, ROOT

TEXAS = ROOT / "decks/texas"
CROSSROADS, BOTTLENECK = TEXAS / "crossroads.toml", DECKS / "bottleneck.toml"
UPGRADE = ROOT / "decks/twosim/upgrade.toml"
ROAD = ROOT / "decks/twopas/hill-road.toml"


@pytest.fixture
def changed(save):
    def change(study, old, new):
        assert old in study.read_text()
        return save(study.read_text().replace(old, new, 1), "changed.toml")

    return change


@pytest.fixture
def short(changed):
    return changed(CROSSROADS, 'control = "signal"', 'measured_min = 10\ncontrol = "all-way stop"')


@pytest.mark.parametrize(
    ("study", "old", "new", "code", "cure"),
    [
        (CROSSROADS, "straight_vph", "through_vph", "unknown-key", "the keys: side, left_vph, str"),
        (CROSSROADS, "straight_vph", "straight", "unknown-key", "did you mean straight_vph?"),
        (CROSSROADS, "limit_mph", "limit_kph", "unknown-key", "did you mean speed_limit_kmh?"),
        (CROSSROADS, 'side = "east"', 'side = "eastbound"', "unknown-word", "traffic comes from"),
        (CROSSROADS, "speed_limit_mph = 35", "truck_percent = 0.05", "fraction", "give 5"),
        (UPGRADE, "percent = 6", "percent = 0.06", "fraction", "give 6"),
        (ROAD, "added_lanes", "passing_lanes", "unknown-key", "added_lanes"),
        (BOTTLENECK, "slices_per", "growth_factor = 1.2\nslices_per", "not-used", "growth_periods"),
    ],
)
def test_a_slip_in_a_study_gets_its_own_cure(study, old, new, code, cure, changed):
    [found] = [x for x in cardsim.read(changed(study, old, new)).check() if x.code == code]
    assert cure in found.cure


def test_setting_what_no_run_reads_draws_one_warning():
    study, deck = cardsim.read(BOTTLENECK), cardsim.read(ROOT / "decks/twopas/july98.inp")
    for holder in (study, study.jobs[0], study.jobs[0].slices[0], deck, deck.jobs[0]):
        with pytest.warns(UserWarning, match="'scheme', so setting it changes nothing") as told:
            holder.scheme = 3
        assert [each.filename for each in told] == [__file__] and holder.scheme == 3


@pytest.mark.filterwarnings("error")
def test_setting_a_decks_own_members_draws_none():
    study = cardsim.read(BOTTLENECK)
    study.jobs[0].slices = study.jobs[0].slices[:1]
    study.jobs = study.jobs * 2
    assert len(cardsim.run(study).runs) == 2


@pytest.mark.parametrize(
    ("given", "pairs"),
    [
        ("a1.gdv a2.gdv a1.sim a2.sim", ["a1.gdv and a1.sim", "a2.gdv and a2.sim"]),
        ("a1.gdv a2.gdv a1.sim", ["a1.gdv and a1.sim", "a2.gdv"]),
        ("a1.gdv a2.sim a2.gdv a1.sim", ["a1.gdv and a2.sim", "a2.gdv and a1.sim"]),
        ("a3.gdv a1.gdv a2.sim", ["a3.gdv", "a1.gdv and a2.sim"]),
    ],
)
def test_decks_pair_by_name_unless_they_come_in_pairs(given, pairs, cli, monkeypatch):
    monkeypatch.chdir(TEXAS)
    told = cli("check", *given.split()).err.splitlines()
    assert [line.partition(":")[0] for line in told if ": TEXAS deck" in line] == pairs


def test_a_batch_says_if_a_change_has_no_effect(short):
    idle = cardsim.batch(short, vary={"cycle_s": [40, 90]}, workers=1)
    assert [each.code for each in idle.findings].count("no-effect") == 1
    real = cardsim.batch(short, vary={"control": ["signal", "all-way stop"]}, workers=1)
    assert "no-effect" not in [each.code for each in real.findings]


def test_a_word_is_varied_whole_and_an_item_goes_by_its_number(short):
    assert cardsim.batch(short, vary={"control": "signal"}, workers=1).failures == []
    with pytest.raises(cardsim.InputError, match=r"legs\.1\.left_vph"):
        cardsim.batch(short, vary={"legs.south.left_vph": [80]}, workers=1)


def test_a_ranking_shows_that_a_design_turned_traffic_away(short):
    grid = {"control": ["all-way stop", "signal"], "growth_factor": [1.5], "length_ft": [400]}
    result = cardsim.batch(short, vary=grid, workers=1)
    [stop] = [row for row in result.ranking if "stop" in row["name"]]
    assert "lane-full" in stop["warnings"] and "(warnings: " in result.summary()
    assert "Mind the warnings" in cardsim.report(result).html()


def test_a_few_vehicles_lost_behind_long_trucks_are_no_full_lane(changed):
    result = cardsim.run(changed(CROSSROADS, "speed_limit_mph = 35", "truck_percent = 10"))
    assert result.runs[0].tables["eliminated_vehicles"]
    assert "lane-full" not in [each.code for each in result.findings]


def test_a_geometry_deck_alone_says_that_nothing_was_simulated():
    deck = cardsim.read(TEXAS / "a1.gdv", TEXAS / "a1.sim")
    assert "Nothing was simulated" in cardsim.run(texas.Deck(deck.geometry)).summary()
    assert "Nothing was simulated" not in cardsim.run(deck).summary()


@pytest.mark.slow
def test_a_poor_scan_finds_its_deck_under_another_name(tmp_path):
    archive = tmp_path / "archive"
    archive.mkdir()
    for path in (ROOT / "golden/scans/a1-geopro.txt", TEXAS / "a1.gdv", TEXAS / "a3.gdv"):
        shutil.copy(path, archive)
    entries = {each.file: each for each in cardsim.migrate(archive, tmp_path / "out").entries}
    scan = entries["a1-geopro.txt"]
    assert (scan.status, scan.paired_with) == ("verified", ["a1.gdv"])


@pytest.mark.slow
def test_a_scan_is_not_laid_to_another_studys_deck(tmp_path):
    archive, scans = tmp_path / "archive", ROOT / "golden/scans"
    archive.mkdir()
    others = (DECKS / "invented-1.dat", *TEXAS.glob("t-junction.*"))
    for path in (scans / "a2-simpro.txt", scans / "tesseract-invented-2.txt", *others):
        shutil.copy(path, archive)
    entries = cardsim.migrate(archive, tmp_path / "out").entries
    assert {each.status for each in entries if each.kind == "deck"} == {"ran"}
    assert [each.paired_with for each in entries if each.kind == "printout"] == [[], []]


@pytest.mark.slow
@pytest.mark.parametrize(("start_mi", "warm_up"), [(0.5, 5), (3.5, 5), (3.5, 30)])
def test_a_capacity_says_if_the_road_had_not_settled(start_mi, warm_up, save):
    study = f"""format = 1
        program = "twosim"
        road = {{ length_mi = 5 }}
        traffic = {{ flow_vph = 1100, truck_percent = 10 }}
        time = {{ warm_up_min = {warm_up} }}
        grades = [{{ start_mi = {start_mi}, end_mi = {start_mi + 1.5}, percent = 8 }}]"""
    found = cardsim.capacity(save(study, "climb.toml"), replications=3, workers=1)
    is_warned = "not-settled" in [each.code for each in found.findings]
    assert is_warned == (warm_up < 30) == (abs(found.capacity_vph - 1520) > 200)


def test_two_models_are_not_ranked_against_each_other():
    result = cardsim.batch([UPGRADE, ROOT / "decks/twopas/route-9.toml"], workers=1)
    assert result.ranking == [] and "other-models" in [each.code for each in result.findings]


def test_times_of_arrival_are_not_taken_for_headways(save):
    def codes(values):
        path = save(["headway", *(f"{value:.1f}" for value in values)], "times.csv")
        return [each.code for each in cardsim.run(path).findings]

    headways = [1.5 + 7 * n % 11 for n in range(40)]
    assert "rising" in codes(accumulate(headways)) and "rising" not in codes(sorted(headways))


def test_an_update_keeps_the_printout_that_it_replaces(cli, tmp_path):
    shutil.copy(DECKS / "manual-check.dat", tmp_path)
    old = (ROOT / "golden/prifre/invented-2.lst").read_bytes()
    (tmp_path / "manual-check.lst").write_bytes(old)
    assert "is kept as" in cli("test", tmp_path, "--update", "--workers", 1).out
    assert [path.read_bytes() for path in tmp_path.glob(".replaced/*")] == [old]
    assert cli("test", tmp_path, "--workers", 1).status == 0


def test_the_fixture_names_a_projects_golden_as_a_suite_does(cardsim_golden, cli, tmp_path):
    deck = shutil.copy(TEXAS / "version-6/semi_skew_bays_gdvdata", tmp_path)
    cli("test", tmp_path, "--update", "--workers", 1)
    cardsim_golden(deck, historical=False)
    with pytest.raises(pytest.fail.Exception, match="no figure named 'sped'"):
        cardsim_golden(deck, historical=False, tolerances={"sped": 1})
