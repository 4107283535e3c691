"""An installer without a shell, from the integration's folder to a dark screen."""

import re

from playwright.async_api import expect
import pytest

from custom_components.digital_view.digitalview import report as reports
from tests.browser.user import CONNECTION_CARD, DIALOG, load_until

pytestmark = [pytest.mark.real_time, pytest.mark.timeout(600)]


@pytest.fixture
def demo_arguments():
    return ["--empty"]


async def open_entries(page):
    """The page comes up empty if any entry changes while it loads, so reload it."""
    await load_until(
        page,
        "/config/integrations/integration/digital_view",
        lambda: expect(page.locator("ha-config-entry-row").first).to_be_visible(
            timeout=10_000
        ),
    )


async def open_device(page, name):
    await open_entries(page)
    await page.locator("ha-config-entry-device-row").filter(has_text=name).click()
    row = page.locator("hui-number-entity-row").filter(has_text="Backlight level")
    await expect(row).to_be_visible(timeout=15_000)


async def test_three_like_monitors(demo, user):
    page, config = user.page, demo.log.parent
    assert not list(config.glob("blueprints/*/digital_view"))
    first = int(re.search(r":(\d+)", demo.wall)[1])
    last = first + 2

    await user.start_to_add()
    await user.type_port(demo.wall)
    await user.look("setup-port", DIALOG)
    await user.click("Submit")
    await user.sees("These monitors answered", "found", within=40)
    await user.dialog.get_by_role("textbox", name="Name").fill("Wall")
    await user.sees(f"127.0.0.1:{last}", "setup-confirm")
    await expect(user.dialog.locator("ha-switch")).to_have_js_property("checked", False)
    await user.click("Submit")
    await user.finish()

    # Each has its own name, and only that one blinks.
    for number in range(first, last + 1):
        await open_device(page, f"Wall {number}")
        identify = page.locator("hui-button-entity-row").filter(has_text="Identify")
        await identify.get_by_role("button").last.click()
        for level in ["25", "100"] * 3:
            assert await demo.says(r"Monitor (.*%)") == f"{number}: backlight {level}%"
    await user.look("setup-device", "ha-config-device-page")

    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("Dim monitors at night").click()
    await page.locator("ha-selector-entity ha-picker-field:visible").first.click()
    await page.get_by_text(f"Wall {first}").last.click()
    await user.look("blueprint")
    await user.click("Save")
    await expect(page).to_have_url(re.compile(r"/edit/\d+"))
    saved = (config / "automations.yaml").read_text()
    assert "path: digital_view/night_dimming.yaml" in saved
    assert f"light.wall_{first}_backlight" in saved

    await page.goto("/config/automation/edit/new")
    await user.click("Add trigger")
    picker = page.locator("add-automation-element-dialog")
    await picker.get_by_role("textbox").fill(f"Wall {last}")
    await picker.get_by_role("button", name="Devices").click()
    await (
        picker.locator("ha-combo-box-item")
        .filter(has_text=f"Wall {last}")
        .first.click()
    )
    failed = picker.get_by_role("button", name="Backlight failed").first
    await expect(failed).to_be_attached()
    # This model cannot report a signal.
    await expect(picker.get_by_role("button", name="Signal lost")).to_have_count(0)
    await failed.click()
    await user.look("trigger", "ha-automation-trigger-row")
    row = page.locator("ha-automation-trigger-row ha-automation-row-targets")
    await expect(row).to_contain_text(f"Wall {last}")
    await expect(row).not_to_contain_text("(0)")
    await user.click("Save")
    await user.look("trigger-save")
    await user.click("Save")
    await expect(page).to_have_url(re.compile(r"/edit/\d+"))
    saved = (config / "automations.yaml").read_text()
    assert re.search(r"digital_view.backlight_failed\s+target:\s+device_id", saved)

    await open_device(page, f"Wall {last}")
    connection = page.locator("hui-sensor-entity-row").filter(has_text="Connection")
    await expect(connection).to_contain_text("OK")
    demo.type(f"stop {last}")
    await expect(connection).to_contain_text(
        "No reply: check the monitor's power and cable", timeout=20_000
    )
    await user.look("setup-connection", CONNECTION_CARD)


