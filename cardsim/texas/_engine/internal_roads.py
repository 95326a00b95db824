"""A diamond's internal roads, which may be shorter than a stop and soon fill.

A driver who is cleared to enter one already counts as being in line for its far stop line.
"""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import amber_stopping_distance
from cardsim.texas._engine.claims import claimant, claimed, past_line, release
from cardsim.texas._engine.exit_lanes import fits, with_another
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
    me, taken, is_moving, is_held = first_in_line(link), 0.0, True, False
    while me != NONE:
        vehicle = s.vehicles[me]
        me, first = next_in_line(link, vehicle), vehicle.passages[0]
        is_held = is_held or not vehicle.passages[1].has_claim
        if is_held:
            release(s, vehicle, 1)
        needed = amber_stopping_distance(s.rules, vehicle)
        can_stop = not vehicle.stage and -past_line(vehicle, first) >= needed
        if can_stop and not _fits(s, link, vehicle, taken, is_moving):
            _hold_back(s, vehicle)
        taken, is_moving = _with(s, link, vehicle, taken, is_moving)
    _drop_the_held_back(s, link)


@compiled
def _with(s: State, link: Link, vehicle: Vehicle, taken: float, moving: bool) -> tuple[float, bool]:
    """The room that is taken, and whether all are moving, with one more vehicle."""
    if not (vehicle.stage or vehicle.passages[0].has_claim):
        return taken, moving
    if vehicle.stage and vehicle.speed == 0:
        taken = link.end - vehicle.position
    return with_another(s.rules, vehicle, taken, moving)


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
    """Whether the driver's internal lane would hold all who are in line for it, and this one."""
    if vehicle.stage or vehicle.passages[1].origin == NONE:
        return True
    link = s.links[vehicle.passages[1].origin]
    me, taken, is_moving = first_in_line(link), 0.0, True
    while me != NONE:
        taken, is_moving = _with(s, link, s.vehicles[me], taken, is_moving)
        me = next_in_line(link, s.vehicles[me])
    return _fits(s, link, vehicle, taken, is_moving)


@compiled
def _fits(s: State, link: Link, vehicle: Vehicle, taken: float, is_moving: bool) -> bool:
    """One too long for the lane may have it alone, unless the road back is also overfull."""
    rules = s.rules
    if fits(rules, link, vehicle, taken, is_moving):
        return True
    if taken > 0:
        return False
    for at in range(s.claim_count):
        other, theirs = claimant(s, at), claimed(s, at)
        onward = s.links[s.links[theirs.path].exit]
        is_opposite = onward.stage == 1 and onward.junction != link.junction
        if is_opposite and other.length > onward.end - onward.begin + rules.overhang:
            return False
    return True
