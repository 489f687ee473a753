"""The core time that each study of the published record took."""

from pathlib import Path

from rare_events._util.csv_file import write_csv
from rare_events.studies.job import Job
from rare_events.studies.tables import write_page
from replication.pages.run_times import run_times, run_times_page

job = Job.from_snakemake(snakemake)
times = run_times(Path(snakemake.params.record), snakemake.params.sources)
write_csv(job, times)
write_page(job, run_times_page(times))
