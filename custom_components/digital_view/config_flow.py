"""Set-up and reconfiguration: choose ports, probe them, confirm what answered."""

import asyncio
from typing import Any, override

import probatio

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    SOURCE_USER,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    FlowType,
    OptionsFlow,
)
from homeassistant.const import CONF_DEVICE, CONF_MODEL, CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectOptionDict,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    SerialPortSelector,
    TextSelector,
    TextSelectorConfig,
)

from .const import (
    CONF_CHECK,
    CONF_ENVELOPE,
    CONF_GROUP,
    CONF_MEMBERS,
    CONF_MONITORS,
    CONF_ROOM_LIGHT,
    DOMAIN,
    ENTRY_MINOR_VERSION,
)
from .devices import TakenNames, async_area_name, async_names_of
from .digitalview import MODELS, DigitalViewError, InvalidInputError, Line, expand
from .digitalview.internal import MAX_TITLE, RackRow, parse_rack, redact
from .flows.draft import EntryDraft
from .flows.forms import Note, RefusedError, model_schema, with_notes
from .flows.members import MemberField
from .flows.ports import async_free_ports, async_holders
from .flows.search import TAKEN, PortFailure, PortSearch
from .flows.summary import (
    change_notes,
    failure_notes,
    found_rows,
    guess_notes,
    shown_port,
)
from .flows.titles import name_error, titles_for
from .lifecycle.leaving import async_change_boards
from .localize import as_text
from .options_flow import DigitalViewOptionsFlow
from .storage.entry import FIRST, is_group, with_changes

CONF_PORTS = "ports"
CONF_ROWS = "rows"

