"""Checks of the approaches and lanes, and of the paths that they give."""

from collections.abc import Iterator, Sequence
from typing import Any

from cardsim._core.cards import value_of
from cardsim._core.fields import Field
from cardsim._core.findings import Finding, Severity
from cardsim.texas._geometry.paths import Path, find_paths
from cardsim.texas._input.base_cards import is_read, settings_of
from cardsim.texas._input.findings import complaint, error, repeats, warning
from cardsim.texas._input.geometry_cards import (
    FREE_U_TURN_APPROACHES,
    FREE_U_TURNS,
    INTERNAL_APPROACH,
    ApproachCard,
    ApproachListCard,
    ArcCard,
    DemandFields,
    LaneCard,
    LineCard,
    OutboundCountCard,
    SightPointCard,
    is_outbound,
)
from cardsim.texas._input.geometry_reader import ApproachCards, GeometryCards
from cardsim.texas._input.studies import destinations, is_internal, lanes_of
from cardsim.texas._study import (
    MOST_INBOUND_LANES,
    MOST_LANES,
    MOST_PATHS,
    Approach,
    Lane,
    Layout,
    User,
)

_SHORTEST_STRETCH_FT = 20
_LONGEST_USUAL_PATH_FT = 300

_TURNS = (LaneCard.u_turn, LaneCard.left, LaneCard.straight, LaneCard.right)


def check_layout(deck: GeometryCards) -> Iterator[Finding]:
    yield from _numbering(deck)
    for cards in deck.approaches:
        yield from _lanes(cards, cards.card.number in deck.inbound, deck.dialect.passable)
        yield from _users(cards)
        yield from _place_in_diamond(cards.card, deck)
    yield from repeats(((card, ArcCard.number) for card in deck.arcs), "arc")
    yield from repeats(((card, LineCard.number) for card in deck.lines), "line")
    yield from repeats(((card, SightPointCard.number) for card in deck.sight_points), "point")
    inbound = sum(each.card.lanes for each in deck.approaches if not is_outbound(each.card))
    lanes = sum(each.card.lanes for each in deck.approaches)
    if lanes > MOST_LANES or inbound > MOST_INBOUND_LANES:
        message = (
            f"there are {lanes} lanes, {inbound} of them inbound; the limits are {MOST_LANES} "
            f"and {MOST_INBOUND_LANES}"
        )
        yield error(deck.traffic_options, None, "too-large", message, "leave some lanes out")


def check_paths(deck: GeometryCards, layout: Layout) -> Iterator[Finding]:
    """For a layout that has passed the other checks."""
    paths = find_paths(layout)
    if len(paths) > MOST_PATHS:
        message = f"the lanes give {len(paths)} paths, and the limit is {MOST_PATHS}"
        yield error(deck.options, None, "too-large", message, "allow fewer turns from each lane")
    for cards in deck.approaches:
        approach = layout.approaches[cards.card.number]
        own = [path for path in paths if path.from_approach == approach.number]
        if approach.demand:
            yield from _turns_have_paths(cards, approach, own, deck.dialect.passable)
            if not layout.is_diamond:
                yield from _destinations_have_paths(cards, deck, own)
        far = max(own, key=lambda path: path.length_ft, default=None)
        if far and far.length_ft > _LONGEST_USUAL_PATH_FT:
            message = f"its path to approach {far.to_approach} is {far.length_ft:,} ft long"
            cure = "check the azimuth, coordinates and lane lengths of both approaches"
            place = (ApproachCard.azimuth_deg, ApproachCard.y_ft)
            yield warning(cards.card, place, "long-path", message, cure)


def _numbering(deck: GeometryCards) -> Iterator[Finding]:
    fields = ApproachListCard.approaches.fields
    listed = [(deck.inbound_list, field) for field in fields[: len(deck.inbound)]]
    listed += [(deck.outbound_list, field) for field in fields[: len(deck.outbound)]]
    yield from repeats(listed, "approach")
    yield from repeats(((each.card, ApproachCard.number) for each in deck.approaches), "approach")
    for code, number in FREE_U_TURN_APPROACHES.items() if deck.is_diamond else ():
        if deck.free_u_turn_lanes & code and number not in deck.inbound:
            message = (
                f"the lane {FREE_U_TURNS[code]} is inbound approach {number}, which is not listed"
            )
            field, cure = OutboundCountCard.free_u_turn_lanes, "add the approach, or correct this"
            yield warning(deck.outbound_count, field, "unknown-approach", message, cure)
    for card in (each.card for each in deck.approaches):
        if card.number not in (*deck.inbound, *deck.outbound):
            message = f"approach {card.number} is in neither the inbound nor the outbound list"
            cure = "correct the number here or in the list"
            yield error(card, ApproachCard.number, "unknown-approach", message, cure)


