"""Moves the vehicles of one link through a step."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import (
    advance,
    farthest_stop_that_matters,
    following,
    freely,
    peak_deceleration,
    set_desired_speed,
    slowing,
    stopping,
    stopping_distance,
)
from cardsim.texas._engine.conflicts import give_way, merging_gap
from cardsim.texas._engine.lane_changes import merging_room
from cardsim.texas._engine.right_of_way import stop_waiting
from cardsim.texas._engine.signals.control import sense
from cardsim.texas._engine.state import FAR, NONE, Kind, Link, State, Vehicle
from cardsim.texas._engine.trips import join_link, leave_link

# What the things ahead allow: an acceleration, a distance in which the driver means to stop,
# one in which the vehicle must stay able to stop, and one that it cannot pass in this step.
Limits = tuple[float, float, float, float]
# A vehicle stops this far short, so that rounding cannot carry its bumper over a line.
_SHORT_FT = 1.0e-6


@compiled
def move_link(s: State, link: Link) -> None:
    me, queue = link.first, 0
    # A queue forms only at a stop line (5.3.23).
    is_queue_whole = link.kind == Kind.INBOUND and not link.is_dead_end
    while me != NONE:
        vehicle = s.vehicles[me]
        behind, old_speed = vehicle.behind, vehicle.speed
        moved, gap = _drive(s, link, vehicle)
        for at in range(link.detector_count):
            front = vehicle.position
            sense(s.signal, link.detectors[at], front, front - vehicle.length, moved)
        is_queue_whole = tallies.join_queue(s.rules, link, vehicle, gap - moved, is_queue_whole)
        if vehicle.position > link.end and link.kind != Kind.OUTBOUND:
            _move_on(s, me)
        queue += tallies.is_queued(vehicle)
        tallies.count_move(s, vehicle, moved, old_speed)
        me = behind
    tallies.count_queue(s, link, queue)


@compiled
def _drive(s: State, link: Link, vehicle: Vehicle) -> tuple[float, float]:
    """Gives the distance moved, and the gap that there was to the vehicle ahead on the link."""
    rules = s.rules
    step = rules.step_s
    limits, gap = (freely(rules, vehicle, step), FAR, FAR, FAR), FAR
    if vehicle.ahead != NONE:
        leader = s.vehicles[vehicle.ahead]
        gap = leader.position - leader.length - vehicle.position
        limits = _behind(s, vehicle, leader, gap, limits)
    if vehicle.has_claim:
        limits = _through_intersection(s, link, vehicle, limits)
    if link.is_dead_end or (link.kind == Kind.INBOUND and not vehicle.has_claim):
        limits = _before_line(s, link, vehicle, limits)
    if vehicle.guide != NONE:
        limits = _beside_guide(s, vehicle, s.vehicles[vehicle.guide], limits)
        vehicle.guide = NONE
    wanted, stop_in, safe, limit = limits
    if link.kind == Kind.INBOUND and vehicle.path != NONE:
        turn_speed = vehicle.desired * s.links[vehicle.path].speed_limit / link.speed_limit
        if turn_speed < vehicle.desired:
            distance = link.end + rules.into_turn - vehicle.position
            wanted = min(wanted, slowing(rules, vehicle, distance, turn_speed, step))
    if vehicle.moves_at > s.now + step / 2:
        stop_in = min(stop_in, vehicle.speed * step)
    if stop_in < FAR and stop_in < farthest_stop_that_matters(rules, vehicle):
        wanted = min(wanted, stopping(rules, vehicle, stop_in, step))
        limit = min(limit, max(stop_in, vehicle.speed * step / 2))
    moved = advance(rules, vehicle, wanted, safe, limit)
    vehicle.stop_in = FAR if stop_in == FAR else max(stop_in - moved, 0.0)
    return moved, gap


@compiled
def _behind(s: State, vehicle: Vehicle, leader: Vehicle, gap: float, limits: Limits) -> Limits:
    """Follow a moving leader, and plan to stop behind the place where the leader will."""
    rules = s.rules
    wanted, stop_in, safe, limit = limits
    is_stopping = False
    if leader.stop_in < FAR:
        stop_in = min(stop_in, gap + leader.stop_in - rules.standstill_gap)
        is_stopping = leader.acceleration < 0 and leader.stop_in < stopping_distance(rules, leader)
    if leader.speed == 0:
        stop_in = min(stop_in, gap - rules.standstill_gap)
    elif not is_stopping:
        steady_gap = gap - vehicle.speed * rules.step_s
        wanted = min(wanted, following(rules, vehicle, steady_gap, leader.speed))
    leaders_stop = min(leader.speed**2 * rules.hard_stop, leader.stop_in)
    clear = gap - rules.least_gap
    return wanted, stop_in, min(safe, clear + leaders_stop), min(limit, clear)


@compiled
def _before_line(s: State, link: Link, vehicle: Vehicle, limits: Limits) -> Limits:
    distance = link.end - vehicle.position
    limits = _behind_predecessor(s, link, vehicle, limits)
    planned = distance
    if vehicle.path == NONE and not link.is_dead_end:
        planned = min(distance, vehicle.change_by - vehicle.position)
    return limits[0], min(limits[1], planned), limits[2], min(limits[3], distance - _SHORT_FT)


@compiled
def _behind_predecessor(s: State, link: Link, vehicle: Vehicle, limits: Limits) -> Limits:
    """The one who left the lane last is in the way until its rear is over the line."""
    if link.kind == Kind.INBOUND:
        if vehicle.ahead != NONE:
            return limits
        vehicle.predecessor, vehicle.predecessor_trip = link.last_out, link.last_out_trip
    if vehicle.predecessor == NONE or link.kind == Kind.OUTBOUND:
        return limits
    other = s.vehicles[vehicle.predecessor]
    rear = other.position + other.shift - other.length
    if other.trip != vehicle.predecessor_trip or rear > 0:
        return limits
    gap = rear - vehicle.position - vehicle.shift
    wanted, stop_in, safe, limit = _behind(s, vehicle, other, gap, limits)
    # One who is leaving by another path is kept clear of, but not followed.
    is_parting = other.path != vehicle.path and other.speed >= s.rules.stopped_speed
    return limits[0] if is_parting else wanted, stop_in, safe, limit


@compiled
def _through_intersection(s: State, link: Link, vehicle: Vehicle, limits: Limits) -> Limits:
    """One who has the right to enter looks ahead along the path and the outbound lane."""
    rules, path = s.rules, s.links[vehicle.path]
    past_line = vehicle.position + vehicle.shift
    limits = _behind_predecessor(s, link, vehicle, limits)
    if link.kind != Kind.OUTBOUND and (
        vehicle.ahead == NONE or s.vehicles[vehicle.ahead].path != vehicle.path
    ):
        outbound = s.links[path.exit]
        last, start = path.last, 0.0
        if link.kind == Kind.PATH or last == NONE:
            last, start = outbound.last, path.end - outbound.begin
        if last != NONE:
            leader = s.vehicles[last]
            rear = start + leader.position - leader.length
            # One who merged from another path is in the way only from the merge on.
            if leader.path != vehicle.path:
                rear = max(rear, path.end - rules.conflict_clearance + rules.least_gap)
            limits = _behind(s, vehicle, leader, rear - past_line, limits)
        elif outbound.is_dead_end:
            room = start + outbound.end - past_line
            limits = limits[0], min(limits[1], room), limits[2], min(limits[3], room - _SHORT_FT)
    if not vehicle.gives_way:
        return limits
    wanted, free, merging = give_way(s, vehicle)
    if merging != NONE:
        other = s.vehicles[merging]
        gap = merging_gap(s, vehicle, other) - vehicle.speed * rules.step_s
        wanted = min(
            wanted, max(following(rules, vehicle, gap, other.speed), -rules.gentle_braking)
        )
    return min(limits[0], wanted), limits[1], limits[2], min(limits[3], free)


@compiled
def _beside_guide(s: State, vehicle: Vehicle, guide: Vehicle, limits: Limits) -> Limits:
    """Keep behind a vehicle in the next lane, but never by braking hard for it."""
    rules = s.rules
    gap = guide.position - guide.length - vehicle.position - merging_room(rules, vehicle)
    if guide.speed >= rules.stopped_speed:
        steady_gap = gap + rules.standstill_gap - vehicle.speed * rules.step_s
        wanted = following(rules, vehicle, steady_gap, guide.speed)
    else:
        wanted = stopping(rules, vehicle, gap, rules.step_s)
    wanted = max(wanted, -peak_deceleration(rules, vehicle) / 2)
    return min(limits[0], wanted), limits[1], limits[2], limits[3]


@compiled
def _move_on(s: State, me: int) -> None:
    """From an inbound lane to the path, and from the path to the outbound lane."""
    vehicle = s.vehicles[me]
    link = s.links[vehicle.link]
    while link.kind != Kind.OUTBOUND and vehicle.position > link.end:
        index = link.exit
        if link.kind == Kind.INBOUND:
            index = vehicle.path
            tallies.leave_queue(vehicle)
            link.last_out, link.last_out_trip = me, vehicle.trip
            stop_waiting(s, vehicle, me)
        onward = s.links[index]
        vehicle.position += onward.begin - link.end
        vehicle.shift -= onward.begin - link.end
        set_desired_speed(s.rules, vehicle, vehicle.desired * onward.speed_limit / link.speed_limit)
        leave_link(s, link, vehicle)
        join_link(s, me, index, NONE)
        link = onward
