"""Set-up and reconfiguration: choose a port, probe it, confirm what answered."""

import asyncio
from typing import Any, override

import probatio

from homeassistant.config_entries import (
    SOURCE_INTEGRATION_DISCOVERY,
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_DEVICE, CONF_MODEL
from homeassistant.core import callback
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.selector import (
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
)

from .const import CONF_BAUD, CONF_MONITORS, DOMAIN, ENTRY_MINOR_VERSION, LOGGER
from .digitalview import (
    MODELS,
    DigitalViewError,
    InvalidInputError,
    Line,
    Profile,
    normalize,
    probe,
    redact,
)
from .draft import EntryDraft
from .options_flow import DigitalViewOptionsFlow, model_schema
from .ports import async_entry_on, async_free_ports, async_other_user, async_stable_name
from .stored import monitors_of

CONF_PORTS = "ports"

PORT_SCHEMA = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})


class DigitalViewConfigFlow(ConfigFlow, domain=DOMAIN):
    """Finds the monitors on one line."""

    VERSION = 1
    MINOR_VERSION = ENTRY_MINOR_VERSION

    _draft: EntryDraft

    def __init__(self) -> None:
        self._typed: dict[str, Any] = {}
        self._addresses: list[str] = []
        self._origin = "port"
        self._task: asyncio.Task[list[Line]] | None = None
        self._error: str | None = None
        self._details = {"port": "", "user": "", "address": ""}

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
            if user_input[CONF_PORTS]:
                return await self._async_probe("search", user_input[CONF_PORTS])
            self._error = "none_ticked"
        if not (ports := await async_free_ports(self.hass)):
            self._error = "no_free_ports"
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
        """Ask for a port or a network address."""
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

    async def _async_ask_port(
        self, step: str, user_input: dict[str, Any] | None
    ) -> ConfigFlowResult:
        if user_input is None:
            return self._form(step, PORT_SCHEMA)
        self._typed = user_input
        try:
            address = normalize(user_input[CONF_DEVICE])
        except InvalidInputError as error:
            self._error = error.reason
            return self._form(step, PORT_SCHEMA)
        if await self._async_is_taken(address):
            return self.async_abort(reason="already_configured")
        if user := await async_other_user(self.hass, address):
            self._error = "port_in_use"
            self._details.update(port=redact(address), user=user)
            return self._form(step, PORT_SCHEMA)
        return await self._async_probe(step, [address])

    async def _async_is_taken(self, address: str) -> bool:
        return await async_entry_on(self.hass, address) not in (None, self._entry)

    def _form(self, step: str, schema: probatio.Schema) -> ConfigFlowResult:
        error, self._error = self._error, None
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(schema, self._typed),
            errors={"base": error} if error else None,
            description_placeholders=self._details,
        )

    async def _async_probe(self, origin: str, addresses: list[str]) -> ConfigFlowResult:
        self._origin, self._addresses = origin, addresses
        # Not eagerly: a port that fails at once must still pass through the step.
        self._task = self.hass.async_create_task(self._async_find(), eager_start=False)
        return await self.async_step_probe()

    async def async_step_probe(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress until the probe is done."""
        assert self._task
        if not self._task.done():
            return self.async_show_progress(
                step_id="probe", progress_action="probe", progress_task=self._task
            )
        if not (lines := self._task.result()):
            return self.async_show_progress_done(next_step_id=self._origin)
        self._error = None
        self._draft = EntryDraft(lines[0], self._entry)
        # An entry is one line, so further ones are offered as discovered.
        for line in lines[1:]:
            discovery_flow.async_create_flow(
                self.hass,
                DOMAIN,
                {"source": SOURCE_INTEGRATION_DISCOVERY},
                EntryDraft(line, None).data,
            )
        step = "other_board" if self._draft.other_board else "confirm"
        return self.async_show_progress_done(next_step_id=step)

    async def _async_find(self) -> list[Line]:
        shares = dict.fromkeys(self._addresses, 0.0)
        errors = set()
        # What the owner has set by hand may be what it takes to find the monitor.
        chosen = (
            [one.preferences for one in monitors_of(self._entry)] if self._entry else []
        )
        gap = max((one.gap for one in chosen if one.gap is not None), default=None)
        patience = max((one.patience for one in chosen if one.patience), default=None)

        async def find(address: str) -> Line | None:
            def progress(share: float) -> None:
                shares[address] = max(share, shares[address])
                self.async_update_progress(sum(shares.values()) / len(shares))

            try:
                name = await async_stable_name(self.hass, address)
                return await probe(name, progress, gap=gap, patience=patience)
            except DigitalViewError as error:
                errors.add(error.message_key)
                self._details["address"] = error.details.get("address", "")
            except Exception:  # noqa: BLE001 - the form must come back.
                LOGGER.exception("Unexpected error while probing %s", redact(address))
                errors.add("unknown")
            return None

        # An entry must let go of its own port, and gets it back whatever happens.
        holder = await async_entry_on(self.hass, self._addresses[0])
        own = holder if holder is self._entry else None
        try:
            if own:
                await self.hass.config_entries.async_unload(own.entry_id)
            lines = await asyncio.gather(*map(find, self._addresses))
        finally:
            if own:
                self.hass.config_entries.async_schedule_reload(own.entry_id)
        self._error = errors.pop() if len(errors) == 1 else "nothing_found"
        self._details["port"] = ", ".join(map(redact, self._addresses))
        return [line for line in lines if line]

    @override
    async def async_step_integration_discovery(
        self, discovery_info: dict[str, Any]
    ) -> ConfigFlowResult:
        monitors = tuple(map(Profile.from_dict, discovery_info[CONF_MONITORS].values()))
        line = Line(discovery_info[CONF_DEVICE], discovery_info[CONF_BAUD], monitors)
        self._draft = EntryDraft(line, None)
        if self.hass.config_entries.flow.async_has_matching_flow(self):
            return self.async_abort(reason="already_in_progress")
        name = MODELS[self._draft.model].name
        self.context["title_placeholders"] = {
            "name": f"{name} ({redact(line.address)})"
        }
        return await self.async_step_confirm()

    @override
    def is_matching(self, other_flow: DigitalViewConfigFlow) -> bool:
        return (
            other_flow.source == self.source
            and other_flow._draft.line.address == self._draft.line.address
        )

    async def async_step_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show what was found, and let the user correct the model."""
        return await self._async_confirm("confirm", user_input)

    async def async_step_other_board(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Confirm, with a warning that it is not the board that was there."""
        return await self._async_confirm("other_board", user_input)

    async def _async_confirm(
        self, step: str, user_input: dict[str, Any] | None
    ) -> ConfigFlowResult:
        draft = self._draft
        if user_input is None:
            return self.async_show_form(
                step_id=step,
                data_schema=model_schema(draft.model),
                description_placeholders=draft.summary,
            )
        # Another flow may have taken the port while this form was open.
        if await self._async_is_taken(draft.line.address):
            return self.async_abort(reason="already_configured")
        model = user_input[CONF_MODEL]
        if entry := self._entry:
            return self.async_update_reload_and_abort(
                entry, data=draft.data, options=draft.options(model)
            )
        return self.async_create_entry(
            title=MODELS[model].name,
            data=draft.data,
            options=draft.options(model),
        )
