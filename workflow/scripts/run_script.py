"""Run the script of an output that has no written rule, as Snakemake itself would."""

import runpy
import sys
from pathlib import Path

from rare_events.studies.job import Job

Job.from_snakemake(snakemake)
snakemake.input.pop()  # the file that the workflow adds to what the user has listed
script = Path(snakemake.params.script).resolve()
sys.path.insert(0, str(script.parent))
runpy.run_path(str(script), {"snakemake": snakemake}, "__main__")
