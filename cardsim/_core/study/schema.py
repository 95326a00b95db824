"""What a study may hold. Its checks, its comments and its JSON Schema all come from this."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from cardsim._core.units import FEET_PER_MILE, KMH_PER_FPS, METRES_PER_FOOT

# How many of each other unit make one. The first is the metric one.
_OTHERS = {
    "_lb_per_hp": {"_kg_per_kw": 0.45359237 / 0.745699872},
    "_lb_per_ft2": {"_kg_per_m2": 0.45359237 / METRES_PER_FOOT**2},
    "_ft": {"_m": METRES_PER_FOOT, "_km": METRES_PER_FOOT / 1000, "_mi": 1 / FEET_PER_MILE},
    "_fps": {"_kmh": KMH_PER_FPS, "_mph": 15 / 22},
    "_mph": {"_kmh": 1.609344},
    "_fps2": {"_mps2": METRES_PER_FOOT},
    "_fps3": {"_mps3": METRES_PER_FOOT},
}


def spellings(name: str) -> dict[str, float]:
    """Each way to spell a key, its own first, with what a value is multiplied by."""
    for unit, others in _OTHERS.items():
        if name.endswith(unit):
            stem = name.removesuffix(unit)
            return {name: 1.0} | {stem + other: factor for other, factor in others.items()}
    return {name: 1.0}


def likely_meant(typed: str, known: Collection[str]) -> str | None:
    """Only a slip of spelling, or a unit left off. A looser guess may be legal and yet wrong."""
    typed = typed.lower().replace("_kph", "_kmh")
    with_unit = [each for each in known if each.rpartition("_")[0] == typed]
    return next(iter(with_unit or get_close_matches(typed, known, 1, cutoff=0.75)), None)


def metric(name: str) -> tuple[str, float]:
    return list(spellings(name).items())[:2][-1]


def tidy(value: float, digits: int) -> float:
    """Without the noise of a conversion."""
    return float(f"{value:.{digits}g}")


FORMAT = 1

# Stands in a list for a field that was left blank, where that prints differently from a zero.
BLANK = ""


@dataclass(frozen=True)
class Key:
    """A single value. A name in ``words`` stands for its code; of text, only they are allowed."""

    kind: type
    meaning: str
    required: bool = False
    default: Any = None
    words: Mapping[str, Any] = field(default_factory=dict)
    at_least: float | None = None
    at_most: float | None = None
    may_be_blank: bool = False
    # Of a percent: anything smaller than this was more likely meant as a fraction.
    least_percent: float = 0.0


@dataclass(frozen=True)
class Items:
    item: "Spec"
    meaning: str
    least: int = 0
    most: int | None = None

    @property
    def required(self) -> bool:
        return self.least > 0


@dataclass(frozen=True)
class Table:
    keys: Mapping[str, "Spec"]
    meaning: str = ""
    required: bool = False


Spec = Key | Items | Table

_JSON_TYPES = {int: "integer", float: "number", str: "string", bool: "boolean"}


def with_heading(program: str, body: Table) -> Table:
    heading = {
        "format": Key(int, "version of this layout", required=True, at_least=1, at_most=FORMAT),
        "program": Key(str, "the program that runs it", required=True, words={program: program}),
    }
    return Table({**heading, **body.keys}, body.meaning)


def json_schema(program: str, body: Table) -> dict[str, Any]:
    title = f"cardsim study for {program.upper()}, format {FORMAT}"
    heading = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": title}
    return heading | _json(with_heading(program, body), is_converted=False)


def _json(spec: Spec, is_converted: bool) -> dict[str, Any]:
    found: dict[str, Any] = {"description": spec.meaning} if spec.meaning else {}
    if isinstance(spec, Table):
        properties = {
            spelling: _json(part, spelling != name)
            for name, part in spec.keys.items()
            for spelling in spellings(name)
        }
        needed = [
            {"anyOf": [{"required": [spelling]} for spelling in spellings(name)]}
            for name, part in spec.keys.items()
            if part.required
        ]
        found |= {"type": "object", "properties": properties, "additionalProperties": False}
        return found | ({"allOf": needed} if needed else {})
    if isinstance(spec, Items):
        found |= {"type": "array", "items": _json(spec.item, is_converted), "minItems": spec.least}
        return found | ({} if spec.most is None else {"maxItems": spec.most})
    plain: dict[str, Any] = {"type": "number" if is_converted else _JSON_TYPES[spec.kind]}
    bounds = {"minimum": spec.at_least, "maximum": spec.at_most}
    plain |= {name: n for name, n in bounds.items() if n is not None and not is_converted}
    words = [*spec.words, *([BLANK] if spec.may_be_blank else [])]
    if not words:
        return found | plain
    return found | ({"enum": words} if spec.kind is str else {"anyOf": [{"enum": words}, plain]})
