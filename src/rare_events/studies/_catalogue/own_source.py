"""A user's own file of studies and outputs. It may name a function as `file.py:function`."""

import re
from pathlib import Path
from typing import Any

from rare_events.studies._cache.syntax import outline
from rare_events.studies._record.rows import MEASUREMENTS

SOURCE = "own"
# Columns of the run records and of the summaries, and what the workflow passes itself.
_RESERVED = (
    *(*MEASUREMENTS, "run", "runs", "task", "variant", "study", "seed", "unconverged"),
    *("mean", "sd", "bias", "rmse", "work", "reference", "standard_error"),
)


def open_schema(schema: dict[str, Any]) -> None:
    """Admit functions from files, and the settings that they take."""
    value = {"type": ["number", "string", "boolean"]}
    schema["$defs"]["settings"] = {
        "type": "object",
        "propertyNames": {"type": "string", "pattern": r"^\w+$"},
        "additionalProperties": {"type": [*value["type"], "array"], "minItems": 1, "items": value},
    }
    study = schema["properties"]["studies"]["additionalProperties"]["properties"]
    study["model"] = study["estimator"] = {"type": "string"}


def resolve(name: str, study: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The study with its files' full paths. They are read, but not run."""
    for settings in [*map(study.get, ("settings", "model_settings")), *study.get("cases", [])]:
        for key in set(settings or ()).intersection(_RESERVED):
            raise ValueError(f"study {name}: the records use the name {key!r}; rename that setting")
    in_files = [role for role in ("model", "estimator") if not re.fullmatch(r"\w+", study[role])]
    return study | {role: _find(f"study {name}: {role}", study[role], folder) for role in in_files}


def _find(place: str, reference: str, folder: Path) -> str:
    file, _, function = reference.rpartition(":")
    path = (folder / Path(file).expanduser()).resolve()
    if not file or not function.isidentifier():
        raise ValueError(f"{place} must be a name or file.py:function, not {reference!r}")
    if not path.is_file():
        raise ValueError(f"{place}: there is no file {path}")
    if function not in outline(path).names:
        raise ValueError(f"{place}: {path.name} defines no function {function}")
    return f"{path}:{function}"
