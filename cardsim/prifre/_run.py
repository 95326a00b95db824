"""Runs a PRIFRE deck: check, simulate, and say what the figures rest on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from cardsim._core.cards import finding_on, line_of
from cardsim._core.deck import name_of
from cardsim._core.findings import Finding, Severity, SimulationError, stop_at_errors
from cardsim._core.program_deck import sound_content
from cardsim._core.run_options import RunOptions
from cardsim.prifre._engine.breakdown import BreakdownError
from cardsim.prifre._engine.simulation import simulate
from cardsim.prifre._input.calibration_file import load_calibration
from cardsim.prifre._input.deck import Deck
from cardsim.prifre._input.jobs import Job
from cardsim.prifre._input.studies import echo_of, studies_of
from cardsim.prifre._report.cautions import Caution, FirstSeen, cautions, queue_left
from cardsim.prifre._report.job_report import JobReport, describe_scheme
from cardsim.prifre._report.result import Result
from cardsim.prifre._study import Study


def run(cards: Deck, options: RunOptions) -> Result:
    jobs, findings = sound_content(cards)
    calibration = load_calibration(options.calibration)
    reports = []
    for number, (job, study) in enumerate(zip(jobs, studies_of(jobs), strict=True), 1):
        lines = range(line_of(job.title) or 0, (line_of(job.end) or 0) + 1)
        warnings = [finding for finding in findings if finding.line in lines]
        locate = partial(_located, job, study, f"job {number}, " if jobs[1:] else "")
        try:
            result = simulate(study, calibration)
        except BreakdownError as stop:
            cause = Caution("model-stopped", stop.reason, stop.cure, stop.subsection)
            error = locate(Severity.ERROR, FirstSeen(cause, stop.scheme, stop.slice_number, 1))
            raise SimulationError([*warnings, error]) from None
        warnings += [locate(options.doubt, seen) for seen in cautions(result)]
        stop_at_errors(warnings)
        if left := queue_left(result):
            warnings.append(locate(Severity.WARNING, left))
        reports.append(JobReport(echo_of(job), study, result, tuple(warnings)))
    warnings = [warning for report in reports for warning in report.warnings]
    return Result(reports, [*warnings, *_notes(reports, options, name_of(cards))])


def _located(job: Job, study: Study, job_name: str, severity: Severity, seen: FirstSeen) -> Finding:
    """A finding that names the slice and subsection, and points at the slice's title card."""
    caution = seen.caution
    where = f"{job_name}slice {seen.slice_number}, subsection {caution.subsection + 1}"
    again = f"; the first of {seen.times:,} such places" if seen.times > 1 else ""
    message = f"{where} ({describe_scheme(seen.scheme, study)}): {caution.message}{again}"
    title = job.slices[seen.slice_number - 1].title
    return replace(finding_on(title, severity, caution.code, message, caution.cure), field="")


def _notes(reports: Sequence[JobReport], options: RunOptions, file: str) -> Iterator[Finding]:
    for used in dict.fromkeys(used for report in reports for used in report.result.relies_on):
        message = f"this run uses the {used.part}, which is not the original's but {used.status}"
        message += f" ({used.basis})"
        yield Finding(
            Severity.NOTE, "not-original", message, "to replace it, use --calibration", file
        )
    if options.seed is not None:
        yield Finding(
            Severity.NOTE,
            "seed",
            "PRIFRE draws no random numbers: every seed gives the same result",
            file=file,
        )
