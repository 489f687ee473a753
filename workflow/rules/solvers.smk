# Our fast solvers against scikit-fem.
# The settings and the caption are in config/solvers.yaml.


rule solvers_table:
    """The difference in G from scikit-fem, for each model and mesh."""
    input:
        **samples("solver_differences"),
    output:
        **table("solvers/table"),
    log:
        f"{LOGS}/draw/solvers_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/solvers/table.py"
