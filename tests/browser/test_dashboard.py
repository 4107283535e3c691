"""The two walks of docs/groups.md, on the dashboard that builds itself."""

import re

from playwright.async_api import expect
import pytest

from tests.browser.test_installer import open_entries
from tests.browser.user import DIALOG

pytestmark = [pytest.mark.real_time, pytest.mark.timeout(600)]

MEMBERS = ("Chart display", "Radar", "Engine room")
ASK = "(request) => document.querySelector('home-assistant').hass.callWS(request)"
DEVICES = "Object.values(document.querySelector('home-assistant').hass.devices)"
# How far the widest card sticks out of the window.
OVERHANG = """(cards) => Math.max(...cards.map(
  (card) => card.getBoundingClientRect().right - window.innerWidth))"""


def all_at(percent):
    return [f"{name}: backlight {percent}%" for name in MEMBERS]


async def configure(user, title, item):
    await open_entries(user.page)
    row = user.page.locator("ha-config-entry-row").filter(has_text=title)
    await row.get_by_role("button", name="Configure").click()
    await user.dialog.get_by_text(item, exact=True).click()


async def test_a_bridge_at_night(demo, user):
    page = user.page
    await page.goto("/")
    await expect(user.tile("Backlight", "Bridge")).to_be_visible(timeout=60_000)
    await expect(user.section("Needs attention")).to_be_hidden()
    await expect(user.tile("Preset", "Radar")).to_have_count(0)

    await user.slide(user.tile("Backlight", "Bridge"), 0.65)
    await demo.says_all(*all_at(r"6\d"))
    await user.slide(user.tile("Backlight", "Radar"), 0.45)
    await demo.says_all(*all_at(r"4\d"))
    for state in ("standby", "on"):
        await user.tile("Power", "Radar").locator("ha-tile-icon").click()
        assert await demo.says("(.*: (?:standby|on))  ") == f"Radar: {state}"

    await user.open_tab("Bridge")
    for name, percent in (("Night", 5), ("Dusk", 35)):
        await user.tile("Preset").locator("ha-control-select-menu").click()
        await page.get_by_role("menuitem", name=name).click()
        await demo.says_all(*all_at(percent))
        await expect(user.tile("Preset")).to_contain_text(name)
        await expect(
            user.tile("Night vision").locator("ha-control-switch")
        ).to_have_js_property("checked", name == "Night", timeout=15_000)
    await user.open_tab("Chart display")
    await user.look("monitor", "hui-view")
    await user.open_tab("Engine room")
    await expect(user.tile("Contrast")).to_be_visible()
    await expect(user.tile("Night vision")).to_have_count(0)
    await user.slide(user.tile("Contrast"), 0.2)
    await demo.says(r"Engine room: contrast [3-6]\d\b")

    await configure(user, "Bridge", "Automatic dimming")
    await user.sees("Preset at night", "turn-presets")
    await user.dialog.locator("ha-selector-select").last.click()
    await page.get_by_role("menuitem", name="Night").click()
    await user.click("Submit")
    await user.finish()

    await page.goto("/dashboard-daylight")
    await user.slide(user.tile("Daylight"), 0.01)
    await page.goto("/")
    await user.open_tab("Bridge")
    await user.tile("Automatic dimming").locator("ha-control-switch").click()
    red = ("Chart display: blue level 0", "Radar: single color")
    await demo.says_all(*all_at(15), *red, "Radar: contrast 35", within=40)
    await expect(user.tile("Resume dimming")).to_be_hidden()
    await user.slide(user.tile("Backlight"), 0.55)
    await demo.says_all(*all_at(r"5\d"))
    await expect(user.note("Held by a person")).to_contain_text("until daybreak")
    await user.look("group", "hui-view")
    await user.slide(user.tile("Highest level", "Match by eye").last, 0.5)
    assert await demo.says(r"(.*): backlight [23]\d%") == "Radar"

    await user.open_tab("Overview")
    await expect(user.tile("Resume dimming", "Bridge")).to_be_visible()
    await user.look("dashboard", "hui-view")
    await page.emulate_media(color_scheme="dark")
    await page.set_viewport_size({"width": 320, "height": 1400})
    await user.look("narrow", "hui-view")
    assert await page.locator("hui-tile-card").evaluate_all(OVERHANG) <= 0
    await user.tile("Resume dimming", "Bridge").click()
    await demo.says("Chart display: backlight 15%")
    await user.section("Bridge").get_by_text("Bridge", exact=True).click()
    await expect(user.tile("Day level")).to_be_visible()
    await user.look("narrow-group", "hui-view")
    assert await page.locator("hui-tile-card").evaluate_all(OVERHANG) <= 0

    await page.set_viewport_size({"width": 1280, "height": 860})
    await user.sees_activity("Held by a person")
    await user.look("activity")

    # It follows a new name, which stays text, and speaks its user's language.
    await page.add_init_script("localStorage.selectedLanguage = '\"de\"'")
    await page.goto("/")
    await expect(user.tile("Nachtsicht", "Bridge")).to_be_visible()
    radar = next(d for d in await page.evaluate(DEVICES) if d["name"] == "Radar")
    name = "<b>{{ 1 }}</b> *x*"
    update = {"type": "config/device_registry/update", "device_id": radar["id"]}
    await page.evaluate(ASK, {**update, "name_by_user": name})
    await expect(user.tile("Hintergrundbeleuchtung", name)).to_be_visible()
    await expect(page.get_by_role("tab", name="Übersicht")).to_be_visible()
    await page.evaluate(ASK, {**update, "disabled_by": "user"})
    await expect(user.section(name)).to_have_count(0)


