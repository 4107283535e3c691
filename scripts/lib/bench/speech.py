"""Sentences that Piper speaks and Whisper transcribes, given to Assist."""

import asyncio
from collections.abc import AsyncIterator
import json
import os
from pathlib import Path
import sys
from tempfile import TemporaryDirectory

from scripts.lib.harness import HarnessError

from .figures import Figure

TRANSCRIPTS = Path(".venvs/spoken.tsv").absolute()  # The last run's stay here.

_COLUMNS = {"plain": "Spoken", "prompted": "Spoken, with a prompt"}
_MOST_MISSED = 5  # Percent.


async def _run(*command: str, output: Path, **environment: str) -> int:
    with output.open("wb") as file:
        process = await asyncio.create_subprocess_exec(
            *command, stdout=file, env=os.environ | environment
        )
        return await process.wait()


async def speech() -> AsyncIterator[Figure]:
    """Count the transcripts that do not work, and those that do harm."""
    with TemporaryDirectory() as name:
        heard, log = TRANSCRIPTS, Path(name, "log")
        if await _run("scripts/speak", output=heard):
            raise HarnessError("The sentences could not be spoken.")
        # The test writes its counts before it judges them.
        test = ("scripts/test", "tests/voice/test_spoken.py")
        await _run(*test, output=log, TRANSCRIPTS=str(heard), RESULTS=name)
        for column, work in _COLUMNS.items():
            for figure in _figures(work, Path(name, f"{column}.json"), log):
                yield figure


def _figures(work: str, results: Path, log: Path) -> list[Figure]:
    if not results.exists():
        raise HarnessError(log.read_text())
    found = json.loads(results.read_text())
    for text in (*found["wrong"], *found["missed"]):
        print(f"  Not followed: {text}", file=sys.stderr)
    names = [key.removeprefix("said ") for key in found if key.startswith("said ")]
    missed = 100 * len(found["missed"]) / found["named"]
    return [
        Figure(f"{work}: wrong, of {found['all']}", len(found["wrong"]), "", 0),
        Figure(
            f"{work}: fail, of {found['named']} with the name",
            missed,
            "%",
            _MOST_MISSED,
        ),
        *(
            Figure(
                f'{work}: "{name}" heard',
                100 * found.get(f"named {name}", 0) / found[f"said {name}"],
                "%",
            )
            for name in names
        ),
    ]
