"""Fills the engine's tables for the start of a run."""

import numpy as np

from cardsim._core.simulation.records import Table, column, copy_settings, fill, table
from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._behaviour import Behaviour
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.signals.setup import set_up_signal
from cardsim.texas._engine.state import MOST_INSIDE, Rules, State, Trip
from cardsim.texas._study import Control, Layout, Simulation, Study, Traffic
from cardsim.texas._traffic.stream import Arrivals

_SIGNS = (Control.UNCONTROLLED, Control.YIELD, Control.LESS_THAN_ALL_WAY_STOP, Control.ALL_WAY_STOP)


def set_up(
    study: Study, network: Network, arrivals: Arrivals, replicate: int | None
) -> tuple[Table[State], Table[Trip]]:
    """The state, as a table of one record, and a trip for each arrival."""
    simulation, state, behaviour = study.simulation, table(State, 1), Behaviour()
    assert simulation
    s = state[0]
    copy_settings(s.rules, behaviour, simulation)
    _set_up_rules(s.rules, simulation, study.traffic, arrivals)
    set_up_signal(s.signal, study, replicate)
    s.first_path, s.first_inbound = network.first_path, network.first_inbound
    s.link_count, s.free_count = len(network.links), MOST_INSIDE
    fill(s.links, network.links)
    fill(s.pairs, network.pairs)
    fill(s.crossings, network.crossings)
    fill(s.views, network.views)
    s.free[:] = np.arange(MOST_INSIDE)[::-1]
    trips = _trips(study.traffic, behaviour, arrivals)
    _route(trips, study.layout, network, arrivals)
    return state, trips


def _set_up_rules(
    rules: Rules, simulation: Simulation, traffic: Traffic, arrivals: Arrivals
) -> None:
    rules.start_up_steps = simulation.start_up_steps
    rules.hard_stop = 1 / (2 * rules.hard_braking)
    rules.look_steps = max(1, round(rules.look_interval / rules.step_s))
    rules.control, rules.has_signal = simulation.control, simulation.control not in _SIGNS
    rules.slow_speed = simulation.slow_speed_mph * FPS_PER_MPH
    reactions = np.array([each.reaction_s for each in traffic.driver_classes])
    rules.mean_reaction = (
        reactions[arrivals["driver_class"] - 1] if len(arrivals) else reactions
    ).mean()


def _trips(traffic: Traffic, behaviour: Behaviour, arrivals: Arrivals) -> Table[Trip]:
    trips = table(Trip, len(arrivals))
    column(trips, Trip.entry)[:] = arrivals["entry_s"]
    vehicles, drivers = traffic.vehicle_classes, traffic.driver_classes
    factors = np.array([each.factor for each in vehicles]) / 100
    share = np.clip(factors**behaviour.sluggishness_power, behaviour.most_sluggish, 1)
    peak_per_uniform = behaviour.peak_per_uniform_acceleration * share
    for name, values in (
        (Trip.length, [each.length_ft for each in vehicles]),
        (Trip.vehicle_factor, factors),
        (Trip.most_acceleration, [each.acceleration_fps2 for each in vehicles] * peak_per_uniform),
        (Trip.most_deceleration, [each.deceleration_fps2 for each in vehicles]),
        (Trip.top_speed, [each.top_speed_fps for each in vehicles]),
    ):
        column(trips, name)[:] = np.take(values, arrivals["vehicle_class"] - 1)
    for name, values in (
        (Trip.driver_factor, [each.factor / 100 for each in drivers]),
        (Trip.reaction, [each.reaction_s for each in drivers]),
    ):
        column(trips, name)[:] = np.take(values, arrivals["driver_class"] - 1)
    column(trips, Trip.desired)[:] = np.clip(
        arrivals["desired_speed_fps"], behaviour.slowest_desire, column(trips, Trip.top_speed)
    )
    return trips


def _route(trips: Table[Trip], layout: Layout, network: Network, arrivals: Arrivals) -> None:
    for approach in layout.inbound:
        own = arrivals["approach"] == approach.number
        for lane in approach.lanes:
            link = network.links_of(approach.number, lane.number)[0]
            column(trips, Trip.link)[own & (arrivals["lane"] == lane.number)] = link
        for destination, outbound in enumerate(layout.outbound):
            bound = own & (arrivals["to_approach"] == outbound.number)
            column(trips, Trip.destination)[bound] = destination
            column(trips, Trip.turn)[bound] = approach.turn_to(outbound)
