# Snakemake loads this on its own. With it, a killed build resumes by the same command.
rerun-incomplete: true
nolock: true  # the workflow holds a lock of its own, which a kill releases
scheduler: greedy
show-failed-logs: true
default-resources:  # for the rules that state none
  mem_mb: 1000
  runtime: 10
