"""Notices traffic that stands with nothing to hold it."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine import tallies
from cardsim.texas._engine.orders import ordered_stop
from cardsim.texas._engine.signal_response import aspect_seen
from cardsim.texas._engine.state import FAR, NONE, Kind, Link, Side, State, Vehicle
from cardsim.texas._study import Aspect


@compiled
def watch_for_stalls(s: State, interval: float) -> None:
    """Only the first vehicle of each link is watched, for it holds all the others."""
    is_ordered = False
    for index in range(s.link_count if s.rules.has_orders else 0):
        me = s.links[index].first
        while me != NONE:
            is_ordered = is_ordered or ordered_stop(s, s.links[index], s.vehicles[me]) < FAR
            me = s.vehicles[me].behind
    for index in range(s.link_count):
        link = s.links[index]
        if link.first == NONE:
            continue
        vehicle = s.vehicles[link.first]
        if vehicle.speed > 0 or is_ordered:
            vehicle.idle = 0.0
        elif not _is_held(s, link, vehicle):
            vehicle.idle += interval
            if vehicle.idle >= s.rules.stall_time:
                tallies.count_stall(s, link, vehicle)


@compiled
def _is_held(s: State, link: Link, vehicle: Vehicle) -> bool:
    """By its signal, or by traffic that is watched itself: beside it, crossing or beyond."""
    passage = vehicle.passages[vehicle.stage]
    if link.kind == Kind.INBOUND and link.is_dead_end:
        beside = (link.on_left if link.exit_side == Side.LEFT else link.on_right)[0]
        return beside != NONE and s.links[beside].first != NONE
    if link.kind != Kind.INBOUND or passage.has_claim or passage.path == NONE:
        return False
    if link.has_signal:
        aspect = aspect_seen(s, link, vehicle)
        if aspect == Aspect.RED or aspect == Aspect.AMBER:
            return True
    return passage.lacks_room or s.claim_count > 0
