"""The steps of the options dialog that name and hide the options of a choice."""

from contextlib import suppress
from typing import Any

import probatio

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers.selector import TextSelector

from .choices import MAX_NAME, name_errors
from .const import CONF_HIDDEN, CONF_NAMES, INPUT, SCALING, UNSURE_CHOICES
from .digitalview import COMMANDS, INPUTS, MODELS, Choice, DigitalViewError
from .option_steps import MonitorSteps, RefusedError, Values, select
from .words import async_all_labels, label_of


class ChoiceSteps(MonitorSteps):
    """One form for the inputs, and one for each choice whose labels may be wrong."""

    _selected: str | None = None  # The option that the monitor was on, as one opened.

    @property
    def _choice_steps(self) -> list[str]:
        monitor = self._monitor
        has = monitor.profile.commands - monitor.profile.expected
        unsure: list[str] = [
            key
            for key in UNSURE_CHOICES
            if key in has and monitor.model.allows(COMMANDS[key])
        ]
        return ["inputs", *unsure] if self._options(INPUT) else unsure

    async def async_step_inputs(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Name inputs, and hide those that are not used."""
        return await self._async_name("inputs", INPUT, self._options(INPUT), user_input)

    async def async_step_color_temperature(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what each color temperature really is."""
        return await self._async_correct("color_temperature", user_input)

    async def async_step_gamma(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what each gamma really is."""
        return await self._async_correct("gamma", user_input)

    async def async_step_scaling_mode(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Say what each scaling mode really is."""
        return await self._async_correct(SCALING, user_input)

    def _options(self, setting: str, *, with_codes: bool = True) -> list[str]:
        monitor = self._monitor
        model = monitor.model if with_codes else MODELS[monitor.model.key]
        choice = monitor.profile.resolve(model, {}).get(setting)
        return choice.options if isinstance(choice, Choice) else []

    async def _async_correct(
        self, setting: str, typed: dict[str, Any] | None
    ) -> ConfigFlowResult:
        """Offer the model's options, and the codes that it may have left out."""
        monitor, running = self._monitor, self._running_monitor
        codes = monitor.model.codes(setting)
        if typed is None and running and running.display.answering:
            with suppress(DigitalViewError):
                self._selected = codes.get(await running.display.tuning.code(setting))
        known = {*self._options(setting), self._selected}
        unknown = monitor.is_guessed or not self._options(setting, with_codes=False)
        keys = [
            key
            for code, key in codes.items()
            if key in known or (unknown and code.isdigit())
        ]
        selected = self._selected and label_of(self.hass, setting, self._selected)
        return await self._async_name(
            setting, setting, keys, typed, selected=selected or "\u2013"
        )

    async def _async_name(
        self,
        step: str,
        setting: str,
        keys: list[str],
        typed: dict[str, Any] | None,
        **placeholders: str,
    ) -> ConfigFlowResult:
        labels = await async_all_labels(self.hass, setting)
        listed, hiding = self._options(setting), CONF_HIDDEN[setting]

        def changes(values: Values) -> Values:
            texts = {key: " ".join((values[key] or "").split()) for key in keys}
            names = {key: name for key, name in texts.items() if name not in ("", key)}
            hidden = values.get(hiding) or []
            shown = {*self._options(setting, with_codes=False), *names} - {*hidden}
            # An input's label stays true. Another that is named or hidden is free.
            taken = keys if setting == INPUT else shown - names.keys()
            errors = name_errors(
                names,
                [one for one in labels if one[0] in taken],
                INPUTS.values() if setting == INPUT else (),
            )
            if hidden and not shown:
                errors[hiding] = "all_hidden"
            if errors:
                raise RefusedError(errors, limit=str(MAX_NAME))
            return {CONF_NAMES[setting]: names, hiding: hidden}

        fields: dict[Any, Any] = {
            probatio.Optional(key): TextSelector() for key in keys
        }
        if listed:
            selector = select(listed, setting, multiple=True)
            fields = {probatio.Optional(hiding): selector, **fields}
        options = self._monitor.options
        hidden = [key for key in options[hiding] if key in listed]
        now = {**options[CONF_NAMES[setting]], hiding: hidden}
        notes = self._guess_note if setting != INPUT else []
        return self._edit(step, fields, now, typed, changes, notes, **placeholders)
