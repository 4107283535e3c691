"""The dashboard on a tablet that nobody reloads."""

import asyncio
from contextlib import AsyncExitStack, suppress
import json
import re

from playwright.async_api import Error, expect
import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from scripts.lib.demo.furnish import DASHBOARD, GROUP_LIGHT, SENSOR, add_group, furnish
from scripts.lib.harness import DOMAIN, Api, HarnessError, add_entry, set_options
from tests.browser.user import User

pytestmark = [pytest.mark.real_time, pytest.mark.timeout(900)]

MODELS = {
    "Chart display": "sp_1920_dual_hdmi",
    "Radar": "svx_4096",
    "Engine room": "avp_1600",
}
# An integration that takes as long to start as a file exists.
SLOW = """
import asyncio, os

async def async_setup(hass, config):
    while os.path.exists(hass.config.path("wait")):
        await asyncio.sleep(0.2)
    return True
"""
# Each card and badge of the whole dashboard, as its tab, its entity and its name.
CARDS = """(root) => root.lovelace.config.views.flatMap((view) =>
  [view.header?.card, ...view.sections.flatMap((section) => section.cards)]
    .flatMap((card) => card ? [card, ...(card.badges ?? [])] : [])
    .map((card) => [view.title, card.entity ?? card.tap_action?.entity, card.name])
    .filter(([, entity]) => entity))"""
RED = "rgb(244, 67, 54)"


@pytest.fixture
def demo_arguments():
    return ["--empty"]


@pytest.fixture
async def api(demo):
    async with Api(demo.url) as api:
        await api.log_in()
        await api.connect()
        yield api


@pytest.fixture
async def monitors(api):
    """The demo's bridge, of monitors that the test can look at and break."""
    monitors = {name: Monitor(model) for name, model in MODELS.items()}
    async with AsyncExitStack() as stack:
        ports = {
            name: (await stack.enter_async_context(await serve_pty(monitor))).url
            for name, monitor in monitors.items()
        }
        await add_group(api, await furnish(api, ports.pop("Chart display")), ports)
        yield monitors


async def soon(is_so):
    async with asyncio.timeout(30):
        while not await is_so():  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def comes_true(is_so):
    await soon(lambda: asyncio.sleep(0, is_so()))


async def devices(api):
    return {one["name"]: one for one in await api.ask("config/device_registry/list")}


async def open_dashboard(user, tab="Overview"):
    await user.page.goto(f"/{DASHBOARD}")
    await expect(user.tile("Backlight", "Bridge")).to_be_visible(timeout=60_000)
    await user.open_tab(tab)


async def look_wide_and_narrow(user, name):
    await user.look(name, "hui-view")
    size = user.page.viewport_size
    await user.page.set_viewport_size({"width": 320, "height": 1500})
    await user.look(f"{name}-narrow", "hui-view")
    await user.page.set_viewport_size(size)


def hold_up_the_next_start(config):
    """Have the integration wait for another, until the returned file is deleted."""
    ours = config / "custom_components" / DOMAIN / "manifest.json"
    manifest = json.loads(ours.read_text())
    manifest["after_dependencies"].append("slow")
    ours.write_text(json.dumps(manifest))
    (slow := config / "custom_components/slow").mkdir()
    (slow / "__init__.py").write_text(SLOW)
    (slow / "manifest.json").write_text(
        json.dumps({"domain": "slow", "name": "Slow", "version": "1.0.0"})
    )
    with (config / "configuration.yaml").open("a") as file:
        file.write("slow:\n")
    (wait := config / "wait").touch()
    return wait


