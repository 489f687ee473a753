"""Put one study or samples entry of a paper-scale build into the committed record."""

from pathlib import Path

from rare_events.studies.job import Job
from replication.cache.parts import Part
from replication.keys.fingerprint import content_hash
from replication.record.published import publish
from replication.record.standing import Line, confirm
from replication.runs.study import Study

job = Job.from_snakemake(snakemake)
record, (line, *files) = Path(job.settings["record"]), map(Line._make, job.settings["lines"])
result = job.input("runs" if line.kind == "study" else "samples", job.name)
if line.kind == "study":
    part = Part.read(map(Path, job.inputs["parts"].values()))
    seconds = sum(run["seconds"] for run in part.runs.values())
    publish(record, Study(**job.settings["study"]), job.root_seed, result, seconds, part.origins)
confirm(record, [line._replace(result=content_hash(result)), *files])
job.output("done").touch()
