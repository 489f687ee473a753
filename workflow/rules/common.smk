# The configuration, the jobs' environment, and the helpers with which the rules are written.

import json
import os
import sys
from contextlib import contextmanager

from snakemake.exceptions import WorkflowError

sys.path.insert(0, str(ROOT / "src"))

from rare_events.studies._cache.build import Build, Task
from rare_events.studies._cache.computations import Computations
from rare_events.studies._cache.environment import exports
from rare_events.studies._cache.timers import cancel_timers_at_exit
from rare_events.studies._catalogue import outputs
from rare_events.studies._catalogue.catalogue import Catalogue, check, read_checked
from rare_events.studies._catalogue.written_rules import written_rules


@contextmanager
def plain_errors():
    """A mistake in the configuration gets its message, and no traceback."""
    try:
        yield
    except ValueError as error:
        raise WorkflowError(str(error)) from None


with plain_errors():
    # A module that is given a `config` skips the directive `configfile`.
    config.update(read_checked(ROOT, "config/config.yaml", "config") | GIVEN)
    check(ROOT, config, "config", "--config")
    SCALE = config["scale"]
    OWN = Path(config["own"]).expanduser() if "own" in config else None
    RECORD = ROOT / "resources" / "published"
    BUILD = Build(ROOT, SCALE, leads=workflow.is_main_process)
    CATALOGUE = Catalogue(ROOT, config["sources"], SCALE, OWN, config)
    COMPUTED = Computations(BUILD, CATALOGUE, config["seed"], RECORD)
    EXPORTS = exports(ROOT / ".cache")

RESULTS, FIGURES, LOGS = (f"{folder}/{SCALE}" for folder in ("results", "figures", "logs"))
SCRIPTS = os.path.relpath(ROOT / "workflow" / "scripts")
ENVIRONMENT = str(ROOT / "environment.yml")
STAMPED = {}  # the task of each rule that has called `stamp`

cancel_timers_at_exit()
shell.prefix("set -euo pipefail; {EXPORTS}; ")
# So that `python` is this interpreter, also if its environment was not activated.
os.environ.update(PATH=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]))


wildcard_constraints:
    study=r"\w+",
    name=r"\w+",
    source=r"\w+",
    part=r"\d+",
    key=r"[0-9a-f]+",


def summaries(*studies):
    """These studies' summaries, by name. A script may read their runs too."""
    return {study: COMPUTED.summary(study) for study in studies}


def samples(*names):
    return {f"{name}_samples": COMPUTED.samples(name) for name in names}


def verdicts(*sources):
    return {f"{source}_verdicts": COMPUTED.verdicts(source) for source in sources}


def stamp(rule, settings=None, files=()):
    """The input that is new whenever the rule's outputs are stale; see `_cache/stamps.py`.

    The script finds `settings` in its `Job`. `files` are committed files that it reads.
    """
    task = STAMPED[rule] = Task(rule, [], settings or {}, files=list(files))
    if entry := CATALOGUE.outputs.get(rule):
        label = f"{CATALOGUE.titles[entry['source']]}: {outputs.label(entry)}"
        task.settings |= entry.get("settings", {}) | {"label": label, "caption": entry["caption"]}
        task.files += entry.get("files", [])
        task.changes = CATALOGUE.changes("outputs", rule)
    return BUILD.stamp(rule)


def figure(path, data=True):
    """A figure's PNG and PDF files, and its plotted numbers unless it is a sketch."""
    return shown(path, ["png", "pdf", *["csv"] * data])


def table(path, data=True):
    return shown(path, ["html", "md", *["csv"] * data])


def shown(path, kinds):
    """The first of these files goes into Snakemake's report."""
    source, stem = path.split("/")
    if (entry := CATALOGUE.outputs.get(f"{source}_{stem}")) is None:
        raise WorkflowError(f"config/{source}.yaml needs the output {stem}, with its caption")
    files = {kind: f"{FIGURES}/{path}.{kind}" for kind in kinds}
    files[kinds[0]] = report(
        files[kinds[0]],
        caption="../report/caption.rst",
        category=CATALOGUE.titles[source],
        labels={"Item": outputs.label(entry)},
    )
    return files


def page(name):
    return {kind: f"{FIGURES}/{name}.{kind}" for kind in ("html", "md", "csv")}


def job(wildcards, input, output):
    """The parameter from which a script makes its `rare_events.studies.job.Job`."""
    with plain_errors():
        return BUILD.describe(input.stamp, output)


def job_argument(wildcards, input, output):
    """The same for `shell:`, which unlike `script:` does not rerun when a comment changes."""
    return json.dumps(job(wildcards, input, output))


def needed_by(job):
    return BUILD.tasks[BUILD.stamp(job)].inputs


def renew_stamps():
    """Complete each stamped rule's task from the rule itself, and let the build judge them all."""
    if rules.has("summarise"):
        BUILD.prefix = Path(rules.summarise.output.csv).parents[3]
    for name, task in STAMPED.items():
        if rules.has(name):
            defined, written = getattr(rules, name), written_rules(ROOT).get(name)
            unread = {defined.input.stamp, *defined.input.get("linked", [])}
            task.inputs = BUILD.unprefixed(file for file in defined.input if file not in unread)
            task.outputs = BUILD.unprefixed(defined.output)
            if written:
                task.code, task.rule = [written.script], written.text
            else:
                drawn_by = outputs.script_file(ROOT, CATALOGUE.outputs[name])
                task.code = [ROOT / "workflow" / "scripts" / "run_script.py", drawn_by]
            BUILD.add(name, task)
    if index := STAMPED.get("index"):  # it shows everything, so it names every change
        index.changes = BUILD.all_changes()
    BUILD.renew_stamps()


def require_publishable(*scales):
    """Refuse to write the record or the gallery from anything but the published configuration."""
    if SCALE not in scales:
        raise WorkflowError(f"this rule needs --config scale={' or '.join(scales)}, not {SCALE}")
    if OWN:
        raise WorkflowError("the record and the gallery cannot hold your studies; leave out `own`")
    if changes := BUILD.all_changes():
        raise WorkflowError(
            f"the record and the gallery cannot hold a changed build: {'; '.join(changes)}"
        )


def parts_and_reference(wildcards):
    with plain_errors():
        CATALOGUE.check_reference(wildcards.study)
    return needed_by(f"summarise/{wildcards.study}")
