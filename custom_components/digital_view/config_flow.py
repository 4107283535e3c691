"""Set-up and reconfiguration: choose ports, probe them, confirm what answered."""

import asyncio
from typing import Any, override

import probatio

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    SOURCE_SYSTEM,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_DEVICE, CONF_MODEL, CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
    TextSelector,
)

from .const import DOMAIN, ENTRY_MINOR_VERSION
from .digitalview import MODELS, InvalidInputError, expand, redact
from .draft import EntryDraft
from .names import async_name_of
from .naming import MAX_NAME, name_error, titles_for
from .options_flow import DigitalViewOptionsFlow, model_schema
from .port_search import TAKEN, Failure, PortSearch
from .ports import async_free_ports, async_holders
from .stored import monitors_of
from .summary import Summary
from .words import as_text

CONF_PORTS = "ports"

PORT_SCHEMA = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})


class DigitalViewConfigFlow(ConfigFlow, domain=DOMAIN):
    """Finds the monitors on some ports. Each port becomes an entry."""

    VERSION = 1
    MINOR_VERSION = ENTRY_MINOR_VERSION

    _search: PortSearch
    _task: asyncio.Task[None]
    _drafts: list[EntryDraft]

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}
        self._origin = "port"
        self._error: Failure | None = None
        self._suggested = ""  # The name.
        self._further: list[dict[str, Any]] = []

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> DigitalViewOptionsFlow:
        return DigitalViewOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return self.async_show_menu(step_id="user", menu_options=["search", "port"])

    async def async_step_search(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Let the user tick the ports that may be tried."""
        if user_input is not None:
            self._typed = user_input
            if not user_input[CONF_PORTS]:
                self._error = Failure("none_ticked")
            elif result := await self._async_begin("search", user_input[CONF_PORTS]):
                return result
        if not (ports := await async_free_ports(self.hass)):
            self._error = Failure("no_free_ports")
            return await self.async_step_port()
        selector = SelectSelectorConfig(
            options=[
                SelectOptionDict(value=v, label=label) for v, label in ports.items()
            ],
            multiple=True,
            mode=SelectSelectorMode.LIST,
        )
        schema = {probatio.Optional(CONF_PORTS, default=list): SelectSelector(selector)}
        return self._form("search", probatio.Schema(schema))

    async def async_step_port(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a port or a network address, or for several."""
        return await self._async_ask_port("port", user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Probe again, on the same port or another."""
        self._typed = self._typed or dict(self._get_reconfigure_entry().data)
        return await self._async_ask_port("reconfigure", user_input)

    @property
    def _entry(self) -> ConfigEntry | None:
        reconfiguring = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_entry() if reconfiguring else None

    @property
    def _known_names(self) -> dict[str, str]:
        """Return the monitors that are being reconfigured, by their slots."""
        if (entry := self._entry) is None:
            return {}
        return {m.slot: async_name_of(self.hass, entry, m) for m in monitors_of(entry)}

    @property
    def _name(self) -> str:
        """Return what is being reconfigured: one monitor, or a bus."""
        if len(names := list(self._known_names.values())) == 1:
            return names[0]
        return self._entry.title if self._entry else ""

    async def _async_ask_port(
        self, step: str, user_input: dict[str, Any] | None
    ) -> ConfigFlowResult:
        if user_input is not None:
            self._typed = user_input
            try:
                addresses = expand(user_input[CONF_DEVICE])
            except InvalidInputError as error:
                self._error = Failure(error.reason, error.details)
            else:
                if self._entry and len(addresses) > 1:
                    self._error = Failure("one_port")
                elif result := await self._async_begin(step, addresses):
                    return result
        return self._form(step, PORT_SCHEMA)

    def _form(self, step: str, schema: probatio.Schema) -> ConfigFlowResult:
        error, self._error = self._error, None
        details = error.details if error else {}
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(schema, self._typed),
            errors={"base": error.reason} if error else None,
            description_placeholders={"name": self._name, "failures": "", **details},
        )

    async def _async_begin(
        self, origin: str, addresses: list[str]
    ) -> ConfigFlowResult | None:
        """Start the search. None means that the form has to say why it cannot."""
        self._origin = origin
        self._search = search = PortSearch(self.hass, self._entry)
        await search.async_choose(addresses)
        if search.untried:
            # Not eagerly: a port that fails at once must still pass through the step.
            self._task = self.hass.async_create_task(
                search.async_run(self.async_update_progress), eager_start=False
            )
            return await self.async_step_probe()
        if all(failure.reason == TAKEN for failure in search.failures.values()):
            return self.async_abort(reason="already_configured")
        await self._async_note_failures()
        return None

    async def async_step_probe(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress until the probe is done."""
        if not self._task.done():
            return self.async_show_progress(
                step_id="probe", progress_action="probe", progress_task=self._task
            )
        self._drafts = [EntryDraft(line, self._entry) for line in self._search.lines]
        if not self._drafts:
            await self._async_note_failures()
            return self.async_show_progress_done(next_step_id=self._origin)
        step = "other_board" if self._drafts[0].other_board else "confirm"
        return self.async_show_progress_done(next_step_id=step)

    async def _async_note_failures(self) -> None:
        failures = self._search.failures
        if len(failures) == 1:
            ((address, failure),) = failures.items()
            details = {**failure.details, "port": redact(address)}
            self._error = Failure(failure.reason, details)
        else:
            summary = await Summary.async_load(self.hass)
            details = {"failures": summary.failures(failures)}
            self._error = Failure("nothing_found", details)

    @property
    def _suggested_model(self) -> str:
        """Return the one model that the form can correct: a guess, if there is one."""
        return next((d for d in self._drafts if d.guesses), self._drafts[0]).model

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show what was found, and let the user name it and correct the model."""
        if entry := self._entry:
            return await self._async_update(entry, "confirm", user_input)
        drafts, suggestion = self._drafts, self._suggested_model
        errors = {}
        if user_input is None:
            self._suggested = MODELS[suggestion].name
            if len(drafts) == 1:
                (self._suggested,) = titles_for(self.hass, drafts, [suggestion])
        else:
            name = " ".join(user_input[CONF_NAME].split())
            # A name that was left alone follows the model, and is kept unique.
            name = "" if name == self._suggested else name
            if not (error := name and name_error(self.hass, name, drafts)):
                return await self._async_add(name, user_input[CONF_MODEL])
            errors[CONF_NAME] = error
        fields = {probatio.Optional(CONF_NAME, default=self._suggested): TextSelector()}
        schema = probatio.Schema({**fields, **model_schema(suggestion).schema})
        return await self._async_confirmation("confirm", schema, user_input, errors)

    async def async_step_other_board(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Confirm, with a warning that it is not the board that was there."""
        entry = self._get_reconfigure_entry()
        return await self._async_update(entry, "other_board", user_input)

    async def _async_confirmation(
        self,
        step: str,
        schema: probatio.Schema,
        typed: dict[str, Any] | None = None,
        errors: dict[str, str] | None = None,
    ) -> ConfigFlowResult:
        summary, first = await Summary.async_load(self.hass), self._drafts[0]
        parts = [summary.found(self._drafts), summary.failures(self._search.failures)]
        if entry := self._entry:
            names = first.names(entry.title) | self._known_names
            parts.insert(0, f"**{as_text(self._name)}**")
            parts.append(summary.changes(first, names))
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(schema, typed),
            errors=errors,
            description_placeholders={
                "summary": "\n\n".join(filter(None, parts)),
                "limit": str(MAX_NAME),
            },
        )

    async def _async_still_free(self) -> list[EntryDraft]:
        """Leave out a port that another flow has taken while the form was open."""
        addresses = [draft.line.address for draft in self._drafts]
        holders = await async_holders(self.hass, addresses)
        free = [
            port for port, holder in holders.items() if holder in (None, self._entry)
        ]
        return [draft for draft in self._drafts if draft.line.address in free]

    async def _async_update(
        self, entry: ConfigEntry, step: str, user_input: dict[str, Any] | None
    ) -> ConfigFlowResult:
        (draft,) = self._drafts
        if user_input is None:
            return await self._async_confirmation(step, model_schema(draft.model))
        if not await self._async_still_free():
            return self.async_abort(reason="already_configured")
        return self.async_update_reload_and_abort(
            entry, data=draft.data, options=draft.options(user_input[CONF_MODEL])
        )

    async def _async_add(self, name: str, model: str) -> ConfigFlowResult:
        if not (drafts := await self._async_still_free()):
            return self.async_abort(reason="already_configured")
        suggestion = self._suggested_model
        models = [model if one.model == suggestion else one.model for one in drafts]
        titles = titles_for(self.hass, drafts, models, name)
        first, *self._further = (
            {"title": title, "data": draft.data, "options": draft.options(chosen)}
            for title, draft, chosen in zip(titles, drafts, models, strict=True)
        )
        return await self.async_step_system(first)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        # A flow makes one entry, so each further one gets a flow without a dialog.
        async def add_further() -> None:
            for entry in self._further:
                await self.hass.config_entries.flow.async_init(
                    DOMAIN, context={"source": SOURCE_SYSTEM}, data=entry
                )

        # Shielded, since a browser that is closed now cancels its request.
        await asyncio.shield(self.hass.async_create_task(add_further()))
        return result

    async def async_step_system(self, entry: dict[str, Any]) -> ConfigFlowResult:
        """Create an entry that the user has confirmed."""
        return self.async_create_entry(**entry)
