"""The checks of a run's traffic and vehicles, which take more than one field."""

import re
from collections import Counter
from collections.abc import Iterator

from cardsim._core.card_checks import check_card
from cardsim._core.cards import Card, finding_on, value_of
from cardsim._core.findings import Finding, Severity
from cardsim._core.units import FEET_PER_MILE, FPS_PER_MPH
from cardsim.twopas._input.cards import (
    FASTEST_FPS,
    SLOWEST_FPS,
    BiasCard,
    EntrySpeedCard,
    FlowCard,
    LabelCard,
    MixCard,
    RoadCard,
    SpeedCard,
    SpeedCard1986,
    TimeCard,
    mark_of,
)
from cardsim.twopas._input.jobs import Job
from cardsim.twopas._input.limits import check_counts
from cardsim.twopas._input.optional_cards import (
    OptionalCard,
    ReducedSpeedCard,
    SeedCard,
    StationCard,
    SummaryCard,
    VehicleCard,
)
from cardsim.twopas._input.road_checks import check_road
from cardsim.twopas._input.studies import speed_spreads
from cardsim.twopas._study import CATEGORIES, CATEGORY_OF_TYPE

ERROR, WARNING = Severity.ERROR, Severity.WARNING

_ONLY_ZEROS = re.compile(r"'[-0. ]+' ")
_SHARES_ROUNDED, _SHARES_WRONG = 0.002, 0.05
_USUAL_MPH = (10, 80)
_SETTLING_MPH = 30
_ORIGINAL_FOLLOWER_S, _ORIGINAL_LEADER_S = 2.0, 4.5


def check_twopas_card(card: Card) -> Iterator[Finding]:
    for finding in check_card(card):
        # The optional cards share one format, so zeros in its spare fields are harmless.
        if finding.code != "unread-columns" or not _ONLY_ZEROS.match(finding.message):
            yield finding
    if isinstance(card, OptionalCard) and card.card_type.upper() != mark_of(card):
        message = f"only column 2 counts, so {card.card_type!r} is read as {mark_of(card)}"
        yield finding_on(
            card, WARNING, "card-type", message, f"punch {mark_of(card)}", columns=(1, 2)
        )


def check_job(job: Job, doubt: Severity = ERROR) -> Iterator[Finding]:
    """``doubt`` is the severity of a likely mistake with which a run can still be made."""
    yield from _times(job)
    yield from _repeats(job, doubt)
    yield from _dialect(job)
    yield from _likely_blanks(job)
    pairs: list[list[MixCard] | list[EntrySpeedCard]] = [job.mixes, job.entry_speeds]
    clashing = [pair[1] for pair in pairs if pair[0].direction == pair[1].direction]
    for card in clashing:
        message = f"this card and the one before are both for direction {card.direction}"
        yield finding_on(
            card, ERROR, "same-direction", message, "give one to each", MixCard.direction
        )
    if not clashing:
        for mix in job.mixes:
            yield from _traffic(job, mix, doubt)
            yield from _speeds(job, mix, doubt)
    if job.labels.text:
        message = "what the original made of this card is not known; it does not affect the traffic"
        yield finding_on(job.labels, WARNING, "card-9", message, "leave it blank", LabelCard.text)
    counts = list(check_counts(job))
    yield from counts
    if all(finding.severity is not ERROR for finding in counts):
        yield from check_road(job, doubt)


def _times(job: Job) -> Iterator[Finding]:
    times = job.times
    if times.step_s != 1:
        message = f"a time step of {times.step_s:g} s is not supported; the model was made for 1 s"
        yield finding_on(times, ERROR, "unsupported", message, "punch 1.", TimeCard.step_s)
    for card in job.find(SummaryCard):
        for field in SummaryCard.extra_summaries_min.fields:
            if value_of(card, field) > times.test_min:
                message = "the test has ended by then, so there is no such summary"
                cure = "count the minutes from the end of the warm-up"
                yield finding_on(card, WARNING, "late-summary", message, cure, field)
    crossing = 60 * job.road.length_ft / FEET_PER_MILE / _SETTLING_MPH
    if times.warm_up_min < crossing - 0.05:
        message = f"the 1998 interface asks for {crossing:.1f} minutes, the road's length at 30 mph"
        cure = "lengthen it, or the results will show the traffic with which the road was primed"
        yield finding_on(times, WARNING, "short-warm-up", message, cure, TimeCard.warm_up_min)


def _likely_blanks(job: Job) -> Iterator[Finding]:
    road, speeds = job.road, job.speeds
    if not road.nominal_sight_ft and not road.least_sight_ft:
        message = "with no sight distance, nobody passes except where an ST card gives some"
        yield finding_on(
            road, WARNING, "no-sight", message, "punch 2000.", RoadCard.nominal_sight_ft
        )
    if not any(any(speed_spreads(job, way)[1]) for way in range(2)):
        message = f"this {job.dialect} deck has no deviation of speed, so all drivers want the same"
        cure = "punch one; a 1998 deck has it on the second of three cards 6"
        yield finding_on(job.deviations or speeds, WARNING, "no-deviation", message, cure)
    if speeds.operating_to <= speeds.operating_from:
        message, cure = "the operating-speed sample will be empty", "punch 0.6293 and 1.6293"
        yield finding_on(speeds, WARNING, "no-sample", message, cure, SpeedCard.operating_to)


