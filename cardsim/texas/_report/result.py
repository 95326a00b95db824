"""The result of running TEXAS decks."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from cardsim._core import result, service
from cardsim._core.findings import Finding, Severity, counted, unusable
from cardsim._core.printout.pages import render_paged
from cardsim.texas._report.edition import Tables
from cardsim.texas._report.editions import EDITIONS, OF_1977, VERSION_6
from cardsim.texas._report.geometry_tables import geometry_tables
from cardsim.texas._report.of_1977.punched_cards import punch
from cardsim.texas._report.simulation_tables import simulation_tables
from cardsim.texas._report.stalls import stalls_in_words
from cardsim.texas._report.traffic_tables import traffic_tables, vehicle_table
from cardsim.texas._report.version_6.statistics_file import statistics_file
from cardsim.texas._results import Results
from cardsim.texas._study import Control, Generator

_PLOT_FORMATS = ("svg", "png", "pdf")
_RANDOM_NUMBERS = result.Reliance(
    "random numbers", "cardsim's own", "the original generator cannot be had"
)
_DRIVER_LOGIC = {
    edition.name: result.Reliance(
        "driver logic",
        f"rebuilt from {source}",
        "see docs/programs/texas/validation.md for how close it is",
    )
    for edition, source in ((OF_1977, "the 1977 report"), (VERSION_6, "version 6's rules"))
}


class Result(result.Result):
    program = "texas"

    def __init__(self, results: Results, findings: Sequence[Finding], layout: str) -> None:
        super().__init__(findings)
        self._results, self._study = results, results.study
        self._edition = EDITIONS[layout]

    def printout(self, *, paged: bool = False) -> str:
        """Version 6's layout has form feeds already, so ``paged`` leaves it alone."""
        return super().printout(paged=paged and self._edition.has_carriage_control)

    def listings(self, *, paged: bool = False) -> dict[str, str]:
        """The printout of each processor that ran, by file name."""
        is_obeyed = paged and self._edition.has_carriage_control
        return {
            f"{name.lower()}.txt": render_paged(lines) if is_obeyed else "\n".join([*lines, ""])
            for name, lines in self._listings.items()
        }

    def summary(self) -> str:
        plan, tables = self._results.plan, self._tables
        counts = {
            "path": len(plan.paths),
            "conflict": len(plan.conflicts),
            "vehicle": len(self._results.arrivals),
        }
        lines = [self._study.title.strip() or "(no title)"]
        lines.append("  " + ", ".join(counted(count, noun) for noun, count in counts.items()))
        whole = "all but internal" if self._study.layout.is_diamond else "all approaches"
        for row in tables.get("approaches", ()):
            name = f"{'internal' if row['is_internal'] else 'approach'} {row['approach']}"
            name = whole if row["approach"] == "all" else name
            lines.append(
                f"  {name + ':':<{len(whole) + 1}} {row['volume_vph']:6,.0f} veh/h, total delay "
                f"{row['total_delay_s']:5.1f} s, stopped delay {row['stopped_delay_s']:5.1f} s"
            )
        if levels := tables.get(service.TABLE):
            lines += [*self._levels_in_words(levels), f"  {service.BASIS}"]
        if not self._study.simulation:
            lines.append("  Nothing was simulated. For delays, give the simulation deck too.")
        if self._unsound:
            lines.append(f"  STALLED: {self._unsound}")
        return "\n".join(lines)

    def _levels_in_words(self, rows: Sequence[result.Row]) -> Iterator[str]:
        for row in rows:
            approach = self._study.layout.approaches.get(row["approach"])
            name = f"{approach.number}, {approach.bound}" if approach else "Whole intersection"
            level = f"level of service {row['los']}" if row["los"] else "no level of service"
            queue = counted(row["queue_95_veh"], "vehicle")
            yield f"  {name + ':':<20} {level}; 95th-percentile queue {queue}"

    def punched_cards(self) -> str:
        """The statistics of the simulation, as 80-column cards."""
        self._need_simulation("the punched cards hold")
        if (run := self._study.simulation) and run.control > Control.FULL_ACTUATED:
            message = "1977's punched cards have no place for a NEMA or diamond controller"
            raise unusable("no-such-output", message, "ask for the statistics file, --simstat")
        return punch(self._study.title, self._tables)

    def statistics_file(self) -> str:
        """The statistics of the simulation, as version 6 wrote them to NAME_simstat."""
        self._need_simulation("the statistics file holds")
        return statistics_file(self._results, self._tables)

    def plots(self, format: str = "svg") -> dict[str, bytes]:
        """The plots of the geometry, by file name."""
        if format not in _PLOT_FORMATS:
            cure = f"name one of: {', '.join(_PLOT_FORMATS)}"
            raise unusable("no-such-output", f"there is no plot format {format!r}", cure)
        from cardsim.texas._report.plots import draw_plots

        return draw_plots(self._study.title, self._study.layout, self._results.plan, format)

    def _need_simulation(self, subject: str) -> None:
        if self._results.outcome is None:
            message = f"{subject} the statistics of a simulation, and none was run"
            raise unusable("no-such-output", message, "give the simulation deck too")

    @property
    def _unsound(self) -> str | None:
        outcome = self._results.outcome
        return stalls_in_words(outcome.stalls) if outcome and outcome.stalls else None

    @cached_property
    def _tables(self) -> Tables:
        results = self._results
        tables = geometry_tables(results.study, results.plan)
        return tables | traffic_tables(results.study, results.stream) | simulation_tables(results)

    @cached_property
    def _listings(self) -> dict[str, list[str]]:
        listings = self._edition.listings.items()
        printed = {name: listing.print(self._results, self._tables) for name, listing in listings}
        return {name: lines for name, lines in printed.items() if lines}

    def _printout_lines(self) -> list[str]:
        first, *more = self._listings.values()
        return [*first, *(line for lines in more for line in (*self._edition.between, *lines))]

    def _runs(self) -> list[result.Run]:
        tables = self._tables | {"vehicles": vehicle_table(self._results.arrivals)}
        relies_on = (
            *[_RANDOM_NUMBERS] * (self._study.traffic.generator is Generator.OWN),
            *[_DRIVER_LOGIC[self._study.edition]] * bool(self._study.simulation),
        )
        warnings = tuple(each for each in self.findings if each.severity is Severity.WARNING)
        return [result.Run(self._study.title, tables, relies_on, warnings, self._unsound)]


def results_of(result: Result) -> Results:
    return result._results
