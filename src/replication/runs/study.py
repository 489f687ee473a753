"""A study: one estimator on one model, over a grid of settings, repeated with fixed seeds."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rare_events.studies._seeds import stable_seed

Setting = dict[str, Any]


@dataclass(frozen=True)
class Study:
    """In `model_settings` and `settings` a list is an axis of the grid; `cases` is one more."""

    name: str
    model: str
    estimator: str
    runs: int
    model_settings: Mapping[str, Any] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    cases: list[Setting] = field(default_factory=lambda: [{}])

    def grid(self) -> list[Setting]:
        """Each setting, with the model's and the estimator's keywords side by side."""
        return [
            dict(zip(self._axes, point, strict=True)) | case
            for case in self.cases
            for point in itertools.product(*self._axes.values())
        ]

    def tasks(self) -> Iterator[tuple[Setting, int]]:
        """Every (setting, run index), in the order of the study's record."""
        return itertools.product(self.grid(), range(self.runs))

    def identity(self, setting: Setting) -> str:
        """Two settings are one if they give the same seeds, and the model the same keywords."""
        return f"{stable_seed(0, ' '.join(sorted(self.model_settings)), setting, 0):x}"

    def columns(self, setting: Setting) -> dict[str, str]:
        """The setting as the record writes it."""
        return {name: str(setting.get(name, "")) for name in self.setting_names}

    @property
    def size(self) -> int:
        """The number of runs in all settings."""
        return self.runs * len(self.cases) * math.prod(map(len, self._axes.values()))

    @cached_property
    def setting_names(self) -> list[str]:
        return list(dict.fromkeys(itertools.chain(self._axes, *self.cases)))

    @property
    def text_settings(self) -> list[str]:
        pairs = (pair for setting in self.grid() for pair in setting.items())
        return sorted({name for name, value in pairs if isinstance(value, str)})

    @cached_property
    def _axes(self) -> dict[str, list[Any]]:
        return {name: as_list(v) for name, v in {**self.model_settings, **self.settings}.items()}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
