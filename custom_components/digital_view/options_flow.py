"""The options of each monitor."""

from collections.abc import Callable, Mapping
from typing import Any, override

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
    CONF_HOLD,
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
    MODELS,
    TIMING_LIMITS,
    Choice,
    InvalidInputError,
    Level,
    format_range,
    parse_range,
)
from .inputs import INPUT, MAX_NAME, name_errors
from .light_source import SENSOR_SELECTOR
from .model_choice import with_model
from .names import async_name_of
from .preset_steps import PresetSteps
from .storage.entry import LIMITS, monitors_of, with_record
from .words import as_text, async_all_labels

CONF_MONITOR = "monitor"


class _Number(NumberSelector):
    """Leaves its limits to the step, whose error names them in the user's language."""

    def __init__(self, key: str, config: NumberSelectorConfig) -> None:
        low, high = LIMITS[key]
        super().__init__({**config, "min": low, "max": high})

    @override
    def __call__(self, data: Any) -> float:
        return float(probatio.Coerce(float)(data))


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


_PERCENT = NumberSelectorConfig(step=1, unit_of_measurement=PERCENTAGE)
_LUX = NumberSelectorConfig(
    step="any", mode=NumberSelectorMode.BOX, unit_of_measurement=LIGHT_LUX
)
_MILLISECONDS = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MILLISECONDS
)
_MINUTES = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MINUTES
)
_BACKLIGHT_FIELDS = {
    **{key: _Number(key, _PERCENT) for key in (CONF_LOWEST, CONF_HIGHEST)},
    CONF_CURVE: _select([CURVE_LINEAR, CURVE_PERCEPTUAL], CONF_CURVE),
    CONF_FADES: BooleanSelector(),
    CONF_REAPPLY: BooleanSelector(),
    CONF_ROOM_LIGHT: BooleanSelector(),
}
_DIMMING_FIELDS = {
    **{key: _Number(key, _LUX) for key in (CONF_DARK, CONF_BRIGHT)},
    CONF_NIGHT_VISION: BooleanSelector(),
}

type _Values = Mapping[str, Any]


class _RefusedError(Exception):
    """What was typed cannot be saved."""

    def __init__(self, errors: dict[str, str], **placeholders: str) -> None:
        self.errors = errors
        self.placeholders = placeholders


def _check_limits(values: _Values) -> None:
    for key, value in values.items():
        if key in LIMITS and value is not None:
            low, high = LIMITS[key]
            if not low <= value <= high:
                raise _RefusedError(
                    {key: "out_of_limits"}, low=str(low), high=str(high)
                )


def _required(fields: Mapping[str, Any], values: _Values) -> dict[Any, Any]:
    return {
        probatio.Required(key, default=values[key]): selector
        for key, selector in fields.items()
    }


