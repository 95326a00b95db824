"""The order of events in a second."""

from cardsim._core.simulation.engine import compiled, entry
from cardsim.twopas._engine import tallies
from cardsim.twopas._engine.added_lanes import review_lane
from cardsim.twopas._engine.arrivals import draw_arrivals
from cardsim.twopas._engine.entrance import admit, drive_alone, prime
from cardsim.twopas._engine.movement import move, remove_departed, reorder
from cardsim.twopas._engine.pass_decision import close_up, consider_pass, has_cause_to_look
from cardsim.twopas._engine.pass_manoeuvre import review_pass
from cardsim.twopas._engine.performance import steady_speed
from cardsim.twopas._engine.state import DriverState, State, is_pulled_out
from cardsim.twopas._study import TYPES


@entry
def advance(s: State, seconds: int) -> int:
    """Simulate so many seconds, and return their number."""
    rules = s.rules[0]
    if rules.now == 0:
        for vehicle_type in range(TYPES):
            kind = s.kinds[vehicle_type]
            kind.level_speed = steady_speed(kind, 0.0, rules)
        for direction in range(2):
            for vehicle_type in range(TYPES):
                for sample in range(len(rules.lone_deviates)):
                    drive_alone(s, direction, vehicle_type, sample)
            draw_arrivals(s, direction)
            prime(s, direction)
    for _ in range(seconds):
        rules.now += 1
        if rules.now == rules.warm_up + 1:
            tallies.start_test(s)
        for direction in range(2):
            move(s, direction)
            reorder(s, direction)
            remove_departed(s.ways[direction], s.vehicles[direction], rules)
        # Drivers decide only when all have moved, so that all see the same moment.
        for direction in range(2):
            admit(s, direction)
        for direction in range(2):
            _decide(s, direction)
    return seconds


@compiled
def _decide(s: State, direction: int) -> None:
    """``oncoming`` is the index of the nearest opposing vehicle that is still ahead."""
    rules, vehicles, segments = s.rules[0], s.vehicles[direction], s.segments[direction]
    others, oncoming = s.vehicles[1 - direction], s.ways[1 - direction].on_road
    for index in range(s.ways[direction].on_road):
        vehicle = vehicles[index]
        segment = segments[vehicle.segment]
        while oncoming > 0 and rules.length - others[oncoming - 1].position > vehicle.position:
            oncoming -= 1
        if vehicle.closing_up:
            close_up(s, direction, index, oncoming)
        elif not is_pulled_out(vehicle):
            if segment.has_added_lane:
                review_lane(s, direction, index)
            elif (
                segment.allows_passing
                and vehicle.state != DriverState.FREE
                and has_cause_to_look(vehicle, segment, others, oncoming, s.streams, rules)
            ):
                consider_pass(s, direction, index, oncoming)
        if is_pulled_out(vehicle):
            review_pass(s, direction, index, oncoming)
