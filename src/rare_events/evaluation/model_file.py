"""A function in a user's Python file, named as `model.py:g`."""

import importlib.util
import inspect
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any, Self

import numpy as np

from rare_events._util.signature import signature_of
from rare_events.evaluation import FailedSolveError


class ModelError(RuntimeError):
    """The user's own code raised; the message holds its traceback."""


@dataclass(frozen=True)
class FileFunction:
    """It pickles as a path and a name, so that each worker process loads the file itself."""

    path: Path
    name: str

    @classmethod
    def find(cls, reference: Any, folder: Path) -> Self:
        """The function `file:name`, with the file taken relative to `folder`."""
        file, _, name = (part.strip() for part in str(reference).rpartition(":"))
        if not file or not name.isidentifier():
            raise ValueError(
                f"must name a file and a function, as in model.py:g, not {reference!r}"
            )
        path = (folder / Path(file.replace("\\", "/")).expanduser()).resolve()
        if not path.is_file():
            raise ValueError(f"there is no file {path}")
        if not callable(getattr(_load(path), name, None)):
            raise ValueError(f"{path.name} defines no function {name}")
        return cls(path, name)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        function = self._function
        with _blamed_on(self.path):
            return function(*args, **kwargs)

    @property
    def _function(self) -> Any:
        return getattr(_load(self.path), self.name)

    # The parameters decide whether the function gets its inputs by name, so `inspect` must see
    # them as it would without this wrapper, also behind a decorator's (*args, **kwargs).
    @property
    def __signature__(self) -> inspect.Signature:
        with suppress(TypeError, ValueError):  # compiled functions need not have one
            own = signature_of(self._function, follow_wrapped=False)
            if [p.kind for p in own.parameters.values()][:1] != [inspect.Parameter.VAR_POSITIONAL]:
                return own
        raise AttributeError("__signature__")

    @property
    def __wrapped__(self) -> Any:
        function = self._function
        return function.pyfunc if isinstance(function, np.vectorize) else function


@cache
def _load(path: Path) -> ModuleType:
    sys.path.insert(0, str(path.parent))  # as when it is run, so that it finds its neighbours
    # Under its own name it could replace a module that is in use.
    loader = SourceFileLoader(f"_limit_state_{path.stem}", str(path))
    spec = importlib.util.spec_from_file_location(loader.name, path, loader=loader)
    assert spec is not None
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    with _blamed_on(path):
        loader.exec_module(module)
    return module


@contextmanager
def _blamed_on(path: Path) -> Iterator[None]:
    try:
        yield
    except FailedSolveError:
        raise  # `on_nan` decides what follows
    except (Exception, SystemExit) as error:  # sys.exit(0) in a model must not pass for success
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != str(path):
            frames = frames.tb_next
        text = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
        raise ModelError(f"{path.name} raised an error:\n{text}") from None
