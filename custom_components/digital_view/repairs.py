"""The repairs that Home Assistant can carry out, once the owner agrees."""

from abc import abstractmethod
from typing import Any, override

import probatio

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import CONF_SENSOR, DOMAIN
from .coordinator import MonitorCoordinator, async_screens_by_identifier
from .digitalview import MODELS, DigitalViewError, PortError
from .health import COLORS_LOST
from .light_source import SENSOR_SELECTOR
from .model_choice import async_set_model
from .screen import ScreenCoordinator
from .storage.file import DAMAGED, NEWER, UNREADABLE, StoredFile
from .storage.monitors import FORMATS

# Why a range was not measured, where the dialog has words of its own for that.
_CAUSES = ("no_reply", "standby", "backlight_off", "wrong_board")


class _Flow(RepairsFlow):
    @property
    def _words(self) -> dict[str, str]:
        issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
        return dict((issue and issue.translation_placeholders) or {})


class _OneForm(_Flow):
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


class _MonitorFlow(_Flow):
    def __init__(self, identifier: str, key: str) -> None:
        self._identifier = identifier
        self._key = key

    @property
    def _screen(self) -> ScreenCoordinator | None:
        # Looked up each time, since its entry may be reloaded while a form is open.
        return async_screens_by_identifier(self.hass).get(self._identifier)


class _FormFlow(_MonitorFlow, _OneForm):
    """A monitor's repair that is one form."""

    @override
    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Show the form, or act on it."""
        if (monitor := self._screen) is None:
            return self.async_abort(reason="not_loaded")
        return await self._async_confirm(monitor, user_input)

    @abstractmethod
    async def _async_confirm(
        self, monitor: ScreenCoordinator, user_input: dict[str, Any] | None
    ) -> RepairsFlowResult: ...


class RangeFlow(_FormFlow):
    """Measures the range of a level."""

    async def _async_confirm(
        self, monitor: ScreenCoordinator, user_input: dict[str, Any] | None
    ) -> RepairsFlowResult:
        """Warn that the level will go to its end, and then measure."""
        assert isinstance(monitor, MonitorCoordinator)
        errors = {}
        if user_input is not None:
            try:
                await monitor.display.measure_range(self._key)
            except PortError:
                errors["base"] = "not_connected"
            except DigitalViewError as error:
                errors["base"] = (
                    error.reason if error.reason in _CAUSES else "not_measured"
                )
            else:
                return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema({}),
            errors=errors,
            description_placeholders=self._words,
        )


class ModelFlow(_MonitorFlow):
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
        if not isinstance(monitor := self._screen, MonitorCoordinator):
            return self.async_abort(reason="not_loaded")
        config = monitor.config
        model = MODELS[self._key] if change else config.model
        async_set_model(self.hass, monitor.config_entry, config, model, suggested=False)
        return self.async_create_entry(data={})


class SensorFlow(_FormFlow):
    """Replaces a light sensor that is gone."""

    async def _async_confirm(
        self, monitor: ScreenCoordinator, user_input: dict[str, Any] | None
    ) -> RepairsFlowResult:
        """Ask for another sensor, or none."""
        if user_input is not None:
            monitor.light_source.async_choose(user_input.get(CONF_SENSOR))
            return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema(
                {probatio.Optional(CONF_SENSOR): SENSOR_SELECTOR}
            ),
            description_placeholders=self._words,
        )


class SetAsideFlow(_OneForm):
    """Keeps a file that cannot be used under another name, and begins a new one."""

    def __init__(self, entry_id: str, suffix: str) -> None:
        self._entry_id = entry_id
        self._format = FORMATS[suffix]

    @override
    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Say what is left behind, and then do it."""
        errors, entries = {}, self.hass.config_entries
        if user_input is not None and (
            entry := entries.async_get_entry(self._entry_id)
        ):
            try:
                await StoredFile(self.hass, entry, self._format).async_set_aside()
            except OSError:
                errors["base"] = "not_moved"
            else:
                entries.async_schedule_reload(entry.entry_id)
                return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema({}),
            errors=errors,
            description_placeholders=self._words,
        )


_FLOWS = {"better_model": ModelFlow, "sensor_gone": SensorFlow}


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Return the flow for one of our repairs."""
    assert data
    if data["kind"] in (DAMAGED, COLORS_LOST):
        return ConfirmRepairFlow()
    if data["kind"] in (NEWER, UNREADABLE):
        return SetAsideFlow(data["entry"], data["suffix"])
    return _FLOWS.get(data["kind"], RangeFlow)(data["monitor"], data["key"])
