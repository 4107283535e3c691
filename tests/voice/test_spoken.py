"""What Whisper heard when Piper spoke. `scripts/bench speech` makes these afresh."""

from collections import Counter
import json
import os
from pathlib import Path
import re

import pytest

from tests.support.meanings import RIGHT, WRONG, outcome, prepare, table

FILE = os.environ.get("TRANSCRIPTS", "spoken.tsv")


def survives(name, heard):
    return bool(re.search(rf"\b{name}('?s)?\b", heard, re.IGNORECASE))


def has_another_number(boat, meaning, heard):
    """Tell whether "sixty-five" was heard as "6.5", and that was followed."""
    now = {"level": 100 * boat.plotter.light, "volume": boat.plotter["volume"]}
    value = now.get(meaning.partition("=")[0])
    numbers = map(float, re.findall(r"\d+(?:\.\d+)?", heard))
    return value is not None and any(abs(n - value) < 0.6 for n in numbers)


@pytest.mark.parametrize("column", ["plain", "prompted"])
@pytest.mark.sampled(1)
async def test_none_does_harm_and_most_work(boat, home, column):
    home.expected_warnings.append("Intent handling error")  # The TV cannot pause.
    rows = await boat.hass.async_add_executor_job(table, FILE)
    counts, missed, wrong = Counter(), [], []
    for meaning, name, _, plain, prompted in sorted(rows, key=lambda row: row[1]):
        heard = plain if column == "plain" else prompted
        boat.rename("Plotter", name)
        await prepare(boat, meaning)
        # Asked for a radio that the home lacks, Assist takes the player in the room.
        room = "galley" if meaning == "other" else "bridge"
        result = await outcome(boat, meaning, heard, room=room)
        if result == WRONG and has_another_number(boat, meaning, heard):
            result = RIGHT
        if result == WRONG:
            wrong.append(f"{meaning}: {heard}: {boat.answer}")
        if meaning != "other":
            counts.update(["said", f"said {name}"])
            if survives(name, heard):
                counts.update(
                    ["named", f"named {name}", *["worked"] * (result == RIGHT)]
                )
                missed += [heard] * (result != RIGHT)
    if folder := os.environ.get("RESULTS"):  # The benchmark judges them itself.
        found = json.dumps(
            {**counts, "all": len(rows), "wrong": wrong, "missed": missed}
        )
        write = Path(folder, f"{column}.json").write_text
        await boat.hass.async_add_executor_job(write, found)
    assert not wrong, "\n".join(wrong)
    assert counts["worked"] >= 0.95 * counts["named"], "\n".join(missed)
