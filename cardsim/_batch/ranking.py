"""Ranks a batch's alternatives by one measure, among those that meet the same traffic."""

import os
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from cardsim._batch.cases import Case
from cardsim._batch.tally import Keys, Place, Tally
from cardsim._core.findings import unusable
from cardsim._core.result import Row
from cardsim._core.samples import Sample
from cardsim._core.study.plain import plain_value

_MORE_IS_BETTER = re.compile(
    r"(.*_)?(speed_mph|flow_vph|volume_vph|unimpeded|passes|vehicles)|saving_.*"
)
# Fields that set the traffic, where the others set the design.
_DEMAND = re.compile(r"(?!.*(capacity|limit))(.*(_vph|_per_hour|growth_factor)(\W.*)?)")
BETTER, WORSE, UNCLEAR, BASELINE = "better", "worse", "no clear difference", "baseline"
TOO_FEW = "too few seeds to tell"


class _Entry(NamedTuple):
    """An alternative, or one of the designs that a single run of it tries."""

    place: Place
    keys: Keys
    values: Mapping[int, float]  # by replication


def ranking(tally: Tally, cases: Sequence[Case], confidence: float) -> Iterator[Row]:
    """A row for each entry, the best first in each group of the same conditions."""
    names = short_names([case.deck for case in cases])
    for conditions, entries in _groups(tally, cases).items():
        if len(entries) < 2:
            continue
        sign = -1 if _MORE_IS_BETTER.fullmatch(tally.ranked_by) else 1
        baseline = _baseline(entries, tally, cases)
        baseline_name = _name(baseline, tally, cases, names)
        samples = [_sample(entry.values.values()) for entry in entries]
        best_first = sorted(sign * sample.mean for sample in samples)
        for entry, sample in sorted(
            zip(entries, samples, strict=True), key=lambda pair: sign * pair[1].mean
        ):
            is_exact = not (tally.is_random(entry.place) or tally.is_random(baseline.place))
            low, high = sample.interval(confidence)
            yield {
                "conditions": conditions,
                "rank": 1 + bisect_left(best_first, sign * sample.mean),
                "alternative": entry.place[0] + 1,
                "job": entry.place[1] + 1,
                "name": _name(entry, tally, cases, names),
                "title": tally.alternatives[entry.place].title,
                "measure": tally.ranked_by,
                "mean": sample.mean,
                "low": low,
                "high": high,
                "baseline": baseline_name,
                **_against(entry, baseline, sign, None if is_exact else confidence),
                "los": tally.alternatives[entry.place].level_at(dict(entry.keys)),
                "warnings": " ".join(tally.alternatives[entry.place].warnings),
            }


def refuse_unknown_measure(tally: Tally) -> None:
    known = dict.fromkeys(m.name for own in tally.alternatives.values() for m in own.values)
    if known and tally.ranked_by not in known:
        message = f"these runs have no measure {tally.ranked_by!r} to rank by"
        raise unusable("unknown-measure", message, f"the measures: {', '.join(known)}")


def _sample(values: Any) -> Sample:
    sample = Sample()
    for value in values:
        sample.add(value)
    return sample


def _against(entry: _Entry, baseline: _Entry, sign: int, confidence: float | None) -> Row:
    """With no ``confidence``, the figures are free of chance."""
    pairs = _sample(v - baseline.values[n] for n, v in entry.values.items() if n in baseline.values)
    if entry is baseline or not pairs.count:
        verdict = BASELINE if entry is baseline else UNCLEAR
        nothing = dict.fromkeys(("difference", "difference_low", "difference_high"))
        return nothing | {"verdict": verdict}
    low, high = pairs.interval(confidence or 95)
    ends = (pairs.mean,) if confidence is None else (low or 0.0, high or 0.0)
    verdict = TOO_FEW if confidence and pairs.count < 2 else UNCLEAR
    if all(end > 0 for end in ends) or all(end < 0 for end in ends):
        verdict = BETTER if sign * pairs.mean < 0 else WORSE
    interval = {"difference_low": low, "difference_high": high}
    return {"difference": pairs.mean, **interval, "verdict": verdict}


