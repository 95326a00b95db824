"""Takes the entry times of all the approaches in order, and makes a vehicle for each."""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cardsim.texas._arithmetic import rounded, single
from cardsim.texas._study import Approach, Distribution, Layout, SpecialVehicle, Traffic
from cardsim.texas._traffic.stream import ARRIVAL, Arrivals, Note, Remark, Search, Stream
from cardsim.texas._traffic.version_6.choices import Speeds
from cardsim.texas._traffic.version_6.draws import Draws, replicate_seed
from cardsim.texas._traffic.version_6.entry_times import search
from cardsim.texas._traffic.version_6.periods import Period, Refusal

_NOBODY_YET_S = -5.0
# Entry times are kept in hundredths, so a special vehicle may be this much too close.
_SPECIAL_SLACK_S = single(0.005)


class _Due(NamedTuple):
    time_s: float
    headway_s: float
    period: int


class _Source:
    """An inbound approach, with its own generator and the vehicles that it has yet to give."""

    def __init__(
        self, layout: Layout, traffic: Traffic, approach: Approach, replicate: int | None
    ) -> None:
        has_volume = approach.demand and approach.demand.volume_vph
        self.approach = approach
        self.seed = replicate_seed(approach.seed, replicate if has_volume else None)
        self.draws = Draws(self.seed)
        self.last_entry_s = [_NOBODY_YET_S] * len(approach.lanes)
        self.due: deque[_Due] = deque()
        self.searches = list(self._search())
        self.periods = [
            Period(layout, traffic, approach, demand, found.vehicles)
            for demand, found in zip(approach.demands, self.searches, strict=True)
        ]

    def _search(self) -> Iterator[Search]:
        first_s: float | None = None
        end_s, last_s, drawn = 0, 0.0, 0
        for at, demand in enumerate(self.approach.demands):
            end_s += 60 * demand.minutes
            if not demand.volume_vph:
                first_s = end_s if first_s is None else first_s + 60 * demand.minutes
                yield Search(self.approach.number, at + 1, 0, 0)
                continue
            trial, iterations = search(demand, self.draws, end_s, first_s)
            *times, first_s = trial.times
            for time_s in times:
                self.due.append(_Due(time_s, time_s - last_s, at))
                last_s = time_s
            if not at or demand.distribution is not Distribution.CONSTANT:
                drawn = trial.drawn
            yield Search(self.approach.number, at + 1, len(times), iterations)
        self.draws.at = drawn

    def period_at(self, time_s: float) -> int:
        ends = np.cumsum([60 * demand.minutes for demand in self.approach.demands])
        return min(int(np.searchsorted(ends, time_s)), len(ends) - 1)


def generate(layout: Layout, traffic: Traffic, replicate: int | None) -> Stream:
    return _Maker(layout, traffic, replicate).stream()


