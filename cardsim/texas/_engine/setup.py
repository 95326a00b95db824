"""Fills the engine's tables for the start of a run."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cardsim._core.simulation.records import Row, Table, column, copy_settings, table
from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._behaviour import Behaviour
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.state import MOST_INSIDE, NONE, Phase, Rules, State, Trip
from cardsim.texas._study import Control, Layout, Simulation, Study, Traffic, Turn, aspect_of
from cardsim.texas._traffic.stream import Arrivals

_SIGNS = (Control.UNCONTROLLED, Control.YIELD, Control.LESS_THAN_ALL_WAY_STOP, Control.ALL_WAY_STOP)


def set_up(study: Study, network: Network, arrivals: Arrivals) -> tuple[Table[State], Table[Trip]]:
    """The state, as a table of one record, and a trip for each arrival."""
    simulation, state, behaviour = study.simulation, table(State, 1), Behaviour()
    assert simulation
    s = state[0]
    copy_settings(s.rules, behaviour, simulation)
    _set_up_rules(s.rules, simulation, study.traffic, arrivals)
    _set_up_signal(s, study.layout, simulation)
    s.first_path, s.first_inbound = network.first_path, network.first_inbound
    s.link_count, s.free_count = len(network.links), MOST_INSIDE
    _fill(s.links, network.links)
    _fill(s.pairs, network.pairs)
    _fill(s.crossings, network.crossings)
    _fill(s.views, network.views)
    s.free[:] = np.arange(MOST_INSIDE)[::-1]
    trips = _trips(study.traffic, behaviour, arrivals)
    _route(trips, study.layout, network, arrivals)
    return state, trips


def _fill(whole: Table[Row], part: Table[Row] | ArrayLike) -> None:
    """Copy into the first rows and columns of a table that has room for any study."""
    rows = np.asarray(part)
    np.asarray(whole)[tuple(map(slice, rows.shape))] = rows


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


def _set_up_signal(s: State, layout: Layout, simulation: Simulation) -> None:
    signal = s.signal
    signal.cam_count, signal.phase_count = len(simulation.cams), len(simulation.phases)
    if simulation.phases:
        first = simulation.phases[0]
        signal.cam = signal.previous_cam = simulation.green_cam(first.number)
        signal.remaining = first.initial_s + first.extension_s
    elif simulation.cams:
        signal.remaining = simulation.cams[0].seconds
    for row, detector in zip(s.detectors, simulation.detectors, strict=False):
        row.begin, row.end = detector.begin_ft, detector.end_ft
        row.senses_presence = detector.senses_presence
    _fill(s.phases, _phases(simulation))
    _fill(s.cam_seconds, [cam.seconds for cam in simulation.cams])
    _fill(s.aspects, _aspects(layout, simulation))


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


def _aspects(layout: Layout, simulation: Simulation) -> NDArray[np.int64]:
    """By cam, inbound lane and turn. With no signal there is one cam, and it shows nothing."""
    indications = {each for cam in simulation.cams for each in cam.indications}
    by_turn = {each: [int(aspect_of(each, turn)) for turn in Turn] for each in indications}
    shown = [[by_turn[each] for each in cam.indications] for cam in simulation.cams]
    return np.array(shown or np.zeros((1, len(layout.inbound_lanes()), len(Turn))), np.int64)


def _phases(simulation: Simulation) -> Table[Phase]:
    phases = table(Phase, len(simulation.phases))
    index = {phase.number: at for at, phase in enumerate(simulation.phases)}
    bit = {detector.number: 1 << at for at, detector in enumerate(simulation.detectors)}
    for row, phase in zip(phases, simulation.phases, strict=True):
        row.initial, row.extension = phase.initial_s, phase.extension_s
        row.maximum, row.amber, row.all_red = phase.maximum_s, phase.amber_s, phase.all_red_s
        row.may_skip, row.on_recall = phase.may_skip, phase.on_recall
        row.is_minor_movement, row.needs_all = phase.minor_movement, phase.needs_all_detectors
        row.plain = sum({bit[number] for number in phase.detectors if number > 0})
        row.negated = sum({bit[-number] for number in phase.detectors if number < 0})
        row.green_cam, row.next_count = simulation.green_cam(phase.number), len(phase.next_phases)
        row.next[: row.next_count] = [index[number] for number in phase.next_phases]
        singles = [index[phase.number + n] for n in (1, 2)] if phase.dual_left else [NONE] * 2
        row.single_lefts[:] = singles
    column(phases, Phase.is_main_street)[:1] = simulation.control is Control.SEMI_ACTUATED
    return phases
