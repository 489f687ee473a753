# The numerical work: runs, their summaries, and arrays for figures.


rule simulate:
    """One share of a study's runs. `key` is a hash of its code, libraries, settings and seed."""
    input:
        stamp=BUILD.stamp("simulate/{study}/{part}.{key}"),
    output:
        rows=COMPUTED.part("{study}", "{part}", "{key}"),
        timing=COMPUTED.timing("{study}", "{part}", "{key}"),
    log:
        f"{LOGS}/simulate/{{study}}/{{part}}.{{key}}.log",
    benchmark:
        f"{LOGS}/benchmarks/simulate/{{study}}/{{part}}.{{key}}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        script=f"{SCRIPTS}/simulate.py",
        job=job_argument,
    shell:
        "python {params.script:q} {params.job:q} > {log:q} 2>&1"


rule summarise:
    """A study's runs, from its parts and the record, and its error measures for each setting."""
    input:
        parts_and_reference,
        stamp=BUILD.stamp("summarise/{study}"),
    output:
        runs=COMPUTED.runs("{study}"),
        csv=COMPUTED.summary("{study}"),
    log:
        f"{LOGS}/summarise/{{study}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    params:
        script=f"{SCRIPTS}/summarise.py",
        job=job_argument,
    shell:
        "python {params.script:q} {params.job:q} > {log:q} 2>&1"


rule samples:
    """Arrays from a short computation, such as an ensemble or a PDE solution."""
    input:
        stamp=BUILD.stamp("samples/{name}"),
    output:
        samples=COMPUTED.samples("{name}"),
    log:
        f"{LOGS}/samples/{{name}}.log",
    benchmark:
        f"{LOGS}/benchmarks/samples/{{name}}.tsv"
    priority: 1  # or the longest of these are left to the end, while other cores idle
    conda:
        ENVIRONMENT
    threads: 1
    params:
        script=lambda wildcards: os.path.relpath(COMPUTED.samples_script(wildcards.name)),
        job=job_argument,
    shell:
        "python {params.script:q} {params.job:q} > {log:q} 2>&1"


rule clear_unused_parts:
    """Delete this scale's cached runs that today's code and configuration do not use."""
    log:
        f"{LOGS}/clear_unused_parts.log",
    conda:
        ENVIRONMENT
    params:
        used=lambda wildcards: [
            Path(part).name.removesuffix(".csv.gz") for part in sum(COMPUTED.parts.values(), [])
        ],
        folders=[f"{RESULTS}/parts", f"{RESULTS}/receipts/simulate", f"{LOGS}/timings"],
    script:
        "../scripts/clear_unused_parts.py"
