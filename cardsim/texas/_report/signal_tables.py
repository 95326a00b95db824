"""How an actuated signal's greens ended, as tables."""

from collections.abc import Iterator, Sequence

from cardsim._core.result import Row
from cardsim.texas._report.edition import Tables
from cardsim.texas._report.traffic_tables import percent
from cardsim.texas._results import PhaseEnds, Timed
from cardsim.texas._ring_plans import NemaPhase
from cardsim.texas._study import Simulation

_PLACES = ("at_least", "between", "at_most")


def signal_tables(simulation: Simulation, phases: Sequence[Row], ends: list[PhaseEnds]) -> Tables:
    """``phases`` are the echoed rows, to which the statistics are added."""
    own = dict(_phases(simulation, {e.phases[0]: e for e in ends if len(e.phases) == 1}))
    pairs = [each for each in ends if len(each.phases) > 1]
    all_green_s = sum(_greens(each).total_s for each in pairs)
    return {
        "phases": [row | own[row["phase"]] for row in phases],
        "phase_combinations": [
            {"combination": number, "ring_1_phase": each.phases[0], "ring_2_phase": each.phases[1]}
            | _endings(each, all_green_s)
            | _time_outs(each)
            for number, each in enumerate(pairs, 1)
        ],
    }


def _phases(simulation: Simulation, ends: dict[int, PhaseEnds]) -> Iterator[tuple[int, Row]]:
    nema = {phase.number: phase for phase in simulation.nema.phases} if simulation.nema else {}
    walks = {number for number, phase in nema.items() if phase.is_for_pedestrians}
    for ring, numbers in enumerate(simulation.rings, 1):
        for number in numbers:
            # A phase for pedestrians alone counts toward its own share only.
            shared_s = sum(
                _greens(ends[n]).total_s for n in numbers if n == number or n not in walks
            )
            row = _endings(ends[number], shared_s)
            if simulation.diamond:
                row |= {"ring": ring, **_time_outs(ends[number])}
            elif simulation.nema:
                row |= {"ring": ring, **_of_nema(nema[number], ends[number])}
            yield number, row


def _mean_s(timed: Timed) -> float:
    return timed.total_s / timed.times if timed.times else 0.0


def _greens(ends: PhaseEnds) -> Timed:
    kinds = (ends.max_outs, ends.gap_outs, ends.time_outs)
    return Timed(sum(each.times for each in kinds), sum(each.total_s for each in kinds))


def _endings(ends: PhaseEnds, all_green_s: float) -> Row:
    greens = _greens(ends)
    return {
        "max_outs": ends.max_outs.times,
        "max_out_s": _mean_s(ends.max_outs),
        "gap_outs": ends.gap_outs.times,
        "gap_out_s": _mean_s(ends.gap_outs),
        "greens": greens.times,
        "green_s": _mean_s(greens),
        "green_percent": percent(greens.total_s, all_green_s),
    }


def _time_outs(ends: PhaseEnds) -> Row:
    return {"time_outs": ends.time_outs.times, "time_out_s": _mean_s(ends.time_outs)}


def _of_nema(phase: NemaPhase, ends: PhaseEnds) -> Row:
    row: Row = {"pedestrians": ends.pedestrians, "walks": ends.walks}
    limits = {
        "initial": (ends.initials, phase.minimum_green_s, phase.longest_initial_s),
        "gap": (ends.gaps, phase.least_gap_s, phase.passage_s),
    }
    for timer, (counts, least_s, most_s) in limits.items() if phase.volume_density else ():
        lengths = (least_s, _mean_s(counts[1]), most_s)
        for place, timed, seconds in zip(_PLACES, counts, lengths, strict=True):
            row |= {
                f"{timer}s_{place}": timed.times,
                f"{timer}s_{place}_percent": percent(timed.times, sum(c.times for c in counts)),
                f"{timer}_{place}_s": seconds,
            }
    return row
