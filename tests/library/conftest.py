"""The command line, run in the test's own loop."""

import json
from typing import NamedTuple

import pytest

from custom_components.digital_view.digitalview.cli import run


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    async def cli(*arguments):
        code = await run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return cli
