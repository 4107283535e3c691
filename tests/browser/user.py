"""What a user does in the browser.

Set SCREENSHOTS to a folder to keep a picture of each step.
"""

import asyncio
from contextlib import nullcontext, suppress
import os
import re

from playwright.async_api import expect

DIALOG = "dialog-data-entry-flow"
CONNECTION_CARD = "ha-device-entities-card:has-text('Connection')"
# The parts that are pictured by themselves, and the box that each has on the screen.
_BOXES = {DIALOG: f"{DIALOG} dialog", CONNECTION_CARD: f"{CONNECTION_CARD} ha-card"}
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
SHOWS_TAB = """([root, name]) => {
  const view = root.shadowRoot.querySelector("hui-view");
  return view?.lovelace.config.views[view.index]?.title === name;
}"""


async def load_until(page, path, check):
    """Load a page anew until a check passes. The fourth failure is raised."""
    for tries_left in reversed(range(4)):
        await page.goto(path)
        with suppress(AssertionError) if tries_left else nullcontext():
            await check()
            return


class User:
    def __init__(self, page):
        self.page = page
        self.dialog = page.locator(DIALOG)
        self.header = page.locator("hui-view-header")

    @classmethod
    async def arrive(cls, browser, url):
        """Return a user whose browser has never been there."""
        page = await browser.new_page(
            base_url=url, viewport={"width": 1280, "height": 860}, locale="en-US"
        )
        page.set_default_timeout(15_000)
        return cls(page)

    async def look(self, name, part=None):
        """Keep a picture, and fail if a part of the page shows a key."""
        await asyncio.sleep(0.7)  # Dialogs slide in.
        if folder := os.environ.get("SCREENSHOTS"):
            shown = (
                self.page.locator(_BOXES[part]).first if part in _BOXES else self.page
            )
            await shown.screenshot(path=f"{folder}/{name}.png")
        if part:
            text = await self.page.locator(part).evaluate(VISIBLE_TEXT)
            assert text.strip()
            assert not KEY.findall(re.sub(r"/\S+", "", text)), " ".join(text.split())

    async def click(self, name):
        await self.page.get_by_role("button", name=name).last.click()

    async def sees(self, text, name, within=15):
        """Wait for a text in the dialog, and look at that."""
        found = self.dialog.get_by_text(text).first
        await expect(found).to_be_visible(timeout=within * 1000)
        await self.look(name, DIALOG)

    async def start_to_add(self, choice="Choose a port or a network address"):
        page = self.page
        await page.goto("/config/integrations/dashboard")
        await self.click("Add integration")
        await page.get_by_placeholder("Search all brands").fill("Digital View")
        found = page.locator("dialog-add-integration")
        await found.get_by_text("Digital View display controller").click()
        await self.sees("Search for a monitor", "menu")
        await page.get_by_text(choice).click()
        await self.sees(
            re.compile("the model are found for you|one dimmer|each line"), "port"
        )

    def section(self, heading):
        title = self.page.locator("hui-heading-card").get_by_text(heading, exact=True)
        return self.page.locator("hui-grid-section").filter(has=title)

    def tile(self, name, section=None, kind="hui-tile-card"):
        within = self.section(section) if section else self.page
        title = self.page.get_by_text(name, exact=True)
        return within.locator(kind).filter(has=title)

    def note(self, name, section=None):
        return self.tile(name, section, "hui-shortcut-card")

    async def slide(self, tile, share):
        slider = tile.locator("ha-control-slider")
        box = await slider.bounding_box()
        await slider.click(position={"x": box["width"] * share, "y": box["height"] / 2})

    async def open_tab(self, name):
        """Wait for it too, since the old tab's cards stay a while after the click."""
        await self.page.get_by_role("tab", name=name).click()
        root = await self.page.locator("hui-root").element_handle()
        await self.page.wait_for_function(SHOWS_TAB, arg=[root, name])

    async def sees_activity(self, text):
        """An event of a new kind may show only once the recorder has stored it."""
        logbook = expect(self.page.locator("ha-logbook"))
        await load_until(self.page, "/logbook", lambda: logbook.to_contain_text(text))

    async def type_port(self, port):
        await self.page.locator("ha-selector-serial_port ha-picker-field").click()
        await self.page.get_by_text("Enter manually", exact=True).last.click()
        await self.dialog.get_by_role("textbox", name="Port").fill(port)

    async def add(self, port):
        """Add what answers on a port, and accept all that is suggested."""
        await self.start_to_add()
        await self.type_port(port)
        await self.click("Submit")
        await self.sees("These monitors answered", "found", within=40)
        await self.click("Submit")
        await self.finish()

    async def finish(self):
        await self.click(re.compile("finish", re.I))
