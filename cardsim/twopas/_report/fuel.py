"""The fuel file: a word for each vehicle in each second of the test, between the two lines.

The words are packed as the 1986 guide says. The original wrote them in binary, after records
whose layout is lost; here they are lines of text, after a line that names the run.
"""

from collections.abc import Callable

import numpy as np

from cardsim._core.simulation.records import Rows
from cardsim.twopas._study import Study


class FuelWriter:
    def __init__(self, write: Callable[[bytes], object], study: Study, heading: str) -> None:
        self._write, self._warm_up_s = write, study.warm_up_s
        lines = [
            (way.stations[0].position_ft, way.stations[-1].position_ft) for way in study.directions
        ]
        self._lines = np.sort(np.array(lines))
        write(f"# {heading}".rstrip().encode() + b"\n")

    def add(self, traffic: Rows) -> None:
        low, high = self._lines[traffic["direction"] - 1].T
        position = traffic["position_ft"]
        own = traffic[(traffic["time_s"] > self._warm_up_s) & (low <= position) & (position < high)]
        grade = np.rint(10 * own["grade_percent"])
        columns = (
            np.where(grade < 0, "-", "+"),
            own["type"],
            own["direction"],
            np.rint(10 * own["speed_fps"]),
            np.clip(np.rint(5000 + 200 * own["acceleration_fps2"]), 0, 9999),
            np.minimum(abs(grade), 99),
        )
        rows = zip(*(column.tolist() for column in columns), strict=True)
        self._write("".join(["%s%02d%02d%04d%04d%02d\n" % row for row in rows]).encode())  # noqa: UP031
