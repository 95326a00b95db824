"""Runs the start of a simulation again, to watch its controller.

Trajectories hold an aspect only where there is a vehicle to see it, so they leave gaps.
"""

from cardsim._core.simulation.records import table
from cardsim.texas._engine.loop import advance
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.setup import set_up
from cardsim.texas._engine.state import Trace
from cardsim.texas._results import Results


def cams_shown(results: Results, steps: int) -> list[int]:
    """The index of the cam that is shown during each of the first measured steps."""
    study, simulation = results.study, results.study.simulation
    assert simulation
    network = Network(study.layout, results.plan, simulation)
    state, trips = set_up(study, network, results.arrivals)
    no_trace = table(Trace, 0)
    advance(state, trips, no_trace, simulation.start_up_steps)
    cams = []
    for _ in range(steps):
        cams.append(int(state[0].signal.cam))
        advance(state, trips, no_trace, 1)
    return cams
