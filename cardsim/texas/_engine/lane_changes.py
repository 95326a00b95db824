"""Forced and optional lane changes (report, sections 5.3.17 and 5.3.18)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.acceleration import peak_deceleration, stopping_distance
from cardsim.texas._engine.conflicts import release
from cardsim.texas._engine.right_of_way import turns_left, withdraw
from cardsim.texas._engine.state import NONE, Kind, Link, Rules, Side, State, Vehicle
from cardsim.texas._engine.trips import choose_path, join_link, leave_link
from cardsim.texas._study import Turn


@compiled
def change_lanes(s: State, link: Link) -> None:
    me, place = link.first, 0
    is_looking = s.step % s.rules.look_steps == 0
    while me != NONE:
        vehicle = s.vehicles[me]
        behind, target = vehicle.behind, NONE
        if link.is_dead_end or vehicle.path == NONE:
            target = _forced(s, link, me)
        elif is_looking and s.now >= vehicle.lane_change_end:
            target = _better_lane(s, link, vehicle, place)
        if target == NONE or not _try_to_move(s, me, target):
            place += 1
        me = behind


@compiled
def _forced(s: State, link: Link, me: int) -> int:
    """The link to move into now. Until then the driver keeps behind a guide in that lane."""
    vehicle = s.vehicles[me]
    side = link.exit_side if link.is_dead_end else link.side_to[vehicle.destination]
    target = NONE if side == Side.NEITHER else _link_beside(s, link, side)
    if vehicle.speed >= s.rules.stopped_speed:
        vehicle.waiting_since = s.now
    if not link.is_dead_end and _gives_up(s, link, vehicle, target):
        vehicle.destination = s.links[link.fallback].destination
        tallies.count_diversion(vehicle)
        choose_path(s, vehicle)
        vehicle.guide = NONE
        return NONE
    lead, lag = _neighbours(s, s.links[target], vehicle.position)
    vehicle.guide, vehicle.change_by = lead, s.links[target].end
    if vehicle.position < s.links[target].begin:
        return NONE
    if lead != NONE and s.vehicles[lead].guide == me:
        vehicle.guide = NONE
    if lag != NONE and vehicle.speed < vehicle.desired / 2:
        _ask_for_room(s.rules, s.vehicles[lag], vehicle, me)
    return target if s.now >= vehicle.lane_change_end else NONE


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
    tried = min(s.links[target].begin + rules.least_bay_tried, end - rules.at_line)
    last_chance = max(end - rules.last_chance * vehicle.length, tried)
    return vehicle.position >= last_chance


@compiled
def _neighbours(s: State, link: Link, position: float) -> tuple[int, int]:
    lead, lag = link.last, NONE
    while lead != NONE and s.vehicles[lead].position < position:
        lead, lag = s.vehicles[lead].ahead, lead
    return lead, lag


@compiled
def _ask_for_room(rules: Rules, other: Vehicle, vehicle: Vehicle, me: int) -> None:
    """A driver who can do so in comfort holds back for one who has to get in."""
    gap = vehicle.position - vehicle.length - other.position
    needed = merging_room(rules, vehicle) - rules.at_line + stopping_distance(rules, other) / 2
    if other.guide == NONE and gap > needed:
        other.guide = me


@compiled
def merging_room(rules: Rules, vehicle: Vehicle) -> float:
    """The gap to leave at rest so that a lane change is still possible."""
    return rules.least_lane_change_gap / vehicle.driver_factor + rules.at_line + rules.least_gap


@compiled
def _better_lane(s: State, link: Link, vehicle: Vehicle, place: int) -> int:
    """A lane beside this one, with the same destination and less expected delay."""
    path = s.links[vehicle.path]
    if place == 0 and not path.changes_lanes:
        return NONE
    best, least = NONE, _expected_delay(s, vehicle, path, vehicle.ahead, place)
    for side in (Side.LEFT, Side.RIGHT):
        index = _link_beside(s, link, side)
        if index == NONE:
            continue
        other = s.links[index]
        other_path = other.path_to[vehicle.destination]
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
    rules, penalty = s.rules, 0.0
    if lead != NONE and turns_left(s.vehicles[lead]):
        penalty = rules.same_turn_penalty if turns_left(vehicle) else rules.left_turn_penalty
    elif lead != NONE and s.vehicles[lead].turn == Turn.RIGHT:
        is_alike = vehicle.turn == Turn.RIGHT
        penalty = rules.same_turn_penalty if is_alike else rules.right_turn_penalty
    detour = rules.lane_changing_path_penalty if path.changes_lanes else 0.0
    return ahead + penalty * vehicle.driver_factor + detour


@compiled
def _try_to_move(s: State, me: int, index: int) -> bool:
    vehicle = s.vehicles[me]
    link, target = s.links[vehicle.link], s.links[index]
    lead, lag = _neighbours(s, target, vehicle.position)
    is_too_long = vehicle.position - vehicle.length < target.blocked_from and not link.is_dead_end
    if is_too_long or not _is_gap_acceptable(s, vehicle, target, lead, lag):
        return False
    if link.kind == Kind.INBOUND:
        withdraw(s, me)
        follower = lag
        while follower != NONE and s.vehicles[follower].has_claim:
            release(s, s.vehicles[follower], follower)
            follower = s.vehicles[follower].behind
    leave_link(s, link, vehicle)
    join_link(s, me, index, lag)
    choose_path(s, vehicle)
    vehicle.guide = NONE
    vehicle.lane_change_time = s.rules.lane_change_time / (
        vehicle.driver_factor * vehicle.vehicle_factor
    )
    vehicle.lane_change_end = s.now + vehicle.lane_change_time
    vehicle.lane_change_width = link.offset - target.offset
    tallies.count_lane_change(s)
    return True


@compiled
def _is_gap_acceptable(s: State, vehicle: Vehicle, target: Link, lead: int, lag: int) -> bool:
    rules = s.rules
    rear = vehicle.position - vehicle.length
    if lead != NONE:
        other = s.vehicles[lead]
        gap = other.position - other.length - vehicle.position
        if not _suffices(rules, vehicle, gap, vehicle, other, 1.0):
            return False
    elif target.last_out != NONE and s.vehicles[target.last_out].trip == target.last_out_trip:
        other = s.vehicles[target.last_out]
        gap = other.position + other.shift - other.length + target.end - vehicle.position
        if not _suffices(rules, vehicle, gap, vehicle, other, 1.0):
            return False
    elif target.end - vehicle.position < vehicle.speed**2 * rules.hard_stop:
        return False
    if lag != NONE:
        return _suffices_behind(rules, vehicle, rear - s.vehicles[lag].position, s.vehicles[lag])
    return target.kind == Kind.INBOUND or _is_clear_of_paths(s, vehicle, target)


@compiled
def _is_clear_of_paths(s: State, vehicle: Vehicle, target: Link) -> bool:
    """On an outbound lane, the lag vehicle may still be in the intersection."""
    past_start = vehicle.position - vehicle.length - target.begin
    if vehicle.has_claim or past_start < 0:
        return False
    for at in range(s.claim_count):
        other = s.vehicles[s.claims[at]]
        path = s.links[other.path]
        gap = past_start + path.end - other.position - other.shift
        is_bound_here = s.links[path.exit].offset == target.offset
        is_bound_here = is_bound_here and path.destination == target.destination
        if (
            is_bound_here
            and gap > past_start
            and not _suffices_behind(s.rules, vehicle, gap, other)
        ):
            return False
    return True


@compiled
def _suffices_behind(rules: Rules, changer: Vehicle, gap: float, follower: Vehicle) -> bool:
    return _suffices(rules, changer, gap, follower, changer, rules.lag_per_lead_gap)


@compiled
def _suffices(
    rules: Rules, changer: Vehicle, gap: float, follower: Vehicle, leader: Vehicle, weight: float
) -> bool:
    """Equations 5.51 and 5.52, and room for the follower to come down to the leader's speed."""
    closing = follower.speed - leader.speed
    factor = rules.gap_factor * changer.driver_factor * changer.vehicle_factor
    safe = rules.base_lead_gap + rules.lead_gap_per_speed * changer.speed
    wanted = weight * (safe + rules.lead_gap_per_closing * abs(closing) * closing) / factor
    braking = (follower.speed**2 - leader.speed**2) / (
        2 * min(peak_deceleration(rules, follower), rules.hard_braking)
    )
    least = rules.least_lane_change_gap / changer.driver_factor
    margin = weight * follower.speed * rules.lane_change_margin
    return gap >= max(wanted, least, braking + rules.standstill_gap + margin)
