"""A pass under way: completing it, extending it or giving it up, and the return to the lane."""

from cardsim._core.simulation.engine import compiled
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.car_following import (
    NEARBY_FT,
    ahead_in,
    behind_in,
    ease_off_beside,
    fall_behind,
    fits_behind,
    give_way,
    rear,
    safe_speed,
)
from cardsim.twopas._engine.pass_decision import (
    View,
    impeder_of,
    is_tight,
    margins,
    margins_after,
    takes_opportunity,
    view_ahead,
)
from cardsim.twopas._engine.state import (
    FAR,
    FLAT_OUT,
    RETURN_SECONDS,
    DriverState,
    Lane,
    Rules,
    Stage,
    State,
    Vehicle,
    is_returning,
)


@compiled
def review_pass(s: State, direction: int, index: int, oncoming: int) -> None:
    rules, vehicle = s.rules[0], s.vehicles[direction, index]
    view = view_ahead(s, direction, vehicle, oncoming)
    spare = FAR
    is_back = vehicle.stage == Stage.LEAVING
    if is_returning(vehicle):
        vehicle.stage = Stage.LEAVING
    else:
        if vehicle.state == DriverState.PASSING:
            spare = _press_on(s, direction, index, oncoming, view)
        if (
            vehicle.state == DriverState.ABORTING
            or vehicle.stage == Stage.AHEAD
            or vehicle.stage == Stage.CLEAR
        ):
            _seek_return(s, direction, index, view, spare < rules.least_margin)
    if not is_returning(vehicle):
        _avoid_meeting(s, direction, vehicle, oncoming, spare)
        return
    # Its place in the lane is assured, so it can swerve in sooner if it has to.
    closing = vehicle.speed + view.oncoming_speed + 2.0 * rules.swerve_speed
    if is_back or view.to_oncoming < closing + rules.swerve_clearance:
        vehicles = s.vehicles[direction]
        leader = vehicles[ahead_in(vehicles, index, Lane.THROUGH)]
        tallies.count_return(s, direction, vehicle, leader)
        vehicle.state, vehicle.stage = DriverState.FREE, Stage.NONE


@compiled
def _press_on(s: State, direction: int, index: int, oncoming: int, view: View) -> float:
    """Go on with the pass, or give it up. Returns the margin to an oncoming vehicle."""
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle = vehicles[index]
    segment = s.segments[direction, vehicle.segment]
    follower = vehicles[behind_in(vehicles, way.on_road, index, Lane.THROUGH)]
    if vehicle.to_pass == 0 and vehicle.stage != Stage.CLEAR:
        vehicle.stage = Stage.AHEAD
        if rear(vehicle) > follower.position:
            vehicle.stage = Stage.CLEAR
            _consider_extension(s, direction, index, oncoming)

    place = impeder_of(vehicles, index, vehicle.to_pass)
    impeder = vehicles[place] if vehicle.to_pass else follower
    kind = s.kinds[vehicle.type]
    spare = margins(vehicle, impeder, vehicle.passing_speed, kind, segment, view, rules)
    if is_tight(spare, rules):
        vehicle.passing_speed = FLAT_OUT
        spare = margins(vehicle, impeder, vehicle.passing_speed, kind, segment, view, rules)
    tallies.note_margin(vehicle, min(spare.to_oncoming, spare.to_road_limit))
    impeder.being_passed = True
    if vehicle.to_pass:
        advantage = max(vehicle.speed - impeder.speed, 0.0)
        carried = advantage**2 / (2.0 * rules.abort_braking) >= impeder.position - vehicle.position
        vehicle.stage = Stage.COMMITTED if carried else Stage.UNCOMMITTED
    in_trouble = spare.to_oncoming < 0.0 or spare.to_road_limit < -rules.abort_overrun
    if vehicle.stage == Stage.UNCOMMITTED:
        if in_trouble or segment.has_added_lane:
            vehicle.state, vehicle.to_pass = DriverState.ABORTING, 0
            tallies.count_abort(vehicle, way, rules)
            return spare.to_oncoming
        give_way(follower, vehicle, rules.giving_way, rules)
    elif in_trouble and vehicle.speed > rules.rolling_speed:
        impeder.speed_cap = min(impeder.speed_cap, max(impeder.speed - rules.giving_way, 0.0))
    _aim_for_gap(vehicle, vehicles[ahead_in(vehicles, place, Lane.THROUGH)], rules)
    return spare.to_oncoming


