"""Placeholders in captions, so that a caption states the settings of the scale that was built."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rare_events.studies.study import Setting, as_list

_PLACEHOLDER = re.compile(r"\{\{(?:(\w+)\.)?(\w+)\}\}")


def fill_caption(output: str, caption: str, settings: Mapping[str, Sequence[Setting]]) -> str:
    """Replace {{key}} by its values in all `settings`, and {{name.key}} by those in one of them."""

    def values_in_words(placeholder: re.Match[str]) -> str:
        origin, key = placeholder.groups()
        values = [
            value
            for name, grid in settings.items()
            if origin in (None, name)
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


def _in_words(value: Any) -> str:
    return f"{value:,.10g}" if type(value) in (int, float) else str(value)
