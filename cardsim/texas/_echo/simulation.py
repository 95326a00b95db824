"""The simulation deck, from SIMPRO's printout."""

from collections.abc import Iterator
from typing import Any

from cardsim._core.cards import Card, declared_fields
from cardsim.texas._echo.records import Echo, list_cards, too_little
from cardsim.texas._input import controller_cards as controller
from cardsim.texas._input import simulation_cards as cards
from cardsim.texas._input.base_cards import TitleCard, counters_of
from cardsim.texas._report.version_6.signal_layouts import CHANGED
from cardsim.texas._report.version_6.simulation_printer import unmarked
from cardsim.texas._study import Control, Layout

# Version 6 prints these only where they apply, or never.
_SELDOM_PRINTED = (
    *("tape_end_min", "interim_statistics_s", "trace_from_s", "range_checks", "stopping_margin_s"),
    *("collision_speed_percent", "evasion_mean_s", "evasion_deviation_s", "hardware_sleep_s"),
    *("simultaneous_gap_out", "dilemma_begin_s", "dilemma_end_s"),
)
_NOT_FOR_A_MAIN_STREET = (
    *("extension_s", "maximum_s", "skip", "recall", "minor_movement", "dual_left"),
)
_WIRING = ("connection", "detector_count")
_ALWAYS_OF_NEMA = ("number", "walk_s", "pedestrian_clearance_s", "pedestrian_recall")
_WHEN_GREEN = (
    *(
        "minimum_green_s",
        "passage_s",
        "maximum_1_s",
        "maximum_2_s",
        "maximum_2_from_min",
        "amber_s",
    ),
    *("all_red_s", "red_revert_s", "dual_entry_phase", "keeps_calls", "maximum_recall"),
    *("minimum_recall", "conditional_service"),
)


def simulation_cards(simpro: Echo, version: str, layout: Layout | None) -> Iterator[Card]:
    echo = simpro.before_statistics()
    if echo["control"] not in cards.ALL_CONTROLS:
        raise too_little(f"there is no control {echo['control']}", echo.file)
    control = Control(echo["control"])
    yield TitleCard(
        title=unmarked(simpro.title) if echo.shows_added else simpro.title, version=version
    )
    yield _parameters(echo, layout.is_diamond if layout else control.is_diamond)
    yield echo.card(cards.LaneControlCard)
    if control >= Control.PRETIMED:
        yield from _cams(echo, control)
    if control > Control.PRETIMED:
        phases = echo.counted(echo["phases"], "phases", "phase")
        if control.has_nema_cards:
            yield from _nema(echo, phases)
        else:
            yield cards.PhaseCountCard(count=len(phases))
            yield from _diamond(echo, phases) if control.is_diamond else _actuated(phases, control)
        yield from _detectors(echo, layout)
    for each in echo.counted(echo.get("messages", 0), "messages", "message"):
        seldom = ("parameter", "first_lane", "last_lane", "vehicle", "reaction_parameter")
        yield each.card(
            controller.MessageCard, seldom, approach=each.get("approach") or -each["path"]
        )


def cams(simpro: Echo) -> list[Echo]:
    echo = simpro.before_statistics()
    return echo.only("cams").each_line()[: echo.get("cams", 0)]


def _parameters(echo: Echo, is_diamond: bool) -> Card:
    """At a diamond, SIMPRO halves the hesitation before it prints it."""
    own = echo.only("parameters")
    given: dict[str, Any] = {"tape": own["tape" if own.shows_added else "writes_tape"]}
    if own.shows_added:
        given["hesitation_s"] = own["hesitation_s"] * (1 + is_diamond)
    return own.card(cards.ParameterCard, _SELDOM_PRINTED, **given)


def _cams(echo: Echo, control: Control) -> Iterator[Card]:
    rows = echo.counted(echo["cams"], "cams", "cam")
    of_overlaps = [row for row in rows if row.each_line()[0].get("overlap")]
    if control.has_nema_cards:
        counts = {name: echo.only("parameters").get(name, 0) for name in ("rings", "groups")}
        overlaps = len(of_overlaps) // 2
        yield controller.NemaCountCard(
            cams=len(rows), phases=echo["phases"], overlaps=overlaps, **counts
        )
    else:
        yield cards.CamCountCard(count=len(rows) - len(of_overlaps))
    for row in (each.each_line()[0] for each in rows):
        yield row.card(
            controller.OverlapCamCard if row.get("overlap") else cards.CamCard, ("seconds",)
        )


def _actuated(phases: list[Echo], control: Control) -> Iterator[Card]:
    for place, phase in enumerate(phases):
        is_main_street = control is Control.SEMI_ACTUATED and not place
        own = phase.only("phases")
        card = own.card(cards.PhaseCard, _WIRING + _NOT_FOR_A_MAIN_STREET * is_main_street)
        yield card
        if card.detector_count:
            yield own.card(cards.PhaseDetectorsCard)


def _diamond(echo: Echo, phases: list[Echo]) -> Iterator[Card]:
    yield from (phase.card(controller.DiamondPhaseCard) for phase in phases)
    yield from (echo.card(controller.DiamondTimersCard), echo.card(controller.DiamondOptionsCard))


def _nema(echo: Echo, phases: list[Echo]) -> Iterator[Card]:
    kind = controller.NemaPhaseCard
    for phase in (each.only("phases") for each in phases):
        is_green = any(phase.get(name) is not None for name in _WHEN_GREEN)
        optional = declared_fields(kind).keys() - {*_ALWAYS_OF_NEMA, *_WHEN_GREEN * is_green}
        counts = {count: len(phase.get(name, [])) for name, count in counters_of(kind).items()}
        if sum(counts.values()) != phase.get("detector_count", 0):
            raise too_little(
                f"phase {phase['phase']} counts other detectors than it shows", echo.file
            )
        calls = "NO" if phase.get("call_remark") == CHANGED else "YES"
        yield phase.card(kind, optional, calls_after_max_out=calls, **counts)
    for ring in echo.counted(echo.only("parameters").get("rings", 0), "rings", "ring"):
        for group in ring["groups"].split("|")[:-1]:
            if not all(map(str.isdecimal, group.split())):
                raise too_little(f"ring {ring['ring']} is illegible", echo.file)
            yield controller.SequenceCard(phases=list(map(int, group.split())))
    for overlap in echo.records("overlaps", "overlap"):
        yield overlap.card(controller.OverlapCard)


def _detectors(echo: Echo, layout: Layout | None) -> Iterator[Card]:
    """Version 6 prints none if no phase has any. It counts a free U-turn bay, and cards do not."""
    totals = echo.only("parameters")
    count = totals.get("detectors", 0) if echo.shows_added else totals["detectors"]
    yield cards.DetectorCountCard(count=count)
    for each in echo.counted(count, "detectors", "detector"):
        own, bays = (
            each.only("detectors"),
            layout.free_u_turn_bays(each["approach"]) if layout else 0,
        )
        seldom = ("length_classes", "delay_s", "extension_s")
        card = own.card(cards.DetectorCard, seldom, lanes=[lane - bays for lane in own["lanes"]])
        classes = each.counted(each.get("length_classes", 0), "length_classes", "length_class")
        columns = {
            name: [x[name] for x in classes] for name in declared_fields(controller.LengthClassCard)
        }
        yield from (card, *list_cards(controller.LengthClassCard, **columns))
