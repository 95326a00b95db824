"""Arrivals, and their entry. They are drawn before the run, so the road cannot affect them."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table, column, table
from cardsim._core.units import FPS_PER_MPH
from cardsim.twosim._behaviour import Behaviour
from cardsim.twosim._engine.car_following import room_ends, steady_gap
from cardsim.twosim._engine.state import Rules, Source, Vehicle, Way
from cardsim.twosim._study import Study

Numbers = NDArray[np.float64]

# Every headway gets this share of its extra time, so that there is some to scale.
_LEAST_FREE_SHARE = 1.0e-6


class _Chances(NamedTuple):
    """A number from 0 to 1 for each vehicle and trait. The order fixes what a seed gives."""

    bunched: Numbers
    headway: Numbers
    truck: Numbers
    desire: Numbers
    performance: Numbers
    size: Numbers
    delay: Numbers
    power: Numbers
    difference: Numbers
    return_lead: Numbers
    exit: Numbers
    turn: Numbers
    slowing: Numbers
    gap: Numbers


def draw(study: Study, source: Source, flow_vph: float, replication: int | None) -> Table[Vehicle]:
    """Each vehicle has its own row of draws, so the nth is the same at any flow, on any road."""
    count = round(flow_vph * study.steps * study.behaviour.step / 3600)
    seeds = [study.seed, source, 0 if replication is None else replication + 1]
    generator = np.random.Generator(np.random.PCG64(seeds))
    of_run = generator.random()
    chances = _Chances(*generator.random((count, len(_Chances._fields))).T)
    vehicles = table(Vehicle, count)
    if count:
        column(vehicles, Vehicle.headway)[:] = headways(flow_vph, of_run, chances, study.behaviour)
        column(vehicles, Vehicle.due)[:] = np.cumsum(column(vehicles, Vehicle.headway))
        _equip(vehicles, chances, study)
        _give_drivers(vehicles, chances, study)
        _plan_turns(vehicles, chances, study, source)
        if study.pace_car and source != Source.DRIVEWAY:
            vehicles = _behind_pace_car(vehicles, study, source)
    return vehicles


def headways(flow_vph: float, of_run: float, chances: _Chances, behaviour: Behaviour) -> Numbers:
    """Akçelik's M3A: some arrive at the least headway, and the rest an exponential time later.

    Those times are scaled so that the run has the flow that was asked for.
    """
    mean = 3600 / flow_vph
    low, high = behaviour.least_headway_range
    least = low + of_run * (min(high, mean) - low)
    is_free = chances.bunched < math.exp(-behaviour.bunching * least / mean)
    extra = -np.log1p(-chances.headway) * np.maximum(is_free, _LEAST_FREE_SHARE)
    # Half a mean headway is left over, so that the last vehicle comes within the run.
    spare = max((mean - least) * len(extra) - mean / 2, 0.0)
    return np.asarray(least + extra * spare / extra.sum())


def _between(bounds: Sequence[float], chance: Numbers) -> Numbers:
    return bounds[0] + chance * (bounds[1] - bounds[0])


def _deviates(chance: Numbers, behaviour: Behaviour) -> Numbers:
    """Standard normal deviates, cut off in both tails."""
    normal = NormalDist()
    tail = normal.cdf(-behaviour.widest_deviate)
    return np.fromiter(map(normal.inv_cdf, _between((tail, 1 - tail), chance).tolist()), float)


def _cumulative(shares: Sequence[float]) -> Numbers:
    return np.cumsum([0.0, *shares], dtype=np.float64) / sum(shares)


def _one_of(items: Sequence[float], chance: Numbers, shares: Sequence[float] = ()) -> Numbers:
    bounds = _cumulative(shares or [1] * len(items))[1:-1]
    return np.take(items, np.searchsorted(bounds, chance, side="right"))


def _equip(vehicles: Table[Vehicle], chances: _Chances, study: Study) -> None:
    b, performance = study.behaviour, chances.performance
    column(vehicles, Vehicle.is_truck)[:] = is_truck = chances.truck < study.truck_percent / 100
    acceleration = np.interp(performance, _cumulative(b.car_shares), b.car_accelerations)
    braking = np.where(is_truck, b.truck_braking, b.braking_per_acceleration * acceleration)
    column(vehicles, Vehicle.most_acceleration)[:] = acceleration
    column(vehicles, Vehicle.braking)[:] = braking
    expected = np.maximum(b.expected_braking, (braking + b.expected_braking) / 2)
    column(vehicles, Vehicle.expected_braking)[:] = expected
    column(vehicles, Vehicle.extent)[:] = np.where(
        is_truck,
        _one_of(b.truck_lengths, chances.size) + b.standing_gap,
        b.car_size_spread[0] + b.car_size_spread[1] * _deviates(chances.size, b),
    )
    column(vehicles, Vehicle.power)[:] = power = _one_of(b.truck_powers, chances.power)
    load = _one_of(b.truck_loads, performance, b.truck_shares)
    column(vehicles, Vehicle.weight)[:] = power * load


def _give_drivers(vehicles: Table[Vehicle], chances: _Chances, study: Study) -> None:
    b = study.behaviour
    mph = study.desired_speed_mph + study.speed_deviation_mph * _deviates(chances.desire, b)
    column(vehicles, Vehicle.desired_speed)[:] = np.maximum(mph * FPS_PER_MPH, b.slowest_desire)
    delays = study.least_safety_delay, study.most_safety_delay
    column(vehicles, Vehicle.safety_delay)[:] = _between(delays, chances.delay)
    difference = _between(b.speed_difference_range, chances.difference)
    column(vehicles, Vehicle.speed_difference)[:] = difference * FPS_PER_MPH
    sizes = _between(b.return_sizes_range, chances.return_lead)
    column(vehicles, Vehicle.return_lead)[:] = column(vehicles, Vehicle.extent) * sizes


def _plan_turns(vehicles: Table[Vehicle], chances: _Chances, study: Study, source: Source) -> None:
    b, is_truck = study.behaviour, column(vehicles, Vehicle.is_truck)
    share = np.where(is_truck, b.truck_turn_share, 1.0)
    slowing = b.slowing_spread[0] + b.slowing_spread[1] * _deviates(chances.slowing, b)
    column(vehicles, Vehicle.slowing)[:] = share * slowing * FPS_PER_MPH
    if study.driveway is None:
        return
    if source == Source.PRIMARY:
        column(vehicles, Vehicle.exits)[:] = chances.exit < study.driveway.exit_percent / 100
    speed = b.turn_speed + b.turn_speed_per_radius * study.driveway.curb_radius_ft
    speeds = speed + b.turn_speed_deviation * _deviates(chances.turn, b)
    column(vehicles, Vehicle.turn_speed)[:] = np.maximum(share * speeds, b.slowest_turn)
    at = study.driveway.position_ft
    climb = sum(max(g.percent, 0.0) for g in study.grades if g.start_ft <= at < g.end_ft)
    gap = np.take(b.critical_gaps, is_truck) + b.critical_gap_per_grade * climb
    gap += b.critical_gap_deviation * _deviates(chances.gap, b)
    column(vehicles, Vehicle.critical_gap)[:] = gap


def _behind_pace_car(vehicles: Table[Vehicle], study: Study, way: Source) -> Table[Vehicle]:
    """The pace car is a middling car. It arrives as the run begins, and is not measured."""
    led = table(Vehicle, len(vehicles) + 1)
    led[1:] = vehicles
    middling = _Chances(*np.full((len(_Chances._fields), 1), 0.5))
    middling = middling._replace(truck=np.ones(1), exit=np.ones(1))
    _equip(led[:1], middling, study)
    _give_drivers(led[:1], middling, study)
    _plan_turns(led[:1], middling, study, way)
    led[0].desired_speed, led[0].is_pace_car = study.pace_mph(way) * FPS_PER_MPH, True
    return led


@compiled
def _arrives_following(vehicle: Vehicle, last: Vehicle, rules: Rules) -> bool:
    """The last vehicle on the road may be far ahead, if it came from the driveway."""
    is_near = last.position - rules.entry <= rules.following_headway * rules.top_speed
    return is_near and vehicle.headway <= rules.following_headway


@compiled
def admit(vehicles: Table[Vehicle], arrivals: Table[Vehicle], way: Way, rules: Rules) -> None:
    """One that would come too close starts further upstream, so excess demand is a moving queue."""
    while way.arrived < way.demand and arrivals[way.arrived].due <= rules.now:
        index = way.on_road
        vehicles[index] = arrivals[way.arrived]
        vehicle = vehicles[index]
        vehicle.speed = vehicle.desired_speed
        if index > 0 and _arrives_following(vehicle, vehicles[index - 1], rules):
            behind = max(vehicles[index - 1].speed - rules.entry_deficit, 0.0)
            vehicle.speed = min(vehicle.speed, behind)
        vehicle.position = rules.entry + vehicle.speed * (rules.now - vehicle.due)
        if index > 0:
            gap = steady_gap(vehicle, vehicles[index - 1].speed, rules)
            vehicle.position = min(vehicle.position, room_ends(vehicles, index - 1) - gap)
        way.arrived += 1
        way.on_road += 1
