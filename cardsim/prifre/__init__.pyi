from ._input.cards import (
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
from ._input.deck import Deck
from ._input.jobs import Job, TimeSlice

__all__ = [
    "BusTripCard",
    "CapacityCard",
    "CarTripCard",
    "CurveCard",
    "Deck",
    "EndCard",
    "Job",
    "OccupancyCard",
    "ParameterCard",
    "RampLimitCard",
    "TimeSlice",
    "TitleCard",
]
