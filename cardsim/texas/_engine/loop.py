"""The time step (report, Figure 5.3)."""

from cardsim._core.simulation.compiling import Table, compiled, entry
from cardsim.texas._engine.conflicts import review_claims
from cardsim.texas._engine.lane_changing import change_lanes, sideways
from cardsim.texas._engine.moving import move_link
from cardsim.texas._engine.right_of_way import admit, obey_signal
from cardsim.texas._engine.signals import step_signal
from cardsim.texas._engine.state import MOST_INSIDE, NONE, Kind, State
from cardsim.texas._engine.trips import log_in, log_out, tally_amber
from cardsim.texas._study import Aspect, Control, LaneControl, Turn

_TURNS = len(Turn)


@entry
def advance(state: Table, trips: Table, trace: Table, steps: int) -> int:
    """Take up to so many steps, but stop before the trace could overflow."""
    s = state[0]
    for done in range(steps):
        if len(trace) and s.run.traced + MOST_INSIDE > len(trace):
            return done
        _step(s, trips, trace)
    return steps


@compiled
def _step(s: State, trips: Table, trace: Table) -> None:
    run = s.run
    review_claims(s)
    _decide(s)
    if run.control >= Control.PRETIMED:
        _tally_ambers(s)
    run.updates += run.inside
    for index in range(run.link_count):
        if s.links[index].first != NONE:
            move_link(s, s.links[index])
    for index in range(run.first_path):
        link = s.links[index]
        while link.first != NONE and s.vehicles[link.first].position > link.end:
            log_out(s, trips, link.first)
    run.now = (run.step + 1) * run.step_s
    while run.next_trip < len(trips) and trips[run.next_trip].entry <= run.now:
        log_in(s, trips, run.next_trip)
        run.next_trip += 1
    if len(trace):
        _trace(s, trace)
    if run.control >= Control.PRETIMED:
        step_signal(s)
    if run.step >= run.start_up_steps:
        run.vehicle_sum += run.inside
        run.most_inside = max(run.most_inside, run.inside)
    run.most_ever_inside = max(run.most_ever_inside, run.inside)
    run.step += 1


@compiled
def _decide(s: State) -> None:
    """Drivers with priority claim their paths before any other looks for a gap."""
    run = s.run
    for index in range(run.link_count):
        link = s.links[index]
        if link.first != NONE and (link.kind == Kind.INBOUND or link.is_dead_end):
            change_lanes(s, link)
    # Of two who decide in one step the first wins, so no approach may always be first.
    is_backward = (run.step + run.next_trip) % 2
    for turn in range(2):
        for at in range(run.link_count - run.first_inbound):
            link = s.links[run.link_count - 1 - at if is_backward else run.first_inbound + at]
            if link.first != NONE and not link.is_dead_end:
                if turn == 0 and link.control >= LaneControl.SIGNAL:
                    obey_signal(s, link)
                admit(s, link, turn == 0)


@compiled
def _tally_ambers(s: State) -> None:
    run = s.run
    for index in range(run.first_inbound, run.link_count):
        link = s.links[index]
        is_due = run.cam != run.previous_cam
        for turn in range(_TURNS):
            is_due = is_due or s.aspects[run.cam, link.signal_lane, turn] == Aspect.AMBER
        if is_due and link.control >= LaneControl.SIGNAL:
            tally_amber(s, link)


@compiled
def _trace(s: State, trace: Table) -> None:
    run = s.run
    for index in range(run.link_count):
        link, me = s.links[index], s.links[index].first
        while me != NONE:
            vehicle, row = s.vehicles[me], trace[run.traced]
            row.step, row.trip, row.link, row.path = run.step + 1, vehicle.trip, index, vehicle.path
            row.position, row.past_line = vehicle.position, vehicle.position + vehicle.shift
            row.speed, row.acceleration = vehicle.speed, vehicle.acceleration
            row.sideways = sideways(run, vehicle)
            origin = link if vehicle.path == NONE else s.links[s.links[vehicle.path].origin]
            row.aspect = s.aspects[run.cam, origin.signal_lane, vehicle.turn]
            run.traced += 1
            me = vehicle.behind