async def test_it_appears_by_itself_after_a_start(demo, api, monitors, user):
    radar = f"/{DASHBOARD}/{(await devices(api))['Radar']['id']}"
    await open_dashboard(user, "Radar")
    wait = hold_up_the_next_start(demo.log.parent)
    with suppress(HarnessError):  # It may hang up before it answers.
        await api.call("homeassistant.restart")

    # One tablet has stayed on. Another has lost its power too, and has nothing cached.
    other = await User.arrive(user.page.context.browser, demo.url)

    async def is_starting():
        with suppress(Error):
            page = await (await other.page.request.get("/")).text()
            return "<home-assistant" in page and DOMAIN not in page

    async with asyncio.timeout(180):
        while not await is_starting():  # noqa: ASYNC110
            await asyncio.sleep(0.5)
    await other.page.goto(radar)
    for tablet in (other, user):
        await expect(tablet.header).to_contain_text("Radar", timeout=60_000)
    await asyncio.sleep(6)  # The frontend waits five seconds for a strategy.
    for tablet in (other, user):
        await expect(tablet.section("Screen")).to_be_visible()
    await other.look("starting")
    await user.look("restarting")

    wait.unlink()
    for tablet, share in ((other, 0.3), (user, 0.8)):
        await expect(tablet.tile("Contrast")).to_contain_text("%", timeout=90_000)
        await expect(tablet.page.get_by_text("is starting")).to_have_count(
            0, timeout=90_000
        )
        await tablet.open_tab("Bridge")
        await expect(tablet.section("Match by eye")).to_be_visible(timeout=30_000)
        await tablet.slide(tablet.tile("Backlight"), share)
        await comes_true(lambda s=share: abs(monitors["Radar"].light - s) < 0.06)
    await other.look("started", "hui-view")
    assert not re.findall(r"(?:WARNING|ERROR).*condition.*", demo.log.read_text())


async def test_an_open_tab_stays_its_monitors(api, monitors, user):
    found = await devices(api)
    await open_dashboard(user, "Engine room")
    await expect(user.header).to_contain_text("Engine room")

    async def update(name, **changes):
        device_id = found[name]["id"]
        await api.ask("config/device_registry/update", device_id=device_id, **changes)

    async def is_still_its_own(share, name="Engine room"):
        await expect(user.header).to_contain_text(name)
        before = {name: one["contrast"] for name, one in monitors.items()}
        await user.look("own-tab", "hui-view")
        await user.slide(user.tile("Contrast"), share)
        await comes_true(
            lambda: monitors["Engine room"]["contrast"] != before["Engine room"]
        )
        for other in ("Radar", "Chart display"):
            assert monitors[other]["contrast"] == before[other]

    def tab(name):
        return user.page.get_by_role("tab", name=name)

    await update("Radar", name_by_user="Aft radar")
    await expect(tab("Aft radar")).to_be_visible()
    await is_still_its_own(0.2)

    await update("Engine room", name_by_user="<b>Workshop</b>")
    await is_still_its_own(0.8, "<b>Workshop</b>")
    await update("Engine room", name_by_user=None)

    entry = found["Bridge"]["primary_config_entry"]
    await api.rest("DELETE", f"/api/config/config_entries/entry/{entry}")
    await expect(tab("Bridge")).to_be_hidden()
    await is_still_its_own(0.3)

    members = [found[name]["id"] for name in ("Radar", "Chart display")]
    form = {"name": "Aloft", "monitors": members}
    await add_entry(api, DOMAIN, {"next_step_id": "group"}, form)
    await expect(tab("Aloft")).to_be_visible()
    await is_still_its_own(0.7)

    await update("Engine room", disabled_by="user")
    await expect(user.section("Removed or disabled")).to_be_visible()
    await expect(user.header).to_contain_text("Engine room")
    await expect(user.page.locator("hui-tile-card")).to_have_count(0)
    await user.look("gone", "hui-view")

    # With the overview open, the next change sorts the tabs again.
    await user.open_tab("Overview")
    await update("Radar", name_by_user=None)
    tabs = ["Overview", "Aloft", "Chart display", "Radar"]
    await expect(user.page.locator("ha-tab-group-tab")).to_have_text(tabs)


async def test_hiding_an_entity_takes_only_its_own_cards(api, monitors, user):
    await open_dashboard(user, "Bridge")

    async def cards():
        return await user.page.locator("hui-root").evaluate(CARDS)

    async def become(wanted):
        async def is_so():
            return await cards() == wanted

        with suppress(TimeoutError):
            await soon(is_so)
        assert await cards() == wanted

    async def update(entity_id, **changes):
        await api.ask("config/entity_registry/update", entity_id=entity_id, **changes)

    await expect(user.section("Match by eye")).to_be_visible()
    everything = await cards()
    entities = sorted({e for _, e, _ in everything if re.search("bridge|radar", e)})
    assert len(entities) > 25
    for entity_id in entities:
        await update(entity_id, hidden_by="user")
        await become([card for card in everything if card[1] != entity_id])
        await update(entity_id, hidden_by=None)

    # These say which device is a group, and who is in it.
    disabled = ("binary_sensor.bridge_problem", "media_player.bridge")
    disabled += ("media_player.radar",)
    for entity_id in disabled:
        await update(entity_id, disabled_by="user")
    await become([card for card in everything if card[1] not in disabled])
    await expect(user.tile("Highest level", "Match by eye")).to_have_count(3)


