"""A study's grid must be of a size that can be built, and each of its settings must count once."""

import json

from replication.runs.rows import MEASUREMENTS
from replication.runs.study import Study

MOST_SETTINGS = 10_000
MOST_RUNS = 1_000_000  # in all settings; a summary holds them in memory
# Columns of the run records, and what the workflow passes or adds itself.
_RESERVED = {*MEASUREMENTS, "run", "runs", "variant", "study", "seed"}


def check_grid(study: Study) -> None:
    if fault := _too_large(study) or _clashing_name(study) or _doubled_setting(study):
        raise ValueError(f"study {study.name}: {fault}")


def _too_large(study: Study) -> str | None:
    if (settings := study.size // study.runs) > MOST_SETTINGS:
        return f"its grid has {settings:,} settings, and the limit is {MOST_SETTINGS:,}"
    if study.size > MOST_RUNS:
        return f"it has {study.size:,} runs in all, and the limit is {MOST_RUNS:,}"
    return None


def _clashing_name(study: Study) -> str | None:
    for name in study.setting_names:
        if name in _RESERVED:
            return f"the records use the name {name!r}; rename that setting"
        if name in study.settings and name in study.model_settings:
            return f"{name!r} is in both model_settings and settings; rename one of them"
        if name in study.settings and all(name in case for case in study.cases):
            return f"{name!r} in settings would be ignored, since each of its cases sets it"
    return None


def _doubled_setting(study: Study) -> str | None:
    """1 and 1.0 give the same seeds, 7 and "7" the same cell, and "nan" reads as an empty cell."""
    seen: set[str | tuple[str, ...]] = set()
    for setting in study.grid():
        cells = tuple("" if cell == "nan" else cell for cell in study.columns(setting).values())
        identity = study.identity(setting)
        if cells in seen or identity in seen:
            return f"its grid has the setting {json.dumps(setting, ensure_ascii=False)} twice"
        seen |= {cells, identity}
    return None
