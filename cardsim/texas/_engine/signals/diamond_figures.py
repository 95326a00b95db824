"""The tables of the Texas diamond's four figures, by the Texas phase numbers.

A pair is written as the engineers write it: "3-5" is phases 3 and 5 together.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

from cardsim.texas._engine.signals.diamond import PAIRS, PER_RING, Diamond, Pair, Transfer
from cardsim.texas._engine.signals.timing import NEVER, NONE, in_steps
from cardsim.texas._ring_plans import DIAMOND_DETECTORS, TEXAS_PHASES, DiamondPlan

NAMES = [f"{a}-{b}" for a, b in product(TEXAS_PHASES[:PER_RING], TEXAS_PHASES[PER_RING:])]
# As timer 12, this holds 3-5 until both phases are ready.
_UNTIL_BOTH_ARE_READY = 99
# Figure 7 is figure 6 as seen from the other side.
_OPPOSITE_PHASES = str.maketrans("123567", "675312")
_OPPOSITES = {"D1": "D6", "D2": "D7", "D2A": "D7A", "D3": "D5", "D13": "D56"}
_OPPOSITE_DETECTORS = _OPPOSITES | {right: left for left, right in _OPPOSITES.items()}


def set_up_figure(diamond: Diamond, plan: DiamondPlan, step_s: float) -> None:
    diamond.is_figure_3 = plan.figure == 3
    diamond.goal = diamond.leader = NONE
    for at, pair in enumerate(diamond.pairs):
        left, right = at // PER_RING, PER_RING + at % PER_RING
        pair.phases[:], pair.mask = [left, right], 1 << left | 1 << right
        pair.longest, pair.untimed_exit = NEVER, NONE
    for transfer in diamond.transfers:
        transfer.pair, transfer.due = NONE, NEVER
    figure = _Figure(diamond, plan.figure == 7, step_s)
    {3: _figure_3, 4: _figure_4, 6: _figure_6, 7: _figure_7}[plan.figure](figure, plan)
    diamond.pair = diamond.before = NAMES.index("1-6" if plan.figure == 3 else "1-5")


class _Figure:
    """Writes the tables by name or, for a mirror image, by the opposite names."""

    def __init__(self, diamond: Diamond, is_mirrored: bool, step_s: float) -> None:
        self._diamond, self._is_mirrored, self._step_s = diamond, is_mirrored, step_s

    def phase(self, name: str) -> int:
        own = name.translate(_OPPOSITE_PHASES) if self._is_mirrored else name
        return TEXAS_PHASES.index(int(own))

    def phases(self, names: str) -> int:
        return sum(1 << self.phase(name) for name in names if name.isdigit())

    def detectors(self, names: str) -> int:
        own = (_OPPOSITE_DETECTORS[n] if self._is_mirrored else n for n in names.split())
        return sum(1 << DIAMOND_DETECTORS.index(name) for name in own)

    def index(self, pair: str) -> int:
        left, right = sorted(map(self.phase, pair.split("-")))
        return PER_RING * left + right - PER_RING

    def __getitem__(self, pair: str) -> Pair:
        return self._diamond.pairs[self.index(pair)]

    def wire(self, pairs: Iterable[str], phase: str, detectors: str) -> None:
        for pair in pairs:
            self[pair].detectors[self.phase(phase)] = self.detectors(detectors)

    def prompt(self, pair: str, calls: str, also: str) -> None:
        self[pair].prompts, self[pair].prompted = self.phases(calls), self.phases(also)

    def lead(self, name: str, *successors: str) -> None:
        """A successor such as "3-5 3-6" is reached by way of its first pair."""
        pair = self[name]
        pair.successor_count, pair.usual_next = len(successors), self.phases(successors[0][-3:])
        for at, (*way, last) in enumerate(map(str.split, successors)):
            pair.successors[at] = self.index(last)
            pair.by_way_of[at] = self.index(way[0]) if way else NONE

    def time(self, name: str, least_s: float, longest_s: float, *, from_amber: bool) -> None:
        pair = self[name]
        pair.least, pair.longest = (in_steps(each, self._step_s) for each in (least_s, longest_s))
        pair.is_timed_from_amber = from_amber

    def transfer(self, at: int, pair: str, seconds: float, phase: str, detector: str) -> Transfer:
        """A timer of 0 is off."""
        transfer = self._diamond.transfers[at]
        transfer.pair, transfer.kept_in = (
            self.index(pair) if seconds else NONE,
            1 << self.index(pair),
        )
        transfer.phase, transfer.detectors = self.phase(phase), self.detectors(detector)
        transfer.seconds = in_steps(seconds, self._step_s)
        return transfer


def _common(figure: _Figure, plan: DiamondPlan) -> None:
    for phase in "123567":
        figure.wire(NAMES, phase, f"D{phase}")
    figure.time("1-7", plan.advance_1_7_s, plan.advance_1_7_s, from_amber=True)
    figure.time("2-6", plan.advance_2_6_s, plan.advance_2_6_s, from_amber=True)


def _figure_3(figure: _Figure, plan: DiamondPlan) -> None:
    _common(figure, plan)
    figure.wire(NAMES, "2", "D2 D2A")
    figure.wire(NAMES, "7", "D7 D7A")
    figure.wire(("2-5", "2-6", "2-7"), "3", "D3 D13")
    figure.wire(("1-7", "2-7", "3-7"), "5", "D5 D56")
    usual = {"1": "33", "2": "13", "3": "21", "5": "76", "6": "55", "7": "65"}
    in_2_7 = {"2": "31" if plan.reverses_2 else "13", "7": "56" if plan.reverses_7 else "65"}
    for name in NAMES:
        for ring, phase in enumerate(name.split("-")):
            order = (in_2_7 if name == "2-7" else usual)[phase]
            figure[name].orders[ring][:] = list(map(figure.phase, order))
        figure[name].usual_next = figure.phases("2-7" if name == "3-5" else "1-6")
    for name in ("1-6", "1-5", "3-6"):
        figure.prompt(name, "2 7", "3 5")
        figure[name].usual_next = figure.phases("3-5")
    figure.prompt("2-7", "1 6", "1 6")
    figure["2-7"].awaits_minimums = True
    if plan.clearance_3_5_s == _UNTIL_BOTH_ARE_READY:
        figure["3-5"].awaits_both = True
    else:
        figure.time("3-5", plan.clearance_3_5_s, NEVER, from_amber=False)


def _of_sequences(figure: _Figure, plan: DiamondPlan) -> None:
    """What figures 4, 6 and 7 share."""
    _common(figure, plan)
    figure.time("3-5", plan.clearance_3_5_s, plan.clearance_3_5_s, from_amber=False)
    for name in ("1-5", "2-5", "3-6", "3-7"):
        figure[name].may_rest = True
    figure.wire(("3-5", "3-6"), "3", "D3 D13")
    figure.wire(("3-5", "1-5"), "5", "D5 D56")
    figure.wire(["3-7"], "3", "D3 " * plan.d3_extends_3_7 + "D13" * plan.d13_extends_3_7)
    figure.wire(["2-5"], "5", "D5 " * plan.d5_extends_2_5 + "D56" * plan.d56_extends_2_5)


def _figure_4(figure: _Figure, plan: DiamondPlan) -> None:
    _of_sequences(figure, plan)
    figure.lead("1-5", "2-5", "3-5 3-6", "3-5 3-7")
    figure.lead("2-5", "2-6 3-6", "3-5 3-7", "1-5")
    figure.lead("3-6", "3-7", "3-5 1-5", "3-5 2-5")
    figure.lead("3-7", "1-7 1-5", "3-5 2-5", "3-6")
    figure.prompt("3-7", "1 2", "5")
    figure.prompt("2-5", "6 7", "3")
    figure.wire(["2-5"], "3", "D3 D13")
    figure.wire(["3-7"], "5", "D5 D56")
    for phase in "35":
        figure.wire(("1-7", "2-6"), phase, "")
    for at, (pair, seconds, phase, until) in enumerate(
        (("2-5", plan.transfer_2_s, "2", "3-6"), ("3-7", plan.transfer_7_s, "7", "1-5"))
    ):
        transfer = figure.transfer(at, pair, seconds, phase, f"D{phase}A")
        transfer.needs = figure.phases(until)
        transfer.kept_in = (1 << PAIRS) - 1 - (1 << figure.index(until))


def _figure_6(figure: _Figure, plan: DiamondPlan) -> None:
    _of_sequences(figure, plan)
    skips_1_6 = not plan.option_a and not plan.least_1_6_s
    figure.lead("1-5", "2-5", "3-5 3-7", "3-5 3-6")
    figure.lead("2-5", "2-7", "2-6 3-6", "1-5")
    figure.lead("3-6", "1-5" if skips_1_6 else "1-6", "3-5 2-5", "3-7")
    figure.lead("3-7", "3-6", "1-7 1-5" if plan.option_c else "3-5 1-5", "3-5 2-5")
    figure.lead("1-6", "1-5")
    figure.lead("2-7", "3-7")
    figure["3-5"].untimed_exit = figure.index("1-5")
    figure.prompt("3-6", "2" if plan.option_a else "1 2", "5")
    figure.prompt("2-5", "6" if plan.option_b else "6 7", "3")
    figure.wire(["2-5"], "1", "D1 D13")
    figure.wire(["3-7"], "6", "D6 D56")
    figure["1-6"].may_rest = plan.option_a
    if not plan.option_a:
        figure.time("1-6", plan.least_1_6_s, plan.longest_1_6_s or NEVER, from_amber=True)
        figure["1-6"].entry_calls = figure.phases("5")
        figure["3-6"].awaits_both = True
    if not plan.option_b:
        figure.time("2-7", plan.advance_2_7_s, plan.advance_2_7_s, from_amber=False)
    first = figure.transfer(0, "2-5", plan.transfer_2_s, "2" if plan.option_b else "5", "D2A")
    second = figure.transfer(1, "3-7", plan.transfer_7_s * plan.option_c, "7", "D7A")
    first.restarted_by, second.restarted_by = figure.detectors("D2"), figure.detectors("D7")
    second.needs, second.cancelled_by = figure.phases("1"), figure.phases("6")
    first.starts_on_entry = second.starts_on_entry = True


def _figure_7(figure: _Figure, plan: DiamondPlan) -> None:
    mirrored = replace(
        plan,
        advance_1_7_s=plan.advance_2_6_s,
        advance_2_6_s=plan.advance_1_7_s,
        transfer_2_s=plan.transfer_7_s,
        transfer_7_s=plan.transfer_2_s,
        d3_extends_3_7=plan.d5_extends_2_5,
        d13_extends_3_7=plan.d56_extends_2_5,
        d5_extends_2_5=plan.d3_extends_3_7,
        d56_extends_2_5=plan.d13_extends_3_7,
    )
    _figure_6(figure, mirrored)
