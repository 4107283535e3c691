"""What the command line keeps for good: names, and what it knows of each monitor."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
import hashlib
import json
import os
from pathlib import Path

from ..errors import InvalidInputError
from ..files import write_whole
from ..policy.memory import FORMAT, Memory
from ..protocol.scale import has_tenths
from ..rack import RackRow
from ..records import dump_record, load_whole
from ..spelling import fold
from ..state import StateFile
from ..transport.adapters import adapter_of
from .output import PROGRAM

_NO_FILE = (OSError, RuntimeError)  # The second is for want of a home folder.


def state_folder() -> Path:
    """Return our folder. It is not the cache, which any cleaner may empty."""
    state = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(state or Path.home() / ".local/state", PROGRAM)


def known_names() -> list[RackRow]:
    """Return the named rows of the lists that were used before. It blocks."""
    with suppress(*_NO_FILE, KeyError, TypeError, ValueError):
        stored = json.loads((state_folder() / "names.json").read_bytes())
        return [load_whole(RackRow, row) for row in stored["names"]]
    return []


def remember_names(rows: Iterable[RackRow]) -> None:
    """Take the names of a list, in place of older ones for its ports. It blocks."""
    if not (named := [row for row in rows if row.name]):
        return
    ports, names = {row.port for row in named}, {fold(row.name) for row in named}
    before = known_names()
    kept = [
        row for row in before if row.port not in ports and fold(row.name) not in names
    ]
    if {*kept, *named} != {*before}:
        record = {"version": 1, "names": list(map(dump_record, (*kept, *named)))}
        with suppress(*_NO_FILE):
            (folder := state_folder()).mkdir(parents=True, exist_ok=True)
            # An address may hold a password.
            (path := folder / "names.json").touch(0o600)
            write_whole(path, json.dumps(record, indent=1).encode())


async def state_of(port: str, unit: int | None, *, to_write: bool) -> StateFile | None:
    """Return a monitor's file. None means that it has none, or can have none."""

    def find() -> Path | None:
        folder = state_folder() / "monitors"
        if not (to_write or folder.exists()):
            return None
        name = hashlib.sha256(f"{adapter_of(port) or port} {unit}".encode())
        path = folder / f"{name.hexdigest()[:32]}.json"
        return path if to_write or path.exists() else None

    with suppress(*_NO_FILE, InvalidInputError):
        if path := await asyncio.to_thread(find):
            return await StateFile.open(path)
    return None


def is_unfinished(memory: Memory) -> bool:
    """Tell whether a check has left something that is yet to be put back."""
    record = memory.to_dict()
    return any(record[name] for name in ("trial", "waiting", "day_colors"))


def only_tenths(memory: Memory) -> Memory:
    """Return the percents that were set with tenths, for the next command to show."""
    record = memory.to_dict()
    tenths = {key: one for key, one in record["fractions"].items() if has_tenths(one)}
    level = record["level"] if has_tenths(record["level"]) else None
    return Memory.from_dict({"format": FORMAT, "fractions": tenths, "level": level})
