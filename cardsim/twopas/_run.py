"""Runs a TWOPAS deck: check, simulate, and say what the figures rest on."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile

from cardsim._core.cards import Card, declared_fields, finding_on, kind_of, line_of
from cardsim._core.deck import name_of
from cardsim._core.fields import SeriesValues
from cardsim._core.findings import Finding, Severity, stop_at_errors
from cardsim._core.program_deck import sound_content
from cardsim._core.result import Reliance
from cardsim._core.run_options import RunOptions, Write
from cardsim.twopas._engine.simulation import Watcher, simulate
from cardsim.twopas._input.cards import FlowCard, TimeCard
from cardsim.twopas._input.deck import Deck
from cardsim.twopas._input.jobs import Job
from cardsim.twopas._input.optional_cards import OPTIONAL_CARDS, SeedCard, VehicleCard
from cardsim.twopas._input.studies import study_of
from cardsim.twopas._report.echo import EchoedCard
from cardsim.twopas._report.fuel import FuelWriter
from cardsim.twopas._report.result import Result
from cardsim.twopas._report.run_report import Heading, RunReport
from cardsim.twopas._results import Outcome
from cardsim.twopas._study import Study, Truck

_NOT_ECHOED = ("number", "card_type", "run_number")
_NUMBERING = ("direction", "sequence", "vehicle_type")


def run(cards: Deck, options: RunOptions, fuel: Write | None) -> Result:
    runs, findings = sound_content(cards)
    reports, cautions = [], []
    for number, job in enumerate(runs.jobs, 1):
        behaviour = runs.behaviour_of(job)
        study, is_users = study_of(job, behaviour, options.seed), behaviour is runs.user_behaviour
        title, remark = job.comments[0], job.comments[1]
        heading = Heading(
            title.run_number, title.text.strip(), remark.text.strip(), job.dialect, is_users
        )
        outcome = _simulate(study, job, number, options, fuel)
        found = list(_cautions(job, study, outcome, options.doubt))
        cautions += found
        stop_at_errors([*findings, *cautions])
        lines = {line_of(card) for card in job.cards()}
        warnings = (*(finding for finding in findings if finding.line in lines), *found)
        relies_on = tuple(reliances(study, job))
        reports.append(RunReport(heading, _echo(job, study), study, outcome, relies_on, warnings))
    return Result(
        reports, [*findings, *cautions, *_notes(runs.jobs, reports, bool(fuel), name_of(cards))]
    )


def _simulate(
    study: Study, job: Job, number: int, options: RunOptions, fuel: Write | None
) -> Outcome:

    watchers: list[Watcher] = []
    if options.trajectories:
        watchers.append(partial(options.trajectories.add, number))
    if fuel:
        heading = f"RUN NO. {job.comments[0].run_number} {job.comments[0].text} {job.labels.text}"
        watchers.append(FuelWriter(fuel, study, heading).add)
    return simulate(study, options.progress, watchers)


def _echo(job: Job, study: Study) -> list[EchoedCard]:
    """The optional cards are sorted, so that every deck of one study has the same echo."""

    def values(card: Card) -> dict[str, object]:
        read = {n: getattr(card, n) for n in declared_fields(card) if n not in _NOT_ECHOED}
        if card is job.following:
            read["driver_factors"] = list(study.driver_gap_factors)
        return {n: list(v) if isinstance(v, SeriesValues) else v for n, v in read.items()}

    def order(card: Card) -> list[int]:
        return [kinds.index(kind_of(card)), *(getattr(card, name, 0) for name in _NUMBERING)]

    kinds = [kind_of(card) for card in takewhile(lambda c: c is not job.optional[0], job.cards())]
    kinds += [kind_of(SeedCard), *(kind_of(kind) for kind in OPTIONAL_CARDS)]
    cards = sorted((card for card in job.cards() if card is not job.end), key=order)
    return [EchoedCard(kind_of(card), values(card)) for card in cards]


def _cautions(job: Job, study: Study, outcome: Outcome, severity: Severity) -> Iterator[Finding]:
    for way, given in enumerate(study.directions):
        tally = outcome.ways.record(way)
        field, waiting = FlowCard.flow_vph.fields[way], tally.demand - tally.entered
        if outcome.has_entry_queue(way):
            message = (
                f"demand in direction {way + 1} is over capacity: vehicles waited up to "
                f"{tally.longest_entry_wait:,.0f} s to enter, and {waiting:,} of {tally.demand:,} "
                "were still waiting at the end"
            )
            cure = "the results are for those who entered, and leave out their wait"
            yield finding_on(job.flows, severity, "over-capacity", message, cure, field)
        elif outcome.has_growing_queue(way):
            message = (
                f"a queue grows in direction {way + 1}: the vehicles on the road rose from "
                f"{tally.on_road_at_start:,} to {tally.on_road:,} during the test, and are slowest "
                f"before station {outcome.slowest_stretch(way) + 1}"
            )
            cure = "demand is over capacity there, or the warm-up is too short"
            yield finding_on(job.flows, severity, "over-capacity", message, cure, field)
        if given.flow_vph and not outcome.has_whole_trips(way):
            message = f"no vehicle in direction {way + 1} finished a whole trip in the test time"
            cure = "lengthen the warm-up or the test: the flow and travel times are not measured"
            yield finding_on(job.times, severity, "no-trips", message, cure, TimeCard.test_min)


def _notes(
    jobs: Sequence[Job], reports: Sequence[RunReport], writes_fuel: bool, file: str
) -> Iterator[Finding]:
    parts = dict.fromkeys(used.part for report in reports for used in report.relies_on)
    message = f"these parts of the model are not the original's: {'; '.join(parts)}"
    cure = "the entering traffic is the original's, but the drivers' decisions are not"
    yield Finding(Severity.NOTE, "not-original", message, cure, file)
    for job in [job for job in jobs if job.times.fuel > -1 and not writes_fuel][:1]:
        message, cure = "the deck asks for a fuel file", "to have it, add --fuel FILE"
        yield finding_on(job.times, Severity.NOTE, "fuel-file", message, cure, TimeCard.fuel)


def reliances(study: Study, job: Job) -> Iterator[Reliance]:
    used = [way for way in study.directions if way.flow_vph]
    types = {n for way in used for n, share in enumerate(way.shares, 1) if share}
    markings = {zone.marking for way in used for zone in way.zones}
    yield Reliance("car following", "rebuilt", "the Pitt model, with the reports' constants")
    if any(isinstance(study.vehicle_types[n - 1], Truck) for n in types):
        yield Reliance("truck performance", "published", "NCHRP Reports 185 and 505, as recalled")
    if study.curves:
        yield Reliance("curve speeds", "fitted", "to the 1998 sample run, whose radii are guessed")
    if any(marking.allows_passing for marking in markings):
        basis = "partly legible tables, completed to follow the HCM 2000"
        yield Reliance("pass acceptance", "fitted", basis)
    if any(marking.adds_lane for marking in markings):
        yield Reliance("lane choice and lane changes", "fitted", "to the 1998 sample run")
    if missing := sorted(types - {card.vehicle_type for card in job.find(VehicleCard)}):
        listed = ", ".join(map(str, missing))
        basis = f"the 1998 report's for a deck of {job.dialect}: types {listed} have no VC card"
        yield Reliance("built-in vehicles", "substituted", basis)
