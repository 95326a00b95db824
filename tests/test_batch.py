"""Batches: their statistics, their grids, and what they do with faults."""

import csv
import io
import json
import re
import shlex

import openpyxl
import pytest
from scipy import stats

import cardsim
from cardsim._batch import runs as runs_module
from cardsim._batch import worker
from cardsim._batch.api import batch
from cardsim._batch.grid import Field, parse_values
from cardsim._core.findings import unusable
from cardsim._core.tasks import attempt
from cardsim.twopas._report import multirun
from cardsim.twopas._report.summary_layouts import UNITS
from cardsim.twopas._study_form import SCHEMA
from tests.guides import follow
from tests.samples import ROOT
from tests.twopas.test_historical import printed_tables  # noqa: F401

TWOPAS, PRIFRE = ROOT / "decks/twopas", ROOT / "decks/prifre"
SHORT = """format = 1
program = "twopas"
[[runs]]
title = "=short"
length_mi = 2
test_min = 10
directions = [{ flow_vph = 500 }, { flow_vph = 300 }]
road = {}
"""
LANES = [[], [{"direction": 1, "start_ft": 2000, "end_ft": 7000}]]
FOLLOWING = "percent_time_following"

# Run 1 of the 1998 report's Appendix F, as model-read from the scan and from its Appendix C.
APPENDIX_F = """
1 7/21/98 4.12 JULY98 JULY98 5.61 0.06 0.06 5.73 60 12 72 390 175 565 85 10 5 85 10 5 100 97 97 100
97 97 6.44 5.63 4.83 6.44 5.63 4.83 33 33 18827963 95922895 22870807 82720374 93824144 user 380 170
550 0.69 0.31 43.6 31.7 39.92 43.4 26.5 38.18 72.58 84.81 76.36 4.65 3.99 4.45 0.7 0.19 0.54 0.55
0.39 0.5 1.25 0.58 1.04 434 43 477 2139.73 957.72 29.46 11.3 1.89 2.8 381 29.6 23.8 76.61 193 3.9
2.99 169 24.7 19.8 81.75 43
"""


