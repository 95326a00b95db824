"""Scripts find a heading in the printout, count lines and cut columns."""

import csv
from itertools import product

import pytest

import cardsim
from tests.validation.twopas.roads import DECKS, GOLDEN

with (GOLDEN / "out-anchors.csv").open(newline="") as file:
    ANCHORS = list(csv.DictReader(file))


def cut_values(printout):
    lines, at, heading = printout.splitlines(), 0, None
    for anchor in ANCHORS:
        if anchor["line_starts_with"] != heading:
            heading = anchor["line_starts_with"]
            at = next(n for n in range(at, len(lines)) if lines[n].startswith(heading))
        line = lines[at + int(anchor["lines_after"])]
        first, last = int(anchor["first_column"]), int(anchor["last_column"])
        assert line[first - 2] == " " and line[last - 1].isdigit()
        assert not line[last : last + 1].isdigit()
        yield float(line[first - 1 : last])


def meant_values(job, tables):
    def figure(table, column, **keys):
        [row] = [row for row in tables[table] if keys.items() <= row.items()]
        return row[column] or 0

    yield from (job.road.reconsider_chance, job.following.sensitivity)
    yield from (*job.following.driver_factors, job.optional[0].seeds[0])
    groups, columns = ("trucks", "cars", "all"), ("speed_fps", "flow_vph")
    for vehicles, way, column in product(groups, (1, 2), columns):
        yield figure("space", column, direction=way, vehicles=vehicles)
    for way in (1, 2):
        for vehicles in ("trucks", "cars"):
            yield figure("travel_times", "specified_count", direction=way, vehicles=vehicles)
    for way in (1, 2):
        yield figure("platooning", "percent_time_unimpeded", direction=way, vehicles="all")
    for line in ("start", "finish"):
        for up_to in (2, 3, 4):
            for way in (1, 2):
                keys = {"line": line, "direction": way, "from_s": up_to - 1}
                yield figure("headways", "cumulative_percent", **keys)
    for way in (1, 2):
        for up_to in ("10", "20", "30", "all"):
            yield figure("overtaking_by_speed", "count", direction=way, up_to_fps=up_to, size="all")


@pytest.mark.parametrize("name", ["level-all-passing", "mixed-zones", "trucks-30", "two-plus-one"])
def test_all_51_anchors_hold_the_figures_that_they_should(name):
    deck = cardsim.read(DECKS / f"{name}.inp")
    result = cardsim.run(deck)
    cut = list(cut_values(result.printout()))
    assert len(cut) == 51
    assert cut == pytest.approx(list(meant_values(deck.jobs[0], result.runs[0].tables)), abs=0.0501)
