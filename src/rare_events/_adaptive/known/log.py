"""What a result keeps of its solves. All is worked out on first use, since few runs need it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from rare_events._adaptive.core.diagnostics import Estimate
from rare_events._adaptive.known.components import Components
from rare_events._adaptive.known.table import Batch, as_columns
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.problem import Hierarchy
from rare_events.results.answers import _ByName, _Component, _FinishedRecord


class SolveLog:
    """`own` solves were paid for by the result, and `others` only taught its surrogate."""

    def __init__(
        self,
        levels: Hierarchy,
        own: Sequence[Batch],
        others: Sequence[Batch],
        found: tuple[Run, Estimate] | None = None,
    ) -> None:
        self._levels, self._own, self._all, self._system = levels, own, [*others, *own], None
        if found is not None and levels[-1].system is not None:
            self._system = Components(levels, self._all, found[1], found[0]._components)

    def __reduce__(self) -> tuple[Any, ...]:
        """A result pickles even if its problem does not."""
        tables = self.solves, self.solves_and_known
        return _FinishedRecord, (*tables, self.components, self.design_point_components)

    @cached_property
    def solves(self) -> _ByName[Array]:
        return _ByName(as_columns(self._levels, self._own).items())

    @property
    def solves_and_known(self) -> _ByName[Array]:
        if len(self._own) == len(self._all):
            return self.solves
        return _ByName(as_columns(self._levels, self._all).items())

    @property
    def components(self) -> _ByName[_Component]:
        if self._system is None:
            return _ByName(reason="The problem is no system.")
        return self._system.by_name

    @property
    def design_point_components(self) -> tuple[str, ...]:
        return () if self._system is None else self._system.at_design_point
