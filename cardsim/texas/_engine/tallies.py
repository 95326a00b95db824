"""The statistics (report, section 5.3.23). Nothing here affects the traffic."""

from cardsim._core.simulation.engine import compiled
from cardsim.texas._engine.acceleration import stopping_distance
from cardsim.texas._engine.state import NONE, QUEUE_LENGTHS, Link, Rules, State, Sums, Trip, Vehicle
from cardsim.texas._study import Aspect, Turn

_TURNS = len(Turn)


@compiled
def is_measuring(s: State) -> bool:
    return s.step >= s.rules.start_up_steps


@compiled
def count_elimination(s: State, trip: Trip, leader_speed: float) -> None:
    trip.tally.is_measured = is_measuring(s)
    if is_measuring(s) and leader_speed < trip.desired / 2:
        s.tally.lost_to_queues += 1


@compiled
def count_entry(s: State, trip: Trip, vehicle: Vehicle, moved: float) -> None:
    """The vehicle has come so far since it entered, part way through the step."""
    trip.tally.entry_speed = vehicle.speed
    vehicle.tally = trip.tally
    sums = vehicle.tally.parts[0]
    sums.distance, sums.desired_distance = moved, vehicle.desired * (s.now - trip.entry)
    s.tally.inside += 1


@compiled
def count_move(s: State, vehicle: Vehicle, moved: float, old_speed: float) -> None:
    rules, sums, step = s.rules, vehicle.tally.parts[vehicle.stage], s.rules.step_s
    sums.distance += moved
    sums.desired_distance += vehicle.desired * step
    if vehicle.tally.is_queued:
        sums.queue_time += step
        if vehicle.speed < rules.stopped_speed:
            sums.stopped_time += step
    if vehicle.speed <= rules.slow_speed:
        sums.slow_time += step
    sums.peak_acceleration = max(sums.peak_acceleration, vehicle.acceleration)
    sums.peak_deceleration = max(sums.peak_deceleration, -vehicle.acceleration)
    hardest = rules.emergency_braking
    is_abrupt = vehicle.speed == 0 and old_speed**2 > 2 * hardest * (moved + rules.least_gap)
    if is_abrupt or old_speed - vehicle.speed > hardest * step:
        s.tally.emergency_stops += 1


@compiled
def _take_off_overrun(s: State, vehicle: Vehicle, sums: Sums, overrun: float) -> float:
    """Take off the part of the last step that lay beyond some place, and give its time."""
    early = min(overrun / max(vehicle.speed, 1.0), s.rules.step_s)
    sums.distance -= overrun
    sums.desired_distance -= vehicle.desired * early
    return early


@compiled
def count_crossing(vehicle: Vehicle, path: int) -> None:
    """Of a stop line."""
    vehicle.tally.paths[vehicle.stage] = path
    vehicle.tally.has_met_amber = False


@compiled
def count_internal_entry(s: State, link: Link, vehicle: Vehicle) -> None:
    tally, overrun = vehicle.tally, vehicle.position - link.begin
    early = _take_off_overrun(s, vehicle, tally.parts[0], overrun)
    tally.parts[1].distance, tally.parts[1].desired_distance = overrun, vehicle.desired * early
    tally.internal_entry = s.now + s.rules.step_s - early


@compiled
def count_exit(s: State, trip: Trip, link: Link, vehicle: Vehicle) -> None:
    sums = vehicle.tally.parts[vehicle.stage]
    early = _take_off_overrun(s, vehicle, sums, vehicle.position - link.end)
    trip.tally = vehicle.tally
    trip.tally.exit, trip.tally.is_measured = s.now + s.rules.step_s - early, is_measuring(s)
    s.tally.inside -= 1


@compiled
def count_stall(s: State, link: Link, vehicle: Vehicle) -> None:
    if not link.tally.has_stalled:
        link.tally.has_stalled, link.tally.stalled_at = True, s.now - vehicle.idle
        link.tally.stall_position = vehicle.position


@compiled
def count_lane_change(s: State) -> None:
    s.tally.lane_changes += 1


@compiled
def count_diversion(vehicle: Vehicle) -> None:
    vehicle.tally.was_diverted = True


@compiled
def join_queue(rules: Rules, link: Link, vehicle: Vehicle, gap: float, is_whole: bool) -> bool:
    """A vehicle joins by stopping close behind a queue that ``is_whole`` from the stop line.

    Gives whether it is in the queue.
    """
    if is_whole and not vehicle.tally.is_queued:
        gap = link.end - vehicle.position if vehicle.ahead == NONE else gap
        vehicle.tally.is_queued = vehicle.speed < rules.stopped_speed and gap < rules.queue_gap_ft
    return vehicle.tally.is_queued


@compiled
def is_queued(vehicle: Vehicle) -> bool:
    return vehicle.tally.is_queued


@compiled
def leave_queue(vehicle: Vehicle) -> None:
    vehicle.tally.is_queued = False


@compiled
def count_queue(s: State, link: Link, queue: int) -> None:
    if is_measuring(s):
        link.tally.queue_sum += queue
        link.tally.longest_queue = max(link.tally.longest_queue, queue)
        link.tally.queue_steps[min(queue, QUEUE_LENGTHS - 1)] += 1


@compiled
def count_updates(s: State) -> None:
    s.tally.updates += s.tally.inside


@compiled
def count_inside(s: State) -> None:
    tally = s.tally
    if is_measuring(s):
        tally.inside_sum += tally.inside
        tally.most_inside = max(tally.most_inside, tally.inside)
    tally.most_ever_inside = max(tally.most_ever_inside, tally.inside)


@compiled
def count_ambers(s: State) -> None:
    signal = s.signal
    for index in range(s.first_inbound, s.link_count):
        link = s.links[index]
        is_due = False
        for turn in range(_TURNS):
            is_due = is_due or signal.aspects[link.signal_lane, turn] == Aspect.AMBER
            is_due = is_due or signal.previous[link.signal_lane, turn] == Aspect.AMBER
        if is_due and link.has_signal:
            _count_amber(s, link)


@compiled
def _count_amber(s: State, link: Link) -> None:
    """Count each moving driver once in an amber, by whether the right to enter is kept."""
    rules, me = s.rules, link.first
    while me != NONE:
        vehicle = s.vehicles[me]
        me, distance = vehicle.behind, link.end - vehicle.position
        passage = vehicle.passages[link.stage]
        if s.signal.aspects[link.signal_lane, passage.turn] != Aspect.AMBER:
            vehicle.tally.has_met_amber = False
            continue
        reach = (rules.amber_counted_time + vehicle.reaction) * vehicle.speed
        reach = max(reach + stopping_distance(rules, vehicle), rules.amber_counted_distance)
        if vehicle.tally.has_met_amber or passage.path == NONE or distance > reach:
            continue
        vehicle.tally.has_met_amber = True
        if is_measuring(s) and vehicle.speed >= rules.amber_counted_speed * link.speed_limit:
            time = distance / vehicle.speed
            zone = int(time >= rules.dilemma_end_s) + int(time > rules.dilemma_begin_s)
            counts = link.tally.amber_went if passage.has_claim else link.tally.amber_stopped
            counts[zone] += 1
