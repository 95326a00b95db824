"""What the engine finds. Field names are the column names of the JSON tables.

Volumes count a bus as its car equivalent; totals and ramp queues count it as one vehicle.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cardsim._core.result import Reliance
from cardsim.prifre._study import Matrix, Occupancy


class Scheme(NamedTuple):
    """One pass over all the time slices."""

    growth_period: int
    occupancy_set: int
    priority_lanes: int


class EventKind(StrEnum):
    QUEUE_SPLIT = "queue_split"
    QUEUE_COLLISION = "queue_collision"
    QUEUE_DISPERSED = "queue_dispersed"
    QUEUE_CLEARED = "queue_cleared"
    QUEUE_PAST_ENTRY = "queue_past_entry"
    OVER_CAPACITY = "over_capacity"
    CURVE_INCOMPLETE = "curve_incomplete"


class Event(NamedTuple):
    event: EventKind
    subsection: int
    time_h: float | None = None
    queue_ft: float | None = None
    curve: int | None = None


class Demotion(NamedTuple):
    """Priority traffic for which a stretch of priority lanes had no room."""

    stretch: int
    subsection: int
    capacity_vph: float
    cars_vph: float
    bus_equivalents_vph: float


@dataclass(frozen=True)
class Trips:
    """Hourly trips of one kind of vehicle, with their sums."""

    flows_vph: Matrix
    by_origin: list[float]
    by_destination: list[float]


class Demand(NamedTuple):
    """A slice's demand before any limit. Here a bus is one vehicle."""

    persons_per_car: float
    buses: Trips
    cars: Trips
    vehicles: Trips


class ReservedLanes(NamedTuple):
    reserved_lanes: int
    reserved_volume_vph: float
    reserved_capacity_vph: float
    reserved_v_c: float
    reserved_density_vpmpl: float
    reserved_speed_mph: float
    reserved_time_min: float


class GeneralLanes(NamedTuple):
    """A subsection, without its priority lanes if it has any."""

    subsection: int
    on_ramp_vph: float
    off_ramp_vph: float
    demand_vph: int
    lanes: int
    volume_vph: float
    capacity_vph: float
    weaving_vph: float
    v_c: float
    density_vpmpl: float
    speed_mph: float
    time_min: float
    length_ft: float
    queued: bool
    queue_ft: float
    storage_vph: float


class SubsectionResult(NamedTuple):
    general: GeneralLanes
    reserved: ReservedLanes | None
    reserved_events: Sequence[Event]


class RampDelay(NamedTuple):
    on_ramp: int
    ramp_queue_veh: float
    ramp_delay_veh_h: float
    merge_queue_veh: float
    merge_delay_veh_h: float
    total_queue_veh: float
    total_delay_veh_h: float


class OffRampOverload(NamedTuple):
    off_ramp: int
    limit_vph: float


class TripTimes(NamedTuple):
    """In hundredths of a minute and of a vehicle-hour, as printed; 0 where no trip is possible."""

    time_centimin: Matrix
    priority_time_centimin: Matrix | None
    total_time_centi_veh_h: Matrix | None


class Amount(NamedTuple):
    """Hours or miles, of vehicles and of the people in them."""

    vehicles: float = 0.0
    persons: float = 0.0

    def plus(self, other: "Amount") -> "Amount":
        return Amount(self.vehicles + other.vehicles, self.persons + other.persons)


class Totals(NamedTuple):
    """Times in hours and distance in miles. In normal operation, all of the freeway is normal."""

    normal_time: Amount = Amount()
    unreserved_time: Amount = Amount()
    reserved_time: Amount = Amount()
    normal_delay: Amount = Amount()
    unreserved_delay: Amount = Amount()
    distance: Amount = Amount()

    @property
    def total_time(self) -> Amount:
        unreserved = self.unreserved_time.plus(self.unreserved_delay)
        return unreserved.plus(self.normal_time).plus(self.normal_delay).plus(self.reserved_time)


@dataclass(frozen=True)
class SliceResult:
    number: int
    title: str
    occupancy: Occupancy
    demand: Demand
    demotions: list[Demotion]
    events: list[Event]
    subsections: list[SubsectionResult]
    ramp_delays: list[RampDelay]
    overloads: list[OffRampOverload]
    trip_times: TripTimes
    totals: Totals
    cumulative: Totals
    entry_excess_vph: float


@dataclass(frozen=True)
class SchemeResult:
    """The results of one priority scheme, or of normal operation.

    ``baseline`` is the total time that this scheme is compared with, if there is one.
    """

    scheme: Scheme
    slices: list[SliceResult]
    totals: Totals
    baseline: Amount | None

    @property
    def saving(self) -> Amount | None:
        if self.baseline is None:
            return None
        total = self.totals.total_time
        return Amount(
            self.baseline.vehicles - total.vehicles, self.baseline.persons - total.persons
        )


@dataclass(frozen=True)
class JobResult:
    schemes: list[SchemeResult]
    relies_on: list[Reliance]