def _place_in_diamond(card: ApproachCard, deck: GeometryCards) -> Iterator[Finding]:
    given = settings_of(card)
    if given["distribution"] == INTERNAL_APPROACH and not deck.is_diamond:
        message = "this marks an approach inside a diamond interchange, and the deck is none"
        cure = "name a headway distribution"
        yield complaint(
            deck.dialect.passable, card, ApproachCard.distribution, "out-of-range", message, cure
        )
    if deck.is_diamond and given["side"] not in ("L", "R", ""):
        message, cure = "a diamond has a left and a right side", "punch L or R"
        yield error(card, ApproachCard.side, "out-of-range", message, cure)
    has_traffic = given["volume_vph"] and given["distribution"] != INTERNAL_APPROACH
    if is_internal(card.number, deck) and (has_traffic or given["traffic_periods"]):
        message = f"approach {card.number} lies inside the diamond, where no traffic can enter"
        cure = f"punch {INTERNAL_APPROACH} in columns 32-38, and give it no periods"
        yield error(card, ApproachCard.distribution, "out-of-range", message, cure)


def _users(cards: ApproachCards) -> Iterator[Finding]:
    for card, at in cards.lanes:
        field = LaneCard.users.fields[at]
        if is_read(card, field) and set(value_of(card, field)) - {*User, " "}:
            message = f"{value_of(card, field)!r} are not the users of a lane"
            cure = "punch B, E, R and V for bicycles, emergency vehicles, rail and other vehicles"
            yield error(card, field, "out-of-range", message, cure)


def _limits(at: int) -> Sequence[Field[Any]]:
    return LaneCard.first_begin_ft.fields[at], LaneCard.second_end_ft.fields[at]


def _lanes(cards: ApproachCards, is_inbound: bool, passable: Severity) -> Iterator[Finding]:
    lanes = list(lanes_of(cards))
    for lane, (card, at) in zip(lanes, cards.lanes, strict=True):
        turns = [series.fields[at] for series in _TURNS]
        meets_intersection = lane.is_open_at_end if is_inbound else lane.is_open_at_start
        if not _is_well_formed(lane, _SHORTEST_STRETCH_FT):
            message = f"these are not the limits of a lane of at least {_SHORTEST_STRETCH_FT} ft"
            cure = (
                "give an open lane as 0 800 0 800, a bay as 0 0 600 800, a lane that ends as "
                "0 300 800 800, and one blocked in the middle as 0 300 500 800"
            )
            severity = passable if _is_well_formed(lane, 1) else Severity.ERROR
            yield complaint(severity, card, _limits(at), "lane-limits", message, cure)
        elif lane.first != lane.second and lane.is_open_at_start and not _has_exit(lane, lanes):
            message = f"the lane ends at {lane.first.end_ft} ft, where no lane beside it goes on"
            cure = "correct the limits of the lanes"
            yield complaint(passable, card, _limits(at), "dead-end", message, cure)
        elif is_inbound and meets_intersection and not lane.turns:
            message, cure = "the lane has no legal turn", "punch U, L, S or R, each in its column"
            yield error(card, turns, "no-turns", message, cure)
        elif lane.turns and not meets_intersection:
            message = "the lane does not reach the intersection, so its turns mean nothing"
            yield warning(card, turns, "turns-not-used", message, "check the lane's limits")


def _is_well_formed(lane: Lane, shortest_ft: int) -> bool:
    limits = [*lane.first, *lane.second]
    parts = [part.end_ft - part.begin_ft for part in lane.stretches]
    is_ordered = lane.first == lane.second or limits == sorted(limits)
    return is_ordered and min(parts, default=0) >= shortest_ft


def _has_exit(lane: Lane, lanes: Sequence[Lane]) -> bool:
    end = lane.first.end_ft
    return any(
        part.begin_ft + _SHORTEST_STRETCH_FT <= end < part.end_ft
        for other in lanes
        if abs(other.number - lane.number) == 1
        for part in other.stretches
    )


def _turns_have_paths(
    cards: ApproachCards, approach: Approach, paths: Sequence[Path], passable: Severity
) -> Iterator[Finding]:
    for lane, (card, at) in zip(approach.lanes, cards.lanes, strict=True):
        own = [path for path in paths if path.from_lane == lane.number]
        served = {path.turn for path in own}
        if own and not any(path.is_primary for path in own):
            message = f"lane {lane.number} has only OPTION1 paths, which no vehicle drives"
            cure = "give it an outbound lane of its own, or end it before the line"
            field = _TURNS[own[0].turn].fields[at]
            yield complaint(passable, card, field, "no-lawful-path", message, cure)
        for turn in sorted(lane.turns - served) if lane.is_open_at_end else ():
            message = f"no {turn.label.lower()} path leads from lane {lane.number} of this approach"
            cure = (
                f"punch {turn.letter} on the outbound lane that takes it, or remove it here; "
                "check the azimuths and coordinates too"
            )
            yield error(card, _TURNS[turn].fields[at], "no-path", message, cure)


def _destinations_have_paths(
    cards: ApproachCards, deck: GeometryCards, paths: Sequence[Path]
) -> Iterator[Finding]:
    reached, fields = (
        {path.to_approach for path in paths if path.is_primary},
        ApproachCard.percent_to.fields,
    )
    demands: list[DemandFields] = [each.card for each in cards.periods]
    for card in demands or [cards.card]:
        for at, (destination, percent) in enumerate(destinations(card, deck).items()):
            if percent and card.volume_vph and destination not in reached:
                message = (
                    f"{percent:g} percent go to approach {destination}, but no path leads there"
                )
                cure = "allow the turn on an inbound and an outbound lane, or move the share"
                field = fields[at % len(fields)]
                yield complaint(deck.dialect.passable, card, field, "no-path", message, cure)
