"""All the counting. The other modules report events here, and nothing here affects the traffic."""

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Table, column
from cardsim._core.units import FEET_PER_MILE
from cardsim.twopas import _behaviour
from cardsim.twopas._engine.state import (
    CRAWL_FPS,
    LAYERS,
    NEAR_ZERO,
    Arrival,
    DriverState,
    Lane,
    Rules,
    Segment,
    State,
    Station,
    Vehicle,
    Way,
    is_following,
    is_pulled_out,
    side_of,
)
from cardsim.twopas._results import (
    OPERATING_SAMPLE,
    WHOLE_TRIP,
    Motive,
    Side,
    Speeds,
    Spot,
    Stretch,
    Trip,
)

_ROUNDING_FPS2 = 1e-6  # braking at exactly an abort's rate is not a last resort
_MOST_PASSED = 99  # the count is kept in a byte


def _classes(bounds: range) -> tuple[int, int, int]:
    return bounds.start, bounds.step, len(bounds)


_OVERALL_SPEEDS = _classes(_behaviour.OVERALL_SPEED_CLASSES)
_HEADWAYS = _classes(_behaviour.HEADWAY_CLASSES)
_PLATOONS = _classes(_behaviour.PLATOON_CLASSES)
_OVERTAKING_PLATOONS = _classes(_behaviour.OVERTAKING_PLATOON_CLASSES)
_SPEED_DIFFERENCES = _classes(_behaviour.SPEED_DIFFERENCE_CLASSES)
_DECELERATIONS = _classes(_behaviour.DECELERATION_CLASSES)
_DROP_DISTANCES = _classes(_behaviour.DROP_DISTANCE_CLASSES)
_DROP_TIMES = _classes(_behaviour.DROP_TIME_CLASSES)
_MARGINS = _classes(_behaviour.MARGIN_CLASSES)
# Enough vehicles, in two lanes, for the largest class of platoon.
_PLATOON_SEARCH = 2 * len(_behaviour.OVERTAKING_PLATOON_CLASSES)


@compiled
def _class_of(value: float, classes: tuple[int, int, int]) -> int:
    lowest, width, count = classes
    return int(min(max((value - lowest) / width, 0.0), count - 1.0))


@compiled
def _is_measured(vehicle: Vehicle, way: Way, rules: Rules) -> bool:
    """In the test time, and between the start and finish lines."""
    return rules.in_test and 0 < vehicle.tally.station < way.stations


@compiled
def _add_speed(sample: Speeds, speed: float) -> None:
    """As in the 1986 guide, a standstill does not count as the least speed."""
    if speed > 0.0 and (speed < sample.slowest or sample.slowest == 0.0):
        sample.slowest = speed
    sample.fastest = max(sample.fastest, speed)
    sample.count += 1
    sample.speed += speed
    sample.speed_squared += speed * speed


# Coming and going


@compiled
def start_test(s: State) -> None:
    s.rules[0].in_test = True
    for direction in range(2):
        s.ways[direction].tally.on_road_at_start = s.ways[direction].on_road


def take_stock(s: State) -> None:
    for way, arrivals in zip(s.ways, s.arrivals, strict=True):
        tally = way.tally
        due = column(arrivals, Arrival.time)[: way.demand] <= s.rules[0].now
        tally.demand, tally.primed = int(due.sum()), way.primed
        tally.entered, tally.on_road = way.entered, way.on_road


@compiled
def start_trip(vehicle: Vehicle) -> None:
    vehicle.tally.station = 0
    for layer in range(LAYERS):
        vehicle.tally.set_out[layer] = -1.0


@compiled
def skip_stations(vehicle: Vehicle, stations: Table[Station]) -> None:
    """A primed vehicle never crosses the stations behind it."""
    while vehicle.position >= stations[vehicle.tally.station].position:
        vehicle.tally.station += 1


@compiled
def count_entry(s: State, direction: int, vehicle: Vehicle, late: float) -> None:
    """``late`` is the time since it was due. Up to a second of that is not a wait."""
    tally, wait = s.ways[direction].tally, max(late - 1.0, 0.0)
    tally.entry_wait += wait
    tally.longest_entry_wait = max(tally.longest_entry_wait, wait)
    _cross_stations(s, direction, vehicle, vehicle.position - max(vehicle.speed, CRAWL_FPS))


@compiled
def count_departures(way: Way, count: int) -> None:
    way.tally.left += count


# Travel


