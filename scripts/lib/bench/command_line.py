"""The command line, from its start to its end."""

import asyncio
from collections.abc import AsyncIterator
import os
from statistics import median
import sys
from tempfile import TemporaryDirectory
from time import monotonic

from scripts.lib.harness import ROOT, HarnessError

from .figures import Figure
from .rig import Rig

_PROGRAM = ROOT / "custom_components/digital_view/digitalview"


async def commands(rig: Rig) -> AsyncIterator[Figure]:
    """Search a port once, and then get and set on it, and on 16 at once."""
    port = await rig.far("plug", device := rig.subject.device)
    with TemporaryDirectory() as cache:

        async def run(command: str, *more: str, ports: str = port) -> float:
            began = monotonic()
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, str(_PROGRAM), command, ports, *more, "--quiet"),
                stdout=asyncio.subprocess.DEVNULL,
                env={**os.environ, "XDG_CACHE_HOME": cache},
            )
            if await process.wait():
                raise HarnessError(f"digital-view {command} failed.")
            return monotonic() - began

        yield Figure("First get", await run("get", "volume"), "s")
        times = [await run("get", "volume") for _ in range(9)]
        yield Figure("Further get, median", median(times), "s", 1)
        times = [await run("set", "contrast", str(n)) for n in range(9)]
        yield Figure("Further set, median", median(times), "s", 1)

        rack = ",".join([port, *[await rig.far("plug", device) for _ in range(15)]])
        await run("probe", ports=rack)
        for words in (("status",), ("set", "volume", "20")):
            one = median([await run(*words) for _ in range(5)])
            many = median([await run(*words, ports=rack) for _ in range(5)])
            yield Figure(f"{words[0]}, one known monitor", one, "s")
            yield Figure(f"{words[0]}, 16 known monitors", many, "s", 2 * one)
