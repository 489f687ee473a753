# The numerical work. `code` stands for the modules and library versions that a job uses.

STUDIES = {name: CATALOGUE.study(name) for name in CATALOGUE.studies}
SAMPLES_SCRIPTS = {
    name: f"samples/{entry.get('script', name)}" for name, entry in CATALOGUE.samples.items()
}
# A summary reads the study's parts, or its published record, and the runs of its reference.
SUMMARY_INPUTS = {
    name: ({"reference": {"runs": runs_file(entry["reference"])}} if "reference" in entry else {})
    | (
        {"record": record_files(name)}
        if SCALE == "published" and not CATALOGUE.is_own(name)
        else {"parts": parts(name, "rows")}
    )
    for name, entry in CATALOGUE.studies.items()
}


rule simulate:
    """One share of a study's runs."""
    output:
        **part_files("{study}", "{part}"),
    log:
        f"{LOGS}/simulate/{{study}}/{{part}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        script=script_path("simulate"),
        code=lambda wildcards: code_of(
            "simulate",
            code_file(STUDIES[wildcards.study], "model"),
            code_file(STUDIES[wildcards.study], "estimator"),
        ),
        job=lambda wildcards: job_text(
            wildcards.study,
            part_files(wildcards.study, wildcards.part),
            settings={
                "study": asdict(STUDIES[wildcards.study]),
                "part": int(wildcards.part),
                "parts": CATALOGUE.studies[wildcards.study]["jobs"],
            },
            root_seed=config["seed"],
        ),
        # A user's code may not be safe in a fork, so it gets a new interpreter.
        fresh=lambda wildcards: "RARE_EVENTS_PRELOADED=" * CATALOGUE.is_own(wildcards.study),
    shell:
        "{params.fresh} %s" % RUN_SCRIPT


rule summarise:
    """A study's record, and its error measures for each setting."""
    input:
        lambda wildcards: paths_in(SUMMARY_INPUTS[wildcards.study]),
    output:
        runs_file("{study}"),
        summary_file("{study}"),
    log:
        f"{LOGS}/summarise/{{study}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        script=script_path("summarise"),
        code=code_of("summarise"),
        job=lambda wildcards: job_text(
            wildcards.study,
            {"runs": runs_file(wildcards.study), "csv": summary_file(wildcards.study)},
            SUMMARY_INPUTS[wildcards.study],
            settings={"study": asdict(STUDIES[wildcards.study])},
            root_seed=config["seed"],
        ),
    shell:
        RUN_SCRIPT


rule samples:
    """Arrays from a short computation, such as an ensemble or a PDE solution."""
    output:
        samples_file("{name}"),
    log:
        f"{LOGS}/samples/{{name}}.log",
    priority: 1  # or the longest of these are left to the end, while other cores idle
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        script=lambda wildcards: script_path(SAMPLES_SCRIPTS[wildcards.name]),
        code=lambda wildcards: code_of(SAMPLES_SCRIPTS[wildcards.name]),
        job=lambda wildcards: job_text(
            wildcards.name,
            {"samples": samples_file(wildcards.name)},
            settings=CATALOGUE.samples[wildcards.name].get("settings", {}),
            root_seed=config["seed"],
        ),
    shell:
        RUN_SCRIPT
