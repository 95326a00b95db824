"""Writes a study as TOML, with a comment that explains each key where it first appears."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import tomlkit
from tomlkit import TOMLDocument, items

from cardsim._core.study.plain import escaped, plain_value
from cardsim._core.study.schema import BLANK, Items, Key, Spec, Table, metric, tidy

_WRITTEN_DIGITS = 12
_WIDEST, _COMMENT_COLUMN, _COMMENT_WIDTH = 110, 32, 98


def study_text(study: Mapping[str, Any], schema: Table, is_metric: bool = False) -> str:
    """Values that are None, and empty lists, are left out."""
    document = tomlkit.document()
    _Writer(is_metric).fill(document, study, schema, "")
    return escaped(document.as_string())


class _Writer:
    def __init__(self, is_metric: bool) -> None:
        self._is_metric = is_metric
        self._explained: set[str] = set()

    def fill(
        self, out: TOMLDocument | items.Table, values: Mapping[str, Any], spec: Table, path: str
    ) -> None:
        parts = list(self._parts(values, spec))
        for name, value, part, factor in parts:
            if not _needs_heading(part):
                comments = list(self._explanation(path + name, value, part))
                _add_value(out, name, self._value(value, part, factor), comments)
        for name, value, part, _ in parts:
            inner = part.item if isinstance(part, Items) else part
            if _needs_heading(part) and isinstance(inner, Table):
                out.add(tomlkit.nl())
                for comment in self._comment(path + name, part.meaning):
                    out.add(tomlkit.comment(comment))
                tables = tomlkit.aot()
                for each in [value] if inner is part else value:
                    self.fill(table := tomlkit.table(False), each, inner, f"{path}{name}.")
                    tables.append(table)
                out.add(name, tables[0] if inner is part else tables)
                # One blank line before each heading. The first has its own, above the comment.
                for number, table in enumerate(tables):
                    table.trivia.indent = "\n" if number else ""

    def _parts(
        self, values: Mapping[str, Any], spec: Table
    ) -> Iterator[tuple[str, Any, Spec, float]]:
        assert values.keys() <= spec.keys.keys(), values.keys() - spec.keys.keys()
        for name, part in spec.keys.items():
            if values.get(name) not in (None, []):
                spelling, factor = metric(name) if self._is_metric else (name, 1.0)
                yield spelling, values[name], part, factor

    def _comment(self, path: str, text: str) -> list[str]:
        if path in self._explained:
            return []
        self._explained.add(path)
        return textwrap.wrap(text, _COMMENT_WIDTH, subsequent_indent="    ")

    def _explanation(self, path: str, value: Any, spec: Spec) -> Iterator[str]:
        yield from self._comment(path, _described(spec))
        if isinstance(spec, Items) and isinstance(spec.item, Table):
            for row in value:
                for name, _, part, _ in self._parts(row, spec.item):
                    yield from self._comment(f"{path}.{name}", f"  {name}: {_described(part)}")

    def _value(self, value: Any, spec: Spec, factor: float) -> items.Item:
        if isinstance(spec, Table):
            row = tomlkit.inline_table().add(tomlkit.ws(" "))
            for name, each, part, own_factor in self._parts(value, spec):
                row.add(name, self._value(each, part, own_factor))
            return row.add(tomlkit.ws(" "))
        if isinstance(spec, Items):
            array = tomlkit.array()
            array.extend(self._value(each, spec.item, factor) for each in value)
            if not isinstance(spec.item, Key):
                return array.multiline(True)
            return array.multiline(spec.item.kind is str and len(array.as_string()) >= _WIDEST)
        value = next((word for word, code in spec.words.items() if code == value), value)
        if value is None or isinstance(value, str | bool):
            return tomlkit.item(BLANK if value is None else value)
        number = tidy(value * factor, _WRITTEN_DIGITS)
        return tomlkit.item(
            int(number) if number.is_integer() and repr(number) != "-0.0" else number
        )


def _add_value(
    out: TOMLDocument | items.Table, name: str, value: items.Item, comments: list[str]
) -> None:
    """A single comment goes beside the value if it fits. Otherwise the comments go above."""
    line = f"{name} = {value.as_string()}" if comments else ""
    gap = " " * (max(_COMMENT_COLUMN - len(line), 0) + 2)
    if len(comments) == 1 and "\n" not in line and len(f"{line}{gap}# {comments[0]}") <= _WIDEST:
        value.comment(comments.pop()).trivia.comment_ws = gap
    for comment in comments:
        out.add(tomlkit.comment(comment))
    out.add(name, value)


def _needs_heading(spec: Spec) -> bool:
    """Tables have headings, except in a list of flat ones, which has one on each line."""
    if not isinstance(spec, Items) or not isinstance(spec.item, Table):
        return isinstance(spec, Table)
    parts = spec.item.keys.values()
    return not all(isinstance(p.item if isinstance(p, Items) else p, Key) for p in parts)


def _described(spec: Spec) -> str:
    key = spec.item if isinstance(spec, Items) else spec
    words = list(key.words) if isinstance(key, Key) and len(key.words) > 1 else []
    return spec.meaning + (f" ({', '.join(map(plain_value, words))})" if words else "")
