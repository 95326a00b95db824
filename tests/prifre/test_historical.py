"""Figures that the CDC 6400 printed, from the scanned report."""

import csv

import pytest

import cardsim
from tests.samples import DECKS, GOLDEN
from tests.validation.prifre import appendix_e


def test_appendix_e():
    pairs = appendix_e.pairs()
    assert len(pairs) == 5689
    assert sum(pair.is_equal for pair in pairs) >= 5566


def test_normal_operation_on_marin_route_101():
    result = cardsim.run(cardsim.read(DECKS / "marin101-appendix-e.dat"))
    normal = result.runs[0].tables["schemes"][0]
    assert (round(normal["total_time_veh_h"]), round(normal["total_time_pass_h"])) == (2190, 3175)


def misses_of_tables_7_to_9(deck):
    found = {}
    for job, run in zip(deck.jobs, cardsim.run(deck).runs, strict=True):
        for row in run.tables["schemes"]:
            key = job.subsections[1].capacity_vph, row["priority_lanes"], job.parameters.cut_off
            # The tables add the printed wait at the entry to the unreserved lanes' printed time.
            unreserved = round(row["unreserved_time_pass_h"]) + round(row["normal_delay_pass_h"])
            found[key] = row["reserved_time_pass_h"], unreserved, row["total_time_pass_h"]
    with (GOLDEN / "tables-7-to-9.csv").open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    pairs = [
        (int(printed), round(ours))
        for row in rows
        for printed, ours in zip(row[3:], found[tuple(map(int, row[:3]))], strict=True)
        if printed
    ]
    assert len(pairs) == 29
    return [pair for pair in pairs if pair[0] != pair[1]]


def test_the_comparison_with_excbus():
    assert misses_of_tables_7_to_9(cardsim.read(DECKS / "excbus-comparison.dat")) == []


def test_that_comparison_fails_with_the_default_bus_equivalent():
    deck = cardsim.read(DECKS / "excbus-comparison.dat")
    for job in deck.jobs:
        job.parameters.priority_bus_equivalent = 1.6
    assert len(misses_of_tables_7_to_9(deck)) > 8


def test_the_worked_example_of_chapter_4():
    totals = cardsim.run(cardsim.read(DECKS / "manual-check.dat")).runs[0].tables["totals"]

    def printed(column):
        return [round(row[column]) for row in totals]

    assert printed("distance_veh_mi") == [6328, 11493, 12354]
    assert printed("distance_pass_mi") == [12800, 22954, 19952]
    assert printed("normal_time_veh_h") == [74, 165, 183]
    assert printed("normal_time_pass_h") == [145, 321, 294]


@pytest.mark.parametrize(
    ("cut_off", "passenger_hours", "percent"),
    [(2, 16458, 0.003), (3, 25475, 6.2), (5, 28006, 1.8), (6, 28378, 1.8)],
)
def test_table_26(cut_off, passenger_hours, percent):
    deck = cardsim.read(DECKS / "marin101-appendix-e.dat")
    deck.jobs[0].parameters.cut_off = cut_off
    found = cardsim.run(deck).runs[0].tables["schemes"][1]["total_time_pass_h"]
    assert found == pytest.approx(passenger_hours, rel=percent / 100)
