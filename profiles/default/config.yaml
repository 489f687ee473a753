# Snakemake loads this on its own, and it wins over a site's profile. So it holds only what the
# workflow needs, and no resources or limits.
rerun-incomplete: true  # a killed build resumes by the same command
nolock: true  # the workflow holds a lock of its own, which a kill releases
scheduler: greedy  # the other one starts a solver to choose each job
show-failed-logs: true
