"""Deciding on a pass in the opposing lane: the view ahead, the margins, and pulling out.

``oncoming`` is always the index of the nearest opposing vehicle that is still ahead.
"""

from typing import NamedTuple

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.twopas._behaviour import ACCEPTANCE_STEP_FT, ACCEPTANCE_STEPS
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.car_following import ahead_in, behind_in, fits_behind, rear
from cardsim.twopas._engine.draws import uniform
from cardsim.twopas._engine.performance import grade_at, passing_step, sight_at
from cardsim.twopas._engine.state import (
    CRAWL_FPS,
    FAR,
    RETURN_SECONDS,
    DriverState,
    Kind,
    Lane,
    Rules,
    Seeds,
    Segment,
    Stage,
    State,
    Stream,
    Vehicle,
    is_pulled_out,
)

_ALONGSIDE_FT = 400.0  # the search for an oncoming vehicle that has just gone by ends here


class View(NamedTuple):
    """What lies ahead in the opposing lane. The oncoming vehicle is the nearest, seen or not."""

    sight: float
    to_zone_end: float
    to_oncoming: float
    oncoming_speed: float


class Margins(NamedTuple):
    """Seconds to spare at the end of a pass."""

    to_oncoming: float
    to_road_limit: float


@compiled
def view_ahead(s: State, direction: int, vehicle: Vehicle, oncoming: int) -> View:
    rules, way = s.rules[0], s.ways[1 - direction]
    segment = s.segments[direction, vehicle.segment]
    distance, speed = rules.length - vehicle.position, rules.mean_speed
    if oncoming < way.on_road:
        other = s.vehicles[1 - direction, oncoming]
        distance, speed = distance - other.position, other.speed
    elif way.entered < way.demand:
        # The road goes on, and the next to enter is already on its way.
        distance += speed * max(s.arrivals[1 - direction, way.entered].time - rules.now, 0.0)
    else:
        distance = FAR
    zone_end = segment.zone_end if segment.allows_passing else segment.zone_start
    sight = sight_at(segment, vehicle.position, rules)
    return View(sight, zone_end - vehicle.position, distance, speed)


@compiled
def impeder_of(vehicles: Table[Vehicle], index: int, count: int) -> int:
    """The last of the next ``count`` vehicles in the through lane."""
    for _ in range(count):
        index = ahead_in(vehicles, index, Lane.THROUGH)
    return index


@compiled
def _has_room_before(vehicle: Vehicle, impeder: Vehicle, next_one: Vehicle, rules: Rules) -> bool:
    """Whether there will be a gap to return into."""
    shrinking = max(impeder.speed - next_one.speed, 0.0) * rules.return_outlook
    needed = vehicle.length + 2.0 * rules.passing_clearance + rules.return_gap * impeder.speed
    return rear(next_one) - impeder.position - shrinking >= needed


@compiled
def margins(
    vehicle: Vehicle,
    impeder: Vehicle,
    top_speed: float,
    kind: Kind,
    segment: Segment,
    view: View,
    rules: Rules,
) -> Margins:
    """Project the rest of the pass, second by second, with everyone else at a steady speed."""
    grade = grade_at(segment, vehicle.position)
    to_gain = impeder.position + rules.passing_clearance - rear(vehicle)
    speed, seconds, distance = vehicle.speed, 0.0, 0.0
    while to_gain > 0.0:
        if seconds >= rules.longest_pass:
            return Margins(-FAR, -FAR)
        later = passing_step(kind, speed, top_speed, grade, rules)
        mean = (speed + later) / 2.0
        share = to_gain / (mean - impeder.speed) if mean - impeder.speed > to_gain else 1.0
        to_gain = 0.0 if share < 1.0 else to_gain - (mean - impeder.speed)
        speed, seconds, distance = later, seconds + share, distance + share * mean
    return margins_after(seconds + RETURN_SECONDS, distance + RETURN_SECONDS * speed, speed, view)


@compiled
def margins_after(seconds: float, distance: float, speed: float, view: View) -> Margins:
    to_oncoming = FAR
    if view.to_oncoming <= view.sight:
        left = view.to_oncoming - distance - view.oncoming_speed * seconds
        to_oncoming = left / max(speed + view.oncoming_speed, CRAWL_FPS)
    road_left = min(view.sight, view.to_zone_end) - distance
    return Margins(to_oncoming, road_left / max(speed, CRAWL_FPS))


@compiled
def is_tight(spare: Margins, rules: Rules) -> bool:
    """Too tight to start a pass, or to go on with one without hurrying."""
    return spare.to_oncoming < rules.least_margin or spare.to_road_limit < -rules.zone_overrun


