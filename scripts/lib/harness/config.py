"""A configuration folder that needs no sign-up and no network."""

from collections.abc import Iterable, Mapping
import json
from pathlib import Path
import shutil
from typing import Any

ROOT = Path(__file__).parents[3]
DOMAIN = "digital_view"
HOST = "127.0.0.1"

# No `default_config`, which would start network discovery.
_SETTINGS = {
    "homeassistant": {
        "name": "Digital View demo",
        "latitude": 51.48,
        "longitude": 0.0,
        "elevation": 0,
        "time_zone": "UTC",
        "country": "GB",
        "auth_providers": [
            {
                "type": "trusted_networks",
                "trusted_networks": [HOST],
                "allow_bypass_login": True,
            }
        ],
    },
    "frontend": {},
    "sun": {},
}
# The editors save into these files, and reload them.
_EDITED = {"automation": "[]", "scene": "[]", "script": "{}"}
_OWNER = {
    "id": "demo",
    "name": "Demo",
    "group_ids": ["system-admin"],
    "is_owner": True,
    "is_active": True,
    "system_generated": False,
}
# Without a disabled entry it makes its own, and downloads a catalogue.
_MARKETPLACE_OFF = {
    "entry_id": "marketplace",
    "domain": "marketplace",
    "title": "Marketplace",
    "source": "system",
    "version": 1,
    "data": {},
    "disabled_by": "user",
}


def write_config(
    folder: Path, port: int, source: Path, more: Iterable[str] = ()
) -> None:
    """Fill a folder with the settings, and a source's integration.

    `more` are further integrations of Home Assistant's own.
    """
    shutil.copytree(source / "custom_components", folder / "custom_components")
    for name, empty in _EDITED.items():
        (folder / f"{name}s.yaml").write_text(f"{empty}\n")
    (folder / "configuration.yaml").write_text(
        "".join(f"{key}: {json.dumps(value)}\n" for key, value in _SETTINGS.items())
        + "".join(f"{name}:\n" for name in more)
        + "".join(f"{name}: !include {name}s.yaml\n" for name in _EDITED)
    )

    # Each is in its first format, which Home Assistant migrates to the current one.
    stores: Mapping[str, Any] = {
        # From YAML this would be a trial, and revert to all interfaces in 5 minutes.
        "http": {"server_host": [HOST], "server_port": port},
        "auth": {"users": [_OWNER], "credentials": [], "refresh_tokens": []},
        "onboarding": {"done": ["user"]},
        "core.config_entries": {"entries": [_MARKETPLACE_OFF]},
    }
    (storage := folder / ".storage").mkdir()
    for key, data in stores.items():
        (storage / key).write_text(json.dumps({"version": 1, "key": key, "data": data}))
