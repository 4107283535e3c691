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
from .subjects import BYTE

_PROGRAM = ROOT / "custom_components/digital_view/digitalview"


async def _python(cache: str, *arguments: str) -> float:
    # With bytecode, as an installed package has.
    folders = {"XDG_CACHE_HOME": cache, "PYTHONPYCACHEPREFIX": f"{cache}/bytecode"}
    environment = {**os.environ, **folders, "PYTHONDONTWRITEBYTECODE": ""}
    began = monotonic()
    process = await asyncio.create_subprocess_exec(
        sys.executable, *arguments, stdout=asyncio.subprocess.DEVNULL, env=environment
    )
    if await process.wait():
        raise HarnessError(f"python {' '.join(arguments[:2])} failed.")
    return monotonic() - began


async def digital_view(cache: str, *words: str) -> float:
    """Run a command, and return its seconds."""
    return await _python(cache, str(_PROGRAM), *words, "--quiet")


async def commands(rig: Rig) -> AsyncIterator[Figure]:
    """Search a port once, and then get and set on it, and on 16 at once."""
    port = await rig.far("plug", device := rig.subject.device)
    with TemporaryDirectory() as cache:

        async def run(command: str, *more: str, ports: str = port) -> float:
            return await digital_view(cache, command, ports, *more)

        yield Figure("First get", await run("get", "volume"), "s")
        times, bare, before = [], [], await rig.far("traffic", port)
        for _ in range(21):
            times.append(await run("get", "volume"))
            bare.append(await _python(cache, "-c", "import asyncio, serialx"))
        wire = (await rig.far("traffic", port) - before) / len(times) * BYTE
        yield Figure("Further get, median", median(times), "s", 1)
        ratio = (median(times) - wire) / median(bare)
        yield Figure("The same less its bytes, against a bare Python", ratio, "x", 1.5)
        times = [await run("set", "contrast", str(n)) for n in range(9)]
        yield Figure("Further set, median", median(times), "s", 1)

        rack = ",".join([port, *[await rig.far("plug", device) for _ in range(15)]])
        await run("probe", ports=rack)
        for words in (("status",), ("set", "volume", "20")):
            one = median([await run(*words) for _ in range(5)])
            many = median([await run(*words, ports=rack) for _ in range(5)])
            yield Figure(f"{words[0]}, one known monitor", one, "s")
            yield Figure(f"{words[0]}, 16 known monitors", many, "s", 2 * one)
