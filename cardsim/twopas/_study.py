"""A TWOPAS study in named units. Positions are in direction 1's coordinates, as on the cards."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from cardsim.twopas._behaviour import Behaviour


class Category(IntEnum):
    TRUCKS = 0
    RVS = 1
    CARS = 2


CATEGORIES = tuple(category.name.lower() for category in Category)
CATEGORY_OF_TYPE = (Category.TRUCKS,) * 4 + (Category.RVS,) * 4 + (Category.CARS,) * 5
TYPES = len(CATEGORY_OF_TYPE)
MOST_INTERVALS = 10


class Marking(IntEnum):
    NO_PASSING = -1
    PASSING_BESIDE_ADDED_LANE = 0
    PASSING = 1
    RIGHT_LANE_DROPS = 2
    LEFT_LANE_DROPS = 3

    @property
    def adds_lane(self) -> bool:
        return self >= Marking.RIGHT_LANE_DROPS

    @property
    def allows_passing(self) -> bool:
        return self in (Marking.PASSING, Marking.PASSING_BESIDE_ADDED_LANE)


class Favoured(IntEnum):
    LEFT = 1
    NEITHER = 2
    RIGHT = 3


class Upstream(IntEnum):
    LEVEL = 1
    SHARP_CURVES = 2
    STEEP_UPGRADE = 3


class Truck(NamedTuple):
    weight_lb_per_hp: float
    weight_lb_per_ft2: float
    length_ft: float
    power_factor: float = 1.0
    drag_factor: float = 0.957


class LightVehicle(NamedTuple):
    """A recreational vehicle or a car."""

    acceleration_fps2: float
    top_speed_fps: float
    length_ft: float


class Ramp(NamedTuple):
    """A quantity that changes evenly along a stretch: a grade, or a sight distance."""

    start_ft: float
    end_ft: float
    at_start: float
    at_end: float


class Curve(NamedTuple):
    start_ft: float
    end_ft: float
    radius_ft: float
    superelevation: float
    turns_right: bool


class Zone(NamedTuple):
    start_ft: float
    end_ft: float
    marking: Marking
    favoured: Favoured = Favoured.NEITHER


class SpeedZone(NamedTuple):
    start_ft: float
    end_ft: float
    mean_fps: float
    deviation_fps: float


class Station(NamedTuple):
    position_ft: float
    label: str


class Interval(NamedTuple):
    """From one station to a later one, counted from 0. Those of one ``layer`` do not overlap."""

    number: int
    layer: int
    first: int
    last: int


@dataclass(frozen=True)
class Direction:
    """One direction's traffic and controls. Its stretches are listed, and run, as it travels."""

    flow_vph: float
    percent_following: float
    upstream: Upstream
    shares: tuple[float, ...]
    bias_fps: tuple[float, ...]
    deviation_fps: tuple[float, ...]
    entry_speed_fps: tuple[float, ...]
    zones: tuple[Zone, ...]
    sight_ft: tuple[Ramp, ...]
    crawl_zones: tuple[SpeedZone, ...]
    reduced_speed_zones: tuple[SpeedZone, ...]
    stations: tuple[Station, ...]
    intervals: tuple[Interval, ...]

    def distance_ft(self, first: int = 0, last: int = -1) -> float:
        """Between two stations: by default, from the start line to the finish line."""
        return abs(self.stations[last].position_ft - self.stations[first].position_ft)


@dataclass(frozen=True)
class Study:
    warm_up_s: int
    test_s: int
    snapshot_every_s: int
    snapshots_in_series: int
    summaries_at_s: tuple[int, ...]
    length_ft: float
    grades_percent: tuple[Ramp, ...]
    curves: tuple[Curve, ...]
    least_sight_ft: float
    nominal_sight_ft: float
    directions: tuple[Direction, Direction]
    vehicle_types: tuple[Truck | LightVehicle, ...]
    last_crawling_type: int
    mean_desired_speed_fps: float
    operating_band: tuple[float, float]
    acceleration_restraint: float
    speed_restraint: float
    gap_sensitivity: float
    driver_gap_factors: tuple[float, ...]
    reconsider_chance: float
    right_curve_reach_s: float
    seeds: tuple[int, ...]
    behaviour: Behaviour

    def along(self, direction: int, position_ft: float) -> float:
        """The distance from a direction's entry, and also the reverse. Direction 1 is 0."""
        return self.length_ft - position_ft if direction else position_ft

    def takes_snapshot(self, second: int) -> bool:
        every = self.snapshot_every_s
        return 0 < every <= second and second % every < self.snapshots_in_series
