# The numerical work: runs, their summaries, and arrays for figures.


include: "simulate_inputs.smk"


rule simulate:
    """One share of a study's runs. `key` is a hash of its code, libraries, seed and settings."""
    output:
        runs=COMPUTED.part("{study}", "{part}", "{key}"),
    log:
        messages=f"{LOGS}/simulate/{{study}}/{{part}}.{{key}}.log",
        progress=f"{LOGS}/simulate/{{study}}/{{part}}.{{key}}.json",
    benchmark:
        f"{LOGS}/benchmarks/simulate/{{study}}/{{part}}.{{key}}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        disk_mb=1000,  # Snakemake asks for 50 GB if a job has no input
        runtime=60,
    params:
        # As a function of `output` it is not compared, so a moved project computes nothing.
        script=lambda wildcards, output: f"{SCRIPTS}/simulate.py",
        job=job_as_text,
    shell:
        "python {params.script:q} {log.progress:q} > {log.messages:q} 2>&1 <<< {params.job:q}"


rule summarise:
    """A study's runs, from its parts and the record, and its error measures for each setting."""
    input:
        parts_and_reference,
    output:
        runs=COMPUTED.runs("{study}"),
        csv=COMPUTED.summary("{study}"),
    log:
        f"{LOGS}/summarise/{{study}}.log",
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        script=f"{SCRIPTS}/summarise.py",
        job=job_as_text,
    shell:
        "python {params.script:q} > {log:q} 2>&1 <<< {params.job:q}"


rule samples:
    """Arrays from a short computation, such as an ensemble or a PDE solution."""
    output:
        samples=COMPUTED.samples("{name}"),
    log:
        f"{LOGS}/samples/{{name}}.log",
    benchmark:
        f"{LOGS}/benchmarks/samples/{{name}}.tsv"
    priority: 1  # or the longest of these are left to the end, while other cores idle
    conda:
        ENVIRONMENT
    resources:
        **SHORT_JOB,
    params:
        script=lambda wildcards: os.path.relpath(CATALOGUE.samples_script(wildcards.name)),
        job=job_as_text,
    shell:
        "python {params.script:q} > {log:q} 2>&1 <<< {params.job:q}"


rule clear_unused_parts:
    """Delete the cached runs that this build's studies had with other code or another seed."""
    log:
        f"{LOGS}/clear_unused_parts.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        folder=lambda wildcards: str(PLAN.prefix / "parts" / SCALE),
        keys_in_use=COMPUTED.keys,
    script:
        "../scripts/clear_unused_parts.py"
