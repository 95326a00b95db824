"""Runs the engine, and gathers what it found."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Rows, Table, column, rows_from, table
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.setup import set_up
from cardsim.texas._engine.signals.setup import phase_ends
from cardsim.texas._engine.state import AMBER_ZONES, Fate, Rules, Trace, Trip, TripTally
from cardsim.texas._engine.trajectories import Trajectories
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._results import Journey, Outcome, Queue
from cardsim.texas._study import Study
from cardsim.texas._traffic.stream import Arrivals

# Room for several steps of the most vehicles that there can be.
_TRACE_ROWS = 50_000


def simulate(
    study: Study,
    plan: Plan,
    arrivals: Arrivals,
    replicate: int | None,
    progress: Progress,
    record: Callable[[Rows], None] | None = None,
) -> Outcome:
    """``record`` is given the trajectories, a burst of steps at a time."""
    simulation = study.simulation
    assert simulation
    network = Network(study.layout, plan, simulation)
    state, trips = set_up(study, network, arrivals, replicate)
    trace, s = table(Trace, _TRACE_ROWS if record else 0), state[0]
    trajectories = record and Trajectories(network, column(trips, Trip.length), simulation.step_s)

    def burst(steps: int) -> int:
        done = advance(state, trips, trace, steps)
        if record and trajectories:
            record(trajectories.rows(trace[: s.traced]))
            s.traced = 0
        return done

    steps = simulation.measured_steps
    run_steps(burst, simulation.start_up_steps + steps, progress)
    queues = []
    decisions = {n: np.zeros((AMBER_ZONES, 2), int) for n in study.layout.inbound_numbers}
    for approach, lane in study.layout.inbound_lanes():
        tally = s.links[network.links_of(approach.number, lane.number)[-1]].tally
        mean, most = float(tally.queue_sum / steps), int(tally.longest_queue)
        queues.append(Queue(approach.number, lane.number, mean, most))
        decisions[approach.number] += list(zip(tally.amber_went, tally.amber_stopped, strict=True))
    return Outcome(
        journeys=_journeys(study, trips, s.rules),
        internal_journeys=_journeys(study, trips[:0], s.rules),
        queues=queues,
        stalls=[],
        amber_decisions={number: counts.tolist() for number, counts in decisions.items()},
        phase_ends=phase_ends(s.signal),
        mean_inside=float(s.tally.inside_sum / steps),
        most_inside=int(s.tally.most_inside),
        most_ever_inside=int(s.tally.most_ever_inside),
        vehicle_updates=int(s.tally.updates),
        lane_changes=int(s.tally.lane_changes),
        emergency_stops=int(s.tally.emergency_stops),
    )


def _journeys(study: Study, trips: Table[Trip], rules: Rules) -> Rows:
    journeys, tallies = table(Journey, len(trips)), column(trips, Trip.tally)
    tally, trip = partial(column, tallies), partial(column, trips)
    left = trip(Trip.fate) == Fate.LEFT
    time = np.where(left, tally(TripTally.exit) - trip(Trip.entry), 0.0)
    desired = tally(TripTally.desired_distance) / np.where(left, time, 1.0)
    unhindered = tally(TripTally.distance) / np.where(left, desired, 1.0)
    acceleration = tally(TripTally.peak_acceleration) / rules.peak_per_uniform_acceleration
    deceleration = tally(TripTally.peak_deceleration) / rules.peak_per_uniform_deceleration
    for name, values in (
        (Journey.exit_s, tally(TripTally.exit)),
        (Journey.travel_time_s, time),
        (Journey.distance_ft, tally(TripTally.distance)),
        (Journey.total_delay_s, np.maximum(time - unhindered, 0.0)),
        (Journey.queue_delay_s, tally(TripTally.queue_time)),
        (Journey.stopped_delay_s, tally(TripTally.stopped_time)),
        (Journey.slow_delay_s, tally(TripTally.slow_time)),
        (Journey.desired_speed_fps, desired),
        (Journey.entry_speed_ratio, tally(TripTally.entry_speed) / trip(Trip.desired)),
        (Journey.acceleration_fps2, acceleration),
        (Journey.deceleration_fps2, deceleration),
        (Journey.turn, trip(Trip.turn)),
        (Journey.to_approach, np.take(study.layout.outbound_numbers, trip(Trip.destination))),
        (Journey.has_left, left),
        (Journey.is_inside, trip(Trip.fate) == Fate.INSIDE),
        (Journey.is_eliminated, trip(Trip.fate) == Fate.ELIMINATED),
        (Journey.is_diverted, tally(TripTally.was_diverted)),
        (Journey.is_measured, tally(TripTally.is_measured)),
    ):
        column(journeys, name)[:] = values
    # Without padding. NumPy orders a long sum by the rows' alignment, which moves its last bit.
    return rows_from({name: column(journeys, name) for name in Journey.declared}).view(np.ndarray)
