"""Converts a deck, and runs the real SUMO on it."""

import subprocess
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import cardsim
from cardsim._core.handover.sumo_files import find_netconvert

NETCONVERT = find_netconvert()


class Trip(NamedTuple):
    route: str
    kind: str
    due_s: float
    end_s: float
    feet: float
    seconds: float
    lost_s: float


class SumoRun(NamedTuple):
    trips: list[Trip]
    teleports: int
    messages: str


def run_sumo(deck, folder, until_s=None, **options):
    """Until every vehicle has left or, at the latest, until a time."""
    target = Path(folder, "s.sumocfg")
    cardsim.convert(deck, to=target, **options)
    command = [Path(NETCONVERT).with_name("sumo"), "-c", target, "--no-step-log"]
    command += ["--tripinfo-output", "trips.xml", "--statistic-output", "counts.xml"]
    command += ["--end", str(until_s)] if until_s else []
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0 and "Error" not in done.stderr, done.stderr[-2000:]
    routes = {x.get("id"): x.get("route") for x in parsed(folder, "s.rou.xml") if x.get("route")}
    trips = [
        Trip(
            routes.get(x.get("id")) or routes[x.get("id").rpartition(".")[0]],
            x.get("vType"),
            float(x.get("depart")) - float(x.get("departDelay")),
            float(x.get("arrival")),
            float(x.get("routeLength")) / 0.3048,
            float(x.get("duration")),
            float(x.get("timeLoss")),
        )
        for x in parsed(folder, "trips.xml")
    ]
    teleports = int(parsed(folder, "counts.xml").find("teleports").get("total"))
    return SumoRun(trips, teleports, done.stderr)


def parsed(folder, name):
    return ElementTree.parse(Path(folder, name)).getroot()
