"""Whether there is room to change lanes (report, section 5.3.17)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import peak_deceleration
from cardsim.texas._engine.claims import claimant, claimed, past_line, rear_past_line
from cardsim.texas._engine.state import NONE, Kind, Link, Rules, State, Vehicle
from cardsim.texas._engine.trips import is_still_inside


@compiled
def neighbours(s: State, link: Link, position: float) -> tuple[int, int]:
    """The vehicles of a lane just ahead of this position and just behind it."""
    lead, lag = link.last, NONE
    while lead != NONE and s.vehicles[lead].position < position:
        lead, lag = s.vehicles[lead].ahead, lead
    return lead, lag


@compiled
def merging_room(rules: Rules, vehicle: Vehicle) -> float:
    """The gap to leave at rest so that a lane change is still possible."""
    return rules.least_lane_change_gap / vehicle.driver_factor + rules.at_line + rules.least_gap


@compiled
def has_lead_gap(s: State, vehicle: Vehicle, target: Link, lead: int) -> bool:
    if lead != NONE:
        other = s.vehicles[lead]
        gap = other.position - other.length - vehicle.position
    elif is_still_inside(s, target.last_out, target.last_out_trip):
        other = s.vehicles[target.last_out]
        gap = rear_past_line(other, other.passages[target.stage]) + target.end - vehicle.position
        if target.end - vehicle.position < vehicle.speed**2 * s.rules.hard_stop:
            return False
    else:
        return target.end - vehicle.position >= vehicle.speed**2 * s.rules.hard_stop
    return _suffices(s.rules, vehicle, gap, vehicle, other, False)


@compiled
def has_lag_gap(s: State, vehicle: Vehicle, index: int, lag: int) -> bool:
    """On a lane that leaves a junction, the lag vehicle may still be on its way there."""
    rules, target, rear = s.rules, s.links[index], vehicle.position - vehicle.length
    if lag != NONE:
        other = s.vehicles[lag]
        return _suffices(rules, vehicle, rear - other.position, other, vehicle, True)
    if target.kind == Kind.INBOUND and not target.stage:
        return True
    past_start = max(rear - target.begin, rules.least_gap - rules.conflict_clearance)
    for at in range(s.claim_count):
        other, theirs = claimant(s, at), claimed(s, at)
        path = s.links[theirs.path]
        gap = past_start + path.end - past_line(other, theirs)
        is_coming = path.exit == index and past_line(other, theirs) <= path.end
        # One who stands in the junction may well be waiting for this very vehicle's tail.
        is_waiting = other.speed == 0 and gap >= 0
        if is_coming and not (is_waiting or _suffices(rules, vehicle, gap, other, vehicle, True)):
            return False
    return True


@compiled
def _suffices(
    rules: Rules, changer: Vehicle, gap: float, follower: Vehicle, leader: Vehicle, is_lag: bool
) -> bool:
    """Equations 5.51 and 5.52, and room for the follower to come down to the leader's speed."""
    closing = follower.speed - leader.speed
    weight = rules.lag_per_lead_gap if is_lag else 1.0
    moving = rules.lead_gap_per_speed * changer.speed
    moving += rules.lead_gap_per_closing * abs(closing) * closing
    safe = (rules.base_lag_gap if is_lag else rules.base_lead_gap) + weight * moving
    wanted = safe / (rules.gap_factor * changer.driver_factor * changer.vehicle_factor)
    braking = (follower.speed**2 - leader.speed**2) / (
        2 * min(peak_deceleration(rules, follower), rules.hard_braking)
    )
    least = rules.least_lane_change_gap / changer.driver_factor
    margin = weight * follower.speed * rules.lane_change_margin
    return gap >= max(wanted, least, braking + rules.standstill_gap + margin)
