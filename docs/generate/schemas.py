"""The JSON Schema of each program's TOML study."""

import json
from functools import partial

from cardsim import _programs
from cardsim._core.study.schema import json_schema


def _schema(name: str) -> str:
    form = _programs.program(name).study_form()
    return json.dumps(json_schema(name, form.schema), indent=1, ensure_ascii=False) + "\n"


PAGES = {
    f"schemas/{name}-study.schema.json": partial(_schema, name)
    for name in _programs.NAMES
    if _programs.program(name).study_form()
}
