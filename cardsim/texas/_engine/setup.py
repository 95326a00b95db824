"""Fills the engine's tables for the start of a run."""

import numpy as np
from numpy.typing import NDArray

from cardsim._core.simulation.records import Table, column, copy_settings, fill, table
from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._behaviour import BEHAVIOURS, Behaviour
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.routes import lay_routes, routing_of
from cardsim.texas._engine.signals.setup import set_up_signal
from cardsim.texas._engine.state import FAR, MOST_INSIDE, NONE, Rules, State, Trip, TripTally
from cardsim.texas._study import Control, Drivers, Simulation, Study, Traffic, VehicleClass
from cardsim.texas._traffic.stream import Arrivals

_BY_FREE_LANE = "F"
_SIGNS = (Control.UNCONTROLLED, Control.YIELD, Control.LESS_THAN_ALL_WAY_STOP, Control.ALL_WAY_STOP)


def set_up(
    study: Study, network: Network, arrivals: Arrivals, replicate: int | None
) -> tuple[Table[State], Table[Trip]]:
    """The state, as a table of one record, and a trip for each arrival."""
    simulation, state = study.simulation, table(State, 1)
    assert simulation
    s, behaviour = state[0], BEHAVIOURS[simulation.drivers]
    copy_settings(s.rules, behaviour, simulation)
    _set_up_rules(s.rules, study, simulation, arrivals)
    set_up_signal(s.signal, study, replicate)
    trips = _trips(study.traffic, behaviour, simulation, arrivals)
    _route(trips, study, network, arrivals)
    s.rules.has_orders = _give_orders(trips, study.traffic, arrivals)
    s.first_path, s.first_inbound = network.first_path, network.first_inbound
    s.link_count, s.free_count = len(network.links), MOST_INSIDE
    fill(s.links, network.links)
    fill(s.pairs, network.pairs)
    fill(s.crossings, network.crossings)
    fill(s.views, network.views)
    s.free[:] = np.arange(MOST_INSIDE)[::-1]
    fill(s.order, network.order)
    return state, trips


def _set_up_rules(rules: Rules, study: Study, simulation: Simulation, arrivals: Arrivals) -> None:
    traffic = study.traffic
    rules.start_up_steps = simulation.start_up_steps
    rules.hard_stop = 1 / (2 * rules.hard_braking)
    rules.look_steps = max(1, round(rules.look_interval / rules.step_s))
    rules.control, rules.has_signal = simulation.control, simulation.control not in _SIGNS
    rules.slow_speed = simulation.slow_speed_mph * FPS_PER_MPH
    rules.drivers, rules.is_diamond = simulation.drivers, study.layout.is_diamond
    reactions = _reactions(traffic, simulation)
    rules.mean_reaction = (
        reactions[arrivals["driver_class"] - 1] if len(arrivals) else reactions
    ).mean()
    if simulation.drivers is Drivers.OF_1977:
        rules.longest_hesitation = FAR
        return
    rules.longest_hesitation = min(rules.most_hesitation, 2 * reactions.max())
    rules.pulls_out, rules.braking_margin = simulation.pulls_out, simulation.stopping_margin_s
    if simulation.minds_widths:
        rules.others_width = max(each.width_ft for each in traffic.vehicle_classes)


def _reactions(traffic: Traffic, simulation: Simulation) -> NDArray[np.float64]:
    """By driver class. Version 6 has them in whole steps."""
    times, step = np.array([each.reaction_s for each in traffic.driver_classes]), simulation.step_s
    if simulation.drivers is Drivers.OF_1977:
        return times
    return np.array([max(int(time / step + 0.5), 1) * step for time in times])


def _trips(
    traffic: Traffic, behaviour: Behaviour, simulation: Simulation, arrivals: Arrivals
) -> Table[Trip]:
    trips = table(Trip, len(arrivals))
    column(trips, Trip.entry)[:] = arrivals["entry_s"]
    column(column(trips, Trip.tally), TripTally.paths)[:] = NONE
    vehicles, peak = traffic.vehicle_classes, behaviour.peak_per_uniform_acceleration
    for name, values in (
        (Trip.length, [each.length_ft for each in vehicles]),
        (Trip.width, [each.width_ft for each in vehicles]),
        (Trip.vehicle_factor, [each.factor / 100 for each in vehicles]),
        (Trip.most_acceleration, [peak * _acceleration(behaviour, each) for each in vehicles]),
        (Trip.most_deceleration, [each.deceleration_fps2 for each in vehicles]),
        (Trip.top_speed, [each.top_speed_fps for each in vehicles]),
        (Trip.routing, [routing_of(each.user, False) for each in vehicles]),
    ):
        column(trips, name)[:] = np.take(values, arrivals["vehicle_class"] - 1)
    for name, values in (
        (Trip.driver_factor, [each.factor / 100 for each in traffic.driver_classes]),
        (Trip.reaction, _reactions(traffic, simulation).tolist()),
    ):
        column(trips, name)[:] = np.take(values, arrivals["driver_class"] - 1)
    column(trips, Trip.desired)[:] = np.clip(
        arrivals["desired_speed_fps"], behaviour.slowest_desire, column(trips, Trip.top_speed)
    )
    return trips


def _acceleration(behaviour: Behaviour, vehicle: VehicleClass) -> float:
    share = min(vehicle.factor / 100 / behaviour.p6, 1) ** behaviour.sluggishness_power
    return float(vehicle.acceleration_fps2 * max(share, behaviour.most_sluggish))


def _route(trips: Table[Trip], study: Study, network: Network, arrivals: Arrivals) -> None:
    layout, routings = study.layout, column(trips, Trip.routing)
    routings += arrivals["route"] == _BY_FREE_LANE
    lay_routes(network, set(routings.tolist()))
    for approach in layout.inbound:
        own = arrivals["approach"] == approach.number
        for lane in approach.lanes:
            link = network.links_of(approach.number, lane.number)[0]
            column(trips, Trip.link)[own & (arrivals["lane"] == lane.number)] = link
        for destination, outbound in enumerate(layout.outbound):
            bound = own & (arrivals["to_approach"] == outbound.number)
            column(trips, Trip.destination)[bound] = destination
            column(trips, Trip.turn)[bound] = approach.turn_to(outbound)


def _give_orders(trips: Table[Trip], traffic: Traffic, arrivals: Arrivals) -> bool:
    """Gives whether there are any."""
    for at in np.flatnonzero(arrivals["special"]).tolist():
        special, trip = traffic.special_vehicles[arrivals["special"][at] - 1], trips[at]
        trip.has_orders = bool(special.stop_at_s or special.go_at_s or special.run_red_at_s)
        if trip.has_orders:
            orders = trip.orders
            orders.stop_from, orders.stop_for = special.stop_at_s or FAR, special.stop_for_s
            orders.stop_place, orders.stop_position = (
                special.stop_approach,
                special.stop_position_ft,
            )
            orders.go_from, orders.run_red_from = (
                special.go_at_s or FAR,
                special.run_red_at_s or FAR,
            )
            orders.go_until = orders.go_from + special.go_for_s
            orders.run_red_until = orders.run_red_from + special.run_red_for_s
    return bool(column(trips, Trip.has_orders).any())
