"""What a user would set up: a monitor, presets, a light sensor and a dashboard."""

from homeassistant.util.yaml import load_yaml_dict
from scripts.lib.harness import DOMAIN, ROOT, Api, add_entry, rename_device, set_options

NAME = "Chart display"
DASHBOARD = "dashboard-monitors"
DAYLIGHT = "input_number.daylight"
SENSOR = "sensor.light_sensor"

_SENSOR_TILES = [
    {
        "type": "tile",
        "entity": DAYLIGHT,
        "grid_options": {"columns": "full"},
        "features": [{"type": "numeric-input", "style": "slider"}],
    },
    {"type": "tile", "entity": SENSOR, "grid_options": {"columns": "full"}},
]


async def furnish(api: Api, port: str) -> None:
    """Set everything up for the monitor on a port."""
    entry = await add_entry(api, DOMAIN, {"next_step_id": "port"}, {"device": port}, {})
    await rename_device(api, entry, NAME)
    await _add_presets(api)
    await _add_light_sensor(api)
    await set_options(api, entry, "dimming", illuminance_sensor=SENSOR)

    dashboard = load_yaml_dict(ROOT / "docs/dashboard.yaml")
    dashboard["views"][0]["sections"][-1]["cards"] += _SENSOR_TILES
    await api.ask(
        "lovelace/dashboards/create",
        url_path=DASHBOARD,
        title="Monitors",
        icon="mdi:monitor",
    )
    await api.ask("lovelace/config/save", url_path=DASHBOARD, config=dashboard)
    await api.ask(
        "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
    )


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
