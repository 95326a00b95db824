"""What must hold in any run. It is judged from the trajectories, not by the engine."""

import tempfile
from pathlib import Path

import numpy as np

import cardsim
from cardsim import twopas

OPPOSING, ADDED = 0, 2
_ROUNDING_FT = 0.011
_LONGEST_PASS_S = 120


def run_with_trajectories(deck, seed=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trajectories.csv")
        result = cardsim.run(deck, seed, trajectories=path)
        names = path.read_text().partition("\n")[0].split(",")
        values = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    return result, np.rec.fromarrays(values.T, names=names)


def breaches(deck, result, rows):
    """The names of the invariants that a run breaks."""
    job = deck.jobs[0]
    length = job.road.length_ft
    along = np.where(rows.direction == 1, rows.position_ft, length - rows.position_ft)
    order = np.lexsort((rows.time_s, rows.vehicle, rows.direction))
    before, after = order[:-1], order[1:]
    same = (rows.vehicle[before] == rows.vehicle[after]) & (
        rows.direction[before] == rows.direction[after]
    )
    before, after = before[same], after[same]
    pulls_out = after[(rows.lane[before] != OPPOSING) & (rows.lane[after] == OPPOSING)]
    markings = [_markings(job, rows, along + slack) for slack in (-_ROUNDING_FT, _ROUNDING_FT)]
    may_pass, has_two = (np.isin(markings, codes).any(0) for codes in ((0, 1), (2, 3)))
    checks = {
        "overlap": _overlaps(rows, along),
        "head-on": _meets(rows, before, after),
        "forbidden pass": not may_pass[pulls_out].all(),
        "no such lane": not has_two[rows.lane == ADDED].all(),
        "backwards": (along[after] < along[before] - _ROUNDING_FT).any(),
        "missing second": (rows.time_s[after] != rows.time_s[before] + 1).any(),
        "endless pass": _longest_run(rows.lane[order] == OPPOSING) > _LONGEST_PASS_S,
        "lost vehicle": _loses_vehicles(result, rows, along, length),
    }
    return [name for name, broken in checks.items() if broken]


def _markings(job, rows, along):
    codes = np.ones(len(rows))
    for card in sorted(job.find(twopas.ZoneCard), key=lambda card: card.sequence):
        start = card.start_ft if card.direction == 1 else job.road.length_ft - card.start_ft
        reached = (along >= start) | (card.sequence == 1)
        codes[(rows.direction == card.direction) & reached] = card.marking
    return codes


def _overlaps(rows, along):
    order = np.lexsort((along, rows.lane, rows.direction, rows.time_s))
    behind, ahead = order[:-1], order[1:]
    together = np.all(
        [rows[n][behind] == rows[n][ahead] for n in ("time_s", "direction", "lane")], 0
    )
    return (along[ahead] - rows.length_ft[ahead] < along[behind])[together].any()


def _meets(rows, before, after):
    """Whether a passer is ever beside an oncoming vehicle, or gets by one between two seconds."""
    earlier = np.full(len(rows), np.nan)
    earlier[after] = rows.position_ft[before]
    was_out = np.zeros(len(rows), bool)
    was_out[after] = rows.lane[before] == OPPOSING
    for passer in np.flatnonzero((rows.lane == OPPOSING) | was_out):
        row = rows[passer]
        second = slice(*np.searchsorted(rows.time_s, [row.time_s, row.time_s + 1]))
        others = np.flatnonzero(rows.direction[second] != row.direction) + second.start
        sign = 1 if row.direction == 1 else -1
        gaps = sign * (rows.position_ft[others] - row.position_ft)
        beside = (gaps <= 0) & (gaps > -row.length_ft - rows.length_ft[others])
        crossed = (gaps <= 0) & (sign * (earlier[others] - earlier[passer]) > 0)
        if (row.lane == OPPOSING and beside.any()) or (was_out[passer] and crossed.any()):
            return True
    return False


def _longest_run(flags):
    edges = np.flatnonzero(np.diff(np.concatenate([[0], flags, [0]])))
    return max(edges[1::2] - edges[::2], default=0)


def _loses_vehicles(result, rows, along, length):
    end = 60 * result.runs[0].tables["settings"][0]["total_min"]
    for counts in result.runs[0].tables["vehicle_counts"][:2]:
        own = rows.direction == counts["direction"]
        numbers, lasts = np.unique(rows.vehicle[own][::-1], return_index=True)
        last, reached = rows[own][::-1][lasts], along[own][::-1][lasts]
        vanished = (last.time_s < end) & (reached + last.speed_fps + 15 < length)
        came = counts["primed"] + counts["entered"]
        # A few of the primed vehicles leave within the first second.
        if vanished.any() or not came - 2 <= len(numbers) <= came:
            return True
        if came != counts["left"] + counts["on_road"]:
            return True
    return False
