"""Put one study of a paper-scale build into the committed record."""

import json
from pathlib import Path

from rare_events.studies._record.published import publish
from rare_events.studies.job import Job
from rare_events.studies.study import Study

job = Job.from_snakemake(snakemake)
timings = [json.loads(Path(path).read_bytes()) for path in job.inputs["timings"].values()]
study = Study(**job.settings["study"])
publish(Path(job.settings["record"]), study, job.root_seed, job.input("runs", job.name), timings)
job.output("done").touch()
