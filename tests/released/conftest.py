"""Reading the records of the releases, and making a new one.

`RECORD=NAME scripts/test tests/released` writes what the code offers into the
folder NAME. A file that exists is never written again.
"""

import json
import os
from pathlib import Path

import pytest

from tests.integration.conftest import _own_ports_only, all_entities, home

__all__ = ["_own_ports_only", "all_entities", "home"]

FOLDER = Path(__file__).parent


class Records:
    def __init__(self):
        self.recording = os.environ.get("RECORD")

    def add(self, name, record):
        path = FOLDER / self.recording / f"{name}.json"
        path.parent.mkdir(exist_ok=True)
        with path.open("x") as file:
            print(json.dumps(record, indent=1), file=file)

    def check(self, name, offers, demands=()):
        """Fail if something that was offered is gone, or something new is demanded."""
        if self.recording:
            self.add(name, {"offers": sorted(offers), "demands": sorted(demands)})
        found = [json.loads(path.read_text()) for path in FOLDER.glob(f"*/{name}.json")]
        assert found
        for record in found:
            assert sorted(set(record["offers"]) - set(offers)) == []
            # A demand is a name and what it needs. A new name may need anything.
            assert [
                demand
                for demand in demands
                if demand.partition(": ")[0] in record["offers"]
                and demand not in record["demands"]
            ] == []


@pytest.fixture
def records():
    return Records()
