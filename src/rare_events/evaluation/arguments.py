"""How G receives its inputs: as the columns of one array, or by name."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from inspect import Parameter
from typing import Any, NamedTuple

import numpy as np

from rare_events._util.signature import signature_of
from rare_events._util.spelling import nearest_name
from rare_events._util.types import Array
from rare_events.evaluation.errors import listed, no_such_input

Call = Callable[[Array], Any]  # G as a function of the random inputs, in the problem's order

_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_NAMED = (*_POSITIONAL, Parameter.KEYWORD_ONLY)


@dataclass(frozen=True)
class Layout:
    """The names of a problem's inputs: `random` in the order of u, `declared` in the user's."""

    random: tuple[str, ...]
    declared: tuple[str, ...]
    constants: Mapping[str, float] = field(default_factory=dict)
    _counts: frozenset[str] = frozenset()  # random inputs that are whole numbers by nature

    def by_name(self, x: Array) -> dict[str, Any]:
        """Numbers for one point and vectors for a batch; a constant is always a number."""
        columns = x.tolist() if x.ndim == 1 else np.ascontiguousarray(x.T)
        given = {**dict(zip(self.random, columns, strict=True)), **self.constants}
        return {name: given[name] for name in self.declared}

    def as_array(self, x: Array, without: Collection[str] = ()) -> Array:
        if self.declared == self.random:
            return x
        columns = [value for name, value in self.by_name(x).items() if name not in without]
        return np.stack(np.broadcast_arrays(*columns), axis=-1, dtype=float)

    def warn_of_unused(self, used: Collection[str], reason: str) -> None:
        random = (name for name in self.declared if name not in self.constants)
        if unused := [name for name in random if name not in used]:
            message = f"{reason} {listed(unused)}, which therefore cannot affect G"
            warnings.warn(message, stacklevel=2)


class _RandomInput(NamedTuple):
    from_normal: Callable[[Array], Array]
    discrete: bool


class ExternalSolver(ABC):
    """A model outside Python, which solves one point at a time."""

    def _review(self, random: Mapping[str, _RandomInput], constants: Mapping[str, float]) -> None:
        """Warn if the values of these inputs would not reach the model as they are."""
        return

    @abstractmethod
    def _bind(self, layout: Layout, system: bool) -> Call:
        """G for these inputs, or a ValueError if they do not fit the model."""


@dataclass(frozen=True)
class _ByArray:
    function: Callable[..., Any]
    layout: Layout
    named_constants: tuple[str, ...]

    def __call__(self, x: Array) -> Any:
        constants = {name: self.layout.constants[name] for name in self.named_constants}
        return self.function(self.layout.as_array(x, constants), **constants)


@dataclass(frozen=True)
class _ByName:
    function: Callable[..., Any]
    layout: Layout
    positional: tuple[str, ...]
    keywords: tuple[str, ...]

    def __call__(self, x: Array) -> Any:
        inputs = self.layout.by_name(x)
        keywords = {name: inputs[name] for name in self.keywords}
        return self.function(*(inputs[name] for name in self.positional), **keywords)


def ways_to_call(
    function: Any, layout: Layout, system: bool, role: str = "limit_state"
) -> tuple[Call, ...]:
    """How to call G. Where its signature allows two ways, the first call decides between them.

    A function that can take one array always gets that chance, whatever its parameter is called.
    """
    if isinstance(function, ExternalSolver):
        return (function._bind(layout, system),)
    own = parameters_of(function, follow_wrapped=False)
    if own is None:
        return (_by_array(function, layout, ()),)
    # Behind (*args, **kwargs), a decorator may pass on the inputs as they come, or unpack an array.
    forwards = [p.kind for p in own[:1]] == [Parameter.VAR_POSITIONAL]
    wrapped = function.pyfunc if isinstance(function, np.vectorize) else function
    parameters = (parameters_of(wrapped) or own) if forwards else own

    named = [p for p in parameters if p.kind in _NAMED]
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
    taken = [n for n in layout.declared if takes_any or any(p.name == n for p in named)]
    positional = tuple(p.name for p in named if p.kind is p.POSITIONAL_ONLY and p.name in taken)
    by_name = _ByName(function, layout, positional, tuple(n for n in taken if n not in positional))
    missing = [p.name for p in named if p.default is p.empty and p.name not in layout.declared]
    leads_with_input = bool(named) and named[0].name in layout.declared
    constants = () if leads_with_input else _named_constants(named[1:], layout)
    by_array = _by_array(function, layout, constants)

    takes_array = _takes_one_array(parameters, constants)
    if not (takes_array or forwards):
        _check_names(role, named, missing, taken, layout)
        if role == "limit_state":
            layout.warn_of_unused(taken, "limit_state has no parameter for")
        return (by_name,)
    takes_all = set(layout.declared) - layout.constants.keys() <= set(taken)
    if missing or not leads_with_input or (takes_array and not takes_all):
        return (by_array,)
    return (by_name, by_array) if system or layout.constants else (by_array, by_name)


def _named_constants(named: list[Parameter], layout: Layout) -> tuple[str, ...]:
    by_keyword = (p.name for p in named if p.kind is not p.POSITIONAL_ONLY)
    return tuple(name for name in by_keyword if name in layout.constants)


def _by_array(function: Any, layout: Layout, constants: tuple[str, ...]) -> Call:
    plain = layout.declared == layout.random
    return function if plain else _ByArray(function, layout, constants)


def parameters_of(function: Any, *, follow_wrapped: bool = True) -> list[Parameter] | None:
    try:
        return list(signature_of(function, follow_wrapped=follow_wrapped).parameters.values())
    except (TypeError, ValueError):  # compiled functions need not have a signature
        return None


def _takes_one_array(parameters: list[Parameter], constants: tuple[str, ...]) -> bool:
    """Whether the array, and these constants by name, are all that the function requires."""
    if not parameters or parameters[0].kind not in (*_POSITIONAL, Parameter.VAR_POSITIONAL):
        return False
    further = (p for p in parameters[1:] if p.kind in _NAMED)
    return all(p.default is not p.empty or p.name in constants for p in further)


def _check_names(
    role: str, named: list[Parameter], missing: list[str], taken: list[str], layout: Layout
) -> None:
    for name in missing:
        raise ValueError(f"{role}'s parameter {name} {no_such_input(name, layout.declared)}")
    unused = set(layout.declared).difference(taken)
    for name in (p.name for p in named if p.name not in layout.declared):
        if meant := nearest_name(name, unused):
            raise ValueError(
                f"{role} would keep the default of its parameter {name} and never see "
                f"the input {meant}; give both the same name"
            )
