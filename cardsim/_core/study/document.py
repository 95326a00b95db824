"""Reads a study's text into values that know where they stand."""

import math
import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from cardsim._core.findings import Finding, InputError, Severity, counted
from cardsim._core.source import Source
from cardsim._core.study.places import KeyPath, Place, Places
from cardsim._core.study.schema import (
    BLANK,
    FORMAT,
    Items,
    Key,
    Spec,
    Table,
    likely_meant,
    spellings,
    tidy,
)

_AT = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)")
_KINDS = {int: "a whole number", float: "a number", str: "text in quotes", bool: "true or false"}
_CONVERTED_DIGITS = 9
_MOST_KEY_PARTS = 100
_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.){0,200}+"|'[^'\n]{0,200}+')[ \t]*+\."""
_DEEP_KEY = re.compile(rf"(?:^|[{{,])[ \t\[]{{0,9}}(?:{_PART}){{{_MOST_KEY_PARTS}}}", re.MULTILINE)


@dataclass(frozen=True)
class Node:
    """A value in the schema's own units; None if it was left out.

    A table's value is a dict of nodes, by the schema's names, and a list's is a list of nodes.
    """

    value: Any
    path: KeyPath
    is_converted: bool = False

    def __getitem__(self, name: str) -> "Node":
        found: Node | None = (self.value or {}).get(name)
        return Node(None, (*self.path, name)) if found is None else found

    def __iter__(self) -> Iterator["Node"]:
        return iter(self.value or ())

    def __len__(self) -> int:
        return len(self.value or ())

    def __bool__(self) -> bool:
        return self.value is not None

    @property
    def plain(self) -> Any:
        """The value, with no nodes in it."""
        if isinstance(self.value, dict):
            return {name: node.plain for name, node in self.value.items()}
        return [node.plain for node in self] if isinstance(self.value, list) else self.value


