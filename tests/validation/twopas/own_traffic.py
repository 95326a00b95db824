"""Whether a deck's seeds give the traffic that they gave the real program."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import cardsim
from cardsim import twopas
from tests.validation.twopas.roads import DECKS, mixed_road
from tests.validation.twopas.targets import Tables, row_of, rows_of, station_error

# Table 5.23:4 of the 1998 report, by vehicle type.
PRINTED_COUNTS = (12, 48, 52, 59, 19, 64, 59, 13, 18, 41, 33, 50, 52)
HEADWAY_SEEDS, SPEED_SEEDS = (0, 1), (2, 4)
_OTHER_SEEDS_APART = 1_234_567


class Trial(NamedTuple):
    """An error with the printed seeds, and with others in the place of some."""

    what: str
    own: float
    others: Sequence[float]

    @property
    def better_others(self) -> int:
        return sum(other <= self.own for other in self.others)


def trials(count: int) -> Iterator[Trial]:
    july = cardsim.read(DECKS / "july98.inp")
    own, reordered = _tables(july), _with_other(july, HEADWAY_SEEDS, count)
    redrawn = _with_other(july, SPEED_SEEDS, count)
    yield Trial(
        "flows at the 62 stations, RMS veh/h; other headways",
        station_error([own], "FLOW", "flow_vph"),
        [station_error([run], "FLOW", "flow_vph") for run in reordered],
    )
    yield Trial(
        "speeds of each category at the first 6 stations, RMS mph; other desired speeds",
        _early_speed_error(own),
        [_early_speed_error(run) for run in redrawn],
    )
    mixed = mixed_road()
    yield Trial(
        "Table 5.23:4's 520 vehicles by type, sum of the errors; other headways",
        _count_error(_tables(mixed)),
        [_count_error(run) for run in _with_other(mixed, HEADWAY_SEEDS, count)],
    )


def _tables(deck: twopas.Deck) -> Tables:
    return cardsim.run(deck).runs[0].tables


def _with_other(deck: twopas.Deck, places: Sequence[int], count: int) -> list[Tables]:
    job = deck.jobs[0]
    job.optional += [] if job.find(twopas.SeedCard) else [twopas.SeedCard()]
    [card], runs = job.find(twopas.SeedCard), []
    given = list(card.seeds)
    for number in range(1, count + 1):
        for place in places:
            card.seeds[place] = 10**7 + (5 * number + place) * _OTHER_SEEDS_APART % (9 * 10**7)
        runs.append(_tables(deck))
    card.seeds = given
    return runs


def _early_speed_error(tables: Tables) -> float:
    """Direction 1's first stations come before any of the guessed curves."""
    columns = {"SPTRK": "trucks_speed_mph", "SPRV": "rvs_speed_mph", "SPCAR": "cars_speed_mph"}
    errors = [
        row[column] - float(printed[name])
        for row, printed in zip(
            tables["stations"][:6], rows_of("july98-stations.csv"), strict=False
        )
        for name, column in columns.items()
    ]
    return math.sqrt(fmean(error**2 for error in errors))


def _count_error(tables: Tables) -> float:
    return sum(
        abs(row_of(tables, "overall_speeds", direction=1, vehicles=str(number))["count"] - printed)
        for number, printed in enumerate(PRINTED_COUNTS, 1)
    )
