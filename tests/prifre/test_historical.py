"""Figures that the CDC 6400 printed, from the scanned report."""

import pytest

import cardsim
from tests.samples import DECKS
from tests.validation.prifre import appendix_e


def test_appendix_e():
    pairs = appendix_e.pairs()
    assert len(pairs) == 5689
    assert sum(pair.is_equal for pair in pairs) >= 5448


def test_normal_operation_on_marin_route_101():
    result = cardsim.run(cardsim.read(DECKS / "marin101-appendix-e.dat"))
    normal = result.runs[0].tables["schemes"][0]
    assert (round(normal["total_time_veh_h"]), round(normal["total_time_pass_h"])) == (2190, 3175)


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
    [(2, 16458, 0.02), (3, 25475, 1.8), (5, 28006, 1.8), (6, 28378, 1.8)],
)
def test_table_26(cut_off, passenger_hours, percent):
    deck = cardsim.read(DECKS / "marin101-appendix-e.dat")
    deck.jobs[0].parameters.cut_off = cut_off
    found = cardsim.run(deck).runs[0].tables["schemes"][1]["total_time_pass_h"]
    assert found == pytest.approx(passenger_hours, rel=percent / 100)
