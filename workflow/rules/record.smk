# The committed record and gallery: checking them, and writing them.


include: "record_inputs.smk"


rule verify:
    """Recompute a sample of every study's published runs; see verify_seed and verify_seconds."""
    log:
        "logs/verify.log",
    conda:
        ENVIRONMENT
    threads: lambda wildcards: workflow.cores  # lazily: a cluster build states no core count
    resources:
        mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
        runtime=30,
    params:
        script=f"{SCRIPTS}/verify.py",
        root=str(ROOT),
        sources=config["sources"],
        seed=config["seed"],
        sample_seed=config["verify_seed"],
        seconds=config["verify_seconds"],
    shell:
        "python {params.script:q} {params.root:q} {params.sources:q} --seed {params.seed} "
        "--sample-seed {params.sample_seed} --seconds {params.seconds} --workers {threads} "
        "2>&1 | tee {log:q}"


rule recompute:
    """Part of the default build: recompute one run of each of a source's studies, and compare."""
    output:
        outcome=f"{RESULTS}/recomputed/{{source}}.json",
    log:
        f"{LOGS}/recompute/{{source}}.log",
    priority: 2  # these are the longest jobs of the default build
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        script=f"{SCRIPTS}/recompute.py",
        job=job_as_text,
    shell:
        "python {params.script:q} > {log:q} 2>&1 <<< {params.job:q}"


# The record and the gallery are committed, so they are written as side effects: Snakemake would
# take committed files at output paths for finished work.


rule confirm_record:
    """Accept an edit that changes no number, if a sample of each affected study is equal."""
    input:
        samples_to_confirm,
    output:
        done=CONFIRMED,
    log:
        f"{LOGS}/confirm_record.log",
    conda:
        ENVIRONMENT
    threads: lambda wildcards: workflow.cores
    resources:
        mem_mb=lambda wildcards, threads: 1000 + 500 * threads,
        runtime=30,
    params:
        script=f"{SCRIPTS}/confirm_record.py",
        job=job_as_text,
    shell:
        "python {params.script:q} {threads} 2>&1 <<< {params.job:q} | tee {log:q}"


rule publish_study:
    """Put one study or samples entry of a build at the scale paper into the record."""
    input:
        results_to_publish,
    output:
        done=published("{name}"),
    log:
        f"{LOGS}/publish/{{name}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    script:
        "../scripts/publish.py"


rule gallery:
    """Refresh figures/gallery/ from a build at the scale published or paper."""
    input:
        files_of_the_gallery,
    log:
        f"{LOGS}/gallery.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        root=str(ROOT),
        built=FIGURES,
        article=article_if_any,
        sources=lambda wildcards: TITLE_OF_STUDY,
        titles=lambda wildcards: CATALOGUE.titles,
        outputs=lambda wildcards: outputs.listing(CATALOGUE),
    script:
        "../scripts/gallery.py"


use rule gallery as publish with:
    input:
        everything_to_publish,
