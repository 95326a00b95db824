"""Runs seeded random decks through cardsim and through a rebuilt PRIFRE, and compares them.

Run from the repository's root:

    python -m benchmarks.differential REFERENCE --decks 400

REFERENCE is a command that takes a deck's path and prints its printout.
"""

import argparse
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import cardsim
from tests.validation.prifre.random_decks import digest, random_deck

EQUAL, DIFFERENT = "equal, line for line", "DIFFERENT"


def trial(reference: str, seed: int) -> tuple[str, str | None]:
    """The outcome for one deck, and the digest of the reference's printout if it has one."""
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "random.dat")
        deck.write_text(random_deck(seed))
        theirs = subprocess.run([reference, deck], capture_output=True, text=True, timeout=300)
        try:
            ours = cardsim.run(cardsim.read(deck)).printout()
        except cardsim.CardsimError:
            ours = None
    if theirs.returncode:
        return f"the reference fails; cardsim {'runs' if ours else 'stops with a message'}", None
    return EQUAL if ours == theirs.stdout else DIFFERENT, digest(theirs.stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference")
    parser.add_argument("--decks", type=int, default=400)
    parser.add_argument("--digests", type=Path, help="write the reference's digests to this CSV")
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(partial(trial, options.reference), range(options.decks)))
    seeds = defaultdict(list)
    for seed, (outcome, _) in enumerate(results):
        seeds[outcome].append(seed)
    for outcome, found in seeds.items():
        print(f"{len(found):6,} {outcome}" + ("" if outcome == EQUAL else f" (seeds {found[:12]})"))
    if options.digests:
        rows = [
            f"{seed},{digest(random_deck(seed))},{printout}\n"
            for seed, (_, printout) in enumerate(results)
            if printout
        ]
        options.digests.write_text("seed,deck,printout\n" + "".join(rows))
    return 1 if seeds[DIFFERENT] else 0


if __name__ == "__main__":
    sys.exit(main())
