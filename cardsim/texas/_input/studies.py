"""Turns checked cards into a study. A value takes the field of the same name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from cardsim.texas import _ring_plans as plans
from cardsim.texas import _study as study
from cardsim.texas._input import classes
from cardsim.texas._input.base_cards import TexasCard, settings_of
from cardsim.texas._input.geometry_cards import INTERNAL_APPROACH, USUAL_USERS, DemandFields
from cardsim.texas._input.geometry_reader import ApproachCards, GeometryCards
from cardsim.texas._input.simulation_cards import CLASSIFIER, NO_PHASE
from cardsim.texas._input.simulation_reader import (
    DiamondCards,
    NemaCards,
    PhaseCards,
    SimulationCards,
)
from cardsim.texas._input.traffic_cards import VehicleMixCard

T = TypeVar("T")

_ON = "ON"
_LEAST_RADIUS_FT, _GREATEST_RADIUS_FT = 100, 9999
# Of a diamond, by the deck's code for its free U-turns.
_INTERNAL = {0: (4, 5, 12, 13), 1: (1, 11), 2: (6, 16)}
_INTERNAL_ROADS = (12, 13)
_ON_THE_RIGHT = (1, 2, 3, 4, 9, 10, 11, 12)


def filled(kind: type[T], *sources: TexasCard | Mapping[str, Any], **more: Any) -> T:
    """A part of the study, from whichever of the sources' values it has a name for."""
    names = {field.name for field in fields(kind)}  # type: ignore[arg-type]
    values: dict[str, Any] = {}
    for source in sources:
        values |= settings_of(source) if isinstance(source, TexasCard) else source
    values = {name: value for name, value in values.items() if name in names} | more
    return kind(**{name: tuple(v) if isinstance(v, list) else v for name, v in values.items()})


def layout_of(deck: GeometryCards) -> study.Layout:
    options = deck.options
    return filled(
        study.Layout,
        options,
        approaches={each.card.number: _approach(each, deck) for each in deck.approaches},
        inbound_numbers=deck.inbound,
        outbound_numbers=deck.outbound,
        is_diamond=deck.is_diamond,
        arcs=[filled(study.DrawnArc, card) for card in deck.arcs],
        lines=[filled(study.DrawnLine, card) for card in deck.lines],
        sight_points=[filled(study.SightPoint, card) for card in deck.sight_points],
        has_lane_changing_paths=options.paths == "OPTION1",
        largest_radius_ft=min(
            max(options.largest_radius_ft, _LEAST_RADIUS_FT), _GREATEST_RADIUS_FT
        ),
        plotting=filled(study.Plotting, options, separate_frames=options.frames != "SAME"),
        rules=deck.dialect.geometry,
    )


def lane_settings(cards: ApproachCards) -> Iterator[dict[str, Any]]:
    """Each lane's half of its card, with its four turn columns as one text."""
    for card, at in cards.lanes:
        lane = {name: each[at] if each else None for name, each in settings_of(card).items()}
        letters = [lane.pop(name) or " " for name in ("u_turn", "left", "straight", "right")]
        users = (lane["users"] or USUAL_USERS).ljust(len(study.User))
        yield lane | {"turns": "".join(letters), "users": users}


def lanes_of(cards: ApproachCards) -> Iterator[study.Lane]:
    edge = 0
    for number, lane in enumerate(lane_settings(cards), 1):
        yield filled(
            study.Lane,
            lane,
            number=number,
            edge_ft=edge,
            first=study.Stretch(lane["first_begin_ft"], lane["first_end_ft"]),
            second=study.Stretch(lane["second_begin_ft"], lane["second_end_ft"]),
            turns=frozenset(turn for turn in study.Turn if turn.letter in lane["turns"]),
            users=frozenset(user for user in study.User if user in lane["users"]),
        )
        edge += lane["width_ft"]


def is_internal(number: int, deck: GeometryCards) -> bool:
    lanes = deck.free_u_turn_lanes
    return deck.is_diamond and any(
        number in numbers for code, numbers in _INTERNAL.items() if code & lanes == code
    )


def share_columns(outbound: Sequence[int], is_diamond: bool) -> dict[int, int]:
    """For each outbound approach that has one, which of a card's six shares is its own.

    The seventh and eighth take over the places of a diamond's internal roads.
    """
    columns = dict(zip(outbound, range(study.MOST_LEGS), strict=False))
    for at, number in enumerate(outbound[:2] if is_diamond else ()):
        if number in _INTERNAL_ROADS:
            columns.pop(number, None)
            columns |= dict.fromkeys(outbound[study.MOST_LEGS + at :][:1], at)
    return columns


