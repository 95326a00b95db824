"""Fills the engine's tables for the start of a run."""

import numpy as np

from cardsim._core.simulation.compiling import Record, Table, table
from cardsim._core.units import FPS_PER_MPH
from cardsim.texas._engine import constants, state
from cardsim.texas._engine.network import Network
from cardsim.texas._engine.state import NONE
from cardsim.texas._study import Control, Layout, Simulation, Study, Traffic, Turn, aspect_of
from cardsim.texas._traffic.stream import Arrivals

# Version 6 lets a vehicle want any speed, even none or more than it can reach.
_SLOWEST_FPS = 1.0


def new_state(study: Study, network: Network, arrivals: Arrivals) -> Table:
    """A table of one record."""
    simulation, whole = study.simulation, table(1, state.STATE)
    assert simulation
    run = whole[0].run
    _set_up_run(run, simulation, study.traffic, arrivals)
    run.first_path, run.first_inbound = network.first_path, network.first_inbound
    run.link_count, run.free_count = len(network.links), state.MOST_INSIDE
    run.cam_count, run.phase_count = len(simulation.cams), len(simulation.phases)
    detectors = table(len(simulation.detectors), state.DETECTOR)
    detectors[:] = [(d.begin_ft, d.end_ft, d.senses_presence) for d in simulation.detectors]
    for name, rows in {
        "links": network.links,
        "pairs": network.pairs,
        "crossings": network.crossings,
        "views": network.views,
        "phases": _phases(simulation),
        "detectors": detectors,
        "cam_seconds": np.array([cam.seconds for cam in simulation.cams]),
        "aspects": _aspects(study.layout, simulation),
        "free": np.arange(state.MOST_INSIDE)[::-1],
    }.items():
        whole[name][0][tuple(map(slice, rows.shape))] = rows
    return whole


def _set_up_run(run: Record, simulation: Simulation, traffic: Traffic, arrivals: Arrivals) -> None:
    run.step_s, run.start_up_steps = simulation.step_s, simulation.start_up_steps
    run.slow_speed = simulation.slow_speed_mph * FPS_PER_MPH
    run.queue_gap, run.control = simulation.queue_gap_ft, simulation.control
    run.spacing_exponent = simulation.spacing_exponent
    run.speed_exponent, run.sensitivity = simulation.speed_exponent, simulation.sensitivity
    run.lead, run.lag = simulation.lead_s, simulation.lag_s
    run.hesitation = simulation.hesitation_s
    run.dilemma_begin, run.dilemma_end = simulation.dilemma_begin_s, simulation.dilemma_end_s
    reactions = np.array([each.reaction_s for each in traffic.driver_classes])
    run.mean_reaction = (
        reactions[arrivals["driver_class"] - 1] if len(arrivals) else reactions
    ).mean()
    if simulation.phases:
        first = simulation.phases[0]
        run.cam = run.previous_cam = simulation.green_cam(first.number)
        run.remaining = first.initial_s + first.extension_s
    elif simulation.cams:
        run.remaining = simulation.cams[0].seconds


def new_trips(layout: Layout, traffic: Traffic, network: Network, arrivals: Arrivals) -> Table:
    trips = table(len(arrivals), state.TRIP)
    trips["entry"], trips["desired"] = arrivals["entry_s"], arrivals["desired_speed_fps"]
    vehicles, drivers = arrivals["vehicle_class"] - 1, arrivals["driver_class"] - 1
    for column, classes, own, name in (
        ("length", traffic.vehicle_classes, vehicles, "length_ft"),
        ("vehicle_factor", traffic.vehicle_classes, vehicles, "factor"),
        ("most_deceleration", traffic.vehicle_classes, vehicles, "deceleration_fps2"),
        ("most_acceleration", traffic.vehicle_classes, vehicles, "acceleration_fps2"),
        ("top_speed", traffic.vehicle_classes, vehicles, "top_speed_fps"),
        ("driver_factor", traffic.driver_classes, drivers, "factor"),
        ("reaction", traffic.driver_classes, drivers, "reaction_s"),
    ):
        trips[column] = np.take([getattr(each, name) for each in classes], own)
    trips["desired"] = np.clip(trips["desired"], _SLOWEST_FPS, trips["top_speed"])
    trips["vehicle_factor"] /= 100
    trips["driver_factor"] /= 100
    share = np.clip(
        trips["vehicle_factor"] ** constants.SLUGGISHNESS_POWER, constants.MOST_SLUGGISH, 1
    )
    trips["most_acceleration"] *= constants.UNIFORM_TO_PEAK_ACCELERATION * share
    for approach in layout.inbound:
        own = arrivals["approach"] == approach.number
        for lane in approach.lanes:
            link = network.links_of(approach.number, lane.number)[0]
            trips["link"][own & (arrivals["lane"] == lane.number)] = link
        for destination, outbound in enumerate(layout.outbound):
            bound = own & (arrivals["to_approach"] == outbound.number)
            trips["destination"][bound], trips["turn"][bound] = (
                destination,
                approach.turn_to(outbound),
            )
    return trips


def _aspects(layout: Layout, simulation: Simulation) -> Table:
    """By cam, inbound lane and turn. With no signal there is one cam, and it shows nothing."""
    shown = [
        [[aspect_of(indication, turn) for turn in Turn] for indication in cam.indications]
        for cam in simulation.cams
    ]
    return np.array(shown or np.zeros((1, len(layout.inbound_lanes()), len(Turn))), np.int64)


def _phases(simulation: Simulation) -> Table:
    phases = table(len(simulation.phases), state.PHASE)
    index = {phase.number: at for at, phase in enumerate(simulation.phases)}
    bit = {detector.number: 1 << at for at, detector in enumerate(simulation.detectors)}
    for row, phase in zip(phases, simulation.phases, strict=True):
        row.initial, row.extension, row.maximum = (
            phase.initial_s,
            phase.extension_s,
            phase.maximum_s,
        )
        row.amber, row.all_red = phase.amber_s, phase.all_red_s
        row.may_skip, row.on_recall = phase.may_skip, phase.on_recall
        row.is_minor_movement, row.needs_all = phase.minor_movement, phase.needs_all_detectors
        row.plain = sum({bit[number] for number in phase.detectors if number > 0})
        row.negated = sum({bit[-number] for number in phase.detectors if number < 0})
        row.green_cam, row.next_count = simulation.green_cam(phase.number), len(phase.next_phases)
        row.next[: row.next_count] = [index[number] for number in phase.next_phases]
        singles = [index[phase.number + n] for n in (1, 2)] if phase.dual_left else NONE
        row.single_lefts[:] = singles
    phases["is_main_street"][:1] = simulation.control is Control.SEMI_ACTUATED
    return phases
