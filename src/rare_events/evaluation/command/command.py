"""One solve by an external program, from its inputs to G."""

import os
import shutil
import signal
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.evaluation.arguments import Call, ExternalSolver, Layout, _RandomInput
from rare_events.evaluation.command import process
from rare_events.evaluation.command._rounding import warn_of_rounding
from rare_events.evaluation.command.deck import Deck, Files, PathLike, inner_name
from rare_events.evaluation.command.output import (
    _UnclearOutput,
    as_number,
    end_of,
    last_numbers,
    text_of,
)
from rare_events.evaluation.command.template import Template
from rare_events.evaluation.errors import (
    FailedSolveError,
    LimitStateError,
    described,
    no_such_input,
)
from rare_events.evaluation.reader import Reader
from rare_events.evaluation.values import point_values

# SIGKILL and SIGTERM, and what a shell makes of them. A scheduler sends them when a job's time is
# up, and the worker may live just long enough to report a failure that the model never had.
_ENDED_FROM_OUTSIDE = (-9, -15, 128 + 9, 128 + 15)
# A shell or the loader could not run the solver, or could not find it or its libraries.
_NOT_STARTED = (126, 127)


class _Failure(Exception):
    """Why a solve gave no value."""

    def __init__(self, reason: str, status: int | None = None) -> None:
        super().__init__(reason)
        self.may_be_chance = status in _ENDED_FROM_OUTSIDE


