"""The demo, and a browser that is on it."""

import asyncio
import os
from pathlib import Path
import re
import shutil
import signal

from playwright.async_api import async_playwright
import pytest

from tests.browser.user import User
from tests.support.docs import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


class Demo:
    """`scripts/demo`, which prints what its simulated monitors do."""

    def __init__(self, process):
        self.process = process

    async def says(self, pattern, within=15):
        async with asyncio.timeout(within):
            async for line in self.process.stdout:
                if found := re.search(pattern, line.decode()):
                    return found[found.re.groups]
        raise AssertionError(f"The demo ended before it said {pattern}")

    async def says_all(self, *patterns, within=15):
        """Wait for a line for each pattern, in any order."""
        left = list(patterns)
        async with asyncio.timeout(within):
            while left:
                line = await self.says(".+", within)
                left = [one for one in left if not re.search(one, line)]

    def type(self, line):
        self.process.stdin.write(f"{line}\n".encode())


@pytest.fixture
def demo_arguments():
    return []


@pytest.fixture
async def demo(demo_arguments):
    if not (CHROMIUM or os.environ.get("CI")):
        pytest.skip("Chromium is not installed")
    pipe = asyncio.subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        ROOT / "scripts/demo", *demo_arguments, stdin=pipe, stdout=pipe
    )
    demo = Demo(process)
    try:
        demo.url = await demo.says(r"Open (http://127.0.0.1:\d+)", within=480)
        demo.spare = await demo.says(r"^  (/\S+)")
        demo.wall = await demo.says(r"^  (127\S+)")
        demo.log = Path(await demo.says(r"log is (\S+)"))
        yield demo
    finally:
        process.send_signal(signal.SIGINT)
        await process.communicate()
    assert process.returncode == 0
    assert not demo.log.parent.exists()
    assert not os.path.lexists(demo.spare)  # noqa: ASYNC240


@pytest.fixture
async def user(demo):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=CHROMIUM,
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        user = await User.arrive(browser, demo.url)
        yield user
        await user.look("last")
        await browser.close()