class DigitalViewOptionsFlow(PresetSteps):
    """Changes one group of options of one monitor."""

    _shown: _Values  # What the open form was first filled with.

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
        self._slot = (
            user_input[CONF_MONITOR] if user_input else min(monitors, default="")
        )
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

        def changes(values: _Values) -> _Values:
            if not values[CONF_LOWEST] < values[CONF_HIGHEST]:
                raise _RefusedError({"base": "empty_window"})
            return values

        options = self._monitor.options
        fields = _required(_BACKLIGHT_FIELDS, options)
        return self._edit("backlight", fields, options, user_input, changes)

    async def async_step_dimming(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what automatic dimming follows."""

        def changes(values: _Values) -> _Values:
            if not values[CONF_DARK] < values[CONF_BRIGHT]:
                raise _RefusedError({"base": "dark_not_darker"})
            return values

        options = self._monitor.options
        fields = {
            probatio.Optional(CONF_SENSOR): SENSOR_SELECTOR,
            **_required(_DIMMING_FIELDS, options),
            probatio.Optional(CONF_HOLD): _Number(CONF_HOLD, _MINUTES),
        }
        return self._edit("dimming", fields, options, user_input, changes)

    async def async_step_inputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name inputs, and hide those that are not used."""
        labels = await async_all_labels(self.hass, INPUT)
        inputs, options = self._inputs(), self._monitor.options

        def changes(values: _Values) -> _Values:
            typed = {key: " ".join((values[key] or "").split()) for key in inputs}
            names = {key: name for key, name in typed.items() if name not in ("", key)}
            hidden = values[CONF_HIDDEN_INPUTS] or []
            errors = name_errors(names, [one for one in labels if one[0] in inputs])
            if set(hidden) >= set(inputs):
                errors[CONF_HIDDEN_INPUTS] = "all_hidden"
            if errors:
                raise _RefusedError(errors, limit=str(MAX_NAME))
            return {CONF_INPUT_NAMES: names, CONF_HIDDEN_INPUTS: hidden}

        fields: dict[Any, Any] = {
            probatio.Optional(CONF_HIDDEN_INPUTS): _select(
                inputs, INPUT, multiple=True
            ),
            **{probatio.Optional(key): TextSelector() for key in inputs},
        }
        hidden = [key for key in options[CONF_HIDDEN_INPUTS] if key in inputs]
        now = {**options[CONF_INPUT_NAMES], CONF_HIDDEN_INPUTS: hidden}
        return self._edit("inputs", fields, now, user_input, changes)

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose another model."""
        options = self._monitor.options

        def changes(values: _Values) -> _Values:
            return with_model(options, values[CONF_MODEL], suggested=False)

        fields = model_schema(options[CONF_MODEL]).schema
        return self._edit("model", fields, options, user_input, changes)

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

        def changes(values: _Values) -> _Values:
            ranges, errors = {}, {}
            for key, text in values.items():
                try:
                    limits = (
                        parse_range(levels[key], text)
                        if text and text.strip()
                        else None
                    )
                except InvalidInputError as error:
                    errors[key] = error.reason
                    continue
                if limits and limits != levels[key].limits:
                    ranges[key] = list(limits)
            if errors:
                raise _RefusedError(errors)
            return {CONF_RANGES: ranges}

        chosen = monitor.preferences.ranges
        now = {
            key: format_range(level, chosen.get(key, level.limits))
            for key, level in levels.items()
        }
        fields = {probatio.Optional(key): TextSelector() for key in levels}
        return self._edit("ranges", fields, now, user_input, changes)

    async def async_step_timing(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Set the gap and the patience by hand, or leave them to be learned."""

        def changes(values: _Values) -> _Values:
            return {k: None if v is None else round(v) for k, v in values.items()}

        monitor = self._monitor
        timing = monitor.profile.timing
        return self._edit(
            "timing",
            {probatio.Optional(k): _Number(k, _MILLISECONDS) for k in TIMING_LIMITS},
            monitor.options,
            user_input,
            changes,
            gap=f"{1000 * timing.gap if timing else 0:.0f}",
            delay=f"{1000 * timing.delay if timing else 0:.0f}",
        )

    def _inputs(self) -> list[str]:
        choice = self._monitor.profile.resolve(self._monitor.model, {}).get(INPUT)
        return choice.options if isinstance(choice, Choice) else []

    def _edit(
        self,
        step: str,
        fields: dict[Any, Any],
        stored: _Values,
        typed: _Values | None,
        changes: Callable[[_Values], _Values],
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
                record = {**self._monitor.options, **changes(values)}
            except _RefusedError as refusal:
                errors = refusal.errors
                placeholders |= refusal.placeholders
            else:
                options = with_record(self.config_entry.options, self._slot, record)
                return self.async_create_entry(data=options)
        self._shown = current
        filled = {key: value for key, value in values.items() if value is not None}
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(
                probatio.Schema(fields), filled
            ),
            errors=errors,
            description_placeholders={**self._about, **placeholders},
        )