class Command(ExternalSolver):
    """Any executable as the limit-state function of a `Problem`.

    Each solve runs in a new folder, with no shell. `{{name}}` in a template, an argument or `env`
    becomes that input's value in at most 20 characters; `{{name:10.3e}}` takes a Python format.
    A crash, a timeout or a missing result is a failed solve under the problem's `on_nan`. Output
    that could mean two numbers is always an error.

    Args:
        arguments: the program and its arguments, as a list.
        templates: files that are filled in and written to the solve's folder under their own
            names, or a mapping from the name there to the file.
        files: likewise, files or folders that are copied unchanged.
        stdin: the name of a template or file that the program reads from standard input.
        output: the file that holds the result; by default, standard output.
        read: a function from the output's text to G. Further parameters named like inputs receive
            them, and `folder` and `path` receive the solve's folder and its output file. By default
            G is the last number; a system's components are those of the last line that has any.
        timeout: the seconds after which the program and all that it started are ended.
        env: environment variables to add.
        base: the folder from which relative paths start; by default, the current one.
        workdir: where the solves' folders are made, and where those of failed solves stay; by
            default, the system's temporary folder.

    Example:
        >>> import sys
        >>> from scipy import stats
        >>> from rare_events import Command, Problem
        >>> solver = Command([sys.executable, "-c", "print('margin', {{limit}} - {{load}})"])
        >>> solver(limit=8, load=5.5)
        2.5
        >>> Problem(solver, inputs={"limit": 8, "load": stats.norm(5, 1)})([[0.0], [4.0]])
        array([ 3., -1.])
    """

    def __init__(
        self,
        arguments: Sequence[PathLike],
        *,
        templates: Files = (),
        files: Files = (),
        stdin: str | None = None,
        output: str | None = None,
        read: Callable[..., Any] | None = None,
        timeout: float | None = None,
        env: Mapping[str, Any] | None = None,
        base: PathLike | None = None,
        workdir: PathLike | None = None,
    ) -> None:
        if not isinstance(env, Mapping | None):
            raise ValueError(f"env must map names to values, not {env!r}")
        start = Path(base or ".").expanduser().absolute()
        variables = {str(name): str(value) for name, value in (env or {}).items()}
        self._env = {name: Template.parse(text, f"env {name}") for name, text in variables.items()}
        self._output = process.STDOUT if output is None else inner_name("output", output)
        self._deck = Deck(arguments, templates, files, start, self._output, variables.get("PATH"))
        self._stdin = None if stdin is None else inner_name("stdin", stdin)
        if self._stdin is not None and not self._deck.provides(self._stdin):
            raise ValueError(f"stdin must name one of the templates or files, not {stdin!r}")
        self._reader = None if read is None else Reader(read, ("folder", "path"))
        self._timeout = None if timeout is None else checks.positive("timeout", timeout)
        self._workdir = None if workdir is None else _writable(start / Path(workdir).expanduser())
        if self._workdir is not None and (source := self._deck._source_around(self._workdir)):
            raise ValueError(f"workdir lies in {source}, which would be copied into itself")

    def __call__(self, /, **inputs: float) -> Any:
        """Solve once, at the inputs given by name.

        Returns:
            What `read` returns, or else the last number of the output.
        """
        self._inputs_used(inputs)
        return self._solve({name: np.asarray(v).item() for name, v in inputs.items()}, False, ())

    def __repr__(self) -> str:
        return f"Command({self._deck.program!r})"

    def _bind(self, layout: Layout, system: bool) -> Call:
        layout.warn_of_unused(
            self._inputs_used(layout.declared), "the command has no placeholder for"
        )
        return partial(self._solve_at, layout, system)

    def _review(self, random: Mapping[str, _RandomInput], constants: Mapping[str, float]) -> None:
        warn_of_rounding(self._templates, random, constants)

    @property
    def _templates(self) -> list[Template]:
        return [*self._deck.templates, *self._env.values()]

    def _inputs_used(self, names: Collection[str]) -> set[str]:
        known, used = set(names), set()
        for template in self._templates:
            for name in template.names(known):
                if name not in known:
                    raise ValueError(
                        f"{template.where}: {{{{{name}}}}} {no_such_input(name, names)}"
                    )
                used.add(name)
        return used.union(self._reader.inputs_taken(names) if self._reader else ())

    def _solve_at(self, layout: Layout, system: bool, point: Array) -> Any:
        return self._solve(layout.by_name(point), system, layout._counts)

    def _solve(
        self,
        inputs: Mapping[str, float],
        system: bool,
        counts: Collection[str],
        *,
        is_repeat: bool = False,
    ) -> Any:
        with process.new_folder(self._workdir) as folder:
            keep = False
            try:
                self._run(folder, {n: int(v) if n in counts else v for n, v in inputs.items()})
                return self._read(folder, inputs, system)
            except _UnclearOutput as doubt:
                raise LimitStateError(
                    f"the output of {self._deck.program} for the input {described(inputs)} "
                    f"is not clear: {doubt}"
                ) from None
            except _Failure as failure:
                if keep := is_repeat or not failure.may_be_chance:
                    error = FailedSolveError(self._report(str(failure), folder, inputs))
                    error._scratch = folder if self._workdir is None else None
                    raise error from failure.__cause__
            finally:
                if not keep:
                    shutil.rmtree(folder, ignore_errors=True)
        return self._solve(inputs, system, counts, is_repeat=True)

    def _run(self, folder: Path, inputs: Mapping[str, float]) -> None:
        try:
            arguments = self._deck.write(folder, inputs)
            env = {name: template.fill(inputs) for name, template in self._env.items()}
            status = process.run(arguments, folder, self._stdin, env, self._timeout)
        except OSError as error:  # a full disk says nothing about the structure, whatever on_nan
            raise LimitStateError(f"{self._deck.program} could not be started: {error}") from error
        if status in _NOT_STARTED:
            raise LimitStateError(
                f"{self._deck.program} ended with exit status {status}, which means that a program "
                f"could not be found or started\n{end_of(folder / process.STDERR)}".rstrip()
            )
        if status is None:
            raise _Failure(f"it ran into its timeout of {self._timeout:g} s")
        if status < 0:
            raise _Failure(
                f"it was ended by signal {-status} ({signal.strsignal(-status)})", status
            )
        if status:
            raise _Failure(f"it ended with exit status {status}", status)

    def _read(self, folder: Path, inputs: Mapping[str, float], system: bool) -> Any:
        if not self._deck._has_new_output(folder):
            raise _Failure(f"it wrote no file {self._output}")
        try:
            value = self._value(folder, inputs, system)
        except _UnclearOutput:
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {error}" if self._reader else error
            raise _Failure(f"its output could not be read: {cause}") from error
        if np.isnan(point_values(value, np.empty(0), system=True)[0]).all():
            raise _Failure("its result is NaN or missing")
        return value

    def _value(self, folder: Path, inputs: Mapping[str, float], system: bool) -> Any:
        path = folder / self._output
        if self._reader is None:
            numbers = last_numbers(text_of(path), system=system)
            return numbers if system else numbers[-1]
        text = text_of(path) if self._reader.takes_output else None
        value = self._reader(text, inputs, folder=folder, path=path)
        if value is None:
            raise ValueError("read returned None")
        if isinstance(value, list | tuple):
            return [as_number(part) if isinstance(part, str) else part for part in value]
        return as_number(value) if isinstance(value, str) else value

    def _report(self, reason: str, folder: Path, inputs: Mapping[str, float]) -> str:
        lines = [f"{self._deck.program} failed for the input {described(inputs)}: {reason}"]
        titles = {self._output: self._output}
        titles |= {process.STDOUT: "its standard output", process.STDERR: "its standard error"}
        for name, title in titles.items():
            if end := end_of(folder / name):
                lines += [f"The end of {title}:", *(f"  {line}" for line in end.splitlines())]
        return "\n".join([*lines, f"Its folder is kept: {folder}"])


def _writable(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"workdir {folder} cannot be made: {error.strerror}") from None
    if not os.access(folder, os.W_OK):
        raise ValueError(f"workdir {folder} cannot be written")
    return folder
