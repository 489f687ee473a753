"""The tasks that check the record and that write it."""

from collections.abc import Mapping
from dataclasses import asdict
from os.path import relpath
from pathlib import Path
from typing import Any

from replication.cache.plan import Task
from replication.record.published import read_manifest
from replication.record.standing import Line, Standing


def recomputing(
    standing: Standing, source: str, studies: list[str], config: Mapping[str, Any]
) -> Task:
    task = _comparing(standing, source, "recompute.py", studies)
    task.settings["verify_seed"] = config["verify_seed"]
    task.files = [standing.record / f"{name}.csv.gz" for name in studies]
    return task


def confirming(standing: Standing, config: Mapping[str, Any], build: str) -> Task:
    """Its job runs in every `build` that asks for it, since it writes more than its output."""
    edited = [entry for entry in standing.entries if standing.is_unconfirmed(*entry)]
    studies = [name for kind, name in edited if kind == "study"]
    task = _comparing(standing, "confirm_record", "confirm_record.py", studies)
    lines: list[Line] = []
    for kind, name in edited:
        (today, *files), before = standing.today(kind, name), standing.confirmed(kind, name)
        if kind == "study":  # another reference is no edit of code
            lines += [today._replace(entry=before.entry or today.entry), *files]
        else:
            lines += [today._replace(result=before.result), *files]
    task.settings |= {key: config[key] for key in ("verify_seed", "verify_seconds")}
    task.settings |= {"lines": sorted(set(lines)), "build": build}
    task.seconds = config["verify_seconds"]
    return task


def publishing(standing: Standing, kind: str, name: str, build: str) -> Task:
    settings: dict[str, Any] = {"record": relpath(standing.record), "build": build}
    settings["lines"] = standing.today(kind, name)
    if kind == "study":
        settings["study"] = asdict(standing.catalogue.study(name))
    return Task(name, [_script(standing, "publish.py")], settings, root_seed=standing.seed)


def _comparing(standing: Standing, name: str, script: str, studies: list[str]) -> Task:
    """It takes the studies as the record has them, whatever the configuration says now."""
    code = {file for study in studies for file in standing.code_of("study", study)}
    published = [read_manifest(standing.record, study)["study"] for study in studies]
    settings = {"record": relpath(standing.record), "studies": published}
    seconds = 1 + sum(standing.seconds_a_run(study) or 0 for study in studies)
    return Task(
        name,
        [_script(standing, script), *sorted(code)],
        settings,
        root_seed=standing.seed,
        seconds=seconds,
    )


def _script(standing: Standing, name: str) -> Path:
    return standing.catalogue.root / "workflow" / "scripts" / name