async def test_a_mode_is_saved_and_a_knob_is_wired(demo, user):
    page = user.page

    async def turn(way, clicks):
        for _ in range(clicks):
            await page.evaluate(ASK, {"type": "fire_event", "event_type": way})

    await page.goto("/")
    await expect(user.tile("Backlight", "Bridge")).to_be_visible(timeout=60_000)
    await user.slide(user.tile("Backlight", "Bridge"), 0.25)
    await demo.says_all(*all_at(r"2\d"))
    await configure(user, "Bridge", "Save a preset")
    await user.dialog.get_by_role("textbox", name="Name").fill("Harbor")
    for part in ("Backlight", "Night vision"):
        await user.dialog.locator("ha-checkbox").filter(has_text=part).click()
    await user.look("save-preset", DIALOG)
    await user.click("Submit")
    await user.sees("The preset is saved", "preset-saved", within=40)

    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("Dim monitors with a button or a knob").click()
    await page.locator("ha-selector-device ha-picker-field:visible").first.click()
    await page.get_by_text("Bridge").last.click()
    picker = page.locator("add-automation-element-dialog")
    for number, way in enumerate(("left", "right", "push")):
        field = page.locator("ha-selector-trigger").nth(number)
        await field.get_by_role("button", name="Add trigger").click()
        await picker.get_by_role("textbox").fill("Manual event")
        await (
            picker.locator("ha-combo-box-item").filter(has_text="Manual event").click()
        )
        await expect(picker.get_by_role("textbox")).to_be_hidden()
        await user.look(f"knob-{way}")
        await field.get_by_role("textbox", name="Event type").fill(way)
        await page.keyboard.press("Tab")
    await user.look("knob")
    await user.click("Save")
    await expect(page).to_have_url(re.compile(r"/edit/\d+"))

    await page.goto("/")
    await user.open_tab("Bridge")
    await turn("left", 2)
    await demo.says_all(*all_at(r"[7-9]"))
    await turn("right", 4)
    await demo.says_all(*all_at(r"[6-8]\d"))
    await turn("push", 1)
    await demo.says("Chart display: blue level 0")
    await user.tile("Preset").locator("ha-control-select-menu").click()
    await page.get_by_role("menuitem", name="Harbor").click()
    await demo.says_all(*all_at(r"2\d"), r"Chart display: blue level [1-9]")
    await expect(user.tile("Preset")).to_contain_text("Harbor")


