"""A vehicle's entry, its statistics and its exit (report, sections 5.3.7 and 5.3.23)."""

import math

from cardsim._core.simulation.compiling import Record, Table, compiled
from cardsim.texas._engine import constants as k
from cardsim.texas._engine.driving import peak_deceleration, set_desired_speed, stopping_distance
from cardsim.texas._engine.lane_changing import choose_path
from cardsim.texas._engine.lists import join_link, leave_link, release
from cardsim.texas._engine.state import FAR, NONE, Fate, State
from cardsim.texas._study import Aspect


@compiled
def log_in(s: State, trips: Table, index: int) -> None:
    """Enter at the fastest safe speed. A vehicle that finds its lane full is eliminated."""
    run, trip = s.run, trips[index]
    link = s.links[trip.link]
    room, leader_speed = link.end - link.begin, 0.0
    if link.last != NONE:
        leader = s.vehicles[link.last]
        room = leader.position - leader.length - link.begin - k.LEAST_GAP
        leader_speed = leader.speed
    elif link.last_out != NONE and s.vehicles[link.last_out].trip == link.last_out_trip:
        leader = s.vehicles[link.last_out]
        room += min(0.0, leader.position + leader.shift - leader.length - k.LEAST_GAP)
    if room <= 0 or run.free_count == 0:
        trip.fate, trip.exit_step = Fate.ELIMINATED.value, run.step
        return
    run.free_count -= 1
    me = s.free[run.free_count]
    vehicle = s.vehicles[me]
    _embody(vehicle, trip)
    vehicle.trip, vehicle.waiting_since = index, run.now
    # Equations 5.31 and 5.38.
    spare = max(0.0, room - k.STANDSTILL_GAP - k.FOLLOWING_S * leader_speed)
    fastest = leader_speed + math.sqrt(0.75 * spare * peak_deceleration(vehicle))
    vehicle.speed = trip.entry_speed = min(vehicle.desired, fastest)
    elapsed = run.now - trip.entry
    vehicle.distance = min(vehicle.speed * elapsed, room / 2)
    vehicle.desired_sum = vehicle.desired * elapsed
    vehicle.position = link.begin + vehicle.distance
    join_link(s.vehicles, s.links, me, trip.link, NONE)
    choose_path(s.links, vehicle)
    trip.fate = Fate.INSIDE.value
    run.inside += 1


@compiled
def _embody(vehicle: Record, trip: Record) -> None:
    vehicle.length, vehicle.reaction = trip.length, trip.reaction
    vehicle.driver_factor, vehicle.vehicle_factor = trip.driver_factor, trip.vehicle_factor
    vehicle.most_acceleration = trip.most_acceleration
    vehicle.most_deceleration = trip.most_deceleration
    vehicle.top_speed, vehicle.speed = trip.top_speed, trip.desired
    vehicle.destination, vehicle.turn = trip.destination, trip.turn
    set_desired_speed(vehicle, trip.desired)
    vehicle.acceleration = vehicle.moves_at = vehicle.lane_change_end = 0.0
    vehicle.queue_time = vehicle.stopped_time = vehicle.slow_time = 0.0
    vehicle.peak_acceleration = vehicle.peak_deceleration = 0.0
    vehicle.stop_in, vehicle.blocked_at = FAR, -FAR
    vehicle.predecessor = vehicle.guide = NONE
    vehicle.is_queued = vehicle.is_delayed = vehicle.was_diverted = vehicle.has_met_amber = False


@compiled
def tally(run: Record, vehicle: Record, moved: float) -> None:
    step = run.step_s
    vehicle.distance += moved
    vehicle.desired_sum += vehicle.desired * step
    if vehicle.is_queued:
        vehicle.queue_time += step
        if vehicle.speed < k.STOPPED_SPEED:
            vehicle.stopped_time += step
    if vehicle.speed <= run.slow_speed:
        vehicle.slow_time += step
    vehicle.peak_acceleration = max(vehicle.peak_acceleration, vehicle.acceleration)
    vehicle.peak_deceleration = max(vehicle.peak_deceleration, -vehicle.acceleration)


@compiled
def tally_amber(s: State, link: Record) -> None:
    """Count each moving driver once in an amber, by whether the right to enter is kept."""
    run, me = s.run, link.first
    while me != NONE:
        vehicle = s.vehicles[me]
        me, distance = vehicle.behind, link.end - vehicle.position
        if s.aspects[run.cam, link.signal_lane, vehicle.turn] != Aspect.AMBER:
            vehicle.has_met_amber = False
            continue
        reach = (k.AMBER_NOTICED_S + vehicle.reaction) * vehicle.speed + stopping_distance(vehicle)
        is_too_far = distance > max(reach, k.AMBER_NOTICED_FT)
        if vehicle.has_met_amber or vehicle.path == NONE or is_too_far:
            continue
        vehicle.has_met_amber = True
        if run.step >= run.start_up_steps and vehicle.speed >= k.MOVING_SHARE * link.speed_limit:
            time = distance / vehicle.speed
            zone = int(time >= run.dilemma_end) + int(time > run.dilemma_begin)
            link.amber_decisions[zone, 0 if vehicle.has_claim else 1] += 1


@compiled
def log_out(s: State, trips: Table, me: int) -> None:
    run, vehicle = s.run, s.vehicles[me]
    trip, link = trips[vehicle.trip], s.links[vehicle.link]
    overrun = vehicle.position - link.end
    early = min(overrun / max(vehicle.speed, 1.0), run.step_s)
    trip.exit, trip.exit_step = run.now + run.step_s - early, run.step
    trip.distance = vehicle.distance - overrun
    trip.mean_desired = (vehicle.desired_sum - vehicle.desired * early) / (trip.exit - trip.entry)
    trip.queue_time, trip.stopped_time = vehicle.queue_time, vehicle.stopped_time
    trip.slow_time = vehicle.slow_time
    trip.peak_acceleration = vehicle.peak_acceleration
    trip.peak_deceleration = vehicle.peak_deceleration
    trip.fate, trip.turn, trip.destination = Fate.LEFT.value, vehicle.turn, vehicle.destination
    trip.was_diverted = vehicle.was_diverted
    release(run, s.claims, vehicle, me)
    leave_link(s.vehicles, link, vehicle)
    vehicle.trip = NONE
    s.free[run.free_count] = me
    run.free_count += 1
    run.inside -= 1
