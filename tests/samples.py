"""The sample decks, and ways to change them."""

from cardsim import prifre
from tests.validation import ROOT

DECKS = ROOT / "decks/prifre"
GOLDEN = ROOT / "golden/prifre"
NAMES = sorted(path.stem for path in DECKS.glob("*.dat"))


def lines_of(name):
    return (DECKS / f"{name}.dat").read_text().splitlines()


def punched(lines, line, column, text):
    """The lines with some text put at a one-based line and column."""
    card = lines[line - 1].ljust(column - 1)
    changed = card[: column - 1] + text + card[column - 1 + len(text) :]
    return [*lines[: line - 1], changed, *lines[line:]]


def simple_freeway(capacities, demands, ramp_demands=None, ramp_limit=1500, **parameters):
    """Subsections a mile long, with cars of one person and no buses.

    Speed is 60 mph without a queue; in one, it is 30 mph at capacity and 10 mph at half of it.
    With ``ramp_demands``, the last subsection has an on-ramp.
    """
    last = len(capacities)
    subsections = [
        prifre.CapacityCard(
            number=number,
            lanes=3,
            capacity_vph=capacity,
            length_ft=5280,
            normal_curve=1,
            truck_factor=1,
            origin="O" if number == 1 or (ramp_demands and number == last) else "",
            destination="D" if number == last else "",
        )
        for number, capacity in enumerate(capacities, 1)
    ]
    by_slice = zip(demands, ramp_demands, strict=True) if ramp_demands else zip(demands)
    slices = [
        prifre.TimeSlice(
            title=prifre.TitleCard(title="SLICE"),
            occupancies=[prifre.OccupancyCard(persons_per_bus=40, percent_of_cars=[100])],
            buses=[prifre.BusTripCard() for _ in flows],
            cars=[prifre.CarTripCard(trips=[flow]) for flow in flows],
        )
        for flows in by_slice
    ]
    curve = prifre.CurveCard(curve=1, v_c=[0, 1, -1, -0.5], speeds_mph=[60, 60, 30, 10])
    job = prifre.Job(
        title=prifre.TitleCard(title="SIMPLE FREEWAY"),
        parameters=prifre.ParameterCard(subsections=last, slices_per_hour=4, **parameters),
        subsections=subsections,
        ramp_limits=prifre.RampLimitCard(limit_vph=ramp_limit),
        curves=[curve, prifre.CurveCard()],
        slices=slices,
    )
    return prifre.Deck([job])