@pytest.mark.parametrize("demo_arguments", [["--empty"]])
async def test_screens_in_a_building(demo, user):
    page, first = user.page, int(re.search(r":(\d+)", demo.wall)[1])
    numbers = range(first, first + 3)
    await user.start_to_add("Paste a list of monitors")
    await user.dialog.get_by_role("textbox", name="Rows").fill(f"{demo.wall}, Wall")
    await user.click("Submit")
    await user.sees("These monitors answered", "found", within=40)
    await user.click("Submit")
    await user.finish()

    await user.start_to_add("A group of monitors")
    await user.dialog.get_by_role("textbox", name="Name").fill("Foyer")
    for number in numbers:
        await user.dialog.get_by_text(f"Wall {number}").click()
    await user.sees("one group only", "group-form")
    await user.click("Submit")
    await user.finish()

    await configure(user, "Foyer", "Members")
    await user.sees("One moves all", "members")
    await user.dialog.locator("ha-switch").first.click()
    await user.click("Submit")
    await user.finish()

    await page.goto("/config/lovelace/dashboards")
    await user.click("Add dashboard")
    await page.locator("dashboard-card").filter(has_text="Digital View").click()
    await expect(page.get_by_role("textbox", name="Title")).to_have_value("Monitors")
    await user.click("Create")
    await page.locator("#sidebar-panel-dashboard-monitors").click()
    await user.slide(user.tile("Backlight", "Foyer"), 0.65)
    await demo.says_all(*(rf"Monitor {number}: backlight 6\d%" for number in numbers))

    await user.open_tab(f"Wall {first}")
    await user.slide(user.tile("Contrast"), 0.8)
    contrast = await demo.says(rf"Monitor {first}: contrast \d+")
    await user.tile("Keep settings").locator("ha-control-switch").click()
    await expect(user.tile("Keep settings").get_by_role("switch")).to_be_checked()
    await user.open_tab("Overview")
    await user.look("building", "hui-view")
    demo.type(f"stop {first}")
    fault = user.tile(f"Wall {first}", "Needs attention").first
    await expect(fault).to_contain_text("No reply", timeout=25_000)
    await user.look("attention", "hui-view")
    assert (await fault.bounding_box())["y"] < (
        await user.section("Foyer").bounding_box()
    )["y"]
    demo.type(f"start {first}")
    await demo.says_all(contrast, rf"Monitor {first}: backlight 6\d%", within=30)
    await expect(user.section("Needs attention")).to_be_hidden()
    await user.sees_activity("Put back: Contrast")
    await user.look("put-back")

    schedule = {"type": "schedule/create", "name": "Museum"}
    a_second = [{"from": "00:00:00", "to": "00:00:01"}]
    await page.evaluate(ASK, {**schedule, "monday": a_second})
    await configure(user, "Foyer", "Opening hours")
    await user.sees("Outside the opening hours", "hours")
    await user.dialog.locator("ha-picker-field").click()
    await page.get_by_placeholder("Search").last.fill("Museum")
    await page.get_by_text("Museum", exact=True).last.click()
    await user.click("Submit")
    await user.finish()
    await page.goto("/dashboard-monitors")
    await expect(user.tile("Closed until", "Foyer")).to_be_visible(timeout=30_000)
    await user.look("closed", "hui-view")

    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("Another input when the picture is lost").click()
    await page.locator("ha-selector-device ha-picker-field:visible").first.click()
    await page.get_by_text("Foyer").last.click()
    for source in ("DVI", "VGA 1"):
        await (
            page.locator("ha-selector-select").get_by_role("button", name="Add").click()
        )
        await page.get_by_text(source).last.click()
    await user.look("failover")
    await user.click("Save")
    await expect(page).to_have_url(re.compile(r"/edit/\d+"))
    saved = (demo.log.parent / "automations.yaml").read_text()
    assert re.search(r"sources:\s+- dvi_1\s+- vga_1", saved)
