"""Times TWOPAS beside SUMO on 10 miles of two-lane road with passing. It needs Linux.

Run from the repository's root, after pip install ".[benchmark]":

    python -m benchmarks.twopas_speed
"""

import statistics
import tempfile
import time
from pathlib import Path

import cardsim
from benchmarks.measuring import CARDSIM, Cost, measure
from benchmarks.sumo import SumoRun, run_sumo
from tests.validation.twopas.roads import MILE, PASSING, road

FLOW_VPH, METRES, METRES_PER_S = 800, 16093.44, 26.82


def sumo(folder: Path, seconds: int) -> SumoRun:
    nodes = f'<nodes><node id="a" x="0" y="0"/><node id="b" x="{METRES}" y="0"/></nodes>'
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" numLanes="1" speed="{METRES_PER_S}"/>'
        for a, b in ("ab", "ba")
    )
    flows = "".join(
        f'<flow id="{edge}" type="car" from="{edge}" to="{edge}" begin="0" end="{seconds}" '
        f'period="exp({FLOW_VPH / 3600})" departSpeed="max"/>'
        for edge in ("ab", "ba")
    )
    routes = f'<routes><vType id="car" speedFactor="normc(1,0.067,0.8,1.2)"/>{flows}</routes>'
    building = ["--opposites.guess", "--no-turnarounds"]
    return run_sumo(
        folder, nodes, f"<edges>{edges}</edges>", routes, building, ["-e", str(seconds)]
    )


def deck_of(miles: int, hours: int) -> cardsim.Deck:
    return road(miles * MILE, (FLOW_VPH, FLOW_VPH), minutes=(0, 60 * hours), zones=PASSING)


def in_process(deck: cardsim.Deck) -> tuple[int, float]:
    """The vehicle updates of a run, and the CPU seconds of ``cardsim.run``."""
    times = []
    for _ in range(6):
        start = time.process_time()
        result = cardsim.run(deck)
        times.append(time.process_time() - start)
    lanes = result.runs[0].tables["interval_lanes"]
    return sum(row["veh_s"] for row in lanes if row["vehicles"] == "all"), statistics.median(times)


def whole_process(deck: cardsim.Deck, folder: Path, is_first: bool = False) -> Cost:
    deck.write(folder / "road.inp")
    command = (*CARDSIM, "run", folder / "road.inp")
    if is_first:
        return measure(command, 1, environment={"CARDSIM_CACHE_DIR": str(folder / "empty")})
    return measure(command)


def main() -> None:
    sizes = {"10 miles, 1 hour": (10, 1), "ten times the length": (100, 1)}
    sizes["ten times the duration"] = (10, 10)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours = {
            name: (*in_process(deck := deck_of(*size)), whole_process(deck, folder))
            for name, size in sizes.items()
        }
        first = whole_process(deck_of(10, 1), folder, is_first=True)
        theirs, idle = sumo(folder, 3600), sumo(folder, 1)
    their_seconds = theirs.cost.cpu_seconds - idle.cost.cpu_seconds
    rows = ours | {f"SUMO {theirs.version}": (theirs.vehicle_updates, their_seconds, theirs.cost)}
    print("| Run | Vehicle updates | Simulating, CPU s | Million a second | Process, s | Peak MB |")
    print("|---|---|---|---|---|---|")
    for name, (updates, seconds, cost) in rows.items():
        figures = f"{updates:,} | {seconds:.2f} | {updates / seconds / 1e6:.2f}"
        print(f"| {name} | {figures} | {cost.seconds:.2f} | {cost.megabytes:.0f} |")
    (updates, seconds, cost), longer, later = ours.values()
    rate = updates / seconds / (theirs.vehicle_updates / their_seconds)
    print(f"\nUpdates per CPU second: {rate:.1f} times SUMO's.")
    print(f"Whole process: {theirs.cost.seconds / cost.seconds:.1f} times as fast.")
    print(f"Ten times the length takes {longer[1] / seconds:.1f} times as long to simulate,")
    print(f"and ten times the duration {later[1] / seconds:.1f} times.")
    print(
        f"The first run, which compiles, takes {first.seconds:.0f} s and {first.megabytes:.0f} MB."
    )


if __name__ == "__main__":
    main()