@compiled
def _acceptance(
    vehicle: Vehicle, impeder: Vehicle, segment: Segment, view: View, rules: Rules
) -> float:
    """The chance of taking an opportunity: a table by distance, and a term in speed."""
    if view.to_oncoming <= view.sight:
        row = _row(view.to_oncoming - (impeder.position - vehicle.position))
        excess = impeder.speed - rules.gap_table_speed
        slope = rules.gap_acceptance_faster[row] if excess > 0 else rules.gap_acceptance_slower[row]
        return min(rules.gap_acceptance[row] + slope * excess, 1.0)
    row = _row(view.sight)
    excess = impeder.speed - rules.sight_table_speed
    slope = rules.sight_acceptance_faster[row] if excess > 0 else rules.sight_acceptance_slower[row]
    chance = min(rules.sight_acceptance[row] + slope * excess, 1.0)
    return chance * rules.right_curve_factor if segment.before_right_curve else chance


@compiled
def _row(distance: float) -> int:
    return int(min(max(distance / ACCEPTANCE_STEP_FT - 0.5, 0.0), ACCEPTANCE_STEPS - 1.0))


@compiled
def _clearance_behind(
    others: Table[Vehicle], oncoming: int, vehicle: Vehicle, road_length: float
) -> tuple[float, float]:
    """How far the last oncoming vehicle has gone by (negative if alongside), and its speed."""
    least, speed = FAR, 0.0
    for index in range(oncoming - 1, -1, -1):
        other = others[index]
        if vehicle.position - (road_length - other.position) > _ALONGSIDE_FT + vehicle.length:
            break
        clearance = rear(vehicle) - (road_length - rear(other))
        if clearance < least:
            least, speed = clearance, other.speed
    return least, speed


@compiled
def has_cause_to_look(
    vehicle: Vehicle,
    segment: Segment,
    others: Table[Vehicle],
    oncoming: int,
    streams: Seeds,
    rules: Rules,
) -> bool:
    """A driver weighs a pass when something has changed, and otherwise only now and then."""
    clearance, speed = _clearance_behind(others, oncoming, vehicle, rules.length)
    return clearance > 0.0 and (
        vehicle.newly_impeded
        or clearance <= speed + vehicle.speed
        or vehicle.position - segment.zone_start < vehicle.speed
        or uniform(streams, Stream.DECISIONS) < rules.reconsider_chance
    )


@compiled
def consider_pass(s: State, direction: int, index: int, oncoming: int) -> None:
    if takes_opportunity(s, direction, index, oncoming) and _may_pull_out(s, direction, index):
        s.vehicles[direction, index].closing_up = True
        close_up(s, direction, index, oncoming)


@compiled
def close_up(s: State, direction: int, index: int, oncoming: int) -> None:
    """Gather speed in one's own lane, and pull out at the last moment if the way is still clear.

    This is AASHTO's initial manoeuvre. In the reports, a passer leaves the lane on deciding.
    """
    rules, way, vehicles = s.rules[0], s.ways[direction], s.vehicles[direction]
    vehicle, first = vehicles[index], vehicles[ahead_in(vehicles, index, Lane.THROUGH)]
    segment = s.segments[direction, vehicle.segment]
    if vehicle.to_pass:
        is_on = (
            segment.allows_passing
            and _is_worth_passing(vehicle, first, rules)
            and _plan(s, direction, index, oncoming)
        )
        if is_on and fits_behind(vehicle, first, rules.pulling_out_gap, rules.giving_way, rules):
            return
        others = s.vehicles[1 - direction]
        if (
            is_on
            and _may_pull_out(s, direction, index)
            and _clearance_behind(others, oncoming, vehicle, rules.length)[0] > 0.0
        ):
            vehicle.lane, vehicle.state, vehicle.stage = (
                Lane.OPPOSING,
                DriverState.PASSING,
                Stage.UNCOMMITTED,
            )
            vehicle.closing_up = False
            tallies.count_pass_begun(vehicle, way, rules)
            return
        vehicle.to_pass = 0
        tallies.count_called_off(vehicle, way, rules)
    # The pass is off, so ease down to the leader's speed.
    vehicle.passing_speed = first.speed
    is_faster = vehicle.speed > first.speed + rules.speed_tolerance
    vehicle.closing_up = is_faster and not segment.has_added_lane


