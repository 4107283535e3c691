"""The options of each monitor."""

from typing import Any, override

import probatio

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_MODEL, PERCENTAGE, UnitOfTime
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    TextSelector,
)

from .choice_steps import ChoiceSteps
from .const import (
    CONF_CURVE,
    CONF_FADES,
    CONF_HIGHEST,
    CONF_LOWEST,
    CONF_RANGES,
    CONF_REAPPLY,
    CONF_ROOM_LIGHT,
    CURVE_LINEAR,
    CURVE_PERCEPTUAL,
)
from .digitalview import (
    ADJUSTABLE,
    FINEST_PERCENT,
    MODELS,
    TIMING_LIMITS,
    InvalidInputError,
    Level,
    format_range,
    parse_range,
)
from .model_choice import with_model
from .names import async_name_of
from .option_steps import Number, RefusedError, Values, required, select
from .report_steps import ReportSteps
from .storage.entry import monitors_of

CONF_MONITOR = "monitor"


def model_schema(default: str) -> probatio.Schema:
    """Return the form that chooses a model."""
    selector = select(list(MODELS), CONF_MODEL)
    return probatio.Schema({probatio.Required(CONF_MODEL, default=default): selector})


_PERCENT = NumberSelectorConfig(step=FINEST_PERCENT, unit_of_measurement=PERCENTAGE)
_MILLISECONDS = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MILLISECONDS
)
_BACKLIGHT_FIELDS = {
    **{key: Number(key, _PERCENT) for key in (CONF_LOWEST, CONF_HIGHEST)},
    CONF_CURVE: select([CURVE_LINEAR, CURVE_PERCEPTUAL], CONF_CURVE),
    CONF_FADES: BooleanSelector(),
    CONF_REAPPLY: BooleanSelector(),
    CONF_ROOM_LIGHT: BooleanSelector(),
}


class DigitalViewOptionsFlow(ChoiceSteps, ReportSteps):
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
        self._slot = (
            user_input[CONF_MONITOR] if user_input else min(monitors, default="")
        )
        return await self.async_step_menu()

    @property
    @override
    def _forms(self) -> list[str]:
        board = ["model", "ranges", "timing", *self._report_steps]
        return ["backlight", "dimming", *self._choice_steps, *board]

    async def async_step_backlight(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Shape the dimmer."""

        def changes(values: Values) -> Values:
            if not values[CONF_LOWEST] < values[CONF_HIGHEST]:
                raise RefusedError({"base": "empty_window"})
            return values

        options = self._monitor.options
        fields = required(_BACKLIGHT_FIELDS, options)
        return self._edit("backlight", fields, options, user_input, changes)

    async def async_step_model(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose another model."""
        options = self._monitor.options

        def changes(values: Values) -> Values:
            return with_model(options, values[CONF_MODEL], suggested=False)

        fields = model_schema(options[CONF_MODEL]).schema
        return self._edit(
            "model", fields, options, user_input, changes, self._guess_note
        )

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

        def changes(values: Values) -> Values:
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
                raise RefusedError(errors)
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

        def changes(values: Values) -> Values:
            return {k: None if v is None else round(v) for k, v in values.items()}

        monitor = self._monitor
        timing = monitor.profile.timing
        return self._edit(
            "timing",
            {probatio.Optional(k): Number(k, _MILLISECONDS) for k in TIMING_LIMITS},
            monitor.options,
            user_input,
            changes,
            gap=f"{1000 * timing.gap if timing else 0:.0f}",
            delay=f"{1000 * timing.delay if timing else 0:.0f}",
        )
