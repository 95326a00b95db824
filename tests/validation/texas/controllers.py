"""A controller on a bench: scripted detectors in, and what its heads show out. Nothing is compiled.

Each phase and each overlap has a lane of its own, so the heads give its whole timeline.
"""

import random
from dataclasses import fields, replace
from functools import cache
from itertools import combinations, groupby, pairwise

from cardsim._core.simulation.records import table
from cardsim.texas import _ring_plans as plans
from cardsim.texas._engine.signals import control
from cardsim.texas._engine.signals.setup import phase_ends, set_up_signal
from cardsim.texas._engine.signals.state import Signal
from cardsim.texas._input.deck import sound_study
from cardsim.texas._study import Aspect, Cam, Control, Detector, Phase, Turn
from tests.validation.texas import evidence

DUAL_RING = (((1, 2), (3, 4)), ((5, 6), (7, 8)))
# In a script, from the start to the end.
ALWAYS = (0, 10_000)
_LOOP = {"begin_ft": 740, "end_ft": 800, "approach": 1, "lanes": (1,), "senses_presence": True}
_ROUNDING_S = 1e-6


@cache
def any_study():
    return sound_study(evidence.sample("a3"), simulates=True)[0]


class Bench:
    def __init__(self, step_s, heads, detectors, replicate=None, **signal):
        self.step_s, self.heads, self.detectors = step_s, list(heads), list(detectors)
        given = {"phases": (), "step_s": step_s, "detectors": tuple(detectors.values())} | signal
        self.simulation = replace(any_study().simulation, **given)
        self.signal = table(Signal, 1)[0]
        set_up_signal(self.signal, replace(any_study(), simulation=self.simulation), replicate)
        self.shown, self.on = [self._aspects()], [set()]

    def _aspects(self):
        return self.signal.aspects[: len(self.heads), Turn.STRAIGHT].tolist()

    def run(self, until_s, script=None):
        """A script has, for a detector, each time or (first, last) at which a vehicle is on it."""
        spans = {
            name: [each if isinstance(each, tuple) else (each, each) for each in times]
            for name, times in (script or {}).items()
        }
        while (now := round(len(self.shown) * self.step_s, 6)) <= until_s:
            on = {name for name in spans if any(a <= now <= b for a, b in spans[name])}
            for name in on:
                moved = 0 if name in self.on[-1] else 20
                control.sense(self.signal, self.detectors.index(name), 750, 735, moved)
            control.step_signal(self.signal, True)
            self.shown.append(self._aspects())
            self.on.append(on)
        return self

    def spells(self, head, aspect=Aspect.GREEN):
        """Each (start, end). One that is still on ends with None."""
        column, found = [each[self.heads.index(head)] for each in self.shown], []
        for shown, steps in groupby(range(len(column)), column.__getitem__):
            first, *_, last = 2 * list(steps)
            end = None if last == len(column) - 1 else round((last + 1) * self.step_s, 6)
            found += [(round(first * self.step_s, 6), end)] * (shown == aspect)
        return found

    def greens(self):
        """Those of every phase that had one."""
        return {n: own for n in self.heads if isinstance(n, int) and (own := self.spells(n))}

    def pairs(self):
        """Of a diamond: each pair that was green together, and when it began."""
        lit = [
            "-".join(str(n) for n, shown in zip(self.heads[:6], each, strict=False) if shown == 1)
            for each in self.shown
        ]
        begun = [(next(steps), name) for name, steps in groupby(range(len(lit)), lit.__getitem__)]
        return " ".join(f"{name}@{at * self.step_s:g}" for at, name in begun if "-" in name)

    def ends(self, *phases):
        return next(each for each in phase_ends(self.signal) if each.phases == phases)


def _showing(heads, head, code):
    return tuple(code if each == head else "AR" for each in heads)


def _cams(heads, codes):
    """``codes`` has the indications of each phase's cams."""
    return tuple(
        Cam(phase=number, seconds=0, indications=_showing(heads, number, code))
        for number, own in codes.items()
        for code in own
    )


def _overlaps(heads, overlaps):
    return tuple(
        plans.Overlap(phases=own, green=_showing(heads, x, "AG"), amber=_showing(heads, x, "AA"))
        for x, own in overlaps.items()
    )


def _detector(number, **more):
    return Detector(**{"number": number, "delay_s": 0, "extension_s": 0} | _LOOP | more)


