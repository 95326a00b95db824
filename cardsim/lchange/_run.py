"""Runs an LCHANGE deck."""

from collections import defaultdict
from collections.abc import Iterator

from cardsim._core.cards import all_fields, finding_on, line_of, value_of
from cardsim._core.findings import Finding, Severity, stop_at_errors
from cardsim._core.program_deck import sound_content
from cardsim._core.run_options import RunOptions
from cardsim.lchange._engine import Changes, changes, distances_ft
from cardsim.lchange._input import Deck, ParameterCard, study_of
from cardsim.lchange._report import JobReport, Result


def run(cards: Deck, options: RunOptions) -> Result:
    jobs, findings = sound_content(cards)
    by_line = defaultdict(list)
    for finding in findings:
        by_line[finding.line].append(finding)
    reports = []
    for card in jobs:
        single = changes(study_of(card))
        cautions = list(_cautions(card, single, options.doubt))
        findings += cautions
        inputs = {field.name: value_of(card, field) for field in all_fields(card)}
        warnings = (*by_line[line_of(card)], *cautions)
        reports.append(JobReport(inputs, distances_ft(single, card.lanes), warnings))
    stop_at_errors(findings)
    return Result(reports, findings)


def _cautions(card: ParameterCard, single: Changes, severity: Severity) -> Iterator[Finding]:
    for name, change in single._asdict().items():
        if change.gaps < 1:
            message = (
                f"from {name.replace('_', ' ')}, the first gap is enough, so no distance is "
                f"needed; the original's formula gives {change.distance_ft:,.0f} ft"
            )
            cure = "read that distance as zero, or punch a higher probability"
            yield finding_on(card, severity, "first-gap", message, cure, ParameterCard.probability)
