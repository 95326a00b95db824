"""What must hold in every run. It is judged from the trajectories and tables alone."""

import tempfile
from pathlib import Path

import numpy as np

import cardsim

RED = 3
# How far into the red a driver of version 6 who could not stop may still be coming.
LATE_S = 6
# Trajectories are written to two decimals.
SLACK_FT = 0.02


def traced(deck, seed=None):
    """A run's tables, and its trajectories as named columns."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trajectories.csv")
        tables = cardsim.run(deck, seed, trajectories=path).runs[0].tables
        names = path.read_text()[:400].split("\n")[0].split(",")
        rows = np.loadtxt(
            path, [(name, float) for name in names], delimiter=",", skiprows=1, ndmin=1
        )
    return tables, rows


def is_version_6(deck):
    return bool(deck.geometry[0].version)


def violations(tables, rows, runs_reds=False):
    found = {
        "overlaps": overlaps(tables, rows),
        "shared conflict points": shared_conflict_points(tables, rows),
        "entries on red": entries_on_red(tables, rows, runs_reds),
        "steps backward or jumps": jumps(tables, rows),
        "vehicles stuck": tables["system"][0]["vehicles_at_end"],
        "stalls": len(tables.get("stalls", ())),
        "vehicles unaccounted for": unaccounted(tables, rows),
    }
    return {name: int(number) for name, number in found.items() if number}


def overlaps(tables, rows):
    """In lanes and on paths, counting a tail that hangs back over a stop line or a path's end."""
    lanes = {(lane["approach"], lane["lane"]): lane for lane in tables["lanes"]}
    in_lane = rows[rows["approach"] > 0]
    bodies = [_bodies(in_lane, in_lane["approach"] * 10 + in_lane["lane"], in_lane["position_ft"])]
    passages = _passages(tables, rows)
    for path in tables["paths"]:
        own = passages[(passages["path"] == path["path"]) & (passages["past_stop_line_ft"] > 0)]
        front = own["past_stop_line_ft"]
        rear = front - own["length_ft"]
        on_path = rear < path["length_ft"]
        bodies.append(_bodies(own[on_path], 1000 + path["path"], front[on_path]))
        line = lanes[path["from_approach"], path["from_lane"]]["second_end_ft"]
        place = path["from_approach"] * 10 + path["from_lane"]
        bodies.append(_bodies(own[rear < 0], place, line + front[rear < 0]))
    time, place, front, rear = np.concatenate(bodies, axis=1)
    # What hangs back beyond the start of a lane is on a path.
    rear = np.where(place < 1000, np.maximum(rear, 0), rear)
    order = np.lexsort((front, place, time))
    time, place, front, rear = time[order], place[order], front[order], rear[order]
    together = (time[1:] == time[:-1]) & (place[1:] == place[:-1])
    return np.count_nonzero(together & (front[:-1] > rear[1:] + SLACK_FT))


def _passages(tables, rows):
    """The rows, and on a diamond those beyond the first junction again, as seen from its line.

    Each junction that a vehicle crosses gets a vehicle number of its own.
    """
    lanes = {(lane["approach"], lane["lane"]): lane for lane in tables["lanes"]}
    rows = rows[np.lexsort((rows["time_s"], rows["vehicle"]))]
    parts = []
    for trip in np.split(rows, np.flatnonzero(np.diff(rows["vehicle"])) + 1):
        is_internal = np.isin(trip["approach"], _internal(tables))
        if not is_internal.any():
            parts.append(trip)
            continue
        at = is_internal.argmax()
        path = tables["paths"][int(trip["path"][at - 1]) - 1]
        road = lanes[trip["approach"][at], trip["lane"][at]]["second_end_ft"]
        first, second = trip.copy(), trip[at:].copy()
        first["path"][at:] = path["path"]
        first["past_stop_line_ft"][at:] += path["length_ft"] + road
        second["vehicle"] += 0.5
        parts += [first, second]
    return np.concatenate(parts)


def _internal(tables):
    is_diamond = any(row["approach"] == 13 for row in tables["layout"])
    return (4, 5) if is_diamond else ()


