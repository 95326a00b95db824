"""A diamond's internal roads, which may be shorter than a stop and soon fill.

A driver who is cleared to enter one already counts as being in line for its far stop line.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import amber_stopping_distance
from cardsim.texas._engine.claims import claimant, claimed, past_line, release
from cardsim.texas._engine.state import NONE, Link, State, Vehicle


@compiled
def first_in_line(link: Link) -> int:
    return link.first_coming if link.first == NONE else link.first


@compiled
def next_in_line(link: Link, vehicle: Vehicle) -> int:
    if vehicle.stage < link.stage:
        return vehicle.next_coming
    return link.first_coming if vehicle.behind == NONE else vehicle.behind


@compiled
def line_up(s: State) -> None:
    """Chain those who are coming to each internal lane, and hold back those with no room."""
    for index in range(s.first_inbound, s.link_count):
        s.links[index].first_coming = NONE
    for at in range(s.claim_count):
        if s.claims[at] & 1 == 0:
            join_line(s, claimant(s, at))
    for index in range(s.first_inbound, s.link_count):
        if s.links[index].stage:
            _review_line(s, s.links[index])


@compiled
def join_line(s: State, vehicle: Vehicle) -> None:
    """They will come onto the lane in the order of their ranks at the first junction."""
    if vehicle.stage or vehicle.passages[1].origin == NONE:
        return
    link = s.links[vehicle.passages[1].origin]
    before, after = NONE, link.first_coming
    while after != NONE and s.vehicles[after].passages[0].rank < vehicle.passages[0].rank:
        before, after = after, s.vehicles[after].next_coming
    vehicle.next_coming = after
    if before == NONE:
        link.first_coming = vehicle.row
    else:
        s.vehicles[before].next_coming = vehicle.row
    # Those whom it has cut in ahead of must ask again for the far junction.
    while after != NONE and not vehicle.passages[1].has_claim:
        release(s, s.vehicles[after], 1)
        after = s.vehicles[after].next_coming


@compiled
def _review_line(s: State, link: Link) -> None:
    me, taken, is_held = first_in_line(link), 0.0, False
    while me != NONE:
        vehicle = s.vehicles[me]
        me, first = next_in_line(link, vehicle), vehicle.passages[0]
        is_held = is_held or not vehicle.passages[1].has_claim
        if not is_held:
            continue
        release(s, vehicle, 1)
        needed = amber_stopping_distance(s.rules, vehicle)
        can_stop = not vehicle.stage and -past_line(vehicle, first) >= needed
        if can_stop and not _fits(s, link, vehicle, taken):
            _hold_back(s, vehicle)
        elif vehicle.stage or first.has_claim:
            taken += vehicle.length + s.rules.room_per_vehicle
    _drop_the_held_back(s, link)


@compiled
def _hold_back(s: State, vehicle: Vehicle) -> None:
    me = vehicle.row
    while me != NONE and s.vehicles[me].passages[0].has_claim:
        release(s, s.vehicles[me], 0)
        me = s.vehicles[me].behind


@compiled
def _drop_the_held_back(s: State, link: Link) -> None:
    last, me, link.first_coming = NONE, link.first_coming, NONE
    while me != NONE:
        vehicle = s.vehicles[me]
        if vehicle.passages[0].has_claim:
            if last == NONE:
                link.first_coming = me
            else:
                s.vehicles[last].next_coming = me
            last = me
        me, vehicle.next_coming = vehicle.next_coming, NONE


@compiled
def has_room(s: State, vehicle: Vehicle) -> bool:
    """Whether the driver's internal lane would hold all who must wait in it, and this one."""
    if vehicle.stage or vehicle.passages[1].origin == NONE:
        return True
    link = s.links[vehicle.passages[1].origin]
    me, taken = first_in_line(link), 0.0
    while me != NONE:
        other = s.vehicles[me]
        is_passing = other.passages[1].has_claim and other.speed >= s.rules.p5
        if not is_passing and (other.stage or other.passages[0].has_claim):
            taken += other.length + s.rules.room_per_vehicle
        me = next_in_line(link, other)
    return _fits(s, link, vehicle, taken)


@compiled
def _fits(s: State, link: Link, vehicle: Vehicle, taken: float) -> bool:
    """One too long for the lane may have it alone, unless the road back is also overfull."""
    if taken + vehicle.length <= link.end - link.begin:
        return True
    if taken > 0:
        return False
    for at in range(s.claim_count):
        other, theirs = claimant(s, at), claimed(s, at)
        onward = s.links[s.links[theirs.path].exit]
        is_opposite = onward.stage == 1 and onward.junction != link.junction
        if is_opposite and other.length > onward.end - onward.begin:
            return False
    return True
