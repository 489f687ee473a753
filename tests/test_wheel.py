"""The library and its command work from a built wheel, away from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
USE_EVERYTHING = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "matplotlib", "snakemake"]))  # not dependencies
import rare_events
for package in (rare_events, rare_events.models, rare_events.densities):
    for name in package.__all__:
        getattr(package, name)
print(rare_events.__file__)
"""


def test_the_wheel(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "src", source / "src", ignore=shutil.ignore_patterns("*.egg-info"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    pip, offline = [sys.executable, "-m", "pip", "--quiet"], ["--no-deps", "--no-index"]
    run(*pip, "wheel", *offline, "--no-build-isolation", source)
    run(*pip, "install", *offline, "--target", site, *tmp_path.glob("*.whl"))

    assert run(sys.executable, "-c", USE_EVERYTHING).startswith(str(site))
    assert not (site / "replication").exists()
    readme = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    assert "probability 1.5" in run(sys.executable, "-c", readme[1])
    example = ROOT / "examples" / "beam.yaml"
    printed = run(site / "bin" / "rare-events", "estimate", example, "--seed", "1", "--json")
    assert json.loads(printed)["converged"]