@compiled
def count_move(
    s: State, direction: int, index: int, came_from: float, spacing: float, closing: float
) -> None:
    """A second's travel, which began ``closing`` ft/s faster than its leader now goes."""
    rules, way, vehicle = s.rules[0], s.ways[direction], s.vehicles[direction, index]
    way.tally.last_resorts += -vehicle.acceleration > rules.abort_braking + _ROUNDING_FPS2
    if vehicle.position >= s.stations[direction, vehicle.tally.station].position:
        _cross_stations(s, direction, vehicle, came_from)
    if not _is_measured(vehicle, way, rules):
        return
    stretch = _stretch_of(s, direction, vehicle, s.segments[direction, vehicle.segment])
    _add_speed(stretch, vehicle.speed)
    stretch.distance += vehicle.position - came_from
    stretch.acceleration += vehicle.acceleration
    stretch.acceleration_squared += vehicle.acceleration**2
    stretch.free += vehicle.state == DriverState.FREE
    stretch.near_desired += vehicle.speed > vehicle.desired_speed - rules.near_desired
    # In a queue a vehicle is following, although its headway is endless.
    queued = spacing < rules.queued_spacing and vehicle.state != DriverState.FREE
    stretch.following += spacing < rules.following_headway * vehicle.speed or queued
    if vehicle.newly_impeded and closing >= rules.least_overtaking_speed:
        _count_overtaking(way, s.vehicles[direction], index, closing)


@compiled
def _stretch_of(s: State, direction: int, vehicle: Vehicle, segment: Segment) -> Stretch:
    side = side_of(vehicle, segment.added_is_left) if segment.has_added_lane else Side.SINGLE
    return s.stretches[direction, vehicle.tally.station, vehicle.type, side]


@compiled
def _count_overtaking(way: Way, vehicles: Table[Vehicle], index: int, closing: float) -> None:
    """An overtaking event: a free vehicle, with any platoon that it leads, meets a slower one."""
    vehicle, size = vehicles[index], 1
    for behind in range(index + 1, min(way.on_road, index + _PLATOON_SEARCH)):
        if vehicles[behind].lane == vehicle.lane:
            if not is_following(vehicles[behind]):
                break
            size += 1
    by_size = _class_of(float(size), _OVERTAKING_PLATOONS)
    way.tally.by_closing[_class_of(closing, _SPEED_DIFFERENCES), by_size] += 1
    way.tally.by_braking[_class_of(-vehicle.acceleration, _DECELERATIONS), by_size] += 1


@compiled
def count_lane_change(s: State, direction: int, vehicle: Vehicle, motive: Motive) -> None:
    """Before the vehicle leaves its lane."""
    rules, segment = s.rules[0], s.segments[direction, vehicle.segment]
    if not _is_measured(vehicle, s.ways[direction], rules):
        return
    _stretch_of(s, direction, vehicle, segment).lane_changes[motive] += 1
    if motive == Motive.DROP:
        tally = s.stations[direction, vehicle.tally.station].tally
        to_drop = segment.zone_end - vehicle.position
        seconds = to_drop / max(vehicle.speed, rules.least_merge_speed)
        tally.merge_distances[_class_of(to_drop, _DROP_DISTANCES)] += 1
        tally.merge_times[_class_of(seconds, _DROP_TIMES)] += 1


# Stations


@compiled
def _cross_stations(s: State, direction: int, vehicle: Vehicle, came_from: float) -> None:
    """Record each station that the vehicle has reached in the last second."""
    way, rules, stations = s.ways[direction], s.rules[0], s.stations[direction]
    own, distance = vehicle.tally, max(vehicle.position - came_from, NEAR_ZERO)
    while own.station < way.stations:
        station = stations[own.station]
        if station.position > vehicle.position:
            break
        time = rules.now - (vehicle.position - station.position) / distance
        _cross(station, s.spots[direction, own.station], vehicle, time, rules)
        for layer in range(LAYERS):
            trip, began = station.closes[layer], own.set_out[layer]
            if trip >= 0 and began >= 0.0 and rules.in_test:
                start = _opening_before(stations, own.station, layer)
                length = station.position - stations[start].position
                _end_trip(s.trips[direction], trip, vehicle, length, time - began, way)
            if station.opens[layer]:
                own.set_out[layer] = time
        own.station += 1


@compiled
def _opening_before(stations: Table[Station], index: int, layer: int) -> int:
    index -= 1
    while not stations[index].opens[layer]:
        index -= 1
    return index


@compiled
def _cross(
    station: Station, spots: Table[Table[Spot]], vehicle: Vehicle, time: float, rules: Rules
) -> None:
    side = side_of(vehicle, station.added_is_left) if station.has_two_lanes else Side.LEFT
    headway = time - station.last_crossed[side]
    follows = headway < rules.station_headway
    if rules.in_test:
        spot, speed = spots[vehicle.category, side], vehicle.speed
        _add_speed(spot, speed)
        spot.delay += FEET_PER_MILE / max(speed, CRAWL_FPS) - FEET_PER_MILE / vehicle.desired_speed
        spot.free += vehicle.state == DriverState.FREE
        spot.near_desired += speed > vehicle.desired_speed - rules.near_desired
        station.tally.headways[_class_of(headway, _HEADWAYS)] += 1
        if follows:
            led_by = spots[station.platoon_led_by[side], side]
            led_by.followers += 1
            led_by.leaders += station.platoon[side] == 1
    if not follows:
        station.platoon[side], station.platoon_led_by[side] = 0, vehicle.category
    station.platoon[side] += 1
    station.last_crossed[side] = time
    _count_held_up(station, side, vehicle, headway, rules)


