import signal
from pathlib import Path

import pytest
from hypothesis import settings
from imported import Folder

# The same examples on every run, and no clock.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell starts a background job with Ctrl-C ignored, which the tests that send it would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """The longest files go first, or one process would be left to finish them alone."""
    items.sort(key=lambda item: item.path.parent.name != "workflow")


@pytest.fixture(scope="session")
def shared():
    """The sources' own data, which may not be committed."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the folder ../shared, with the sources' own data, is absent")
    return folder


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
