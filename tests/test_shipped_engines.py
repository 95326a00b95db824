"""The other tests run engines with bounds checks. Users get them without."""

import os
import subprocess
import sys

import pytest

import cardsim
from tests.samples import ROOT

pytestmark = pytest.mark.slow

# Each of these golden files is cardsim's own output.
GOLDEN = {
    "texas/a1.gdv texas/a1.sim": "texas/a1.lst",
    "texas/a3.gdv texas/a3.sim": "texas/a3.lst",
    "twopas/climbing-lane-1986.inp": "twopas/climbing-lane-1986.out",
    "twosim/every-feature.toml": "twosim/every-feature.lst",
}
OTHERS = ["texas/a2.gdv texas/a2.sim", "twopas/july98.inp", "twosim/passing.toml"]


def decks(names):
    return [ROOT / "decks" / name for name in names.split()]


def shipped(names, *options):
    usual = {name: value for name, value in os.environ.items() if name != "CARDSIM_DEBUG"}
    command = [sys.executable, "-m", "cardsim", "run", *decks(names), *options]
    return subprocess.run(command, env=usual, cwd=ROOT, capture_output=True, check=True).stdout


@pytest.mark.parametrize("names", GOLDEN)
def test_they_give_the_golden_printouts(names):
    assert shipped(names) == (ROOT / "golden" / GOLDEN[names]).read_bytes()


@pytest.mark.parametrize("names", [*GOLDEN, *OTHERS])
def test_they_give_every_figure_to_the_last_bit(names):
    checked = cardsim.run(cardsim.read(*decks(names))).to_json()
    assert shipped(names, "--json", "-").decode() == checked
