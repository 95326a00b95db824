"""Checks of the simulation deck, alone and against the geometry."""

import math
from collections.abc import Iterator

from cardsim._core.findings import Finding, Severity
from cardsim.texas._input.findings import complaint, error, warning
from cardsim.texas._input.geometry_cards import TrafficOptionsCard
from cardsim.texas._input.simulation_cards import (
    ALL_CONTROLS,
    LANE_CONTROLS,
    LaneControlCard,
    ParameterCard,
)
from cardsim.texas._input.simulation_reader import SimulationCards
from cardsim.texas._study import Approach, Control, LaneControl, Layout, Simulation, Turn

MOST_STEPS = 1_500_000
STOP_CAPACITY = "stop-capacity"

# About half of what such a lane can serve. Below it, queues are rare by either reckoning.
_BUSY_STOP_LANE_VPH = 200

_SIGNALS = {LaneControl.SIGNAL, LaneControl.LEFT_ON_RED, LaneControl.RIGHT_ON_RED}
_SIGNS = {LaneControl.UNCONTROLLED, LaneControl.YIELD, LaneControl.STOP}
# The lane controls that each kind of intersection allows, and those of which it needs one.
_ALLOWED = {
    Control.UNCONTROLLED: ({LaneControl.UNCONTROLLED}, {LaneControl.UNCONTROLLED}),
    Control.YIELD: (_SIGNS - {LaneControl.STOP}, {LaneControl.YIELD}),
    Control.LESS_THAN_ALL_WAY_STOP: (_SIGNS, {LaneControl.STOP}),
    Control.ALL_WAY_STOP: (_SIGNS - {LaneControl.UNCONTROLLED}, {LaneControl.STOP}),
}
_ON_RED = {LaneControl.LEFT_ON_RED: Turn.LEFT, LaneControl.RIGHT_ON_RED: Turn.RIGHT}


def check_simulation(deck: SimulationCards, simulation: Simulation) -> Iterator[Finding]:
    steps = simulation.start_up_steps + simulation.measured_steps
    if steps > MOST_STEPS:
        message = f"this asks for {steps:,} steps, and the limit is {MOST_STEPS:,}"
        cure = "shorten the time, or lengthen the step"
        yield error(deck.parameters, ParameterCard.measured_min, "too-large", message, cure)
    allowed, needed = _ALLOWED.get(simulation.control, (_SIGNS | _SIGNALS, _SIGNALS))
    kind, cure = (
        ALL_CONTROLS[simulation.control],
        "correct the lane's control or the intersection's",
    )
    for control, field in zip(
        simulation.lane_controls, LaneControlCard.controls.fields, strict=False
    ):
        if control not in (*allowed, LaneControl.NONE):
            message = (
                f"'{LANE_CONTROLS[control]}' does not go with control {simulation.control}, {kind}"
            )
            yield error(deck.lane_controls, field, "lane-control", message, cure)
    if not needed & set(simulation.lane_controls):
        message = f"the control is '{kind}', but no lane has '{LANE_CONTROLS[min(needed)]}'"
        yield warning(deck.lane_controls, None, "lane-control", message, cure)


def minutes_of_traffic(start_up_min: float, measured_min: float) -> int:
    """The least that last a run."""
    return math.ceil(round(start_up_min + measured_min, 6))


def check_traffic_lasts(options: TrafficOptionsCard, simulation: Simulation) -> Iterator[Finding]:
    """A finding about the geometry deck."""
    times = simulation.start_up_min, simulation.measured_min
    if (needed := minutes_of_traffic(*times)) > options.minutes:
        message = (
            f"the run lasts {sum(times):g} min, but traffic is generated for {options.minutes}, "
            "so the volumes and delays will be too low"
        )
        cure = f"punch {needed}, or shorten the run"
        yield warning(options, TrafficOptionsCard.minutes, "traffic-runs-out", message, cure)


def stop_capacity_notes(
    deck: SimulationCards, simulation: Simulation, layout: Layout
) -> Iterator[Finding]:
    """One note, at the busiest stop lane, if it has traffic enough for the matter to show."""
    lanes = zip(
        layout.lanes(), simulation.lane_controls, LaneControlCard.controls.fields, strict=False
    )
    loads = [
        (_vph_a_lane(a), a.number, field) for (a, _), c, field in lanes if c is LaneControl.STOP
    ]
    volume, number, field = max(loads, key=lambda load: load[0], default=(0, 0, None))
    if volume >= _BUSY_STOP_LANE_VPH:
        message = (
            "in the TEXAS Model a lone stop lane serves some 400 to 450 veh/h, about half of the "
            f"HCM's capacity, and approach {number} has {volume:,.0f} veh/h a lane"
        )
        cure = "expect longer delays than the HCM's, and take care in comparing with a signal"
        yield complaint(Severity.NOTE, deck.lane_controls, field, STOP_CAPACITY, message, cure)


def _vph_a_lane(approach: Approach) -> float:
    volume = max((each.volume_vph for each in approach.demands), default=0)
    return volume / max(1, sum(lane.is_open_at_end for lane in approach.lanes))


def check_against_geometry(
    deck: SimulationCards, simulation: Simulation, layout: Layout
) -> Iterator[Finding]:
    card, fields = deck.lane_controls, LaneControlCard.controls.fields
    # A blank reads as 0, so a card that was written again may have zeros there.
    if str(card)[len(simulation.lane_controls) : len(fields)].strip(" 0"):
        message = f"it has more codes than the geometry's {len(simulation.lane_controls)} lanes"
        yield error(card, None, "lane-control", message, "check that the decks belong together")
    for (approach, lane), control, field in zip(
        layout.lanes(), simulation.lane_controls, fields, strict=False
    ):
        name = f"lane {lane.number} of approach {approach.number}"
        has_stop_line = approach.demand is not None and lane.is_open_at_end
        if has_stop_line == (control is LaneControl.NONE):
            message = f"{name} {'enters' if has_stop_line else 'does not enter'} the intersection"
            cure = f"punch {'2 to 7' if has_stop_line else '1'}; codes follow the lane cards' order"
            yield error(card, field, "lane-control", message, cure)
        elif control in _ON_RED and _ON_RED[control] not in lane.turns:
            message = f"{name} has no {_ON_RED[control].label.lower()} turn to make on red"
            yield warning(card, field, "no-turn-on-red", message, "punch 5, or check the order")
