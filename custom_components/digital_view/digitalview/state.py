"""One file for all that is known of a monitor: its profile, memory and presets."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
import json
import logging
import os
from pathlib import Path
from typing import Any, Self

from .discovery.profile import Profile
from .discovery.same_board import is_other_board, probed_again
from .errors import InvalidInputError
from .files import read_text, write_whole
from .policy.memory import Memory
from .presets.preset import Preset
from .saver import Saver
from .transport.wire import BAUD_RATES

_LOGGER = logging.getLogger(__name__)

FORMAT, VERSION = "digital-view-state", 1

_MAX_SIZE = 2**20


class StateFile(Saver):
    """Every later release has to read every version. A field may be added any time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.profile: Profile | None = None
        self.baud: int | None = None
        self.envelope = False  # As in a `Line`.
        self.model: str | None = None  # The key of one that the owner has confirmed.
        self.memory = Memory()
        self.presets: tuple[Preset, ...] = ()
        self._record: dict[str, Any] = {}  # With what only a later release knows.
        self._lock = asyncio.Lock()

    @classmethod
    async def open(cls, path: str | os.PathLike[str]) -> Self:
        """Read the file, if any. Raise `InvalidInputError` if it is another's."""
        self = cls(await asyncio.to_thread(Path(path).expanduser))
        try:
            await asyncio.to_thread(self._load)
        except FileNotFoundError:
            pass
        except OSError as error:
            raise self._refusal(error.strerror or "it cannot be read") from None
        return self

    def _load(self) -> None:
        if (text := read_text(self.path, _MAX_SIZE)) is not None and not text.strip():
            return
        try:
            record = json.loads(text or "")
        except (RecursionError, ValueError):
            if FORMAT not in (text or ""):
                raise self._refusal("it is another kind of file") from None
            self._keep_copy()
            return
        if not isinstance(record, dict) or record.get("format") != FORMAT:
            raise self._refusal("it is another kind of file")
        if record.get("version") != VERSION:
            raise self._refusal("it is from a newer release")
        if not self._take(record):
            self._keep_copy()

    def _take(self, record: dict[str, Any]) -> bool:
        """Take all that is sound, and tell whether that is all."""
        self._record = record
        self.memory, damaged = Memory.salvage(record.get("memory", {}))
        self.envelope = record.get("envelope") is True
        self.model = model if isinstance(model := record.get("model"), str) else None
        with suppress(ValueError):
            if record.get("baud") in (None, *BAUD_RATES):
                self.profile = Profile.from_dict(record.get("profile", {}))
                self.baud = record.get("baud")
        stored = record.get("presets", [])
        for one in stored if isinstance(stored, list) else [None]:
            try:
                self.presets += (Preset.from_dict(one),)
            except ValueError:
                damaged.append("presets")
        return not damaged

    def _keep_copy(self) -> None:
        copy = self.path.with_name(f"{self.path.name}.damaged")
        write_whole(copy, self.path.read_bytes())
        _LOGGER.warning("Part of %s is damaged. It is kept as %s", self.path, copy.name)

    def _refusal(self, cause: str) -> InvalidInputError:
        return InvalidInputError("state_unusable", path=self.path, cause=cause)

    def found(self, profile: Profile, baud: int | None) -> Profile:
        """Take what a search has found, and return it with all that was known."""
        if self.profile and is_other_board(self.profile, profile):
            self.memory, self.model = self.memory.for_other_board(), None
        elif self.profile:
            profile = probed_again(self.profile, profile)
        self.profile, self.baud = profile, baud
        return profile

    async def save_memory(self) -> None:
        """Write the file, with all as it is now."""
        async with self._lock:
            await self._write(self.presets)

    async def save_presets(self, presets: Sequence[Preset]) -> None:
        """Write the file with other presets."""
        async with self._lock:
            await self._write(presets)
            self.presets = tuple(presets)

    async def _write(self, presets: Sequence[Preset]) -> None:
        record = {
            "format": FORMAT,
            "version": VERSION,
            **self._record,
            "baud": self.baud,
            "envelope": self.envelope,
            "model": self.model,
            "profile": self.profile and self.profile.to_dict(),
            "memory": self.memory.to_dict(),
            "presets": [one.to_dict() for one in presets],
        }

        def write() -> None:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(self.path, json.dumps(record, indent=1).encode())

        await asyncio.to_thread(write)
