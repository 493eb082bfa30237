import gc

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_folders(tmp_path_factory):
    """Keep the user's cache and installed vocabularies out of the tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XLVALIDATE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("XLVALIDATE_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.delenv("COLUMNS", raising=False)
        patch.delenv("LINES", raising=False)
        # Or each command that a test starts would compile the package again, at twice the cost.
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        yield


def pytest_collection_finish():
    """The cycle collector would spend a sixth of the time on what lives as long as the suite."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of day, and parallel workers must agree on the names of tests."""
    return argname if isinstance(val, bytes) else None
