"""Holds a scan, or a part of a printout, against the whole printout that a deck gives."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from cardsim import _programs
from cardsim._archive.replications import Decks, Effort, against_spread, evidence_of
from cardsim._core.findings import Finding, Severity
from cardsim._core.printout import completeness
from cardsim._core.printout.carriage import NEW_PAGE
from cardsim._core.printout.figures import (
    Damage,
    Figure,
    FigureKey,
    Printout,
    ReadLine,
    name_of,
    varying_labels,
)
from cardsim._core.printout.side_by_side import Mark, Sides, sides_of
from cardsim._core.result import Result
from cardsim._core.scans.alignment import aligned, cells_of, plain
from cardsim._core.verification import misreadings
from cardsim._core.verification.evidence import Claim, Claims, Reach, Rule, claims_of
from cardsim._core.verification.misreadings import Pair
from cardsim._core.verification.verdict import (
    JudgedFigure,
    Outcome,
    Tally,
    Verification,
    exact,
    excuse,
)

_LEAST_FIGURES = 12
# Shares of the figures: that must be legible, and of those, that must agree or be found at all.
_LEAST_LEGIBLE, _LEAST_AGREEING, _LEAST_FOUND = 0.4, 0.7, 0.85
# Past this share of garbled figures, a scan's simulated figures cannot fault a deck.
_CLEAN_ENOUGH = 0.05
_LEAST_FAILING, _LONG_LINE = 3, 5
_MOST_KEPT = 1000
_MANY_MISREAD = 0.03
_ROUGH = "So many figures are misread that a small error, such as one wrong input, may pass."
_PART = (
    "The printout may be cut short or have lost pages, so an error elsewhere in the deck may pass."
)


class Examined(NamedTuple):
    """Unless the ``outcome`` is a yes or a no, ``verification.reason`` says what is in the way."""

    outcome: Outcome
    verification: Verification
    sides: Callable[[], Sides]


class _Held(NamedTuple):
    """A figure of the scan, by its line and slot, beside the deck's."""

    spot: tuple[int, int]
    key: FigureKey
    read: Figure
    expected: Figure
    rule: Rule


def examined(
    scan: Printout, own: Printout, result: Result, decks: Decks, effort: Effort, obstacle: str
) -> Examined:
    """``obstacle`` says why the deck could not be simulated, if it could not."""
    evidence = evidence_of(scan.program)
    parts = {evidence.part(line.place) for line in scan.lines if line.figures}
    whole = [line for line in evidence.reread(scan, own) if evidence.part(line.place) in parts]
    inquiry = _Inquiry(scan, whole)
    inquiry.weigh_exact_figures()
    if inquiry.is_open and not obstacle:
        inquiry.weigh_simulated_figures(claims_of(own, scan, evidence), decks, effort)
    elif obstacle:
        inquiry.doubts.append(f"the rest cannot be judged: {obstacle}")
    return inquiry.verdict(result)


