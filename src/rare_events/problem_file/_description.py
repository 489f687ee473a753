"""What a problem file says, before it becomes a `Problem` or a `Hierarchy`."""

from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rare_events._util import checks
from rare_events._util.yaml_file import read_yaml
from rare_events._util.yaml_file._text import read_text
from rare_events.problem import Hierarchy, Problem
from rare_events.problem_file import _values
from rare_events.problem_file._correlation import correlation_of
from rare_events.problem_file._inputs import STANDARD, Input, constants_of, inputs_of
from rare_events.problem_file._model import MODEL_KEYS, for_level, model_of
from rare_events.problem_file._values import at, number

VERSION = 1
MAX_LEVELS = 20
_PROBLEM_KEYS = ("system", "vectorized", "on_nan", "tasks", "journal", "journal_tolerance")
_INPUT_KEYS = ("inputs", "dimension", "constants", "correlation")
_KEYS = ("version", *MODEL_KEYS, *_INPUT_KEYS, *_PROBLEM_KEYS, "levels")
_LEVEL_KEYS = ("cost", "mesh_size", "constants", *MODEL_KEYS)


@dataclass(frozen=True)
class Level:
    model: Any
    constants: dict[str, float]
    cost: float = 1.0
    mesh_size: float | None = None


@dataclass(frozen=True)
class Description:
    """`options` are keywords of `Problem`."""

    path: Path
    text: str
    inputs: dict[str, Input]
    levels: list[Level]
    has_levels: bool
    options: dict[str, Any]

    def problem(self, executor: Executor | None = None, **changes: Any) -> Problem | Hierarchy:
        options: dict[str, Any] = self.options | changes | {"executor": executor}
        with at(self.path):
            if not self.has_levels:
                return self._level(self.levels[0], options)
            journal = {key: options.pop(key) for key in list(options) if key.startswith("journal")}
            problems = []
            for index, level in enumerate(self.levels):
                with at(f"level {index}"):
                    problems.append(self._level(level, options))
            sizes = [level.mesh_size for level in self.levels if level.mesh_size is not None]
            costs = [level.cost for level in self.levels]
            return Hierarchy(problems, costs, mesh_sizes=sizes or None, **journal)

    def _level(self, level: Level, options: dict[str, Any]) -> Problem:
        inputs = {name: entry.value for name, entry in self.inputs.items()} | level.constants
        is_standard = all(value is STANDARD.value for value in inputs.values())
        return Problem(level.model, inputs=None if is_standard else inputs, **options)


def describe(path: Any) -> Description:
    content, folder = read_yaml(path, verbatim=True), Path(path).parent
    with at(path):
        if _values.typed(content) is None:
            raise ValueError("the file is empty")
        settings = _values.settings_of(_without_empty_lists(content))
        if number("version", settings.pop("version", VERSION)) != VERSION:
            raise ValueError(f"version: this release reads only version {VERSION} of the format")
        _values.check_keys(settings, _KEYS)
        inputs, options = inputs_of(settings)
        options |= {k: _option(k, settings[k], folder) for k in _PROBLEM_KEYS if k in settings}
        constants = constants_of(settings, inputs)
        if "correlation" in settings:
            with at("correlation"):
                random = [name for name, entry in inputs.items() if entry.is_random]
                fixed = (inputs.keys() | constants.keys()) - set(random)
                options["correlation"] = correlation_of(settings["correlation"], random, fixed)
        if "levels" in settings:
            levels = _levels(settings, inputs, constants, folder)
        else:
            levels = [Level(model_of(settings, folder), constants)]
        text = read_text(Path(path)) if Path(path).is_file() else ""  # a pipe is read only once
        return Description(Path(path), text, inputs, levels, "levels" in settings, options)


def _without_empty_lists(content: Any) -> Any:
    """A key whose entries are all commented out has no value, and means that there are none."""
    if not isinstance(content, dict):
        return content
    optional = (key for key in content if _values.word(key) in ("correlation", "constants"))
    empty = [key for key in optional if _values.typed(content[key]) is None]
    return {key: value for key, value in content.items() if key not in empty}


def _option(key: str, value: Any, folder: Path) -> Any:
    match key:
        case "vectorized":
            return _values.truth(key, value)
        case "journal":
            if isinstance(_values.typed(value), bool):
                raise ValueError("journal must be the name of a file, such as runs.journal")
            return _values.path_in(folder, key, value)
        case "journal_tolerance":
            return _values.ratio(key, value)
        case "tasks":
            return checks.count(key, number(key, value))
        case "system" if _values.is_number(value):
            return checks.count(key, number(key, value))
    return _values.word(value)


def _levels(
    settings: dict[str, Any], inputs: dict[str, Input], constants: dict[str, float], folder: Path
) -> list[Level]:
    entries = settings["levels"]
    if not isinstance(entries, list) or not 1 <= len(entries) <= MAX_LEVELS:
        raise ValueError(f"levels must be a list of 1 to {MAX_LEVELS} entries, the coarsest first")
    levels: list[Level] = []
    for index, entry in enumerate(entries):
        with at(f"level {index}"):
            own = _values.settings_of(entry)
            _values.check_keys(own, _LEVEL_KEYS)
            if "cost" not in own:
                raise ValueError("cost is missing; give 1 at first, and `check` will measure it")
            cost, size = (
                checks.positive(key, number(key, own[key])) if key in own else None
                for key in ("cost", "mesh_size")
            )
            assert cost is not None
            values = constants | constants_of(own, inputs)
            if levels:
                values = _like(levels[0].constants, values)
            levels.append(Level(model_of(for_level(settings, own), folder), values, cost, size))
    if levels[-1].cost < max(level.cost for level in levels):
        _values.warn("the answer is for the last level, but an earlier one costs more")
    return levels


def _like(first: dict[str, float], constants: dict[str, float]) -> dict[str, float]:
    """The same names in the same order on every level, since G may take them as columns."""
    for name in sorted(first.keys() ^ constants.keys()):
        raise ValueError(f"the constant {name} must be set for all levels, or above them")
    return {name: constants[name] for name in first}