PORT_SCHEMA = probatio.Schema({probatio.Required(CONF_DEVICE): SerialPortSelector()})
LIST_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_ROWS): TextSelector(TextSelectorConfig(multiline=True))}
)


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
        self._error: PortFailure | None = None
        self._notes: list[Note] = []  # Of the ports that gave nothing.
        self._maybe_envelope: list[str] = []  # The ports that the form asks about.
        self._suggested = ""  # The name.
        self._further: list[dict[str, Any]] = []
        self._rows: list[RackRow] = []
        self._checks = False

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return DigitalViewOptionsFlow()

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        if self.init_data:  # A further port of a search that the user has confirmed.
            return self.async_create_entry(**self.init_data)
        return self.async_show_menu(
            step_id="user", menu_options=["search", "port", "list", "group"]
        )

    async def async_step_search(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Let the user tick the ports that may be tried."""
        if user_input is not None:
            self._typed = user_input
            if not user_input[CONF_PORTS]:
                self._error = PortFailure("none_ticked")
            elif result := await self._async_begin("search", user_input[CONF_PORTS]):
                return result
        if not (ports := await async_free_ports(self.hass)):
            self._error = PortFailure("no_free_ports")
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

    async def async_step_list(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for rows of ports, with names and areas."""
        if user_input is not None:
            self._typed = user_input
            try:
                rows = parse_rack(user_input[CONF_ROWS])
            except InvalidInputError as error:
                self._error = PortFailure(error.reason, error.details)
                return self._form("list", LIST_SCHEMA)
            ports = list(dict.fromkeys(row.port for row in rows))
            # A list may be pasted again, for the monitors that were off the first time.
            holders, names = (
                await async_holders(self.hass, ports),
                TakenNames(self.hass),
            )
            new = [row.name for row in rows if row.name and not holders.get(row.port)]
            self._rows = [
                row._replace(area=async_area_name(self.hass, row.area)) for row in rows
            ]
            if taken := next((one for one in new if not names.are_free([one])), None):
                self._error = PortFailure("rack_taken", {"cell": taken})
            elif result := await self._async_begin("list", ports):
                return result
        return self._form("list", LIST_SCHEMA)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Probe again, on the same port or another."""
        if is_group(self._get_reconfigure_entry()):
            return await self.async_step_members()
        device = self._get_reconfigure_entry().data[CONF_DEVICE]
        self._typed = self._typed or {CONF_DEVICE: device}
        return await self._async_ask_port("reconfigure", user_input)

    @property
    def _entry(self) -> ConfigEntry | None:
        reconfiguring = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_entry() if reconfiguring else None

    @property
    def _known_names(self) -> dict[str, str]:
        """Return the monitors that are being reconfigured, by their slots."""
        return async_names_of(self.hass, self._entry) if self._entry else {}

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
                self._error = PortFailure(error.reason, error.details)
            else:
                if self._entry and len(addresses) > 1:
                    self._error = PortFailure("one_port")
                elif result := await self._async_begin(step, addresses):
                    return result
        return self._form(step, PORT_SCHEMA)

    def _form(self, step: str, schema: probatio.Schema) -> ConfigFlowResult:
        error, self._error = self._error, None
        notes, self._notes = self._notes, []
        details = error.details if error else {}
        schema = self.add_suggested_values_to_schema(schema, self._typed)
        if self._maybe_envelope:
            # After the suggestions, so that an earlier yes is never filled in.
            question = probatio.Required(CONF_ENVELOPE, default=False)
            schema = schema.extend({question: BooleanSelector()})
            asked = ", ".join(map(shown_port, self._maybe_envelope))
            details = {**details, "servers": as_text(asked)}
        errors = {"base": error.reason} if error else None
        if errors and "why" in details:  # The cause has words of its own.
            errors[CONF_ROWS] = details["why"]
        return self.async_show_form(
            step_id=step,
            data_schema=with_notes(schema, notes),
            errors=errors,
            description_placeholders={"name": self._name, **details},
        )

    async def _async_begin(
        self, origin: str, addresses: list[str]
    ) -> ConfigFlowResult | None:
        """Start the search. None means that the form has to say why it cannot."""
        self._origin = origin
        self._search = search = PortSearch(self.hass, self._entry)
        # The word holds only for the ports that it was asked about.
        asked, self._maybe_envelope = self._maybe_envelope, []
        has_word = self._typed.get(CONF_ENVELOPE)
        await search.async_choose(addresses, asked if has_word else ())
        if search.untried:
            # Not eagerly: a port that fails at once must still pass through the step.
            self._task = self.hass.async_create_task(
                search.async_run(self.async_update_progress), eager_start=False
            )
            return await self.async_step_probe()
        if all(failure.reason == TAKEN for failure in search.failures.values()):
            return self.async_abort(reason="already_configured")
        self._note_failures()
        return None

    async def async_step_probe(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show progress until the probe is done."""
        if not self._task.done():
            return self.async_show_progress(
                step_id="probe", progress_action="probe", progress_task=self._task
            )
        self._drafts = []
        for port, line in self._search.outcomes.items():
            if isinstance(line, Line):
                self._drafts.append(draft := EntryDraft(line, self._entry))
                draft.take_rows([row for row in self._rows if row.port == port])
        if not self._drafts:
            self._note_failures()
            return self.async_show_progress_done(next_step_id=self._origin)
        first = self._drafts[0]
        step = "other_board" if first.replaced or first.removed else "confirm"
        return self.async_show_progress_done(next_step_id=step)

    def _note_failures(self) -> None:
        failures, unsure = self._search.failures, self._search.maybe_envelope
        self._maybe_envelope = [address for address in failures if address in unsure]
        if len(failures) == 1:
            ((address, failure),) = failures.items()
            details = {**failure.details, "port": redact(address)}
            self._error = PortFailure(failure.reason, details)
        else:
            self._error = PortFailure("nothing_found")
            self._notes = list(failure_notes(failures))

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
            name = " ".join(user_input.get(CONF_NAME, "").split())
            # A name that was left alone follows the model, and is kept unique.
            name = "" if name == self._suggested else name
            if not (error := name and name_error(self.hass, name, drafts)):
                return await self._async_add(name, user_input)
            errors[CONF_NAME] = error
        fields: dict[Any, Any] = {}
        if not all(draft.title for draft in drafts):
            fields[probatio.Optional(CONF_NAME, default=self._suggested)] = (
                TextSelector()
            )
        fields |= model_schema(suggestion).schema
        fields[probatio.Required(CONF_ROOM_LIGHT, default=False)] = BooleanSelector()
        if sum(len(draft.line.monitors) for draft in drafts) == 1:
            fields[probatio.Required(CONF_CHECK, default=False)] = BooleanSelector()
        return self._confirmation(
            "confirm", probatio.Schema(fields), user_input, errors
        )

    async def async_step_other_board(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Confirm, with the names of the monitors that are replaced or deleted."""
        entry = self._get_reconfigure_entry()
        return await self._async_update(entry, "other_board", user_input)

    def _confirmation(
        self,
        step: str,
        schema: probatio.Schema,
        typed: dict[str, Any] | None = None,
        errors: dict[str, str] | None = None,
    ) -> ConfigFlowResult:
        first, names = self._drafts[0], self._known_names
        notes = [*guess_notes(self._drafts), *failure_notes(self._search.failures)]
        if entry := self._entry:
            notes += change_notes(first, first.names(entry.title) | names)
        schema = self.add_suggested_values_to_schema(schema, typed)
        return self.async_show_form(
            step_id=step,
            data_schema=with_notes(schema, notes),
            errors=errors,
            description_placeholders={
                "name": self._name,
                "found": found_rows(self._drafts),
                "limit": str(MAX_TITLE),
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
            return self._confirmation(step, model_schema(draft.model))
        if not await self._async_still_free():
            return self.async_abort(reason="already_configured")
        try:
            await async_change_boards(
                self.hass,
                entry,
                # An earlier release may have left a record in a slot that is new.
                gone=[*draft.removed, *draft.added],
                replaced=draft.replaced,
                found_again=draft.found_again,
            )
        except DigitalViewError as error:
            return self.async_abort(reason=error.message_key)
        return self.async_update_reload_and_abort(
            entry, data=draft.data, options=draft.options(user_input[CONF_MODEL])
        )

    async def _async_add(self, name: str, typed: dict[str, Any]) -> ConfigFlowResult:
        if not (drafts := await self._async_still_free()):
            return self.async_abort(reason="already_configured")
        suggestion, model = self._suggested_model, typed[CONF_MODEL]
        models = [model if one.model == suggestion else one.model for one in drafts]
        titles = titles_for(self.hass, drafts, models, name)
        self._checks = typed.get(CONF_CHECK, False)
        room = {CONF_ROOM_LIGHT: typed[CONF_ROOM_LIGHT]}
        self._further = [
            {"title": title, "data": draft.data, "options": draft.options(own, **room)}
            for title, draft, own in zip(titles, drafts, models, strict=True)
        ]
        return self.async_create_entry(**self._further.pop(0))

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        # A flow makes one entry, so each further one gets a flow without a dialog.
        flows = self.hass.config_entries.flow

        async def add_further() -> None:
            # Side by side, since each waits for its monitor's first values.
            await asyncio.gather(
                *(
                    flows.async_init(DOMAIN, context={"source": SOURCE_USER}, data=one)
                    for one in self._further
                )
            )

        # Shielded, since a browser that is closed now cancels its request.
        await asyncio.shield(self.hass.async_create_task(add_further()))
        if self._checks:
            offer = await self.hass.config_entries.options.async_init(
                result["result"].entry_id, context={"source": CONF_CHECK}
            )
            if "step_id" in offer:
                result["next_flow"] = FlowType.OPTIONS_FLOW, offer["flow_id"]
        return result

    # Groups. Each is an entry of its own.

    async def async_step_group(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a name and the members."""
        field, refusal = MemberField(self.hass, None), None
        if field.is_empty:
            return self.async_abort(reason="no_monitors")
        if user_input is not None:
            name = " ".join(user_input[CONF_NAME].split())
            try:
                if error := name_error(self.hass, name) if name else "name_empty":
                    raise RefusedError({CONF_NAME: error}, limit=str(MAX_TITLE))
                members = field.members(user_input[CONF_MONITORS])
            except RefusedError as refused:
                refusal = refused
            else:
                return self.async_create_entry(
                    title=name, data={CONF_GROUP: True}, options={CONF_MEMBERS: members}
                )
        fields = {probatio.Required(CONF_NAME): TextSelector(), **field.schema}
        return self._group_form("group", fields, user_input, refusal)

    async def async_step_members(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Choose other members."""
        entry = self._get_reconfigure_entry()
        field, refusal = MemberField(self.hass, entry), None
        if user_input is not None:
            try:
                changes = {CONF_MEMBERS: field.members(user_input[CONF_MONITORS])}
            except RefusedError as refused:
                refusal = refused
            else:
                return self.async_update_reload_and_abort(
                    entry,
                    options=with_changes(entry, FIRST, changes),
                    reason="group_changed",
                )
        typed = user_input or {CONF_MONITORS: field.chosen}
        return self._group_form("members", field.schema, typed, refusal)

    def _group_form(
        self,
        step: str,
        fields: dict[Any, Any],
        typed: dict[str, Any] | None,
        refusal: RefusedError | None,
    ) -> ConfigFlowResult:
        schema = self.add_suggested_values_to_schema(probatio.Schema(fields), typed)
        return self.async_show_form(
            step_id=step,
            data_schema=schema,
            errors=refusal.errors if refusal else None,
            description_placeholders=refusal.placeholders if refusal else None,
        )
