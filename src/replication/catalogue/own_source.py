"""A user's own file of studies and outputs. It may name a function as `file.py:function`."""

import re
from pathlib import Path
from typing import Any

from rare_events._util.yaml_file import read_yaml
from replication.catalogue.schemas import ANY_SETTINGS, read_schema, validate
from replication.keys.syntax import outline

SOURCE = "own"


def read(root: Path, file: Path) -> dict[str, Any]:
    """The file's content, with the full path of each file that it names."""
    content, schema = read_yaml(file), read_schema(root, "source")
    open_schema(schema)
    validate(content, schema, str(file))
    studies, outputs = content.get("studies", {}), content.get("outputs", {})
    return content | {
        "studies": {name: resolve(name, studies[name], file.parent) for name in studies},
        "outputs": {name: _with_paths(name, outputs[name], file.parent) for name in outputs},
    }


def open_schema(schema: dict[str, Any]) -> None:
    """Admit functions and scripts from files, the files that they read, and any setting."""
    schema["$defs"]["settings"] = ANY_SETTINGS
    study, output = (
        schema["properties"][kind]["additionalProperties"]["properties"]
        for kind in ("studies", "outputs")
    )
    study["model"] = study["estimator"] = {"type": "string"}
    output["script"] = {"type": "string", "pattern": r"^\w+(/\w+)?$|\.py$"}
    study["files"] = output["files"] = {"type": "array", "items": {"type": "string"}}


def resolve(name: str, study: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The study with its files' full paths. They are read, but not run."""
    in_files = [role for role in ("model", "estimator") if not re.fullmatch(r"\w+", study[role])]
    functions = {role: _find(f"study {name}: {role}", study[role], folder) for role in in_files}
    return _with_paths(f"study {name}", study, folder) | functions


def _with_paths(place: str, entry: dict[str, Any], folder: Path) -> dict[str, Any]:
    paths: dict[str, Any] = {"files": [_file(place, f, folder) for f in entry.get("files", [])]}
    if entry.get("script", "").endswith(".py"):
        paths["script"] = str(_file(f"{place}: script", entry["script"], folder))
    return entry | paths


def _file(place: str, name: str, folder: Path) -> Path:
    path = (folder / Path(name).expanduser()).resolve()
    if not path.is_file():
        raise ValueError(f"{place}: there is no file {path}")
    return path


def _find(place: str, reference: str, folder: Path) -> str:
    file, _, function = reference.rpartition(":")
    if not file or not function.isidentifier():
        raise ValueError(f"{place} must be a name or file.py:function, not {reference!r}")
    path = _file(place, file, folder)
    if function not in outline(path).names:
        raise ValueError(f"{place}: {path.name} defines no function {function}")
    return f"{path}:{function}"
