"""What a workflow script is told: its settings, input files and output files."""

import atexit
import gc
import json
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from rare_events._types import Array
from rare_events.studies._cache.stamps import Stamp, Transaction
from rare_events.studies.study import stable_seed


@dataclass(frozen=True)
class Job:
    """`inputs[kind][name]` and `outputs[kind]` are paths.

    `changes` is a sentence on how the job's data depart from the published ones, if they do.
    """

    name: str
    scale: str
    outputs: dict[str, str]
    inputs: dict[str, dict[str, str]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    root_seed: int = 0
    changes: str = ""

    @classmethod
    def from_snakemake(cls, snakemake: Any) -> Self:
        """The job of a rule with `script:`. What the script prints goes to the rule's log."""
        if not hasattr(snakemake, "started_job"):
            for log in snakemake.log[:1]:
                with Path(log).open("w") as file:
                    for stream in (sys.stdout, sys.stderr):
                        os.dup2(file.fileno(), stream.fileno())
            snakemake.started_job = job = cls._start(dict(snakemake.params.job))
            for index, (kind, draft) in enumerate(job.outputs.items()):
                snakemake.output[index] = draft
                setattr(snakemake.output, kind, draft)
        return snakemake.started_job

    @classmethod
    def from_command_line(cls) -> Self:
        """The job of a rule with `shell:`, which passes it as the one argument."""
        if snakemake := getattr(sys.modules["__main__"], "snakemake", None):
            return cls.from_snakemake(snakemake)
        return cls._start(json.loads(sys.argv[1]))

    @classmethod
    def _start(cls, fields: dict[str, Any]) -> Self:
        # Searching the libraries' own objects for garbage takes a quarter of a short job.
        gc.freeze()
        atexit.register(gc.freeze)
        if stamp := fields.pop("stamp", None):
            transaction = Transaction(Stamp(**stamp), fields["outputs"])
            fields["outputs"] = transaction.drafts
            atexit.register(_finish, transaction, os.getpid())
        return cls(**fields)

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


def _finish(transaction: Transaction, process: int) -> None:
    """Put the files of a script that raised nothing into place."""
    if os.getpid() != process:
        return
    try:
        if not hasattr(sys, "last_value"):
            transaction.commit()
    except (OSError, RuntimeError, ValueError) as error:
        transaction.discard()
        print(error, file=sys.stderr, flush=True)
        os._exit(1)  # raising here would leave the status at 0
    transaction.discard()
