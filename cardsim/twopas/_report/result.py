"""The result of a TWOPAS deck."""

from collections.abc import Iterable, Sequence

from cardsim._core import result, service
from cardsim._core.findings import Finding, unusable
from cardsim.twopas._report import twosum
from cardsim.twopas._report.columns import MACHINE
from cardsim.twopas._report.printer import extra_summary_lines, printout_lines
from cardsim.twopas._report.run_report import RunReport
from cardsim.twopas._report.summary import summary_lines
from cardsim.twopas._report.summary_layouts import UNITS


class Result(result.Result):
    """A ``cardsim.Result`` that also gives the shorter printouts of TWOPAS's 1998 companions.

    Examples
    --------
    >>> result = cardsim.run("decks/twopas/july98.inp")
    >>> "PTD" in result.twosum() and "kph" in result.summary_pages("metric")
    True
    """

    program = "twopas"

    def __init__(self, reports: Sequence[RunReport], findings: Sequence[Finding]) -> None:
        super().__init__(findings)
        self._reports = reports

    def twosum(self) -> str:
        """The TWOSUM file, with carriage control in column 1."""
        runs = (line for report in self._reports for line in twosum.twosum_lines(report.tables))
        return _text([*twosum.BANNER.print({}, MACHINE), *runs])

    def summary_pages(self, units: str = "us") -> str:
        """The summary and detail pages, in "us" or "metric" units."""
        if units not in UNITS:
            raise unusable("unknown-units", f"there are no units {units!r}", "name us or metric")
        pages = (summary_lines(report.tables, UNITS[units]) for report in self._reports)
        return "\f".join(map(_text, pages))

    def summary(self) -> str:
        lines = []
        for report in self._reports:
            lines.append(report.heading.title or f"run {report.heading.number}")
            levels = report.tables[service.TABLE]
            for row in report.tables["directions"]:
                figures = "no traffic"
                if row["speed_mph"] is not None:
                    figures = (
                        f"{row['flow_vph']:,.0f} veh/h at {row['speed_mph']:.1f} mph, "
                        f"{row['percent_time_following']:.1f}% of the time following, "
                        f"{row['passes']:,} passes\n"
                        f"    {service.two_lanes_in_words(levels, row['direction'])}"
                    )
                lines.append(f"  direction {row['direction']}: {figures}")
        return "\n".join([*lines, f"  {service.BASIS}"])

    def _printout_lines(self) -> list[str]:
        lines = [line for report in self._reports for line in printout_lines(report)]
        for job, report in enumerate(self._reports, 1):
            lines += extra_summary_lines(report, job)
        return lines

    def _runs(self) -> list[result.Run]:
        return [
            result.Run(report.heading.title, report.tables, report.relies_on, report.warnings)
            for report in self._reports
        ]


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def reports_of(result: Result) -> Sequence[RunReport]:
    return result._reports
