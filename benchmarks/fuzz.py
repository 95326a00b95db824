"""Damages decks, studies and printouts at random, and fails on any traceback or lost byte.

python -m benchmarks.fuzz [--examples 2000] [--seed 1] [NAME...]
"""

import argparse
from collections.abc import Callable
from functools import partial

from hypothesis import HealthCheck, given, seed, settings

import cardsim
from cardsim import _programs
from cardsim._archive.conversion import study_bytes
from tests.archive.damage import EDITS, damaged, read_deck, read_printout
from tests.archive.forms import DECKS, PRINTOUT_FORMS, PRINTOUTS, ROOT

_OPENING_LINES = 150


def samples() -> dict[str, tuple[bytes, Callable[[bytes], None]]]:
    found = {f"{name} deck": (path.read_bytes(), read_deck) for name, path in DECKS.items()}
    for name, path in DECKS.items():
        if _programs.program(name).study_form():
            study = study_bytes(cardsim.read(path))
            found[f"{name} study"] = study, partial(read_deck, name="study.toml")
    for name, path in (PRINTOUTS | {"texas": ROOT / "golden/texas/a1.lst"}).items():
        text = "".join(path.read_text().splitlines(keepends=True)[:_OPENING_LINES])
        found[f"{name} printout"] = text.encode(), read_printout
        found[f"{name} scan"] = PRINTOUT_FORMS["scanned"](text).encode(), read_printout
    return found


def fuzz(data: bytes, read: Callable[[bytes], None], examples: int, start: int) -> None:
    @seed(start)
    @settings(
        max_examples=examples, deadline=5000, database=None, suppress_health_check=list(HealthCheck)
    )
    @given(EDITS)
    def attempt(edits: list[tuple[float, int, bytes]]) -> None:
        read(damaged(data, edits))

    attempt()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--examples", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for name, (data, read) in samples().items():
        if not options.names or name in options.names:
            fuzz(data, read, options.examples, options.seed)
            print(f"{name}: {options.examples:,} examples, no fault", flush=True)


if __name__ == "__main__":
    main()
