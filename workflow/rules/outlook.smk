# Two open questions of the thesis's outlook.
# The studies, settings and captions are in config/outlook.yaml.


rule outlook_truncation:
    """The failure probability against the variance that a truncated field loses."""
    input:
        **summaries("diffusion_truncation", "flow_cell_truncation"),
        **summaries("flow_rate_truncation", "rough_flow_rate_truncation"),
    output:
        **figure("outlook/truncation"),
    log:
        f"{LOGS}/draw/outlook_truncation.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/outlook/truncation.py"


rule outlook_truncation_table:
    """The untruncated probabilities, and the errors of the papers' truncations."""
    input:
        **summaries("diffusion_truncation", "flow_cell_truncation"),
        **summaries("flow_rate_truncation", "rough_flow_rate_truncation"),
    output:
        **table("outlook/truncation_table"),
    log:
        f"{LOGS}/draw/outlook_truncation_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/outlook/truncation_table.py"


rule outlook_multilevel_enkf:
    """Cost against error of a multilevel EnKF, the EnKF and MLSIS."""
    input:
        **summaries("diffusion_multilevel_enkf", "diffusion_enkf", "diffusion_mlsis"),
        **summaries("flow_cell_multilevel_enkf", "flow_cell_enkf", "flow_cell_mlsis"),
    output:
        **figure("outlook/multilevel_enkf"),
    log:
        f"{LOGS}/draw/outlook_multilevel_enkf.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/outlook/multilevel_enkf.py"


rule outlook_multilevel_enkf_table:
    """What a multilevel EnKF, the EnKF and MLSIS cost at equal error."""
    input:
        **summaries("diffusion_multilevel_enkf", "diffusion_enkf", "diffusion_mlsis"),
        **summaries("flow_cell_multilevel_enkf", "flow_cell_enkf", "flow_cell_mlsis"),
    output:
        **table("outlook/multilevel_enkf_table"),
    log:
        f"{LOGS}/draw/outlook_multilevel_enkf_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/outlook/multilevel_enkf_table.py"