@pytest.fixture
def short(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save(SHORT, "short.toml")


def run(decks, **options):
    return batch(decks, **{"store": "store", "workers": 1} | options)


def row_of(result, measure, **wanted):
    wanted = {"measure": measure, "direction": 1} | wanted
    [row] = [row for row in result.table if wanted.items() <= row.items()]
    return row


def single(path, seed, measure=FOLLOWING, job=0):
    return cardsim.run(cardsim.read(path), seed).runs[job].tables["directions"][0][measure]


def test_means_and_paired_differences_are_those_of_single_runs(short, save):
    lane = "road.added_lanes = [{ direction = 1, start_ft = 2000, end_ft = 7000 }]"
    other = save(SHORT.replace("road = {}", lane), "lane.toml")
    before, after = ([single(path, seed) for seed in range(1, 7)] for path in (short, other))
    result = run(short, seeds=6, vary={"added_lanes": LANES}, confidence=90)
    row = row_of(result, FOLLOWING, alternative=2)
    mean, pairs = stats.ttest_1samp(after, 0), stats.ttest_rel(after, before)
    assert (row["low"], row["high"]) == pytest.approx(mean.confidence_interval(0.9))
    ends = (row["difference_low"], row["difference_high"])
    assert ends == pytest.approx(pairs.confidence_interval(0.9)) and ends[1] < 0
    assert (row["runs"], row["pairs"], row["baseline"], row["same_seeds"]) == (6, 6, 1, True)
    assert [each[FOLLOWING] for each in result.runs() if each["direction"] == 1] == before + after


def test_a_decks_jobs_are_compared_and_without_seeds_keep_their_own(short):
    path = TWOPAS / "climbing-lane-1986.inp"
    row = row_of(run(path), FOLLOWING, job=2)
    assert row["difference"] == single(path, None, job=1) - single(path, None)
    assert row["low"] is None and row["runs"] == 1


def test_varying_a_deck_to_its_own_value_changes_nothing(short):
    path = TWOPAS / "trucks-30.inp"
    result = run(path, seeds=1, vary={"directions[1].flow_vph": [500, 700]})
    assert row_of(result, FOLLOWING, alternative=1)["mean"] == single(path, 1)
    assert row_of(result, "flow_vph", alternative=2)["difference"] > 150


def test_other_seeds_are_told_of_and_can_be_made_the_same(short, save):
    decks = [short, save(SHORT.replace("test_min", "seed = 9\ntest_min"), "other.toml")]
    result = run(decks, seeds=2)
    assert "other-seeds" in [finding.code for finding in result.findings]
    assert not row_of(result, FOLLOWING, alternative=2)["same_seeds"]
    row = row_of(run(decks, seeds=2, vary={"seed": [1]}), FOLLOWING, alternative=2)
    assert row["same_seeds"] and row["difference"] == 0


def test_prifre_runs_once_over_a_grid(short):
    path = PRIFRE / "invented-2.dat"
    result = run(path, seeds=5, vary={"capacity_vph": [9000, 4000]})
    rows = [row for row in result.table if row["measure"] == "total_time_veh_h"]
    assert [row["runs"] for row in rows] == [1, 1] and rows[1]["difference"] > 0


def test_two_texas_decks_are_one_alternative(short):
    decks = [ROOT / f"decks/texas/t-junction.{suffix}" for suffix in ("gdv", "sim")]
    result = run([*decks, short], seeds=1)
    approaches = cardsim.run(cardsim.read(*decks), 1).runs[0].tables["approaches"]
    row = row_of(result, "total_delay_s", approach="all", direction=None)
    assert row["mean"] == approaches[-1]["total_delay_s"]
    assert row_of(result, "speed_mph")["alternative"] == 2


def test_any_table_can_be_followed(short):
    tables = cardsim.run(cardsim.read(short), 1).runs[0].tables
    result = run(short, seeds=1, tables=["stations", "passing"])
    assert row_of(result, "speed_mph", station=3)["mean"] == tables["stations"][2]["speed_mph"]
    assert {row["table"] for row in result.table} == {"stations", "passing"}


def test_a_precision_is_reached_with_no_regard_to_what_is_stored(short):
    asked = {"seeds": 3, "precision": {FOLLOWING: 2.5}}
    result = run(short, **asked)
    assert result.precision_reached and 3 < result.seeds < 100
    assert all(r["high"] - r["mean"] <= 2.5 for r in result.table if r["measure"] == FOLLOWING)
    run(short, seeds=result.seeds + 5)
    assert run(short, **asked).to_json() == result.to_json()


def test_a_precision_of_differences_needs_no_more_than_they_do(short):
    asked = {"seeds": 2, "max_seeds": 4, "precision": {"flow_vph": "0.01%"}}
    assert run([short, short], **asked, of_differences=True).seeds == 2
    missed = run([short, short], **asked)
    assert (missed.seeds, missed.precision_reached) == (4, False)
    assert missed.findings[-1].code == "imprecise"


def test_the_order_in_which_runs_finish_does_not_matter(short, monkeypatch):
    asked = {"seeds": 4, "vary": {"flow_vph": [300, 600]}}
    forwards = run(short, **asked)

    def backwards(function, tasks):
        return (attempt(function, key, tasks[key]) for key in list(tasks)[::-1])

    monkeypatch.setattr("cardsim._batch.rounds.on_cores", lambda _: backwards)
    assert run(short, **asked, store="other").to_json() == forwards.to_json()


def test_a_failed_run_is_recorded_and_tried_again_next_time(short, cli, monkeypatch):
    def failing(parcel, seed, *rest):
        if seed == 2:
            raise unusable("test", "the disk is full")
        return worker.run_one(parcel, seed, *rest)

    command = ("batch", short, "--seeds", 4, "--workers", 1, "--json", "-")
    with monkeypatch.context() as patch:
        patch.setattr(runs_module, "run_one", failing)
        status, out, err = cli(*command)
    [failure], first = json.loads(out)["failures"], json.loads(out)["table"][0]
    assert (status, failure["seeds"], first["runs"], first["failed"]) == (1, [2], 3, 1)
    assert "the disk is full" in failure["reason"] and "--seed 2" in err
    status, _, err = cli(*command)
    assert status == 0 and "1 run made, 3 found" in err


def test_bad_decks_and_values_do_not_stop_the_others(short, cli):
    status, out, err = cli(
        "batch", "missing.inp", short, "--vary", "flow_vph=-5,300", "--json", "-"
    )
    document = json.loads(out)
    assert status == 1 and [failure["alternative"] for failure in document["failures"]] == [1, 2]
    assert {row["alternative"] for row in document["table"]} == {3}
    assert "flow_vph=-5: error[out-of-range] runs[1].directions[1].flow_vph" in err


def test_only_runs_of_the_same_contents_are_reused(short, cli, save, tmp_path):
    def tally(*more):
        return re.search(r"\d+ runs? made, \d+", cli("batch", *more, "--workers", 1).err)[0]

    assert tally(short, "--seeds", 2) == "2 runs made, 0"
    assert tally(save(SHORT, "copy.toml"), short, "--seeds", 3) == "1 run made, 2"
    next((tmp_path / "batch.runs").glob("*.json")).write_text('{"format": 1, "val')
    assert tally(short, "--seeds", 3) == "1 run made, 2"
    assert tally(save(SHORT.replace("500", "501"), "short.toml"), "--seeds", 3) == "3 runs made, 0"


def test_a_file_beside_the_study_travels_with_it(short, save):
    path = save(SHORT.replace("road = {}", 'defaults = "own.toml"'), "short.toml")
    for mph in (40, 60):
        save(f"format = 1\ndesired_speed_mph = {mph}\n", "own.toml")
        speed = row_of(run(path, seeds=1, vary={"test_min": [10]}), "speed_mph")["mean"]
        assert speed == single(path, 1, "speed_mph") and mph - 8 < speed < mph


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, _: re.sub(rb'("total_time_veh_h": )\d', rb"\g<1>9", own),
        lambda own, _: own.replace(b'"jobs"', b'"jabs"'),
        lambda own, _: own[: len(own) // 2],
        lambda own, _: b"",
        lambda _, other: other,
    ],
    ids=["digit", "key", "cut", "empty", "swapped"],
)
def test_a_damaged_run_is_made_again(damage, cli, tmp_path):
    decks = (PRIFRE / "manual-check.dat", PRIFRE / "marin101.dat")
    command = ("batch", *decks, "--workers", 1, "--store", tmp_path)
    first = cli(*command)
    one, other = sorted(tmp_path.iterdir(), key=lambda path: b"MANUAL" not in path.read_bytes())
    sound = one.read_bytes()
    one.write_bytes(damage(sound, other.read_bytes()))
    assert one.read_bytes() != sound
    status, out, err = cli(*command)
    assert (status, out) == (0, first.out) and "1 run made, 1 found" in err
    assert one.read_bytes() == sound


