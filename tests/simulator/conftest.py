"""The simulator's own tests look at the time of each byte."""

import pytest


@pytest.fixture(autouse=True)
def _shortcuts():
    """Replace the fixture that lets bytes arrive together."""
