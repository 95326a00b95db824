"""TEXAS beside SUMO on one signalised crossroads: python -m benchmarks.texas_speed

Both get four legs of two lanes, the same demand and turns, the same fixed two-phase signal and
the same time step.
"""

import argparse
import sys
import tempfile
import timeit
from pathlib import Path
from time import process_time
from typing import NamedTuple

import cardsim
from benchmarks.measuring import CARDSIM, Cost, measure
from benchmarks.sumo import run_sumo
from cardsim import texas
from tests.validation.texas import intersections

LEAST_RATIO, MOST_MEGABYTES, MOST_GROWTH = 10, 400, 1.2
VOLUMES_VPH = (400, 700, 400, 700)
TURNS = {1: 10, 2: 75, 3: 15}
STEP_S, GREEN_S, AMBER_S, LENGTH_FT, MPH = 0.5, 27, 3, 800, 30
METRES_PER_FOOT = 0.3048


class Timed(NamedTuple):
    """``warm_seconds`` is for all three processors and the printout, in a running process."""

    updates: int
    cost: Cost
    warm_seconds: float


def cardsim_run(folder: Path, minutes: int) -> Timed:
    legs = intersections.crossroads(VOLUMES_VPH, lanes=2, length_ft=LENGTH_FT, spread_mph=4)
    for at, leg in enumerate(legs):
        leg.shares = {(at + ahead) % 4: percent for ahead, percent in TURNS.items()}
    signal = intersections.pretimed(legs, [[0, 2], [1, 3]], [GREEN_S] * 2, AMBER_S)
    deck = texas.Deck(
        intersections.geometry(legs, minutes),
        intersections.simulation(legs, 5, [5] * 4, minutes, 0, STEP_S, signal),
    )
    files = folder / f"{minutes}.gdv", folder / f"{minutes}.sim"
    deck.write(*files)
    updates = cardsim.run(deck)._tables["system"][0]["vehicle_updates"]
    warm = min(timeit.repeat(lambda: cardsim.run(deck).printout(), timer=process_time, number=1))
    return Timed(updates, measure([*CARDSIM, "run", *files], repeats=3), warm)


def sumo_run(folder: Path, minutes: int):
    reach, speed = (LENGTH_FT + 44) * METRES_PER_FOOT, MPH * 0.44704
    # The outbound lanes are as short as TEXAS's, so that as many vehicles are under way.
    exits = (300 + 44) * METRES_PER_FOOT
    nodes, edges, flows = '<node id="c" x="0" y="0" type="traffic_light"/>', "", ""
    for at, (x, y) in enumerate(((0, 1), (1, 0), (0, -1), (-1, 0))):
        nodes += f'<node id="from{at}" x="{x * reach}" y="{y * reach}"/>'
        nodes += f'<node id="to{at}" x="{x * exits}" y="{y * exits}"/>'
        edges += f'<edge id="in{at}" from="from{at}" to="c" numLanes="2" speed="{speed}"/>'
        edges += f'<edge id="out{at}" from="c" to="to{at}" numLanes="2" speed="{speed}"/>'
        for ahead, percent in TURNS.items():
            rate = VOLUMES_VPH[at] * percent / 100 / 3600
            flows += (
                f'<flow id="{at}-{ahead}" from="in{at}" to="out{(at + ahead) % 4}" begin="0" '
                f'end="{minutes * 60}" period="exp({rate})" departLane="best" departSpeed="max"/>'
            )
    building = ["--no-turnarounds", "--tls.left-green.time", "0"]
    building += ["--tls.green.time", str(GREEN_S), "--tls.yellow.time", str(AMBER_S)]
    running = ["--step-length", str(STEP_S), "--end", str(minutes * 60)]
    xml = f"<nodes>{nodes}</nodes>", f"<edges>{edges}</edges>", f"<routes>{flows}</routes>"
    return run_sumo(folder, *xml, building, running)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=480, help="and ten times that; at most 999")
    minutes = parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        short, long = cardsim_run(folder, minutes), cardsim_run(folder, 10 * minutes)
        sumo = sumo_run(folder, minutes)
    theirs = sumo.vehicle_updates / sumo.cost.cpu_seconds
    print("| Run | Vehicle updates | CPU s | Million a second | Times SUMO | MB |")
    print("|---|---|---|---|---|---|")
    rows = [(f"SUMO {sumo.version}, {minutes} min", sumo.vehicle_updates, *sumo.cost[1:])]
    for length, run in ((minutes, short), (10 * minutes, long)):
        rows.append((f"cardsim, {length:,} min", run.updates, *run.cost[1:]))
        rows.append(("the same, without start-up", run.updates, run.warm_seconds, None))
    for name, updates, seconds, megabytes in rows:
        rate, size = updates / seconds, f"{megabytes:.0f}" if megabytes else ""
        figures = f"{updates:,} | {seconds:.2f} | {rate / 1e6:.2f} | {rate / theirs:.1f} | {size}"
        print(f"| {name} | {figures} |")
    growth = long.warm_seconds / short.warm_seconds
    print(f"\nTen times the duration takes {growth:.1f} times as long, without start-up.")
    is_fast = short.updates / short.warm_seconds >= LEAST_RATIO * theirs
    is_lean = growth <= 10 * MOST_GROWTH and long.cost.megabytes < MOST_MEGABYTES
    return 0 if is_fast and is_lean else 1


if __name__ == "__main__":
    sys.exit(main())