class Document:
    """A study's text. One that is not TOML at all raises ``InputError``."""

    def __init__(self, source: Source) -> None:
        self.source, self.folder = source, Path(source.name).absolute().parent
        self.findings: list[Finding] = []
        self._text = "\n".join(source.texts)
        if deep := _DEEP_KEY.search(self._text):
            # tomllib needs memory as the square of a key's parts.
            place = Place(self._text.count("\n", 0, deep.start()) + 1, (1, 1))
            message, cure = f"a key here has over {_MOST_KEY_PARTS} parts", "check the file"
            raise InputError([self._at(place, Severity.ERROR, "too-large", message, cure, "")])
        try:
            self.given = tomllib.loads(self._text)
        except (ValueError, RecursionError) as error:
            raise InputError([self._bad_syntax(str(error))]) from None

    @cached_property
    def _places(self) -> Places:
        return Places(self._text)

    def finding(
        self, severity: Severity, code: str, message: str, cure: str, path: KeyPath
    ) -> Finding:
        return self._at(self._places.nearest(path), severity, code, message, cure, _spelt(path))

    def report(self, severity: Severity, code: str, message: str, cure: str, node: Node) -> None:
        self.findings.append(self.finding(severity, code, message, cure, node.path))

    def program(self, names: Sequence[str]) -> str:
        name, version = self.given.get("program"), self.given.get("format")
        if isinstance(version, int) and version > FORMAT:
            message = f"this study has format {version}, and this release reads up to {FORMAT}"
            code, cure, key = "newer-format", "install a later cardsim", "format"
        elif not isinstance(name, str) or name not in names:
            message = f"there is no program {name!r}" if name else "the study names no program"
            code, key = "unknown-program", "program"
            cure = f'put program = "NAME" at the top, with one of: {", ".join(names)}'
        else:
            return name
        raise InputError([self.finding(Severity.ERROR, code, message, cure, (key,))])

    def read(self, schema: Table) -> Node:
        """Check every key and value; what is wrong goes to ``findings``."""
        return self._node(self.given, schema, (), 1.0)

    def derived(
        self, values: dict[str, Any], schema: Table, origin: Callable[[KeyPath], KeyPath]
    ) -> Node:
        """Values that were worked out from the text. Each points at the key that it came from."""

        def moved(node: Node) -> Node:
            value = node.value
            if isinstance(value, dict):
                value = {name: moved(each) for name, each in value.items()}
            value = list(map(moved, value)) if isinstance(value, list) else value
            return Node(value, origin(node.path))

        return moved(self._node(values, schema, (), 1.0))

    def _at(
        self, place: Place, severity: Severity, code: str, message: str, cure: str, field: str
    ) -> Finding:
        line = self.source.lines[min(place.line, len(self.source.lines)) - 1]
        file = self.source.name
        return Finding(
            severity, code, message, cure, file, line.number, place.columns, field, line.text
        )

    def _bad_syntax(self, error: str) -> Finding:
        found = _AT.search(error)
        line, column = (int(n or 0) for n in found.groups()) if found else (1, 1)
        place = Place(line or len(self.source.lines), (column or 1, column or 1))
        message = f"this is not TOML: {_AT.sub('', error)[:200].lower()}"
        cure = "write name = value, with a point for decimals and text in straight quotes"
        text = self.source.texts[min(place.line, len(self.source.lines)) - 1]
        odd = text[place.columns[0] - 1 : place.columns[0]]
        if unicodedata.category(odd or "x") in ("Zs", "Cf") and odd != " ":
            message = f"this is not TOML: it has a {unicodedata.name(odd).lower()} here"
            cure = "type a plain blank in its place"
        return self._at(place, Severity.ERROR, "not-toml", message, cure, "")

    def _refuse(self, code: str, message: str, cure: str, path: KeyPath) -> Node:
        self.findings.append(self.finding(Severity.ERROR, code, message, cure, path))
        return Node(None, path)

    def _node(self, value: Any, spec: Spec, path: KeyPath, factor: float) -> Node:
        if isinstance(spec, Key):
            return self._single(value, spec, path, factor)
        if isinstance(spec, Table) and isinstance(value, dict):
            return self._table(value, spec, path)
        if isinstance(spec, Items) and isinstance(value, list):
            return self._items(value, spec, path, factor)
        kind = "a table of named values" if isinstance(spec, Table) else "a list"
        return self._refuse("wrong-type", f"this must be {kind}", f"give {spec.meaning}", path)

    def _items(self, value: list[Any], spec: Items, path: KeyPath, factor: float) -> Node:
        if not spec.least <= len(value) <= (spec.most or len(value)):
            bound = f"at least {spec.least}" if len(value) < spec.least else f"at most {spec.most}"
            message = f"it has {counted(len(value), 'item')}, but must have {bound}"
            return self._refuse("count", message, f"give {spec.meaning}", path)
        items = [self._node(item, spec.item, (*path, n), factor) for n, item in enumerate(value)]
        return Node(items, path)

    def _table(self, value: dict[str, Any], spec: Table, path: KeyPath) -> Node:
        known = {s: (name, f) for name in spec.keys for s, f in spellings(name).items()}
        nodes: dict[str, Node] = {}
        suggested = set()
        for spelling, item in value.items():
            here = (*path, spelling)
            if spelling not in known:
                cure = f"the keys: {', '.join(spec.keys)}"
                if near := likely_meant(spelling, known):
                    suggested.add(known[near][0])
                    cure = f"did you mean {near}?"
                message, place = f"there is no key {spelling!r} here", self._places.keys[here]
                error = self._at(place, Severity.ERROR, "unknown-key", message, cure, _spelt(path))
                self.findings.append(error)
            elif (name := known[spelling][0]) in nodes:
                self._refuse("given-twice", "this is also given in other units", "keep one", here)
            else:
                nodes[name] = self._node(item, spec.keys[name], here, known[spelling][1])
        for name, part in spec.keys.items():
            if name not in nodes and part.required and name not in suggested:
                self._refuse("missing-key", f"{name} is missing", f"add it: {part.meaning}", path)
            elif name not in nodes and isinstance(part, Key) and part.default is not None:
                nodes[name] = Node(part.default, (*path, name))
        return Node(nodes, path)

    def _single(self, value: Any, spec: Key, path: KeyPath, factor: float) -> Node:
        if spec.may_be_blank and value == BLANK:
            return Node(None, path)
        if isinstance(value, str) and spec.words:
            if value in spec.words:
                return Node(spec.words[value], path)
            near, choices = likely_meant(value, spec.words), '", "'.join(spec.words)
            cure = f'did you mean "{near}"?' if near else f'give one of "{choices}": {spec.meaning}'
            return self._refuse("unknown-word", f"{value!r} is not a choice here", cure, path)
        if not _is_kind(value, float if factor != 1 else spec.kind):
            message = f"this must be {_KINDS[spec.kind]}"
            return self._refuse("wrong-type", message, f"it stands for: {spec.meaning}", path)
        if spec.kind in (str, bool):
            return Node(value, path)
        value = spec.kind(value) if factor == 1 else tidy(value / factor, _CONVERTED_DIGITS)
        for bound, word, sign in ((spec.at_least, "least", 1), (spec.at_most, "most", -1)):
            if bound is not None and sign * value < sign * bound:
                message = f"this must be at {word} {bound * factor:,.6g}"
                return self._refuse("out-of-range", message, f"it stands for: {spec.meaning}", path)
        if 0 < abs(value) < spec.least_percent:
            message = f"this is a percent, so it means {value:g}% and not {100 * value:g}%"
            cure = f"if you meant {100 * value:g}%, give {100 * value:g}"
            self.findings.append(self.finding(Severity.WARNING, "fraction", message, cure, path))
        return Node(value, path, factor != 1)


def _is_kind(value: Any, kind: type) -> bool:
    if kind in (str, bool) or not isinstance(value, int | float) or isinstance(value, bool):
        return type(value) is kind
    return abs(value) < 1e100 and (kind is float or value == math.floor(value))


def _spelt(path: KeyPath) -> str:
    """Items are counted from 1, as everything else in a message is."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).lstrip(".")
