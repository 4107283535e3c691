"""What a search found on each port, kept for the next command. Everything blocks.

It is only a cache. One that is missing, damaged or cannot be written costs a search.
"""

from contextlib import suppress
import hashlib
import json
import os
from pathlib import Path

from ..bundle import version
from ..discovery.profile import Profile
from ..discovery.search import Line
from ..transport.address import is_network, sets_baud
from ..transport.timing import FixedTiming
from ..transport.wire import BAUD_RATES
from .console import PROGRAM

_MAX_SIZE = 2**18  # A full bus takes a quarter of it.
_TROUBLE = (OSError, ValueError, LookupError, TypeError, RuntimeError)


class Remembered:
    """The record of one port."""

    def __init__(self, address: str, timing: FixedTiming) -> None:
        self._address = address
        self._timing = timing

    def recall(self) -> Line | None:
        """Return what was found, unless something has changed since."""
        with suppress(*_TROUBLE), self._path.open("rb") as file:
            record = json.loads(file.read(_MAX_SIZE))
            rates = BAUD_RATES if sets_baud(self._address) else (None,)
            if record["stamp"] == self._stamp and record["baud"] in rates:
                monitors = tuple(map(Profile.from_dict, record["monitors"]))
                return Line(self._address, record["baud"], monitors)
        return None

    def keep(self, line: Line) -> None:
        """Store what was found."""
        monitors = [profile.to_dict() for profile in line.monitors]
        with suppress(*_TROUBLE):
            record = {"stamp": self._stamp, "baud": line.baud, "monitors": monitors}
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._path.write_text(json.dumps(record), encoding="utf-8")

    def forget(self) -> None:
        """Have the next command search."""
        with suppress(*_TROUBLE):
            self._path.unlink()

    @property
    def _path(self) -> Path:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        # An address may hold a password.
        name = hashlib.sha256(self._address.encode()).hexdigest()[:32]
        return Path(home or Path.home() / ".cache", PROGRAM, f"{name}.json")

    @property
    def _stamp(self) -> list[object]:
        # An adapter that is plugged in gets a new device file, whatever its name.
        local = os.name == "posix" and not is_network(self._address)
        plugged_in = Path(self._address).stat().st_ctime_ns if local else None
        return [version(), self._timing.gap, self._timing.patience, plugged_in]
