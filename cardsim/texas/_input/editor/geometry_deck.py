"""The geometry deck that version 6's converter makes of NAME_gdvdata."""

from collections.abc import Mapping, Sequence
from typing import Any

from cardsim._core.cards import Card, declared_fields
from cardsim.texas._input import geometry_cards as cards
from cardsim.texas._input.base_cards import TexasCard, TitleCard
from cardsim.texas._input.dialects import VERSION, VERSION_6
from cardsim.texas._input.editor import free_u_turns
from cardsim.texas._input.editor.approach_cards import Approaches
from cardsim.texas._input.editor.card_punch import Punching, rewritten, taken
from cardsim.texas._input.editor.corners import across, corners_of, drawn_lines, outward, whole
from cardsim.texas._input.editor.geometry_file import GeometryFile
from cardsim.texas._input.editor.geometry_records import SpecialVehicleRecord
from cardsim.texas._input.editor.legs import CENTRE_FT, Leg, approach_named, legs_of
from cardsim.texas._input.editor.records import TitleRecord, VersionRecord
from cardsim.texas._input.traffic_cards import SpecialVehicleCard

_MOST_DRAWN = 20
_SPECIAL_LENGTH = 102


def geometry_deck(file: GeometryFile) -> Punching:
    deck, legs = Punching(), legs_of(file)
    free_u_turns.add_bays(legs, file.u_turns)
    corners = corners_of(legs, file.curbs.radii_ft)
    u_turns = [
        free_u_turns.place(*each, legs, corners) for each in free_u_turns.given(file.u_turns)
    ]
    approaches = Approaches(file, legs, u_turns)

    title_card(deck, file.title, file.version, VERSION_6.mark)
    _lists(deck, file, approaches, sum(1 << free_u_turns.ROUTES.index(u.route) for u in u_turns))
    approaches.punch(deck, corners)
    arcs = [*(c.arc for c in corners if c.arc), *(arc for each in u_turns for arc in each.arcs)]
    _drawn(deck, cards.ArcCard, file.arcs, [arc._asdict() for arc in arcs], file.curbs)
    ends = ("start_x_ft", "start_y_ft", "end_x_ft", "end_y_ft")
    lines = [dict(zip(ends, (*start, *end), strict=True)) for start, end in drawn_lines(corners)]
    _drawn(deck, cards.LineCard, file.lines, lines, file.curbs)
    _sight_points(deck, file, legs)
    _options(deck, file)
    for card in (*file.classes, *file.image):
        deck.copy(card)
    place = 0
    for record in file.special_vehicles:
        place = _special_vehicle(deck, file, record, place)
    return deck


def title_card(
    deck: Punching, title: TitleRecord, record: VersionRecord | None, usual: str
) -> None:
    if record and not VERSION.fullmatch(record.version):
        deck.complain(record, "version", "this is not a version", f"give one such as {usual}")
    deck.card(TitleCard, title, version=taken(record, "version") if record else usual)


def _lists(deck: Punching, file: GeometryFile, approaches: Approaches, u_turn_code: int) -> None:
    options, entries, exits = file.options, approaches.entries, [n for n, _ in approaches.exits]
    interchange = file.internal and taken(file.internal.road, "spacing_ft", f" {cards.DIAMOND}")
    deck.card(cards.InboundCountCard, options, count=len(entries), interchange=interchange)
    deck.card(cards.ApproachListCard, options, approaches=entries)
    counts = {"count": len(exits), "legs": len(file.legs), "free_u_turn_lanes": u_turn_code}
    deck.card(cards.OutboundCountCard, options, **counts)
    deck.card(cards.ApproachListCard, options, approaches=exits)
    deck.copy(options, f"{len(entries) + len(exits):4}{str(options)[4:]}".rstrip(" "))


def _drawn(
    deck: Punching,
    kind: type[TexasCard],
    own: Sequence[Card],
    made: Sequence[dict[str, Any]],
    origin: Card,
) -> None:
    """The user's come first, as many as leave room for those of the curbs."""
    kept = own[: max(_MOST_DRAWN - len(made), 0)]
    deck.card(cards.CountCard, origin, count=len(kept) + len(made))
    coordinates = [name for name in declared_fields(kind) if name.endswith(("x_ft", "y_ft"))]
    for record in kept:
        deck.card(kind, record, **rewritten(record, *coordinates))
    for number, values in enumerate(made, len(kept) + 1):
        deck.card(kind, origin, number=number, **values)


def _sight_points(deck: Punching, file: GeometryFile, legs: Mapping[int, Leg]) -> None:
    kept = [record for record in file.sight_points if record.leg]
    deck.card(cards.CountCard, file.plot, count=len(kept))
    half_ft = file.internal.road.spacing_ft / 2 if file.internal else 0
    for number, record in enumerate(kept, 1):
        if (leg := legs.get(record.leg)) is None:
            deck.complain(record, "leg", f"there is no leg {record.leg}", "correct the number")
            continue
        point = across(
            outward(0j, leg, abs(record.along_ft)), leg, record.across_ft + leg.offset_ft
        )
        x, y = whole(point + (half_ft if leg.side == "R" else -half_ft))
        deck.card(
            cards.SightPointCard, record, number=number, x_ft=CENTRE_FT + x, y_ft=CENTRE_FT + y
        )


def _options(deck: Punching, file: GeometryFile) -> None:
    plot, lengths = file.plot, ("approach_scale", "intersection_scale", "largest_radius_ft")
    deck.card(
        cards.GeometryOptionsCard,
        plot,
        frames=taken(plot, "frames", "SEPARATE" if plot.frames == "SEPARAT" else None),
        **{name: taken(plot, name, float(getattr(plot, name))) for name in lengths},
        **rewritten(plot, "conflict_distance_ft"),
        paper_width_in=taken(plot, "paper_width_in", f"{plot.paper_width_in:.2f}"[:5]),
    )


def _special_vehicle(
    deck: Punching, file: GeometryFile, record: SpecialVehicleRecord, last_place: int
) -> int:
    """Gives the place of its stop. One that has no stop repeats that of the vehicle before it."""

    def approach(letter: str, number: int, name: str) -> int:
        found = approach_named(letter, number, len(file.legs), bool(file.internal))
        if found is None:
            deck.complain(record, name, "the intersection has no such place", "correct it")
        return found or 0

    place = approach(record.place, record.place_number, "place") if record.stop_at_s else last_place
    shared = (
        declared_fields(SpecialVehicleCard).keys() & declared_fields(SpecialVehicleRecord).keys()
    )
    deck.card(
        SpecialVehicleCard,
        record,
        _SPECIAL_LENGTH,
        **rewritten(record, *(shared - {"route", "emergency"})),
        to_approach=taken(record, "to_leg", approach("O", record.to_leg, "to_leg")),
        approach=taken(record, "leg", approach("I", record.leg, "leg")),
        stop_approach=taken(record, "place_number", place),
        emergency=taken(record, "emergency", record.emergency or "NO"),
    )
    return place
