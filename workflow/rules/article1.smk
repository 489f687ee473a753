# Article I, on multilevel sequential importance sampling.
# The studies, settings and captions are in config/article1.yaml.


rule article1_fig01:
    """The indicator of failure and its smooth approximations."""
    output:
        **figure("article1/fig01"),
    log:
        f"{LOGS}/draw/article1_fig01.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/fig01.py"


rule article1_fig02:
    """The two factors of the von Mises–Fisher–Nakagami density."""
    output:
        **figure("article1/fig02"),
    log:
        f"{LOGS}/draw/article1_fig02.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/fig02.py"


rule article1_fig03:
    """Diffusion: the solutions and the distribution of G."""
    input:
        **samples("diffusion_solutions"),
    output:
        **figure("article1/fig03"),
    log:
        f"{LOGS}/draw/article1_fig03.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/fig03.py"


rule article1_fig04:
    """Diffusion: mean and spread of SIS and MLSIS."""
    input:
        **summaries("diffusion_sis", "diffusion_mlsis"),
    output:
        **figure("article1/fig04"),
    log:
        f"{LOGS}/draw/article1_fig04.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/means.py"


rule article1_fig05:
    """Diffusion: cost against error of SIS and MLSIS."""
    input:
        **summaries("diffusion_sis", "diffusion_mlsis"),
    output:
        **figure("article1/fig05"),
    log:
        f"{LOGS}/draw/article1_fig05.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/costs_by_kernel.py"


rule article1_fig06:
    """Diffusion: cost against error, beside subset simulation."""
    input:
        **summaries("diffusion_sis", "diffusion_mlsis", "diffusion_sus", "diffusion_mlsus"),
    output:
        **figure("article1/fig06"),
    log:
        f"{LOGS}/draw/article1_fig06.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/costs_with_subsets.py"


rule article1_fig07:
    """Flow cell: a safe sample and a failed one."""
    input:
        **samples("flow_cell_solutions"),
    output:
        **figure("article1/fig07"),
    log:
        f"{LOGS}/draw/article1_fig07.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/fig07.py"


rule article1_fig08:
    """Flow cell: mean and spread of SIS and MLSIS."""
    input:
        **summaries("flow_cell_sis", "flow_cell_mlsis"),
    output:
        **figure("article1/fig08"),
    log:
        f"{LOGS}/draw/article1_fig08.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/means.py"


rule article1_fig09:
    """Flow cell: cost against error of SIS and MLSIS."""
    input:
        **summaries("flow_cell_sis", "flow_cell_mlsis"),
    output:
        **figure("article1/fig09"),
    log:
        f"{LOGS}/draw/article1_fig09.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/costs_by_kernel.py"


rule article1_fig10:
    """Flow cell: cost against error, beside subset simulation."""
    input:
        **summaries("flow_cell_sis", "flow_cell_mlsis", "flow_cell_sus", "flow_cell_mlsus"),
    output:
        **figure("article1/fig10"),
    log:
        f"{LOGS}/draw/article1_fig10.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/costs_with_subsets.py"


rule article1_mlsis_bias:
    """Not in the article: where the bias of MLSIS comes from."""
    input:
        **summaries("diffusion_mlsis_bias", "diffusion_mlsis"),
    output:
        **figure("article1/mlsis_bias"),
    log:
        f"{LOGS}/draw/article1_mlsis_bias.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/mlsis_bias.py"


rule article1_mlsus_burn_in:
    """Not in the article: multilevel subset simulation with a burn-in."""
    input:
        **summaries("diffusion_mlsus", "diffusion_mlsus_burn_in"),
    output:
        **figure("article1/mlsus_burn_in"),
    log:
        f"{LOGS}/draw/article1_mlsus_burn_in.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/mlsus_burn_in.py"


rule article1_estimate:
    """Not in the article: our own method beside MLSIS."""
    input:
        **summaries(
            "diffusion_mlsis", "diffusion_estimate", "flow_cell_mlsis", "flow_cell_estimate"
        ),
    output:
        **figure("article1/estimate"),
    log:
        f"{LOGS}/draw/article1_estimate.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/article1/estimate.py"


rule article1_table:
    """The numbers that Article I quotes, beside ours."""
    input:
        **verdicts("article1"),
    output:
        **table("article1/table"),
    log:
        f"{LOGS}/draw/article1_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/quoted_table.py"
