"""A new user's first minutes in the demo."""

import re

from playwright.async_api import expect
import pytest

from tests.browser.test_installer import open_entries

OPTIONS = {
    "Backlight": "Dimming curve",
    "Automatic dimming": "Leave it empty to follow the sun",
    "Input names": "Hidden inputs",
    "Model": "each slider's range",
    "Level ranges": "lowest and highest step",
}

pytestmark = [pytest.mark.real_time, pytest.mark.timeout(600)]


async def test_add_a_monitor_dim_it_and_open_its_options(demo, user):
    page = user.page
    await user.start_to_add()
    await user.type_port(f"{demo.spare}x")
    await user.click("Submit")
    await user.sees("does not exist", "mistyped")
    await user.type_port(demo.spare)
    await user.click("Submit")
    await user.sees("Asking the monitor", "progress")
    await user.sees("These monitors answered", "guess", within=40)
    await expect(user.dialog).to_contain_text("only a guess")
    await user.click("Submit")
    await expect(
        page.get_by_role("button", name=re.compile("finish", re.I))
    ).to_be_visible()
    await user.look("created")
    await user.finish()

    row = page.locator("hui-number-entity-row").filter(has_text="Backlight level")
    await expect(row).to_be_visible(timeout=15_000)
    await user.look("device", "ha-config-device-page")
    slider = row.locator("ha-slider")
    box = await slider.bounding_box()
    await slider.click(position={"x": box["width"] * 0.4, "y": box["height"] / 2})
    percent = await demo.says(r"Second monitor: backlight (\d+)%")
    assert 30 < int(percent) < 50
    await expect(row).to_contain_text(f"{percent}%")

    await open_entries(page)
    await page.get_by_role("button", name="Configure").first.click()
    await user.dialog.get_by_text("Save a preset", exact=True).click()
    await user.sees("as they are now", "save-preset")
    await user.dialog.get_by_role("textbox", name="Name").fill("Film night")
    await user.click("Submit")
    await user.sees("The preset is saved", "preset-saved")
    await user.click("Close")

    entry = page.locator("ha-config-entry-row").filter(has_text="Chart display")
    for group, text in OPTIONS.items():
        await entry.get_by_role("button", name="Configure").click()
        await user.sees("What do you want to change for", "options")
        await user.dialog.get_by_text(group, exact=True).click()
        await user.sees(text, f"options-{group}")
        await user.click("Submit")
        await user.finish()
