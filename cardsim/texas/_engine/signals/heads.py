"""What the signal heads show: for each movement, the best that any cam now lit gives it."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Record, Table, field
from cardsim.texas._engine.signals.rings import Rings
from cardsim.texas._engine.signals.timing import NONE, Interval
from cardsim.texas._ring_plans import MOST_RINGS
from cardsim.texas._study import MOST_CAMS, MOST_INBOUND_LANES, MOST_NEMA_PHASES, Aspect, Turn

# After the deck's cams comes one that shows red on every head.
ALL_RED_CAM = MOST_CAMS
_CAMS = (MOST_CAMS + 1, MOST_INBOUND_LANES, len(Turn))
_MOST_LIT = 1 + MOST_RINGS + MOST_NEMA_PHASES


class Heads(Record):
    lane_count: int = field("", "inbound lanes")
    lit_count: int = field("", "how many cams are lit")
    lit: Table[int] = field("", "those cams", shape=_MOST_LIT)
    timers: Table[int] = field("", "the ring that times the amber of each", shape=_MOST_LIT)
    cams: Table[Table[Table[Aspect]]] = field("", "by cam, inbound lane and turn", shape=_CAMS)
    ranks: Table[Table[Table[int]]] = field(
        "", "of those aspects: the highest is shown", shape=_CAMS, bits=8
    )


@compiled
def prevailing(heads: Heads, lane: int, turn: int) -> int:
    """The place in ``lit`` of the cam that a movement is shown."""
    best = 0
    for at in range(1, heads.lit_count):
        if heads.ranks[heads.lit[at], lane, turn] > heads.ranks[heads.lit[best], lane, turn]:
            best = at
    return best


@compiled
def light_rings(heads: Heads, rings: Rings) -> None:
    """Light the cams of the rings' intervals, and of the overlaps."""
    heads.lit_count, coming = 1, 0
    for index in range(rings.ring_count):
        ring = rings.rings[index]
        if ring.phase != NONE:
            _light(heads, rings.phases[ring.phase].cams[ring.interval], index)
        if ring.next != NONE:
            coming |= 1 << ring.next
    for at in range(rings.overlap_count):
        overlap, timer, longest = rings.overlaps[at], NONE, 0.0
        is_carried = overlap.is_green and overlap.phases & coming != 0
        overlap.is_green = is_carried or overlap.phases & rings.greens != 0
        for index in range(rings.ring_count):
            ring = rings.rings[index]
            is_own_amber = ring.interval == Interval.AMBER and overlap.phases >> ring.phase & 1 == 1
            if is_own_amber and ring.remaining > longest:
                timer, longest = index, ring.remaining
        if overlap.is_green:
            _light(heads, overlap.green_cam, 0)
        elif timer != NONE:
            _light(heads, overlap.green_cam + 1, timer)


@compiled
def _light(heads: Heads, cam: int, timer: int) -> None:
    if cam != NONE:
        heads.lit[heads.lit_count], heads.timers[heads.lit_count] = cam, timer
        heads.lit_count += 1
