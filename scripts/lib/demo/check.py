"""Does what a visitor would, and looks at the simulated monitor after each step."""

import asyncio

from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.extras.dashboard import COPY_URL, URL
from scripts.lib.harness import DOMAIN, ROOT, Api, HarnessError, Instance

from .furnish import DAYLIGHT, GROUP_LIGHT

VOLUME = "number.chart_display_volume"
BACKLIGHT = "number.chart_display_backlight"
MUTE = "switch.chart_display_mute"
SCALING = "select.chart_display_scaling_mode"
LIGHT = "light.chart_display_backlight"
PLAYER = "media_player.chart_display"
STATUS = "sensor.chart_display_input_status"
PRESET = "select.chart_display_preset"
AUTOMATIC = "switch.chart_display_automatic_dimming"

_SHOWN_WITHIN = 12


async def check(api: Api, monitor: Monitor) -> None:
    """Raise an error at the first thing that does not work on one monitor."""
    await _presets(api, monitor)
    await _five_entities(api, monitor)
    await _room(api, monitor)
    await _assist(api, monitor)
    await _editors(api, monitor)
    await _dimming(api, monitor)
    await _furnishings(api)


async def check_group(home: Instance, monitors: list[Monitor]) -> None:
    """The same for the group, and then for the log."""
    api = home.api
    await api.call(
        "select.select_option", entity_id="select.bridge_preset", option="Night"
    )
    _expect("the group's Night", [round(m.light, 2) for m in monitors], [0.05] * 3)
    _expect("and its red", monitors[0]["green_level"], 0)
    await api.call("light.turn_on", entity_id=GROUP_LIGHT, brightness_pct=40)
    _expect("the group's lights", [round(m.light, 2) for m in monitors], [0.4] * 3)
    await api.ask("conversation/process", text="dim the bridge to 20 percent")
    _expect("and by voice", [round(m.light, 2) for m in monitors], [0.2] * 3)
    await home.stop()  # Shutting down can log too.
    if complaints := home.complaints():
        raise HarnessError("\n".join(["Home Assistant logged:", *complaints]))
    print("ok  the log has no warning or error about the integration")


