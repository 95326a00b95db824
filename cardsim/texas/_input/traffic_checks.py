"""Checks of the demand, the classes and the special vehicles."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate

from cardsim._core.cards import value_of
from cardsim._core.findings import Finding, Severity
from cardsim.texas._input.base_cards import settings_of
from cardsim.texas._input.built_in_classes import DRIVERS
from cardsim.texas._input.findings import complaint, error, hundred, warning
from cardsim.texas._input.geometry_cards import (
    INTERNAL_APPROACH,
    DemandFields,
    LaneCard,
    TrafficOptionsCard,
)
from cardsim.texas._input.geometry_reader import ApproachCards, GeometryCards, joined
from cardsim.texas._input.studies import is_internal, lanes_of, share_columns
from cardsim.texas._input.traffic_cards import (
    WITH_BODIES,
    SpecialVehicleCard,
    TrafficPeriodCard,
    VehicleMixCard,
)

MOST_VEHICLES = 500_000
_SLOWEST_MPH = 5
_LEAST_GAMMA_SHAPE = 0.1
# Version 6 draws a number for each unit of an Erlang or gamma parameter.
_GREATEST_SHAPE = 1000


def check_traffic(deck: GeometryCards) -> Iterator[Finding]:
    vehicles, minutes = 0, deck.traffic_options.minutes
    for cards in (each for each in deck.approaches if each.card.number in deck.inbound):
        if cards.card.volume_vph and cards.card.distribution != INTERNAL_APPROACH:
            yield from _demand(cards.card, cards.mix, deck, Severity.ERROR)
            yield from _entry_lanes(cards, deck)
        elif cards.card.volume_vph and not is_internal(cards.card.number, deck):
            message = "this marks an approach inside a diamond, so its volume is not generated"
            cure = "name a headway distribution"
            yield warning(cards.card, DemandFields.distribution, "no-traffic", message, cure)
        yield from _periods(cards, deck)
        periods = sum(each.card.volume_vph * each.card.minutes for each in cards.periods)
        vehicles += periods if cards.periods else cards.card.volume_vph * minutes
    yield from _classes(deck)
    for card in deck.special_vehicles:
        yield from (*_special_vehicle(card, deck), *_stray_period(card, deck))
    if vehicles // 60 > MOST_VEHICLES:
        message = f"this asks for {vehicles // 60:,} vehicles, and the limit is {MOST_VEHICLES:,}"
        cure = "shorten the time, and run several seeds"
        yield error(deck.traffic_options, TrafficOptionsCard.minutes, "too-large", message, cure)


def _demand(
    card: DemandFields, mix: Sequence[VehicleMixCard], deck: GeometryCards, of_sums: Severity
) -> Iterator[Finding]:
    yield from _headways(card, deck.dialect.passable)
    yield from _speeds(card, of_sums)
    columns = share_columns(deck.outbound, deck.is_diamond)
    fields = [DemandFields.percent_to.fields[at] for at in sorted(columns.values())]
    yield from hundred(
        card, fields, map(partial(value_of, card), fields), "the destinations", of_sums
    )
    if mix:
        yield from hundred(mix[0], None, joined(mix, "percent"), "the classes", of_sums)
    elif deck.vehicle_classes != len(deck.dialect.classes.vehicles):
        message = f"there is no built-in mix of {deck.vehicle_classes} vehicle classes"
        cure = "punch YES, and add a vehicle mix card"
        yield complaint(of_sums, card, DemandFields.own_mix, "classes-needed", message, cure)


def parameter_rule(distribution: str, value: float, mean: float) -> tuple[bool, str]:
    """Whether a parameter suits its distribution and the mean headway, and what it must be."""
    widest = {"LOGNRML": 10 * mean, "UNIFORM": mean / math.sqrt(3)}.get(distribution, 0)
    most = _GREATEST_SHAPE
    spread = (0 < value <= widest, f"it must be above 0 and at most {widest:.2f} s")
    return {
        "ERLANG": (
            1 <= value <= most and value.is_integer(),
            f"K must be a whole number from 1 to {most:,}",
        ),
        "GAMMA": (
            _LEAST_GAMMA_SHAPE <= value <= most,
            f"it must be {_LEAST_GAMMA_SHAPE} to {most:,}",
        ),
        "LOGNRML": spread,
        "SNEGEXP": (value < mean, f"the shift must be below the mean headway of {mean:.2f} s"),
        "UNIFORM": spread,
    }.get(distribution, (True, ""))


def _headways(card: DemandFields, passable: Severity) -> Iterator[Finding]:
    mean, value = 3600 / card.volume_vph, card.parameter
    is_valid, rule = parameter_rule(card.distribution, value, mean)
    if card.distribution in ("", INTERNAL_APPROACH):
        message, cure = "the approach has a volume but no distribution", "name one, such as NEGEXP"
        yield error(card, DemandFields.distribution, "out-of-range", message, cure)
    elif not is_valid:
        message = f"it is {value:g}, but for {card.distribution} {rule}"
        cure = "correct the parameter or the volume"
        is_spread = card.distribution in ("LOGNRML", "UNIFORM")
        severity = passable if is_spread and 0 < value <= 100 * mean else Severity.ERROR
        yield complaint(severity, card, DemandFields.parameter, "headway-parameter", message, cure)


def _speeds(card: DemandFields, of_order: Severity) -> Iterator[Finding]:
    if card.mean_speed_mph < _SLOWEST_MPH:
        message = f"it is {card.mean_speed_mph:g}, but must be at least {_SLOWEST_MPH}"
        cure = "punch the mean desired speed"
        yield error(card, DemandFields.mean_speed_mph, "out-of-range", message, cure)
    elif card.speed_85_mph < card.mean_speed_mph:
        message = f"{card.speed_85_mph:g} is below the mean of {card.mean_speed_mph:g} mph"
        cure = "make it the mean or more"
        yield complaint(of_order, card, DemandFields.speed_85_mph, "speeds-reversed", message, cure)


def _entry_lanes(cards: ApproachCards, deck: GeometryCards) -> Iterator[Finding]:
    card, lanes = cards.card, list(lanes_of(cards))
    shares = [lane.percent_entering for lane in lanes]
    first = LaneCard.percent_entering.fields[0]
    yield from hundred(cards.lane_cards[0], first, shares, f"the lanes of approach {card.number}")
    for lane, (lane_card, at) in zip(lanes, cards.lanes, strict=True):
        field = LaneCard.percent_entering.fields[at]
        flow = card.volume_vph * lane.percent_entering / 100
        if lane.percent_entering and not lane.is_open_at_start:
            message, cure = "no traffic can enter in a bay", "give this share to the lane beside it"
            yield error(lane_card, field, "traffic-in-bay", message, cure)
        elif flow * deck.traffic_options.least_headway_s > 3600:
            message = f"{flow:,.0f} veh/h cannot enter one lane at the least headway"
            yield warning(lane_card, field, "lane-overloaded", message, "check the volume")


def _periods(cards: ApproachCards, deck: GeometryCards) -> Iterator[Finding]:
    kind, elapsed, minutes = TrafficPeriodCard, 0, deck.traffic_options.minutes
    if volumes := [period.card.volume_vph for period in cards.periods]:
        is_among = min(volumes) <= cards.card.volume_vph <= max(volumes)
        message = "this is only printed: the traffic is that of the approach's periods"
        cure = "" if is_among else "to change the traffic, change the periods"
        severity = Severity.NOTE if is_among else Severity.WARNING
        yield complaint(
            severity, cards.card, DemandFields.volume_vph, "periods-rule", message, cure
        )
    for at, period in enumerate(cards.periods):
        card, elapsed = period.card, elapsed + period.card.minutes
        if card.volume_vph:
            mix = period.mix or ([] if at else cards.mix)
            yield from _demand(card, mix, deck, Severity.WARNING)
            fields = kind.percent_by_lane.fields[: cards.card.lanes]
            yield from hundred(card, fields, map(partial(value_of, card), fields), "the lanes")
        elif any(later.card.volume_vph for later in cards.periods[at:]):
            message = (
                "version 6 loses its place after a period with no traffic, so cardsim's vehicles "
                "are not the ones that it gave"
            )
            yield warning(card, kind.volume_vph, "empty-period", message, "give it a small volume")
        if elapsed - card.minutes <= minutes < elapsed:
            message = f"the periods last {elapsed} min by here, and the traffic only {minutes}"
            yield error(card, kind.minutes, "out-of-range", message, "shorten a period")


def _classes(deck: GeometryCards) -> Iterator[Finding]:
    options, kind = deck.traffic_options, TrafficOptionsCard
    for card in deck.classes.driver_mix:
        yield from hundred(card, None, card.percent[: options.driver_classes], "the classes")
    usual = len(deck.dialect.classes.vehicles)
    for field, count, built_in, has_own, noun in (
        (kind.vehicle_classes, deck.vehicle_classes, usual, deck.classes.vehicles, "vehicle"),
        (kind.driver_classes, options.driver_classes, len(DRIVERS), deck.classes.drivers, "driver"),
    ):
        if count != built_in and not (has_own and deck.classes.driver_mix):
            message = f"{built_in} {noun} classes are built in, not {count}"
            cure = f"give the {noun} cards and the driver mix, with YES on the class options card"
            yield error(options, field, "classes-needed", message, cure)
    if deck.classes.vehicles and settings_of(options)["vehicle_attributes"] not in (
        0,
        6,
        WITH_BODIES,
    ):
        message, cure = f"vehicles have 6 or {WITH_BODIES} attributes", "punch one of the two"
        yield error(options, kind.vehicle_attributes, "out-of-range", message, cure)


def _stray_period(card: SpecialVehicleCard, deck: GeometryCards) -> Iterator[Finding]:
    """Version 6 gives the next generated vehicle the period of a special one."""
    loaded = {each.card.number: each.periods for each in deck.approaches if each.card.volume_vph}
    ends = accumulate(60 * each.card.minutes for each in loaded.get(card.approach, [])[:-1])
    earlier = sum(end_s < card.entry_s for end_s in ends)
    if earlier and any(len(periods) <= earlier for periods in loaded.values()):
        message = (
            f"it enters in period {earlier + 1}, which some approaches lack. Version 6 may give "
            "the next vehicle of such an approach no speed, so cardsim's vehicles may differ"
        )
        cure = "give every approach the same number of periods"
        yield warning(card, SpecialVehicleCard.entry_s, "stray-period", message, cure)


def _special_vehicle(card: SpecialVehicleCard, deck: GeometryCards) -> Iterator[Finding]:
    kind = SpecialVehicleCard
    if settings_of(card)["route"] == "F" and not deck.free_u_turn_lanes:
        yield warning(card, kind.route, "no-path", "there is no free U-turn lane", "punch N or O")
    if deck.dialect.mark and card.entry_s > 60 * deck.traffic_options.minutes:
        message = f"it enters after the {deck.traffic_options.minutes} min of generated traffic"
        yield warning(
            card, kind.entry_s, "too-late", message, "check the time, which is in seconds"
        )
    lanes = [
        lane.number
        for each in deck.approaches
        if each.card.number == card.approach
        for lane in lanes_of(each)
        if lane.is_open_at_start
    ]
    for field, allowed, what in (
        (kind.vehicle_class, range(1, deck.vehicle_classes + 1), "a vehicle class"),
        (kind.driver_class, range(1, deck.traffic_options.driver_classes + 1), "a driver class"),
        (kind.to_approach, deck.outbound, "an outbound approach"),
        (
            kind.approach,
            [n for n in deck.inbound if not is_internal(n, deck)],
            "an inbound approach",
        ),
        (kind.lane, lanes or [card.lane], "a lane in which traffic can enter"),
    ):
        if value_of(card, field) not in allowed:
            cure = f"punch one of {', '.join(map(str, allowed))}"
            yield error(card, field, "out-of-range", f"{value_of(card, field)} is not {what}", cure)
