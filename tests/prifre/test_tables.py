import json
from collections import defaultdict

import pytest

import cardsim
from cardsim.prifre._report.reader import read_printout
from tests.samples import DECKS, GOLDEN, ROOT
from tests.validation.prifre.random_decks import random_deck

CASES = {
    name: (DECKS / f"{name}.dat").read_text()
    for name in ("manual-check", "invented-4", "invented-5", "invented-6", "invented-oddities")
} | {f"random-{seed}": random_deck(seed) for seed in (1, 3, 16)}


def shows(figure, value):
    """Whether a value from the JSON would be printed as this figure."""
    if not figure.is_number:
        return figure.text == ("*" if value is True else (value or "").strip())
    if figure.value is None:
        return True
    if "." not in figure.text:
        return figure.value == int(value or 0)
    decimals = len(figure.text.partition(".")[2])
    return abs(figure.value - (value or 0)) <= 0.5001 * 10**-decimals


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("case", CASES)
def test_every_printed_line_is_parsed_and_every_figure_is_in_the_json(save, case):
    result = cardsim.run(cardsim.read(save(CASES[case])))
    runs = json.loads(result.to_json())["runs"]
    lines = read_printout(result.printout().splitlines())
    assert [line.text for line in lines if line.text and not line.template] == []
    rows = defaultdict(list)
    for job, run in enumerate(runs, 1):
        for name, table in run["tables"].items():
            for row in table:
                rows[str(job), name, str(row.get("slice"))].append(row)
    checked = 0
    for line in lines:
        (_, job), *place = line.place
        for figure in line.figures:
            key = dict([*place, *figure.row])
            if figure.table == "schemes":
                del key["slice"]
            candidates = rows[job, figure.table, key.get("slice", "None")]
            matching = [row for row in candidates if all(str(row[k]) == v for k, v in key.items())]
            assert any(shows(figure, row[figure.column]) for row in matching), (line, figure)
            checked += 1
    assert checked > 400


def test_the_json_has_one_run_for_each_job_and_the_same_columns_in_every_row():
    document = json.loads(cardsim.run(cardsim.read(DECKS / "invented-oddities.dat")).to_json())
    assert (document["format"], document["program"], len(document["runs"])) == (1, "prifre", 5)
    assert document["runs"][3]["title"] == "NO TIME SLICES"
    assert [each["code"] for each in document["runs"][2]["warnings"]] == ["missing-curve"] * 2
    for table in document["runs"][0]["tables"].values():
        assert len({tuple(row) for row in table}) <= 1


def test_the_json_has_not_changed(file_regression):
    document = json.loads(cardsim.run(cardsim.read(DECKS / "invented-2.dat")).to_json())
    text = json.dumps(document, indent=1) + "\n"
    file_regression.check(text, fullpath=GOLDEN / "invented-2.json", newline="\n")


def test_a_queue_that_outlasts_the_study_draws_a_warning():
    def warnings(path):
        findings = cardsim.run(cardsim.read(path), strict=True).findings
        return [each.message for each in findings if each.code == "queue-left"]

    [message] = warnings(ROOT / "tests/prifre/studies/queue-left.toml")
    assert "(1 priority lane): the study ends with 4.3 miles of queue and 369 vehicles" in message
    assert warnings(DECKS / "manual-check.dat") == []
