"""An owner sets up a board that differs from its manual, and checks it."""

import asyncio

from playwright.async_api import expect
import pytest

from custom_components.digital_view.digitalview.simulator import (
    Monitor,
    Quirks,
    serve_tcp,
)
from tests.browser.test_installer import open_device
from tests.support.boards import is_red

pytestmark = [pytest.mark.real_time, pytest.mark.timeout(600)]

QUIRKS = Quirks(
    backlight_top=0x50, backlight_floor=0x0A, coarse_steps=5, standby="silent"
)


@pytest.fixture
def demo_arguments():
    return ["--empty"]


async def test_from_a_pasted_row_to_a_checked_monitor(user):
    monitor, dialog = Monitor("sp_1920_dual_hdmi", quirks=QUIRKS), user.dialog
    inverted = monitor["backlight_invert"]

    async def answer(question, choice, name=None):
        await user.sees(question, f"check-{question.split()[-1]}", within=60)
        await dialog.get_by_text(choice, exact=True).click()
        if name:
            await dialog.get_by_role("textbox", name="Name").fill(name)
        await user.click("Next")

    async with await serve_tcp(monitor) as port:
        await user.start_to_add("Paste a list of monitors")
        await dialog.get_by_role("textbox", name="Rows").fill(
            f"{port.url}\tRadar\tBridge"
        )
        await user.click("Submit")
        await user.sees("These monitors answered", "list-found", within=40)
        await dialog.locator("ha-switch").last.click()
        await user.click("Submit")
        await user.sees("Stand where you can see", "check-start", within=30)
        await user.click("Next")

        await answer("darker or brighter", "Brighter")
        await answer("signal inverted", "Darker")
        await answer("goes to full light", "Go on")
        await answer("at 20%", "Yes")
        await answer("at 10%", "No")
        await user.sees("red only", "check-red")
        assert is_red(monitor)
        await answer("red only", "Yes")
        await answer("Did you hear", "No")
        await answer("woken again", "Yes")
        await answer("HDMI 1", "Keep it", "Chart PC")
        await answer("HDMI 2", "Skip this step")
        await user.sees("for five seconds", "check-mains")
        monitor.cut_mains()
        await asyncio.sleep(5)
        monitor.restore_mains(forget=True)
        await answer("for five seconds", "Go on")

        await user.sees("What was found is stored", "check-table", within=90)
        for step, column in (("Dimming", 1), ("Sound", 2), ("Model", 3)):
            row = dialog.get_by_role("row").filter(has_text=step)
            await expect(row.get_by_role("cell").nth(column)).not_to_be_empty()
        await expect(dialog).to_contain_text("signal inverted, so that stays")
        await user.click("Submit")
        await user.finish()
        await open_device(user.page, "Radar")
        for text in ("(checked)", "Chart PC", "Bridge"):
            await expect(user.page.locator("ha-config-device-page")).to_contain_text(
                text
            )
        await user.look("check-device")
        assert monitor["backlight_invert"] != inverted
        assert (is_red(monitor), monitor.audio_on, monitor.light) == (False, True, 1)
