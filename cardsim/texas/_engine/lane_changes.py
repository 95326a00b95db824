"""Forced and optional lane changes (report, sections 5.3.17 and 5.3.18)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import stopping_distance
from cardsim.texas._engine.claims import release
from cardsim.texas._engine.lane_gaps import has_lag_gap, has_lead_gap, merging_room, neighbours
from cardsim.texas._engine.signal_response import turns_left
from cardsim.texas._engine.state import FAR, NONE, Kind, Link, Side, State, Vehicle
from cardsim.texas._engine.stop_lines import stop_waiting
from cardsim.texas._engine.trips import choose_path, join_link, leave_link, take_path
from cardsim.texas._study import Turn


@compiled
def change_lanes(s: State, link: Link) -> None:
    me, place = link.first, 0
    is_looking = s.step % s.rules.look_steps == 0
    while me != NONE:
        vehicle = s.vehicles[me]
        me, target = vehicle.behind, NONE
        is_forced = link.is_dead_end or vehicle.passages[link.stage].path == NONE
        if is_forced:
            target = _forced(s, link, vehicle)
        elif is_looking and s.now >= vehicle.lane_change_end:
            target = _better_lane(s, link, vehicle, place)
        if target == NONE or not _try_to_move(s, vehicle, target, is_forced):
            place += 1


@compiled
def _forced(s: State, link: Link, vehicle: Vehicle) -> int:
    """The link to move into now. Until then the driver keeps behind a guide in that lane."""
    side = link.routes[vehicle.routing, vehicle.destination].side
    side = link.exit_side if link.is_dead_end else side
    target = NONE if side == Side.NEITHER else _link_beside(s, link, side)
    if vehicle.speed >= s.rules.stopped_speed:
        vehicle.waiting_since = s.now
    if not link.is_dead_end and _gives_up(s, link, vehicle, target):
        _go_another_way(s, link, vehicle)
        return NONE
    if target == NONE:
        return NONE
    lead, lag = neighbours(s, s.links[target], vehicle.position)
    vehicle.guide, vehicle.stop_by = lead, s.links[target].end
    if vehicle.position < s.links[target].begin:
        return NONE
    if lead != NONE and s.vehicles[lead].guide == vehicle.row:
        vehicle.guide = NONE
    if vehicle.speed < vehicle.desired / 2:
        _ask_for_room(s, vehicle, lag)
    if link.is_dead_end and s.now - vehicle.waiting_since > s.rules.merging_wait:
        s.links[target].held_until = s.now + s.rules.step_s
    return target if s.now >= vehicle.lane_change_end or vehicle.speed == 0 else NONE


@compiled
def _go_another_way(s: State, link: Link, vehicle: Vehicle) -> None:
    """By the ordinary roads, or by a lane change further on, or else to another exit."""
    detour, vehicle.guide = link.routes[vehicle.routing, vehicle.destination].detour, NONE
    if vehicle.routing % 2 and not link.stage:
        vehicle.routing -= 1
        choose_path(s, vehicle)
    elif detour != NONE:
        take_path(s, vehicle, detour)
    else:
        onward = s.links[s.links[link.fallback].exit]
        if onward.stage and onward.fallback != NONE:
            onward = s.links[onward.fallback]
        vehicle.destination = onward.destination
        tallies.count_diversion(vehicle)
        take_path(s, vehicle, link.fallback)


@compiled
def _link_beside(s: State, link: Link, side: Side) -> int:
    """The stretch of the next lane that leads on from here."""
    beside = link.on_left if side == Side.LEFT else link.on_right
    first, second = beside[0], beside[1]
    if first != NONE and link.is_dead_end and s.links[first].end > link.end:
        return first
    return first if second == NONE else second


@compiled
def _gives_up(s: State, link: Link, vehicle: Vehicle, target: int) -> bool:
    rules = s.rules
    if target == NONE or s.now - vehicle.waiting_since > rules.patience:
        return True
    end = min(link.end, s.links[target].end)
    # A bay shorter than two lengths of the vehicle is tried to its end.
    tried = min(s.links[target].begin + rules.least_bay_tried, end - 2 * rules.at_line)
    last_chance = max(end - rules.last_chance * vehicle.length, tried)
    return vehicle.position >= last_chance


@compiled
def _ask_for_room(s: State, vehicle: Vehicle, lag: int) -> None:
    """A driver who can do so in comfort holds back for one who has to get in.

    That is the lag driver or, for one who has long been standing, the first who is far enough back.
    """
    rules = s.rules
    while lag != NONE:
        other = s.vehicles[lag]
        gap = vehicle.position - vehicle.length - other.position
        needed = merging_room(rules, vehicle) - rules.at_line + stopping_distance(rules, other) / 2
        if other.guide == NONE and gap > needed:
            other.guide = vehicle.row
            return
        lag = other.behind if s.now - vehicle.waiting_since > rules.pleading_time else NONE


@compiled
def _better_lane(s: State, link: Link, vehicle: Vehicle, place: int) -> int:
    """A lane beside this one, with the same destination and less expected delay."""
    path = s.links[vehicle.passages[link.stage].path]
    if (place == 0 and not path.changes_lanes) or vehicle.has_orders:
        return NONE
    best, least = NONE, _expected_delay(s, vehicle, path, vehicle.ahead, place)
    for side in (Side.LEFT, Side.RIGHT):
        index = _link_beside(s, link, side)
        if index == NONE:
            continue
        other = s.links[index]
        other_path = other.routes[vehicle.routing, vehicle.destination].path
        if other_path == NONE or vehicle.position < other.begin:
            continue
        remaining = min(link.end, other.end) - vehicle.position
        if remaining < stopping_distance(s.rules, vehicle) + vehicle.length:
            continue
        lead, ahead, at = NONE, 0, other.first
        while at != NONE and ahead < least and s.vehicles[at].position >= vehicle.position:
            lead, ahead, at = at, ahead + 1, s.vehicles[at].behind
        if at != NONE and s.vehicles[at].speed < s.rules.stopped_speed:
            continue
        delay = _expected_delay(s, vehicle, s.links[other_path], lead, ahead)
        if delay < least:
            best, least = index, delay
    return best


@compiled
def _expected_delay(s: State, vehicle: Vehicle, path: Link, lead: int, ahead: int) -> float:
    """The number of vehicles ahead, with Table 5.4's penalty for the turn of the nearest."""
    rules = s.rules
    queue = ahead + (rules.lane_changing_path_penalty if path.changes_lanes else 0.0)
    if lead == NONE:
        return queue
    other, penalty = s.vehicles[lead], 0.0
    mine, theirs = vehicle.passages[path.stage], other.passages[path.stage]
    if other.speed == 0 and (theirs.path == NONE or other.has_orders):
        # It blocks the lane, which then counts as full from there on.
        spacing = other.length + rules.standstill_gap
        queue = max(queue, (s.links[path.origin].end - other.position) / spacing + 1)
    if turns_left(theirs):
        penalty = rules.same_turn_penalty if turns_left(mine) else rules.left_turn_penalty
    elif theirs.turn == Turn.RIGHT:
        penalty = rules.same_turn_penalty if mine.turn == Turn.RIGHT else rules.right_turn_penalty
    return queue + penalty * vehicle.driver_factor