async def choose_in_menu(page, title, item):
    await open_entries(page)
    row = page.locator("ha-config-entry-row").filter(has_text=title)
    await row.get_by_role("button", name="Menu").first.click()
    for name in ("Reload", "Reconfigure", "Disable", "Delete"):
        await expect(row.get_by_role("menuitem", name=name).first).to_be_visible()
    await row.get_by_role("menuitem", name=item).first.click()


async def test_the_second_of_a_range_is_replaced_and_deleted(demo, user):
    page, second = user.page, int(re.search(r":(\d+)", demo.wall)[1]) + 1
    await user.add(demo.wall)

    await choose_in_menu(page, f"AVP-1600 {second}", "Reconfigure")
    await user.sees("Keep the port", "reconfigure")
    await user.type_port(demo.spare)
    await user.click("Submit")
    await user.sees("not what was set up before", "other-board", within=40)
    box = user.dialog.locator("ha-expansion-panel").filter(has_text=f"1600 {second}")
    await expect(box).to_contain_text("Replaced. The new monitor takes over")
    await expect(user.dialog).not_to_contain_text("Deleted")
    await user.click("Submit")
    await user.sees(re.compile("econfigur(ed|ation was)"), "reconfigured")

    await choose_in_menu(page, f"AVP-1600 {second}", "Delete")
    await user.click("Delete")
    await expect(page.locator("ha-config-entry-row")).to_have_count(2)
    await expect(page.get_by_text(f"AVP-1600 {second}")).to_have_count(0)


async def test_a_german_user_of_an_english_home(demo, user):
    page, first = user.page, int(re.search(r":(\d+)", demo.wall)[1])
    demo.type(f"stop {first}")
    await page.add_init_script("localStorage.selectedLanguage = '\"de\"'")
    await page.goto("/config/integrations/dashboard/add?domain=digital_view")
    await user.click("OK")
    await page.get_by_text("Netzwerkadresse").click()
    await page.locator("ha-selector-serial_port ha-picker-field").click()
    await page.get_by_text("Manuell eingeben", exact=True).last.click()
    typed = f"{demo.wall}, {demo.spare}, /dev/ttyNONE0"
    await user.dialog.get_by_role("textbox", name="Port").fill(typed)
    await user.click("OK")
    await user.sees("Diese Monitore haben geantwortet", "german", within=40)
    for text in ("Nichts hat geantwortet", "existiert nicht", "nur eine Vermutung"):
        await expect(user.dialog).to_contain_text(text)
    await user.click("OK")
    await expect(user.dialog).not_to_contain_text("geantwortet", timeout=30_000)
    await open_entries(page)
    await expect(page.locator("ha-config-entry-row")).to_have_count(3, timeout=30_000)


async def test_an_owner_corrects_a_label_and_makes_a_report(demo, user, tmp_path):
    page = user.page
    await user.add(demo.spare)

    async def configure(item):
        await open_entries(page)
        await user.click("Configure")
        await user.dialog.get_by_text(item).click()

    await configure("Color temperature names")
    await user.sees("The monitor is now on", "names")
    await user.dialog.get_by_role("textbox", name="Code 6").fill("sRGB")
    await user.click("Submit")
    await user.finish()

    await configure("Make a report")
    await user.sees("every harmless question", "report")
    await user.dialog.get_by_role("textbox", name="Note").fill("On the bench")
    await user.click("Submit")
    await user.sees("Asking the monitor", "report-progress")
    await user.sees("The report is ready", "report-ready", within=300)
    async with page.expect_download() as download:
        await user.dialog.get_by_role("link", name="Download it").click()
    await (await download.value).save_as(file := tmp_path / "report.json")
    assert reports.load(file)["note"] == "On the bench"
