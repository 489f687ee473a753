"""The committed record of the paper scale: for each study, its runs and a manifest."""

import hashlib
import json
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from replication.runs.files import write_whole
from replication.runs.rows import Row, read_rows
from replication.runs.study import Study

FORMAT_VERSION = 1
# Manifests that earlier releases wrote have no "commits", and nothing depends on that entry.
_REQUIRED = ("study", "root_seed", "sha256", "core_seconds", "machines")


def publish(
    folder: Path,
    study: Study,
    root_seed: int,
    runs: Path,
    core_seconds: float,
    origins: list[dict[str, Any]],
) -> None:
    """Store a study's runs. `origins` are from `provenance()`."""
    content = runs.read_bytes()
    machines = {json.dumps(origin["machine"]): origin["machine"] for origin in origins}
    manifest = {
        "format_version": FORMAT_VERSION,
        "study": asdict(study),
        "root_seed": root_seed,
        "sha256": hashlib.sha256(content).hexdigest(),
        "core_seconds": round(core_seconds, 1),
        "commits": sorted({origin["commit"] for origin in origins}),
        "machines": list(machines.values()),
    }
    write_whole(folder / f"{study.name}.csv.gz", content)
    write_whole(folder / f"{study.name}.json", (json.dumps(manifest, indent=1) + "\n").encode())


def read_manifest(folder: Path, name: str) -> dict[str, Any]:
    path = folder / f"{name}.json"
    if not path.exists():
        raise ValueError(f"the published record has no study {name}")
    try:
        manifest = json.loads(path.read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} is damaged: {error}") from None
    if not isinstance(manifest, dict):
        raise ValueError(f"{path} is damaged: it holds no manifest")
    if manifest.get("format_version") != FORMAT_VERSION:
        found = manifest.get("format_version")
        raise ValueError(f"{path} has format version {found}; this release reads {FORMAT_VERSION}")
    if missing := [key for key in _REQUIRED if key not in manifest]:
        raise ValueError(f"{path} is damaged: it lacks {', '.join(missing)}")
    return manifest


def published_study(folder: Path, study: Study, root_seed: int) -> Study | None:
    """The record's study of this name, if it ran the same functions from the same seed."""
    if not (folder / f"{study.name}.json").exists():
        return None
    manifest = read_manifest(folder, study.name)
    published = Study(**manifest["study"])
    found = manifest["root_seed"], published.model, published.estimator
    return published if found == (root_seed, study.model, study.estimator) else None


def recorded_runs(record: Path, study: Study, root_seed: int) -> list[int]:
    """For each of the study's settings, how many of its first runs the record holds."""
    published = published_study(record, study, root_seed)
    held = (
        dict.fromkeys(map(published.identity, published.grid()), published.runs)
        if published
        else {}
    )
    return [min(held.get(study.identity(setting), 0), study.runs) for setting in study.grid()]


def is_as_published(record: Path, study: Study, root_seed: int) -> bool:
    published = published_study(record, study, root_seed)
    return published is not None and json.dumps(asdict(published)) == json.dumps(asdict(study))


def read_runs_by_task(folder: Path, study: Study, root_seed: int) -> list[list[Row]]:
    """The rows of each of the study's tasks, if the record holds each once and no other."""
    rows, names = read_record(folder, study, root_seed), [*study.setting_names, "run"]
    groups = [(key, list(run)) for key, run in groupby(rows, lambda row: [*map(row.get, names)])]
    settings = [study.columns(setting).values() for setting in study.grid()]
    expected = [[*setting, str(run)] for setting in settings for run in range(study.runs)]
    is_doubled = any(len({row["variant"] for row in run}) < len(run) for _, run in groups)
    if is_doubled or [key for key, _ in groups] != expected:
        raise ValueError(f"the record of {study.name} does not hold exactly the study's runs")
    return [run for _, run in groups]


def read_record(folder: Path, study: Study, root_seed: int) -> list[Row]:
    """A study's published runs, if they are intact and are those that config/ asks for."""
    return read_rows(checked_runs(folder, study, root_seed))


def checked_runs(folder: Path, study: Study, root_seed: int) -> Path:
    """The file that `read_record` reads."""
    manifest, runs = read_manifest(folder, study.name), folder / f"{study.name}.csv.gz"
    if hashlib.sha256(runs.read_bytes()).hexdigest() != manifest["sha256"]:
        raise ValueError(
            f"{runs} does not match the checksum in its manifest, as after a `publish` that was "
            f"cut short. Run that again, or go back with `git restore {folder}`"
        )
    if (manifest["study"], manifest["root_seed"]) != (asdict(study), root_seed):
        raise ValueError(f"{runs} was computed with another seed or other settings than config/")
    return runs
