"""The cam stack, from the greens and the next phases of NAME_simdata."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cardsim.texas._arithmetic import single
from cardsim.texas._input.base_cards import settings_of
from cardsim.texas._input.editor import simulation_records as records
from cardsim.texas._input.editor.free_u_turns import ROUTES
from cardsim.texas._input.editor.legs import INTERNAL_LEFT, INTERNAL_RIGHT
from cardsim.texas._input.editor.records import Record
from cardsim.texas._input.editor.simulation_file import Digest, SimulationFile
from cardsim.texas._study import UNSIGNALISED, Control

DIAMOND_LABELS = (1, 2, 3, 5, 6, 7, "A", "B")
NO_SIGNAL = "UN"

# The letters of a green, and what it shows.
GREENS = {
    "": "AR",
    "C": "AG",
    "L": "LPR",
    "S": "SGR",
    "R": "RGR",
    "LC": "LPG",
    "SC": "AG",
    "RC": "AG",
    "LS": "RRG",
    "LR": "SRG",
    "SR": "LRG",
    NO_SIGNAL: UNSIGNALISED,
}
# What a lane shows while one green clears to another. The columns are the next green, in the
# order above. A dash is no change. Before a slash is what a lane shows that only turns left.
_YELLOWS = {
    "C": "  AA  -     -/LGA SGA RGA -  -     -     RAG SAG LAG/- RAR",
    "L": "  LAR LAG/- -     LAR LAR -  LAR   LAR   -   -   LAR   LAR",
    "S": "  SAR -     SAR   -   SAR -  -     -     -   SAR -     SAR",
    "R": "  RAR -     RAR   RAR -   -  -     -     RAR -   -     RAR",
    "LC": " AA  LAG   -/LGA SGA RGA -  LAG/- LAG/- RAG SAG LAG/- LAG/-",
    "SC": " AA  -     AA    RAG SAG -  -     -     RAG SAG -     AA",
    "RC": " AA  -     AA    RAG SAG -  -     -     SGA RGA -     -",
    "LS": " AA  AA    AA    SGA RGA AA SGA   RGA   -   RGA SGA   AA",
    "LR": " AA  AA    AA    SGA RGA AA SGA   RGA   SGA -   SGA   AA",
    "SR": " AA  -     AA    SGA RGA -  -     -     SGA RGA -     AA",
}

Lane = tuple[int, int]


class Cam(NamedTuple):
    """One signal interval, as the converter writes it.

    ``length`` is the number of columns that the converter writes, if it does not trim them.
    """

    label: int | str
    seconds: int | None
    indications: list[str]
    record: records.GreenRecord
    timing: Record | None
    length: int = 0


def green_of(letters: str) -> str | None:
    """The letters in the order of ``GREENS``; None if they are no green."""
    given = sorted(letters.replace(" ", ""))
    return next((green for green in GREENS if sorted(green) == given), None)


def next_phases(record: records.NextPhaseRecord) -> list[int]:
    """A phase is a digit or a letter. Anything else is 0."""
    marks = [text[:1] for text in record.phases]
    marks = marks[: max((at for at, text in enumerate(record.phases, 1) if text), default=0)]
    return [
        max("0123456789".find(mark or "0"), "@ABCDEFGHIJKLMNOP".find(mark or "@"), 0)
        for mark in marks
    ]


def cams_of(file: SimulationFile) -> Iterator[Cam]:
    lanes = file.digest.lanes
    greens = [
        {lane: green_of(letters) or "" for lane, letters in zip(lanes, record.greens, strict=False)}
        for record in file.greens
    ]
    labels: Sequence[int | str] = [
        *range(1, file.index.phases + 1),
        *(n[:1] for n in file.overlap_names),
    ]
    unsignalised: set[Lane] = set()
    for at, label in zip(
        range(len(greens)), DIAMOND_LABELS if file.control.is_diamond else labels, strict=False
    ):
        own = greens[at]
        # A lane stays without a signal until some phase gives it a green.
        unsignalised = {
            n for n in lanes if own[n] == NO_SIGNAL or (n in unsignalised and not own[n])
        }
        following = (
            [greens[n - 1] for n in next_phases(file.next_phases[at])] if file.next_phases else [{}]
        )
        yield from _of_phase(file, at, label, own, following, unsignalised)


def _of_phase(
    file: SimulationFile,
    at: int,
    label: int | str,
    own: Mapping[Lane, str],
    following: Sequence[Mapping[Lane, str]],
    unsignalised: set[Lane],
) -> Iterator[Cam]:
    digest, timing = file.digest, file.timing[at] if at < len(file.timing) else None
    green_s, amber_s, all_red_s, has_all_red = _times(file, timing)

    def cam(seconds: int | None, shown: Mapping[Lane, str], length: int = 0) -> Cam:
        return Cam(label, seconds, _in_cam_order(digest, shown), file.greens[at], timing, length)

    def turns_only_left(leg: int, place: int) -> bool:
        return leg in digest.legs and digest.legs[leg].turns[place : place + 1] == ["L"]

    # For a left-only lane the converter mostly looks, by mistake, at the same lane of the leg
    # whose number is that of the next phases.
    wrong_leg, shown = len(following), {}
    for (leg, place), letters in own.items():
        is_first = all(own[leg, earlier] in ("", NO_SIGNAL) for earlier in range(place))
        is_arrow = letters == "LC" and turns_only_left(leg if is_first else wrong_leg, place)
        shown[leg, place] = GREENS["L" if is_arrow else letters]
    green = cam(green_s, shown | dict.fromkeys(unsignalised, UNSIGNALISED))
    yield green
    if file.control is Control.PRETIMED and set(own.values()) <= {"", NO_SIGNAL}:
        return
    length = 5 + len("".join(code.ljust(3) for code in green.indications).rstrip())
    for after in following:
        yellows = {
            lane: _yellow(letters, after.get(lane, ""), turns_only_left(wrong_leg, lane[1]))
            for lane, letters in own.items()
        }
        yield cam(amber_s, yellows, length)
    if has_all_red:
        reds = {lane: UNSIGNALISED if lane in unsignalised else "AR" for lane in own}
        yield cam(all_red_s, reds, 5 + 3 * len(green.indications))


def _yellow(green: str, following: str, turns_only_left: bool) -> str:
    if green not in _YELLOWS:
        return ""
    shown = _YELLOWS[green].split()[list(GREENS).index(following)].split("/")
    return shown[0 if turns_only_left else -1].strip("-")


def _times(
    file: SimulationFile, timing: Record | None
) -> tuple[int | None, int | None, int | None, bool]:
    """The whole seconds of a pretimed phase's three cams, and whether a phase has an all-red."""
    if not isinstance(timing, records.PretimedRecord | records.PercentRecord):
        return None, None, None, isinstance(timing, records.ActuatedRecord) and timing.all_red_s > 0
    times = list(settings_of(timing).values())
    if isinstance(timing, records.PercentRecord):
        step_s = single(file.run.step_s)
        per_percent = single(file.index.setting / single(100 * step_s))
        times = [single(int(single(share * per_percent) + 0.5) * step_s) for share in times]
    green, amber, all_red = (int(time + 0.5) for time in times)
    return green, amber, all_red, times[-1] > 0


def with_free_u_turns(digest: Digest) -> list[Lane]:
    """The bays of the free U-turns. Their signs and signals stand at the far end of the lanes."""
    widths = zip(ROUTES, digest.u_turn_widths_ft, strict=False)
    bays = [(route.entry_leg, 0) for route, width_ft in widths if width_ft > 0]
    return [bay for bay in bays if bay in digest.lanes]


def _in_cam_order(digest: Digest, shown: Mapping[Lane, str]) -> list[str]:
    lanes = sorted(shown, key=lambda lane: (lane[0] in (INTERNAL_RIGHT, INTERNAL_LEFT), lane))
    bays = with_free_u_turns(digest)
    return [
        *(UNSIGNALISED if lane in bays else shown[lane] for lane in lanes),
        *map(shown.__getitem__, bays),
    ]
