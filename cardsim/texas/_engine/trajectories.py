"""Trajectories: the engine's trace, and its rows with the deck's numbers and coordinates."""

import math

import numpy as np
from numpy.typing import NDArray

from cardsim._core.simulation.engine import compiled
from cardsim._core.simulation.records import Rows, Table, as_table, column, rows_from
from cardsim.texas._engine.network import LanePart, Network
from cardsim.texas._engine.state import NONE, Kind, State, Trace, Vehicle
from cardsim.texas._geometry.curves import heading_of, locate, point_on
from cardsim.texas._geometry.paths import Path

# A path is drawn as straight lines between so many points.
_POINTS_PER_PATH = 65


@compiled
def trace_step(s: State, trace: Table[Trace]) -> None:
    for index in range(s.link_count):
        link, me = s.links[index], s.links[index].first
        while me != NONE:
            vehicle, row = s.vehicles[me], trace[s.traced]
            passage = vehicle.passages[vehicle.stage]
            row.step, row.trip, row.link, row.path = s.step + 1, vehicle.trip, index, passage.path
            row.position, row.past_line = vehicle.position, vehicle.position + passage.shift
            row.speed, row.acceleration = vehicle.speed, vehicle.acceleration
            row.sideways = _sideways(s, vehicle)
            row.aspect = s.signal.aspects[s.links[passage.origin].signal_lane, passage.turn]
            if link.kind == Kind.INBOUND and vehicle.position > link.end:
                row.link, row.position = passage.path, row.past_line
            s.traced += 1
            me = vehicle.behind


@compiled
def _sideways(s: State, vehicle: Vehicle) -> float:
    """Equation 5.54: how far right of its lane a vehicle still is."""
    left_to_do = vehicle.lane_change_end - s.now
    if left_to_do <= 0:
        return 0.0
    swing = 1 - math.cos(math.pi * left_to_do / vehicle.lane_change_time)
    return vehicle.lane_change_width * swing / 2


class Trajectories:
    def __init__(self, network: Network, lengths_ft: NDArray[np.float64], step_s: float) -> None:
        self._lengths_ft, self._step_s = lengths_ft, step_s
        places = network.places
        self._approach, self._lane, self._path = np.transpose([_numbers(each) for each in places])
        self._shapes = [_shape(place) for place in places]

    def rows(self, trace: Table[Trace]) -> Rows:
        order = np.lexsort((column(trace, Trace.trip), column(trace, Trace.step)))
        trace = as_table(np.asarray(trace)[order])
        link, points = column(trace, Trace.link), np.zeros(len(trace), complex)
        for index in np.unique(link):
            own, (distances, outline, rightward) = link == index, self._shapes[index]
            centre = np.interp(column(trace, Trace.position)[own], distances, outline)
            points[own] = centre + rightward * column(trace, Trace.sideways)[own]
        trip, path = column(trace, Trace.trip), column(trace, Trace.path)
        columns = {
            "time_s": column(trace, Trace.step) * self._step_s,
            "vehicle": trip + 1,
            "approach": self._approach[link],
            "lane": self._lane[link],
            "path": np.where(path == NONE, 0, self._path[path]),
            "position_ft": column(trace, Trace.position),
            "past_stop_line_ft": column(trace, Trace.past_line),
            "speed_fps": column(trace, Trace.speed),
            "acceleration_fps2": column(trace, Trace.acceleration),
            "length_ft": self._lengths_ft[trip],
            "x_ft": points.real,
            "y_ft": points.imag,
            "signal": column(trace, Trace.aspect),
        }
        return rows_from(columns)


def _numbers(place: LanePart | Path) -> tuple[int, int, int]:
    if isinstance(place, Path):
        return 0, 0, place.number
    return place.approach.number, place.lane.number, 0


def _shape(place: LanePart | Path) -> tuple[NDArray[np.float64], NDArray[np.complex128], complex]:
    """Distances along a link, the points there, and the direction of a lane's right side."""
    if isinstance(place, Path):
        shares = np.linspace(0, 1, _POINTS_PER_PATH)
        points = [locate(place.segments, share * place.true_length_ft)[0] for share in shares]
        return shares * place.length_ft, np.array(points), 0j
    points = [point_on(place.approach, end, place.lane.offset_ft) for end in place.stretch]
    return np.array(place.stretch), np.array(points), -1j * heading_of(place.approach.azimuth_deg)
