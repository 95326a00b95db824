"""From the cards of a checked deck to studies, and to the echo of the input."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from cardsim._core.cards import (
    Card,
    all_fields,
    fields_read,
    is_blank_field,
    punched_value,
    value_of,
)
from cardsim._core.fields import Field, Series, Text
from cardsim.prifre._input.cards import (
    SCHEMES,
    BusTripCard,
    CapacityCard,
    CarTripCard,
    OccupancyCard,
    RampLimitCard,
)
from cardsim.prifre._input.curves import gather_curves, named_curves
from cardsim.prifre._input.jobs import Job, TimeSlice
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._study import (
    CurvePoint,
    Leftovers,
    Occupancy,
    RampLimit,
    SliceDemand,
    SpecialRamp,
    Study,
    Subsection,
)


@dataclass(frozen=True)
class Echo:
    """The opening cards as they were punched, for the printout. A blank number is None."""

    parameters: dict[str, Any]
    subsections: list[dict[str, Any]]


def echo_of(job: Job) -> Echo:
    parameters = _as_punched(job.parameters) | {
        "ramp_limit_vph": punched_value(job.ramp_limits, RampLimitCard.limit_vph),
        # The original printed these two after it had filled in their defaults.
        "bus_equivalent": job.parameters.bus_equivalent,
        "priority_bus_equivalent": job.parameters.priority_bus_equivalent,
    }
    return Echo(parameters, [_as_punched(card) for card in job.subsections])


@keeps(Quirk.CURVES_INHERITED, Quirk.LANES_INHERITED, Quirk.DESTINATION_INHERITED)
def studies_of(jobs: Iterable[Job]) -> Iterator[Study]:
    curve_at: dict[int, Sequence[CurvePoint]] = {}
    lanes_at: dict[int, int] = {}
    had_off_ramp = False
    for job in jobs:
        named = named_curves(job.subsections)
        supplied = gather_curves(job.curves, named).points
        curve_at |= {at: supplied[number] for at, number in enumerate(named) if number in supplied}
        lanes_at |= {at: card.lanes for at, card in enumerate(job.subsections)}
        curves = {number: curve_at[at] for at, number in enumerate(named)}
        study = _study(job, curves, Leftovers(lanes_at.get(len(job.subsections), 0), had_off_ramp))
        had_off_ramp |= len(study.destinations) > 1
        yield study


def _study(job: Job, curves: dict[int, Sequence[CurvePoint]], leftovers: Leftovers) -> Study:
    card, limits = job.parameters, job.ramp_limits
    return Study(
        title=job.title.title,
        subsections=[_subsection(part) for part in job.subsections],
        slices=[_demand(time_slice) for time_slice in job.slices],
        slices_per_hour=card.slices_per_hour,
        priority_lane_counts=SCHEMES[card.scheme],
        cut_off=int(card.cut_off),
        growth_periods=card.growth_periods,
        growth_factor=card.growth_factor,
        occupancy_sets=card.occupancy_sets,
        bus_equivalent=card.bus_equivalent,
        priority_bus_equivalent=card.priority_bus_equivalent,
        late_entry_ft=card.late_entry_ft,
        ramp_limit_vph=limits.limit_vph,
        on_ramp_limits=_limits(limits, limits.on_ramps, RampLimitCard.on_ramp_limits_vph),
        off_ramp_limits=_limits(limits, limits.off_ramps, RampLimitCard.off_ramp_limits_vph),
        user_curves=curves,
        leftovers=leftovers,
    )


def _subsection(card: CapacityCard) -> Subsection:
    return Subsection(
        lanes=card.lanes,
        capacity_vph=card.capacity_vph,
        length_ft=card.length_ft,
        allows_priority=bool(card.priority),
        priority_lane_capacity_vph=card.priority_lane_capacity_vph,
        normal_curve=card.normal_curve,
        unreserved_curve=card.unreserved_curve,
        reserved_curve=card.reserved_curve,
        truck_factor=card.truck_factor,
        has_on_ramp=bool(card.origin),
        has_off_ramp=bool(card.destination),
        special_ramp=SpecialRamp(card.special_ramp),
    )


def _demand(cards: TimeSlice) -> SliceDemand:
    return SliceDemand(
        title=cards.title.title,
        occupancies=[_occupancy(card) for card in cards.occupancies],
        buses_vph=[_trips(card) for card in cards.buses],
        car_persons_per_hour=[_trips(card) for card in cards.cars],
    )


def _occupancy(card: OccupancyCard) -> Occupancy:
    return Occupancy(
        persons_per_bus=_signed(card, OccupancyCard.persons_per_bus),
        percent_of_cars=[_signed(card, field) for field in OccupancyCard.percent_of_cars.fields],
        revised_limits=_limits(card, card.on_ramps, OccupancyCard.on_ramp_limits_vph),
    )


def _trips(card: BusTripCard | CarTripCard) -> list[float]:
    return [_signed(card, field) for field in fields_read(card)]


def _limits(card: Card, ramps: Iterable[int], limits: Series[float]) -> list[RampLimit]:
    pairs = zip(ramps, limits.fields, strict=True)
    return [RampLimit(ramp, _signed(card, field)) for ramp, field in pairs if ramp]


def _signed(card: Card, field: Field[float]) -> float:
    """A blank is minus zero, as on the CDC: it computes as zero and is echoed as blank."""
    return -0.0 if is_blank_field(card, field) else value_of(card, field)


def _as_punched(card: Card) -> dict[str, Any]:
    return {
        field.name: value_of(card, field) if isinstance(field, Text) else punched_value(card, field)
        for field in all_fields(card)
    }
