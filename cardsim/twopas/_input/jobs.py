"""The order of the cards in a run."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from cardsim._core.attributes import Watched
from cardsim._core.cards import Card
from cardsim.twopas._input.cards import (
    BiasCard,
    BlankCard,
    CommentCard,
    DeviationCard,
    EntrySpeedCard,
    FlowCard,
    FollowingCard,
    LabelCard,
    MixCard,
    RoadCard,
    SpeedCard,
    SpeedCard1986,
    TimeCard,
)
from cardsim.twopas._input.optional_cards import (
    CurveCard,
    DirectedCard,
    GradeCard,
    StationCard,
)

Kind = TypeVar("Kind", bound=Card)
Numbered = TypeVar("Numbered", bound=GradeCard | CurveCard | DirectedCard | StationCard)


@dataclass(kw_only=True)
class Job(Watched):
    """The cards of one run.

    Attributes
    ----------
    comments : list of CommentCard
        The first is the title.
    times, road, flows : TimeCard, RoadCard, FlowCard
    mixes, entry_speeds : list of MixCard, list of EntrySpeedCard
        One of each for each direction.
    speeds : SpeedCard
        A 1986 run has a ``SpeedCard1986``.
    deviations, biases : DeviationCard, BiasCard
        None in a 1986 run.
    labels, following : LabelCard, FollowingCard
    optional : list of cards
        The grades, curves, zones, stations and so on. ``find`` picks those of one kind.
    end : BlankCard or None
    """

    comments: list[CommentCard]
    times: TimeCard
    road: RoadCard
    flows: FlowCard
    mixes: list[MixCard]
    speeds: SpeedCard
    deviations: DeviationCard | None = None
    biases: BiasCard | None = None
    entry_speeds: list[EntrySpeedCard]
    labels: LabelCard = field(default_factory=LabelCard)
    following: FollowingCard
    optional: list[Card]
    end: BlankCard | None = field(default_factory=BlankCard)

    @property
    def dialect(self) -> int:
        """1986 or 1998."""
        return 1986 if isinstance(self.speeds, SpeedCard1986) else 1998

    def cards(self) -> Iterator[Card]:
        yield from self.comments
        yield from (self.times, self.road, self.flows, *self.mixes, self.speeds)
        yield from filter(None, (self.deviations, self.biases))
        yield from (*self.entry_speeds, self.labels, self.following, *self.optional)
        yield from filter(None, [self.end])

    def find(self, kind: type[Kind]) -> list[Kind]:
        """The optional cards of one kind, as they lie in the deck."""
        return [card for card in self.optional if isinstance(card, kind)]


def in_sequence(job: Job, kind: type[Numbered], direction: int | None = None) -> list[Numbered]:
    own = (card for card in job.find(kind) if getattr(card, "direction", None) == direction)
    return sorted(own, key=lambda card: card.sequence)
