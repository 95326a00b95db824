"""Checks of the simulation deck, alone and against the geometry."""

from collections.abc import Iterator

from cardsim._core.findings import Finding
from cardsim.texas._input.findings import error, warning
from cardsim.texas._input.simulation_cards import (
    ALL_CONTROLS,
    LANE_CONTROLS,
    LaneControlCard,
    ParameterCard,
)
from cardsim.texas._input.simulation_reader import SimulationCards
from cardsim.texas._study import Control, LaneControl, Layout, Simulation, Turn

MOST_STEPS = 1_500_000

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


def check_against_geometry(
    deck: SimulationCards, simulation: Simulation, layout: Layout, traffic_minutes: int
) -> Iterator[Finding]:
    minutes = simulation.start_up_min + simulation.measured_min
    if minutes > traffic_minutes:
        message = f"the run lasts {minutes:g} min, but traffic is generated for {traffic_minutes}"
        cure = "raise columns 5-8 of the geometry deck's traffic options card"
        place = (ParameterCard.start_up_min, ParameterCard.measured_min)
        yield warning(deck.parameters, place, "traffic-runs-out", message, cure)
    card, fields = deck.lane_controls, LaneControlCard.controls.fields
    if str(card)[len(simulation.lane_controls) : len(fields)].strip():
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
