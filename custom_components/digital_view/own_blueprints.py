"""Brings the blueprints, which Home Assistant does not look for in an integration."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from homeassistant.components import automation
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.const import SERVICE_RELOAD, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import STORAGE_DIR
from homeassistant.setup import async_when_setup

from .const import DOMAIN, LOGGER
from .digitalview import write_blueprints


async def async_setup_blueprints(hass: HomeAssistant) -> None:
    """Write what is new, and have the automations use it."""
    blueprints = async_get_blueprints(hass)
    # Home Assistant's examples come only into a folder that does not exist yet, and
    # only while it has not looked for a blueprint.
    await blueprints.async_reset_cache()
    with suppress(OSError):
        await blueprints.async_populate()

    if written := await hass.async_add_executor_job(_write, hass.config.config_dir):
        await blueprints.async_reset_cache()
        # Automations that are loading just now may have read the old file.
        async_when_setup(hass, automation.DOMAIN, partial(_async_reload, written))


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


async def _async_reload(written: list[str], hass: HomeAssistant, _: str) -> None:
    used = any(automation.automations_with_blueprint(hass, path) for path in written)
    # One that failed to load does not tell which blueprint it was missing.
    failed = any(
        state.state == STATE_UNAVAILABLE
        for state in hass.states.async_all(automation.DOMAIN)
    )
    if not (used or failed):
        return
    try:
        await hass.services.async_call(automation.DOMAIN, SERVICE_RELOAD, blocking=True)
    except (HomeAssistantError, OSError) as error:
        LOGGER.warning("Reload the automations to use the new blueprints: %s", error)
