"""Keeps those who have the right to enter apart at their conflict points."""

import math

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.claims import arrival, claimant, claimed, past_line, rear_past_line
from cardsim.texas._engine.following import following
from cardsim.texas._engine.state import FAR, Passage, Rules, State, Vehicle


@compiled
def give_way(s: State, vehicle: Vehicle, mine: Passage) -> tuple[float, float]:
    """Wait for the claims of lower rank. Gives the acceleration allowed, and the distance free."""
    rules, path = s.rules, s.links[mine.path]
    front = past_line(vehicle, mine)
    wanted, free, nearest, merging_speed = FAR, FAR, FAR, 0.0
    mine.gives_way = False
    for at in range(s.claim_count):
        other, theirs = claimant(s, at), claimed(s, at)
        pair = s.pairs[mine.path, theirs.path]
        for index in range(pair.start, pair.stop if theirs.rank < mine.rank else pair.start):
            crossing, rear = s.crossings[index], rear_past_line(other, theirs)
            if theirs.rear_was >= crossing.theirs or front - vehicle.length >= crossing.mine:
                continue
            if rear >= crossing.theirs:
                # The other has cleared the point in this very step, but only part way through.
                share = (crossing.theirs - theirs.rear_was) / (rear - theirs.rear_was)
                free = min(free, (crossing.mine - front) / share)
                continue
            mine.gives_way = True
            distance = max(crossing.mine - rules.conflict_clearance - front, 0.0)
            time = arrival(s, other, theirs, crossing.theirs + other.length)[0]
            wanted = min(wanted, _arriving_after(rules, vehicle, distance, time))
            free = min(free, distance)
            # As if two paths into one lane were already one.
            gap = rear - s.links[theirs.path].end - (front - path.end)
            if crossing.is_merge and 0 < gap < nearest:
                nearest, merging_speed = gap, other.speed
    if nearest < FAR:
        behind = following(rules, vehicle, nearest - vehicle.speed * rules.step_s, merging_speed)
        wanted = min(wanted, max(behind, -rules.gentle_braking))
    return wanted, free


@compiled
def _arriving_after(rules: Rules, vehicle: Vehicle, distance: float, time: float) -> float:
    """The acceleration that reaches a point no sooner than a step after it is cleared."""
    speed = vehicle.speed
    time += rules.step_s + rules.conflict_margin
    if speed * time > 2 * distance:
        return -(speed**2) / (2 * max(distance, 0.5))
    return 2 * (distance - speed * time) / math.pow(time, 2)