def _bodies(rows, place, front):
    return np.array(np.broadcast_arrays(rows["time_s"], place, front, front - rows["length_ft"]))


def shared_conflict_points(tables, rows):
    """Times between steps are interpolated, so that a fast vehicle cannot jump a point unseen."""
    rows, trips = _passages(tables, rows), {}
    for trip in np.split(rows, np.flatnonzero(np.diff(rows["vehicle"])) + 1):
        if trip["past_stop_line_ft"][-1] > 0:
            trips.setdefault(trip["path"][-1], []).append(trip)
    shared = 0
    for conflict in tables["conflicts"]:
        one, other = (
            np.array(
                [
                    _occupation(trip, conflict[f"distance_{side}_ft"])
                    for trip in trips.get(conflict[f"path_{side}"], [])
                ]
            ).reshape(-1, 2)
            for side in "12"
        )
        shared += np.count_nonzero((one[:, :1] < other[:, 1]) & (other[:, 0] < one[:, 1:]))
    return shared


def _occupation(trip, point_ft):
    near = trip[trip["path"] == trip["path"][-1]]
    ends = (point_ft + SLACK_FT, point_ft + near["length_ft"][0] - SLACK_FT)
    return np.interp(ends, near["past_stop_line_ft"], near["time_s"])


def entries_on_red(tables, rows, runs_reds=False):
    """Other than turns that the lane allows on red, made after a stop.

    Version 6's drivers may also finish what they began before the red.
    """
    controls = tables["parameters"][0]["lane_controls"]
    serial = {(lane["approach"], lane["lane"]): lane["serial"] for lane in tables["lanes"]}
    before, after = _steps(rows)
    inbound = [row["approach"] for row in tables["layout"] if row["direction"] == "inbound"]
    enters = np.isin(before["approach"], inbound) & (after["approach"] != before["approach"])
    unlawful = 0
    for entry in after[enters & (after["signal"] == RED)]:
        path = tables["paths"][int(entry["path"]) - 1]
        control = controls[serial[path["from_approach"], path["from_lane"]] - 1]
        own = rows[rows["vehicle"] == entry["vehicle"]]
        has_stopped = (own["speed_fps"][abs(own["past_stop_line_ft"]) <= 3.01] == 0).any()
        earlier = own[own["time_s"] <= entry["time_s"]][::-1]
        on_red = earlier[: (earlier["signal"] != RED).argmax() or len(earlier)]
        has_kept_on = (on_red["speed_fps"][1:] > 0).all() and np.ptp(on_red["time_s"]) <= LATE_S
        if runs_reds and has_kept_on:
            continue
        unlawful += not (has_stopped and (control, path["turn"]) in ((6, "LEFT"), (7, "RIGHT")))
    return unlawful


def jumps(tables, rows):
    before, after = _steps(rows)
    along = (before["approach"] == after["approach"]) & (before["path"] == after["path"])
    moved = (after["position_ft"] - before["position_ft"])[along]
    step = tables["parameters"][0]["step_s"]
    # One who goes from accelerating to braking is fastest within the step (equation 5.3).
    within = before["speed_fps"] + before["acceleration_fps2"] * step / 2
    fastest = np.maximum.reduce([before["speed_fps"], within, after["speed_fps"]])[along]
    too_far = moved > fastest * step + 2 * SLACK_FT
    return np.count_nonzero((moved < -SLACK_FT) | too_far) + np.count_nonzero(rows["speed_fps"] < 0)


def unaccounted(tables, rows):
    system, seen = tables["system"][0], len(np.unique(rows["vehicle"]))
    due = sum(
        row["entry_s"] <= system["start_up_s"] + system["measured_s"] for row in tables["vehicles"]
    )
    counted = system["start_up_vehicles"] + system["measured_vehicles"] + system["vehicles_at_end"]
    return abs(seen - counted) + abs(due - seen - len(tables["eliminated_vehicles"]))


def _steps(rows):
    rows = rows[np.lexsort((rows["time_s"], rows["vehicle"]))]
    same = rows["vehicle"][1:] == rows["vehicle"][:-1]
    return rows[:-1][same], rows[1:][same]
