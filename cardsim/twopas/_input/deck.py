"""A TWOPAS deck."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from cardsim._core.cards import declared_fields, line_of
from cardsim._core.findings import Severity, errors, in_deck_order
from cardsim._core.program_deck import Checked, JobDeck, from_reading
from cardsim._core.source import Source
from cardsim.twopas._behaviour import Behaviour
from cardsim.twopas._input import user_defaults
from cardsim.twopas._input.cards import BiasCard, DeviationCard, SpeedCard, SpeedCard1986
from cardsim.twopas._input.checks import check_job, check_twopas_card
from cardsim.twopas._input.jobs import Job
from cardsim.twopas._input.limits import check_work
from cardsim.twopas._input.optional_cards import LightVehicleCard, TruckCard, VehicleCard
from cardsim.twopas._input.reader import read_jobs
from cardsim.twopas._input.studies import EARLIER_VEHICLES
from cardsim.twopas._study import LightVehicle, Truck


class Runs(NamedTuple):
    """The runs as the program would read them. ``user_behaviour`` is TWPSUSER.TDF's, if used."""

    jobs: list[Job]
    user_behaviour: Behaviour | None

    def behaviour_of(self, job: Job) -> Behaviour:
        """The user's, if the job asks for it and it was found; or else the built-in one."""
        return (self.user_behaviour if job.road.user_defaults else None) or Behaviour()


class Deck(JobDeck[Job, Runs]):
    """A TWOPAS deck.

    Parameters
    ----------
    jobs : iterable of Job
        What the program called runs. They are kept in the list ``jobs``.

    Examples
    --------
    >>> job = cardsim.read("decks/twopas/july98.inp").jobs[0]
    >>> job.flows.flow_vph[0] = 600
    >>> cardsim.twopas.Deck([job]).write("busier.inp")
    """

    program = "twopas"

    def __init__(self, jobs: Iterable[Job]) -> None:
        super().__init__(jobs)
        self._folder = Path.cwd()
        self._doubt = Severity.ERROR

    def _files_read(self) -> list[str]:
        defaults = user_defaults.find(self._folder)
        return [*super()._files_read(), *([str(defaults)] if defaults else [])]

    def _checked(self) -> Checked[Runs | None]:
        reading = read_jobs(self._as_source())
        findings = [*reading.findings]
        findings += [finding for card in reading.cards for finding in check_twopas_card(card)]
        # Cards are compared with each other only once each can be read by itself.
        faulty = {finding.line for finding in errors(findings)}
        sound = [job for job in reading.jobs if faulty.isdisjoint(line_of(c) for c in job.cards())]
        findings += [finding for job in sound for finding in check_job(job, self._doubt)]
        findings = in_deck_order([*findings, *check_work(sound)])
        asking = [job.road for job in sound if job.road.user_defaults]
        behaviour, more = user_defaults.load(self._folder, asking[0]) if asking else (None, [])
        return Checked(Runs(reading.jobs, behaviour), [*findings, *more])


def upgrade(deck: Deck) -> None:
    """From the 1986 dialect to 1998's. Card 6 becomes three, and 1986's vehicles get cards."""
    for job in deck.jobs:
        old = job.speeds
        if isinstance(old, SpeedCard1986):
            job.speeds = SpeedCard(
                **{name: getattr(old, name) for name in declared_fields(SpeedCard)}
            )
            job.deviations = DeviationCard(deviation_fps=[old.deviation_fps] * 6)
            job.biases = BiasCard(bias_fps=[*old.bias_fps] * 2)
            given = {card.vehicle_type for card in job.find(VehicleCard)}
            earlier = vehicle_cards(EARLIER_VEHICLES)
            job.optional += [card for card in earlier if card.vehicle_type not in given]


def vehicle_cards(kinds: Iterable[Truck | LightVehicle]) -> list[VehicleCard]:
    return [
        (TruckCard if isinstance(kind, Truck) else LightVehicleCard)(
            vehicle_type=number, **kind._asdict()
        )
        for number, kind in enumerate(kinds, 1)
    ]


def tolerate(deck: Deck) -> None:
    """Have it only warn of the likely mistakes with which the original would have run."""
    deck._doubt = Severity.WARNING


def read_deck(source: Source) -> Deck:
    new = from_reading(Deck, read_jobs(source), source)
    new._folder = Path(source.name).absolute().parent
    return new
