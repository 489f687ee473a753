"""One job's share of a study: take the runs that earlier parts hold, and compute the others."""

import json
import os
import secrets
import shlex
import sys
import time
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path

from rare_events.studies._seeds import stable_seed
from rare_events.studies.job import Job
from replication.cache.parts import Part, named_runs
from replication.runs.arithmetic import pinned_environment
from replication.runs.files import visible, write_whole
from replication.runs.machine import provenance
from replication.runs.simulation import simulate
from replication.runs.study import Setting, Study

_SECONDS_AT_RISK = 5
_REPEAT = """import os
import sys

os.environ.update({variables!r})
sys.path[:0] = os.environ["PYTHONPATH"].split(os.pathsep)

from replication.runs.simulation import simulate
from replication.runs.study import Study

print(simulate(Study(**{study!r}), {setting!r}, {run}, {root_seed}))
"""


def fill_part(job: Job, progress: Path) -> None:
    """Finished runs are saved in pieces beside the output, where they outlast a failure."""
    study, root_seed, output = Study(**job.settings["study"]), job.root_seed, job.output("runs")
    runs = _share(study, job.settings["held"], job.settings["part"], job.settings["parts"])
    stem, (key, plan) = "{part}.{key}".format(**job.settings), job.settings["key"].split("-")
    # The other parts of this plan hold other runs.
    others = [f for f in visible(output.parent, f"*.{key}-*") if f"-{plan}." not in f.name]
    part = Part.read([*others, *visible(output.parent, f"{stem}.*.json.gz")], {r[0] for r in runs})
    lacking = [run for run in runs if run[0] not in part.runs]
    piece, start = Part(origins=[provenance()]), time.monotonic()

    def save_piece() -> None:
        job.check()
        if piece.runs:
            piece.write(output.with_name(f"{stem}.{secrets.token_hex(4)}.json.gz"))
            part.add(piece)
            piece.runs.clear()
        done = len(part.runs) - len(runs) + len(lacking)
        state = {"done": done, "of": len(lacking), "seconds": time.monotonic() - start}
        write_whole(progress, json.dumps(state).encode())

    next_save = start
    for name, setting, run in lacking:
        before = time.process_time()
        try:
            rows = simulate(study, setting, run, root_seed)
        except (Exception, SystemExit) as error:
            save_piece()
            script = progress.with_suffix(".py")
            _write_repeat(script, study, setting, run, root_seed)
            raise RuntimeError(
                f"run {run} of the study {study.name} failed, with the setting {setting} and the "
                f"seed {stable_seed(root_seed, study.name, setting, run)}. This job's "
                f"{len(part.runs)} finished runs are kept. To repeat that run alone:\n"
                f"  {shlex.join([sys.executable, str(script)])}"
            ) from error
        piece.runs[name] = {"rows": rows, "seconds": time.process_time() - before}
        if time.monotonic() >= next_save:
            save_piece()
            next_save = time.monotonic() + _SECONDS_AT_RISK
    save_piece()
    part.write(output)
    for saved in visible(output.parent, f"{stem}.*.json.gz"):
        saved.unlink(missing_ok=True)


def _share(study: Study, held: list[int], part: int, parts: int) -> list[tuple[str, Setting, int]]:
    """One job's runs. It takes every n-th and goes by their index, to mix cheap runs and dear."""
    runs = enumerate(named_runs(study))
    lacking = (run for place, run in runs if run[2] >= held[place // study.runs])
    return sorted(islice(lacking, part, None, parts), key=lambda run: run[2])


def _write_repeat(script: Path, study: Study, setting: Setting, run: int, root_seed: int) -> None:
    variables = {name: os.environ[name] for name in (*pinned_environment(), "PYTHONPATH")}
    alone = asdict(replace(study, cases=[setting]))
    values = {"study": alone, "setting": setting, "run": run, "root_seed": root_seed}
    script.write_text(_REPEAT.format(variables=variables, **values), "utf-8")