class _Maker:
    def __init__(self, layout: Layout, traffic: Traffic, replicate: int | None) -> None:
        self._traffic, self._speeds = traffic, Speeds(traffic)
        self._least_headway_s = single(traffic.least_headway_s)
        self._sources = {
            each.number: _Source(layout, traffic, each, replicate) for each in layout.inbound
        }
        self._arrivals: list[dict[str, Any]] = []
        self._ignored: list[dict[str, Any]] = []
        self._remarks: list[Remark] = []
        # Two slips of version 6, which decide its vehicles: the next one generated takes the period
        # of a special vehicle, and the first may find its generator seeded afresh.
        self._period_of_special: int | None = None
        searched = [
            (at, demand.distribution)
            for approach in layout.inbound
            for at, demand in enumerate(approach.demands)
            if demand.volume_vph
        ]
        self._reseeds = any(at and kind is Distribution.CONSTANT for at, kind in searched[-1:])

    def stream(self) -> Stream:
        specials = sorted(
            enumerate(self._traffic.special_vehicles), key=lambda each: each[1].entry_s
        )
        for index, special in specials:
            self._add_special(index, special)
        self._generate_before(float("inf"))
        sources = self._sources.values()
        return Stream(
            _table(self._arrivals),
            _table(self._ignored),
            self._remarks,
            [each for source in sources for each in source.searches],
            {source.approach.number: source.seed for source in sources},
        )

    def _generate_before(self, end_s: float) -> None:
        while True:
            earliest_s, earliest = end_s, None
            for source in self._sources.values():
                if source.due and source.due[0].time_s < earliest_s:
                    earliest_s, earliest = single(source.due[0].time_s), source
            if earliest is None:
                return
            self._add_generated(earliest, earliest.due.popleft())

    def _add_generated(self, source: _Source, due: _Due) -> None:
        at, self._period_of_special = self._period_of_special, None
        if at is None or at >= len(source.periods) or not source.periods[at].demand.volume_vph:
            at = due.period
        if self._reseeds:
            source.draws.at, self._reseeds = 0, False
        time_s, period, number = single(due.time_s), source.periods[at], source.approach.number
        has_room = [single(time_s - last) >= self._least_headway_s for last in source.last_entry_s]
        choice = period.choose(source.draws, has_room)
        row = {
            "entry_s": _in_hundredths(time_s),
            "headway_s": due.headway_s,
            "approach": number,
            "lane": choice.lane,
            "period": at + 1,
        }
        if isinstance(choice, Refusal):
            self._ignored.append(row)
            self._remarks.append(Remark((choice.note,), time_s, number, choice.lane))
            return
        speed = self._speeds.draw(source.draws, period.demand, choice.vehicle, choice.driver)
        classes = (
            self._traffic.vehicle_classes[choice.vehicle],
            self._traffic.driver_classes[choice.driver],
        )
        source.last_entry_s[choice.lane - 1] = time_s
        self._arrivals.append(
            row
            | {
                "desired_speed_fps": rounded(speed),
                "vehicle_class": choice.vehicle + 1,
                "driver_class": choice.driver + 1,
                "to_approach": choice.to_approach,
                "is_logged": any(each.logged for each in classes),
                "route": choice.route,
            }
        )

    def _add_special(self, index: int, special: SpecialVehicle) -> None:
        """It takes no draws, but it holds its lane against the vehicles that come later."""
        source, time_s = self._sources[special.approach], single(special.entry_s)
        demand = source.approach.demands[source.period_at(time_s)]
        doubt: tuple[Note, ...] = (
            () if demand.percent_to[special.to_approach] else (Note.UNLIKELY_EXIT,)
        )

        def remark(*notes: Note, vehicle: int = 0) -> None:
            self._remarks.append(
                Remark(notes, time_s, special.approach, special.lane, index, vehicle)
            )

        self._generate_before(time_s)
        remark(Note.AS_READ)
        self._period_of_special = source.period_at(time_s)
        too_close_s = single(self._least_headway_s - _SPECIAL_SLACK_S)
        while single(time_s - (last_s := source.last_entry_s[special.lane - 1])) < too_close_s:
            # Late in a very long run, 32 bits may not hold the headway.
            if time_s >= (later_s := single(last_s + self._least_headway_s)):
                break
            time_s = later_s
            if time_s <= 60 * self._traffic.minutes:
                self._generate_before(time_s)
            remark(*doubt, Note.PUT_BACK)
            doubt = ()
        source.last_entry_s[special.lane - 1] = time_s
        entry = {
            "entry_s": _in_hundredths(time_s),
            "is_special": True,
            "special": index + 1,
            "is_logged": bool(special.log),
        }
        self._arrivals.append(vars(special) | entry)
        remark(*doubt, Note.INSERTED, vehicle=len(self._arrivals))


def _in_hundredths(time_s: float) -> float:
    return rounded(single(100 * time_s)) / 100


def _table(rows: list[dict[str, Any]]) -> Arrivals:
    table = np.zeros(len(rows), ARRIVAL)
    for name in ARRIVAL.names or ():
        table[name] = [row.get(name, "" if name == "route" else 0) for row in rows]
    return table
