"""The fields of a study that a batch varies: finding one by its name, and setting it."""

import math
import re
import tomllib
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from cardsim._core.findings import InputError, counted, unusable
from cardsim._core.study.schema import Items, Key, Spec, Table, likely_meant, spellings

MOST_ALTERNATIVES = 10_000

_NUMBER = r"\s*(-?\d{1,15}(?:\.\d{1,15})?)\s*"
_RANGE = re.compile(f"{_NUMBER}:{_NUMBER}:{_NUMBER}", re.ASCII)
_STEP = re.compile(r"([A-Za-z_]\w*)((?:\[\d{1,6}\]|\.\d{1,6}(?!\w))*)", re.ASCII)


class _Step(NamedTuple):
    """A key as it is spelt, and the items of it that are meant, counted from 1."""

    spelling: str
    items: tuple[int, ...] = ()


def parse_values(name: str, text: str) -> list[Any]:
    """TOML values, or bare words, between commas; or FROM:TO:STEP."""
    if found := _RANGE.fullmatch(text):
        first, last, step = map(Decimal, found.groups())
        count = math.floor((last - first) / step) + 1 if step else 0
        if not 0 < count <= MOST_ALTERNATIVES:
            message = f"{name}: the range {text} has {'too many' if count > 0 else 'no'} values"
            raise unusable("bad-grid", message, "write FROM:TO:STEP, such as 400:1200:200")
        return [(float if "." in text else int)(first + n * step) for n in range(count)]
    try:
        values: list[Any] = tomllib.loads(f"values = [{text}]")["values"]
    except (ValueError, RecursionError):
        values = [word.strip() for word in text.split(",")]
        if not all(re.fullmatch(r"[^\W\d][^][{}\"'=]*", word) for word in values):
            cure = "give numbers or words between commas, TOML values, or FROM:TO:STEP"
            raise unusable("bad-grid", f"{name}: cannot read the values {text!r}", cure) from None
    return values


class Field:
    """A study's key. Its name may omit leading keys, and an unnumbered list means every item."""

    def __init__(self, name: str, schema: Table, program: str) -> None:
        self.name, self._schema = name, schema
        if not re.fullmatch(rf"{_STEP.pattern}(\.{_STEP.pattern})*", name, re.ASCII):
            cure = "write a study's key, such as flow_vph or directions[1].flow_vph"
            raise unusable("unknown-field", f"{name!r} is not the name of a field", cure)
        typed = [
            _Step(spelling, tuple(map(int, re.findall(r"\d+", items))))
            for spelling, items in _STEP.findall(name)
        ]
        self._steps = _resolved(name, typed, list(_paths(schema)), program)

    def overlaps(self, other: "Field") -> bool:
        """Whether the two could set the same value."""
        spec: Spec = self._schema
        for mine, theirs in zip(self._steps, other._steps, strict=False):
            key, spec = _key_of(spec, mine.spelling)
            items = zip(mine.items, theirs.items, strict=False)
            if theirs.spelling not in spellings(key) or any(a != b for a, b in items):
                return False
        return True

    def set(self, study: dict[str, Any], value: Any) -> None:
        self._set_key(study, self._schema, self._steps, value)

    def _set_key(self, table: Any, spec: Spec, steps: Sequence[_Step], value: Any) -> None:
        step, *rest = steps
        key, inner = _key_of(spec, step.spelling)
        factors = spellings(key)
        old = None
        for spelling in [each for each in factors if each in table]:
            old = _scaled(table.pop(spelling), factors[step.spelling] / factors[spelling])
        table[step.spelling] = self._changed(old, inner, step, rest, value)

    def _changed(self, old: Any, spec: Spec, step: _Step, rest: list[_Step], value: Any) -> Any:
        if isinstance(spec, Items) and (step.items or rest or not isinstance(value, list)):
            items = list(old) if isinstance(old, list) else []
            chosen = step.items[:1] or _every(items, rest)
            if not chosen or not 1 <= chosen[0] <= len(items):
                message = f"{self.name}: {step.spelling} has {counted(len(items), 'item')} here"
                cure = "count its items from 1, or give the whole list in brackets"
                raise unusable("no-such-item", message, cure)
            inner = step._replace(items=step.items[1:])
            for number in chosen:
                items[number - 1] = self._changed(items[number - 1], spec.item, inner, rest, value)
            return items
        if step.items:
            message = f"{self.name}: {step.spelling} is not a list"
            raise unusable("no-such-item", message, "leave the number out")
        if not rest:
            return value
        table = dict(old) if isinstance(old, dict) else {}
        self._set_key(table, spec, rest, value)
        return table


def _every(items: list[Any], rest: Sequence[_Step]) -> list[int]:
    """If only some items have the table that holds the field, the others are left alone."""
    numbers = list(range(1, len(items) + 1))
    return [n for n in numbers if rest[1:] and items[n - 1].get(rest[0].spelling)] or numbers


def _inside(spec: Spec) -> Spec:
    return _inside(spec.item) if isinstance(spec, Items) else spec


def _key_of(spec: Spec, spelling: str) -> tuple[str, Spec]:
    table = _inside(spec)
    assert isinstance(table, Table)
    return next((key, part) for key, part in table.keys.items() if spelling in spellings(key))


def _paths(spec: Spec) -> Iterator[tuple[str, ...]]:
    table = _inside(spec)
    if not isinstance(table, Key | Items):
        for key, part in table.keys.items():
            yield from ((spelling,) for spelling in spellings(key))
            yield from ((key, *path) for path in _paths(part))


def _resolved(
    name: str, typed: list[_Step], paths: list[tuple[str, ...]], program: str
) -> list[_Step]:
    """Find the key that a name means. Of several matches, the one nearest the top is taken."""
    tail = tuple(step.spelling for step in typed)
    found = [path for path in paths if path[-len(tail) :] == tail]
    nearest = [path for path in found if len(path) == min(map(len, found))]
    if not nearest:
        raise _unknown(name, tail, paths, program)
    if nearest[1:]:
        choices = ", ".join(".".join(path[-len(tail) - 1 :]) for path in nearest)
        message = f"{name} could be any of several fields"
        raise unusable("ambiguous-field", message, f"name one of: {choices}")
    return [*map(_Step, nearest[0][: -len(tail)]), *typed]


def _unknown(
    name: str, tail: tuple[str, ...], paths: list[tuple[str, ...]], program: str
) -> InputError:
    known = dict.fromkeys(".".join(path[-len(tail) :]) for path in paths)
    shorter = (tail[:at] + tail[at + 1 :] for at in range(1, len(tail) - 1))
    if listed := next((x for x in shorter if any(p[-len(x) :] == x for p in paths)), None):
        cure = f"name an item by its place in the list, as in {listed[0]}.1.{'.'.join(listed[1:])}"
    elif near := likely_meant(".".join(tail), known):
        cure = f"did you mean {near}?"
    else:
        cure = "`cardsim convert DECK -o x.toml` writes a study that has every key; vary that"
    return unusable("unknown-field", f"a {program.upper()} study has no field {name}", cure)


def _scaled(value: Any, factor: float) -> Any:
    if factor == 1 or not isinstance(value, list | int | float):
        return value
    return [_scaled(each, factor) for each in value] if isinstance(value, list) else value * factor
