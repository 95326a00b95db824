"""Moves the vehicles of one link through a step."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import (
    advance,
    farthest_stop_that_matters,
    freely,
    set_desired_speed,
    stopping,
)
from cardsim.texas._engine.looking_ahead import behind, beside_guide, over_junction, up_to
from cardsim.texas._engine.orders import ordered_stop, serve_stop
from cardsim.texas._engine.signals.control import sense
from cardsim.texas._engine.state import FAR, NONE, Kind, Link, State, Vehicle
from cardsim.texas._engine.stop_lines import stop_waiting
from cardsim.texas._engine.trips import choose_path, join_link, leave_link


@compiled
def move_link(s: State, link: Link) -> None:
    me, queue = link.first, 0
    # A queue forms only at a stop line (5.3.23).
    is_queue_whole = link.kind == Kind.INBOUND and not link.is_dead_end
    # The rear of a vehicle on a path may still be over a detector in the lane that it left.
    lane = s.links[link.origin] if link.kind == Kind.PATH else link
    along = lane.end if link.kind == Kind.PATH else 0.0
    while me != NONE:
        vehicle = s.vehicles[me]
        me, old_speed = vehicle.behind, vehicle.speed
        moved, gap = _drive(s, link, vehicle)
        for at in range(lane.detector_count):
            front = along + vehicle.position
            sense(s.signal, lane.detectors[at], front, front - vehicle.length, moved)
        if vehicle.speed < s.rules.stopped_speed:
            vehicle.halted_at = min(vehicle.halted_at, s.now)
            if s.now < vehicle.lane_change_end:
                # A vehicle cannot slide sideways, so its lane change slows down with it.
                vehicle.lane_change_end += s.rules.step_s * (
                    1 - vehicle.speed / s.rules.stopped_speed
                )
        is_queue_whole = tallies.join_queue(s.rules, link, vehicle, gap - moved, is_queue_whole)
        if vehicle.position > link.end and vehicle.passages[vehicle.stage].has_claim:
            tallies.leave_queue(vehicle)
        tallies.count_move(s, vehicle, moved, old_speed)
        if vehicle.position > link.end:
            _move_on(s, vehicle)
        queue += tallies.is_queued(vehicle)
    tallies.count_queue(s, link, queue)


@compiled
def _drive(s: State, link: Link, vehicle: Vehicle) -> tuple[float, float]:
    """Gives the distance moved, and the gap that there was to the vehicle ahead on the link."""
    rules = s.rules
    step = rules.step_s
    limits, gap = (freely(rules, vehicle, vehicle.desired), FAR, FAR, FAR), FAR
    if vehicle.ahead != NONE:
        leader = s.vehicles[vehicle.ahead]
        gap = leader.position - leader.length - vehicle.position
        limits = behind(s, vehicle, leader, gap, limits)
    if link.is_dead_end:
        limits = up_to(link.end - vehicle.position, limits)
    for stage in range(2 if rules.is_diamond else 1):
        passage = vehicle.passages[stage]
        is_next = link.kind == Kind.INBOUND and stage == link.stage and not link.is_dead_end
        is_after_next = stage > vehicle.stage and vehicle.passages[0].has_claim
        if passage.has_claim or is_next or (is_after_next and passage.origin != NONE):
            limits = over_junction(s, vehicle, stage, limits)
    if vehicle.guide != NONE:
        limits = beside_guide(s, vehicle, s.vehicles[vehicle.guide], limits)
        vehicle.guide = NONE
    wanted, stop_in, safe, limit = limits
    if vehicle.has_orders:
        distance = ordered_stop(s, link, vehicle)
        serve_stop(s, vehicle, distance)
        if distance < FAR:
            stop_in = min(stop_in, max(distance, vehicle.speed**2 * rules.hard_stop))
    if vehicle.stop_by < FAR:
        stop_in, vehicle.stop_by = min(stop_in, vehicle.stop_by - vehicle.position), FAR
    if vehicle.moves_at > s.now + step / 2:
        stop_in = min(stop_in, vehicle.speed * step)
    if stop_in < FAR and stop_in < farthest_stop_that_matters(rules, vehicle):
        wanted = min(wanted, stopping(rules, vehicle, stop_in))
        limit = min(limit, max(stop_in, vehicle.speed * step / 2))
    moved = advance(rules, vehicle, wanted, safe, limit)
    vehicle.stop_in = FAR if stop_in == FAR else max(stop_in - moved, 0.0)
    return moved, gap


@compiled
def _move_on(s: State, vehicle: Vehicle) -> None:
    """From a lane to its path, and from the path to the next lane.

    One who has pulled out beyond the stop line is still in the lane, until cleared to go.
    """
    link = s.links[vehicle.link]
    while link.kind != Kind.OUTBOUND and vehicle.position > link.end:
        index = link.exit
        if link.kind == Kind.INBOUND:
            if not vehicle.passages[link.stage].has_claim:
                return
            index = vehicle.passages[link.stage].path
            tallies.count_crossing(vehicle, index)
            link.last_out, link.last_out_trip = vehicle.row, vehicle.trip
            stop_waiting(s, vehicle)
        onward = s.links[index]
        vehicle.position += onward.begin - link.end
        for stage in range(2):
            vehicle.passages[stage].shift -= onward.begin - link.end
        set_desired_speed(s.rules, vehicle, vehicle.urge * onward.speed_limit)
        leave_link(s, link, vehicle)
        join_link(s, vehicle, index, NONE)
        if onward.kind == Kind.INBOUND:
            vehicle.stage, vehicle.halted_at, vehicle.pull_out = 1, FAR, 0.0
            vehicle.waiting_since = s.now
            tallies.count_internal_entry(s, onward, vehicle)
            if onward.is_dead_end:
                choose_path(s, vehicle)
        link = onward
