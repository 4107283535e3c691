"""The options dialog."""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, cast, override

import probatio

from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import (
    CONF_INCLUDE,
    CONF_MODEL,
    CONF_NAME,
    LIGHT_LUX,
    PERCENTAGE,
    UnitOfTime,
)
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
    TextSelectorConfig,
)

from .const import (
    CONF_BRIGHT,
    CONF_CHECK,
    CONF_CURVE,
    CONF_DARK,
    CONF_DAY_PRESET,
    CONF_FADES,
    CONF_HIDDEN,
    CONF_HIGHEST,
    CONF_HOLD,
    CONF_LINKED,
    CONF_LOWEST,
    CONF_MEMBERS,
    CONF_MONITORS,
    CONF_NAMES,
    CONF_NIGHT_PRESET,
    CONF_NIGHT_VISION,
    CONF_OPEN,
    CONF_RANGES,
    CONF_REAPPLY,
    CONF_ROOM_LIGHT,
    CONF_SENSOR,
    CURVE_LINEAR,
    CURVE_PERCEPTUAL,
    DOMAIN,
    INPUT,
    SCALING,
    UNSURE_CHOICES,
)
from .coordinator import ScreenCoordinator, async_loaded_monitors, async_loaded_screens
from .devices import async_name_of
from .digitalview import (
    MODELS,
    DigitalViewError,
    Display,
    InvalidInputError,
    StandbyError,
)
from .digitalview.internal import (
    ADJUSTABLE,
    COMMANDS,
    FINEST_PERCENT,
    INPUTS,
    PRESET_GROUPS,
    TIMING_LIMITS,
    Choice,
    Level,
    MembersError,
    format_range,
    parse_range,
    report_address,
    report_file,
)
from .flows.check import CONF_STEPS, STEPS_FORM, CheckRun, table_cells
from .flows.download import async_offer_report
from .flows.forms import (
    LimitedNumber,
    Note,
    RefusedError,
    Values,
    buttons,
    check_limits,
    model_schema,
    required,
    select,
    with_notes,
)
from .flows.members import MemberField
from .localize import as_text, async_all_labels, label_of, message_of
from .screen.choices import MAX_NAME, name_errors
from .screen.model_choice import with_model
from .screen.sources import SELECTORS, hours_error
from .storage.entry import Config, MonitorConfig, configs_of, is_group, with_changes

CONF_MONITOR = "monitor"
CONF_NOTE = "note"

_MAX_NOTE = 1000
_PERCENT = NumberSelectorConfig(step=FINEST_PERCENT, unit_of_measurement=PERCENTAGE)
_MILLISECONDS = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MILLISECONDS
)
_LUX = NumberSelectorConfig(
    step="any", mode=NumberSelectorMode.BOX, unit_of_measurement=LIGHT_LUX
)
_MINUTES = NumberSelectorConfig(
    mode=NumberSelectorMode.BOX, unit_of_measurement=UnitOfTime.MINUTES
)

_BACKLIGHT_FIELDS = {
    **{key: LimitedNumber(key, _PERCENT) for key in (CONF_LOWEST, CONF_HIGHEST)},
    CONF_CURVE: select([CURVE_LINEAR, CURVE_PERCEPTUAL], CONF_CURVE),
    CONF_FADES: BooleanSelector(),
    CONF_REAPPLY: BooleanSelector(),
    CONF_ROOM_LIGHT: BooleanSelector(),
}
_DIMMING_FIELDS = {
    **{key: LimitedNumber(key, _LUX) for key in (CONF_DARK, CONF_BRIGHT)},
    CONF_NIGHT_VISION: BooleanSelector(),
}
_GROUP_FIELDS = {CONF_LINKED: BooleanSelector(), CONF_ROOM_LIGHT: BooleanSelector()}
_PRESET_FORM = probatio.Schema(
    {
        probatio.Required(CONF_NAME): TextSelector(),
        probatio.Required(CONF_INCLUDE, default=list(PRESET_GROUPS[:1])): buttons(
            PRESET_GROUPS, CONF_INCLUDE, multiple=True
        ),
    }
)
_REPORT_FORM = probatio.Schema(
    {probatio.Optional(CONF_NOTE): TextSelector(TextSelectorConfig(multiline=True))}
)


