# The configuration, the paths, and how a script is called.

import json
import os
import shlex
import sys
from dataclasses import asdict
from pathlib import Path

from snakemake.exceptions import WorkflowError

ROOT = Path(workflow.basedir)
sys.path.insert(0, str(ROOT / "src"))

from rare_events.studies._catalogue import outputs
from rare_events.studies._catalogue.catalogue import Catalogue, check, code_file, read_checked
from rare_events.studies._claims.definitions import needs, read_claims
from rare_events.studies._cache.fingerprint import compiled_code_fingerprint, fingerprint, library_versions

try:
    if "own" in config:
        config.setdefault("scale", "published")
    for key, value in read_checked(ROOT, "config/config.yaml", "config").items():
        config.setdefault(key, value)
    check(ROOT, config, "config", "--config")
    SCALE = config["scale"]
    OWN = Path(config["own"]).expanduser() if "own" in config else None
    CATALOGUE = Catalogue(ROOT, config["sources"], SCALE, OWN)
    CLAIMS = read_claims(CATALOGUE)
except ValueError as error:
    raise WorkflowError(str(error)) from None

RESULTS, FIGURES, LOGS = (f"{folder}/{SCALE}" for folder in ("results", "figures", "logs"))
RECORD = os.path.relpath(ROOT / "resources" / "published")
ENVIRONMENT = str(ROOT / "environment.yml")
LAUNCHER = os.path.relpath(ROOT / "workflow" / "scripts" / "launch.py")  # see preload.smk
RUN_SCRIPT = f"python {shlex.quote(LAUNCHER)} " + "{params.script:q} {params.job:q} > {log:q} 2>&1"

# Jobs use this interpreter and this checkout, on one thread each.
os.environ |= {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]),
    "PYTHONPATH": str(ROOT / "src"),
    "NUMBA_NUM_THREADS": "1",
    "NUMBA_CACHE_DIR": str(ROOT / ".cache" / "numba" / compiled_code_fingerprint()),
    # Keep freed arrays in the process: faulting their pages in again costs up to a fifth.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}


wildcard_constraints:
    study=r"\w+",
    name=r"\w+",
    source=r"\w+",
    part=r"\d+",


def script_path(script):
    return os.path.relpath(ROOT / "workflow" / "scripts" / f"{script}.py")


def code_of(script, *more_files):
    """What a job's results depend on besides its settings: its modules and their libraries."""
    files = ROOT / "workflow" / "scripts" / f"{script}.py", *more_files
    return f"{fingerprint(*files)}; {library_versions(ROOT / 'requirements.lock', *files)}"


def job_text(name, files, inputs=None, **fields):
    """The one argument of a script; `rare_events.studies.job.Job` reads it."""
    return json.dumps(dict(name=name, scale=SCALE, outputs=files, inputs=inputs or {}, **fields))


def deferred(function, *arguments, **keywords):
    """A parameter computed only if its job is needed, and whose braces are not wildcards."""
    return lambda wildcards: function(*arguments, **keywords)


def paths_in(inputs):
    return [path for paths in inputs.values() for path in paths.values()]


def require_scale(*scales, result=None):
    """The result, unless a rule was asked for at a scale where it makes no sense."""
    if SCALE not in scales:
        raise WorkflowError(f"this rule needs --config scale={' or '.join(scales)}, not {SCALE}")
    if OWN:
        raise WorkflowError("the record and the gallery cannot hold your studies; leave out `own`")
    return result


def part_files(study, part):
    return {
        "rows": f"{RESULTS}/parts/{study}/{part}.csv.gz",
        "timing": f"{LOGS}/timings/{study}/{part}.json",
    }


def parts(study, kind):
    jobs = range(CATALOGUE.studies[study]["jobs"])
    return {str(part): part_files(study, part)[kind] for part in jobs}


def record_files(study):
    return {"runs": f"{RECORD}/{study}.csv.gz", "manifest": f"{RECORD}/{study}.json"}


def runs_file(study):
    return f"{RESULTS}/runs/{study}.csv.gz"


def summary_file(study):
    return f"{RESULTS}/summaries/{study}.csv"


def samples_file(name):
    return f"{RESULTS}/samples/{name}.npz"


def verdicts_file(source):
    return f"{RESULTS}/verdicts/{source}.csv"


def page_files(name):
    return {kind: f"{FIGURES}/{name}.{kind}" for kind in ("html", "md", "csv")}


def cached(studies=(), samples=(), verdicts=()):
    """The results of these studies, samples and sources' claims, as a job's inputs."""
    return {
        "runs": {study: runs_file(study) for study in studies},
        "summaries": {study: summary_file(study) for study in studies},
        "samples": {name: samples_file(name) for name in samples},
        "verdicts": {source: verdicts_file(source) for source in verdicts},
    }
