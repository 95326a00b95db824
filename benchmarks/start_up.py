"""A short TEXAS study as a whole process, against importing NumPy. It needs Linux.

    python -m benchmarks.start_up

It runs version 6's example 05 from ../shared, or else a sample of the same kind. The two
commands take turns, so that a busy machine slows both alike.
"""

import statistics
import sys
import tempfile

from benchmarks.measuring import CARDSIM, measure
from tests.validation import ROOT

MOST_RATIO, TURNS = 3.5, 21
EXAMPLE = ROOT.parent / "shared/texas/v6/exam_05/exam_05"
SAMPLE = ROOT / "decks/texas/version-6/pretimed_five_leg"


def main() -> int:
    project = EXAMPLE if EXAMPLE.parent.is_dir() else SAMPLE
    run = (*CARDSIM, "run", f"{project}_gdvdata", f"{project}_simdata")
    commands = {
        'python -c "import numpy"': (sys.executable, "-c", "import numpy"),
        f"cardsim run, {project.name}": run,
        "cardsim --help": (*CARDSIM, "--help"),
    }
    with tempfile.TemporaryDirectory() as cache:
        kept = {"CARDSIM_CACHE_DIR": cache}
        first = measure(run, 1, environment=kept)
        turns = [[measure(c, 1, environment=kept) for c in commands.values()] for _ in range(TURNS)]
    times = [statistics.median(cost.seconds for cost in own) for own in zip(*turns, strict=True)]
    print("| Process | Seconds | Against importing NumPy |\n|---|---|---|")
    for name, seconds in [*zip(commands, times, strict=True), ("the first run", first.seconds)]:
        print(f"| {name} | {seconds:.2f} | {seconds / times[0]:.1f} |")
    return 0 if times[1] <= MOST_RATIO * times[0] else 1


if __name__ == "__main__":
    sys.exit(main())
