"""The tasks behind the figures: the parts of each study, its summary, samples and verdicts."""

from dataclasses import asdict
from math import ceil
from os.path import relpath
from pathlib import Path

from rare_events.studies._cache.build import Build, Task
from rare_events.studies._cache.shares import is_as_published, recorded_runs
from rare_events.studies._catalogue.catalogue import Catalogue, code_file
from rare_events.studies._claims.definitions import needs, read_claims


class Computations:
    """Adds them to a build. `parts` and `timings` list the files of each study's jobs."""

    def __init__(self, build: Build, catalogue: Catalogue, seed: int, record: Path) -> None:
        self._build, self._catalogue, self._seed, self._record = build, catalogue, seed, record
        self._results = f"results/{build.scale}"
        self._scripts = build.root / "workflow" / "scripts"
        published_seed = catalogue.defaults["seed"]
        self._seed_changes = [f"the seed is {seed}, not {published_seed}"] * (
            seed != published_seed
        )
        self.parts: dict[str, list[str]] = {}
        self.timings: dict[str, list[str]] = {}
        for study in catalogue.studies:
            self._add_study(study)
        for name in catalogue.samples:
            self._add_samples(name)
        for source, claims in read_claims(catalogue).items():
            self._add_verdicts(source, claims)

    def runs(self, study: str) -> str:
        return f"{self._results}/runs/{study}.csv.gz"

    def summary(self, study: str) -> str:
        return f"{self._results}/summaries/{study}.csv"

    def samples(self, name: str) -> str:
        return f"{self._results}/samples/{name}.npz"

    def verdicts(self, source: str) -> str:
        return f"{self._results}/verdicts/{source}.csv"

    def part(self, study: str, part: str, key: str) -> str:
        return f"{self._results}/parts/{study}/{part}.{key}.csv.gz"

    def timing(self, study: str, part: str, key: str) -> str:
        return f"logs/{self._build.scale}/timings/{study}/{part}.{key}.json"

    def published(self, study: str) -> str:
        return f"{self._results}/published/{study}.done"

    def samples_script(self, name: str) -> Path:
        return self._scripts / "samples" / f"{self._catalogue.samples[name].get('script', name)}.py"

    def record_files(self, study: str) -> list[Path]:
        return [self._record / f"{study}.json", self._record / f"{study}.csv.gz"]

    def _add_study(self, name: str) -> None:
        entry, study = self._catalogue.studies[name], self._catalogue.study(name)
        settings = {"study": asdict(study)}
        changes = self._catalogue.changes("studies", name) + self._seed_changes
        recorded, files = [0] * len(study.grid()), []
        if self._build.scale == "published" and not self._catalogue.is_own(name):
            recorded, files = (
                recorded_runs(self._record, study, self._seed),
                self.record_files(name),
            )
            if not (changes or is_as_published(self._record, study, self._seed)):
                changes = [f"the study {name} is not as in the record"]
        self._add_parts(name, recorded)
        reference = entry.get("reference")
        task = Task(
            name,
            [self._scripts / "summarise.py"],
            settings | {"reference": reference, "record": any(recorded) and relpath(self._record)},
            inputs=self.parts[name] + ([self.runs(reference)] if reference else []),
            outputs=[self.runs(name), self.summary(name)],
            files=files,
            root_seed=self._seed,
            changes=changes,
        )
        self._build.add(f"summarise/{name}", task)
        if self._build.scale == "paper":
            task = Task(
                name,
                [self._scripts / "publish.py"],
                settings | {"record": relpath(self._record)},
                inputs=[self.runs(name), *self.timings[name]],
                outputs=[self.published(name)],
                root_seed=self._seed,
                always=True,
            )
            self._build.add(f"publish/{name}", task)

    def _add_parts(self, name: str, recorded: list[int]) -> None:
        study = self._catalogue.study(name)
        total = study.runs * len(recorded)
        lacking = total - sum(recorded)
        count = min(lacking, ceil(self._catalogue.studies[name]["jobs"] * lacking / total))
        code = [
            self._scripts / "simulate.py",
            *(code_file(study, r) for r in ("model", "estimator")),
        ]
        files = self._catalogue.studies[name].get("files", [])
        self.parts[name], self.timings[name] = [], []
        for part in range(count):
            settings = {"study": asdict(study), "recorded": recorded, "part": part, "parts": count}
            task = Task(name, code, settings, files=files, root_seed=self._seed)
            wildcards = name, str(part), self._build.key_of(task)
            task.outputs = [self.part(*wildcards)]
            self._build.add("simulate/{}/{}.{}".format(*wildcards), task)
            self.parts[name] += task.outputs
            self.timings[name].append(self.timing(*wildcards))

    def _add_samples(self, name: str) -> None:
        entry = self._catalogue.samples[name]
        task = Task(
            name,
            [self.samples_script(name)],
            entry.get("settings", {}),
            outputs=[self.samples(name)],
            root_seed=self._seed,
            changes=self._catalogue.changes("samples", name) + self._seed_changes,
        )
        self._build.add(f"samples/{name}", task)

    def _add_verdicts(self, source: str, claims: dict) -> None:
        studies, samples = needs(claims)
        paper_runs = {study: self._catalogue.studies[study]["paper_runs"] for study in studies}
        task = Task(
            source,
            [self._scripts / "judge.py"],
            {"claims": claims, "paper_runs": paper_runs},
            inputs=[*map(self.summary, studies), *map(self.samples, samples)],
            outputs=[self.verdicts(source)],
            root_seed=self._seed,
        )
        self._build.add(f"judge/{source}", task)