def actuated(own=None, *, is_semi=False, is_revised=False, step_s=1, **common):
    """Three phases in turn. Unless changed, a green lasts 5 to 20 s and an amber 3 s."""
    usual = dict.fromkeys((field.name for field in fields(Phase)), 0) | {"may_skip": True}
    usual |= {"initial_s": 3, "extension_s": 2, "amber_s": 3, "maximum_s": 20} | common
    following = {1: (2, 3), 2: (3, 1), 3: (1, 2)}
    wired = [{"number": n, "detectors": (n,), "next_phases": following[n]} for n in following]
    return Bench(
        step_s,
        following,
        {number: _detector(number) for number in following},
        control=Control.SEMI_ACTUATED if is_semi else Control.FULL_ACTUATED,
        cams=_cams(following, dict.fromkeys(following, ("AG", "AA", "AA", "AR"))),
        phases=tuple(Phase(**usual | x | (own or {}).get(x["number"], {})) for x in wired),
        has_revised_controller=is_revised,
    )


def nema(own=None, rings=DUAL_RING, *, overlaps=None, loops=None, step_s=1, **common):
    """``own`` changes the settings of some phases, and ``common`` those of all.

    Detector n calls and extends phase n. ``loops`` changes some detectors, or adds them.
    """
    together, replicate = common.pop("simultaneous_gap_out", False), common.pop("replicate", None)
    numbers = sorted(number for ring in rings for group in ring for number in group)
    usual = dict.fromkeys((field.name for field in fields(plans.NemaPhase)), 0)
    usual |= {"minimum_green_s": 5, "passage_s": 2, "maximum_1_s": 20, "amber_s": 3, "all_red_s": 1}
    usual |= {"keeps_calls": True, "call_only_detectors": (), "extend_only_detectors": ()}
    phases = [usual | {"number": n, "detectors": (n,)} | common for n in numbers]
    heads = [*numbers, *(overlaps or {})]
    plan = plans.NemaPlan(
        phases=tuple(plans.NemaPhase(**x | (own or {}).get(x["number"], {})) for x in phases),
        rings=rings,
        overlaps=_overlaps(heads, overlaps or {}),
        simultaneous_gap_out=together,
    )
    loops = {n: {} for n in numbers} | (loops or {})
    detectors = {number: _detector(number, **more) for number, more in loops.items()}
    cams = _cams(heads, dict.fromkeys(numbers, ("AG", "AA")))
    return Bench(step_s, heads, detectors, replicate, control=Control.NEMA, cams=cams, nema=plan)


def diamond(figure, own=None, *, step_s=1, **settings):
    """Unless changed, a green lasts 4 s at least and an amber 3 s, and options A to C are on."""
    usual = {"initial_s": 2, "extension_s": 2, "amber_s": 3, "all_red_s": 0, "maximum_s": 20}
    phases = [
        plans.DiamondPhase(number=n, **usual | (own or {}).get(n, {})) for n in plans.TEXAS_PHASES
    ]
    heads = [*plans.TEXAS_PHASES, "A", "B"]
    given = {"clearance_3_5_s": 5, "advance_1_7_s": 8, "advance_2_6_s": 9}
    given |= {"transfer_2_s": 0, "transfer_7_s": 0}
    given |= {f.name: True for f in fields(plans.DiamondPlan) if "_extends_" in f.name}
    given |= {f"option_{letter}": True for letter in "abc"}
    overlaps = _overlaps(heads, {"A": (1, 3), "B": (5, 6)})
    plan = plans.DiamondPlan(
        figure=figure, phases=tuple(phases), overlaps=overlaps, **given | settings
    )
    codes = {each.number: ("AG", "AA", "AR")[: 2 + (each.all_red_s > 0)] for each in phases}
    detectors = {name: _detector(n) for n, name in enumerate(plans.DIAMOND_DETECTORS, 1)}
    kind = Control[f"TEXAS_DIAMOND_{figure}"]
    return Bench(step_s, heads, detectors, control=kind, cams=_cams(heads, codes), diamond=plan)


def random_nema(draw):
    rings, groups = draw.randint(1, 3), draw.randint(1, 3)
    places = [(draw.randrange(rings), draw.randrange(groups)) for _ in range(draw.randint(2, 9))]
    place = dict(enumerate(places, 1))
    sequences = tuple(
        tuple(tuple(n for n in place if place[n] == (ring, group)) for group in range(groups))
        for ring in range(rings)
    )
    own = {}
    for number, (ring, group) in place.items():
        partners = [n for n in place if place[n][0] != ring and place[n][1] == group]
        own[number] = {
            **_times(draw, minimum_green_s=(1, 8), passage_s=(0, 5), maximum_1_s=(1, 15)),
            **_times(draw, amber_s=(2, 5), all_red_s=(0, 2), red_revert_s=(2, 9), walk_s=(1, 4)),
            **_times(draw, pedestrian_clearance_s=(1, 5), added_initial_s=(0, 2)),
            **_times(draw, longest_initial_s=(8, 12), time_to_reduce_s=(1, 5)),
            **_chances(draw, 0.1, "maximum_recall", "minimum_recall", "pedestrian_recall"),
            **_chances(draw, 0.4, "pedestrian_recycle", "conditional_service", "volume_density"),
            "dual_entry_phase": draw.choice([0, *partners]),
            "pedestrian_distribution": "NEGEXP",
            "pedestrians_per_h": draw.choice([0, 0, 100]),
        }
    overlaps = {"A": tuple(draw.sample(sorted(place), 2))}
    step_s, together = draw.choice([0.5, 1]), draw.random() < 0.5
    return nema(own, sequences, overlaps=overlaps, step_s=step_s, simultaneous_gap_out=together)


