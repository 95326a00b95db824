"""Which of version 6's replicates a printout is."""

from cardsim._core.printout.figures import Printout
from cardsim.texas._report.reading import is_title
from cardsim.texas._report.version_6.simulation_printing import marked_replicate
from cardsim.texas._traffic.version_6.draws import replicate_of


def replicate_in(printout: Printout) -> int | None:
    """DVPRO's seeds say so, and so does a mark in SIMPRO's title. None is the deck's own run."""
    seeds = (f.value for line in printout.lines for f in line.figures if f.column == "seed")
    of_seeds = (replicate_of(int(seed)) for seed in seeds if seed is not None)
    replicate = next(of_seeds, None) or _mark(printout)
    return None if replicate == 1 else replicate


def is_marked(printout: Printout) -> bool:
    return _mark(printout) is not None


def _mark(printout: Printout) -> int | None:
    marks = (marked_replicate(line.text[1:]) for line in printout.lines if is_title(line))
    return next(filter(None, marks), None)
