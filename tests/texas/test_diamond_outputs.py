"""A diamond's two sets of statistics, in every output."""

import csv
import json
import re
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

import cardsim
from cardsim import texas
from cardsim._api import read_printout
from cardsim._core.printout.reader import unread
from cardsim._core.verification.evidence import claims_of
from cardsim.texas._evidence import EVIDENCE
from cardsim.texas._recovery import recover
from tests.validation.texas.version_6 import case

DIAMOND, NEMA = case("diamond_figure4_free_u"), case("nema_overlap_delay")
OUTER, INTERNAL = (2, 3, 7, 8), (4, 5, 1, 6)


@pytest.fixture(scope="module")
def result():
    return cardsim.run(cardsim.read(*DIAMOND.sources))


def test_all_counts_each_trip_once(result):
    tables = result.runs[0].tables
    rows, [inner] = (
        {row["approach"]: row for row in tables["approaches"]},
        tables["internal_totals"],
    )
    assert set(rows) == {*OUTER, *INTERNAL, "all"} and tables["approaches"][-1] is rows["all"]
    assert {number for number, row in rows.items() if row["is_internal"]} == set(INTERNAL)
    assert rows["all"]["vehicles"] == tables["system"][0]["measured_vehicles"]
    for column in ("vehicles", "total_delay_veh_s", "travel_veh_mi", "amber_stop_far"):
        for whole, parts in ((rows["all"], OUTER), (inner, INTERNAL)):
            assert sum(rows[n][column] for n in parts) == pytest.approx(whole[column])
    assert 0 < inner["travel_time_veh_s"] < rows["all"]["travel_time_veh_s"]
    for name in ("turns", "movements"):
        for n in (*OUTER, *INTERNAL):
            counts = [row["vehicles"] for row in tables[name] if row["approach"] == n]
            assert sum(counts) == rows[n]["vehicles"]


def test_each_internal_trip_is_part_of_a_whole_one(result):
    made = {(x["approach"], x["turn"]): x["vehicles"] for x in result.runs[0].tables["turns"]}
    # From the east, by the road and by its ramp; and from the west.
    for road, ramp, inside, free in ((2, 3, 5, 1), (7, 8, 4, 6)):
        assert made[inside, "left"] == made[road, "internal left"] + made[ramp, "internal left"] > 0
        assert made[inside, "straight"] == made[road, "straight"] + made[ramp, "left"] > 0
        assert made[free, "u-turn"] == made[ramp, "u-turn"] > 0


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("width", ["W", "N"])
@pytest.mark.parametrize("by_turns", ["YES", "NO"])
def test_wide_or_narrow_every_figure_reads_back_as_the_json_has_it(save, width, by_turns):
    deck = cardsim.read(*DIAMOND.decks)
    [card] = deck.find(texas.ParameterCard)
    card.print_width, card.print_movements = width, by_turns
    result = cardsim.run(deck)
    listing = result.listings()["simpro.txt"]
    printout, checked = read_printout(save(listing), None), set()
    assert unread(printout.lines) == []
    for line in printout.lines:
        for x in (x for x in line.figures if x.table in ("approaches", "internal_totals", "turns")):
            labels = {n: v for n, v in (*line.place, *x.row) if n in ("approach", "turn")}
            rows = result.runs[0].tables[x.table]
            [row] = [row for row in rows if all(str(row[n]) == v for n, v in labels.items())]
            assert row[x.column] == pytest.approx(x.value, abs=0.51)
            checked.add(labels["approach"])
    assert checked == {*map(str, OUTER + INTERNAL), "all", "internal"}
    statistics = re.findall(r"(?m)^ (?:SUMMARY STATISTICS FOR [AI]|VOLUME PROC).*", listing)
    assert width == "W" or max(map(len, statistics)) <= 80


