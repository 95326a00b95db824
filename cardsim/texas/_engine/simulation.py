"""Runs the engine, and gathers what it found."""

from collections.abc import Callable

import numpy as np

from cardsim._core.progress import Progress
from cardsim._core.simulation.compiling import Table, run_steps, table
from cardsim.texas._engine import constants
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.setup import new_state, new_trips
from cardsim.texas._engine.state import TRACE, Fate
from cardsim.texas._engine.tracks import Tracks
from cardsim.texas._geometry.plan import Plan
from cardsim.texas._results import JOURNEY, Outcome, PhaseEnds, Queue
from cardsim.texas._study import Study
from cardsim.texas._traffic.stream import Arrivals

_TRACE_ROWS = 50_000


def simulate(
    study: Study,
    plan: Plan,
    arrivals: Arrivals,
    progress: Progress,
    record: Callable[[Table], None] | None = None,
) -> Outcome:
    """``record`` is given the trajectories, a burst of steps at a time."""
    simulation = study.simulation
    assert simulation
    network = Network(study.layout, plan, simulation)
    whole = new_state(study, network, arrivals)
    trips = new_trips(study.layout, study.traffic, network, arrivals)
    trace = table(_TRACE_ROWS if record else 0, TRACE)
    tracks = record and Tracks(network, trips["length"], simulation.step_s)
    state, run = whole[0], whole[0].run

    def burst(steps: int) -> int:
        done = advance(whole, trips, trace, steps)
        if record and tracks:
            record(tracks.rows(trace[: run.traced]))
            run.traced = 0
        return done

    steps = simulation.measured_steps
    run_steps(burst, simulation.start_up_steps + steps, progress)
    queues, decisions = [], dict.fromkeys(study.layout.inbound_numbers, np.zeros((3, 2), int))
    for approach, lane in study.layout.inbound_lanes():
        link = state.links[network.links_of(approach.number, lane.number)[-1]]
        mean, most = float(link.queue_sum / steps), int(link.longest_queue)
        queues.append(Queue(approach.number, lane.number, mean, most))
        decisions[approach.number] = decisions[approach.number] + link.amber_decisions
    ends = state.phases[: run.phase_count][["max_outs", "max_out_time", "gap_outs", "gap_out_time"]]
    return Outcome(
        journeys=_journeys(study, trips, simulation.start_up_steps),
        queues=queues,
        amber_decisions={number: counts.tolist() for number, counts in decisions.items()},
        phase_ends=[PhaseEnds(*row) for row in ends.tolist()],
        mean_inside=float(run.vehicle_sum / steps),
        most_inside=int(run.most_inside),
        most_ever_inside=int(run.most_ever_inside),
        vehicle_updates=int(run.updates),
        lane_changes=int(run.lane_changes),
        emergency_stops=int(run.emergency_stops),
    )


def _journeys(study: Study, trips: Table, start_up_steps: int) -> Table:
    journeys = np.zeros(len(trips), JOURNEY)
    left, eliminated = trips["fate"] == Fate.LEFT, trips["fate"] == Fate.ELIMINATED
    time = np.where(left, trips["exit"] - trips["entry"], 0.0)
    unhindered = trips["distance"] / np.where(left, trips["mean_desired"], 1.0)
    columns = {
        "exit_s": trips["exit"],
        "travel_time_s": time,
        "distance_ft": trips["distance"],
        "total_delay_s": np.maximum(time - unhindered, 0.0),
        "queue_delay_s": trips["queue_time"],
        "stopped_delay_s": trips["stopped_time"],
        "slow_delay_s": trips["slow_time"],
        "desired_speed_fps": trips["mean_desired"],
        "entry_speed_ratio": trips["entry_speed"] / trips["desired"],
        "acceleration_fps2": trips["peak_acceleration"] / constants.UNIFORM_TO_PEAK_ACCELERATION,
        "deceleration_fps2": trips["peak_deceleration"] / constants.UNIFORM_TO_PEAK_DECELERATION,
        "turn": trips["turn"],
        "to_approach": np.take(study.layout.outbound_numbers, trips["destination"]),
        "has_left": left,
        "is_inside": trips["fate"] == Fate.INSIDE,
        "is_eliminated": eliminated,
        "is_diverted": trips["was_diverted"],
        "is_measured": (left | eliminated) & (trips["exit_step"] >= start_up_steps),
    }
    for name, values in columns.items():
        journeys[name] = values
    return journeys
