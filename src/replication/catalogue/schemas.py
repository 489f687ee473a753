"""Checking the configuration against workflow/schemas/, with errors that name the key."""

import copy
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema

from rare_events._util.spelling import nearest_name
from rare_events._util.yaml_file import read_yaml

_VALUE = {"type": ["number", "string", "boolean"]}
ANY_SETTINGS = {
    "type": "object",
    "propertyNames": {"type": "string", "pattern": r"^\w+$"},
    "additionalProperties": {"type": [*_VALUE["type"], "array"], "minItems": 1, "items": _VALUE},
}


def _exact_integer(_validator: Any, _wanted: bool, value: Any, _schema: Any) -> Iterator[Any]:
    """JSON Schema takes 1e1 for an integer, but it counts no runs and gives other seeds than 10."""
    if isinstance(value, float):
        yield jsonschema.ValidationError(f"{value!r} must be written with digits alone")


_Validator = jsonschema.validators.extend(
    jsonschema.Draft202012Validator, {"digitsAlone": _exact_integer}
)


def read_checked(root: Path, file: str, schema: str) -> Any:
    content = read_yaml(root / file)
    check(root, content, schema, file)
    return content


def check(root: Path, content: Any, schema: str, place: str) -> None:
    """Raise a ValueError that names the first key or value which the schema refuses."""
    validate(content, read_schema(root, schema), place)


def read_schema(root: Path, name: str) -> Any:
    """A copy of the schema, which the caller may change."""
    return copy.deepcopy(_stored(root / "workflow" / "schemas" / f"{name}.yaml"))


_stored = cache(read_yaml)


def check_overrides(root: Path, overrides: Any) -> None:
    """They are parts of entries, and may set any keyword of a model or an estimator."""
    schema = read_schema(root, "source") | {"required": []}
    schema["$defs"]["settings"] |= ANY_SETTINGS
    entries = {k: schema["properties"][k]["additionalProperties"] for k in ("studies", "outputs")}
    for entry in entries.values():
        entry["required"] = []
    for key in ("script", "studies", "samples", "claims", "data"):  # these belong to the rule
        del entries["outputs"]["properties"][key]
    validate(overrides, schema, "--configfile")


def validate(content: Any, rules: Any, place: str) -> None:
    errors = _Validator(rules).iter_errors(content)
    if error := max(errors, key=lambda error: len(error.absolute_path), default=None):
        keys = ".".join(map(str, error.absolute_path))
        raise ValueError(": ".join(filter(None, [place, keys, error.message])))


def check_names(place: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            meant = nearest_name(name, known)
            hint = f"; did you mean {meant!r}?" if meant else ""
            raise ValueError(f"{place} {name!r} is unknown{hint}")
