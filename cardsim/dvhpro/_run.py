"""Runs DVHPRO, and says where the report's rules give figures that should not be trusted."""

from collections.abc import Iterator
from itertools import pairwise

from cardsim._core import result
from cardsim._core.deck import name_of
from cardsim._core.findings import Finding, Severity, counted
from cardsim._core.program_deck import sound_content
from cardsim._core.run_options import RunOptions
from cardsim.dvhpro import _engine
from cardsim.dvhpro._input import Deck
from cardsim.dvhpro._report.result import Result, tables_of
from cardsim.dvhpro._study import Counter, Kind, Study

_INFERRED = result.Reliance(
    "the filling of gaps and the correction of a mechanical counter",
    "inferred",
    "the report's section 7.5.3 gives one example, and no rule",
)


def run(readings: Deck, _options: RunOptions) -> Result:
    study, findings = sound_content(readings)
    warnings = [
        Finding(Severity.WARNING, *words, file=name_of(readings)) for words in cautions(study)
    ]
    done = result.Run(study.title, tables_of(study), (_INFERRED,), tuple(warnings))
    return Result(done, [*findings, *warnings])


_LONG_GAP_S = 10
_MUCH_MISSING = 0.1

Caution = tuple[str, str, str]  # code, message and cure


def cautions(study: Study) -> Iterator[Caution]:
    counted_places = {each.place for each in study.counters if each.kind is Kind.VOLUME}
    for counter in study.counters:
        found = list(_gaps(counter, study.duration_s))
        if not counter.kind.is_delay:
            found += _miscounts(counter)
        elif counter.place not in counted_places:
            message = "no volume counter has the same place, so there is no average delay"
            found.append(("no-volume", message, "add one, or give the two the same place"))
        yield from ((code, f"{counter.name}: {message}", cure) for code, message, cure in found)


def _gaps(counter: Counter, duration_s: int) -> Iterator[Caution]:
    times = [-1, *counter.readings, duration_s + 1]
    longest, start = max((end - start - 1, start + 1) for start, end in pairwise(times))
    missing = 1 - len(counter.readings) / (duration_s + 1)
    if longest > _LONG_GAP_S or missing > _MUCH_MISSING:
        message = (
            f"{missing:.1%} of the seconds have no reading; the longest gap, from {start:,} s, "
            f"is of {longest:,} s, and what happened in it is estimated or lost"
        )
        yield "gap", message, "give a reading for each second"


def _miscounts(counter: Counter) -> Iterator[Caution]:
    moves = list(_engine.steps(counter))
    if back := [step for step in moves if step.is_backward]:
        message = (
            f"it goes back {counted(len(back), 'time')}, first at {back[0].to_s:,} s, "
            "and each step back is counted as a vehicle"
        )
        yield "backward-count", message, "give the running count, not the vehicles of each second"
    together = sum(max(s.vehicles - 1, 0) for s in moves if s.to_s - s.from_s == 1)
    if together and counter.kind is Kind.HEADWAY:
        message = (
            f"no headway for {counted(together, 'vehicle')} in the same second as another, "
            "so the mean is too long"
        )
        yield "same-second", message, "take the volume from a volume counter"
