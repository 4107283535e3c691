"""The options of each monitor."""

from collections.abc import Mapping
from typing import Any

import probatio

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_MODEL, LIGHT_LUX, PERCENTAGE, UnitOfTime
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from .const import (
    CONF_BRIGHT,
    CONF_CURVE,
    CONF_DARK,
    CONF_FADES,
    CONF_HIDDEN_INPUTS,
    CONF_HIGHEST,
    CONF_INPUT_NAMES,
    CONF_LOWEST,
    CONF_NIGHT_VISION,
    CONF_RANGES,
    CONF_REAPPLY,
    CONF_ROOM_LIGHT,
    CONF_SENSOR,
    CURVE_LINEAR,
    CURVE_PERCEPTUAL,
)
from .digitalview import (
    ADJUSTABLE,
    INPUTS,
    MODELS,
    TIMING_LIMITS,
    Choice,
    InvalidInputError,
    Level,
    format_range,
    parse_range,
)
from .inputs import INPUT
from .light_source import SENSOR_SELECTOR
from .model_choice import with_model
from .names import async_name_of
from .preset_steps import PresetSteps
from .stored import LUX_LIMITS, monitors_of, with_record
from .words import as_text

CONF_MONITOR = "monitor"
MAX_NAME = 40

# A name must not pass for another input, or for a state with a meaning of its own.
_RESERVED = {*INPUTS.values(), "unknown", "unavailable"}


def _select(options: list[str], key: str, *, multiple: bool = False) -> SelectSelector:
    mode = SelectSelectorMode.DROPDOWN
    return SelectSelector(
        SelectSelectorConfig(
            options=options, translation_key=key, multiple=multiple, mode=mode
        )
    )


def model_schema(default: str) -> probatio.Schema:
    """Return the form that chooses a model."""
    selector = _select(list(MODELS), CONF_MODEL)
    return probatio.Schema({probatio.Required(CONF_MODEL, default=default): selector})


_PERCENT = NumberSelector(
    NumberSelectorConfig(min=0, max=100, step=1, unit_of_measurement=PERCENTAGE)
)
_BACKLIGHT_FIELDS = {
    CONF_LOWEST: _PERCENT,
    CONF_HIGHEST: _PERCENT,
    CONF_CURVE: _select([CURVE_LINEAR, CURVE_PERCEPTUAL], CONF_CURVE),
    CONF_FADES: BooleanSelector(),
    CONF_REAPPLY: BooleanSelector(),
    CONF_ROOM_LIGHT: BooleanSelector(),
}
_LUX = NumberSelector(
    NumberSelectorConfig(
        min=LUX_LIMITS[0],
        max=LUX_LIMITS[1],
        step="any",
        mode=NumberSelectorMode.BOX,
        unit_of_measurement=LIGHT_LUX,
    )
)
_DIMMING_FIELDS = {
    CONF_DARK: _LUX,
    CONF_BRIGHT: _LUX,
    CONF_NIGHT_VISION: BooleanSelector(),
}


def _filled(fields: Mapping[str, Any], values: Mapping[str, Any]) -> dict[Any, Any]:
    return {
        probatio.Required(key, default=values[key]): selector
        for key, selector in fields.items()
    }


