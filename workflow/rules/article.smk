# The replication article. Its text is in article/, and `gallery` commits both of its forms.


include: "article_files.smk"


rule article:
    """The replication article; only at the scales published and paper."""
    input:
        article_files,


rule typeset:
    """The article as a PDF, and the same text as the manual's page of findings."""
    input:
        **verdicts(*JUDGED),
        **summaries("diffusion_reference", "diffusion_sis", "diffusion_mlsis"),
        **summaries("diffusion_mlsis_bias", "diffusion_mlsus", "diffusion_mlsus_burn_in"),
        **summaries("flow_cell_reference", "flow_cell_sis", "flow_cell_mlsis", "flow_cell_mlsus"),
        **summaries("diffusion_misnormalised", "flow_rate_misnormalised"),
        **summaries("convex_enkf", "convex_sis", "parabolic_enkf", "series_enkf"),
        **summaries("series_adaptive_enkf", "diffusion_enkf", "diffusion_sis_by_target"),
        **summaries("diffusion_enkf_follow_up", "diffusion_sis_vmfn_follow_up"),
        **summaries("diffusion_sus_follow_up", "oscillator_cbree"),
        **summaries("diffusion_borrowed_proposals", "flow_cell_borrowed_proposals"),
        shown=expand(
            f"{FIGURES}/{{file}}",
            file=[
                *("article1/fig05.pdf", "article1/fig08.pdf", "article1/mlsis_bias.pdf"),
                *("article3/fig09.pdf", "outlook/truncation.pdf", "outlook/multilevel_enkf.pdf"),
                *("outlook/truncation_table.csv", "outlook/multilevel_enkf_table.csv"),
            ],
        ),
    output:
        **ARTICLE,
    log:
        f"{LOGS}/typeset.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        job=job,
        titles=CATALOGUE.titles,
        folder=os.path.relpath(ROOT / "article"),
        files=list(map(os.path.relpath, visible(ROOT / "article", "*"))),
    script:
        "../scripts/article.py"
