"""Printouts and results as tables, and decks from their echoes."""

import csv
import json

import openpyxl
import pytest

import cardsim
from tests.samples import ROOT, punched
from tests.validation.archive.forms import PRIFRE, PRINTOUT_FORMS, PRINTOUTS, TWOPAS
from tests.validation.twopas.roads import random_road


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_printouts_tables_are_its_results_rounded(tmp_path):
    cardsim.convert(ROOT / "golden/prifre/invented-2.lst", to=tmp_path / "old.json")
    [old] = json.loads((tmp_path / "old.json").read_text())["runs"]
    [new] = cardsim.run(cardsim.read(PRIFRE)).runs
    assert old["title"] == new.title
    for printed, exact in zip(old["tables"]["subsections"], new.tables["subsections"], strict=True):
        assert printed == pytest.approx(
            {name: exact[name] or 0 for name in printed} | {"queued": printed["queued"]}, abs=1
        )


def test_csv_has_a_file_for_each_table_and_a_workbook_a_sheet(tmp_path, cli):
    cli("run", TWOPAS, "--json", tmp_path / "result.json")
    written = cardsim.convert(tmp_path / "result.json", to=tmp_path / "out.csv").files
    cardsim.convert(tmp_path / "result.json", to=tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert len(book.sheetnames) == len(written) > 20 and book.sheetnames[0] == "directions"
    speeds = [
        row["speed_mph"]
        for run in cardsim.run(cardsim.read(TWOPAS)).runs
        for row in run.tables["stations"]
    ]
    assert [float(row["speed_mph"]) for row in rows_in(tmp_path / "out-stations.csv")] == speeds
    names, *rows = book["stations"].values
    assert [row[names.index("speed_mph")] for row in rows] == pytest.approx(speeds)
    assert {row["job"] for row in rows_in(tmp_path / "out.csv")} == {"1", "2"}


def test_one_table_can_be_asked_for(tmp_path, cli):
    assert cli("convert", PRIFRE, "-o", tmp_path / "a.csv", "--table", "totals").status == 0
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]
    assert "total_time_veh_h" in rows_in(tmp_path / "a.csv")[0]
    assert "totals" in cli("convert", PRIFRE, "-o", tmp_path / "b.csv", "--table", "total").err


def test_a_title_never_becomes_a_formula(tmp_path, save):
    deck = save(punched(PRIFRE.read_text().splitlines(), 1, 1, "=SUM(A1:A9)".ljust(30)))
    printout = save(cardsim.run(cardsim.read(deck)).printout(), "old.lst")
    for name in ("t.csv", "t.xlsx"):
        cardsim.convert(printout, to=tmp_path / name)
    assert rows_in(tmp_path / "t-runs.csv")[0]["title"] == "'=SUM(A1:A9)"
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx")["runs"]["B2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1:A9)", "s")


@pytest.mark.parametrize("suffix", [".inp", ".toml"])
def test_a_deck_is_recovered_from_its_printout(suffix, tmp_path):
    [path], findings = cardsim.convert(PRINTOUTS["twopas"], to=tmp_path / f"found{suffix}")
    assert cardsim.run(cardsim.read(path)).printout() == PRINTOUTS["twopas"].read_text()
    assert [finding.code for finding in findings] == ["not-in-printout"]


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("seed", range(3))
def test_and_from_a_scan_of_it(seed, save, tmp_path):
    scan = save(PRINTOUT_FORMS["scanned"](cardsim.run(random_road(seed)).printout()))
    cardsim.convert(scan, to=tmp_path / "found.inp")
    assert cardsim.verify(scan, tmp_path / "found.inp").agrees


def test_what_a_damaged_echo_lacks_is_named(save, tmp_path, cli):
    lines = PRINTOUTS["twopas"].read_text().splitlines()
    at = next(n for n, line in enumerate(lines) if line.startswith(" GD"))
    lines[at] = lines[at].replace("0", "O")
    status, _, message = cli("convert", save(lines), "-o", tmp_path / "found.inp")
    assert status == 1 and f"line {at + 1} of the echo cannot be read" in message
    assert (tmp_path / "found.inp").exists()


@pytest.mark.parametrize(
    ("source", "target", "options", "code"),
    [
        (PRINTOUTS["prifre"], "a.toml", [], "no-echo"),
        (PRINTOUTS["twosum"], "a.inp", [], "no-echo"),
        (PRIFRE, "a.csv", ["--units", "metric"], "idle-option"),
        (PRIFRE, "a.toml", ["--upgrade"], "no-upgrade"),
        (PRIFRE, PRIFRE, [], "overwrite"),
        (ROOT / "golden/prifre/invented-2.json", "a.toml", [], "not-convertible"),
        ('{"format": 2}', "a.csv", [], "not-a-result"),
        (
            '{"format": 1, "program": "prifre", "runs": [{"tables": {"../x": []}}]}',
            "a.csv",
            [],
            "not-a-result",
        ),
        ("{oops", "a.csv", [], "not-a-result"),
    ],
)
def test_what_cannot_be_converted_is_refused(source, target, options, code, cli, save, tmp_path):
    path = save(source) if isinstance(source, str) else source
    status, _, message = cli("convert", path, "-o", tmp_path / target, *options)
    assert status == 2 and f"[{code}]" in message
    assert not list(tmp_path.glob("a*"))
