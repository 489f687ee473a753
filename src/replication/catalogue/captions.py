"""Placeholders in captions, so that a caption states the settings of the scale that was built."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rare_events.studies._number import number
from replication.runs.study import Setting, as_list

_PLACEHOLDER = re.compile(r"\{\{(?:(\w+)\.)?(\w+)\}\}")


def fill_caption(output: str, caption: str, settings: Mapping[str, Sequence[Setting]]) -> str:
    """Replace {{key}} by its values in all `settings`, and {{name.key}} by those in one of them.

    The output's own settings have the name "output", and only {{output.key}} gives them.
    """

    def values_in_words(placeholder: re.Match[str]) -> str:
        origin, key = placeholder.groups()
        values = [
            value
            for name, grid in settings.items()
            if origin == name or (origin is None and name != "output")
            for setting in grid
            for value in as_list(setting.get(key, []))
        ]
        if not values:
            raise ValueError(
                f"{output}: the caption's {placeholder[0]} is no setting of its studies or samples"
            )
        *others, last = dict.fromkeys(map(_in_words, values))
        return f"{', '.join(others)} and {last}" if others else last

    return _PLACEHOLDER.sub(values_in_words, caption)


def own_settings_in(caption: str) -> list[str]:
    return [key for origin, key in _PLACEHOLDER.findall(caption) if origin == "output"]


def _in_words(value: Any) -> str:
    return number(value, 10) if type(value) in (int, float) else str(value)
