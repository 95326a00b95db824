"""Taking turns, and hesitating, at stop lines with no signal (report, section 5.3.11.4)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.claims import remove
from cardsim.texas._engine.state import FAR, NONE, Link, State, Vehicle
from cardsim.texas._study import Control, Drivers, LaneControl


@compiled
def start_waiting(s: State, vehicle: Vehicle) -> None:
    """Join the list in order of arrival, but ahead of one on the left who has only just come."""
    link, place = s.links[vehicle.link], s.waiting_count
    for at in range(s.waiting_count - 1, -1, -1):
        other = s.vehicles[s.waiting[at]]
        view = s.views[link.approach, s.links[other.link].approach]
        if view.is_to_the_left and s.now - other.stopped_at <= vehicle.reaction:
            place = at
    for at in range(s.waiting_count, place, -1):
        s.waiting[at] = s.waiting[at - 1]
    s.waiting[place] = vehicle.row
    s.waiting_count += 1
    vehicle.is_at_line, vehicle.stopped_at = True, s.now
    vehicle.passages[vehicle.stage].is_delayed = False


@compiled
def stop_waiting(s: State, vehicle: Vehicle) -> None:
    if vehicle.is_at_line:
        vehicle.is_at_line = False
        s.waiting_count = remove(s.waiting, s.waiting_count, vehicle.row)


@compiled
def anyone_waits(s: State, link: Link) -> bool:
    """For version 6's drivers, even one who is free to go, until over the line."""
    waiting, is_strict = 0, s.rules.drivers == Drivers.VERSION_6
    for at in range(s.waiting_count):
        other = s.vehicles[s.waiting[at]]
        is_here = s.links[other.link].junction == link.junction
        waiting += is_here and (is_strict or not other.passages[other.stage].has_claim)
    return waiting > 0


@compiled
def has_precedence(s: State, link: Link, vehicle: Vehicle) -> bool:
    """Whether nobody who stopped earlier on a conflicting path must be let go first."""
    path, is_on_major, is_earlier = vehicle.passages[link.stage].path, is_major(s, link), True
    is_strict = s.rules.drivers == Drivers.VERSION_6
    has_conflicts = s.links[path].first_conflict < FAR
    if is_strict and is_on_major:
        return True
    for at in range(s.waiting_count):
        other = s.vehicles[s.waiting[at]]
        theirs, their_lane = other.passages[other.stage], s.links[other.link]
        is_earlier = is_earlier and other.row != vehicle.row
        if theirs.has_claim or theirs.lacks_room or their_lane.junction != link.junction:
            continue
        meets = s.pairs[path, theirs.path].stop > s.pairs[path, theirs.path].start
        if is_strict:
            must_wait = is_earlier and (meets or (has_conflicts and is_major(s, their_lane)))
        elif is_major(s, their_lane) != is_on_major:
            must_wait = meets and not is_on_major
        else:
            must_wait = meets and is_earlier and not theirs.is_delayed
        if must_wait:
            return False
    return True


@compiled
def is_major(s: State, link: Link) -> bool:
    return link.control == LaneControl.UNCONTROLLED and s.rules.control != Control.UNCONTROLLED


@compiled
def hesitation(s: State, link: Link, vehicle: Vehicle) -> float:
    """How long a driver at rest would wait, once free to go."""
    rules = s.rules
    wait = rules.hesitation_reactions * vehicle.reaction
    if rules.drivers == Drivers.OF_1977:
        # Equation 8.1
        crowding = (vehicle.reaction + 1) * s.waiting_count / rules.crowd_size
        return wait + min(crowding, rules.most_crowding)
    calm, unhurried = _calm(s), _unhurried(s, link)
    wait *= min(unhurried * calm + (1 - unhurried) * unhurried, 1.0)
    least = rules.hesitation_s / 2 if rules.is_diamond else rules.hesitation_s
    return max(wait, least - max(s.now - vehicle.halted_at, 0.0))


@compiled
def _calm(s: State) -> float:
    """1 if only one lane has a vehicle near its line, and 0 if all have."""
    lanes = crowded = 0
    for index in range(s.first_inbound, s.link_count):
        link = s.links[index]
        lanes += not link.is_dead_end
        if link.first != NONE and not link.is_dead_end:
            crowded += link.end - s.vehicles[link.first].position <= s.rules.crowded_distance
    return 1 - (crowded - 1) / max(lanes - 1, 1)


@compiled
def _unhurried(s: State, link: Link) -> float:
    """1 for a driver alone in the lane, and 0 for one at the head of a queue."""
    rules = s.rules
    share = min((link.end - link.begin) / rules.pressing_distance, 1.0)
    most = max(int(share * rules.pressing_queue), 2)
    me, count = link.first, 0
    while me != NONE and count < most:
        if link.end - s.vehicles[me].position > rules.pressing_distance:
            break
        me, count = s.vehicles[me].behind, count + 1
    return (most - count) / (most - 1)
