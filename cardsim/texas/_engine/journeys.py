"""Turns the trips' tallies into what became of each arrival."""

from functools import partial

import numpy as np

from cardsim._core.simulation.records import Rows, Table, column, rows_from
from cardsim.texas._engine.state import NONE, Fate, Link, State, Sums, Trip, TripTally
from cardsim.texas._results import Journey
from cardsim.texas._study import Layout, Turn


def journeys_of(layout: Layout, s: State, trips: Table[Trip], *, internal: bool) -> Rows:
    """Of the whole trips, or of their parts from a diamond's internal road on."""
    trip, tally = partial(column, trips), partial(column, column(trips, Trip.tally))
    part = partial(column, tally(TripTally.parts)[:, int(internal) :])
    link = partial(column, s.links[: s.link_count])
    first, second = tally(TripTally.paths).T
    has_second = second != NONE
    left = (trip(Trip.fate) == Fate.LEFT) & (has_second | (not internal))
    entry = tally(TripTally.internal_entry) if internal else trip(Trip.entry)
    time = np.where(left, tally(TripTally.exit) - entry, 0.0)
    distance = part(Sums.distance).sum(axis=1)
    desired = part(Sums.desired_distance).sum(axis=1) / np.where(left, time, 1.0)
    first_turn = np.where(first == NONE, trip(Trip.turn), link(Link.turn)[first])
    second_turn = np.where(has_second, link(Link.turn)[second], 0)
    road = link(Link.place)[link(Link.origin)[second]]
    values = {
        Journey.exit_s: tally(TripTally.exit),
        Journey.travel_time_s: time,
        Journey.distance_ft: distance,
        Journey.total_delay_s: np.maximum(time - distance / np.where(left, desired, 1.0), 0.0),
        Journey.queue_delay_s: part(Sums.queue_time).sum(axis=1),
        Journey.stopped_delay_s: part(Sums.stopped_time).sum(axis=1),
        Journey.slow_delay_s: part(Sums.slow_time).sum(axis=1),
        Journey.desired_speed_fps: desired,
        Journey.entry_speed_ratio: tally(TripTally.entry_speed) / trip(Trip.desired),
        Journey.acceleration_fps2: part(Sums.peak_acceleration).max(axis=1)
        / s.rules.peak_per_uniform_acceleration,
        Journey.deceleration_fps2: part(Sums.peak_deceleration).max(axis=1)
        / s.rules.peak_per_uniform_deceleration,
        Journey.turn: second_turn if internal else first_turn,
        Journey.second_turn: second_turn,
        Journey.internal_approach: np.where(has_second, road, 0),
        Journey.to_approach: np.take(layout.outbound_numbers, trip(Trip.destination)),
        Journey.has_left: left,
        Journey.is_inside: (trip(Trip.fate) == Fate.INSIDE) & (not internal),
        Journey.is_eliminated: (trip(Trip.fate) == Fate.ELIMINATED) & (not internal),
        Journey.is_diverted: tally(TripTally.was_diverted),
        Journey.took_free_u_turn: has_second & (first_turn == Turn.U_TURN),
        Journey.is_measured: tally(TripTally.is_measured),
    }
    # Without padding. NumPy orders a long sum by the rows' alignment, which moves its last bit.
    columns = {str(name): each.astype(Journey.dtype[str(name)]) for name, each in values.items()}
    return rows_from(columns).view(np.ndarray)
