# Ullmann's lectures.
# The studies, settings and captions are in config/lectures.yaml.


rule lectures_efficiency:
    """Oscillator: relative efficiency of CBREE, SIS and the EnKF."""
    input:
        **summaries("oscillator_efficiency"),
    output:
        **figure("lectures/efficiency"),
    log:
        f"{LOGS}/draw/lectures_efficiency.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/lectures/efficiency.py"


rule lectures_cbree:
    """Oscillator: CBREE with the settings of its own article."""
    input:
        **summaries("oscillator_cbree"),
    output:
        **figure("lectures/cbree"),
    log:
        f"{LOGS}/draw/lectures_cbree.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/lectures/cbree.py"


rule lectures_ensembles:
    """Convex problem: final ensembles of the EnKF and CBREE."""
    input:
        **samples("consensus_ensembles"),
    output:
        **figure("lectures/ensembles"),
    log:
        f"{LOGS}/draw/lectures_ensembles.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article3/ensembles.py"


rule lectures_efficiency_table:
    """Every sampling estimator on the same problems."""
    input:
        **summaries(
            "comparison",
            "comparison_multilevel",
            "comparison_modes",
            "comparison_estimate",
            "convex_reference",
            "series_reference",
            "oscillator_reference",
            "heat_transfer_reference",
            "diffusion_reference",
        ),
    output:
        **table("lectures/efficiency_table"),
    log:
        f"{LOGS}/draw/lectures_efficiency_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/lectures/efficiency_table.py"