def _changes(case: Case, of_demand: bool) -> list[str]:
    return [
        f"{name} {value if isinstance(value, str) else plain_value(value)}"
        for name, value in case.changes.items()
        if bool(_DEMAND.fullmatch(name)) == of_demand
    ]


def _groups(tally: Tally, cases: Sequence[Case]) -> dict[str, list[_Entry]]:
    """Where a table has a row for the whole, only that is ranked. Models are kept apart."""
    groups: dict[str, list[_Entry]] = defaultdict(list)
    places = tally.varied_keys - tally.design_keys
    models = {at: case.parcel.program.upper() for at, case in enumerate(cases) if case.parcel}
    has_several_models = len(set(models.values())) > 1
    for place, own in tally.alternatives.items():
        wholes = [keys for keys in own.ranked if "all" in dict(keys).values()]
        for keys in wholes or own.ranked:
            about = [f"{n} {v}" for n, v in keys if n in places and not wholes]
            model = [models[place[0]]] * has_several_models
            conditions = ", ".join([*model, *_changes(cases[place[0]], of_demand=True), *about])
            groups[conditions].append(_Entry(place, keys, own.ranked[keys]))
    return groups


def _baseline(entries: Sequence[_Entry], tally: Tally, cases: Sequence[Case]) -> _Entry:
    """The design of the batch's baseline under this group's traffic, or else the group's first."""

    def design(place: Place) -> tuple[str, list[str], int]:
        return cases[place[0]].deck, _changes(cases[place[0]], of_demand=False), place[1]

    return next((e for e in entries if design(e.place) == design(tally.baseline)), entries[0])


def short_names(names: Sequence[str]) -> dict[str, str]:
    """Each deck's first file, without its folder and suffix where those tell nothing apart."""
    decks = list(dict.fromkeys(names))
    if len(decks) == 1:
        return {decks[0]: ""}
    files = [os.path.basename(deck.partition(" and ")[0]) for deck in decks]  # noqa: PTH119
    stems = [re.sub(r"\.[^.]*$|_gdvdata$", "", name) for name in files]
    chosen = next((each for each in (stems, files) if len(set(each)) == len(decks)), decks)
    return dict(zip(decks, chosen, strict=True))


def _name(entry: _Entry, tally: Tally, cases: Sequence[Case], names: Mapping[str, str]) -> str:
    case, job = cases[entry.place[0]], entry.place[1]
    designs = tally.design_keys & tally.varied_keys
    parts = [names[case.deck], *_changes(case, of_demand=False)]
    parts += [f"job {job + 1}"] * ((entry.place[0], 1) in tally.alternatives)
    parts += [f"{name} {value}" for name, value in entry.keys if name in designs]
    return ", ".join(filter(None, parts)) or f"alternative {entry.place[0] + 1}"


def in_words(rows: Sequence[Row]) -> Iterator[str]:
    """The ranking, for the terminal."""
    width = max((len(row["name"]) for row in rows), default=0)
    for at, row in enumerate(rows):
        if at == 0 or row["conditions"] != rows[at - 1]["conditions"]:
            where = f" at {row['conditions']}" * bool(row["conditions"])
            yield f"Ranked by {row['measure']}{where}, against {row['baseline']}:"
        mean = _with_interval(row["mean"], row["high"], "")
        difference = _with_interval(row["difference"], row["difference_high"], "+")
        level = f"  LOS {row['los']}" if row["los"] else ""
        figures = f"{mean:>18} {difference:>18}  {row['verdict']}{level}"
        figures += f"  (warnings: {row['warnings']})" * bool(row["warnings"])
        yield f"  {row['rank']}. {row['name']:<{width}} {figures}"


def _with_interval(mean: float | None, high: float | None, sign: str) -> str:
    if mean is None:
        return ""
    return f"{mean:{sign},.2f}" + ("" if high is None else f" +- {high - mean:,.2f}")
