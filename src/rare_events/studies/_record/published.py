"""The committed record of the paper scale: for each study, its runs and a manifest."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rare_events.studies._record.rows import Row, read_rows, write_whole
from rare_events.studies.study import Study

FORMAT_VERSION = 1
# Manifests that earlier releases wrote have no "commits", and nothing depends on that entry.
_REQUIRED = ("study", "root_seed", "sha256", "core_seconds", "machines")


def publish(
    folder: Path, study: Study, root_seed: int, runs: Path, timings: list[dict[str, Any]]
) -> None:
    """Store a study's runs. `timings` holds each job's core time and `provenance()`."""
    content = runs.read_bytes()
    machines = {json.dumps(timing["machine"]): timing["machine"] for timing in timings}
    manifest = {
        "format_version": FORMAT_VERSION,
        "study": asdict(study),
        "root_seed": root_seed,
        "sha256": hashlib.sha256(content).hexdigest(),
        "core_seconds": round(sum(timing["core_seconds"] for timing in timings), 1),
        "commits": sorted({timing.get("commit", "unknown") for timing in timings}),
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


def read_record(folder: Path, study: Study, root_seed: int) -> list[Row]:
    """A study's published runs, if they are intact and are those that config/ asks for."""
    return read_rows(checked_runs(folder, study, root_seed))


def checked_runs(folder: Path, study: Study, root_seed: int) -> Path:
    """The file that `read_record` reads."""
    manifest, runs = read_manifest(folder, study.name), folder / f"{study.name}.csv.gz"
    if hashlib.sha256(runs.read_bytes()).hexdigest() != manifest["sha256"]:
        raise ValueError(f"{runs} does not match the checksum in its manifest")
    if (manifest["study"], manifest["root_seed"]) != (asdict(study), root_seed):
        raise ValueError(f"{runs} was computed with another seed or other settings than config/")
    return runs
