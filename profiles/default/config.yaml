# Snakemake loads this on its own. With it, a killed build resumes by the same command.
rerun-incomplete: true
nolock: true  # the workflow holds a lock of its own, which a kill releases
scheduler: greedy
show-failed-logs: true
default-resources:  # for the rules that state none
  mem_mb: 1000
  runtime: 10
# Each job leaves a timer behind that wakes the scheduler once in this time span, over and over.
# With the default span of a second, a long build spends a whole core on that.
max-jobs-per-timespan: 1000000/1h
