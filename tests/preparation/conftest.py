import pytest

from tests.preparation.folders import written
from xlvalidate import prepare


@pytest.fixture
def prepared(tmp_path):
    """Adds some files to in/, and prepares that in out/."""

    def run(files=None, **keywords):
        return prepare(written(tmp_path / "in", files or {}), to=tmp_path / "out", **keywords)

    return run
