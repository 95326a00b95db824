"""Renders the HTML templates that the package ships."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from cardsim._core.findings import counted
from cardsim._core.source import printable


def render(folder: str, template: str, /, **values: Any) -> str:
    """Fill in a template from a folder of the package. Every value is escaped as text."""
    environment = Environment(
        loader=PackageLoader("cardsim", folder),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"counted": counted, "thousands": "{:,}".format}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = environment.get_template(template).render(values)
    # A file's name may hold surrogates, which UTF-8 cannot.
    return page.encode(errors="replace").decode()
