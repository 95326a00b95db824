"""Runs a TWOSIM study, and says what the figures rest on."""

from collections.abc import Iterator
from functools import partial

from cardsim._core.findings import Finding, Severity, stop_at_errors
from cardsim._core.program import RunOptions
from cardsim._core.result import Run
from cardsim.twosim._engine.simulation import simulate
from cardsim.twosim._input.deck import Deck
from cardsim.twosim._reliance import reliances
from cardsim.twosim._report.result import Result
from cardsim.twosim._report.tables import tables_of
from cardsim.twosim._results import Outcome

# A few vehicles wait at any flow.
_LONG_QUEUE = 10


def run(given: Deck, options: RunOptions) -> Result:

    study = given.study
    watch = partial(options.trajectories.add, 1) if options.trajectories else None
    outcome = simulate(study, options.seed, options.progress, watch)
    cautions = tuple(_cautions(given, outcome, options.doubt))
    stop_at_errors(cautions)
    tables = tables_of(study, options.seed, outcome)
    note = Finding(
        Severity.NOTE,
        "not-original",
        "TWOSIM is rebuilt from its thesis, and one run is one random sample",
        "compare means over several values of --seed",
        given._name,
    )
    warnings = (*given._document.findings, *cautions)
    return Result(Run(study.title, tables, tuple(reliances(study)), warnings), [*cautions, note])


def _cautions(given: Deck, outcome: Outcome, severity: Severity) -> Iterator[Finding]:
    for way, key in enumerate(("flow_vph", "opposing_flow_vph")):
        if (held := outcome.held_upstream[way]) >= _LONG_QUEUE:
            message = (
                f"demand in direction {way + 1} is over capacity: {held:,} vehicles were still "
                "queued before the road at the end"
            )
            cure = "the results are for those who entered, and leave out their wait"
            yield given._finding(severity, "over-capacity", message, cure, "traffic", key)
    if (queued := outcome.queued_at_driveway) >= _LONG_QUEUE:
        message = f"the driveway finds too few gaps: {queued:,} vehicles were waiting at the end"
        cure = "the mean wait is for those who got out, so it is too low"
        yield given._finding(severity, "over-capacity", message, cure, "driveway", "flow_vph")
