"""The capacity that weaving takes away (report, section 2.C.2.c and equation 2)."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cardsim.prifre._calibration import WeavingFactor
from cardsim.prifre._engine.arithmetic import total
from cardsim.prifre._engine.breakdown import BreakdownError
from cardsim.prifre._engine.freeway import Freeway
from cardsim.prifre._quirks import Quirk, keeps
from cardsim.prifre._results import Trips
from cardsim.prifre._study import SpecialRamp, Study

LONGEST_WEAVE_FT = 8000.0


@dataclass(frozen=True)
class Weave:
    """The road from an on-ramp to an off-ramp, which are numbered from 0."""

    origin: int
    destination: int
    subsections: range


@dataclass(frozen=True)
class WeavingSection:
    """A simple weave or, with an ``outer`` one around it, a multiple weave.

    The outer weave adds either an earlier on-ramp or a later off-ramp, ``extension_ft`` away.
    ``inner_counts`` is false if the section before this one has counted the inner weave.
    """

    inner: Weave
    length_ft: float
    outer: Weave | None = None
    extension_ft: float = 0.0
    inner_counts: bool = True

    @property
    def starts_earlier(self) -> bool:
        return self.outer is not None and self.outer.origin < self.inner.origin


@keeps(Quirk.MAINLINE_EXIT_WEAVES)
def find_weaving_sections(study: Study) -> list[WeavingSection]:
    """Take each on-ramp with the next off-ramp, and with a neighbouring ramp if it is near."""
    origins, destinations = study.origins, study.destinations
    mainline_exit = len(destinations) - 1

    def weave(origin: int, destination: int) -> Weave:
        return Weave(origin, destination, range(origins[origin], destinations[destination] + 1))

    def feet(start: int, stop: int) -> float:
        return total(part.length_ft for part in study.subsections[start:stop])

    sections: list[WeavingSection] = []
    counted = False  # this on-ramp's own weave was part of the last section
    exit_at_last_section = 0
    origin = 1
    while origin < len(origins):
        exit_ = bisect_left(destinations, origins[origin])
        if exit_ == mainline_exit and exit_ > 0:
            break
        own = weave(origin, exit_)
        start, stop = own.subsections.start, own.subsections.stop
        section = None
        if origin + 1 < len(origins) and origins[origin + 1] < stop:
            middle = origins[origin + 1]
            inner_ft, extension_ft = feet(middle, stop), feet(start, middle)
            if inner_ft > LONGEST_WEAVE_FT:
                origin += 2
                continue
            if inner_ft + extension_ft <= LONGEST_WEAVE_FT:
                section = WeavingSection(
                    weave(origin + 1, exit_), inner_ft, own, extension_ft, not counted
                )
        elif (own_ft := feet(start, stop)) <= LONGEST_WEAVE_FT:
            section = None if counted else WeavingSection(own, own_ft)
            following = exit_ + 1
            if following < mainline_exit or (
                following == mainline_exit and exit_ == exit_at_last_section
            ):
                extension_ft = feet(stop, destinations[following] + 1)
                if own_ft + extension_ft <= LONGEST_WEAVE_FT:
                    section = WeavingSection(
                        own, own_ft, weave(origin, following), extension_ft, not counted
                    )
        counted = section is not None and section.starts_earlier
        if section:
            sections.append(section)
            exit_at_last_section = exit_
        origin += 1
    return sections


class _Crossing(NamedTuple):
    """Two flows that must cross each other, in car equivalents an hour."""

    one: float
    other: float

    @property
    def both(self) -> float:
        return self.one + self.other


@keeps(Quirk.WEAVING_OVERWRITTEN)
def apply_weaving(
    freeway: Freeway, vehicles: Trips, sections: Sequence[WeavingSection], factor: WeavingFactor
) -> None:
    segments = freeway.segments
    for segment in segments:
        segment.weaving_vph = 0.0
    for section in sections:
        inner_vph, extension_vph = _losses_vph(freeway, vehicles, section, factor)
        for index in (section.outer or section.inner).subsections:
            if index not in section.inner.subsections:
                segments[index].weaving_vph = extension_vph
            elif section.starts_earlier:
                segments[index].weaving_vph = inner_vph
            else:
                segments[index].weaving_vph += inner_vph


def _losses_vph(
    freeway: Freeway, vehicles: Trips, section: WeavingSection, factor: WeavingFactor
) -> tuple[float, float]:
    """The loss along the inner weave, and along the rest of the outer one."""
    first = freeway.segments[(section.outer or section.inner).subsections.start]
    truck_factor = first.design.truck_factor
    if not truck_factor:
        reason = "a weaving section starts here, but the truck factor is zero"
        raise BreakdownError(
            first.index, reason, "punch the truck factor: 1.00 if there are no trucks"
        )

    inner_vph = 0.0
    if section.inner_counts:
        crossing = _crossing(freeway, vehicles, section.inner)
        inner_vph = (factor.at(crossing.both / truck_factor, section.length_ft) - 1) * min(crossing)
    if section.outer is None:
        return inner_vph, 0.0

    # The long weave is shared between the two parts in proportion to their lengths.
    crossing = _crossing(freeway, vehicles, section.outer, section.inner)
    whole_ft = section.length_ft + section.extension_ft

    def share_vph(part_ft: float) -> float:
        influence = factor.at(crossing.both / truck_factor * part_ft / whole_ft, part_ft)
        return (influence - 1) * min(crossing) * part_ft / whole_ft

    return inner_vph + share_vph(section.length_ft), share_vph(section.extension_ft)


@keeps(Quirk.RESERVED_SUBTRACTED_TWICE)
def _crossing(
    freeway: Freeway, vehicles: Trips, weave: Weave, inner: Weave | None = None
) -> _Crossing:
    """The flows that cross in a weave, apart from the trips of a weave inside it."""
    entering = vehicles.by_origin[weave.origin]
    leaving = vehicles.by_destination[weave.destination]
    ramp_to_ramp = vehicles.flows_vph[weave.origin][weave.destination]
    inside = vehicles.flows_vph[inner.origin][inner.destination] if inner else 0.0
    shares_entry = inner is not None and inner.origin == weave.origin
    start, end = freeway.segments[weave.subsections[0]], freeway.segments[weave.subsections[-1]]

    left = SpecialRamp.LEFT_HAND
    if (start.design.special_ramp is left) != (end.design.special_ramp is left):
        # Trips from ramp to ramp cross the whole of the through traffic.
        gauge = end if shares_entry else start
        through = gauge.demand_vph - entering - leaving + ramp_to_ramp + inside - gauge.reserved_vph
        return _Crossing(through, ramp_to_ramp)
    if shares_entry:
        return _Crossing(entering - inside - ramp_to_ramp, leaving - ramp_to_ramp)
    return _Crossing(entering - ramp_to_ramp, leaving - ramp_to_ramp - inside)
