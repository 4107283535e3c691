"""A Home Assistant process, a far end, and what the measurements do with them."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
import json
import os
from pathlib import Path
import random
import sys
from time import monotonic
from typing import Any

from scripts.lib.harness import (
    HarnessError,
    Instance,
    add_entry,
    devices_of,
    home_assistant,
)
from scripts.lib.harness.api import Json

from .subjects import Entities, Subject

_AT_ONCE = 20


@dataclass(frozen=True)
class Line:
    """One config entry."""

    url: str
    entry: str
    devices: list[Entities]


class Rig:
    """All three processes read the same monotonic clock."""

    def __init__(
        self, subject: Subject, home: Instance, far_end: asyncio.subprocess.Process
    ) -> None:
        self.subject = subject
        self.api = home.api
        self._random = random.Random(0)
        self._proc = Path("/proc", str(home.process.pid))
        self._far_end = far_end

    async def far(self, *request: object) -> Any:
        """Make a request of the far end."""
        assert self._far_end.stdin
        assert self._far_end.stdout
        self._far_end.stdin.write(json.dumps(request).encode() + b"\n")
        if not (answer := await self._far_end.stdout.readline()):
            raise HarnessError("The simulator has stopped.")
        return json.loads(answer)

    async def set_up(self, kind: str, count: int) -> dict[str, str]:
        """Take devices through the config flow, and return each port's entry."""
        room, subject = asyncio.Semaphore(_AT_ONCE), self.subject

        async def add(url: str, delay: float) -> str:
            async with room:
                # In a home, they do not all poll at the same moment.
                await asyncio.sleep(delay)
                return await add_entry(self.api, subject.domain, *subject.answers(url))

        urls = [await self.far("plug", kind) for _ in range(count)]
        entries = await asyncio.gather(
            *(add(url, self._random.uniform(0, 5)) for url in urls)
        )
        await asyncio.sleep(5)
        return dict(zip(urls, entries, strict=True))

    async def add(self, kind: str, count: int = 1) -> list[Line]:
        """Set devices up, and look for their entities, which takes much memory."""
        lines = []
        for url, entry in (await self.set_up(kind, count)).items():
            devices = (await devices_of(self.api, entry)).values()
            lines.append(Line(url, entry, [_by_key(device) for device in devices]))
        return lines

    async def pause(self, least: float, most: float) -> None:
        """Wait for a random moment."""
        await asyncio.sleep(self._random.uniform(least, most))

    async def until_written(self, count: int, action: str, **data: object) -> float:
        """Call an action, and return the seconds until the last device had it."""
        await self.far("writes")
        began = monotonic()
        await self.api.call(action, **data)
        if len(writes := await self.far("writes")) != count:
            raise HarnessError(f"{action} made {len(writes)} writes, not {count}.")
        return float(max(time for time, _ in writes) - began)

    @asynccontextmanager
    async def until_shown(
        self, entities: set[str], is_right: Callable[[Json], bool]
    ) -> AsyncIterator[list[float]]:
        """Time from the start of the block until each entity is right."""
        waiting, seconds, done = set(entities), list[float](), asyncio.Event()

        def seen(state: Json) -> None:
            if state["entity_id"] in waiting and is_right(state):
                waiting.remove(state["entity_id"])
                seconds.append(monotonic() - began)
                if not waiting:
                    done.set()

        began = monotonic()
        async with self.api.watching(seen):
            began = monotonic()
            yield seconds
            await asyncio.wait_for(done.wait(), 60)

    async def until_mute_shows(self, line: Line, *, muted: bool) -> float:
        """Press mute at a line's last device, and time until that is shown."""
        async with self.until_shown(
            {line.devices[-1]["media_player"]},
            lambda state: state["attributes"].get("is_volume_muted") is muted,
        ) as seconds:
            await self.far("mute", line.url, muted)
        return seconds[-1]

    async def until_turn_shows(self, line: Line, key: str, change: Json) -> float:
        """Change something at a line's last monitor, and time until a state differs."""
        entity = line.devices[-1][key]
        before = await self.api.state(entity)
        async with self.until_shown(
            {entity}, lambda s: s["state"] != before
        ) as seconds:
            await self.far("turn", line.url, change)
        return seconds[-1]

    async def until_followed(self, count: int, line: Line, **change: object) -> float:
        """Change something at a monitor, and time until so many others were written."""
        await self.far("writes")
        began, times = monotonic(), list[float]()
        await self.far("turn", line.url, change)
        async with asyncio.timeout(30):
            while len(times) < count:
                await asyncio.sleep(0.05)
                times += [time for time, _ in await self.far("writes")]
        return max(times) - began

    async def idle_load(self, seconds: float) -> float:
        """Return the share of a core that Home Assistant takes while left alone."""
        before = self._cpu_seconds()
        await asyncio.sleep(seconds)
        return (self._cpu_seconds() - before) / seconds

    def _cpu_seconds(self) -> float:
        fields = (self._proc / "stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        """Return Home Assistant's resident memory."""
        pages = int((self._proc / "statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def _by_key(records: list[Json]) -> Entities:
    entities = {}
    for record in records:
        domain = record["entity_id"].partition(".")[0]
        key = "" if domain == "media_player" else f".{record['translation_key']}"
        entities[domain + key] = record["entity_id"]
    return entities


@asynccontextmanager
async def rig(subject: Subject) -> AsyncIterator[Rig]:
    """Start both processes afresh."""
    pipe = asyncio.subprocess.PIPE
    far_end = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", f"{__package__}.far_end"),
        stdin=pipe,
        stdout=pipe,
        limit=2**22,
        start_new_session=True,  # It ends when its input does.
    )
    try:
        async with home_assistant() as home:
            yield Rig(subject, home, far_end)
    finally:
        await far_end.communicate(b"")
