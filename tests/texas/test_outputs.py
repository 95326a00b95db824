"""The printouts, the JSON, the punched cards, the plots and the trajectories."""

import json
import re

import numpy as np
import pytest

import cardsim
from cardsim import texas
from cardsim.texas._program import PROGRAM
from tests.texas.test_decks import NAMES, needs_version_6
from tests.validation.texas import evidence, intersections, invariants
from tests.validation.texas.evidence import DECKS, GOLDEN, ROOT, sample

A1 = DECKS / "a1.gdv", DECKS / "a1.sim"


@pytest.fixture(scope="module")
def results():
    return {name: cardsim.run(sample(name)) for name in NAMES}


@pytest.mark.parametrize("name", ["a1", "a3"])
def test_the_printout_has_not_changed(cardsim_golden, name):
    decks = DECKS / f"{name}.gdv", DECKS / f"{name}.sim"
    cardsim_golden(*decks, printout=GOLDEN / f"{name}.lst", historical=False, exact=True)


def test_the_punched_cards_have_not_changed(results, file_regression):
    cards = results["a3"].punched_cards()
    assert max(map(len, cards.splitlines())) <= 80
    file_regression.check(cards, fullpath=GOLDEN / "a3.pch")


def test_example_a1_breaks_its_pages_where_1977_did(results):
    pages = results["a1"].printout().split("\n1")
    openings = [" ".join(page.split("\n")[4].replace("-", "").split()[:3]) for page in pages[:12]]
    assert openings == [
        *("TABLE 1 LISTING", "APPROACH NUMBER 3", "APPROACH NUMBER 7", "ARC NUMBER 4"),
        *("PATH 4 GOES", "PATH 13 GOES", "32 8 10"),
        *("TABLE 1 LISTING", "APPROACH NUMBER 2", "TABLE 5 DRIVER", "TABLE 7 FINAL"),
        "DRIVER CLASS SPLIT",
    ]


@needs_version_6
def test_lines_that_version_6_shares_have_its_columns():
    def shapes(text):
        return {
            re.sub(r"[ \d]*\d", lambda m: "9" * len(m[0]), line[1:].rstrip())
            for line in text.splitlines()
        }

    def words(shape):
        return re.sub(r"[^A-Z]", "", shape)

    folder = evidence.VERSION_6 / "exam_07"
    theirs = shapes("".join((folder / f"{name}.txt").read_text() for name in ("geopro", "dvpro")))
    ours = shapes(cardsim.run(evidence.version_6("07", False)).printout())
    shared = {shape for shape in ours if words(shape) and words(shape) in map(words, theirs)}
    # The 1977 machine printed no zero before a point, and no point after a zero;
    # and version 6 has other columns in its totals.
    excused = re.compile(r"[ 9]\.9|PERCENT|INPUT IS|VEH\)|TOTAL9")
    differing = {shape for shape in shared - theirs if not excused.search(shape)}
    assert len(shared & theirs) > 70 and differing == set()


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_line_reads_back_and_every_figure_is_in_the_json(results, name):
    result = results[name]
    tables = json.loads(result.to_json())["runs"][0]["tables"]
    titles = {"", tables["parameters"][0]["title"].strip(), result.runs[0].title.strip()}
    lines = PROGRAM.read_printout(result.printout().splitlines())
    assert [
        line.text for line in lines if not line.template and line.text.strip() not in titles
    ] == []
    figures = [figure for line in lines for figure in line.figures if figure.is_number]
    assert len(figures) > 500
    for table, column, text in {(each.table, each.column, each.text) for each in figures}:
        held = np.hstack([row[column] or 0 for row in tables[table]])
        half = 0.5 * 10.0 ** -len(text.partition(".")[2])
        assert abs(held - float(text)).min() <= half * 1.001, (table, column, text)


def test_a_printout_has_carriage_control_and_no_trailing_blanks(results):
    lines = results["t-junction"].printout().split("\n")
    assert {line[:1] for line in lines} == {"", " ", "1"}
    assert all(line == line.rstrip() and len(line) <= 133 for line in lines)


