"""The right to enter a junction.

A driver who gains it takes a rank among the others who have it. Ranks are one total order that
agrees with the order in each lane and along each trip, so waiting for lower ranks never deadlocks.
"""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table
from cardsim.texas._engine.acceleration import travel
from cardsim.texas._engine.state import MOST_PASSAGES, Passage, State, Vehicle

# A new rank keeps this far from its neighbours.
_RANK_STEP = 1.0e-3


@compiled
def claimant(s: State, at: int) -> Vehicle:
    """The vehicle at this place in the list of claims."""
    return s.vehicles[s.claims[at] >> 1]


@compiled
def claimed(s: State, at: int) -> Passage:
    return claimant(s, at).passages[s.claims[at] & 1]


@compiled
def past_line(vehicle: Vehicle, passage: Passage) -> float:
    return vehicle.position + passage.shift


@compiled
def rear_past_line(vehicle: Vehicle, passage: Passage) -> float:
    return vehicle.position + passage.shift - vehicle.length


@compiled
def arrival(s: State, vehicle: Vehicle, passage: Passage, at: float) -> tuple[float, float]:
    """When the front would be so far along the passage's path, and how fast."""
    speed = vehicle.urge * s.links[passage.path].speed_limit
    time, speed = travel(s.rules, vehicle, -past_line(vehicle, passage), at, speed)
    return time + max(0.0, vehicle.moves_at - s.now), speed


@compiled
def review_claims(s: State) -> None:
    """At the start of a step, end the claims of those who are wholly out of their junction."""
    kept = 0
    for at in range(s.claim_count):
        vehicle, passage = claimant(s, at), claimed(s, at)
        passage.rear_was = rear_past_line(vehicle, passage)
        if passage.rear_was >= s.links[passage.path].end:
            passage.has_claim = passage.gives_way = passage.turns_on_red = False
        else:
            s.claims[kept] = s.claims[at]
            kept += 1
    s.claim_count = kept


@compiled
def claim(s: State, vehicle: Vehicle, stage: int, after: float, before: float) -> None:
    """Take the right to enter, ranked as near as may be to the time of entering."""
    passage = vehicle.passages[stage]
    margin = min(_RANK_STEP, (before - after) / 2)
    natural = s.now + arrival(s, vehicle, passage, 0.0)[0]
    passage.rank = min(max(natural, after + margin), before - margin)
    for at in range(s.claim_count):
        theirs = claimed(s, at)
        pair = s.pairs[passage.path, theirs.path]
        if pair.stop > pair.start:
            passage.gives_way = theirs.gives_way = True
    passage.has_claim, passage.rear_was = True, rear_past_line(vehicle, passage)
    s.claims[s.claim_count] = 2 * vehicle.row + stage
    s.claim_count += 1


@compiled
def release(s: State, vehicle: Vehicle, stage: int) -> None:
    """Give up the right to make this passage, and any later one."""
    for each in range(stage, MOST_PASSAGES):
        passage = vehicle.passages[each]
        if passage.has_claim:
            passage.has_claim = passage.gives_way = passage.turns_on_red = False
            s.claim_count = remove(s.claims, s.claim_count, 2 * vehicle.row + each)


@compiled
def remove(items: Table[int], count: int, item: int) -> int:
    """Take an item out of the first ``count``, keeping their order. Gives the new count."""
    kept = 0
    for at in range(count):
        if items[at] != item:
            items[kept] = items[at]
            kept += 1
    return kept
