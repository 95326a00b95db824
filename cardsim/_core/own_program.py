"""Lets a deck or a result reach its own program, which the core cannot import.

This is the one way up from the core, and import-linter cannot see it.
"""

from importlib import import_module
from typing import Any


def own_program(name: str) -> Any:
    """The ``Program`` of that name."""
    return import_module(f"cardsim.{name}._program").PROGRAM
