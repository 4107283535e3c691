"""A new user's first minutes in the demo.

Set SCREENSHOTS to a folder to keep a picture of each step.
"""

import asyncio
import os
from pathlib import Path
import re
import shutil
import signal

from playwright.async_api import async_playwright, expect
import pytest

from tests.support.docs import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
NAME = "Digital View display controller"
OPTIONS = {
    "Backlight": "Dimming curve",
    "Automatic dimming": "Leave it empty to follow the sun",
    "Input names": "Hidden inputs",
    "Model": "ranges and labels",
    "Level ranges": "lowest and highest step",
}
# The frontend shows the key where a translation is missing.
KEY = re.compile(
    r"\b[a-z0-9]+(?:_[a-z0-9]+)+\b|component\.\w+|\{\w+\}|Translation.*rror"
)
VISIBLE_TEXT = """(root) => {
  const text = (node) => node.nodeType === Node.TEXT_NODE ? node.data
    : ["STYLE", "SCRIPT"].includes(node.tagName) ? ""
    : [...node.childNodes, ...(node.shadowRoot?.childNodes ?? [])].map(text).join(" ");
  return text(root);
}"""

pytestmark = [
    pytest.mark.real_time,
    pytest.mark.timeout(600),
    pytest.mark.skipif(
        not (CHROMIUM or os.environ.get("CI")), reason="Chromium is not installed"
    ),
]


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


@pytest.fixture
async def demo():
    process = await asyncio.create_subprocess_exec(
        ROOT / "scripts/demo", stdout=asyncio.subprocess.PIPE
    )
    demo = Demo(process)
    try:
        demo.url = await demo.says(r"Open (http://127.0.0.1:\d+)", within=480)
        demo.spare = await demo.says(r"^  (/\S+)")
        log = Path(await demo.says(r"log is (\S+)"))
        yield demo
    finally:
        process.send_signal(signal.SIGINT)
        await process.communicate()
    assert process.returncode == 0
    assert not log.parent.exists()
    assert not os.path.lexists(demo.spare)  # noqa: ASYNC240


@pytest.fixture
async def page(demo):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=CHROMIUM,
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        page = await browser.new_page(
            base_url=demo.url, viewport={"width": 1280, "height": 860}, locale="en-US"
        )
        page.set_default_timeout(15_000)
        yield page
        await look(page, "last")
        await browser.close()


async def look(page, name, part=None):
    """Keep a picture, and fail if a part of the page shows a key."""
    await asyncio.sleep(0.7)  # Dialogs slide in.
    if folder := os.environ.get("SCREENSHOTS"):
        await page.screenshot(path=f"{folder}/{name}.png")
    if part:
        text = await page.locator(part).evaluate(VISIBLE_TEXT)
        assert text.strip()
        assert not KEY.findall(re.sub(r"/\S+", "", text))


async def test_add_a_monitor_dim_it_and_open_its_options(demo, page):
    dialog = "dialog-data-entry-flow"

    async def click(name):
        await page.get_by_role("button", name=name).last.click()

    async def shows(text, name, within=15):
        await expect(page.get_by_text(text).first).to_be_visible(timeout=within * 1000)
        await look(page, name, dialog)

    async def enter_port(port):
        await page.locator("ha-selector-serial_port ha-picker-field").click()
        await page.get_by_text("Enter manually", exact=True).last.click()
        await page.locator(dialog).get_by_role("textbox", name="Port").fill(port)
        await click("Submit")

    await page.goto("/")
    await expect(page.get_by_text("1920x1080")).to_be_visible(timeout=60_000)
    await look(page, "dashboard", "hui-view")
    tiles = page.locator("hui-tile-card")
    await (
        tiles.filter(has_text="Automatic dimming").locator("ha-control-switch").click()
    )
    await tiles.filter(has_text="Preset").locator("ha-control-select-menu").click()
    await page.get_by_role("menuitem", name="Night").click()
    await expect(tiles.filter(has_text="White point")).to_contain_text("4200")
    await tiles.filter(has_text="Daylight").get_by_role("slider").click()
    assert 35 < int(await demo.says(r"Chart display: backlight ([34]\d)%", 30)) < 50

    await page.goto("/config/integrations/dashboard")
    await click("Add integration")
    await page.get_by_placeholder("Search all brands").fill("Digital View")
    await page.locator("dialog-add-integration").get_by_text(NAME).click()
    await shows("Search for a monitor", "menu")
    await page.get_by_text("Choose a port or a network address").click()
    await shows("The baud rate and the model", "port")
    await enter_port(f"{demo.spare}x")
    await shows("does not exist", "mistyped")
    await enter_port(demo.spare)
    await shows("Asking the monitor", "progress")
    await shows("2400 baud", "confirm", within=40)
    await click("Submit")
    await expect(
        page.get_by_role("button", name=re.compile("finish", re.I))
    ).to_be_visible()
    await look(page, "created")
    await click(re.compile("finish", re.I))

    await expect(page.get_by_text("Backlight level")).to_be_visible(timeout=15_000)
    await look(page, "device", "ha-config-device-page")
    row = page.locator("hui-number-entity-row").filter(has_text="Backlight level")
    slider = row.locator("ha-slider")
    box = await slider.bounding_box()
    await slider.click(position={"x": box["width"] * 0.4, "y": box["height"] / 2})
    percent = await demo.says(r"Second monitor: backlight (\d+)%")
    assert 30 < int(percent) < 50
    await expect(row).to_contain_text(f"{percent}%")

    await page.goto("/config/integrations/integration/digital_view")
    await page.get_by_role("button", name="Configure").first.click()
    await page.locator(dialog).get_by_text("Save a preset", exact=True).click()
    await shows("as it is now", "save-preset")
    await page.locator(dialog).get_by_role("textbox", name="Name").fill("Film night")
    await click("Submit")
    await shows("The preset is saved", "preset-saved")
    await click("Close")

    for group, text in OPTIONS.items():
        await page.get_by_role("button", name="Configure").first.click()
        await shows("Level ranges", "options")
        await page.locator(dialog).get_by_text(group, exact=True).click()
        await shows(text, f"options-{group}")
        await click("Submit")
        await click(re.compile("finish", re.I))
