"""Who may enter a junction, under signs and signals (report, section 5.3.11).

Every driver plans to stop at the line until given the right to enter. In a lane, those who
have that right are always the first ones.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import critical_distance
from cardsim.texas._engine.claims import arrival, claim, past_line
from cardsim.texas._engine.gaps import can_see_enough, ranks_open
from cardsim.texas._engine.internal_roads import first_in_line, has_room, join_line, next_in_line
from cardsim.texas._engine.orders import is_forced_on, ordered_stop
from cardsim.texas._engine.signal_response import (
    aspect_seen,
    has_just_turned_green,
    must_give_way,
    turns_left,
)
from cardsim.texas._engine.state import FAR, NONE, Link, Passage, State, Vehicle
from cardsim.texas._engine.stop_lines import (
    anyone_waits,
    has_precedence,
    hesitation,
    is_major,
    start_waiting,
)
from cardsim.texas._study import Aspect, Control, Drivers, LaneControl, Turn


@compiled
def admit(s: State, link: Link, has_priority: bool) -> None:
    """Give the right to enter, from the front of a lane, to drivers with priority or without.

    Those behind a left turner wait a step, or they would shut out the opposing left turner.
    """
    me = first_in_line(link)
    while me != NONE:
        vehicle = s.vehicles[me]
        passage = vehicle.passages[link.stage]
        if not passage.has_claim:
            if passage.path == NONE or _has_priority(s, link, vehicle) != has_priority:
                return
            if has_priority:
                if not _is_within_influence(s, link, vehicle):
                    return
            elif not _may_look_for_gap(s, link, vehicle):
                return
            if not _try_to_enter(s, link, vehicle, not has_priority):
                return
        me = next_in_line(link, vehicle)


@compiled
def note_arrival(s: State, link: Link) -> None:
    """At an unsignalised line. All are listed before any looks, so that a tie goes to the right."""
    vehicle = s.vehicles[link.first]
    passage = vehicle.passages[link.stage]
    is_new = not (vehicle.is_at_line or passage.has_claim) and passage.path != NONE
    if is_new and _stands_at_line(s, vehicle, passage) and not _has_priority(s, link, vehicle):
        start_waiting(s, vehicle)


@compiled
def _stands_at_line(s: State, vehicle: Vehicle, passage: Passage) -> bool:
    return vehicle.speed == 0 and past_line(vehicle, passage) >= -s.rules.at_line


@compiled
def admit_early_left(s: State, link: Link) -> None:
    """At a new green, a quick driver of version 6 turns left before the other side has moved."""
    rules, vehicle = s.rules, s.vehicles[link.first]
    passage = vehicle.passages[link.stage]
    if passage.path == NONE or passage.has_claim or not has_just_turned_green(s, link, vehicle):
        return
    is_quick = vehicle.reaction <= rules.mean_reaction - rules.early_left_quickness
    is_nimble = vehicle.vehicle_factor > rules.early_left_factor
    is_nimble = is_nimble and vehicle.length <= rules.early_left_length
    is_at_line = past_line(vehicle, passage) >= -rules.at_line
    if is_quick and is_nimble and is_at_line and turns_left(passage):
        _try_to_enter(s, link, vehicle, True)


@compiled
def _try_to_enter(s: State, link: Link, vehicle: Vehicle, needs_gap: bool) -> bool:
    passage = vehicle.passages[link.stage]
    is_coming = vehicle.stage < link.stage
    if ordered_stop(s, link, vehicle) < FAR or (is_coming and not vehicle.passages[0].has_claim):
        return False
    passage.is_delayed = True
    is_held = s.now < s.links[s.links[passage.path].exit].held_until
    passage.lacks_room = is_held or not (is_coming or has_room(s, vehicle))
    if passage.lacks_room:
        return False
    # The whole hesitation counts in judging the gap, though the driver waits only so long.
    moves_at, wait = vehicle.moves_at, 0.0
    if vehicle.is_at_line and needs_gap and not is_coming:
        wait = hesitation(s, link, vehicle)
        vehicle.moves_at = s.now + wait
    after, before = ranks_open(s, vehicle, link.stage, needs_gap)
    if before <= after:
        vehicle.moves_at = moves_at
        return False
    if wait > 0:
        is_prompt = s.rules.drivers == Drivers.VERSION_6 and is_major(s, link)
        # The driver has already stood for the step in which it stopped, or last looked.
        wait = min(wait, s.rules.longest_hesitation) - s.rules.step_s
        vehicle.moves_at = s.now + (0.0 if is_prompt else wait)
    passage.is_delayed = False
    claim(s, vehicle, link.stage, after, before)
    passage.turns_on_red = link.has_signal and aspect_seen(s, link, vehicle) == Aspect.RED
    if not link.stage:
        join_line(s, vehicle)
    return True


@compiled
def _has_priority(s: State, link: Link, vehicle: Vehicle) -> bool:
    rules, passage = s.rules, vehicle.passages[link.stage]
    if is_forced_on(s, vehicle):
        return True
    if link.has_signal:
        aspect = aspect_seen(s, link, vehicle)
        if aspect == Aspect.RED:
            return past_line(vehicle, passage) > rules.out_for_red
        if aspect != Aspect.GREEN:
            return aspect == Aspect.PROTECTED
    elif link.control != LaneControl.UNCONTROLLED or rules.control == Control.UNCONTROLLED:
        return False
    return not must_give_way(s, passage)


@compiled
def _is_within_influence(s: State, link: Link, vehicle: Vehicle) -> bool:
    """Whether the driver is so near that others must give way, or must soon begin to brake."""
    rules = s.rules
    reach = rules.influence_distance
    if rules.drivers == Drivers.OF_1977:
        time = rules.decision_time + rules.priority_time + rules.lead_s
        reach = max(reach, time * vehicle.desired)
    braking = critical_distance(rules, vehicle) + vehicle.speed * (rules.step_s + vehicle.reaction)
    return link.stage == 1 or link.end - vehicle.position <= max(reach, braking)


@compiled
def _may_look_for_gap(s: State, link: Link, vehicle: Vehicle) -> bool:
    rules, passage = s.rules, vehicle.passages[link.stage]
    is_at_line = _stands_at_line(s, vehicle, passage)
    if rules.drivers == Drivers.VERSION_6 and not _has_way_ahead(s, link, vehicle):
        return False
    if link.has_signal:
        aspect = aspect_seen(s, link, vehicle)
        if aspect == Aspect.RED:
            turn = Turn.LEFT if link.control == LaneControl.LEFT_ON_RED else Turn.RIGHT
            return is_at_line and link.allows_turn_on_red and passage.turn == turn
        if aspect == Aspect.AMBER:
            return vehicle.row == link.first and _may_go_on_amber(s, vehicle, passage, is_at_line)
        return _is_deciding(s, link, vehicle, passage)
    if vehicle.is_at_line and vehicle.stage == link.stage:
        return has_precedence(s, link, vehicle)
    if link.control == LaneControl.STOP or not _is_deciding(s, link, vehicle, passage):
        return False
    if rules.control == Control.UNCONTROLLED and anyone_waits(s, link):
        return False
    sees_all = link.control == LaneControl.UNCONTROLLED and rules.control == Control.YIELD
    return has_precedence(s, link, vehicle) and (sees_all or can_see_enough(s, vehicle, passage))


@compiled
def _has_way_ahead(s: State, link: Link, vehicle: Vehicle) -> bool:
    """Only at a yield sign does a driver of version 6 look before being first in the lane."""
    if vehicle.row == first_in_line(link):
        return True
    if link.control != LaneControl.YIELD or vehicle.stage < link.stage:
        return False
    return s.vehicles[vehicle.ahead].speed > 0


@compiled
def _may_go_on_amber(s: State, vehicle: Vehicle, passage: Passage, is_at_line: bool) -> bool:
    """For the first driver in a lane."""
    rules, beyond = s.rules, past_line(vehicle, passage)
    if rules.drivers == Drivers.OF_1977:
        return is_at_line and (passage.is_delayed or turns_left(passage))
    is_waiting = passage.is_delayed and beyond >= -rules.amber_waiting_distance
    return is_waiting or beyond > rules.out_for_amber


@compiled
def _is_deciding(s: State, link: Link, vehicle: Vehicle, passage: Passage) -> bool:
    rules = s.rules
    horizon = rules.decision_time
    is_warned = rules.control == Control.YIELD or rules.drivers == Drivers.VERSION_6
    if rules.control == Control.UNCONTROLLED:
        horizon = rules.uncontrolled_decision_time
    elif is_warned and link.control == LaneControl.UNCONTROLLED:
        horizon += rules.priority_time + rules.lead_s
    distance = -past_line(vehicle, passage)
    if distance > horizon * max(vehicle.speed, vehicle.desired):
        return False
    wait = max(0.0, vehicle.moves_at - s.now)
    return distance <= rules.at_line or arrival(s, vehicle, passage, 0.0)[0] - wait <= horizon
