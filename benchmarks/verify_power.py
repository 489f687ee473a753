"""What `verify` says of a record in which one study's estimates were scaled.

    python benchmarks/verify_power.py [SECONDS]

It recomputes one sample with this machine's rounding, and one with that of a processor without
AVX2 and FMA in NumPy and the C library. Then it judges each against every edited record in turn.
"""

import os
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

from replication.record.published import read_manifest
from replication.record.verification import _judge, _recompute_samples
from replication.runs.study import Study

RECORD = Path(__file__).parents[1] / "resources" / "published"
OTHER_ROUNDING = {
    "NPY_DISABLE_CPU_FEATURES": "X86_V3",
    "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-FMA4",
}


def scaled(sample, factor):
    def edited(rows):
        return [row | {"estimate": f"{factor * float(row['estimate']):.9e}"} for row in rows]

    return replace(sample, pairs=[replace(p, recorded=edited(p.recorded)) for p in sample.pairs])


def verdict(sample):
    outcome = _judge([sample])
    return "different" if outcome.faults else "unchecked" if outcome.unchecked else "confirmed"


def main(seconds=300):
    manifests = [read_manifest(RECORD, file.stem) for file in sorted(RECORD.glob("*.json"))]
    studies = [Study(**manifest["study"]) for manifest in manifests]
    for variables in ({}, OTHER_ROUNDING):
        os.environ.update(variables)
        samples, faults = _recompute_samples(
            RECORD, studies, manifests[0]["root_seed"], 0, float(seconds), workers=1
        )
        outcome = _judge(samples, faults)
        print(outcome.report())
        for factor in (1, 1.01, 2):
            counts = Counter(verdict(scaled(sample, factor)) for sample in samples)
            print(f"estimates × {factor}: {dict(sorted(counts.items()))}", flush=True)


if __name__ == "__main__":  # the worker processes import this file
    main(*sys.argv[1:])
