"""What must hold on any road, judged from the trajectories alone."""

from collections import Counter

import numpy as np

from cardsim._core.run_options import Progress
from cardsim.twosim._engine.simulation import simulate

SLACK_FT = 1e-6
HARDEST_BRAKING_FPS2 = 32.2


def trajectories(study, seed=None):
    frames = []
    outcome = simulate(study, seed, Progress(), frames.append)
    return np.concatenate(frames), outcome


def by_vehicle(rows):
    """Each row with the same vehicle's next, and then each vehicle's first and last rows."""
    rows = rows[np.lexsort((rows["time_s"], rows["vehicle"], rows["direction"]))]
    same = (np.diff(rows["vehicle"]) == 0) & (np.diff(rows["direction"]) == 0)
    ends = np.r_[True, ~same][: len(rows)], np.r_[~same, True][: len(rows)]
    return rows[:-1][same], rows[1:][same], rows[ends[0]], rows[ends[1]]


def _overlaps(rows):
    lane = (rows["direction"] == 2) | rows["in_opposing_lane"]
    low = rows["position_ft"] - np.where(rows["direction"] == 1, rows["length_ft"], 0)
    order = np.lexsort((low, lane, rows["time_s"]))
    rows, lane, low = rows[order], lane[order], low[order]
    paired = (np.diff(rows["time_s"]) == 0) & (lane[1:] == lane[:-1])
    return (paired & (low[1:] < (low + rows["length_ft"])[:-1] - SLACK_FT)).sum()


def _head_on(before, after):
    """A passer and an oncoming vehicle that meet, or go through each other, within a step."""
    coming, count = before["direction"] == 2, 0
    was, now = before[coming], after[coming]
    passing = before["in_opposing_lane"]
    for start, end in zip(before[passing], after[passing], strict=True):
        faced = (was["time_s"] == start["time_s"]) & (was["position_ft"] > start["position_ft"])
        count += (now["position_ft"][faced] <= end["position_ft"]).sum()
    return count


def _lost(study, rows, outcome):
    """Whoever is last seen before the end has left by the far end or by the driveway."""
    _, _, _, last = by_vehicle(rows)
    last = last[last["time_s"] < study.steps * study.behaviour.step - 0.1]
    along = np.where(last["direction"] == 1, 1, -1) * (last["position_ft"] - study.length_ft / 2)
    reach = along + study.behaviour.step * (last["speed_fps"] + 20)
    inside = last[reach < study.length_ft / 2 + study.warm_up_zone_ft]
    at = study.driveway.position_ft if study.driveway else np.inf
    turned = (inside["direction"] == 1) & (abs(inside["position_ft"] - at) < 100)
    way, driveway = outcome.ways[0], outcome.driveway
    unaccounted = way.arrived + driveway.joined - driveway.tally.all_exits - way.on_road
    return int((~turned).sum()) + abs(int(unaccounted))


def _passes_begun_where_forbidden(study, before, after):
    began = after[after["in_opposing_lane"] & ~before["in_opposing_lane"]]
    return sum(
        row["direction"] != 1
        or not any(start <= row["position_ft"] <= end for start, end in study.passing_zones)
        or any(curve.start_ft < row["position_ft"] < curve.end_ft for curve in study.curves)
        for row in began
    )


def faults(study, rows, outcome):
    before, after, _, _ = by_vehicle(rows)
    step_s = study.behaviour.step
    moved = np.where(after["direction"] == 1, 1, -1) * (
        after["position_ft"] - before["position_ft"]
    )
    fastest = np.maximum(before["speed_fps"], after["speed_fps"])
    found = {
        "overlap": _overlaps(rows),
        "head-on": _head_on(before, after),
        "lost": _lost(study, rows, outcome),
        "skipped a step": (abs(after["time_s"] - before["time_s"] - step_s) > 1e-6).sum(),
        "reversed or leapt": ((moved < -SLACK_FT) | (moved > step_s * fastest + SLACK_FT)).sum(),
        "forbidden pass": _passes_begun_where_forbidden(study, before, after),
    }
    return +Counter({name: int(count) for name, count in found.items()})


def tally(study):
    rows, outcome = trajectories(study)
    found = faults(study, rows, outcome)
    return found, Counter(
        steps=len(rows),
        passes=int(outcome.ways[0].tally.completed),
        given_up=int(outcome.ways[0].tally.given_up),
        turns=int(outcome.driveway.tally.exits + outcome.driveway.tally.entries),
        hard_braking=int((rows["acceleration_fps2"] < -HARDEST_BRAKING_FPS2).sum()),
        last_resorts=sum(int(way.tally.last_resorts) for way in outcome.ways),
    )
