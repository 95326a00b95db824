"""Cars by occupancy, and the shifts of their passengers that are to be tried."""

from dataclasses import dataclass

MOST_PERSONS = 5


@dataclass(frozen=True)
class Study:
    """The cars, and the shifts that are to be tried.

    ``percent_of_cars`` is for 1 to 5 persons. A car with ``cut_off`` or more has priority.
    """

    percent_of_cars: tuple[float, ...]
    cut_off: int
    shifts: int
    step_percent: float

    @property
    def has_priority_cars(self) -> bool:
        return any(self.percent_of_cars[self.cut_off - 1 :])