@compiled
def _aim_for_gap(vehicle: Vehicle, leader: Vehicle, rules: Rules) -> None:
    """Keep behind the leader-to-be and, once committed, slow enough to be able to return there."""
    fall_behind(vehicle, leader, rules.critical_braking, rules)
    if vehicle.stage != Stage.UNCOMMITTED:
        ahead = rear(leader) + leader.speed
        speed = safe_speed(vehicle, rules.greatest_speed, ahead, leader.speed, rules)
        least = max(vehicle.speed - rules.critical_braking, leader.speed)
        vehicle.speed_cap = min(vehicle.speed_cap, max(speed, least))


@compiled
def _consider_extension(s: State, direction: int, index: int, oncoming: int) -> None:
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle = vehicles[index]
    next_one = vehicles[ahead_in(vehicles, index, Lane.THROUGH)]
    if (
        s.segments[direction, vehicle.segment].allows_passing
        and rear(next_one) - vehicle.position < rules.extension_reach * vehicle.speed
        and takes_opportunity(s, direction, index, oncoming)
    ):
        tallies.count_extension(vehicle, way, rules)


@compiled
def _seek_return(s: State, direction: int, index: int, view: View, hurries: bool) -> None:
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle = vehicles[index]
    leader = vehicles[ahead_in(vehicles, index, Lane.THROUGH)]
    follower = vehicles[behind_in(vehicles, s.ways[direction].on_road, index, Lane.THROUGH)]
    gives_up = vehicle.state == DriverState.ABORTING
    lead = rear(vehicle) - follower.position
    is_far_enough = hurries or gives_up or vehicle.speed <= follower.speed + rules.speed_tolerance
    if (
        (is_far_enough or lead >= rules.passing_clearance)
        and fits_behind(vehicle, leader, 0.0, rules.critical_braking, rules)
        and fits_behind(follower, vehicle, 0.0, rules.critical_braking, rules)
    ):
        vehicle.lane, vehicle.stage, vehicle.speed_cap = Lane.THROUGH, Stage.RETURNING, FAR
        speed = vehicle.speed
        spare = margins_after(RETURN_SECONDS, RETURN_SECONDS * speed, speed, view)
        margin = spare.to_oncoming if spare.to_oncoming < FAR else spare.to_road_limit
        tallies.note_margin(vehicle, margin)
        return
    if gives_up:
        fall_behind(vehicle, leader, rules.abort_braking, rules)
    give_way(follower, vehicle, -rules.merge_braking, rules)
    ease_off_beside(follower, vehicle, rules)


@compiled
def _avoid_meeting(s: State, direction: int, passer: Vehicle, oncoming: int, margin: float) -> None:
    """Slow the oncoming driver if the pass will be close, and leave both sides room to stop."""
    rules, others, on_road = s.rules[0], s.vehicles[1 - direction], s.ways[1 - direction].on_road
    if oncoming >= on_road:
        return
    nearest = others[oncoming]
    gap = rules.length - nearest.position - passer.position
    if gap > rules.oncoming_range:
        return
    if margin < rules.least_margin:
        easing = rules.giving_way * min(rules.least_margin - margin, 1.0)
        nearest.speed_cap = min(nearest.speed_cap, max(nearest.speed - easing, 0.0))

    mine, theirs = _room_to_stop(passer.speed, rules), _room_to_stop(nearest.speed, rules)
    meeting = passer.position + gap * mine / (mine + theirs)
    passer.stop_at = min(passer.stop_at, meeting - rules.standoff)
    # Where the opposing direction has two lanes, the nearest vehicle does not shield the rest.
    for index in range(oncoming, on_road):
        other = others[index]
        if nearest.position - other.position > NEARBY_FT:
            break
        other.stop_at = min(other.stop_at, rules.length - meeting - rules.standoff)


@compiled
def _room_to_stop(speed: float, rules: Rules) -> float:
    return rules.standing_gap + speed + speed * speed / (2.0 * rules.last_resort_braking)
