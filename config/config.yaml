# Override these with --config scale=paper, or with a --configfile; see config/README.md.
scale: quick  # smoke, quick, paper or published
seed: 2021  # the root of every run's seed
sources: [article1, article2, article3, thesis, cross_entropy, lectures, outlook, solvers]  # files in this folder
# own: my/studies.yaml  # builds your own studies beside the record; see docs/workflow.md

verify_seed: 0  # chooses the runs that `verify` recomputes
verify_seconds: 300  # about how much core time it spends on them