@compiled
def _count_held_up(
    station: Station, side: Side, vehicle: Vehicle, headway: float, rules: Rules
) -> None:
    """These platoons go by the drivers' states, but a passer belongs only at a short headway."""
    size = station.held_up[side]
    is_member = size > 0 and (is_following(vehicle) or is_pulled_out(vehicle))
    if vehicle.state == DriverState.PASSING and headway >= rules.leapfrog_headway:
        is_member = False
    if is_member:
        if rules.in_test and size == 1:
            station.tally.impeders[station.held_up_by[side]] += 1
        station.held_up[side] += 1
        return
    if rules.in_test and size:
        station.tally.platoons[_class_of(float(size), _PLATOONS)] += 1
    station.held_up[side], station.held_up_by[side] = 1, vehicle.category


@compiled
def _end_trip(
    trips: Table[Table[Trip]], trip: int, vehicle: Vehicle, length: float, seconds: float, way: Way
) -> None:
    speed = length / max(seconds, NEAR_ZERO)
    tally = trips[trip, vehicle.type]
    _add_speed(tally, speed)
    tally.time += seconds
    tally.time_squared += seconds * seconds
    tally.desired_speed += vehicle.desired_speed
    tally.classes[_class_of(speed, _OVERALL_SPEEDS)] += 1
    if trip == WHOLE_TRIP and way.operating_low <= vehicle.desired_speed <= way.operating_high:
        _add_speed(trips[OPERATING_SAMPLE, vehicle.type], speed)


# Passes


@compiled
def count_called_off(vehicle: Vehicle, way: Way, rules: Rules) -> None:
    way.tally.called_off[vehicle.category] += _is_measured(vehicle, way, rules)


@compiled
def count_pass_begun(vehicle: Vehicle, way: Way, rules: Rules) -> None:
    vehicle.tally.passed, vehicle.tally.left_lane_at = 0, rules.now
    way.tally.begun[vehicle.category] += _is_measured(vehicle, way, rules)


@compiled
def count_extension(vehicle: Vehicle, way: Way, rules: Rules) -> None:
    way.tally.extended[vehicle.category] += _is_measured(vehicle, way, rules)


@compiled
def note_margin(vehicle: Vehicle, seconds: float) -> None:
    vehicle.tally.margin = seconds


@compiled
def count_getting_by(s: State, direction: int, vehicle: Vehicle, other: Vehicle) -> None:
    """The vehicle's nose has got ahead of the other's."""
    rules, way = s.rules[0], s.ways[direction]
    counts = _is_measured(vehicle, way, rules)
    if vehicle.lane == Lane.OPPOSING:
        vehicle.tally.passed = min(vehicle.tally.passed + 1, _MOST_PASSED)
        way.tally.passed[other.category] += counts
    elif other.lane == Lane.OPPOSING:
        other.tally.passed = max(other.tally.passed - 1, 0)
    elif counts and (other.state == DriverState.FREE or other.speed > rules.queue_speed):
        s.stretches[direction, vehicle.tally.station, vehicle.type, Side.LEFT].passes += 1


@compiled
def count_abort(vehicle: Vehicle, way: Way, rules: Rules) -> None:
    """If it has already got by one vehicle, the pass is only cut short."""
    if vehicle.tally.passed <= 0 and _is_measured(vehicle, way, rules):
        way.tally.aborted[vehicle.category] += 1
        way.tally.abort_margins[_class_of(vehicle.tally.margin, _MARGINS)] += 1


@compiled
def count_return(s: State, direction: int, vehicle: Vehicle, leader: Vehicle) -> None:
    """It is back in its lane. The pass is complete if it got by anyone."""
    rules, way, own = s.rules[0], s.ways[direction], vehicle.tally
    if own.passed > 0 and _is_measured(vehicle, way, rules):
        s.stretches[direction, own.station, vehicle.type, Side.SINGLE].passes += 1
        way.tally.completed[vehicle.category] += 1
        way.tally.passing_time[vehicle.category] += rules.now - own.left_lane_at
        way.tally.pass_margins[_class_of(own.margin, _MARGINS)] += 1
        is_close = leader.position - vehicle.position < rules.leapfrog_headway * vehicle.speed
        way.tally.leapfrogs[vehicle.category] += is_close
