"""What a solve starts from: a program, its arguments, and the files in its folder."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any, TypeAlias

from rare_events.evaluation.command.template import Template, encoding_of

PathLike: TypeAlias = str | os.PathLike[str]
Files: TypeAlias = PathLike | Iterable[PathLike] | Mapping[str, PathLike]

_LONG_AGO = 10**9  # seconds since 1970: the date of an output file that the solver has not touched
_RUNS_BATCH_FILES = os.name == "nt"
_SPECIAL_TO_CMD = re.compile(r'[&|<>^%!"\r\n]')


@dataclass(frozen=True)
class _TemplateFile:
    template: Template
    encoding: tuple[str, str]
    executable: bool
    source: Path


class Deck:
    """Templates are read once, here, so that an edit in the middle of a run cannot change G."""

    def __init__(
        self,
        arguments: Any,
        templates: Files,
        files: Files,
        base: Path,
        output: str | None,
        search_path: str | None,
    ) -> None:
        program, *words = _words(arguments)
        self.program, self._output = program, output
        self._arguments = [Template.parse(word, f"the argument {word!r}") for word in words]
        self._templates = {
            name: _read(source) for name, source in _sources("templates", templates, base).items()
        }
        self._files = _sources("files", files, base)
        for name in self._templates.keys() & self._files.keys():
            raise ValueError(f"{name} is both in templates and in files")
        self._executable = self._find(program, base, search_path)
        _check_batch_file(self._executable, self._arguments)
        # In ["python", "solver.py"], the script is meant to be the one beside the user.
        for word in words:
            name = os.path.normpath(word)
            with suppress(OSError):  # a word may be too long for a file's name
                is_new = _is_inside(name) and name != output and not self.provides(name)
                if is_new and (base / name).is_file():
                    self._files[name] = base / name

    @property
    def templates(self) -> Iterator[Template]:
        yield from self._arguments
        yield from (file.template for file in self._templates.values())

    def provides(self, name: str) -> bool:
        """Whether a solve's folder will hold this file."""
        folders = map(str, PurePath(name).parents)
        return name in self._templates or not self._files.keys().isdisjoint([name, *folders])

    def write(self, folder: Path, inputs: Mapping[str, float]) -> list[str]:
        """Fill the folder for one solve, and return the command line."""
        for name, source in self._files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if source.is_dir() else shutil.copy)(source, folder / name)
        for name, file in self._templates.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(file.template.fill(inputs).encode(*file.encoding))
            if file.executable:
                path.chmod(0o700)
        if self._output is not None and (old := folder / self._output).is_file():
            if self._output in self._files or self._output in self._templates:
                os.utime(old, (_LONG_AGO, _LONG_AGO))  # the solver is to update it
            else:
                old.unlink()  # an earlier result, which came with a folder
        return [str(folder / self._executable), *(word.fill(inputs) for word in self._arguments)]

    def _has_new_output(self, folder: Path) -> bool:
        path = folder / str(self._output)
        return path.is_file() and path.stat().st_mtime != _LONG_AGO

    def _source_around(self, path: Path) -> Path | None:
        """The folder among `files` that holds this path, if one does."""
        place = path.resolve()
        return next((s for s in self._files.values() if place.is_relative_to(s.resolve())), None)

    def _find(self, program: str, base: Path, search_path: str | None) -> str:
        """An absolute path, or the name of a file in the solve's folder."""
        name, place = os.path.normpath(program), base / Path(program).expanduser()
        if name in self._templates:
            if not self._templates[name].executable:
                raise ValueError(f"the template {name} is to be run, but is not executable")
            return name
        if name in self._files:
            place = self._files[name]
        elif program == PurePath(program).name and (
            found := shutil.which(program, path=search_path)
        ):
            return str(Path(found).absolute())
        if shutil.which(place):
            return name if name in self._files else str(place)
        if place.is_file():
            raise ValueError(f"the program {place} is not executable")
        hint = "; give each argument as an item of its own" if " " in program else ""
        raise ValueError(f"the program {program!r} is neither on the PATH nor at {place}{hint}")


def inner_name(keyword: str, name: Any) -> str:
    if not isinstance(name, str | os.PathLike) or not _is_inside(os.path.normpath(name)):
        raise ValueError(f"{keyword} must name a file inside the solve's own folder, not {name!r}")
    if Template.parse(os.fspath(name), keyword).names(()):
        raise ValueError(
            f"{keyword}: {name} cannot hold a placeholder; each solve has a folder of its own, "
            "so one name serves them all"
        )
    return os.path.normpath(name)


def _check_batch_file(executable: str, arguments: list[Template]) -> None:
    """Windows hands a batch file to cmd.exe, from which no quoting keeps every character."""
    if _RUNS_BATCH_FILES and executable.lower().endswith((".bat", ".cmd")):
        texts = (part for word in arguments for part in word._resolved(()) if isinstance(part, str))
        for text in (executable, *texts):
            if special := _SPECIAL_TO_CMD.search(text):
                raise ValueError(
                    f"Windows runs {executable} through a shell, which would act on the "
                    f"{special[0]!r} in {text!r}; name the program that it starts, or put that "
                    "text into a template"
                )


def _is_inside(name: str) -> bool:
    path = PurePath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _words(arguments: Any) -> list[str]:
    is_list = isinstance(arguments, Iterable) and not isinstance(arguments, str | bytes | Mapping)
    words = list(arguments) if is_list else []
    if not words or not all(isinstance(word, str | os.PathLike | int | float) for word in words):
        raise ValueError(
            "arguments must be a list of the program and its arguments, such as ['ccx', 'job'], "
            f"since no shell splits them; not {arguments!r}"
        )
    return [os.fspath(word) if isinstance(word, os.PathLike) else str(word) for word in words]


def _sources(keyword: str, given: Files, base: Path) -> dict[str, Path]:
    """From each file's name in the solve's folder to where it is now."""
    if isinstance(given, Mapping):
        pairs: list[tuple[Any, Any]] = list(given.items())
    else:
        is_list = isinstance(given, Iterable) and not isinstance(given, str)
        pairs = [(None, path) for path in (given if is_list else [given])]  # type: ignore[union-attr]
    sources: dict[str, Path] = {}
    for name, path in pairs:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path).strip():
            raise ValueError(f"{keyword} must hold paths, not {path!r}")
        source = base / Path(path).expanduser()
        if not source.exists():
            raise ValueError(f"{keyword}: there is no file {source}")
        name = inner_name(keyword, source.name if name is None else name)
        if name in sources:
            raise ValueError(f"{keyword} has two files named {name}; map names to their paths")
        sources[name] = source
    return sources


def _read(source: Path) -> _TemplateFile:
    try:
        content = source.read_bytes()
    except OSError as error:
        raise ValueError(f"templates: {source} cannot be read: {error.strerror}") from None
    encoding = encoding_of(content)
    template = Template.parse(content.decode(*encoding), f"the template {source.name}")
    return _TemplateFile(template, encoding, os.access(source, os.X_OK), source)
