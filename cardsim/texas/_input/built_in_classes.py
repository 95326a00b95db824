"""The vehicle and driver classes that a deck gets unless it gives its own.

They are as the programs printed them. The 1977 printouts give lower decelerations than the
report's Table 4.2, and the printouts are followed.
"""

from typing import Any, NamedTuple

Settings = dict[str, Any]

DRIVERS: tuple[Settings, ...] = (
    {"factor": 110, "reaction_s": 0.5},
    {"factor": 100, "reaction_s": 1.0},
    {"factor": 85, "reaction_s": 1.5},
)


class Unit(NamedTuple):
    """A rigid part of a vehicle. Its points are measured from its front."""

    length_ft: int
    width_ft: int
    drawing_order: int
    front_point_ft: int
    rear_point_ft: int
    hitch_ft: int = 0
    taper_length_ft: int = 0
    taper_width_ft: int = 0


class BuiltIn(NamedTuple):
    vehicles: tuple[Settings, ...]
    percent_by_class: tuple[float, ...]
    driver_mix: tuple[tuple[float, ...], ...]


def _vehicle(performance: tuple[int, ...], body: Settings | None = None) -> Settings:
    names = ("length_ft", "factor", "deceleration_fps2", "acceleration_fps2", "top_speed_fps")
    vehicle = dict(zip((*names, "turning_radius_ft"), performance, strict=True))
    return vehicle | (body or plain_body(performance[0]))


def _body(name: str, height_ft: int, *units: Unit) -> Settings:
    width_ft = max(unit.width_ft for unit in units)
    return {"name": name, "height_ft": height_ft, "width_ft": width_ft, "units": list(units)}


def plain_body(length_ft: int) -> Settings:
    """For a class whose deck gives no name, height, width or units. It fits any lane."""
    return _body("", 0, Unit(length_ft, 0, 1, 0, length_ft))


def _built_in(*rows: tuple[Settings, float, tuple[float, ...]]) -> BuiltIn:
    return BuiltIn(*zip(*rows, strict=True))


OF_1977 = _built_in(
    (_vehicle((15, 100, 8, 8, 150, 20)), 20.0, (30, 40, 30)),  # small car
    (_vehicle((17, 110, 11, 9, 192, 22)), 32.0, (35, 35, 30)),  # medium car
    (_vehicle((19, 110, 11, 11, 200, 24)), 30.0, (20, 40, 40)),  # large car
    (_vehicle((25, 100, 8, 8, 150, 28)), 15.0, (25, 50, 25)),  # van
    (_vehicle((30, 85, 11, 8, 160, 42)), 0.5, (40, 30, 30)),  # single-unit truck
    (_vehicle((50, 80, 11, 7, 160, 40)), 0.2, (50, 40, 10)),  # semi-trailer
    (_vehicle((55, 75, 11, 6, 150, 45)), 0.1, (50, 40, 10)),  # full trailer
    (_vehicle((25, 90, 8, 6, 150, 28)), 0.2, (20, 30, 50)),  # recreational
    (_vehicle((35, 85, 11, 5, 125, 28)), 0.5, (25, 50, 25)),  # bus
    (_vehicle((14, 115, 12, 14, 205, 20)), 1.5, (50, 40, 10)),  # sports car
)

_SPORTS_CAR = _body("AUTO", 4, Unit(14, 6, 1, 3, 10))
_COMPACT_CAR = _body("AUTO", 4, Unit(15, 6, 1, 3, 11))
_MEDIUM_CAR = _body("AUTO", 5, Unit(16, 7, 1, 3, 12))
_LARGE_CAR = _body("AUTO", 6, Unit(18, 7, 1, 3, 14))
_TWO_AXLES = _body("SU2", 12, Unit(32, 8, 1, 3, 23))
_THREE_AXLES = _body("SU3", 12, Unit(32, 8, 1, 4, 25))
_SHORT_SEMI = _body("2S-1", 13, Unit(20, 8, 1, 4, 17, 17), Unit(46, 8, 2, 3, 38))
_LONG_SEMI = _body("3S-2", 13, Unit(28, 8, 1, 4, 23, 22), Unit(53, 8, 2, 3, 43))

OF_VERSION_6 = _built_in(
    (_vehicle((14, 115, 10, 14, 205, 11), _SPORTS_CAR), 1.5, (50, 40, 10)),
    (_vehicle((15, 90, 9, 8, 120, 11), _COMPACT_CAR), 22.5, (30, 40, 30)),
    (_vehicle((16, 100, 9, 9, 135, 13), _MEDIUM_CAR), 23.3, (35, 35, 30)),
    (_vehicle((18, 110, 8, 11, 150, 14), _LARGE_CAR), 44.7, (25, 45, 30)),
    (_vehicle((32, 85, 7, 7, 100, 28), _TWO_AXLES), 2.6, (40, 30, 30)),
    (_vehicle((32, 80, 5, 6, 85, 28), _TWO_AXLES), 2.6, (40, 30, 30)),
    (_vehicle((32, 80, 7, 6, 100, 28), _THREE_AXLES), 0.2, (40, 30, 30)),
    (_vehicle((32, 75, 5, 5, 85, 28), _THREE_AXLES), 0.2, (40, 30, 30)),
    (_vehicle((60, 70, 6, 4, 95, 22), _SHORT_SEMI), 0.2, (50, 40, 10)),
    (_vehicle((60, 65, 4, 3, 75, 22), _SHORT_SEMI), 0.2, (50, 40, 10)),
    (_vehicle((72, 75, 6, 5, 100, 22), _LONG_SEMI), 1.0, (50, 40, 10)),
    (_vehicle((72, 70, 4, 4, 80, 22), _LONG_SEMI), 1.0, (50, 40, 10)),
)
