"""Writes values as TOML without a schema. Reading them back then checks them."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import tomlkit
from tomlkit.items import Item


def plain_toml(values: Mapping[str, Any]) -> str:
    """One line for each key. A key whose value is None is left out."""
    return escaped(tomlkit.dumps(_items(values)))


def plain_value(value: Any) -> str:
    return escaped(_item(value).as_string())


def escaped(toml: str) -> str:
    """tomlkit leaves some unprintable characters in a string, such as U+0085 and surrogates."""
    lines = toml.split("\n")
    return "\n".join(line if line.isprintable() else "".join(map(_escape, line)) for line in lines)


def _escape(character: str) -> str:
    return character if character.isprintable() else f"\\U{ord(character):08x}"


def _items(values: Mapping[str, Any]) -> dict[str, Item]:
    return {str(name): _item(value) for name, value in values.items() if value is not None}


def _item(value: Any) -> Item:
    if isinstance(value, bool):
        return tomlkit.item(value)
    if isinstance(value, numbers.Real):
        return tomlkit.item(int(value) if isinstance(value, numbers.Integral) else float(value))
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update(_items(value))
        return table
    if isinstance(value, Iterable) and not isinstance(value, str):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array
    return tomlkit.string("" if value is None else str(value))
