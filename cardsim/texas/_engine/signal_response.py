"""What drivers do when their signal changes (report, section 5.3.11.5)."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import amber_stopping_distance
from cardsim.texas._engine.claims import arrival, past_line, release
from cardsim.texas._engine.internal_roads import first_in_line, next_in_line
from cardsim.texas._engine.orders import ignores_signal
from cardsim.texas._engine.signals.control import amber_remaining
from cardsim.texas._engine.state import NONE, Link, Passage, State, Vehicle
from cardsim.texas._study import Aspect, Drivers, Turn


@compiled
def aspect_seen(s: State, link: Link, vehicle: Vehicle) -> Aspect:
    aspect = s.signal.aspects[link.signal_lane, vehicle.passages[link.stage].turn]
    is_stop = aspect == Aspect.RED or aspect == Aspect.AMBER
    return Aspect.GREEN if is_stop and ignores_signal(s, vehicle) else aspect


@compiled
def turns_left(passage: Passage) -> bool:
    """A U-turn counts as a left turn."""
    return passage.turn == Turn.LEFT or passage.turn == Turn.U_TURN


@compiled
def must_give_way(s: State, passage: Passage) -> bool:
    """On a green, or on a lane with no sign."""
    return turns_left(passage) or s.links[passage.path].changes_lanes


@compiled
def has_just_turned_green(s: State, link: Link, vehicle: Vehicle) -> bool:
    before = s.signal.previous[link.signal_lane, vehicle.passages[link.stage].turn]
    return before == Aspect.RED and aspect_seen(s, link, vehicle) != Aspect.RED


@compiled
def obey_signal(s: State, link: Link) -> None:
    """Take back the right to enter from those who must now stop."""
    me, is_stopping = first_in_line(link), False
    while me != NONE:
        vehicle = s.vehicles[me]
        passage = vehicle.passages[link.stage]
        if passage.path == NONE:
            return
        if not passage.has_claim:
            if me == link.first:
                _wait_at_head(s, link, vehicle)
            return
        is_stopping = is_stopping or _must_stop(s, link, vehicle, passage)
        if is_stopping:
            release(s, vehicle, link.stage)
        me = next_in_line(link, vehicle)


@compiled
def _wait_at_head(s: State, link: Link, vehicle: Vehicle) -> None:
    rules, passage = s.rules, vehicle.passages[link.stage]
    if has_just_turned_green(s, link, vehicle) and vehicle.speed < rules.stopped_speed:
        vehicle.moves_at = s.now + vehicle.reaction + rules.green_delay
    if rules.pulls_out and aspect_seen(s, link, vehicle) == Aspect.GREEN:
        path = s.links[passage.path]
        clear = path.first_conflict - vehicle.width - rules.pull_out_clearance
        vehicle.pull_out = max(min(rules.most_pull_out, path.pull_out, clear), 0.0)
    elif vehicle.pull_out > 0:
        stop = past_line(vehicle, passage) + amber_stopping_distance(rules, vehicle)
        vehicle.pull_out = min(vehicle.pull_out, max(stop, 0.0))


@compiled
def _must_stop(s: State, link: Link, vehicle: Vehicle, passage: Passage) -> bool:
    rules, aspect = s.rules, aspect_seen(s, link, vehicle)
    is_new = aspect != s.signal.previous[link.signal_lane, passage.turn]
    distance = -past_line(vehicle, passage)
    is_go = aspect == Aspect.PROTECTED or (aspect == Aspect.GREEN and not is_new)
    if is_go or passage.turns_on_red or distance < 0 or ignores_signal(s, vehicle):
        return False
    can_stop = distance >= max(amber_stopping_distance(rules, vehicle), rules.at_line)
    if aspect == Aspect.GREEN:
        return can_stop and must_give_way(s, passage)
    if rules.drivers == Drivers.VERSION_6:
        # One who is moving keeps the right to enter, even on the red.
        return (is_new and can_stop) or (aspect == Aspect.RED and vehicle.speed == 0)
    if aspect == Aspect.RED:
        return True
    at_this_speed = distance / max(vehicle.speed, rules.at_line / rules.step_s)
    time = max(arrival(s, vehicle, passage, 0.0)[0], at_this_speed)
    is_late = time > amber_remaining(s.signal, link.signal_lane, passage.turn)
    can_just_stop = distance >= vehicle.speed**2 / (2 * rules.emergency_braking)
    return (is_new and can_stop) or (is_late and can_just_stop)
