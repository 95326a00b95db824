"""The speeds and times of lone vehicles, against which delay is measured."""

from collections.abc import Iterator

from cardsim._core.result import Row
from cardsim._core.units import FEET_PER_MILE
from cardsim.twopas._behaviour import LONE_DEVIATES, LONE_WEIGHTS
from cardsim.twopas._report.arithmetic import weighted
from cardsim.twopas._results import Outcome
from cardsim.twopas._study import CATEGORY_OF_TYPE, TYPES, Study


class References:
    """For one direction, between two of its stations."""

    def __init__(self, study: Study, outcome: Outcome, way: int, first: int, last: int) -> None:
        given, slowest = study.directions[way], study.behaviour.slowest_desire
        self._way, self._shares = way, given.shares
        self.desired = [study.mean_desired_speed_fps + given.bias_fps[c] for c in CATEGORY_OF_TYPE]
        self._desires = [
            [max(mean + z * given.deviation_fps[c], slowest) for z in LONE_DEVIATES]
            for mean, c in zip(self.desired, CATEGORY_OF_TYPE, strict=True)
        ]
        self._ideal = [
            [min(speed, top) for speed in desires]
            for desires, top in zip(self._desires, outcome.level_speeds_fps, strict=True)
        ]
        times = outcome.lone_times[way]
        self._lone = (
            given.distance_ft(first, last) / (times[..., last] - times[..., first])
        ).tolist()

    def of_mix(self, by_type: list[float], types: slice) -> float:
        """The mean over some types, in their specified shares."""
        return weighted(by_type[types], self._shares[types])

    def speeds(self, types: slice) -> Row:
        ideal, lone = (
            self.of_mix([weighted(own, LONE_WEIGHTS) for own in speeds], types)
            for speeds in (self._ideal, self._lone)
        )
        return {"ideal_speed_fps": ideal, "zero_traffic_speed_fps": lone}

    def delays(self, types: slice, measured_s_per_mi: float) -> Row:
        ideal, lone = (
            self.of_mix([_pace(own) for own in speeds], types)
            for speeds in (self._ideal, self._lone)
        )
        return {
            "ideal_s_per_mi": ideal,
            "zero_traffic_s_per_mi": lone,
            "travel_s_per_mi": measured_s_per_mi,
            "geometric_delay_s_per_mi": lone - ideal,
            "traffic_delay_s_per_mi": measured_s_per_mi - lone,
            "total_delay_s_per_mi": measured_s_per_mi - ideal,
        }

    def lone_rows(self) -> Iterator[Row]:
        for index in range(TYPES):
            for sample, (desired, speed) in enumerate(
                zip(self._desires[index], self._lone[index], strict=True), 1
            ):
                yield {
                    "direction": self._way + 1,
                    "type": index + 1,
                    "sample": sample,
                    "desired_fps": desired,
                    "speed_fps": speed,
                    "travel_s_per_mi": FEET_PER_MILE / speed,
                }


def _pace(speeds: list[float]) -> float:
    return weighted((FEET_PER_MILE / speed for speed in speeds), LONE_WEIGHTS)
