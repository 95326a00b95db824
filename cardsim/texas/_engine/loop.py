"""The time step (report, Figure 5.3)."""

from cardsim._core.simulation.engine import compiled, entry
from cardsim._core.simulation.records import Table
from cardsim.texas._engine import tallies
from cardsim.texas._engine.claims import review_claims
from cardsim.texas._engine.exit_lanes import mind_exit_lanes
from cardsim.texas._engine.internal_roads import first_in_line, line_up
from cardsim.texas._engine.lane_changes import change_lanes
from cardsim.texas._engine.motion import move_link
from cardsim.texas._engine.right_of_way import admit, admit_early_left, note_arrival
from cardsim.texas._engine.signal_response import obey_signal
from cardsim.texas._engine.signals.control import step_signal
from cardsim.texas._engine.stalls import watch_for_stalls
from cardsim.texas._engine.state import MOST_INSIDE, NONE, Kind, State, Trace, Trip
from cardsim.texas._engine.trajectories import trace_step
from cardsim.texas._engine.trips import log_in, log_out
from cardsim.texas._study import Drivers


@entry
def advance(state: Table[State], trips: Table[Trip], trace: Table[Trace], steps: int) -> int:
    """Take up to so many steps, but stop before the trace could overflow."""
    s = state[0]
    for done in range(steps):
        if len(trace) and s.traced + MOST_INSIDE > len(trace):
            return done
        _step(s, trips, trace)
    return steps


@compiled
def _step(s: State, trips: Table[Trip], trace: Table[Trace]) -> None:
    rules = s.rules
    review_claims(s)
    _decide(s)
    if rules.has_signal:
        tallies.count_ambers(s)
    tallies.count_updates(s)
    for at in range(s.link_count):
        link = s.links[s.order[at]]
        if link.first != NONE:
            move_link(s, link)
    for index in range(s.first_path):
        link = s.links[index]
        while link.first != NONE and s.vehicles[link.first].position > link.end:
            log_out(s, trips, s.vehicles[link.first])
    s.now = (s.step + 1) * rules.step_s
    while s.next_trip < len(trips) and trips[s.next_trip].entry <= s.now:
        log_in(s, trips, s.next_trip)
        s.next_trip += 1
    if len(trace):
        trace_step(s, trace)
    if rules.has_signal:
        step_signal(s.signal, tallies.is_measuring(s))
    tallies.count_inside(s)
    s.step += 1
    if s.step % rules.look_steps == 0:
        watch_for_stalls(s, rules.look_steps * rules.step_s)


@compiled
def _decide(s: State) -> None:
    _approach(s)
    _ask_for_way(s)
    if s.rules.drivers == Drivers.VERSION_6:
        mind_exit_lanes(s)


@compiled
def _approach(s: State) -> None:
    """Drivers change lanes, read their signals, and take their turns at a stop line."""
    for index in range(s.link_count):
        link = s.links[index]
        if link.first != NONE and (link.kind == Kind.INBOUND or link.is_dead_end):
            change_lanes(s, link)
    if s.rules.is_diamond:
        line_up(s)
    for index in range(s.first_inbound, s.link_count):
        link = s.links[index]
        if link.is_dead_end or first_in_line(link) == NONE:
            continue
        if link.has_signal:
            obey_signal(s, link)
        if link.first != NONE and not link.has_signal:
            note_arrival(s, link)
        elif link.first != NONE and s.rules.drivers == Drivers.VERSION_6:
            admit_early_left(s, link)
    if s.rules.is_diamond:
        line_up(s)


@compiled
def _ask_for_way(s: State) -> None:
    """Drivers with priority claim their paths before any other looks for a gap."""
    # Of two who decide in one step the first wins, so no approach may always be first.
    count = s.link_count - s.first_inbound
    start = _scrambled(s.step) % count
    for sweep in range(2):
        for at in range(count):
            link = s.links[s.first_inbound + (start + at) % count]
            if first_in_line(link) != NONE and not link.is_dead_end:
                admit(s, link, sweep == 0)


@compiled
def _scrambled(step: int) -> int:
    """Knuth's multiplicative hash, so that no rhythm of the traffic keeps in time with it."""
    return (step * 2654435761 & 0xFFFFFFFF) >> 16
