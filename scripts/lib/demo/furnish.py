"""What a user would set up: the monitor, the dashboard and the voice commands."""

from homeassistant.util.yaml import load_yaml_dict
from scripts.lib.harness import DOMAIN, ROOT, Api, add_entry, rename_device

NAME = "Chart display"
DASHBOARD = "dashboard-monitors"


async def furnish(api: Api, port: str) -> None:
    """Set everything up for the monitor on a port."""
    entry = await add_entry(api, DOMAIN, {"next_step_id": "port"}, {"device": port}, {})
    await rename_device(api, entry, NAME)

    await api.ask(
        "lovelace/dashboards/create",
        url_path=DASHBOARD,
        title="Monitors",
        icon="mdi:monitor",
    )
    await api.ask(
        "lovelace/config/save",
        url_path=DASHBOARD,
        config=load_yaml_dict(ROOT / "docs/dashboard.yaml"),
    )
    await api.ask(
        "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
    )

    await api.rest(
        "POST",
        "/api/config/automation/config/voice_commands",
        alias="Voice commands for monitors",
        use_blueprint={"path": f"{DOMAIN}/voice_commands.yaml"},
    )
