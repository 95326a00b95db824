"""Warnings about what a sound signal's greens do to the traffic: cross it, or leave it behind."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from cardsim._core.findings import Finding, counted
from cardsim.texas._geometry.paths import Path, find_paths, lane_point
from cardsim.texas._input.controller_cards import OverlapCamCard
from cardsim.texas._input.findings import warning
from cardsim.texas._input.simulation_cards import CamCard, DetectorCard
from cardsim.texas._input.simulation_reader import SimulationCards
from cardsim.texas._study import Aspect, Layout, Simulation, Turn, aspect_of, precedence

# A queue of cars, as the textbooks time it.
_SPACING_FT, _START_S, _HEADWAY_S = 25, 2, 2


class _Service(NamedTuple):
    """What a phase does for vehicles that have passed its detectors."""

    detectors: Sequence[int]
    assured_s: float
    keeps_calls: bool
    on_recall: bool


def check_greens(
    deck: SimulationCards, simulation: Simulation, layout: Layout
) -> Iterator[Finding]:
    """For a signal that has passed the other checks."""
    yield from _conflicts(deck, simulation, layout)
    yield from _stranded(deck, simulation, layout)


def _lit_together(simulation: Simulation) -> Iterator[tuple[int, ...]]:
    """The cams that can be lit at once. After the phases' own come the greens of the overlaps."""
    if not (simulation.nema or simulation.diamond):
        yield from ((at,) for at in range(len(simulation.cams)))
        return
    groups = zip(*simulation.nema.rings, strict=True) if simulation.nema else [simulation.rings]
    for rings in groups:
        for phases in product(*filter(None, rings)):
            overlaps = enumerate(simulation.overlaps, len(simulation.cams))
            lit = (at for at, overlap in overlaps if set(overlap.phases) & set(phases))
            yield (*map(simulation.green_cam, phases), *lit)


def _conflicts(deck: SimulationCards, simulation: Simulation, layout: Layout) -> Iterator[Finding]:
    """The first pair of crossing movements of which neither has to give way."""
    shown = [cam.indications for cam in simulation.cams] + [o.green for o in simulation.overlaps]
    cards: list[CamCard | OverlapCamCard] = [*deck.cams, *deck.overlap_cams[::2]]
    lanes = {(a.number, lane.number): at for at, (a, lane) in enumerate(layout.inbound_lanes())}
    paths = [path for path in find_paths(layout) if path.is_primary]
    for cams in filter(None, _lit_together(simulation)):
        free = []
        for path in paths:
            lane = lanes[path.origin]
            _, cam = max((precedence(shown[cam][lane], path.turn), cam) for cam in cams)
            aspect = aspect_of(shown[cam][lane], path.turn)
            if aspect is Aspect.PROTECTED or (
                aspect is Aspect.GREEN and path.turn is Turn.STRAIGHT
            ):
                free.append((path, cam))
        for (one, _), (other, cam) in combinations(free, 2):
            if one.from_approach != other.from_approach and _cross(one, other, layout):
                message = f"{_named(other)} crosses {_named(one)}, and both have the right of way"
                cure = "show red to one of them, or an unprotected green to a turn"
                field = type(cards[cam]).indications.fields[lanes[other.origin]]
                yield warning(cards[cam], field, "conflicting-greens", message, cure)
                return


def _named(path: Path) -> str:
    lane = f"lane {path.from_lane} of approach {path.from_approach}"
    return f"the {path.turn.label.lower()} movement from {lane}"


def _cross(one: Path, other: Path, layout: Layout) -> bool:
    """Whether the lines between their ends do. Paths that only merge or pass close do not count."""

    def ends(path: Path) -> tuple[complex, complex]:
        start, end = layout.approaches[path.from_approach], layout.approaches[path.to_approach]
        lane, to_lane = start.lanes[path.from_lane - 1], end.lanes[path.to_lane - 1]
        return (
            lane_point(start, lane.second.end_ft, lane.middle_ft),
            lane_point(end, to_lane.first.begin_ft, to_lane.middle_ft),
        )

    def parts(line: tuple[complex, complex], points: tuple[complex, complex]) -> bool:
        along = (line[1] - line[0]).conjugate()
        return ((points[0] - line[0]) * along).imag * ((points[1] - line[0]) * along).imag < 0

    mine, theirs = ends(one), ends(other)
    return one.to_approach != other.to_approach and parts(mine, theirs) and parts(theirs, mine)


def _services(simulation: Simulation) -> Iterator[tuple[int, _Service]]:
    for phase in simulation.phases:
        plain = [number for number in phase.detectors if number > 0]
        least_s = phase.initial_s + phase.extension_s
        yield phase.number, _Service(plain, least_s, True, phase.on_recall)
    for each in simulation.nema.phases if simulation.nema else ():
        is_added = each.volume_density and each.added_initial_s > 0
        assured_s = max(each.minimum_green_s, each.longest_initial_s * is_added)
        on_recall = each.minimum_recall or each.maximum_recall or each.pedestrian_recall
        calling = each.detectors + each.call_only_detectors
        yield each.number, _Service(calling, assured_s, each.keeps_calls, on_recall)


def _stranded(deck: SimulationCards, simulation: Simulation, layout: Layout) -> Iterator[Finding]:
    """A phase whose green can end with vehicles between its last detector and the stop line."""
    services, cards = dict(_services(simulation)), {d.card.number: d.card for d in deck.detectors}
    recalled = [simulation.green_cam(number) for number, own in services.items() if own.on_recall]
    for number, service in services.items():
        for at, (approach, lane) in enumerate(layout.inbound_lanes()):
            loops = [
                each
                for each in simulation.detectors
                if each.number in service.detectors
                if each.approach == approach.number and lane.number in each.lanes
            ]
            is_recalled = service.on_recall or any(
                all(aspect_of(code, turn) is not Aspect.RED for turn in lane.turns)
                for code in (simulation.cams[cam].indications[at] for cam in recalled)
            )
            if is_recalled or not loops or not lane.is_open_at_end:
                continue
            last = max(loops, key=lambda each: each.end_ft)
            room_ft = lane.second.end_ft - last.end_ft
            stored = room_ft // _SPACING_FT
            needed_s = _START_S + _HEADWAY_S * stored
            if stored > 0 and (service.assured_s < needed_s or not service.keeps_calls):
                fault = (
                    f"phase {number}'s least green of {service.assured_s:g} s may not clear them"
                )
                cure = f"raise the least green to {needed_s} s, add a recall"
                if not service.keeps_calls:
                    fault, cure = f"phase {number} does not keep calls", "keep calls, add a recall"
                message = (
                    f"{counted(stored, 'vehicle')} can stand in the {room_ft} ft past this "
                    f"detector, and {fault}: they would wait until another one calls it"
                )
                cure += ", or put a detector at the stop line"
                field = DetectorCard.end_ft
                yield warning(cards[last.number], field, "stranded-past-detector", message, cure)
                break
