"""The repairs that Home Assistant can carry out, once the owner agrees."""

from abc import abstractmethod
from typing import Any

import probatio

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import issue_registry as ir

from .const import CONF_OPEN, DOMAIN
from .coordinator import MonitorCoordinator, async_loaded_monitors, async_loaded_screens
from .digitalview import MODELS, DigitalViewError, PortError
from .screen.health import COLORS_LOST
from .screen.model_choice import async_set_model
from .screen.sources import SELECTORS, hours_error
from .storage.file import DAMAGED, NEWER, UNREADABLE, StoredFile
from .storage.monitors import FORMATS

# Why a range was not measured, where the dialog has words of its own for that.
_CAUSES = ("no_reply", "standby", "backlight_off", "wrong_board")


class _Repair(RepairsFlow):
    """A repair, with the data that its issue was raised with."""

    def __init__(self, about: dict[str, Any]) -> None:
        self._about = about

    @property
    def _words(self) -> dict[str, str]:
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        return dict((issue and issue.translation_placeholders) or {})

    @property
    def _monitor(self) -> MonitorCoordinator:
        # Looked up each time, since its entry may be reloaded while a form is open.
        if monitor := async_loaded_monitors(self.hass).get(self._about["monitor"]):
            return monitor
        raise AbortFlow("not_loaded")


class _FormRepair(_Repair):
    """A repair that is one form."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Begin with the form."""
        return await self.async_step_confirm()

    @abstractmethod
    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Show the form, or act on it."""

    def _form(
        self, fields: dict[Any, Any] | None = None, error: str | None = None
    ) -> RepairsFlowResult:
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema(fields or {}),
            errors={"base": error} if error else {},
            description_placeholders=self._words,
        )


class RangeFlow(_FormRepair):
    """Measures the range of a level."""

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Warn that the level will go to its end, and then measure."""
        monitor = self._monitor
        if user_input is None:
            return self._form()
        try:
            await monitor.display.measure_range(self._about["key"])
        except PortError:
            return self._form(error="not_connected")
        except DigitalViewError as error:
            known = error.reason in _CAUSES
            return self._form(error=error.reason if known else "not_measured")
        return self.async_create_entry(data={})


class EntityFlow(_FormRepair):
    """Replaces a light sensor, or the entity for the opening hours, that is gone."""

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask for another entity, or none."""
        if not (screen := async_loaded_screens(self.hass).get(self._about["monitor"])):
            return self.async_abort(reason="not_loaded")
        option = self._about["key"]
        entity = (user_input or {}).get(option)
        error = entity and option == CONF_OPEN and hours_error(self.hass, entity)
        if user_input is None or error:
            return self._form(
                {probatio.Optional(option): SELECTORS[option]}, error or None
            )
        screen.sources.async_choose(option, entity)
        return self.async_create_entry(data={})


class ModelFlow(_Repair):
    """Changes to the model that a board has named, or keeps the one that it has."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Ask which."""
        return self.async_show_menu(
            step_id="init",
            menu_options=["change", "keep"],
            description_placeholders=self._words,
        )

    async def async_step_change(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Take the board's word."""
        return self._choose(change=True)

    async def async_step_keep(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Keep the model, and do not ask again."""
        return self._choose(change=False)

    def _choose(self, *, change: bool) -> RepairsFlowResult:
        monitor = self._monitor
        config = monitor.config
        model = MODELS[self._about["key"]] if change else config.model
        async_set_model(self.hass, monitor.config_entry, config, model, suggested=False)
        return self.async_create_entry(data={})


class SetAsideFlow(_FormRepair):
    """Keeps a file that cannot be used under another name, and begins a new one."""

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Say what is left behind, and then do it."""
        entries, kind = self.hass.config_entries, FORMATS[self._about["suffix"]]
        entry = entries.async_get_entry(self._about["entry"])
        if user_input is None or entry is None:
            return self._form()
        try:
            await StoredFile(self.hass, entry, kind).async_set_aside()
        except OSError:
            return self._form(error="not_moved")
        entries.async_schedule_reload(entry.entry_id)
        return self.async_create_entry(data={})


_FLOWS: dict[str, type[_Repair]] = {
    "better_model": ModelFlow,
    "sensor_gone": EntityFlow,
    "hours_gone": EntityFlow,
    NEWER: SetAsideFlow,
    UNREADABLE: SetAsideFlow,
}


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Return the flow for one of our repairs."""
    assert data
    if data["kind"] in (DAMAGED, COLORS_LOST):
        return ConfirmRepairFlow()
    return _FLOWS.get(data["kind"], RangeFlow)(data)
