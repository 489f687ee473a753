# The committed record and gallery: checking them, and writing them.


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


# The record and the gallery are committed, so they are written as side effects: Snakemake would
# take committed files at output paths for finished work.


rule publish_study:
    """Put one study of a build at the scale paper into the record."""
    input:
        lambda wildcards: require_publishable("paper") or needed_by(f"publish/{wildcards.study}"),
        stamp=BUILD.stamp("publish/{study}"),
    output:
        done=COMPUTED.published("{study}"),
    log:
        f"{LOGS}/publish/{{study}}.log",
    conda:
        ENVIRONMENT
    params:
        job=job,
    script:
        "../scripts/publish.py"


rule gallery:
    """Refresh figures/gallery/ from a build at the scale paper or published."""
    input:
        lambda wildcards: require_publishable("paper", "published") or [*SHOWN, INDEX],
        article_if_any,
    log:
        f"{LOGS}/gallery.log",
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
        rules.gallery.input,
        lambda wildcards: require_publishable("paper")
        or [*map(COMPUTED.published, CATALOGUE.studies)],
