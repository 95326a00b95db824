"""Runs the engine, and gathers what it found."""

from collections.abc import Callable, Iterator

import numpy as np

from cardsim._core.run_options import Progress
from cardsim._core.simulation.engine import run_steps
from cardsim._core.simulation.records import Rows, column, table
from cardsim.texas._engine.journeys import journeys_of
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import LanePart, Network
from cardsim.texas._engine.setup import set_up
from cardsim.texas._engine.signals.setup import phase_ends
from cardsim.texas._engine.state import AMBER_ZONES, State, Trace, Trip
from cardsim.texas._engine.trajectories import Trajectories
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._results import Outcome, Queue, Stall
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
        # A step in which the lane is empty is not counted, so the sum starts from the longest.
        steps_at_least = np.array(tally.queue_steps)[:0:-1].cumsum()
        seldom_passed = int((steps_at_least > 0.05 * steps).sum())
        queues.append(Queue(approach.number, lane.number, mean, most, seldom_passed))
        decisions[approach.number] += list(zip(tally.amber_went, tally.amber_stopped, strict=True))
    return Outcome(
        journeys=journeys_of(study.layout, s, trips, internal=False),
        internal_journeys=journeys_of(study.layout, s, trips, internal=True),
        queues=queues,
        stalls=sorted(_stalls(network, s)),
        amber_decisions={number: counts.tolist() for number, counts in decisions.items()},
        phase_ends=phase_ends(s.signal),
        mean_inside=float(s.tally.inside_sum / steps),
        most_inside=int(s.tally.most_inside),
        most_ever_inside=int(s.tally.most_ever_inside),
        vehicle_updates=int(s.tally.updates),
        lane_changes=int(s.tally.lane_changes),
        lost_to_queues=int(s.tally.lost_to_queues),
        emergency_stops=int(s.tally.emergency_stops),
    )


def _stalls(network: Network, s: State) -> Iterator[Stall]:
    for link, place in zip(s.links, network.places, strict=False):
        if link.tally.has_stalled:
            if isinstance(place, LanePart):
                where = (place.approach.number, place.lane.number, 0)
            else:
                where = (0, 0, place.number)
            yield Stall(float(link.tally.stalled_at), *where, float(link.tally.stall_position))
