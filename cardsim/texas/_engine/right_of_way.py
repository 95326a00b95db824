"""Who may enter the intersection, under signs and signals (report, section 5.3.11).

Every driver plans to stop at the line until given the right to enter. In a lane, those who
have that right are always the first ones.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import critical_distance, stopping_distance
from cardsim.texas._engine.conflicts import (
    arrival,
    can_see_enough,
    claim,
    ranks_open,
    release,
    remove,
)
from cardsim.texas._engine.signals.control import amber_remaining
from cardsim.texas._engine.state import NONE, Link, State, Vehicle
from cardsim.texas._study import Aspect, Control, LaneControl, Turn


@compiled
def obey_signal(s: State, link: Link) -> None:
    """Take back the right to enter from those who must now stop."""
    me, is_stopping = link.first, False
    while me != NONE:
        vehicle = s.vehicles[me]
        if vehicle.path == NONE:
            return
        aspect = s.signal.aspects[link.signal_lane, vehicle.turn]
        before = s.signal.previous[link.signal_lane, vehicle.turn]
        if not vehicle.has_claim:
            if before == Aspect.RED and aspect != before and me == link.first:
                _react_to_green(s, vehicle)
            return
        is_stopping = is_stopping or _must_stop(s, link, vehicle, aspect, aspect != before)
        if is_stopping:
            release(s, vehicle, me)
        me = vehicle.behind


@compiled
def _react_to_green(s: State, vehicle: Vehicle) -> None:
    if vehicle.speed < s.rules.stopped_speed:
        vehicle.moves_at = s.now + vehicle.reaction + s.rules.hesitation_s


@compiled
def _must_stop(s: State, link: Link, vehicle: Vehicle, aspect: Aspect, is_new: bool) -> bool:
    rules = s.rules
    distance = link.end - vehicle.position
    if vehicle.turns_on_red:
        return False
    if aspect == Aspect.RED:
        return True
    needed = stopping_distance(rules, vehicle) / rules.amber_braking
    can_stop = distance >= max(needed, rules.at_line)
    if aspect == Aspect.AMBER:
        remaining = amber_remaining(s.signal, link.signal_lane, vehicle.turn)
        at_this_speed = distance / max(vehicle.speed, rules.at_line / rules.step_s)
        time = max(arrival(s, vehicle, 0.0)[0], at_this_speed)
        is_late = time > remaining and distance >= vehicle.speed**2 / (2 * rules.emergency_braking)
        return is_late or (is_new and can_stop)
    return is_new and can_stop and not _has_priority(s, link, vehicle)


@compiled
def turns_left(vehicle: Vehicle) -> bool:
    """A U-turn counts as a left turn."""
    return vehicle.turn == Turn.LEFT or vehicle.turn == Turn.U_TURN


@compiled
def _has_priority(s: State, link: Link, vehicle: Vehicle) -> bool:
    if link.has_signal:
        aspect = s.signal.aspects[link.signal_lane, vehicle.turn]
        if aspect != Aspect.GREEN:
            return aspect == Aspect.PROTECTED
    elif link.control != LaneControl.UNCONTROLLED or s.rules.control == Control.UNCONTROLLED:
        return False
    return not turns_left(vehicle) and not s.links[vehicle.path].changes_lanes


@compiled
def admit(s: State, link: Link, has_priority: bool) -> None:
    """Give the right to enter, from the front of a lane, to drivers with priority or without.

    Those behind a left turner wait a step, or they would shut out the opposing left turner.
    """
    me = link.first
    while me != NONE:
        vehicle = s.vehicles[me]
        if not vehicle.has_claim:
            if vehicle.path == NONE or _has_priority(s, link, vehicle) != has_priority:
                return
            if has_priority:
                if not _is_within_influence(s, link, vehicle):
                    return
            elif not _may_look_for_gap(s, link, me):
                return
            after, before = ranks_open(s, vehicle, not has_priority)
            vehicle.is_delayed = before <= after
            if vehicle.is_delayed:
                vehicle.blocked_at = s.now
                return
            is_hesitating = vehicle.speed == 0 and s.now < vehicle.blocked_at + s.rules.hesitation_s
            if is_hesitating and not has_priority and link.control != LaneControl.UNCONTROLLED:
                return
            claim(s, me, after, before)
            if link.allows_turn_on_red:
                aspect = s.signal.aspects[link.signal_lane, vehicle.turn]
                vehicle.turns_on_red = aspect == Aspect.RED
        me = vehicle.behind


@compiled
def _is_within_influence(s: State, link: Link, vehicle: Vehicle) -> bool:
    """Whether the driver is so near that others must give way, or must soon begin to brake."""
    rules = s.rules
    reach = (rules.decision_time + rules.priority_time + rules.lead_s) * vehicle.desired
    braking = critical_distance(rules, vehicle, rules.step_s) + vehicle.speed * rules.step_s
    return link.end - vehicle.position <= max(reach, braking)


@compiled
def _may_look_for_gap(s: State, link: Link, me: int) -> bool:
    rules, vehicle = s.rules, s.vehicles[me]
    is_at_line = vehicle.speed == 0 and link.end - vehicle.position <= rules.at_line
    if link.has_signal:
        aspect = s.signal.aspects[link.signal_lane, vehicle.turn]
        if aspect == Aspect.RED:
            turn = Turn.LEFT if link.control == LaneControl.LEFT_ON_RED else Turn.RIGHT
            return is_at_line and link.allows_turn_on_red and vehicle.turn == turn
        if aspect == Aspect.AMBER:
            return is_at_line and (vehicle.is_delayed or turns_left(vehicle))
        return _is_deciding(s, link, vehicle)
    if is_at_line and not vehicle.is_at_line:
        _start_waiting(s, me)
    if vehicle.is_at_line:
        return s.now + rules.step_s / 2 >= vehicle.moves_at and _has_precedence(s, me)
    if link.control == LaneControl.STOP or not _is_deciding(s, link, vehicle):
        return False
    if rules.control == Control.UNCONTROLLED and _anyone_waits(s):
        return False
    is_major = link.control == LaneControl.UNCONTROLLED and rules.control == Control.YIELD
    return _has_precedence(s, me) and (is_major or can_see_enough(s, vehicle))


@compiled
def _is_deciding(s: State, link: Link, vehicle: Vehicle) -> bool:
    rules = s.rules
    horizon = rules.decision_time
    if rules.control == Control.UNCONTROLLED:
        horizon = rules.uncontrolled_decision_time
    elif rules.control == Control.YIELD and link.control == LaneControl.UNCONTROLLED:
        horizon += rules.priority_time + rules.lead_s
    distance = link.end - vehicle.position
    if distance > horizon * max(vehicle.speed, vehicle.desired):
        return False
    wait = max(0.0, vehicle.moves_at - s.now)
    return distance <= rules.at_line or arrival(s, vehicle, 0.0)[0] - wait <= horizon


@compiled
def _anyone_waits(s: State) -> bool:
    waiting = 0
    for at in range(s.waiting_count):
        waiting += not s.vehicles[s.waiting[at]].has_claim
    return waiting > 0


@compiled
def _start_waiting(s: State, me: int) -> None:
    """Join the list in order of arrival, but ahead of one on the left who has only just come."""
    vehicle = s.vehicles[me]
    link, place = s.links[vehicle.link], s.waiting_count
    for at in range(s.waiting_count - 1, -1, -1):
        other = s.vehicles[s.waiting[at]]
        view = s.views[link.approach, s.links[other.link].approach]
        if view.is_to_the_left and s.now - other.stopped_at <= vehicle.reaction:
            place = at
    for at in range(s.waiting_count, place, -1):
        s.waiting[at] = s.waiting[at - 1]
    s.waiting[place] = me
    s.waiting_count += 1
    vehicle.is_at_line, vehicle.is_delayed, vehicle.stopped_at = True, False, s.now
    vehicle.moves_at = s.now + _hesitation(s, vehicle)


@compiled
def _hesitation(s: State, vehicle: Vehicle) -> float:
    """Equation 8.1."""
    rules = s.rules
    crowding = (vehicle.reaction + 1) * s.waiting_count / rules.crowd_size
    return rules.hesitation_reactions * vehicle.reaction + min(crowding, rules.most_crowding)


@compiled
def _has_precedence(s: State, me: int) -> bool:
    """Whether nobody who stopped earlier on a conflicting path must be let go first."""
    vehicle = s.vehicles[me]
    is_major = _is_major(s, s.links[vehicle.link])
    is_earlier = True
    for at in range(s.waiting_count):
        other = s.vehicles[s.waiting[at]]
        is_earlier = is_earlier and s.waiting[at] != me
        pair = s.pairs[vehicle.path, other.path]
        if other.has_claim or pair.stop == pair.start:
            continue
        if _is_major(s, s.links[other.link]) != is_major:
            if not is_major:
                return False
        elif is_earlier and not other.is_delayed:
            return False
    return True


@compiled
def _is_major(s: State, link: Link) -> bool:
    return link.control == LaneControl.UNCONTROLLED and s.rules.control != Control.UNCONTROLLED


@compiled
def withdraw(s: State, me: int) -> None:
    """One who changes lanes loses the right to enter, and the place among those waiting."""
    release(s, s.vehicles[me], me)
    stop_waiting(s, s.vehicles[me], me)


@compiled
def stop_waiting(s: State, vehicle: Vehicle, me: int) -> None:
    if vehicle.is_at_line:
        vehicle.is_at_line = vehicle.is_delayed = False
        s.waiting_count = remove(s.waiting, s.waiting_count, me)
