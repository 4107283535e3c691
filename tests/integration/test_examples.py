"""The docs' actions, automations and sentences."""

import asyncio

from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from tests.support.automations import use_blueprint
from tests.support.docs import blocks, page
from tests.support.home import BACKLIGHT


async def test_the_actions(hass, home):
    monitor = await home.install(Monitor("cpx2_173"))
    text = "".join(blocks(page("entities"), "yaml")[:-1])
    steps = parse_yaml(text.replace("YOUR_DEVICE_ID", f'"{home.device.id}"'))
    script = Script(hass, cv.SCRIPT_SCHEMA(steps), "Examples", "script")
    result = await script.async_run(context=Context())
    assert (monitor.osd_open, monitor.text[0]) == (True, "Doorbell")
    assert (monitor["volume"], monitor.read(("contrast", "F1"))) == (16, 148)
    assert result.variables["answer"]["value"] == "80"


async def test_the_trigger(hass, home):
    monitor = await home.install(Monitor("cpx2_173"))
    told = async_mock_service(hass, "persistent_notification", "create")
    automation = parse_yaml(blocks(page("entities"), "yaml")[-1])
    assert await async_setup_component(hass, "automation", {"automation": automation})
    monitor.signal = False
    await asyncio.sleep(15)
    assert [call.data["message"] for call in told] == ["Chart display has no picture."]


async def test_the_presets(hass, home):
    other = await home.install(Monitor("cpx2_173"), name="Other")
    monitor = await home.install(Monitor("cpx2_173"))
    monitor["contrast"], monitor["backlight"] = 0x31, 51
    text = "".join(blocks(page("presets"), "yaml"))
    steps = parse_yaml(text.replace("YOUR_DEVICE_ID", f'"{home.device.id}"'))
    script = Script(hass, cv.SCRIPT_SCHEMA(steps), "Examples", "script")
    result = await script.async_run(context=Context())
    assert (other["contrast"], other.light) == (0x31, 0.2)
    assert [one["skipped"] for one in result.variables["result"].values()] == [[], []]


async def test_the_doorbell(hass, home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.set(BACKLIGHT, 20)
    steps = cv.SCRIPT_SCHEMA(parse_yaml(blocks(page("scenes"), "yaml")[0]))
    script = Script(hass, steps, "Doorbell", "script")
    running = asyncio.create_task(script.async_run(context=Context()))
    await asyncio.sleep(10)
    assert (monitor.light, monitor["input"]) == (1, "H2")
    await running
    await asyncio.sleep(25)
    assert (monitor.light, monitor["input"]) == (0.2, "H1")


async def test_the_night_automation(hass, wall_clock, home, monitor, tmp_path):
    used = parse_yaml(blocks(page("night-dimming"), "yaml")[0])["use_blueprint"]
    name = used["path"].removeprefix("digital_view/").removesuffix(".yaml")
    await use_blueprint(hass, tmp_path, name, **used["input"])
    wall_clock.advance(10 * 3600)
    await asyncio.sleep(70)
    assert round(monitor.light, 2) == 0.1