def test_a_logged_vehicle_has_a_second_line_for_its_internal_part():
    deck = cardsim.read(*DIAMOND.decks)
    deck.find(texas.ClassOptionsCard)[0].log_vehicle_class = ["YES"] * 12
    result = cardsim.run(deck)
    lines = re.findall(r"VEH= *(\d+) IBA= *(\d) TURN=(\d).* ST= *(\S+)", result.printout())
    inner = [at for at, line in enumerate(lines) if int(line[1]) in INTERNAL]
    assert len(inner) == result.runs[0].tables["internal_totals"][0]["vehicles"]
    for whole, part in ((lines[at - 1], lines[at]) for at in inner):
        assert whole[0] == part[0] and float(whole[3]) > float(part[3])
        assert (whole[2] == "5") == (part[2] == "2")


def test_the_summary_and_the_spreadsheets_keep_the_two_apart(result, tmp_path):
    assert re.findall(r"(?m)^  ([a-z ]+\d?):", result.summary())[-3:] == [
        *("internal 1", "internal 6", "all but internal")
    ]
    (tmp_path / "x.json").write_text(result.to_json())
    for suffix in ("csv", "xlsx"):
        cardsim.convert(tmp_path / "x.json", to=tmp_path / f"y.{suffix}")
    with (tmp_path / "y.csv").open(newline="") as file:
        assert [row["approach"] for row in csv.DictReader(file)] == [*"45237816", "all"]
    assert openpyxl.load_workbook(tmp_path / "y.xlsx")["internal_totals"].max_row == 2


def test_a_batch_follows_either(tmp_path):
    names = ["approaches", "internal_totals"]
    batch = cardsim.batch(DIAMOND.sources, store=tmp_path, seeds=2, workers=1, tables=names)
    volumes = {x["approach"]: x["mean"] for x in batch.table if x["measure"] == "volume_vph"}
    assert volumes["all"] == pytest.approx(sum(volumes[n] for n in OUTER))
    assert volumes["internal"] == pytest.approx(sum(volumes[n] for n in INTERNAL))


@pytest.mark.parametrize(("project", "name"), [(DIAMOND, "diamond"), (NEMA, "NEMA")])
def test_1977_s_outputs_refuse_what_they_have_no_place_for(cli, tmp_path, project, name):
    for option in (("--layout", "1977"), ("--punch", tmp_path / "cards")):
        status, out, err = cli("run", *project.sources, *option)
        assert status and not out and re.search(f"no place for .*{name}", err)
    assert cli("run", project.sources[0], "--layout", "1977").out.startswith("1GEOMETRY")


def test_verify_judges_no_trip_twice():
    printout = read_printout(DIAMOND.listings["simpro"], None)
    claims = claims_of(printout, printout, EVIDENCE)
    volumes = [
        (dict((*place, *row))["approach"], claim.rule.is_telling)
        for (place, _, row, column, _), claim in claims.items()
        if column == "volume_vph"
    ]
    assert volumes == [*((str(n), True) for n in OUTER), ("all", False)]


@pytest.mark.slow
@pytest.mark.parametrize("project", [DIAMOND, NEMA], ids=lambda each: each.name)
def test_a_printout_is_verified_and_recovered(save, project):
    deck = cardsim.read(*project.sources)
    printout = cardsim.run(deck, 150).printout()
    assert cardsim.verify(save(printout), *project.sources).agrees
    recovered = recover(read_printout(save(printout), None)).deck
    assert cardsim.run(recovered, 150).printout() == printout


@pytest.mark.slow
def test_the_animation_carries_vehicles_smoothly_across_the_diamond():
    page = cardsim.report(*DIAMOND.sources, seeds=1).html()
    assert "A diamond interchange" in page and "All but internal" in page
    film = json.loads(re.search("data-film='(.*?)'>", page)[1])
    frames = [{row[0]: np.array(row[1:5]) for row in frame} for frame in film["frames"]]
    moves = [
        abs(after[number] - before[number])
        for before, after in pairwise(frames)
        for number in before.keys() & after.keys()
    ]
    assert len(moves) > 1000 and np.max(moves) < 90 * film["step_s"]