def destinations(card: DemandFields, deck: GeometryCards) -> dict[int, float]:
    columns = share_columns(deck.outbound, deck.is_diamond)
    return {n: card.percent_to[columns[n]] if n in columns else 0.0 for n in deck.outbound}


def _approach(cards: ApproachCards, deck: GeometryCards) -> study.Approach:
    card, lanes = cards.card, list(lanes_of(cards))
    demand, periods, seed = None, [], 0
    if card.number in deck.inbound:
        by_lane = {"percent_by_lane": [lane.percent_entering for lane in lanes]}
        demand = _demand(card, cards.mix, deck, settings_of(deck.traffic_options) | by_lane)
        # With no mix of its own the first period has the approach's, and a later one the usual.
        periods = [
            _demand(each.card, each.mix or ([] if at else cards.mix), deck, {})
            for at, each in enumerate(cards.periods)
        ]
        periods = [replace(p, percent_by_lane=p.percent_by_lane[: len(lanes)]) for p in periods]
        given = next(lane_settings(cards))["seed"] or 0
        usual = deck.dialect.seeds[deck.inbound.index(card.number)]
        seed = given if given > 0 and demand.volume_vph else usual
    side = settings_of(card)["side"] or "LR"[card.number in _ON_THE_RIGHT]
    return filled(
        study.Approach,
        card,
        side=side if deck.is_diamond else "",
        is_internal=is_internal(card.number, deck),
        lanes=lanes,
        demand=demand,
        periods=periods,
        seed=seed,
    )


def _demand(
    card: DemandFields, mix: Sequence[VehicleMixCard], deck: GeometryCards, more: Mapping[str, Any]
) -> study.Demand:
    has_traffic = card.distribution not in ("", INTERNAL_APPROACH)
    return filled(
        study.Demand,
        more,
        card,
        distribution=study.Distribution(card.distribution if has_traffic else "CONSTAN"),
        volume_vph=card.volume_vph if has_traffic else 0,
        percent_to=destinations(card, deck),
        percent_by_class=classes.vehicle_mix(mix, deck),
    )


def traffic_of(deck: GeometryCards) -> study.Traffic:
    return filled(
        study.Traffic,
        deck.traffic_options,
        vehicle_classes=[
            filled(study.VehicleClass, each) for each in classes.vehicle_classes(deck)
        ],
        driver_classes=[filled(study.DriverClass, each) for each in classes.driver_classes(deck)],
        special_vehicles=[filled(study.SpecialVehicle, card) for card in deck.special_vehicles],
        generator=deck.dialect.generator,
    )


def simulation_of(deck: SimulationCards, layout: study.Layout | None) -> study.Simulation:
    phases = given_phases(deck)
    if deck.dialect.resets_phases:
        phases = [_reset(phase, phases) for phase in phases]
    return filled(
        study.Simulation,
        deck.title,
        deck.parameters,
        drivers=deck.dialect.drivers,
        pulls_out=settings_of(deck.parameters)["pull_out"] == "Y",
        minds_widths=settings_of(deck.parameters)["tape"] not in ("", "NO"),
        control=deck.control,
        lane_controls=list(map(study.LaneControl, settings_of(deck.lane_controls)["controls"])),
        cams=list(_cams(deck)),
        phases=phases,
        has_revised_controller=deck.dialect.resets_phases,
        nema=_nema(deck, deck.nema) if deck.nema else None,
        diamond=_diamond(deck, deck.diamond) if deck.diamond else None,
        detectors=list(_detectors(deck, layout)),
    )


def _detectors(deck: SimulationCards, layout: study.Layout | None) -> Iterator[study.Detector]:
    for card in (each.card for each in deck.detectors if each.card.kind != CLASSIFIER):
        bays = layout.free_u_turn_bays(card.approach) if layout else 0
        yield filled(
            study.Detector,
            card,
            {} if deck.nema else {"delay_s": 0.0, "extension_s": 0.0},
            senses_presence=card.kind == "PRESENCE",
            lanes=[lane + bays for lane in settings_of(card)["lanes"]],
        )


def _indications(deck: SimulationCards) -> Iterator[tuple[str, ...]]:
    """Of each cam, and then of each overlap's two. A blank is as in the one before."""
    shown: tuple[str, ...] = ()
    for card in (*deck.cams, *deck.overlap_cams):
        punched = [code.replace(NO_PHASE, "AR") for code in settings_of(card)["indications"]]
        shown = tuple(new or old for new, old in zip(punched, shown or punched, strict=True))
        yield shown


