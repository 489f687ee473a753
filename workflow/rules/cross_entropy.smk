# Riedl's report, on the multilevel cross-entropy method.
# The studies, settings and captions are in config/cross_entropy.yaml.


rule cross_entropy_fig2_1:
    """The normal tail and its optimal importance density."""
    output:
        **figure("cross_entropy/fig2_1"),
    log:
        f"{LOGS}/draw/cross_entropy_fig2_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/tail.py"


rule cross_entropy_fig2_2:
    """The normal tail and a Gaussian importance density."""
    output:
        **figure("cross_entropy/fig2_2"),
    log:
        f"{LOGS}/draw/cross_entropy_fig2_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/tail.py"


rule cross_entropy_fig2_3:
    """The densities of one run of the cross-entropy method."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig2_3"),
    log:
        f"{LOGS}/draw/cross_entropy_fig2_3.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/densities.py"


rule cross_entropy_fig3_1:
    """Sketch: the errors that full refinement admits."""
    output:
        **figure("cross_entropy/fig3_1", data=False),
    log:
        f"{LOGS}/draw/cross_entropy_fig3_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/refinement.py"


rule cross_entropy_fig3_2:
    """Sketch: the errors that selective refinement admits."""
    output:
        **figure("cross_entropy/fig3_2", data=False),
    log:
        f"{LOGS}/draw/cross_entropy_fig3_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/refinement.py"


rule cross_entropy_fig4_1:
    """The densities and thresholds of one multilevel run."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig4_1"),
    log:
        f"{LOGS}/draw/cross_entropy_fig4_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/densities.py"


rule cross_entropy_fig4_2:
    """The densities and thresholds of one multilevel run."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig4_2"),
    log:
        f"{LOGS}/draw/cross_entropy_fig4_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/densities.py"


rule cross_entropy_fig4_3:
    """The densities and thresholds of one multilevel run."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig4_3"),
    log:
        f"{LOGS}/draw/cross_entropy_fig4_3.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/densities.py"


rule cross_entropy_fig4_4:
    """The densities and thresholds of one multilevel run."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig4_4"),
    log:
        f"{LOGS}/draw/cross_entropy_fig4_4.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/densities.py"


rule cross_entropy_fig5_1:
    """The cost of the multilevel cross-entropy method."""
    input:
        **samples("cross_entropy_runs"),
    output:
        **figure("cross_entropy/fig5_1"),
    log:
        f"{LOGS}/draw/cross_entropy_fig5_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/fig5_1.py"


rule cross_entropy_table2_1:
    """Normal tail: crude Monte Carlo."""
    input:
        **summaries("normal_tail_crude", "normal_tail_crude_follow_up"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table2_1"),
    log:
        f"{LOGS}/draw/cross_entropy_table2_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table2_2:
    """Normal tail: importance sampling with a given density."""
    input:
        **summaries("normal_tail_given_density"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table2_2"),
    log:
        f"{LOGS}/draw/cross_entropy_table2_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table2_3:
    """Normal tail: importance sampling with a given density."""
    input:
        **summaries("normal_tail_given_density"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table2_3"),
    log:
        f"{LOGS}/draw/cross_entropy_table2_3.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table2_4:
    """Normal tail: the cross-entropy method."""
    input:
        **summaries("normal_tail_hold", "normal_tail_clip"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table2_4"),
    log:
        f"{LOGS}/draw/cross_entropy_table2_4.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table4_1:
    """Normal tail: the multilevel cross-entropy method."""
    input:
        **summaries("normal_tail_multilevel_hold", "normal_tail_multilevel_clip"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table4_1"),
    log:
        f"{LOGS}/draw/cross_entropy_table4_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table4_2:
    """Normal tail: the multilevel cross-entropy method."""
    input:
        **summaries("normal_tail_multilevel_hold", "normal_tail_multilevel_clip"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table4_2"),
    log:
        f"{LOGS}/draw/cross_entropy_table4_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table4_3:
    """Normal tail: the single-level method beside the multilevel one."""
    input:
        **summaries(
            "normal_tail_hold",
            "normal_tail_clip",
            "normal_tail_multilevel_hold",
            "normal_tail_multilevel_clip",
        ),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table4_3"),
    log:
        f"{LOGS}/draw/cross_entropy_table4_3.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table5_1:
    """Heat transfer: the multilevel cross-entropy method."""
    input:
        **summaries("heat_transfer_multilevel", "heat_transfer_follow_up"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table5_1"),
    log:
        f"{LOGS}/draw/cross_entropy_table5_1.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table5_2:
    """Heat transfer: the multilevel cross-entropy method."""
    input:
        **summaries("heat_transfer_multilevel"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table5_2"),
    log:
        f"{LOGS}/draw/cross_entropy_table5_2.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_table5_3:
    """Groundwater: the multilevel cross-entropy method."""
    input:
        **summaries("groundwater_multilevel"),
        **verdicts("cross_entropy"),
    output:
        **table("cross_entropy/table5_3"),
    log:
        f"{LOGS}/draw/cross_entropy_table5_3.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/table.py"


rule cross_entropy_refinement_table:
    """The cost under full and under selective refinement."""
    input:
        **summaries("selective_refinement"),
    output:
        **table("cross_entropy/refinement_table"),
    log:
        f"{LOGS}/draw/cross_entropy_refinement_table.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
    script:
        "../scripts/cross_entropy/refinement_table.py"