class _Inquiry:
    def __init__(self, scan: Printout, whole: Sequence[ReadLine]) -> None:
        self._scan, self._whole = scan, whole
        self._evidence = evidence_of(scan.program)
        self._layouts = _programs.program(scan.program).printed_layouts()
        self._rules = self._evidence.rules(scan)
        self._found = aligned(scan.lines, whole)
        self._varying = varying_labels(whole)
        self._garbling = misreadings.garbling(scan.damage) if scan.damage else 0
        self._marks: dict[tuple[int, int], Mark] = {}
        self._listed: list[tuple[Mark, JudgedFigure]] = []
        self._notes: list[Finding] = []
        self._reach: Reach = {}
        self._simulated = self._replications = 0
        self._has_weighed_chance = False
        self.doubts: list[str] = []
        self.is_open = True

    def weigh_exact_figures(self) -> None:
        legible = self._legible([each for each in self._held() if not each.rule.is_simulated])
        judged = [self._judged(each) for each in legible]
        # These may be off though the deck is right, and the echo shows if it is not.
        sure = [at for at, each in enumerate(legible) if not each.rule.doubt]
        # A line that the scan has twice counts once, at its best.
        best = sorted(sure, key=lambda at: judged[at].fails, reverse=self._scan.damage is not None)
        once = {(self._found[legible[at].spot[0]], legible[at].spot[1]): at for at in best}
        telling = sorted(once.values())
        real = self._real([legible[at] for at in telling], [judged[at] for at in telling])
        really = {telling[at] for at in real}
        for at, (each, figure) in enumerate(zip(legible, judged, strict=True)):
            mark = Mark.DIFFERS if at in really else Mark.MISREAD if figure.fails else Mark.AGREES
            self._mark(each.spot, mark, figure)

    def _held(self) -> Iterator[_Held]:
        for at, own_at in self._found.items():
            own = self._whole[own_at]
            read = {figure.at: figure for figure in self._scan.lines[at].figures}
            for expected in (each for each in own.figures if each.at in read):
                if rule := self._rules(own.place, expected):
                    key = (own.place, expected.table, expected.row, expected.column, 1)
                    yield _Held((at, expected.at), key, read[expected.at], expected, rule)

    def _legible(self, held: Sequence[_Held]) -> list[_Held]:
        """A scan's words are too often misread to count, and so are figures in a wrong cell."""
        if self._scan.damage is None:
            return [each for each in held if not each.read.is_illegible]
        numbers = [each for each in held if each.read.is_number and each.expected.value is not None]
        wrong = [
            x for x in numbers if x.read.value is not None and x.read.value != x.expected.value
        ]
        moved = {each.spot for each in wrong if self._is_its_neighbours(each)}
        # One such figure alone is as likely to be equal by chance.
        moved = {
            (line, slot)
            for line, slot in moved
            if not moved.isdisjoint(
                [(line, slot - 1), (line, slot + 1), (line - 1, slot), (line + 1, slot)]
            )
        }
        moved |= self._in_foreign_lines(numbers, wrong)
        lost = {each.spot for each in numbers if each.read.value is None} | moved
        self._marks |= dict.fromkeys(lost, Mark.ILLEGIBLE)
        return [each for each in numbers if each.spot not in lost]

    def _in_foreign_lines(
        self, every: Sequence[_Held], wrong: Sequence[_Held]
    ) -> set[tuple[int, int]]:
        """In a scan that mostly agrees, a long line with nothing right is some other line."""
        if len(wrong) > (1 - _LEAST_AGREEING) * len(every):
            return set()
        sizes = Counter(each.spot[0] for each in every if each.read.value)
        faults = Counter(each.spot[0] for each in wrong if each.read.value)
        foreign = {line for line, size in sizes.items() if faults[line] == size >= _LONG_LINE}
        return {each.spot for each in wrong if each.spot[0] in foreign}

    def _is_its_neighbours(self, held: _Held) -> bool:
        line, slot = self._found[held.spot[0]], held.spot[1]
        own = cells_of(self._whole[line])
        near = list(own.texts[max(slot - 1, 0) : slot + 2]) if own else []
        for other in map(cells_of, self._whole[max(line - 2, 0) : line + 3]):
            near += (
                other.texts[slot : slot + 1] if other and own and other.shape == own.shape else ()
            )
        return plain(held.read.text) in near

    def _judged(self, held: _Held) -> JudgedFigure:
        claims = Claim(held.read, held.rule), Claim(held.expected, held.rule)
        is_same = held.read.text == held.expected.text
        return exact("" if is_same else name_of(held.key, self._varying), *claims)

    def _real(self, held: Sequence[_Held], judged: Sequence[JudgedFigure]) -> set[int]:
        """Which of them really differ. It closes the inquiry if they settle it."""
        failing = {at for at, figure in enumerate(judged) if figure.fails}
        if self._scan.damage is None or not failing:
            self.is_open = not failing
            return failing
        shaky = {line for line, _ in self._marks}
        pairs = [
            Pair(
                each.spot[0],
                each.key[0],
                each.read,
                each.expected,
                at not in failing,
                each.spot[0] in shaky,
            )
            for at, each in enumerate(held)
        ]
        log_odds, real = misreadings.weighed(pairs, self._scan.damage)
        if log_odds >= misreadings.differs_from(self._scan.damage):
            self.is_open = False
            return real
        odd = {
            at
            for at in failing
            if not misreadings.is_one_slip(pairs[at]) and not pairs[at].read.scanned
        }
        # In a random program no exact figure depends on another, so one alone may be real.
        if self._evidence.replications and len(odd) > self._garbling * len(pairs) / 2:
            real |= odd
        elif log_odds < misreadings.AGREES_BELOW:
            return set()
        self.doubts.append("those in doubt are too many for misreadings, and too few to be sure")
        return real or failing

    def weigh_simulated_figures(self, own: Claims, decks: Decks, effort: Effort) -> None:
        claims = {
            key: claim
            for key, claim in claims_of(self._scan, self._scan, self._evidence).items()
            if claim.rule.is_simulated and key in own
        }
        self._has_weighed_chance = True
        spots = {id(x): (n, x.at) for n, line in enumerate(self._scan.lines) for x in line.figures}
        legible = {key: claim for key, claim in claims.items() if claim.figure.value is not None}
        self._marks |= {
            spots[id(claims[key].figure)]: Mark.ILLEGIBLE for key in claims.keys() - legible
        }
        if not legible:
            return
        judgement, self._replications, self._notes = against_spread(
            self._scan, legible, decks, effort, is_sharp=False
        )
        if judgement is None:
            self.doubts.append("too few replications are sound to judge the simulated figures")
            return
        varying, self._reach = varying_labels(self._scan.lines), judgement.reach
        keys = {name_of(key, varying): key for key in legible}
        failing = []
        for figure in (each for each in judgement.figures if each.expected is not None):
            claim, self._simulated = legible[keys[figure.name]], self._simulated + 1
            mark = (
                Mark.AGREES
                if not figure.fails
                else Mark.MISREAD
                if self._may_be_misread(claim, figure)
                else Mark.DIFFERS
            )
            self._mark(spots[id(claim.figure)], mark, figure)
            failing += [excuse(figure, claim, own[keys[figure.name]])] * (mark is Mark.DIFFERS)
        self._weigh_failures(failing)

    def _may_be_misread(self, claim: Claim, figure: JudgedFigure) -> bool:
        slips = misreadings.slips_of(claim.figure.text) if self._scan.damage else []
        return any(abs(float(x) - float(figure.expected or 0)) <= figure.allowed for x in slips)

    def _weigh_failures(self, excuses: Sequence[str]) -> None:
        """One excuse, or none, for each simulated figure that lies outside the spread."""
        misread = sum(mark is Mark.MISREAD and x.is_simulated for mark, x in self._listed)
        least = _LEAST_FAILING if self._scan.damage else 1
        is_sound = self._garbling < _CLEAN_ENOUGH and not self._evidence.unsound(self._scan)
        garbled = 2 * self._garbling * self._simulated
        if is_sound and excuses.count("") >= least + garbled:
            self.is_open = False
        elif excuses or misread > 1 + garbled:
            self.doubts.append("some simulated figures lie outside the spread of replications")

    def _mark(self, spot: tuple[int, int], mark: Mark, figure: JudgedFigure) -> None:
        self._marks[spot] = mark
        self._listed += [(mark, figure)] * figure.fails

    def verdict(self, result: Result) -> Examined:
        count, absent = Counter(self._marks.values()), self._absent_pages()
        astray = sum(
            at not in self._found or (rule.is_simulated and self._has_weighed_chance)
            for at, line in enumerate(self._scan.lines)
            for each in line.figures
            if each.value is not None and (at, each.at) not in self._marks
            if (rule := self._rules(line.place, each)) and not rule.optional
        )
        agree, misread, differ = count[Mark.AGREES], count[Mark.MISREAD], count[Mark.DIFFERS]
        tally = Tally(agree, misread, differ, count[Mark.ILLEGIBLE], astray)
        outcome, obstacle = self._outcome(tally, absent)
        is_part = bool(absent) or completeness.has_end(self._scan, self._layouts) is False
        if outcome is Outcome.TOO_ILLEGIBLE:
            tally = tally._replace(misread=misread + differ, differ=0)
            self._marks |= {at: Mark.MISREAD for at, x in self._marks.items() if x is Mark.DIFFERS}
            self._listed = [(Mark.MISREAD, figure) for _, figure in self._listed]
        caveats = [
            _PART * is_part,
            _ROUGH * (tally.misread > _MANY_MISREAD * tally.legible),
            self._evidence.caveat(self._scan, result, self._reach),
        ]
        warnings = [each for each in result.findings if each.severity is Severity.WARNING]
        listed = sorted(self._listed, key=lambda each: each[0] is not Mark.DIFFERS)
        verification = Verification(
            agrees=outcome is Outcome.AGREES,
            reason="; ".join(
                filter(
                    None, [tally.in_words(outcome in (Outcome.AGREES, Outcome.DIFFERS)), obstacle]
                )
            ),
            worst=[x for mark, x in listed[:_MOST_KEPT] if mark is Mark.DIFFERS],
            exact_figures=tally.legible - self._simulated,
            simulated_figures=self._simulated,
            replications=self._replications,
            findings=(*warnings, *self._notes),
            caveat=" ".join(filter(None, caveats)) if outcome is Outcome.AGREES else "",
            tally=tally,
            misread=tuple(x for mark, x in listed[:_MOST_KEPT] if mark is Mark.MISREAD),
            is_part=is_part,
            absent_pages=tuple(absent),
        )
        sides = partial(sides_of, self._scan.lines, self._whole, self._found, self._marks)
        return Examined(outcome, verification, sides)

    def _outcome(self, tally: Tally, absent: Sequence[int]) -> tuple[Outcome, str]:
        damage = self._scan.damage or Damage(0, 0, 0)
        placed = tally.legible + tally.illegible
        share = (1 - damage.stray) * tally.legible / max(placed, 1)
        if not self.is_open and share >= _LEAST_LEGIBLE:
            return Outcome.DIFFERS, ""
        due = sum(x.is_number for line in self._whole for x in line.figures)
        if tally.legible + tally.unplaced < min(_LEAST_FIGURES, max(due / 2, 1)) or (
            placed and share < _LEAST_LEGIBLE
        ):
            return Outcome.TOO_ILLEGIBLE, ""
        if tally.agree < _LEAST_AGREEING * tally.legible:
            self.doubts.append("too few agree")
        if tally.unplaced > (1 - _LEAST_FOUND) * (placed + tally.unplaced):
            self.doubts.append("too many have no place in the deck's printout")
        if absent and self._is_whole():
            self.doubts.append("the printout seems whole, yet the deck prints more")
        return (Outcome.CANNOT_TELL, self.doubts[0]) if self.doubts else (Outcome.AGREES, "")

    def _is_whole(self) -> bool:
        pages = completeness.page_numbers(self._scan, self._layouts)
        is_counted = bool(pages) and pages[-1] == str(len(pages))
        return is_counted and bool(completeness.has_end(self._scan, self._layouts))

    def _absent_pages(self) -> list[int]:
        """The deck's pages with figures to judge, of which the scan has no line."""
        pages = list(
            accumulate(
                line.text.startswith(NEW_PAGE) or not at for at, line in enumerate(self._whole)
            )
        )
        due = {page for page, line in zip(pages, self._whole, strict=True) if line.figures}
        seen = {
            pages[own]
            for at, own in self._found.items()
            if self._whole[own].figures
            or cells_of(self._whole[own]) == cells_of(self._scan.lines[at])
        }
        return sorted(due - seen)