@compiled
def _may_pull_out(s: State, direction: int, index: int) -> bool:
    """Nobody pulls out just ahead of a passer, or just behind an abort or a passing truck."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle = vehicles[index]
    behind = vehicles[behind_in(vehicles, s.ways[direction].on_road, index, Lane.OPPOSING)]
    ahead = vehicles[ahead_in(vehicles, index, Lane.OPPOSING)]
    if vehicle.position - behind.position < rules.passer_spacing:
        return False
    if ahead.position - vehicle.position < rules.passer_spacing and (
        ahead.state == DriverState.ABORTING or s.kinds[ahead.type].is_truck
    ):
        return False
    return fits_behind(vehicle, ahead, rules.pulling_out_gap, rules.lane_change_braking, rules)


@compiled
def _is_worth_passing(vehicle: Vehicle, first: Vehicle, rules: Rules) -> bool:
    is_slow = rules.slowest_impeder < first.speed < vehicle.local_speed - rules.passing_interest
    return is_slow and not first.closing_up


@compiled
def takes_opportunity(s: State, direction: int, index: int, oncoming: int) -> bool:
    """Whether the driver will pass the vehicle ahead. If so, the pass is planned."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle, first = vehicles[index], vehicles[ahead_in(vehicles, index, Lane.THROUGH)]
    if not _is_worth_passing(vehicle, first, rules):
        return False
    view = view_ahead(s, direction, vehicle, oncoming)
    chance = _acceptance(vehicle, first, s.segments[direction, vehicle.segment], view, rules)
    if chance <= 0.0:
        return False
    if first.state != DriverState.FREE and vehicle.lane == Lane.THROUGH:
        chance *= rules.later_follower_factor
    count = _count_to_pass(vehicles, index, rules)
    if count == 0:
        return False
    if vehicles[impeder_of(vehicles, index, count)].state != DriverState.FREE:
        chance *= s.ways[direction].platoon_return_factor
    return uniform(s.streams, Stream.DECISIONS) < chance and _plan(s, direction, index, oncoming)


@compiled
def _count_to_pass(vehicles: Table[Vehicle], index: int, rules: Rules) -> int:
    """How many vehicles must be passed to reach a gap to return into, or 0 if too many."""
    place = ahead_in(vehicles, index, Lane.THROUGH)
    for count in range(1, int(rules.most_passed_at_once) + 1):
        impeder, place = vehicles[place], ahead_in(vehicles, place, Lane.THROUGH)
        if _has_room_before(vehicles[index], impeder, vehicles[place], rules):
            return count
    return 0


@compiled
def _plan(s: State, direction: int, index: int, oncoming: int) -> bool:
    """Settle whom to get by and how fast, if there is a gap to return into and time to reach it."""
    rules, vehicles = s.rules[0], s.vehicles[direction]
    vehicle, count = vehicles[index], _count_to_pass(vehicles, index, rules)
    if count == 0:
        return False
    impeder = vehicles[impeder_of(vehicles, index, count)]
    top_speed = rules.passing_speed_factor * vehicle.local_speed
    if impeder.state != DriverState.FREE:
        within_platoon = impeder.speed + rules.platoon_passing_advantage
        top_speed = min(top_speed, max(within_platoon, vehicle.speed))
    segment = s.segments[direction, vehicle.segment]
    view = view_ahead(s, direction, vehicle, oncoming)
    if view.to_oncoming > view.sight:
        # The longer a pass takes, the likelier it is that somebody comes into sight and spoils it.
        beyond = view.sight + rules.blind_time * (vehicle.speed + rules.mean_speed)
        view = View(beyond, min(view.sight, view.to_zone_end), beyond, rules.mean_speed)
    spare = margins(vehicle, impeder, top_speed, s.kinds[vehicle.type], segment, view, rules)
    if is_tight(spare, rules) or not _opposing_lane_is_safe(s, direction, vehicle, oncoming):
        return False
    vehicle.to_pass, vehicle.passing_speed = count, top_speed
    return True


@compiled
def _opposing_lane_is_safe(s: State, direction: int, vehicle: Vehicle, oncoming: int) -> bool:
    """Guard against two dangers that the original ignored, since its vehicles could not collide.

    An oncoming vehicle may be out of sight, yet too near for both to stop. And two opposing
    passes can block each other's way back.
    """
    rules, others = s.rules[0], s.vehicles[1 - direction]
    for index in range(oncoming, s.ways[1 - direction].on_road):
        other = others[index]
        distance = rules.length - other.position - vehicle.position
        if distance > rules.opposing_pass_range:
            break
        too_near = rules.hidden_oncoming_time * (vehicle.speed + other.speed)
        if is_pulled_out(other) or distance < too_near + rules.passing_clearance:
            return False
    return True
