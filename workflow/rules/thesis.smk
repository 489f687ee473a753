# The body of the thesis.
# The studies, settings and captions are in config/thesis.yaml.


rule thesis_fig01:
    """FORM on a convex failure domain."""
    output:
        **figure("thesis/fig01", data=False),
    log:
        f"{LOGS}/draw/thesis_fig01.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig01.py"


rule thesis_fig02:
    """The paths of MLSIS and SIS through levels and temperatures."""
    input:
        **samples("mlsis_path"),
    output:
        **figure("thesis/fig02"),
    log:
        f"{LOGS}/draw/thesis_fig02.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig02.py"


rule thesis_fig03:
    """A flow chart of MLSIS."""
    output:
        **figure("thesis/fig03", data=False),
    log:
        f"{LOGS}/draw/thesis_fig03.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig03.py"


rule thesis_fig04:
    """Sketch: an exact failure domain and its approximation."""
    output:
        **figure("thesis/fig04", data=False),
    log:
        f"{LOGS}/draw/thesis_fig04.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig04.py"


rule thesis_fig05:
    """Sketch: the symmetric difference of the failure domains."""
    output:
        **figure("thesis/fig05", data=False),
    log:
        f"{LOGS}/draw/thesis_fig05.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig05.py"


rule thesis_fig06:
    """Sketch: the distance between the limit-state surfaces."""
    output:
        **figure("thesis/fig06", data=False),
    log:
        f"{LOGS}/draw/thesis_fig06.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig06.py"


rule thesis_fig07:
    """Sketch: from the symmetric difference to an interval."""
    output:
        **figure("thesis/fig07", data=False),
    log:
        f"{LOGS}/draw/thesis_fig07.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/thesis/fig07.py"
