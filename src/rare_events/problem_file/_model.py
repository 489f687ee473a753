"""The keys that say what G is: a Python function, a command or a served model."""

import re
import shlex
from pathlib import Path
from typing import Any

import rare_events
from rare_events.evaluation.command.template import _PLACEHOLDER
from rare_events.evaluation.model_file import FileFunction
from rare_events.problem_file import _values
from rare_events.problem_file._values import at, listed, number, path_text, text

# For each kind of model, the keys that go with it.
_KINDS = {
    "limit_state": (),
    "command": ("templates", "files", "stdin", "output", "read", "timeout", "env", "workdir"),
    "umbridge": ("model", "config", "read", "timeout", "retries"),
}
MODEL_KEYS = tuple(dict.fromkeys(key for kind, keys in _KINDS.items() for key in (kind, *keys)))
_SHELL_WORDS = {"|", "||", "&", "&&", ";", "<", ">", ">>", "2>", "2>&1"}


def for_level(common: dict[str, Any], level: dict[str, Any]) -> dict[str, Any]:
    """A level adds files and entries to the common ones, and replaces any other setting."""
    if kinds := [kind for kind in _KINDS if kind in level]:
        common = {k: v for k, v in common.items() if k not in MODEL_KEYS or k in _KINDS[kinds[0]]}
    merged = common | level
    for key in common.keys() & level.keys():
        if key in ("templates", "files"):
            merged[key] = _files(key, common[key]) | _files(key, level[key])
        elif key in ("env", "config"):
            merged[key] = _mapping(key, common[key]) | _mapping(key, level[key])
    return merged


def model_of(settings: dict[str, Any], folder: Path) -> Any:
    kinds = [kind for kind in _KINDS if kind in settings]
    if not kinds:
        raise ValueError("limit_state is missing: name a function, as in model.py:g, or a command")
    kind = kinds[0]
    for key in MODEL_KEYS:
        if key in settings and key not in (kind, *_KINDS[kind]):
            raise ValueError(f"{key} does not go with {kind}")
    if kind == "limit_state":
        return _function(kind, settings[kind], folder)
    options = {key: _option(key, settings[key], folder) for key in _KINDS[kind] if key in settings}
    if kind == "command":
        return rare_events.Command(_arguments(settings[kind]), base=folder, **options)
    name = {"name": options.pop("model")} if "model" in options else {}
    return rare_events.UMBridge(text(kind, settings[kind]), **name, **options)


def _option(key: str, value: Any, folder: Path) -> Any:
    match key:
        case "templates" | "files":
            return _files(key, value)
        case "read":
            return _function(key, value, folder)
        case "timeout" | "retries":
            return number(key, value)
        case "env":
            return {str(name): text(name, entry) for name, entry in _mapping(key, value).items()}
        case "config":
            return _values.typed(_mapping(key, value))
        case "workdir":
            return _values.path_in(folder, key, value)
        case "model":
            return text(key, value)
    return path_text(key, value)


def _function(key: str, reference: Any, folder: Path) -> FileFunction:
    with at(key):
        return FileFunction.find(path_text("it", reference), folder)


def _arguments(command: Any) -> list[str]:
    with at("command"):
        if isinstance(command, list):
            return [str(word) if word == "" else text("an argument", word) for word in command]
        # Quotes group words as in a shell, but a backslash belongs to a Windows path.
        # A placeholder stays whole, whatever spaces and quotes it holds.
        line = text("it", command)
        if "\0" in line:
            raise ValueError("it holds a null character")
        placeholders = (match[0] for match in _PLACEHOLDER.finditer(line))
        words = shlex.shlex(_PLACEHOLDER.sub("\0", line), posix=True)
        words.whitespace_split, words.escape, words.commenters = True, "", ""
        words.whitespace += "\N{NO-BREAK SPACE}"  # as in a line copied from a web page
        arguments = [re.sub("\0", lambda _: next(placeholders), word) for word in words]
        for word in _SHELL_WORDS.intersection(arguments):
            raise ValueError(f"no shell runs it, so {word} has no effect; use stdin or a script")
        return arguments


def _files(key: str, value: Any) -> dict[str, str]:
    """The name of each file in a solve's folder, and where it comes from."""
    if isinstance(value, dict):
        return {path_text(key, name): path_text(key, path) for name, path in value.items()}
    paths = [path_text(key, path) for path in listed(value)]
    named = {Path(path).name: path for path in paths}
    if len(named) < len(paths):
        raise ValueError(f"{key}: two files have the same name; write `name: path` for each")
    return named


def _mapping(key: str, value: Any) -> dict[Any, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{key} must hold entries of the form `name: value`, not {value!r:.60}")
    return value
