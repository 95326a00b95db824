"""The order of the cards in a job."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from cardsim._core.attributes import Watched
from cardsim._core.cards import Card
from cardsim.prifre._input.cards import (
    END_OF_JOB,
    BusTripCard,
    CapacityCard,
    CarTripCard,
    CurveCard,
    EndCard,
    OccupancyCard,
    ParameterCard,
    RampLimitCard,
    TitleCard,
)


@dataclass(kw_only=True)
class TimeSlice(Watched):
    """The traffic of one period, such as a quarter of an hour.

    Attributes
    ----------
    title : TitleCard
    occupancies : list of OccupancyCard
        One for each set of occupancies that is to be tried.
    buses, cars : list of BusTripCard, list of CarTripCard
        The trips from each origin to each destination, origin by origin.
    """

    title: TitleCard
    occupancies: list[OccupancyCard]
    buses: list[BusTripCard]
    cars: list[CarTripCard]

    def cards(self) -> Iterator[Card]:
        yield self.title
        yield from self.occupancies
        yield from self.buses
        yield from self.cars


@dataclass(kw_only=True)
class Job(Watched):
    """The cards of one freeway and its traffic.

    Attributes
    ----------
    title : TitleCard
    parameters : ParameterCard
        Its counts must match the lists below.
    subsections : list of CapacityCard
        From upstream to downstream.
    ramp_limits : RampLimitCard
    curves : list of CurveCard
        The user's own speed curves, if any, and then the blank card that closes them.
    slices : list of TimeSlice
        The traffic, in order of time.
    end : EndCard
    """

    title: TitleCard
    parameters: ParameterCard
    subsections: list[CapacityCard]
    ramp_limits: RampLimitCard
    curves: list[CurveCard] = field(default_factory=list)
    slices: list[TimeSlice]
    end: EndCard = field(default_factory=lambda: EndCard(keyword=END_OF_JOB))

    def cards(self) -> Iterator[Card]:
        yield self.title
        yield self.parameters
        yield from self.subsections
        yield self.ramp_limits
        yield from self.curves
        for time_slice in self.slices:
            yield from time_slice.cards()
        yield self.end
