"""Version 6's random numbers."""

MODULUS = 1_000_000_000
CELLS, LAG, _STRIDE = 55, 24, 21
_WARM_UP = 3
_PER_REPLICATE = 100_000
DRAWS_PER_NORMAL = 12


def replicate_seed(seed: int, replicate: int | None) -> int:
    return seed if replicate is None else (seed + _PER_REPLICATE * (replicate - 1)) % MODULUS


def replicate_of(seed: int) -> int:
    """A deck's own seeds have five digits, so those before them give the replicate."""
    return seed // _PER_REPLICATE + 1


def own_seed(seed: int) -> int:
    return seed % _PER_REPLICATE


class Draws:
    """Knuth's subtractive generator (Seminumerical Algorithms, 2nd edition, section 3.6).

    What it has drawn is kept, so that setting ``at`` to 0 seeds it afresh.
    """

    def __init__(self, seed: int) -> None:
        self.at = 0
        self._drawn: list[float] = []
        self._cells = [seed] * CELLS
        before, term = seed, 1
        for step in range(1, CELLS):
            self._cells[_STRIDE * step % CELLS - 1] = term
            before, term = term, (before - term) % MODULUS
        for _ in range(_WARM_UP):
            self._refresh()

    def several(self, count: int) -> list[float]:
        self.at += count
        while len(self._drawn) < self.at:
            self._drawn += [cell * 1e-9 for cell in self._cells]
            self._refresh()
        return self._drawn[self.at - count : self.at]

    def one(self) -> float:
        return self.several(1)[0]

    def normal(self) -> float:
        # sum() would make up for its own rounding, in Python 3.12 and later.
        total = 0.0
        for draw in self.several(DRAWS_PER_NORMAL):
            total += draw
        return total - DRAWS_PER_NORMAL / 2

    def _refresh(self) -> None:
        cells = self._cells
        for at in range(CELLS):
            cells[at] = (cells[at] - cells[at - LAG]) % MODULUS