@compiled
def _try_to_move(s: State, vehicle: Vehicle, index: int, is_forced: bool) -> bool:
    link, target = s.links[vehicle.link], s.links[index]
    rear = vehicle.position - vehicle.length
    is_too_long = rear < target.blocked_from or (link.stage == 1 and rear < link.begin == 0)
    if (is_too_long and not link.is_dead_end) or vehicle.position > link.end:
        return False
    lead, lag = neighbours(s, target, vehicle.position)
    has_lead = has_lead_gap(s, vehicle, target, lead)
    if has_lead and has_lag_gap(s, vehicle, index, lag):
        _move(s, vehicle, index, lag)
        return True
    # One who is drawing ahead of the lag vehicle goes on for the gap. Any other slows for the next.
    is_drawing_ahead = has_lead and lag != NONE and vehicle.speed > s.vehicles[lag].speed
    if is_forced and not is_drawing_ahead:
        vehicle.stop_by = (vehicle.position + min(link.end, target.end)) / 2
    return False


@compiled
def _move(s: State, vehicle: Vehicle, index: int, lag: int) -> None:
    """The driver loses the right to enter, and so do the new followers."""
    link, target = s.links[vehicle.link], s.links[index]
    if link.kind == Kind.INBOUND:
        release(s, vehicle, link.stage)
        stop_waiting(s, vehicle)
        follower = lag
        while follower != NONE and s.vehicles[follower].passages[link.stage].has_claim:
            release(s, s.vehicles[follower], link.stage)
            follower = s.vehicles[follower].behind
    crossed = vehicle.passages[0 if link.kind == Kind.INBOUND else vehicle.stage]
    if crossed.has_claim:
        s.links[crossed.path].overhanging = vehicle.row
    leave_link(s, link, vehicle)
    join_link(s, vehicle, index, lag)
    choose_path(s, vehicle)
    vehicle.guide, vehicle.stop_by = NONE, FAR
    vehicle.lane_change_time = s.rules.lane_change_time / (
        vehicle.driver_factor * vehicle.vehicle_factor
    )
    vehicle.lane_change_end = s.now + vehicle.lane_change_time
    vehicle.lane_change_width = link.offset - target.offset
    tallies.count_lane_change(s)
