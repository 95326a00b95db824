"""An LCHANGE deck from its printout, which echoes every field."""

from collections import defaultdict

from cardsim._core.cards import all_fields, is_blank_field
from cardsim._core.deck import Recovered, missing
from cardsim._core.findings import unusable
from cardsim._core.printout.figures import Labels, Printout
from cardsim.lchange._input import Deck, ParameterCard
from cardsim.lchange._report import INPUTS


def recover(printout: Printout) -> Recovered:
    cards: dict[Labels, ParameterCard] = defaultdict(ParameterCard)
    for line in printout.lines:
        for figure in line.figures:
            card = cards[line.place]
            if figure.table == INPUTS.table:
                setattr(card, figure.column, figure.value)
    if not cards:
        cure = "check that the printout is whole"
        raise unusable("no-echo", "no figure of this printout can be read", cure, printout.name)
    gaps = [
        missing(f"job {number} has no legible {field.label}", "it is left blank", printout.name)
        for number, card in enumerate(cards.values(), 1)
        for field in all_fields(card)
        if is_blank_field(card, field)
    ]
    return Recovered(Deck(cards.values()), gaps)
