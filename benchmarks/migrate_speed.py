"""Migrates an archive of small files with meaningless names, twice.

python -m benchmarks.migrate_speed [--files 1000]
"""

import argparse
import csv
import random
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

import cardsim
from benchmarks.measuring import CARDSIM
from tests.validation.prifre.random_decks import random_deck
from tests.validation.twopas.roads import road

_ONE_TWOPAS_IN = 5


def build(folder: Path, files: int) -> dict[str, str]:
    """Decks and their printouts; TWOPAS's are from other seeds. Returns each printout's deck."""
    rng, pairs = random.Random(1), {}
    for number in range(files // 2):
        deck, printout = (folder / f"{rng.getrandbits(40):010x}" for _ in range(2))
        if number % _ONE_TWOPAS_IN:
            deck.write_text(random_deck(2 * number))
        else:
            deck.write_bytes(road(flows=(200 + number, 300), minutes=(5, 15)).to_bytes())
        try:
            printout.write_text(cardsim.run(cardsim.read(deck), 1001).printout())
            pairs[printout.name] = deck.name
        except cardsim.CardsimError:
            printout.write_text("This run failed.\n")
    return pairs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=int, default=1000)
    with tempfile.TemporaryDirectory() as scratch:
        archive, out = Path(scratch, "archive"), Path(scratch, "out")
        archive.mkdir()
        pairs = build(archive, parser.parse_args().files)
        megabytes = sum(path.stat().st_size for path in archive.iterdir()) / 1e6
        for call in ("first", "second"):
            start = time.perf_counter()
            subprocess.run([*CARDSIM, "migrate", archive, "-o", out], capture_output=True)
            print(f"{call} call: {time.perf_counter() - start:.1f} s for {megabytes:.0f} MB")
        with (out / "index.csv").open() as file:
            rows = {row["file"]: row for row in csv.DictReader(file)}
    right = sum(rows[printout]["paired_with"] == deck for printout, deck in pairs.items())
    print(f"{right} of {len(pairs)} printouts were paired with their own decks")
    print(dict(Counter(row["status"] for row in rows.values())))


if __name__ == "__main__":
    main()
