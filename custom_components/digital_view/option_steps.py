"""The steps of the options dialog that a monitor and a group share."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, override

import probatio

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import LIGHT_LUX, UnitOfTime
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from .const import CONF_BRIGHT, CONF_DARK, CONF_HOLD, CONF_NIGHT_VISION, CONF_SENSOR
from .coordinator import MonitorCoordinator
from .light_source import SENSOR_SELECTOR
from .preset_steps import PresetSteps
from .storage.entry import LIMITS, MonitorConfig, with_changes
from .summary import Note, with_notes
from .words import as_text


class Number(NumberSelector):
    """Leaves its limits to the step, whose error names them in the user's language."""

    def __init__(self, key: str, config: NumberSelectorConfig) -> None:
        low, high = LIMITS[key]
        super().__init__({**config, "min": low, "max": high})

    @override
    def __call__(self, data: Any) -> float:
        return float(probatio.Coerce(float)(data))


_LUX = NumberSelectorConfig(
    step="any", mode=NumberSelectorMode.BOX, unit_of_measurement=LIGHT_LUX
)
_MINUTES = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MINUTES
)
_DIMMING_FIELDS = {
    **{key: Number(key, _LUX) for key in (CONF_DARK, CONF_BRIGHT)},
    CONF_NIGHT_VISION: BooleanSelector(),
}

type Values = Mapping[str, Any]


class RefusedError(Exception):
    """What was typed cannot be saved."""

    def __init__(self, errors: dict[str, str], **placeholders: str) -> None:
        self.errors = errors
        self.placeholders = placeholders


def _check_limits(values: Values) -> None:
    for key, value in values.items():
        if key in LIMITS and value is not None:
            low, high = LIMITS[key]
            if not low <= value <= high:
                raise RefusedError({key: "out_of_limits"}, low=str(low), high=str(high))


def select(options: list[str], key: str, *, multiple: bool = False) -> SelectSelector:
    """Return a list whose options have their words under a selector's key."""
    mode = SelectSelectorMode.DROPDOWN
    return SelectSelector(
        SelectSelectorConfig(
            options=options, translation_key=key, multiple=multiple, mode=mode
        )
    )


def required(fields: Mapping[str, Any], values: Values) -> dict[Any, Any]:
    """Return fields that cannot be left empty, filled in with these values."""
    return {
        probatio.Required(key, default=values[key]): selector
        for key, selector in fields.items()
    }


class OptionSteps(PresetSteps):
    """Each form changes one group of options."""

    _shown: Values  # What the open form was first filled with.

    @property
    @abstractmethod
    def _forms(self) -> list[str]:
        """Return the steps that the menu offers, beside those for presets."""

    async def async_step_menu(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which group."""
        return self.async_show_menu(
            step_id="menu",
            menu_options=[*self._forms, *self._preset_steps],
            # For the text, since the frontend fills in no menu's title.
            description_placeholders={"monitor": as_text(self._about["name"])},
        )

    async def async_step_dimming(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what automatic dimming follows."""

        def changes(values: Values) -> Values:
            if not values[CONF_DARK] < values[CONF_BRIGHT]:
                raise RefusedError({"base": "dark_not_darker"})
            return values

        options = self._config.options
        fields = {
            probatio.Optional(CONF_SENSOR): SENSOR_SELECTOR,
            **required(_DIMMING_FIELDS, options),
            probatio.Optional(CONF_HOLD): Number(CONF_HOLD, _MINUTES),
        }
        return self._edit("dimming", fields, options, user_input, changes)

    def _edit(
        self,
        step: str,
        fields: dict[Any, Any],
        stored: Values,
        typed: Values | None,
        changes: Callable[[Values], Values],
        notes: Iterable[Note] = (),
        **placeholders: str,
    ) -> ConfigFlowResult:
        """Show a form, or save the options that `changes` makes of its values."""
        values = current = {key: stored.get(key) for key in map(str, fields)}
        errors = None
        if typed is not None:
            # Another dialog may have saved since, so only what was edited here counts.
            values = {
                key: now if typed.get(key) == self._shown.get(key) else typed.get(key)
                for key, now in current.items()
            }
            try:
                _check_limits(values)
                options = with_changes(self.config_entry, self._slot, changes(values))
            except RefusedError as refusal:
                errors = refusal.errors
                placeholders |= refusal.placeholders
            else:
                return self.async_create_entry(data=options)
        self._shown = current
        filled = {key: value for key, value in values.items() if value is not None}
        schema = self.add_suggested_values_to_schema(probatio.Schema(fields), filled)
        return self.async_show_form(
            step_id=step,
            data_schema=with_notes(schema, notes),
            errors=errors,
            description_placeholders={**self._about, **placeholders},
        )


class MonitorSteps(OptionSteps):
    """What the forms that only a monitor has need to know of it."""

    @property
    def _monitor(self) -> MonitorConfig:
        config = self._config
        assert isinstance(config, MonitorConfig)
        return config

    @property
    def _running_monitor(self) -> MonitorCoordinator | None:
        running = self._running
        if isinstance(running, MonitorCoordinator) and not running.is_closed:
            return running
        return None

    @property
    def _guess_note(self) -> list[Note]:
        monitor = self._monitor
        return [Note("guess", monitor.model.name)] if monitor.is_guessed else []
