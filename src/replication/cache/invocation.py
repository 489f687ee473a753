"""What only the Snakemake that the user started knows. On a cluster, each job starts another."""

import os
import platform
import secrets
from functools import cached_property
from typing import Any

from rare_events.studies._hashes import short_hash
from replication.runs.arithmetic import unpinned_because

_VARIABLE = "RARE_EVENTS_BUILD"
_THIS_BUILD = secrets.token_hex(8)


class Invocation:
    """`name` tells this build from any other, and `arithmetic` stands for how it rounds."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        methods = workflow.deployment_settings.deployment_method
        self.in_conda = any(method.name == "CONDA" for method in methods)
        if workflow.is_main_process:
            python = "" if self.in_conda else platform.python_version()
            self.name, self.arithmetic = _THIS_BUILD, short_hash([python, unpinned_because()])
        else:
            self.name, self.arithmetic, *self.requests = os.environ[_VARIABLE].split()

    @cached_property
    def requests(self) -> list[str]:
        """Snakemake tells its targets only after it has read the rules."""
        asked = self._workflow.dag_settings
        forced = {*asked.forcerun, *(asked.targets if asked.forcetargets else ())}
        rules = [f"force:{name}" for name in forced if self._workflow.is_rule(name)]
        return [*rules, *{"publish"}.intersection(asked.targets)]

    @property
    def is_publishing(self) -> bool:
        return "publish" in self.requests

    def forces(self, rule: str) -> bool:
        return f"force:{rule}" in self.requests

    def hand_down(self) -> None:
        os.environ[_VARIABLE] = " ".join([self.name, self.arithmetic, *self.requests])
        self._workflow.register_envvars(_VARIABLE)