def test_a_workbook_has_the_ranking_and_the_levels(cli, tmp_path):
    study, book = ROOT / "decks/prifre/bottleneck.toml", tmp_path / "t.xlsx"
    cli("batch", study, "--vary", "capacity_vph=5700,6600", "--workers", 1, "-o", book)
    sheets = openpyxl.load_workbook(book)
    assert sheets.sheetnames == ["table", "ranking", "levels_of_service"]
    heading, best, _ = sheets["ranking"].values
    assert best[heading.index("name")] == "capacity_vph 6600"


def test_the_outputs_agree_and_hold_no_formula(short, cli, monkeypatch):
    monkeypatch.setattr("cardsim._batch.table_files._ROWS_AT_A_TIME", 2)
    common = ("batch", short, "--seeds", 3, "--workers", 1, "--store", "s")
    printed = list(csv.DictReader(io.StringIO(cli(*common).out)))
    cli(*common, "-o", "t.xlsx", "--runs", "r.csv", "--multirun", "m.csv", "--units", "us")
    heading, *cells = openpyxl.load_workbook("t.xlsx")["table"].values
    means = [row[heading.index("mean")] for row in cells]
    assert means == pytest.approx([float(row["mean"]) for row in printed])
    each, sheet = (
        list(csv.DictReader(io.StringIO((short.parent / n).read_text())))
        for n in ("r.csv", "m.csv")
    )
    assert {row["title"] for row in (*printed, *each)} == {"'=short"}
    assert [len(row) for row in sheet] == [88] * 3 and len(each) == 6
    speeds = [float(row["AVG SPEED DIR1 (mph)"]) for row in sheet]
    assert speeds == [round(float(row["speed_mph"]), 1) for row in each[::2]]


