"""What a workflow script is told: its settings, input files and output files."""

import atexit
import gc
import json
import os
import secrets
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from rare_events._util.types import Array
from rare_events.studies._guard import Guard
from rare_events.studies._seeds import stable_seed


@dataclass(frozen=True)
class Job:
    """`inputs[kind][name]` and `outputs[kind]` are paths.

    `changes` is a sentence on how the job's data depart from the published ones, if they do.
    `texts` names the settings of each study that hold text, such as "007".
    """

    name: str
    scale: str
    outputs: dict[str, str]
    inputs: dict[str, dict[str, str]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    root_seed: int = 0
    changes: str = ""
    texts: dict[str, list[str]] = field(default_factory=dict)
    _guard: Guard | None = None

    @classmethod
    def from_snakemake(cls, snakemake: Any) -> Self:
        """The job of a rule with `script:`. What the script prints goes to the rule's log."""
        if not hasattr(snakemake, "started_job"):
            for log in snakemake.log[:1]:
                with Path(log).open("w") as file:
                    for stream in (sys.stdout, sys.stderr):
                        os.dup2(file.fileno(), stream.fileno())
            snakemake.started_job = job = cls._start(**snakemake.params.job)
            for index, (kind, draft) in enumerate(job.outputs.items()):
                snakemake.output[index] = draft
                setattr(snakemake.output, kind, draft)
        return snakemake.started_job

    @classmethod
    def from_command_line(cls) -> Self:
        """The job of a rule with `shell:`, which passes it on the standard input."""
        if snakemake := getattr(sys.modules["__main__"], "snakemake", None):
            return cls.from_snakemake(snakemake)
        return cls._start(**json.load(sys.stdin))

    @classmethod
    def _start(cls, guard: dict[str, Any], outputs: dict[str, str], **fields: Any) -> Self:
        """The script writes drafts, which become the outputs if the guard agrees at its end."""
        # Searching the libraries' own objects for garbage takes a quarter of a short job.
        gc.freeze()
        atexit.register(gc.freeze)
        drafts = {kind: _draft(Path(path)) for kind, path in outputs.items()}
        moves = {Path(drafts[kind]): path for kind, path in outputs.items()}
        job = cls(outputs=drafts, _guard=Guard(**guard), **fields)
        atexit.register(_finish, job, moves, os.getpid())
        return job

    def check(self) -> None:
        """Raise if what the job has computed so far is not what the build has planned."""
        if self._guard:
            self._guard.check()

    @property
    def is_trial(self) -> bool:
        return self.scale not in ("paper", "published")

    def input(self, kind: str, name: str) -> Path:
        if name not in self.inputs.get(kind, {}):
            raise KeyError(f"{self.name} reads {kind} {name!r}: list it in its entry in config/")
        return Path(self.inputs[kind][name])

    def output(self, kind: str) -> Path:
        return Path(self.outputs[kind])

    def seed(self, **labels: Any) -> int:
        """This job's seed for the draw that `labels` name."""
        return stable_seed(self.root_seed, self.name, labels, 0)

    def save_samples(self, **arrays: Any) -> None:
        np.savez(self.output("samples"), **arrays)

    def samples(self, name: str) -> dict[str, Array]:
        with np.load(self.input("samples", name)) as stored:
            return dict(stored)


def _draft(output: Path) -> str:
    """Beside the output and with its suffix, which tells a library the format."""
    for left_behind in output.parent.glob(f".draft-????????-{output.name}"):
        left_behind.unlink(missing_ok=True)
    return str(output.with_name(f".draft-{secrets.token_hex(4)}-{output.name}"))


def _finish(job: Job, moves: dict[Path, str], process: int) -> None:
    if os.getpid() != process or hasattr(sys, "last_value"):  # a child, or the script has raised
        return
    try:
        job.check()
        if missing := [output for draft, output in moves.items() if not draft.exists()]:
            raise RuntimeError(f"the script did not write {', '.join(missing)}")
        for draft, output in moves.items():
            draft.replace(output)
    except (OSError, RuntimeError) as error:
        print(error, file=sys.stderr, flush=True)
        os._exit(1)  # raising here would leave the status at 0
