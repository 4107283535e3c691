"""The steps of the options dialog that save and delete a preset."""

from contextlib import suppress
from typing import Any

import probatio

from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_INCLUDE, CONF_NAME
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import (
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from .coordinator import async_screens_by_identifier
from .digitalview import (
    PRESET_GROUPS,
    DigitalViewError,
    InvalidInputError,
    MembersError,
)
from .names import async_name_of
from .screen import ScreenCoordinator
from .storage.entry import Config, group_of, is_group, monitors_of
from .words import as_text, message_of

_SAVE = probatio.Schema(
    {
        probatio.Required(CONF_NAME): TextSelector(),
        probatio.Required(
            CONF_INCLUDE, default=list(PRESET_GROUPS[:1])
        ): SelectSelector(
            SelectSelectorConfig(
                options=list(PRESET_GROUPS),
                translation_key=CONF_INCLUDE,
                multiple=True,
                mode=SelectSelectorMode.LIST,
            )
        ),
    }
)


class PresetSteps(OptionsFlowWithReload):
    """They change no option, so they end without a reload."""

    _slot: str
    _to_save: dict[str, Any]  # The form, while its owner is asked about replacing.

    @property
    def _config(self) -> Config:
        """Return the device as it is stored now, or end the dialog if it is gone."""
        if is_group(self.config_entry):
            return group_of(self.config_entry)
        for monitor in monitors_of(self.config_entry):
            if monitor.slot == self._slot:
                return monitor
        raise AbortFlow("not_loaded")

    @property
    def _about(self) -> dict[str, str]:
        """Return the placeholder that says which monitor a dialog is about."""
        return {"name": async_name_of(self.hass, self.config_entry, self._config)}

    @property
    def _running(self) -> ScreenCoordinator | None:
        return async_screens_by_identifier(self.hass).get(self._config.identifier)

    @property
    def _preset_steps(self) -> list[str]:
        if (monitor := self._running) is None:
            return []
        has_some = bool(monitor.display.presets.names)
        return ["save_preset", "delete_preset"] if has_some else ["save_preset"]

    async def async_step_save_preset(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Save the monitor as it is now, but ask before that replaces a preset."""
        if (monitor := self._running) is None:
            return self.async_abort(reason="not_loaded")
        if user_input is None:
            return self._save_form(None, {}, {})
        old = monitor.display.presets.find(user_input[CONF_NAME])
        if old is None or not user_input[CONF_INCLUDE]:
            return await self._async_save(user_input)
        self._to_save = user_input
        return self.async_show_form(
            step_id="replace_preset",
            data_schema=probatio.Schema({}),
            description_placeholders={**self._about, "preset": as_text(old.name)},
        )

    async def async_step_replace_preset(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Replace the preset, now that its owner has agreed."""
        if user_input is None:  # The dialog is only being shown again.
            return await self.async_step_save_preset(self._to_save)
        return await self._async_save(self._to_save)

    async def _async_save(self, typed: dict[str, Any]) -> ConfigFlowResult:
        if (monitor := self._running) is None:
            return self.async_abort(reason="not_loaded")
        name, include, details = typed[CONF_NAME], typed[CONF_INCLUDE], {}
        try:
            await monitor.display.presets.save(name, include)
        except InvalidInputError as error:
            cause = error.message_key if include else "preset_empty"
            details = error.details
        except MembersError as error:
            cause = "preset_partly"
            details = {"causes": message_of(self.hass, monitor.translated(error))}
        except DigitalViewError as error:
            cause = error.reason if error.reason == "not_stored" else "preset_unread"
        else:
            return self.async_abort(reason="preset_saved")
        return self._save_form(typed, {"base": cause}, details)

    def _save_form(
        self,
        typed: dict[str, Any] | None,
        errors: dict[str, str],
        details: dict[str, str],
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id="save_preset",
            data_schema=self.add_suggested_values_to_schema(_SAVE, typed),
            errors=errors,
            description_placeholders={
                **self._about,
                **{key: details.get(key, "") for key in ("limit", "causes")},
            },
        )

    async def async_step_delete_preset(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Delete a preset."""
        if (monitor := self._running) is None:
            return self.async_abort(reason="not_loaded")
        presets = monitor.display.presets
        if user_input:
            try:
                with suppress(InvalidInputError):  # Somebody was quicker.
                    await presets.remove(user_input[CONF_NAME])
            except DigitalViewError as error:
                return self.async_abort(reason=error.message_key)
            return self.async_abort(reason="preset_deleted")
        # The frontend would preselect the first option of a field that is required.
        names = SelectSelector(SelectSelectorConfig(options=presets.names))
        return self.async_show_form(
            step_id="delete_preset",
            data_schema=probatio.Schema({probatio.Optional(CONF_NAME): names}),
            errors={CONF_NAME: "preset_unchosen"} if user_input is not None else None,
            description_placeholders=self._about,
        )
