"""What a user would set up: monitors, presets, a sensor, a group and dashboards."""

import asyncio

from scripts.lib.harness import DOMAIN, Api, add_entry, devices_of, set_options

NAME = "Chart display"
GROUP = "Bridge"
GROUP_LIGHT = "light.bridge_backlight"
DASHBOARD = "dashboard-monitors"
DAYLIGHT = "input_number.daylight"
SENSOR = "sensor.light_sensor"

_MODES = {"Night": (5, "on", 35), "Dusk": (35, "off", 45), "Day": (100, "off", 50)}
_SLIDER = {"type": "numeric-input", "style": "slider"}
_DASHBOARDS = {
    DASHBOARD: (
        "Monitors",
        "mdi:monitor",
        {"strategy": {"type": "custom:digital-view"}},
    ),
    "dashboard-daylight": (
        "Daylight",
        "mdi:white-balance-sunny",
        {
            "views": [
                {
                    "cards": [
                        {"type": "tile", "entity": DAYLIGHT, "features": [_SLIDER]},
                        {"type": "tile", "entity": SENSOR},
                    ]
                }
            ]
        },
    ),
}


async def furnish(api: Api, port: str) -> str:
    """Set everything up for the monitor on a port, and return its entry."""
    entry = await _add_monitor(api, NAME, port)
    await _add_presets(api)
    await _add_light_sensor(api)
    await set_options(api, entry, "dimming", illuminance_sensor=SENSOR)
    for path, (title, icon, config) in _DASHBOARDS.items():
        await api.ask(
            "lovelace/dashboards/create", url_path=path, title=title, icon=icon
        )
        await api.ask("lovelace/config/save", url_path=path, config=config)
    await api.ask(
        "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
    )
    return entry


async def add_group(api: Api, entry: str, ports: dict[str, str]) -> None:
    """Add further monitors by their names, and make a group of them and the first."""
    more = await asyncio.gather(*(_add_monitor(api, *one) for one in ports.items()))
    devices = [
        device for one in (entry, *more) for device in await devices_of(api, one)
    ]
    form = {"name": GROUP, "monitors": devices}
    group = await add_entry(api, DOMAIN, {"next_step_id": "group"}, form)
    await set_options(api, group, "dimming", illuminance_sensor=SENSOR)
    await asyncio.sleep(1)  # It reloads after the answer.
    await api.until(GROUP_LIGHT, "on", within=12)
    await _add_modes(api, [name.lower().replace(" ", "_") for name in (NAME, *ports)])


async def _add_modes(api: Api, members: list[str]) -> None:
    """Save three presets on all members, each with its level, red and contrast."""
    contrasts = [f"number.{name}_contrast" for name in members]
    for entity in contrasts:
        await api.until(entity, "50", within=12)
    for name, (percent, red, contrast) in _MODES.items():
        await api.call("number.set_value", entity_id=contrasts, value=contrast)
        await api.call("light.turn_on", entity_id=GROUP_LIGHT, brightness_pct=percent)
        await api.call(f"switch.turn_{red}", entity_id="switch.bridge_night_vision")
        await api.call(
            f"{DOMAIN}.save_preset",
            entity_id="media_player.bridge",
            name=name,
            include=["picture", "backlight", "night_vision"],
        )


async def _add_monitor(api: Api, name: str, port: str) -> str:
    answers = ({"next_step_id": "port"}, {"device": port}, {"name": name})
    return await add_entry(api, DOMAIN, *answers)


async def _add_presets(api: Api) -> None:
    """Save the picture as "Day" and a warm, soft one as "Night", and go back."""
    preset, player = "select.chart_display_preset", "media_player.chart_display"
    await api.call(f"{DOMAIN}.save_preset", entity_id=player, name="Day")
    white = "select.chart_display_color_temperature"
    await api.until(white, "7500k", within=12)
    await api.call("select.select_option", entity_id=white, option="4200k")
    await api.call(
        "number.set_value", entity_id="number.chart_display_contrast", value=35
    )
    await api.call(f"{DOMAIN}.save_preset", entity_id=player, name="Night")
    await api.call("select.select_option", entity_id=preset, option="Day")


async def _add_light_sensor(api: Api) -> None:
    """Add a slider, and a sensor that it moves from 1 to 10,000 lx."""
    await api.ask(
        "input_number/create",
        name="Daylight",
        icon="mdi:white-balance-sunny",
        min=0,
        max=100,
        initial=80,
        unit_of_measurement="%",
    )
    sensor = {
        "name": "Light sensor",
        "state": f"{{{{ (10 ** (states('{DAYLIGHT}') | float(0) / 25)) | round }}}}",
        "unit_of_measurement": "lx",
        "device_class": "illuminance",
    }
    await add_entry(api, "template", {"next_step_id": "sensor"}, sensor)
