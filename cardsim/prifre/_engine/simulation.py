"""Runs a study: every scheme, slice by slice, in the order of the report's Figure 4."""

import math
from collections.abc import Iterator
from itertools import product

from cardsim._core.result import Reliance
from cardsim.prifre._calibration import ORIGINAL, Calibration
from cardsim.prifre._engine import measures
from cardsim.prifre._engine.bottlenecks import set_storage_rates
from cardsim.prifre._engine.breakdown import BreakdownError, out_of_bounds
from cardsim.prifre._engine.demand import TripTables, unconstrained_demand_vph
from cardsim.prifre._engine.freeway import Freeway, open_freeway
from cardsim.prifre._engine.merging import merge_ramps
from cardsim.prifre._engine.metering import meter_ramps
from cardsim.prifre._engine.priority import assign_lanes
from cardsim.prifre._engine.queues import Queues
from cardsim.prifre._engine.speeds import Speeds
from cardsim.prifre._engine.totals import measure_totals
from cardsim.prifre._engine.trip_times import measure_trips
from cardsim.prifre._engine.weaving import apply_weaving, find_weaving_sections
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._results import Amount, JobResult, Scheme, SchemeResult, SliceResult, Totals
from cardsim.prifre._study import Study


def simulate(study: Study, calibration: Calibration) -> JobResult:
    return _Simulation(study, calibration).run()


def _schemes(study: Study) -> Iterator[Scheme]:
    periods, sets = range(study.growth_periods + 1), range(1, study.occupancy_sets + 1)
    return (Scheme(*choice) for choice in product(periods, sets, study.priority_lane_counts))


class _Simulation:
    def __init__(self, study: Study, calibration: Calibration) -> None:
        self._study, self._calibration = study, calibration
        self._weaving_sections = find_weaving_sections(study)
        self._used: set[Reliance] = set()

    @keeps(Quirk.FIRST_SCHEME_IS_BASELINE)
    def run(self) -> JobResult:
        results = []
        capacities_vph = [part.capacity_vph for part in self._study.subsections]
        baseline: Amount | None = None
        for scheme in _schemes(self._study):
            freeway = open_freeway(self._study, scheme.priority_lanes, capacities_vph)
            slices = self._run_scheme(freeway, scheme)
            capacities_vph = freeway.full_capacities_vph()
            totals = slices[-1].cumulative if slices else Totals()
            is_baseline = not scheme.priority_lanes or baseline is None or not baseline.persons
            results.append(SchemeResult(scheme, slices, totals, None if is_baseline else baseline))
            if is_baseline:
                baseline = totals.total_time
        unproven = [origin for origin in self._used if origin.status != ORIGINAL]
        return JobResult(results, sorted(unproven, key=lambda origin: origin.part))

    def _run_scheme(self, freeway: Freeway, scheme: Scheme) -> list[SliceResult]:
        slices: list[SliceResult] = []
        for number in range(1, len(self._study.slices) + 1):
            try:
                so_far = slices[-1].cumulative if slices else Totals()
                slices.append(self._run_slice(freeway, scheme, number, so_far))
            except BreakdownError as breakdown:
                breakdown.scheme, breakdown.slice_number = scheme, number
                raise
        return slices

    @keeps(Quirk.REVISIONS_BY_SET)
    def _run_slice(
        self, freeway: Freeway, scheme: Scheme, number: int, so_far: Totals
    ) -> SliceResult:
        study = self._study
        given = study.slices[number - 1]
        occupancy = given.occupancies[scheme.occupancy_set - 1]
        speeds = Speeds(freeway, self._calibration, self._used)

        trips = TripTables.of(given, occupancy).grown(study.growth_factor, scheme.growth_period)
        wanted = trips.in_vehicles(bus_equivalent=1.0)
        unconstrained_vph = unconstrained_demand_vph(study, wanted)

        freeway.set_limits(occupancy.revised_limits)
        admitted = meter_ramps(freeway, trips).in_vehicles(study.bus_equivalent)
        demotions = assign_lanes(freeway, admitted, occupancy)
        merge_ramps(freeway, admitted.vehicles)
        apply_weaving(freeway, admitted.vehicles, self._weaving_sections, self._calibration.weaving)
        if self._weaving_sections:
            self._used.add(self._calibration.weaving.origin)
        bottlenecks = set_storage_rates(freeway, admitted.vehicles, speeds)
        Queues(freeway, speeds, bottlenecks.clearing).advance()

        events = freeway.take_events()
        subsections = list(
            measures.measure_subsections(freeway, speeds, admitted.vehicles, unconstrained_vph)
        )
        totals = measure_totals(freeway, occupancy, admitted.persons_per_car)
        cumulative = Totals(*map(Amount.plus, so_far, totals))
        if not all(math.isfinite(value) for amount in cumulative for value in amount):
            raise out_of_bounds(0)
        return SliceResult(
            number=number,
            title=given.title,
            occupancy=occupancy,
            demand=wanted,
            demotions=demotions,
            events=events,
            subsections=subsections,
            ramp_delays=list(measures.measure_ramps(freeway)),
            overloads=measures.overloaded_off_ramps(freeway, admitted.vehicles),
            trip_times=measure_trips(freeway, admitted),
            totals=totals,
            cumulative=cumulative,
            entry_excess_vph=bottlenecks.entry_excess_vph,
        )