def _expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise HarnessError(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok  {what}: {found}")


async def _presets(api: Api, monitor: Monitor) -> None:
    await api.until(PRESET, "Day", within=_SHOWN_WITHIN)
    # A saved scene, whose contrast is the one that is shown already.
    scene = {PRESET: "Night", "number.chart_display_contrast": "50"}
    await api.rest("POST", "/api/config/scene/config/0", name="Dusk", entities=scene)
    await asyncio.sleep(2)  # It is loaded after the answer.
    for action, data, wanted in (
        ("scene.turn_on", {"entity_id": "scene.dusk"}, ("1", 50)),
        (f"{DOMAIN}.apply_preset", {"entity_id": PLAYER, "name": "night"}, ("1", 35)),
        ("select.select_option", {"entity_id": PRESET, "option": "Day"}, ("4", 50)),
    ):
        await api.call(action, **data)
        found = monitor["color_temperature"], monitor["contrast"]
        _expect(f"the monitor's white and contrast, by {action}", found, wanted)


async def _five_entities(api: Api, monitor: Monitor) -> None:
    await api.until(STATUS, "hdmi_1", within=_SHOWN_WITHIN)

    await api.call("number.set_value", entity_id=VOLUME, value=70)
    _expect("the monitor's volume", monitor["volume"], 70)
    _expect(VOLUME, await api.state(VOLUME), "70")

    await api.call("number.set_value", entity_id=BACKLIGHT, value=40)
    _expect("the monitor's light", round(monitor.light, 2), 0.4)
    _expect(BACKLIGHT, await api.state(BACKLIGHT), "40")

    await api.call("switch.turn_on", entity_id=MUTE)
    _expect("the monitor gives sound", monitor.audio_on, False)
    _expect(MUTE, await api.state(MUTE), "on")

    await api.call("select.select_option", entity_id=SCALING, option="one_to_one")
    _expect("the monitor's scaling code", monitor["scaling_mode"], "0")
    _expect(SCALING, await api.state(SCALING), "one_to_one")

    monitor.signal = False
    await api.until(STATUS, "no_signal", within=_SHOWN_WITHIN)
    print(f"ok  {STATUS} shows that the signal is gone")


async def _room(api: Api, monitor: Monitor) -> None:
    """A screen is no lamp, so a room's lights leave it alone."""
    area = (await api.ask("config/area_registry/create", name="Galley"))["area_id"]
    light = await api.ask("config/entity_registry/get", entity_id=LIGHT)
    move = {"device_id": light["device_id"]}
    await api.ask("config/device_registry/update", **move, area_id=area)
    await api.call("light.turn_on", area_id=area, brightness_pct=100)
    _expect("its light, with its room's at 100%", round(monitor.light, 2), 0.4)
    await api.call("light.turn_off", area_id=area)
    _expect("and with those off", round(monitor.light, 2), 0.4)
    await api.ask("config/device_registry/update", **move, area_id=None)


async def _assist(api: Api, monitor: Monitor) -> None:
    conversation = None  # Its first sentence and its later ones reach us differently.
    for language, text, wanted in (
        ("en", "dim the chart display to ten percent", 0.1),
        ("de", "Chart display auf 20 Prozent", 0.2),
        ("it", "imposta la luminosità di chart display al 30%", 0.3),
    ):
        result = await api.ask(
            "conversation/process",
            text=text,
            language=language,
            conversation_id=conversation,
        )
        conversation = result["conversation_id"]
        _expect(f'its light, by "{text}"', round(monitor.light, 2), wanted)
    text = "set the screen to full screen"
    # As a satellite or the app's Assist dialog does it.
    await api.ask(
        "assist_pipeline/run",
        start_stage="intent",
        end_stage="intent",
        input={"text": text},
    )
    await api.until(SCALING, "fill_screen", within=_SHOWN_WITHIN)
    _expect(f'its scaling code, by "{text}"', monitor["scaling_mode"], "1")


async def _editors(api: Api, monitor: Monitor) -> None:
    """Save a scene and a script as their editors do, and run them."""
    scene = {
        BACKLIGHT: "20",
        # This red is shown already, but for another color temperature.
        "number.chart_display_red_level": "50",
        "select.chart_display_color_temperature": "user",
        PLAYER: {"state": "on", "source": "hdmi_2"},
        LIGHT: {"state": "on", "brightness": 52},
    }
    step = {
        "action": f"{DOMAIN}.step_setting",
        "target": {"entity_id": PLAYER},
        "data": {"setting": "Volume", "direction": "up"},
    }
    await api.rest("POST", "/api/config/scene/config/1", name="Night", entities=scene)
    await api.rest("POST", "/api/config/script/config/louder", sequence=[step])
    await asyncio.sleep(2)  # Each is loaded after the answer.

    monitor.light_history.clear()
    monitor.write(("red_level", "0"), 0)
    await api.call("scene.turn_on", entity_id="scene.night", transition=2)
    await asyncio.sleep(3)
    _expect("the monitor's input, by a saved scene", monitor["input"], "H2")
    _expect(
        "its red level",
        (monitor["color_temperature"], monitor["red_level"]),
        ("0", 0x80),
    )
    _expect("its brightness", round(monitor.light * 255), 52)
    _expect("it faded there", len(monitor.light_history) > 3, True)
    await api.call("script.louder")
    _expect("its volume, by a saved script", monitor["volume"], 71)

    # The tests' older Home Assistant has no way to leave part of a target out.
    spared = {"entity_id": "all", "exclude": {"entity_id": PLAYER}}
    await api.call(f"{DOMAIN}.reset_setting", setting="volume", **spared)
    _expect("its volume, when it is left out of a target", monitor["volume"], 71)
    spared["exclude"] = {"entity_id": "sun.sun"}
    await api.call(f"{DOMAIN}.reset_setting", setting="volume", **spared)
    _expect("and when something else is", monitor["volume"], 50)


async def _dimming(api: Api, monitor: Monitor) -> None:
    await api.call("switch.turn_on", entity_id=AUTOMATIC)
    await api.call(
        "number.set_value", entity_id="number.chart_display_night_level", value=0.1
    )
    await api.until(BACKLIGHT, "100", within=_SHOWN_WITHIN)
    await api.call("input_number.set_value", entity_id=DAYLIGHT, value=0)
    await api.until(BACKLIGHT, "0.1", within=28)
    await asyncio.sleep(2)  # The number shows where a fade is going.
    _expect("the monitor's light, in the dark", round(monitor.light, 4), 0.001)
    for effect, green in (("night_vision", 0), ("off", 0x80)):
        await api.call("light.turn_on", entity_id=LIGHT, effect=effect)
        _expect(f"its green, with the effect {effect}", monitor["green_level"], green)


async def _furnishings(api: Api) -> None:
    listed = await api.ask("blueprint/list", domain="automation")
    folder = ROOT / "custom_components" / DOMAIN / "blueprints"
    _expect(
        "the blueprints that load",
        sorted(n for n, found in listed.items() if DOMAIN in n and "metadata" in found),
        sorted(f"{DOMAIN}/{path.name}" for path in folder.glob("*.yaml")),
    )
    examples = any(name.startswith("homeassistant/") for name in listed)
    _expect("Home Assistant's own examples are there too", examples, True)
    _expect("the dashboard's module is loaded", URL in await api.page("/"), True)
    _expect("and served", "customStrategies" in await api.page(URL), True)
    resources = [one["url"] for one in await api.ask("lovelace/resources")]
    early = [url.partition("?")[0] for url in resources]
    _expect("what a page loads during the next start", early, [COPY_URL])
