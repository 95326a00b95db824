"""Damages decks, studies and printouts at random, and fails on any traceback or lost byte.

python -m benchmarks.fuzz [--examples 2000] [--seed 1] [NAME...]
"""

import argparse
from collections.abc import Callable

from hypothesis import HealthCheck, given, seed, settings

from tests.validation.archive.damage import EDITS, damaged
from tests.validation.archive.samples import samples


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
