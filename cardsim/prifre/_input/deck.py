"""A PRIFRE deck."""

from cardsim._core.card_checks import check_card
from cardsim._core.findings import in_deck_order
from cardsim._core.program_deck import Checked, JobDeck, from_reading
from cardsim._core.source import Source
from cardsim.prifre._input.checks import check_jobs, check_size
from cardsim.prifre._input.jobs import Job
from cardsim.prifre._input.reader import read_jobs


class Deck(JobDeck[Job, list[Job]]):
    """A PRIFRE deck.

    Parameters
    ----------
    jobs : iterable of Job
        The freeways to run, one after another. They are kept in the list ``jobs``.

    Examples
    --------
    >>> job = cardsim.read("decks/prifre/invented-2.dat").jobs[0]
    >>> job.parameters.cut_off = 4
    >>> cardsim.prifre.Deck([job]).write("four-or-more.dat")
    """

    program = "prifre"

    def _checked(self) -> Checked[list[Job] | None]:
        reading = read_jobs(self._as_source())
        findings = check_size(reading.jobs) or [
            *(finding for card in reading.cards for finding in check_card(card)),
            *check_jobs(reading.jobs),
        ]
        return Checked(reading.jobs, in_deck_order([*reading.findings, *findings]))


def read_deck(source: Source) -> Deck:
    return from_reading(Deck, read_jobs(source), source)
