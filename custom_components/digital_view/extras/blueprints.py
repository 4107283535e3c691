"""Brings the blueprints, which Home Assistant does not look for in an integration."""

from contextlib import suppress
from pathlib import Path

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import STORAGE_DIR

from ..compat import Loss, automation_blueprints, optional
from ..const import DOMAIN, LOGGER
from ..digitalview.internal import write_blueprints


async def async_setup_blueprints(hass: HomeAssistant) -> None:
    """Write what is new. Automations that have loaded take it at their next reload."""
    # Home Assistant's examples come only into a folder that does not exist yet, and
    # only while it has not looked for a blueprint.
    with optional(hass, Loss.BLUEPRINTS), suppress(OSError):
        blueprints = automation_blueprints(hass)
        await blueprints.async_reset_cache()
        await blueprints.async_populate()

    if written := await hass.async_add_executor_job(_write, hass.config.config_dir):
        LOGGER.info(
            "Automations use these new blueprints from their next reload on: %s",
            ", ".join(written),
        )
        with optional(hass, Loss.BLUEPRINTS):
            await automation_blueprints(hass).async_reset_cache()


def _write(config: str) -> list[str]:
    """Return the blueprints that have changed, as an automation names them."""
    errors: list[OSError] = []
    with suppress(OSError):  # The record goes there, and may be the first file.
        Path(config, STORAGE_DIR).mkdir(exist_ok=True)
    outcomes = write_blueprints(Path(config), on_error=errors.append)
    if errors:
        LOGGER.warning("The blueprints could not be kept up to date: %s", errors[0])
    return [
        f"{DOMAIN}/{name}"
        for name, outcome in outcomes.items()
        if outcome in ("added", "updated")
    ]
