"""A model's constants and a study's settings, each declared with its unit and meaning."""

from dataclasses import field
from typing import Any


def constant(value: Any, unit: str, meaning: str, origin: str, mnemonic: str = "") -> Any:
    facts = {"unit": unit, "meaning": meaning, "origin": origin, "mnemonic": mnemonic}
    return field(default=value, metadata=facts)


def setting(unit: str, meaning: str) -> Any:
    """A number that a study gives and an engine uses as it is."""
    return field(metadata={"unit": unit, "meaning": meaning})