async def test_each_card_says_what_it_means(api, monitors, user):
    page, radar, chart = user.page, monitors["Radar"], monitors["Chart display"]

    async def is_red(card):
        icon = card.locator("ha-state-icon, ha-icon").first
        await expect(icon).to_have_css("color", RED)

    await open_dashboard(user)
    power = user.tile("Power", "Radar")
    await expect(power.locator("state-display")).to_have_text("On")
    await expect(user.section("Radar").locator("hui-heading-card")).to_contain_text(
        "HDMI 1"
    )

    await user.open_tab("Bridge")
    await expect(user.tile("Power").locator("state-display")).to_have_text("On")
    volume = user.tile("Volume", "Sound")
    await volume.locator("ha-tile-icon").click(force=True)
    await user.slide(volume, 0.3)
    await comes_true(lambda: 20 < chart["volume"] < 40)
    assert chart.is_on("power")
    assert radar.is_on("power")
    await volume.get_by_role("button", name="Mute").click()
    await comes_true(lambda: not chart.audio_on)

    # A hold that ends at an event, one that ends at a time, and a temporary level.
    await api.call("input_number.set_value", entity_id="input_number.daylight", value=0)
    await api.call("switch.turn_on", entity_id="switch.bridge_automatic_dimming")
    await comes_true(lambda: chart.light < 0.2)
    await api.call("light.turn_on", entity_id=GROUP_LIGHT, brightness_pct=60)
    await expect(user.note("Held by a person")).to_contain_text("until daybreak")
    await expect(user.tile("Backlight reason")).to_be_hidden()
    entry = (await devices(api))["Bridge"]["primary_config_entry"]
    await set_options(api, entry, "dimming", illuminance_sensor=SENSOR, hold_minutes=30)
    await expect(user.tile("Held by a person until")).to_contain_text(
        re.compile(r"\d:\d\d"), timeout=30_000
    )
    await expect(user.note("Held by a person")).to_be_hidden()
    await api.call(
        f"{DOMAIN}.show_temporarily",
        entity_id="media_player.engine_room",
        brightness_pct=90,
        duration=600,
    )
    await user.open_tab("Overview")
    await expect(user.tile("Shown temporarily until", "Engine room")).to_be_visible()

    radar.signal = chart.signal = False
    monitors["Engine room"].cut_mains()
    lost = user.tile("No signal", "Bridge")
    await expect(lost).to_contain_text("Radar", timeout=60_000)
    await expect(lost).to_contain_text("Chart display", timeout=30_000)
    away = user.tile("Unreachable", "Bridge")
    await expect(away.locator("state-display")).to_have_text(
        "Engine room", timeout=30_000
    )
    await expect(user.tile("Backlight failed", "Bridge")).to_be_hidden()
    fault = user.note("Radar", "Needs attention")
    await expect(fault).to_contain_text("No signal")
    badges = page.locator("hui-entity-heading-badge")
    for card in (lost, away, fault, user.tile("Engine room", "Needs attention")):
        await is_red(card)
    for text in ("Problem", "No reply"):
        await is_red(badges.filter(has_text=text))
    await look_wide_and_narrow(user, "problems")

    await user.open_tab("Bridge")
    await is_red(user.tile("No signal", "Needs attention"))
    await look_wide_and_narrow(user, "group-problems")
    await user.open_tab("Engine room")
    await is_red(user.tile("Connection"))
    await look_wide_and_narrow(user, "monitor-problems")

    radar.signal = chart.signal = True
    monitors["Engine room"].restore_mains()
    await user.open_tab("Bridge")
    await expect(user.header).to_contain_text("OK", timeout=60_000)
    await expect(user.section("Needs attention")).to_be_hidden()

    monitors["Engine room"].lamp_works = False
    failed = user.tile("Backlight failed")
    await expect(failed).to_contain_text("Engine room", timeout=90_000)
    await user.open_tab("Engine room")
    await expect(user.note("Engine room")).to_contain_text("Backlight failed")
    await is_red(user.note("Engine room"))