class DigitalViewOptionsFlow(PresetSteps):
    """Changes one group of options of one monitor."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which monitor, if the line has several."""
        entry = self.config_entry
        monitors = {monitor.slot: monitor for monitor in monitors_of(entry)}
        if len(monitors) > 1 and user_input is None:
            options = [
                SelectOptionDict(value=slot, label=async_name_of(self.hass, entry, one))
                for slot, one in monitors.items()
            ]
            selector = SelectSelector(SelectSelectorConfig(options=options))
            return self.async_show_form(
                step_id="init",
                data_schema=probatio.Schema(
                    {probatio.Required(CONF_MONITOR): selector}
                ),
                description_placeholders={"name": entry.title},
            )
        self._monitor = monitors[
            user_input[CONF_MONITOR] if user_input else min(monitors)
        ]
        return await self.async_step_menu()

    async def async_step_menu(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which group."""
        inputs = ["inputs"] if self._inputs() else []
        groups = ["backlight", "dimming", *inputs, "model", "ranges", "timing"]
        return self.async_show_menu(
            step_id="menu",
            menu_options=[*groups, *self._preset_steps],
            # For the text, since the frontend fills in no menu's title.
            description_placeholders={"monitor": as_text(self._about["name"])},
        )

    async def async_step_backlight(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Shape the dimmer."""
        errors = {}
        if user_input is not None:
            if user_input[CONF_LOWEST] < user_input[CONF_HIGHEST]:
                return self._save(user_input)
            errors["base"] = "empty_window"
        fields = _filled(_BACKLIGHT_FIELDS, user_input or self._monitor.options)
        return self._form("backlight", fields, errors=errors)

    async def async_step_dimming(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what automatic dimming follows."""
        errors = {}
        if user_input is not None:
            if user_input[CONF_DARK] < user_input[CONF_BRIGHT]:
                return self._save({CONF_SENSOR: None, **user_input})
            errors["base"] = "dark_not_darker"
        now = user_input or self._monitor.options
        fields = {
            probatio.Optional(CONF_SENSOR): SENSOR_SELECTOR,
            **_filled(_DIMMING_FIELDS, now),
        }
        sensor = {CONF_SENSOR: now[CONF_SENSOR]} if now.get(CONF_SENSOR) else None
        return self._form("dimming", fields, sensor, errors)

    async def async_step_inputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name inputs, and hide those that are not used."""
        inputs, options = self._inputs(), self._monitor.options
        errors = {}
        if user_input is not None:
            typed = {key: " ".join(user_input.get(key, "").split()) for key in inputs}
            names = {key: name for key, name in typed.items() if name not in ("", key)}
            hidden = user_input.get(CONF_HIDDEN_INPUTS, [])
            folded = [name.casefold() for name in names.values()]
            for key, name in names.items():
                if len(name) > MAX_NAME:
                    errors[key] = "name_too_long"
                elif folded.count(name.casefold()) > 1 or name.casefold() in _RESERVED:
                    errors[key] = "name_taken"
            if set(hidden) >= set(inputs):
                errors[CONF_HIDDEN_INPUTS] = "all_hidden"
            if not errors:
                return self._save({CONF_INPUT_NAMES: names, CONF_HIDDEN_INPUTS: hidden})
        fields: dict[Any, Any] = {
            probatio.Optional(CONF_HIDDEN_INPUTS): _select(
                inputs, INPUT, multiple=True
            ),
            **{probatio.Optional(key): TextSelector() for key in inputs},
        }
        hidden = [key for key in options[CONF_HIDDEN_INPUTS] if key in inputs]
        now = user_input or {**options[CONF_INPUT_NAMES], CONF_HIDDEN_INPUTS: hidden}
        return self._form("inputs", fields, now, errors, limit=str(MAX_NAME))

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose another model."""
        if user_input is not None:
            options, model = self._monitor.options, user_input[CONF_MODEL]
            return self._save(with_model(options, model, suggested=False))
        return self._form("model", model_schema(self._monitor.model.key).schema)

    async def async_step_ranges(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Correct the ranges that the model gives, or that nobody has published."""
        monitor = self._monitor
        levels = {
            key: level
            for key, level in monitor.profile.resolve(monitor.model, {}).items()
            if key in ADJUSTABLE and isinstance(level, Level)
        }
        errors = {}
        if user_input is not None:
            ranges = {}
            for key, text in user_input.items():
                try:
                    limits = parse_range(levels[key], text) if text.strip() else None
                except InvalidInputError as error:
                    errors[key] = error.reason
                    continue
                if limits not in (None, levels[key].limits):
                    ranges[key] = list(limits or ())
            if not errors:
                return self._save({CONF_RANGES: ranges})
        chosen = monitor.preferences.ranges
        now = user_input or {
            key: format_range(level, chosen.get(key, level.limits))
            for key, level in levels.items()
        }
        fields = {probatio.Optional(key): TextSelector() for key in levels}
        return self._form("ranges", fields, now, errors)

    async def async_step_timing(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Set the gap and the patience by hand, or leave them to be learned."""
        if user_input is not None:
            typed = {key: round(value) for key, value in user_input.items()}
            return self._save({key: typed.get(key) for key in TIMING_LIMITS})
        fields = {
            probatio.Optional(key): NumberSelector(
                NumberSelectorConfig(
                    min=low,
                    max=high,
                    mode=NumberSelectorMode.BOX,
                    unit_of_measurement=UnitOfTime.MILLISECONDS,
                )
            )
            for key, (low, high) in TIMING_LIMITS.items()
        }
        timing = self._monitor.profile.timing
        return self._form(
            "timing",
            fields,
            self._monitor.options,
            gap=f"{1000 * timing.gap if timing else 0:.0f}",
            delay=f"{1000 * timing.delay if timing else 0:.0f}",
        )

    def _inputs(self) -> list[str]:
        choice = self._monitor.profile.resolve(self._monitor.model, {}).get(INPUT)
        return choice.options if isinstance(choice, Choice) else []

    def _form(
        self,
        step: str,
        fields: dict[Any, Any],
        values: Mapping[str, Any] | None = None,
        errors: dict[str, str] | None = None,
        **placeholders: str,
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema(fields), values
            ),
            errors=errors,
            description_placeholders={**self._about, **placeholders},
        )

    def _save(self, changes: Mapping[str, Any]) -> ConfigFlowResult:
        monitor = self._monitor
        record = {**monitor.options, **changes}
        return self.async_create_entry(
            data=with_record(self.config_entry.options, monitor.slot, record)
        )