def _repeats(job: Job, doubt: Severity) -> Iterator[Finding]:
    for card in job.find(SeedCard):
        for field in (field for field in SeedCard.seeds.fields if value_of(card, field) % 1):
            message = "this is not a whole number, so its fraction would be dropped"
            yield finding_on(card, doubt, "seed", message, "punch 8 digits", field)
    for card in job.find(SeedCard)[1:]:
        message = "the run already has its seeds, which these would replace"
        yield finding_on(card, doubt, "surplus-card", message, "remove one")
    for times in job.find(SummaryCard)[1:]:
        message = "the run already has its times for extra summaries"
        yield finding_on(times, ERROR, "surplus-card", message, "remove one")
    seen: Counter[int] = Counter()
    for vehicle in job.find(VehicleCard):
        seen[vehicle.vehicle_type] += 1
        if seen[vehicle.vehicle_type] > 1:
            message = f"type {vehicle.vehicle_type} already has a card, which this would replace"
            yield finding_on(
                vehicle, doubt, "surplus-card", message, "remove one", VehicleCard.vehicle_type
            )


def _dialect(job: Job) -> Iterator[Finding]:
    if job.dialect != 1986:
        return
    later: list[Card] = [job.road] if job.road.user_defaults else []
    later += job.find(ReducedSpeedCard)[:1]
    later += [card for card in job.find(StationCard) if card.intervals[1]][:1]
    for card in later:
        message = "this card uses a feature of 1998, which is obeyed, but card 6 is that of 1986"
        field = RoadCard.user_defaults if card is job.road else None
        yield finding_on(card, WARNING, "mixed-dialects", message, "check for lost cards 6", field)


def _traffic(job: Job, mix: MixCard, doubt: Severity) -> Iterator[Finding]:
    way = mix.direction - 1
    flow, following = job.flows.flow_vph[way], max(job.flows.percent_following[way], 0) / 100
    if not flow:
        return
    total = sum(mix.shares)
    if abs(total - 1) > _SHARES_ROUNDED:
        severity = WARNING if abs(total - 1) <= _SHARES_WRONG else doubt if total else ERROR
        scaled = "" if severity is ERROR else ", and are scaled up or down to 1"
        message = f"the shares add up to {total:.4g}{scaled}"
        yield finding_on(mix, severity, "shares", message, "make them add up to 1", columns=(3, 80))
    leaders_time = 3600 / flow - following * _ORIGINAL_FOLLOWER_S
    if leaders_time <= _ORIGINAL_LEADER_S * (1 - following) or following == 1:
        message = (
            f"{flow:g} veh/h cannot enter with {100 * following:g}% following, and the original "
            "stopped here; the flow is kept, and the platoons close up as needed"
        )
        field = FlowCard.percent_following.fields[way]
        cure = "raise the percent following, or lower the flow"
        yield finding_on(job.flows, WARNING, "infeasible-platoons", message, cure, field)
    entry = next(card for card in job.entry_speeds if card.direction == mix.direction)
    for index, share in enumerate(mix.shares):
        if share and entry.most_fps[index] < SLOWEST_FPS:
            message = f"type {index + 1} is in the traffic, but could not enter at any speed"
            field = EntrySpeedCard.most_fps.fields[index]
            yield finding_on(entry, ERROR, "entry-speed", message, "punch 150. for no limit", field)


def _speeds(job: Job, mix: MixCard, doubt: Severity) -> Iterator[Finding]:
    way = mix.direction - 1
    present = {CATEGORY_OF_TYPE[index] for index, share in enumerate(mix.shares) if share}
    for category, (bias, deviation) in enumerate(zip(*speed_spreads(job, way), strict=True)):
        mean = job.speeds.mean_fps + bias
        card: Card = job.speeds
        field = SpeedCard1986.bias_fps.fields[category] if bias else SpeedCard.mean_fps
        if job.biases and bias:
            card, field = job.biases, BiasCard.bias_fps.fields[3 * way + category]
        who = f"{CATEGORIES[category]} in direction {way + 1} want {mean:.4g} ft/s"
        who += f" ({mean / FPS_PER_MPH:.0f} mph)"
        cure = "check the mean, the bias and the deviation; on a card, all are in ft/s"
        if mean > FASTEST_FPS or (category in present and mean < max(3 * deviation, SLOWEST_FPS)):
            message = f"{who} with a deviation of {deviation:g}, which is not a possible range"
            severity = doubt if SLOWEST_FPS <= mean <= FASTEST_FPS else ERROR
            yield finding_on(card, severity, "desired-speed", message, cure, field)
        elif (
            category in present and not _USUAL_MPH[0] <= round(mean / FPS_PER_MPH) <= _USUAL_MPH[1]
        ):
            message = f"{who}, outside the usual {_USUAL_MPH[0]} to {_USUAL_MPH[1]} mph"
            yield finding_on(card, WARNING, "unusual-value", message, cure, field)
