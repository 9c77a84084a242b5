from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The sources' own data, which may not be committed."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the folder ../shared, with the sources' own data, is absent")
    return folder
