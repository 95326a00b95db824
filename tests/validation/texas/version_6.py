"""Version 6's projects, with the decks and the listings that the rebuilt program made of them."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

import cardsim
from tests.validation.texas import evidence

DECKS, GOLDEN = evidence.DECKS / "version-6", evidence.GOLDEN / "version-6"

_TIME_STAMP = re.compile(r" *(\d\d-[A-Z]{3}-\d{4} \d\d:\d\d:\d\d)? *$")
_LISTINGS = ("geopro.txt", "dvpro.txt", "simpro.txt")
_STRAY = "Driver-Vehicle Processor input data listing on"
# These rows are there only if such a thing happened.
_BY_CHANCE = ("CLEAR ZONE INTRUSIONS", "ELIMINATED (LANE FULL)")
_VEHICLE = re.compile(r"[ \d]{6}[ \d]\d\d[ \d]{2}\d[ \d]\d[ \d]\d\d[01].(?=.{59})")


class Project(NamedTuple):
    """``sources`` are its editor files, or a simulation deck where it has no second one.

    Example 18 has no listing of SIMPRO, which stops on it with an error.
    """

    name: str
    sources: tuple[Path, Path]
    decks: tuple[Path, Path]
    listings: dict[str, Path]
    stream: Path

    def listing(self, processor):
        """Without time stamps, trailing blanks and the line that strays in from the console."""
        lines = self.listings[processor].read_bytes().decode().split("\n")[:-1]
        return [_TIME_STAMP.sub("", line) for line in lines if not line.startswith(_STRAY)]

    def vehicles(self):
        lines = self.stream.read_text().splitlines() if self.stream.exists() else ()
        return [found[0] for line in lines if (found := _VEHICLE.match(line))]

    def printout(self):
        return "\f\n".join(path.read_bytes().decode() for path in self.listings.values())


def case(name):
    second = DECKS / f"{name}_simdata"
    endings = {"geopro": "geolist", "dvpro": "dvplist", "simpro": "simplst"}
    return Project(
        name,
        (DECKS / f"{name}_gdvdata", second if second.exists() else DECKS / f"{name}_sim"),
        (GOLDEN / f"{name}_gdv", GOLDEN / f"{name}_sim"),
        {processor: GOLDEN / f"{name}_{end}.txt" for processor, end in endings.items()},
        GOLDEN / f"{name}_fort9",
    )


def _shared(folder):
    second = folder / f"{folder.name}_simdata"
    return Project(
        folder.name,
        (folder / f"{folder.name}_gdvdata", second if second.exists() else folder / "sim.deck"),
        (folder / "gdv.deck", folder / "sim.deck"),
        {x.stem: x for x in map(folder.joinpath, _LISTINGS) if x.exists()},
        folder / "stream.txt",
    )


CASES = [case(path.name.removesuffix("_gdvdata")) for path in sorted(DECKS.glob("*_gdvdata"))]
OTHERS = [_shared(x) for x in evidence.projects() if x.name not in [each.name for each in CASES]]


def every_project(test):
    """The cases that the project holds and, in the slow tier, the others."""
    absent = [pytest.param(None, marks=pytest.mark.skip(reason=evidence.NO_VERSION_6))]
    others = [pytest.param(each, marks=pytest.mark.slow) for each in OTHERS] or absent
    return pytest.mark.parametrize("project", [*CASES, *others], ids=lambda x: x and x.name)(test)


@cache
def echo(*paths):
    return evidence.echo_of(cardsim.read(*paths))


def shape(lines):
    """Every word, and the column in which each run of digits ends."""
    kept = (line for line in lines if not any(words in line for words in _BY_CHANCE))
    return [re.sub(r" *\d+", lambda digits: "9".rjust(len(digits[0])), line) for line in kept]


def vehicle_records(path):
    """As DVPRO's file for SIMPRO has them."""
    return [
        f"{round(100 * row['entry_s']):6}{row['vehicle_class']:2}{row['driver_class']}"
        f"{int(row['desired_speed_fps']):3}{row['to_approach']:2}{row['approach']:2}{row['lane']}"
        f"{int(row['is_logged'])}{row['route']:1}"
        for row in evidence.tables_of(cardsim.read(path))["vehicles"]
    ]
