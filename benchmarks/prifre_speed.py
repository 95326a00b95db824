"""Times whole PRIFRE runs, and reports their ratios. It needs Linux.

Run from the repository's root:

    python -m benchmarks.prifre_speed [--reference SCRIPT] [--compiled PROGRAM]

SCRIPT takes a deck's path and prints its printout; PROGRAM reads a deck on standard input.
"""

import argparse
import tempfile
from pathlib import Path

import cardsim
from benchmarks.measuring import CARDSIM, Command, measure
from cardsim import prifre

MARIN = Path(__file__).parents[1] / "decks/prifre/marin101.dat"


def ten_times_the_slices(path: Path) -> Path:
    deck = cardsim.read(MARIN)
    assert isinstance(deck, prifre.Deck)
    deck.jobs[0].slices *= 10
    deck.write(path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference")
    parser.add_argument("--compiled")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        longer = ten_times_the_slices(Path(folder, "longer.dat"))
        commands: dict[str, Command] = {
            "Marin": (*CARDSIM, "run", MARIN),
            "Marin, with JSON": (*CARDSIM, "run", MARIN, "--json", Path(folder, "marin.json")),
            "Marin, ten times the slices": (*CARDSIM, "run", longer),
            "check": (*CARDSIM, "check", MARIN),
            "--help": (*CARDSIM, "--help"),
        }
        if options.reference:
            commands["reference, built and run"] = (options.reference, MARIN)
        if options.compiled:
            commands["reference, already built"] = (options.compiled,)
        costs = {name: measure(command, 7, MARIN) for name, command in commands.items()}
    marin = costs["Marin"].seconds
    print("| Process | Seconds | Against Marin | Peak MB |\n|---|---|---|---|")
    for name, (seconds, _, megabytes) in costs.items():
        print(f"| {name} | {seconds:.2f} | {seconds / marin:.2f} | {megabytes:.0f} |")
    start_up = costs["check"].seconds
    growth = (costs["Marin, ten times the slices"].seconds - start_up) / (marin - start_up)
    print(f"\nTen times the slices take {growth:.1f} times as long, beyond the time of check.")


if __name__ == "__main__":
    main()