def test_the_totals_are_the_sums_of_their_parts(results):
    tables = results["a3"].runs[0].tables
    *approaches, whole = tables["approaches"]
    for column in ("vehicles", "total_delay_veh_s", "queue_delay_veh_s", "travel_veh_mi"):
        for parts in (approaches, tables["movements"]):
            assert sum(row[column] for row in parts) == pytest.approx(whole[column])
    assert whole["stopped_delay_s"] <= whole["queue_delay_s"] <= whole["total_delay_s"]
    # Little's law, but for the vehicles that are in a queue at either end of the run.
    queued = sum(row["mean_queue_veh"] for row in tables["queues"])
    assert queued == pytest.approx(whole["queue_delay_veh_s"] / 600, rel=0.1)


def test_the_same_call_gives_the_same_bytes_and_another_seed_does_not(cli, tmp_path):
    def outputs(folder, *options):
        (tmp_path / folder).mkdir()
        paths = [tmp_path / folder / name for name in ("--json", "--punch", "--trajectories")]
        _, out, _ = cli("run", *A1, *(x for path in paths for x in (path.name, path)), *options)
        return [out, *(path.read_bytes() for path in paths)]

    first, again, other = outputs("a", "--seed", 3), outputs("b", "--seed", 3), outputs("c")
    assert first == again and all(one != two for one, two in zip(first, other, strict=True))
    assert cli("run", *A1, "--seed", 3).out == first[0]


def test_the_geometry_deck_alone_runs_two_processors(cli, tmp_path):
    alone, whole = cli("run", A1[0]).out, cli("run", *A1).out
    assert whole.startswith(alone) and "DRIVER-VEHICLE" in alone and "SIMULATION PROC" not in alone
    for option in ("--punch", "--trajectories"):
        status, _, err = cli("run", A1[0], option, tmp_path / "file")
        assert status == 2 and "simulation deck too" in err and not list(tmp_path.iterdir())


def test_compare_names_the_figures_that_differ(cli, save, results):
    text = results["a1"].printout()
    changed = text.replace("LENGTH OF PATH =  71", "LENGTH OF PATH =  72", 1)
    changed = re.sub(r"(APPROACH  3\n\n TOTAL DELAY.*=) +\S+", r"\1      1.5", changed)
    one, other = save(text, "one"), save(changed, "other")
    assert cli("compare", one, one).status == 0
    status, out, _ = cli("compare", one, other)
    assert status == 1 and "path 2, length" in out and "approach 3, total delay" in out


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_plots_are_repeatable_and_a_title_stays_text(kind, start):
    deck = sample("t-junction", False)
    deck.geometry[0].title = r"$\frac{$ <script> 東"
    result = cardsim.run(deck)
    plots = result.plots(kind)
    assert list(plots) == [
        f"{n}.{kind}" for n in ("approaches", "intersection", "paths", "conflicts")
    ]
    assert all(data.startswith(start) and b"<script>" not in data for data in plots.values())
    assert kind == "png" or plots == result.plots(kind)


def test_trajectories_are_continuous_on_the_plan():
    _, rows = invariants.traced(sample("a3"))
    before, after = invariants._steps(rows)
    moved = np.hypot(after["x_ft"] - before["x_ft"], after["y_ft"] - before["y_ft"])
    assert abs(moved - (before["speed_fps"] + after["speed_fps"]) / 2).max() < 9


def test_a_run_with_no_traffic_prints_zeros_and_warns():
    legs = intersections.crossroads()
    deck = texas.Deck(intersections.geometry(legs), intersections.simulation(legs, 4, [4] * 4))
    result = cardsim.run(deck)
    assert [finding.code for finding in result.findings] == ["no-vehicles"]
    assert json.loads(result.to_json())["runs"][0]["tables"]["approaches"][-1]["total_delay_s"] == 0
    assert "*" not in result.printout()


def test_the_manual_names_every_table(results):
    page = (ROOT / "docs/programs/texas/outputs.md").read_text()
    assert [name for name in results["a1"].runs[0].tables if f"`{name}`" not in page] == []