def random_diamond(draw):
    own = {
        number: _times(draw, initial_s=(0, 6), extension_s=(0, 4), maximum_s=(1, 15))
        | _times(draw, amber_s=(2, 5))
        | {"all_red_s": draw.choice([0, 1, 2.2])}
        for number in plans.TEXAS_PHASES
    }
    kinds = {field.name: field.type for field in fields(plans.DiamondPlan)}
    settings = {n: draw.choice([0, 1, 4.2, 8]) for n, kind in kinds.items() if kind is float}
    settings |= _chances(draw, 0.5, *(name for name, kind in kinds.items() if kind is bool))
    figure = draw.choice([3, 4, 6, 7])
    if figure == 3 and draw.random() < 0.3:
        settings["clearance_3_5_s"] = 99
    return diamond(figure, own, step_s=draw.choice([0.5, 1]), **settings)


def _times(draw, **limits):
    return {name: round(draw.uniform(*both), 1) for name, both in limits.items()}


def _chances(draw, chance, *names):
    return {name: draw.random() < chance for name in names}


def random_run(build, seed, busy_s=200, quiet_s=200):
    """Vehicles come and go at random, some detectors staying empty; then none comes."""
    draw = random.Random(seed)
    bench, script = build(draw), {}
    for name in bench.detectors:
        starts = [draw.randint(1, busy_s) for _ in range(draw.choice([0, 1, 5, 30]))]
        script[name] = [(start, min(start + draw.choice([0, 1, 12]), busy_s)) for start in starts]
    return bench.run(busy_s + quiet_s, script)


def violations(bench):
    """The names of the rules that a run broke, judged from the heads and the detectors alone."""
    plan, step_s = bench.simulation.nema or bench.simulation.diamond, bench.step_s
    phases, found = {each.number: each for each in plan.phases}, set()
    # Version 6's timers may be half a step short.
    slack_s = step_s / 2 + _ROUNDING_S
    for one, other in _rivals(bench.simulation):
        for first, second in ((one, other), (other, one)):
            clearance_s = phases[first].amber_s + phases[first].all_red_s - 2 * slack_s
            if any(
                start <= later < (end + clearance_s if end else ALWAYS[1])
                for start, end in bench.spells(first)
                for later, _ in bench.spells(second)
            ):
                found.add("conflicting greens")
    for number, phase in phases.items():
        is_nema = bench.simulation.nema
        least_s = phase.minimum_green_s if is_nema else phase.initial_s + phase.extension_s
        if any(end and end - start < least_s - slack_s for start, end in bench.spells(number)):
            found.add("minimum cut short")
        name = number if is_nema else f"D{number}"
        last = max((at for at, on in enumerate(bench.on) if name in on), default=None)
        lane = bench.heads.index(number)
        is_owed = last and (is_nema or name in ("D1", "D6") or _is_heard(plan, number))
        if is_owed and not any(each[lane] == Aspect.GREEN for each in bench.shown[last - 1 :]):
            found.add("call unserved")
    for before, after in pairwise(bench.shown):
        if (Aspect.GREEN, Aspect.RED) in zip(before, after, strict=True):
            found.add("no amber")
    return found


def _is_heard(plan, number):
    """Whether a diamond's phase always listens to its own detector."""
    if number in (2, 7):
        return plan.figure == 3 or not (plan.transfer_2_s or plan.transfer_7_s)
    return plan.figure != 4


def _rivals(simulation):
    ring_of = {number: at for at, ring in enumerate(simulation.rings) for number in ring}
    rings = simulation.nema.rings if simulation.nema else ()
    group_of = {n: at for ring in rings for at, group in enumerate(ring) for n in group}
    return [
        (a, b)
        for a, b in combinations(ring_of, 2)
        if ring_of[a] == ring_of[b] or group_of.get(a) != group_of.get(b)
    ]
