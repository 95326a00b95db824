"""Seeded random PRIFRE decks that use every card and option.

They are punched here with plain string formatting, so that they do not depend on cardsim's
own writer.
"""

import hashlib
import random


def random_deck(seed):
    """The text of one deck. Even seeds give ordinary freeways; odd seeds give awkward ones."""
    rng = random.Random(seed)
    jobs = rng.choice([1, 1, 1, 1, 2, 3])
    return "".join(f"{card}\n" for _ in range(jobs) for card in _Job(rng, seed % 2 == 1).cards())


class _Job:
    def __init__(self, rng, awkward):
        self.rng, self.awkward = rng, awkward
        self.count = rng.randint(3, 18) if rng.random() < 0.85 else rng.randint(19, 49)
        self.sets = rng.choice([1, 1, 1, 2, 3, 5])
        self.origins = [0, *self._sample(range(1, self.count), 18)]
        self.exits = [*self._sample(range(self.count - 1), 18), self.count - 1]
        self.priority = self._priority_subsections()
        self.user_curves = rng.sample(range(1, 6), rng.randint(1, 5)) if self._chance(0.4) else []
        self.named_curves = set()
        self.base_lanes = rng.choice([3, 4, 4, 4, 5])

    def cards(self):
        yield f"RANDOM FREEWAY {self.rng.randrange(1000)}, NORTHBOUND"
        yield self._parameters()
        yield from self._capacities()
        yield self._ramp_limits()
        yield from self._curves()
        load = self.rng.uniform(0.45, 0.8)
        for number in range(1, self.rng.randint(2, 8) + 1):
            yield f"TIME SLICE {number}"
            yield from (self._occupancy() for _ in range(self.sets))
            yield from self._trips(load * self.rng.uniform(0.5, 1.45))
        yield "END OD"

    def _chance(self, ordinary, awkward=None):
        return self.rng.random() < (awkward if self.awkward and awkward is not None else ordinary)

    def _sample(self, places, most):
        density = self.rng.uniform(0.15, 0.6)
        chosen = [place for place in places if self.rng.random() < density]
        return sorted(self.rng.sample(chosen, min(len(chosen), most)))

    def _priority_subsections(self):
        first = self.rng.randint(1, max(1, self.count // 3))
        last = self.rng.randint(max(first, self.count // 2), self.count - 2)
        gap = self.rng.randint(first, last) if last > first and self._chance(0.05, 0.4) else None
        return set(range(first, last + 1)) - {gap}

    def _parameters(self):
        pick = self.rng.choice
        growth = pick(["", "", "", "    1 1.07", "    2 1.05", "    3 1.02", "    1  .90"])
        return (
            f"{self.count:4d}{pick([4, 4, 4, 2, 6, 12]):4d}."
            f"{pick(['     ', '   0.', '   1.', '   2.'])}"
            f"{self.rng.randint(2, 6):4d}.{self.rng.randint(0, 6):2d}{growth:10}"
            f"{pick(['   ', '  1']) if self.sets == 1 else self.sets:>3}"
            f"{pick(['', '', ' 1.75 1.40', ' 2.50 2.00', ' 1.00 1.00', '  220  130']):10}"
            f"{'  900.' if self._chance(0, 0.25) else ''}"
        )

    def _capacities(self):
        rng = self.rng
        per_lane = rng.choice([1800, 2000, 1950]) if self._chance(0.2, 0.4) else None
        curves = [rng.choice([*self.user_curves * 3, 50, 60, 65, 70, 70, 70]) for _ in range(3)]
        wider = False
        for at in range(self.count):
            wider = self._chance(0.25) if at in self.origins else wider and at - 1 not in self.exits
            lanes = self.base_lanes + wider - (self._chance(0.03, 0.1) and self.base_lanes > 3)
            if self._chance(0.05, 0.3):
                curves = [rng.choice([*self.user_curves, 50, 60, 65, 70]) for _ in range(3)]
            self.named_curves.update(curves if at in self.priority else curves[:1])
            length = rng.randint(600, 6000) if self._chance(0.9, 0.6) else rng.randint(1, 20) * 100
            yield (
                f"{at + 1:3d}{'P' if at in self.priority else ' '}{lanes:2d}"
                f"{lanes * (per_lane or rng.randint(1650, 2000)):5d}"
                f"{rng.choice(['', '', 1610, 1500, 900 if self.awkward else 1700]):>5}"
                f"{max(length, 1000) if at == 0 else length:5d}"
                f"{curves[0]:3d}{curves[1]:3d}{curves[2]:3d}{rng.uniform(0.7, 1):5.2f}  "
                f"{'O' if at in self.origins else ' '}{'D' if at in self.exits else ' '}"
                f"{self._special_ramp(at)}SUBSECTION {at + 1}"
            )

    def _special_ramp(self, at):
        kinds = ["2"] * (at in self.origins)
        kinds += ["1"] * (at not in self.priority and at in self.origins + self.exits)
        return self.rng.choice(kinds) if kinds and self._chance(0.08, 0.3) else " "

    def _limits(self, ramps, fields, chance):
        return "".join(
            f"{self.rng.choice(ramps):3d}{self.rng.randint(25, 160) * 10:4d}."
            if ramps and self._chance(chance)
            else " " * 8
            for _ in range(fields)
        )

    def _ramp_limits(self):
        general = self.rng.choice([1500, 1500, 1800, 1200])
        off_ramps = self._limits(range(1, len(self.exits) + 1), 3, 0.2)
        return f"{general:5d}.{off_ramps}{self._limits(range(2, len(self.origins) + 1), 6, 0.15)}"

    def _curves(self):
        rng = self.rng
        named = [curve for curve in self.user_curves if curve in self.named_curves]
        for curve in named:
            free, full = rng.randint(50, 65), rng.randint(24, 36)
            bends = sorted(rng.sample(range(30, 99), rng.randint(0, 5)))
            slows = sorted(rng.sample(range(10, 99), rng.randint(1, 5)), reverse=True)
            points = [(0, free), *((b / 100, free - (free - full) * (b / 100) ** 3) for b in bends)]
            points += [(1, full), (-1, full - rng.choice([0, 0, 2]))]
            points += [(-s / 100, (full - 2) * s / 100 * (0.4 + 0.006 * s)) for s in slows]
            if self._chance(0, 0.05):
                points.remove((1, full))
            fields = [f"{v_c:7.2f}{speed:7.1f}" for v_c, speed in points] + ["   -0.0     0."]
            for start in range(0, len(fields), 5):
                yield f"{curve:4d}{''.join(fields[start : start + 5])}"
        if named:
            yield ""

    def _occupancy(self):
        pools = [self.rng.randint(*tenths) for tenths in ((100, 300), (15, 90), (5, 30), (1, 15))]
        shares = "".join(f"{tenths / 10:5.1f}" for tenths in (1000 - sum(pools), *pools))
        revised = self._limits(range(2, len(self.origins) + 1), 5, 0.05)
        return f"{self.rng.randint(25, 55):4d}.{shares}{revised}"

    def _trips(self, load):
        rng = self.rng
        buses, persons = [], []
        for origin in self.origins:
            crowd = min(1, 5 / len(self.origins)) * (2 if self._chance(0.1, 0.3) else 1)
            total = load * self.base_lanes * 2400 if origin == 0 else rng.uniform(100, 1300) * crowd
            weights = [rng.random() if exit_ >= origin else 0 for exit_ in self.exits]
            weights[-1] += sum(weights) * rng.uniform(0.5, 3)
            if origin and self._chance(0.02, 0.08):
                total = 0
            # Few trips leave before the priority lanes: the original counts those twice.
            early = [0.1 if exit_ < min(self.priority) - 1 else 1 for exit_ in self.exits]
            row = [
                total * weight / sum(weights) * part
                for weight, part in zip(weights, early, strict=True)
            ]
            persons.append([min(round(flow), 9999) for flow in row])
            buses.append([round(flow * rng.uniform(0, 0.012)) for flow in row])
        for row in (*buses, *persons):
            yield "".join(f"{flow or '':>4}" for flow in row).rstrip()


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
