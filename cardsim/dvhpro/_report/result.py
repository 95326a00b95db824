"""The result of DVHPRO's readings, and its tables."""

from collections.abc import Iterator
from itertools import accumulate

from cardsim._core import result
from cardsim._core.findings import counted, unusable
from cardsim._core.printout.machines import Fortran77
from cardsim._core.result import Row
from cardsim.dvhpro import _engine
from cardsim.dvhpro._report.layouts import HEADWAY_CARD, LISTING, TITLE_CARD
from cardsim.dvhpro._study import Counter, Kind, Study

_NAMES = ("totals", "study", "counters", "delays", "volumes", "headway_intervals", "headways")
_LEAST_VEHICLES = 1e-6


def tables_of(study: Study) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {name: [] for name in _NAMES}
    tables["study"].append(
        {"title": study.title, "duration_s": study.duration_s, "interval_s": study.interval_s}
    )
    passed = {
        each.place: list(accumulate(_engine.passing(list(_engine.steps(each)), study.duration_s)))
        for each in study.counters
        if each.kind is Kind.VOLUME
    }
    for counter in study.counters:
        own, corrected = {"counter": counter.name}, 0
        if counter.kind.is_delay:
            vehicles, corrected = _engine.waiting(counter, study.duration_s)
            delay = list(accumulate(vehicles[1:], initial=0.0))
            rows = list(_delays(study, delay, passed.get(counter.place)))
            tables["delays"] += [own | row for row in rows]
            tables["totals"].append(own | _total(rows[-1]))
        elif counter.kind is Kind.VOLUME:
            rows = list(_volumes(study, passed[counter.place]))
            tables["volumes"] += [own | row for row in rows]
            tables["totals"].append(own | _total(rows[-1]))
        else:
            found = list(_engine.headways(list(_engine.steps(counter))))
            tables["headways"] += [own | {"time_s": t, "headway_s": h} for t, h in found]
            tables["headway_intervals"] += [own | row for row in _headways(study, found)]
            tables["totals"].append(own | _mean([headway for _, headway in found]))
        tables["counters"].append(own | _data_points(study, counter, corrected))
    return tables


def _intervals(study: Study) -> Iterator[tuple[int, int]]:
    for start in range(0, study.duration_s, study.interval_s):
        yield start, min(start + study.interval_s, study.duration_s)


def _total(last: Row) -> Row:
    prefix = "cumulative_"
    return {name.removeprefix(prefix): x for name, x in last.items() if name.startswith(prefix)}


def _delays(study: Study, delay: list[float], passed: list[float] | None) -> Iterator[Row]:
    def average(start: int, end: int) -> float | None:
        vehicles = passed[end] - passed[start] if passed else 0
        return (delay[end] - delay[start]) / vehicles if vehicles > _LEAST_VEHICLES else None

    for start, end in _intervals(study):
        yield {
            "from_s": start,
            "to_s": end,
            "delay_veh_s": delay[end] - delay[start],
            "average_delay_s": average(start, end),
            "cumulative_delay_veh_s": delay[end],
            "cumulative_average_delay_s": average(0, end),
        }


def _volumes(study: Study, passed: list[float]) -> Iterator[Row]:
    for start, end in _intervals(study):
        vehicles = passed[end] - passed[start]
        yield {
            "from_s": start,
            "to_s": end,
            "vehicles": vehicles,
            "volume_vph": 3600 * vehicles / (end - start),
            "cumulative_vehicles": passed[end],
            "cumulative_volume_vph": 3600 * passed[end] / end,
        }


def _headways(study: Study, found: list[tuple[int, int]]) -> Iterator[Row]:
    groups: list[list[int]] = [[] for _ in _intervals(study)]
    for time, headway in found:
        groups[(time - 1) // study.interval_s].append(headway)
    for (start, end), group in zip(_intervals(study), groups, strict=True):
        yield {"from_s": start, "to_s": end, **_mean(group)}


def _mean(headways: list[int]) -> Row:
    mean = sum(headways) / len(headways) if headways else None
    return {"headways": len(headways), "mean_headway_s": mean}


def _data_points(study: Study, counter: Counter, corrected: int) -> Row:
    missing = study.duration_s + 1 - len(counter.readings)
    return {
        "data_points": len(counter.readings),
        "missing": missing,
        "corrected": corrected,
        "synthesized_percent": 100 * (missing + corrected) / (study.duration_s + 1),
    }


_HEADLINES = {
    "delay_veh_s": "{:,.0f} veh-s",
    "average_delay_s": "{:.1f} s a vehicle",
    "vehicles": "{:,.0f} vehicles",
    "volume_vph": "{:,.0f} veh/h",
    "headways": "{:,} headways",
    "mean_headway_s": "mean {:.2f} s",
}


class Result(result.OneRun):
    program = "dvhpro"

    def summary(self) -> str:
        lines = [self._run.title or "DVHPRO run"]
        for row in self._tables["totals"]:
            figures = [x.format(row[n]) for n, x in _HEADLINES.items() if row.get(n) is not None]
            lines.append(f"  {row['counter']}: {', '.join(figures)}")
        return "\n".join(lines)

    def headway_deck(self) -> str:
        """The title and the headways, as DISFIT reads them."""
        counters = {row["counter"] for row in self._tables["headway_intervals"]}
        if len(counters) != 1:
            message = f"there are {counted(len(counters), 'headway counter')}, and a deck holds one"
            raise unusable("no-such-output", message, "head just one column headway_counter")
        machine = Fortran77()
        lines = TITLE_CARD.print({"title": f"HEADWAYS: {self._run.title}"}, machine)
        for row in self._tables["headways"]:
            lines += HEADWAY_CARD.print(row, machine)
        return "".join(f"{line}\n" for line in lines)

    def _printout_lines(self) -> list[str]:
        return list(LISTING.lines(self._tables))