def test_the_printed_figures_give_appendix_fs_row(printed_tables):  # noqa: F811
    stations = printed_tables["stations"]
    places = [[row["position_ft"] for row in stations if row["direction"] == n] for n in (1, 2)]
    units = UNITS["metric"]
    row = multirun.row(multirun.values(printed_tables, places, units), units, 1, "")
    assert [str(cell) for cell in row.values()] == APPENDIX_F.split()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("400:800:200", [400, 600, 800]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("level, steep upgrade", ["level", "steep upgrade"]),
        ("[1,2],[]", [[1, 2], []]),
        ("true,false", [True, False]),
    ],
)
def test_values_are_read(text, values):
    assert parse_values("field", text) == values


def test_a_field_is_set_in_any_unit_and_leaves_the_original_alone():
    way = {"speed_bias_fps": [22, 22, 0]}
    study = {"runs": [{"length_mi": 1, "directions": [way, way]}]}
    changed = dict(study)
    for name, value in (("length_km", 3), ("directions.2.speed_bias_mph.3", -1), ("lead_in_ft", 9)):
        Field(name, SCHEMA, "twopas").set(changed, value)
    second = {"speed_bias_mph": pytest.approx([15, 15, -1])}
    assert changed["runs"] == [
        {"length_km": 3, "directions": [way, second], "road": {"lead_in_ft": 9}}
    ]
    assert way == {"speed_bias_fps": [22, 22, 0]} and study["runs"][0]["length_mi"] == 1


def test_items_without_the_fields_table_are_left_alone():
    study = {"runs": [{"road": {"lead_in_ft": 1}}, {}]}
    Field("lead_in_ft", SCHEMA, "twopas").set(study, 9)
    assert study == {"runs": [{"road": {"lead_in_ft": 9}}, {}]}


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ("--vary flow=1", "did you mean flow_vph?"),
        ("--vary start_ft=1", "name one of: grades.start_ft"),
        ("--vary directions.3.flow_vph=1", "directions has 2 items"),
        ("--vary test_min.1=1", "is not a list"),
        ("--vary flow_vph", "has no ="),
        ("--vary flow_vph=", "has no values"),
        ("--vary flow_vph=1;2", "cannot read the values"),
        ("--vary flow_vph=9:1:1", "has no values"),
        ("--vary flow_vph=1:999999999:1", "too many values"),
        ("--vary flow_vph=1:999:1 --vary test_min=1:99:1", "the limit is 10,000"),
        ("--vary flow_vph=1 --vary directions.1.flow_vph=2", "set the same value"),
        ("--vary 'a b=1'", "not the name of a field"),
        ("--seeds 0", "give 1 or more"),
        ("--seeds 99999999", "the limit is 1,000,000"),
        ("--workers 0", "give 1 to"),
        ("--workers 2 --scheduler tcp://127.0.0.1:1", "its own workers"),
        ("--confidence 0.95", "such as 95"),
        ("--baseline 2", "no alternative 2"),
        ("--precision speed_mph=0", "above 0"),
        ("--precision speed=1 --seeds 2 --workers 1", "did you mean speed_mph?"),
        ("--precision speed_mph=1 --of-differences --seeds 2 --workers 1", "second alternative"),
        ("--max-seeds 5", "no effect without --precision"),
        ("--table nothing --seeds 999 --workers 1", "the tables: settings"),
        ("-o short.toml", "would be overwritten"),
        ("-o none/table.csv", "cannot write"),
    ],
)
def test_a_senseless_call_is_refused(short, cli, options, told):
    status, out, err = cli("batch", short, *shlex.split(options))
    assert (status, out) == (2, "") and told in err


def test_the_spreadsheet_is_refused_for_another_program(short, cli):
    status, _, err = cli("batch", PRIFRE / "invented-2.dat", "--multirun", "m.csv")
    assert status == 2 and "is for TWOPAS" in err


@pytest.mark.slow
def test_the_guide_runs(short, cli, monkeypatch):
    page = (ROOT / "docs/guides/batches.md").read_text()
    monkeypatch.setattr("cardsim._core.tasks.cores", lambda: 1)
    names = follow("docs/guides/batches.md", cli)
    for cell in re.findall(r"^\| `('?\w[^`]*=[^`]*)` \|", page, re.M):
        assert cli("batch", short, "--vary", cell.strip("'")).status == 0
    assert names["result"]._runs.made == 0 and len(names["speeds"]) == 4
    columns = set(names["speeds"][0]) - {"set_flow_vph"}
    assert [column for column in columns if f"`{column}`" not in page] == []