class DigitalViewOptionsFlow(OptionsFlowWithReload):
    """One monitor's or one group's dialog. Each form changes one group of options."""

    _slot: str
    _shown: Values  # What the open form was first filled with.
    _typed: dict[str, Any] | None = None  # A form, while a further step follows it.
    _selected: str | None = None  # The monitor's option, as a form was opened.
    _check: CheckRun | None = None
    _recording: asyncio.Task[bytes | DigitalViewError]

    # The menu

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which monitor, if the line has several."""
        entry = self.config_entry
        monitors = configs_of(entry)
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
        if self.source == CONF_CHECK or self._take_offer():
            return await self.async_step_check()
        return await self.async_step_menu()

    def _take_offer(self) -> bool:
        """Take over a check that set-up has offered. The frontend opens a new flow."""
        flows = self.hass.config_entries.options
        offers = flows.async_progress_by_handler(
            self.handler, match_context={"source": CONF_CHECK}
        )
        untouched = [one["flow_id"] for one in offers if one["step_id"] == CONF_CHECK]
        for flow_id in untouched:
            flows.async_abort(flow_id)
        return bool(untouched)

    async def async_step_menu(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which group of options."""
        steps = ["members", "dimming", "hours"]
        if not is_group(self.config_entry):
            board = ["model", "ranges", "timing"]
            board += ["check", "report"] if self._display else []
            steps = ["backlight", "dimming", "hours", *self._choice_steps, *board]
        if screen := self._screen:
            has_presets = bool(screen.display.presets.names)
            steps += ["save_preset", *["delete_preset"] * has_presets]
        return self.async_show_menu(
            step_id="menu",
            menu_options=steps,
            # For the text, since the frontend fills in no menu's title.
            description_placeholders={"monitor": as_text(self._about["name"])},
        )

    @property
    def _config(self) -> Config:
        """Return the device as it is stored now, or end the dialog if it is gone."""
        if config := configs_of(self.config_entry).get(self._slot):
            return config
        raise AbortFlow("not_loaded")

    @property
    def _monitor(self) -> MonitorConfig:
        """Return the same, in a form that only a monitor has."""
        return cast(MonitorConfig, self._config)

    @property
    def _about(self) -> dict[str, str]:
        """Return the placeholder that says which monitor a dialog is about."""
        return {"name": async_name_of(self.hass, self.config_entry, self._config)}

    @property
    def _screen(self) -> ScreenCoordinator | None:
        return async_loaded_screens(self.hass).get(self._config.identifier)

    @property
    def _display(self) -> Display | None:
        """Return the monitor, if it is loaded and can be asked."""
        monitor = async_loaded_monitors(self.hass).get(self._config.identifier)
        return monitor.display if monitor and not monitor.is_closed else None

    @property
    def _guess_note(self) -> list[Note]:
        monitor = self._monitor
        return [Note("guess", monitor.model.name)] if monitor.is_guessed else []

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
                check_limits(values)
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

    # Options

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
            probatio.Optional(CONF_SENSOR): SELECTORS[CONF_SENSOR],
            **required(_DIMMING_FIELDS, options),
            probatio.Optional(CONF_HOLD): LimitedNumber(CONF_HOLD, _MINUTES),
        }
        keys, screen = (CONF_DAY_PRESET, CONF_NIGHT_PRESET), self._screen
        names = [*(screen.display.presets.names if screen else ())]
        names += filter(None, map(options.get, keys))
        if names:
            presets = SelectSelectorConfig(
                options=list(dict.fromkeys(names)), mode=SelectSelectorMode.DROPDOWN
            )
            fields |= {probatio.Optional(key): SelectSelector(presets) for key in keys}
        return self._edit("dimming", fields, options, user_input, changes)

    async def async_step_hours(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose what says that it is open."""

        def changes(values: Values) -> Values:
            if (entity := values[CONF_OPEN]) and (
                error := hours_error(self.hass, entity)
            ):
                raise RefusedError({CONF_OPEN: error})
            return values

        fields = {probatio.Optional(CONF_OPEN): SELECTORS[CONF_OPEN]}
        return self._edit("hours", fields, self._config.options, user_input, changes)

    async def async_step_members(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose the members, and whether each of them moves the others."""
        field, options = MemberField(self.hass, self.config_entry), self._config.options

        def changes(values: Values) -> Values:
            members = field.members(values[CONF_MONITORS])
            return {
                CONF_MEMBERS: members,
                **{key: values[key] for key in _GROUP_FIELDS},
            }

        fields = field.schema | required(_GROUP_FIELDS, options)
        now = {**options, CONF_MONITORS: field.chosen}
        return self._edit("members", fields, now, user_input, changes)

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
            {
                probatio.Optional(k): LimitedNumber(k, _MILLISECONDS)
                for k in TIMING_LIMITS
            },
            monitor.options,
            user_input,
            changes,
            gap=f"{1000 * timing.gap if timing else 0:.0f}",
            delay=f"{1000 * timing.delay if timing else 0:.0f}",
        )

    # Names for the inputs, and for each choice whose labels may be wrong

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
        monitor, display = self._monitor, self._display
        codes = monitor.model.codes(setting)
        if typed is None and display and display.answering:
            with suppress(DigitalViewError):
                self._selected = codes.get(await display.tuning.code(setting))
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

    # Presets. These change no option, so they end without a reload.

    async def async_step_save_preset(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Save the monitor as it is now, but ask before that replaces a preset."""
        if (screen := self._screen) is None:
            return self.async_abort(reason="not_loaded")
        if user_input is None:
            return self._save_form(None, {}, {})
        old = screen.display.presets.find(user_input[CONF_NAME])
        if old is None or not user_input[CONF_INCLUDE]:
            return await self._async_save(user_input)
        self._typed = user_input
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
            return await self.async_step_save_preset(self._typed)
        return await self._async_save(self._typed or {})

    async def _async_save(self, typed: dict[str, Any]) -> ConfigFlowResult:
        if (screen := self._screen) is None:
            return self.async_abort(reason="not_loaded")
        name, include, details = typed[CONF_NAME], typed[CONF_INCLUDE], {}
        try:
            await screen.display.presets.save(name, include)
        except InvalidInputError as error:
            cause = error.message_key if include else "preset_empty"
            details = error.details
        except MembersError as error:
            cause = "preset_partly"
            details = {"causes": message_of(self.hass, screen.translated(error))}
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
            data_schema=self.add_suggested_values_to_schema(_PRESET_FORM, typed),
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
        if (screen := self._screen) is None:
            return self.async_abort(reason="not_loaded")
        presets = screen.display.presets
        if user_input:
            try:
                if presets.find(
                    name := user_input[CONF_NAME]
                ):  # Or somebody was quicker.
                    await presets.remove(name)
            except DigitalViewError as error:
                return self.async_abort(
                    reason=error.message_key,
                    description_placeholders={"name": as_text(name)},
                )
            return self.async_abort(reason="preset_deleted")
        # The frontend would preselect the first option of a field that is required.
        names = SelectSelector(SelectSelectorConfig(options=presets.names))
        return self.async_show_form(
            step_id="delete_preset",
            data_schema=probatio.Schema({probatio.Optional(CONF_NAME): names}),
            errors={CONF_NAME: "preset_unchosen"} if user_input is not None else None,
            description_placeholders=self._about,
        )

    # The check. Closing the dialog ends it.

    async def async_step_check(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask which steps, and begin."""
        if self._display is None:
            return self.async_abort(reason="not_loaded")
        if user_input is None:
            return self.async_show_form(
                step_id="check",
                data_schema=STEPS_FORM,
                description_placeholders=self._about,
                last_step=False,
            )
        monitor = async_loaded_monitors(self.hass)[self._config.identifier]
        self._check = self._check or CheckRun(monitor, user_input[CONF_STEPS])
        return await self._async_question()

    async def _async_question(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Take an answer, and show the next question."""
        check = self._check
        assert check
        error = user_input and await check.async_answer(user_input)
        if (question := await check.async_next_question()) is None:
            return await self.async_step_checked()
        schema, subject = check.form(question)
        return self.async_show_form(
            step_id=f"check_{question.key}",
            data_schema=self.add_suggested_values_to_schema(schema, user_input)
            if error
            else schema,
            errors={CONF_NAME: error} if error else None,
            description_placeholders={
                **self._about,
                "subject": subject,
                "limit": str(MAX_NAME),
            },
            last_step=False,
        )

    # Each question has a step of its own, since a step is what has words.
    async_step_check_unknown_level = async_step_check_dims = _async_question
    async_step_check_drive = async_step_check_invert = _async_question
    async_step_check_range = async_step_check_readable = _async_question
    async_step_check_red = async_step_check_sound = _async_question
    async_step_check_standby = async_step_check_model = _async_question
    async_step_check_input = async_step_check_color_temperature = _async_question
    async_step_check_mains = async_step_check_no_cut = _async_question

    async def async_step_checked(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the table. All is stored already."""
        assert self._check
        if isinstance(result := self._check.outcome, str):
            return self.async_abort(reason=result)
        if user_input is not None:
            return self.async_create_entry(data=self.config_entry.options)
        notes = [Note(key, self._about["name"]) for key in result.notes]
        return self.async_show_form(
            step_id="checked",
            data_schema=with_notes(probatio.Schema({}), notes),
            description_placeholders={**self._about, **table_cells(result)},
            last_step=True,
        )

    @callback
    @override
    def async_remove(self) -> None:
        if self._check:
            self._check.cancel()

    # The report. Closing the dialog ends its questions.

    async def async_step_report(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a note, and begin."""
        if (display := self._display) is None:
            return self.async_abort(reason="not_loaded")
        self._typed = user_input
        if user_input is None:
            return self._report_form({})
        if len(note := user_input.get(CONF_NOTE, "").strip()) > _MAX_NOTE:
            return self._report_form({CONF_NOTE: "note_too_long"})

        async def record() -> bytes | DigitalViewError:
            try:
                return await report_file(
                    display, note=note, progress=self.async_update_progress
                )
            except DigitalViewError as error:
                return error

        self._recording = self.hass.async_create_background_task(
            record(), f"{DOMAIN} report", eager_start=False
        )
        return await self.async_step_recording()

    async def async_step_recording(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress until the last question is asked."""
        if self._recording.done():
            return self.async_show_progress_done(next_step_id="recorded")
        return self.async_show_progress(
            step_id="recording",
            progress_action="recording",
            progress_task=self._recording,
        )

    async def async_step_recorded(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Give the link, or say why there is no report."""
        if isinstance(result := self._recording.result(), DigitalViewError):
            asleep = isinstance(result, StandbyError)
            return self._report_form({"base": "standby" if asleep else "report_unread"})
        identifier = self._config.identifier
        address = async_offer_report(self.hass, identifier, self.flow_id, result)
        # Without a target, the frontend would take the address for one of its pages.
        link = f'<a href="{address}" target="_blank">'
        place = await self.hass.async_add_executor_job(report_address)
        return self.async_abort(
            reason="report_made_for" if place else "report_made",
            description_placeholders={
                "link_start": link,
                "link_end": "</a>",
                "address": place or "",
            },
        )

    def _report_form(self, errors: dict[str, str]) -> ConfigFlowResult:
        return self.async_show_form(
            step_id="report",
            data_schema=self.add_suggested_values_to_schema(_REPORT_FORM, self._typed),
            errors=errors,
            description_placeholders={**self._about, "limit": str(_MAX_NOTE)},
        )
