import fcntl

import pytest
from tiny_project import published
from workflow_helpers import Project


@pytest.fixture(scope="session")
def tiny_published(tmp_path_factory, worker_id):
    """Built by the first process that needs it. Tests change only their copy, `tiny_copy`."""
    shared = tmp_path_factory.getbasetemp()
    if worker_id != "master":
        shared = shared.parent
    with (shared / "tiny.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "tiny").exists():
            (shared / "tiny.unfinished").mkdir()
            published(shared / "tiny.unfinished").root.rename(shared / "tiny")
    return Project(shared / "tiny")


@pytest.fixture
def tiny_copy(tiny_published, tmp_path):
    return tiny_published.copy_to(tmp_path / "project")