def _cams(deck: SimulationCards) -> Iterator[study.Cam]:
    for card, shown in zip(deck.cams, _indications(deck), strict=False):
        yield filled(study.Cam, card, indications=shown)


def _overlaps(deck: SimulationCards, phases: Mapping[str, Sequence[int]]) -> list[plans.Overlap]:
    shown = list(_indications(deck))[len(deck.cams) :]
    return [
        plans.Overlap(phases=tuple(phases.get(card.overlap, ())), green=green, amber=amber)
        for card, green, amber in zip(deck.overlap_cams[::2], shown[::2], shown[1::2], strict=True)
    ]


def _nema(deck: SimulationCards, cards: NemaCards) -> plans.NemaPlan:
    def listed(card: TexasCard) -> tuple[int, ...]:
        return tuple(filter(None, settings_of(card)["phases"]))

    ignored = {} if deck.control is study.Control.NEMA_VOLUME_DENSITY else {"volume_density": False}
    return filled(
        plans.NemaPlan,
        deck.parameters,
        phases=[filled(plans.NemaPhase, card, ignored) for card in cards.phases],
        rings=[tuple(map(listed, ring)) for ring in cards.rings],
        overlaps=_overlaps(deck, {card.overlap: listed(card) for card in cards.overlaps}),
    )


def diamond_numbers(control: study.Control) -> tuple[int, ...]:
    is_dallas = control >= study.Control.DALLAS_DIAMOND_3
    return plans.DALLAS_PHASES if is_dallas else plans.TEXAS_PHASES


def _diamond(deck: SimulationCards, cards: DiamondCards) -> plans.DiamondPlan:
    numbers, figure = diamond_numbers(deck.control), int(deck.control.name[-1])
    given = settings_of(cards.timers) | {n: v == _ON for n, v in settings_of(cards.options).items()}
    prefix = f"figure_{figure}_"
    own = {name.removeprefix(prefix): given[name] for name in given if name.startswith(prefix)}
    return filled(
        plans.DiamondPlan,
        given,
        own,
        {f"option_{letter}": own.get(letter, False) for letter in "abc"},
        figure=figure,
        phases=[
            filled(plans.DiamondPhase, card)
            for number in numbers
            for card in cards.phases
            if card.number == number
        ],
        overlaps=_overlaps(deck, {"A": (numbers[0], numbers[2]), "B": numbers[3:5]}),
    )


def given_phases(deck: SimulationCards) -> list[study.Phase]:
    has_main_street = deck.control is study.Control.SEMI_ACTUATED
    return [_phase(each, has_main_street and not at) for at, each in enumerate(deck.phases)]


def _phase(cards: PhaseCards, is_main_street: bool) -> study.Phase:
    """The main street of a semi-actuated signal has the settings of the report's Table 5.3."""
    card = cards.card
    phase = filled(
        study.Phase,
        card,
        may_skip=card.skip == _ON,
        on_recall=card.recall == _ON,
        needs_all_detectors=card.connection == "AND",
        detectors=cards.detectors,
    )
    if not is_main_street:
        return phase
    return replace(
        phase,
        extension_s=0.0,
        maximum_s=0.0,
        may_skip=False,
        on_recall=True,
        minor_movement=False,
        dual_left=False,
        detectors=(),
    )


def _reset(phase: study.Phase, phases: Sequence[study.Phase]) -> study.Phase:
    """Version 6 times dual lefts by their single lefts, and a rest in red by nothing."""
    if phase.rests_in_red:
        return replace(
            phase,
            initial_s=0.0,
            extension_s=0.0,
            amber_s=0.0,
            all_red_s=0.0,
            maximum_s=0.0,
            may_skip=True,
            on_recall=False,
            minor_movement=False,
            dual_left=False,
            needs_all_detectors=True,
        )
    singles = [each for each in phases if each.number - phase.number in (1, 2)]
    if not (phase.dual_left and singles):
        return phase
    least_green = min(each.initial_s + each.extension_s for each in singles)
    return replace(
        phase,
        initial_s=round(least_green - phase.extension_s, 6),
        amber_s=max(each.amber_s for each in singles),
        all_red_s=max(each.all_red_s for each in singles),
        maximum_s=min(each.maximum_s for each in singles),
    )
