"""Which of a study's runs the record holds, and how the others are shared among jobs."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import groupby, islice
from pathlib import Path
from typing import Any

from rare_events.studies._record.published import checked_runs, read_manifest
from rare_events.studies._record.rows import MEASUREMENTS, Row, read_rows
from rare_events.studies.study import Setting, Study, stable_seed


def recorded_runs(record: Path, study: Study, root_seed: int) -> list[int]:
    """For each of the study's settings, how many of its first runs the record holds."""
    published, held = _published(record, study, root_seed), {}
    if published:
        held = {_identity(published, setting): published.runs for setting in published.grid()}
    return [min(held.get(_identity(study, setting), 0), study.runs) for setting in study.grid()]


def is_as_published(record: Path, study: Study, root_seed: int) -> bool:
    published = _published(record, study, root_seed)
    return published is not None and json.dumps(asdict(published)) == json.dumps(asdict(study))


def share(
    study: Study, recorded: list[int], part: int, parts: int
) -> Iterator[tuple[int, Setting, int]]:
    """One job's (place in the study, setting, run). Every n-th mixes cheap runs and dear."""
    lacking = (
        (task, setting, run)
        for task, (setting, run) in enumerate(study.tasks())
        if run >= recorded[task // study.runs]
    )
    return islice(lacking, part, None, parts)


def rows_from_record(record: Path, study: Study, root_seed: int) -> Iterator[tuple[int, Row]]:
    """The study's rows that the record holds, each with its run's place in the study."""
    if (published := _published(record, study, root_seed)) is None:
        return
    places = {_identity(study, setting): index for index, setting in enumerate(study.grid())}
    grid, names = study.grid(), study.setting_names
    rows = read_rows(checked_runs(record, published, root_seed))
    columns = [*published.setting_names, "run"]
    runs = groupby(rows, lambda row: [row[name] for name in columns])
    for (setting, run), (_, variants) in zip(published.tasks(), runs, strict=True):
        if run < study.runs and (place := places.get(_identity(published, setting))) is not None:
            which = {name: str(grid[place].get(name, "")) for name in names}
            for row in variants:
                measured = {name: row[name] for name in ("run", "variant", *MEASUREMENTS)}
                yield place * study.runs + run, which | measured


def _published(record: Path, study: Study, root_seed: int) -> Study | None:
    """The record's study of this name, if it ran the same functions from the same seed."""
    if not (record / f"{study.name}.json").exists():
        return None
    manifest = read_manifest(record, study.name)
    published = Study(**manifest["study"])
    found = manifest["root_seed"], published.model, published.estimator
    return published if found == (root_seed, study.model, study.estimator) else None


def _identity(study: Study, setting: Mapping[str, Any]) -> tuple[int, frozenset[str]]:
    """Two settings are one if they give the same seeds, and the model gets the same keywords."""
    return stable_seed(0, "", setting, 0), frozenset(study.model_settings)
