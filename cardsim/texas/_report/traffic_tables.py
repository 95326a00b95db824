"""DVPRO's figures as tables."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from cardsim._core.result import Row
from cardsim._core.units import FEET_PER_MILE
from cardsim.texas._arithmetic import rounded
from cardsim.texas._report.edition import Tables
from cardsim.texas._report.geometry_tables import echoed
from cardsim.texas._study import Generator, Study
from cardsim.texas._traffic.stream import Arrivals, Note, Stream

IGNORED, SPECIAL = 1, 2
# The gap in a standing queue, by which the jam density is reckoned.
_JAM_GAP_FT = {Generator.OWN: 4, Generator.VERSION_6: 3}


def traffic_tables(study: Study, stream: Stream) -> Tables:
    arrivals = stream.arrivals
    drawn = arrivals[~arrivals["is_special"]]
    return {
        "traffic_options": [_options(study, arrivals)],
        "demands": [_demand(study, row, stream, drawn) for row in study.echo["demands"]],
        **echoed(study, "periods"),
        "entry_lanes": list(_entry_lanes(study, drawn)),
        "vehicle_classes": [_vehicle_class(row, drawn) for row in study.echo["vehicle_classes"]],
        **echoed(study, "vehicle_units", "driver_classes", "special_vehicles"),
        "special_cases": _special_cases(stream),
        "vehicle_notes": list(_vehicle_notes(study, stream)),
        "headways": list(_headways(study, stream)),
        "generation": list(_generation(study, stream)),
    }


def vehicle_table(arrivals: Arrivals) -> list[Row]:
    """Every vehicle, under the number that it has in the printout and the trajectories."""
    return [{"vehicle": number, **row} for number, row in enumerate(_rows(arrivals), 1)]


def percent(part: float, whole: float) -> float:
    return float(100 * part / whole) if whole else 0.0


def _rows(vehicles: Arrivals) -> Iterator[Row]:
    return (dict(zip(vehicles.dtype.names or (), row, strict=True)) for row in vehicles.tolist())


def _shares(vehicles: Arrivals, column: str, values: Iterable[Any]) -> list[float]:
    return [percent((vehicles[column] == each).sum(), len(vehicles)) for each in values]


def _options(study: Study, arrivals: Arrivals) -> Row:
    lengths = np.array([each.length_ft for each in study.traffic.vehicle_classes])
    gap_ft = _JAM_GAP_FT[study.traffic.generator]
    occupied = float((lengths[arrivals["vehicle_class"] - 1] + gap_ft).sum())
    vehicles = len(arrivals)
    if study.traffic.generator is Generator.VERSION_6:
        # It does not count the special vehicles of an approach that has no other traffic.
        loaded = [x.number for x in study.layout.inbound if any(d.volume_vph for d in x.demands)]
        vehicles = int(np.isin(arrivals["approach"], loaded).sum())
    density = FEET_PER_MILE * vehicles / occupied if occupied else 0.0
    return {**study.echo["traffic_options"][0], "jam_density_vpm": density}


def _demand(study: Study, given: Mapping[str, Any], stream: Stream, drawn: Arrivals) -> Row:
    layout, own = study.layout, drawn[drawn["approach"] == given["approach"]]
    classes = range(1, len(study.traffic.vehicle_classes) + 1)
    free = own[(own["route"] != "") & (own["period"] == 1)]
    approach = layout.approaches[given["approach"]]
    return {
        **given,
        "seed": stream.seeds[approach.number],
        "generated_percent_to": _shares(own, "to_approach", given["to_approaches"]),
        "generated_percent_by_class": _shares(own, "vehicle_class", classes),
        "generated_percent_free_u_turns": [
            _shares(free[free["to_approach"] == to.number], "route", "F")[0]
            if layout.has_free_u_turn(approach, to)
            else None
            for to in layout.outbound
        ],
    }


def _entry_lanes(study: Study, drawn: Arrivals) -> Iterator[Row]:
    for approach, lane in study.layout.inbound_lanes():
        own = drawn[drawn["approach"] == approach.number]
        yield {
            "approach": approach.number,
            "lane": lane.number,
            "percent_entering": lane.percent_entering,
            "generated_percent": _shares(own, "lane", [lane.number])[0],
        }


def _vehicle_class(given: Mapping[str, Any], drawn: Arrivals) -> Row:
    own = drawn[drawn["vehicle_class"] == given["vehicle_class"]]
    drivers = range(1, len(given["percent_by_driver"]) + 1)
    by_driver = _shares(own, "driver_class", drivers)
    return {**given, "generated": len(own), "generated_percent_by_driver": by_driver}


def _special_cases(stream: Stream) -> list[Row]:
    specials = stream.arrivals[stream.arrivals["is_special"]]
    cases = [row | {"note": IGNORED} for row in _rows(stream.ignored)]
    cases += [row | {"note": SPECIAL} for row in _rows(specials)]
    return sorted(cases, key=lambda row: row["entry_s"])


def _vehicle_notes(study: Study, stream: Stream) -> Iterator[Row]:
    """In the order in which things happened to the ignored and the special vehicles."""
    for remark in stream.remarks:
        given = {} if remark.special is None else study.echo["special_vehicles"][remark.special]
        yield {
            "vehicle": remark.vehicle,
            **given,
            "entry_s": given["entry_s"] if Note.AS_READ in remark.notes else remark.entry_s,
            "approach": remark.approach,
            "lane": remark.lane,
            "notes": ",".join(str(note.value) for note in remark.notes),
        }


def _headways(study: Study, stream: Stream) -> Iterator[Row]:
    """Each period's search; then, as version 6 sums them, each approach's and the whole."""
    minutes, sums = study.traffic.minutes, []
    named = {row["approach"]: row["distribution"] for row in study.echo["demands"]}
    for approach in study.layout.inbound:
        searches = [each for each in stream.searches if each.approach == approach.number]
        rows: list[Row] = [
            _searched(approach.number, found.period, demand.minutes, found.vehicles)
            | {"input_vph": demand.volume_vph, "iterations": found.iterations}
            | {
                "distribution": demand.distribution.value
                if approach.periods
                else named[approach.number]
            }
            for demand, found in zip(approach.demands, searches, strict=True)
        ]
        used = sum(row["minutes"] for row in rows if row["input_vph"])
        sums.append(_searched(approach.number, "all", used, sum(row["generated"] for row in rows)))
        for column in ("generated_vph", "input_vph"):
            sums[-1][column] = sum(row[column] * row["minutes"] // minutes for row in rows)
        yield from map(_with_difference, rows + sums[-1:] * (len(rows) > 1))
    total = {
        column: sum(row[column] for row in sums)
        for column in ("generated", "generated_vph", "input_vph")
    }
    yield _with_difference({"approach": "all", "period": "all", "minutes": minutes, **total})


def _searched(approach: int, period: int | str, minutes: int, vehicles: int) -> Row:
    volume = rounded(vehicles * 60 / minutes) if minutes else 0
    place = {"approach": approach, "period": period, "minutes": minutes}
    return place | {"generated": vehicles, "generated_vph": volume}


def _with_difference(row: Row) -> Row:
    missed = percent(row["generated_vph"] - row["input_vph"], row["input_vph"])
    return row | {"percent_difference": missed if row["generated"] else 0.0}


def _generation(study: Study, stream: Stream) -> Iterator[Row]:
    minutes, total, uncounted = study.traffic.minutes, 0, 0
    for approach in study.layout.inbound:
        own, lost = (each[each["approach"] == approach.number] for each in stream[:2])
        asked = sum(each.volume_vph * each.minutes // minutes for each in approach.demands)
        total += asked
        volumes = _volumes(own, len(lost), asked, minutes)
        uncounted += 0 if asked else volumes["special"]
        name = approach.demands[0].distribution.value
        yield {"approach": approach.number, "distribution": name, **volumes}
    volumes = _volumes(stream.arrivals, len(stream.ignored), total, minutes)
    # Version 6 does not count the special vehicles of an approach that has no other traffic.
    special = {"special_read": volumes["special"], "special_uncounted": uncounted}
    yield {"approach": "all", "distribution": "", **volumes, **special}


def _volumes(vehicles: Arrivals, ignored: int, input_vph: int, minutes: int) -> Row:
    special = int(vehicles["is_special"].sum())
    kept = len(vehicles) - special
    counts = {"generated": kept + ignored, "kept": kept, "special": special, "total": len(vehicles)}
    volumes = {f"{name}_vph": count * 60 / minutes for name, count in counts.items()}
    difference = percent(volumes["generated_vph"] - input_vph, input_vph)
    return (
        counts
        | volumes
        | {"ignored": ignored, "input_vph": input_vph, "percent_difference": difference}
    )
