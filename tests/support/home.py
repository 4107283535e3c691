"""What a user does in Home Assistant, in a word each."""

import asyncio
from copy import deepcopy
from dataclasses import replace
import json
import logging
import re

from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.digital_view import async_remove_config_entry_device
from custom_components.digital_view.const import DOMAIN
from custom_components.digital_view.digitalview import probe
from custom_components.digital_view.digitalview.bundle import words
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Silence,
    serve_pty,
    serve_tcp,
)
from custom_components.digital_view.flows.draft import EntryDraft
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResultType, section
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.helpers.entity_component import async_update_entity
from homeassistant.setup import async_setup_component
from tests.support.docs import ROOT

VOLUME = "number.chart_display_volume"
BACKLIGHT = "number.chart_display_backlight"
MUTE = "switch.chart_display_mute"
SCALING = "select.chart_display_scaling_mode"
STATUS = "sensor.chart_display_input_status"
INPUT = "select.chart_display_input"
LIGHT = "light.chart_display_backlight"
PLAYER = "media_player.chart_display"
REMOTE = "remote.chart_display_menu_keys"
SWITCH = "switch.chart_display_backlight_power"
CONTRAST = "number.chart_display_contrast"
TEMPERATURE = "select.chart_display_color_temperature"
RED = "number.chart_display_red_level"
GREEN = "number.chart_display_green_level"
REASON = "sensor.chart_display_backlight_reason"
RESUME = "button.chart_display_resume_dimming"
NIGHT_VISION = "switch.chart_display_night_vision"
AUTOMATIC = "switch.chart_display_automatic_dimming"
DAY_LEVEL = "number.chart_display_day_level"
NIGHT_LEVEL = "number.chart_display_night_level"
PRESET = "select.chart_display_preset"
CONNECTION = "sensor.chart_display_connection"
IDENTIFY = "button.chart_display_identify"
LOWEST = "number.chart_display_lowest_level"
HIGHEST = "number.chart_display_highest_level"
KEEP = "switch.chart_display_keep_settings"
COLOR_MODE = "select.chart_display_color_mode"
# These are not the board's.
OURS = {AUTOMATIC, DAY_LEVEL, NIGHT_LEVEL, PRESET, CONNECTION, IDENTIFY}
OURS |= {REASON, RESUME, NIGHT_VISION, LOWEST, HIGHEST, KEEP, COLOR_MODE}
MAIN = (VOLUME, BACKLIGHT, MUTE, SCALING, STATUS)

_SETTERS = {
    "number": lambda value: ("set_value", {"value": value}),
    "select": lambda value: ("select_option", {"option": value}),
    "switch": lambda value: (f"turn_{value}", {}),
}


def found(form):
    """Return the rows of a confirmation's table, with Markdown's escapes undone."""
    table = re.sub(r"\\(.)", r"\1", form["description_placeholders"]["found"])
    return [tuple(row.strip("| ").split(" | ")) for row in table.splitlines()]


def notes(form):
    """Return the title of each box in a form, by the key of its text."""
    boxes = {
        str(key): str(title)
        for title, box in form["data_schema"].schema.items()
        if isinstance(box, section)
        for key in box.schema.schema
    }
    assert {f"note_{key}" for key in boxes} <= words()["selector"].keys()
    return boxes


def _is_untouched(device):
    if type(device) is not Monitor:
        return False
    own, fresh = vars(device), vars(Monitor(device.model))
    parts = ("line", "_parser", "_frames", "_attention")
    return all(own[name] == fresh.get(name) for name in own if name not in parts)


def first_entries():
    """Return the entry that the first release made for each model."""
    return json.loads((ROOT / "tests/stored/entry-1.1-models.json").read_text())


class Home:
    """Owns the simulated ports, and fails a test in which a warning was logged."""

    probed = None  # If a dict, a search of an untouched monitor is made only once.

    def __init__(self, hass, caplog, storage):
        self._storage = storage
        self.hass = hass
        self.ports = []
        self.entry = None
        self.expected_warnings = [
            "We found a custom integration",
            "zlib_ng",
            "Updating state for",  # By the real clock, so a busy machine is enough.
        ]
        self._caplog = caplog

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        warnings = [
            record.getMessage()
            for record in self._caplog.get_records("call")
            if record.levelno >= logging.WARNING
            and not any(text in record.getMessage() for text in self.expected_warnings)
        ]
        await self.hass.async_block_till_done()
        if self.hass.services.has_service("automation", "turn_off"):
            await self.call("automation.turn_off", "all")
        for entry in self.hass.config_entries.async_entries():
            await self.hass.config_entries.async_unload(entry.entry_id)
        for port in self.ports:
            await port.close()
        assert not warnings, warnings

    @property
    def port(self):
        return self.ports[-1]

    async def serve(self, device, *, tcp=False, **more):
        self.ports.append(await (serve_tcp if tcp else serve_pty)(device, **more))
        return self.port

    async def install(self, device, *, name="Chart display", options=None, **more):
        """Plug a monitor in and set it up, as the config flow would."""
        port = await self.serve(device, **more)
        await self._add(await self._search(port, more), name, options)
        return device

    async def _search(self, port, more):
        if self.probed is None or not _is_untouched(port.device):
            return await probe(port.url, envelope=isinstance(port.device, Bus))
        if (key := (port.device.model, *more.items())) not in self.probed:
            self.probed[key] = await probe(port.url)
        return replace(self.probed[key], address=port.url)

    async def add(self, address, *, name="Chart display", options=None):
        await self._add(await probe(address), name, options)

    async def _add(self, line, name, options):
        draft = EntryDraft(line, None)
        chosen = draft.options(draft.model)
        for record in chosen["monitors"].values():
            record.update(options or {})
        self.entry = MockConfigEntry(
            domain=DOMAIN, title=name, data=draft.data, options=chosen
        )
        self.entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def open_released(self, model, device, *, options=None, **profile):
        """Start from the entry that the first release made, with changes."""
        entry = {**first_entries()[model], "title": "Chart display"}
        entry["data"]["device"] = (await self.serve(device)).url
        entry["options"]["monitors"]["first"].update(options or {})
        record = entry["data"]["monitors"]["first"]
        for name, change in profile.items():
            record[name] = change(record[name]) if callable(change) else change
        self.entry = MockConfigEntry(**entry)
        self.entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()
        return device

    async def settle(self):
        """Wait for the first polls. On a long bus, some poll is always running."""
        await self.hass.async_block_till_done()
        if first := [t for t in asyncio.all_tasks() if "first poll" in t.get_name()]:
            await asyncio.wait(first)
        await self.hass.async_block_till_done()

    async def restart(self, while_down=None):
        """Unload and set up again. Only what is stored carries over."""
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        if while_down:
            while_down()
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    @property
    def stored(self):
        """Return the entry's memory store, as it is on disk."""
        return self._storage[f"{DOMAIN}.{self.entry.entry_id}"]

    async def crash(self):
        """Restart without a last word: nothing more is sent, and nothing is saved."""
        on_disk, monitor = deepcopy(self.stored), self.port.device
        self.port.device = Silence()

        def while_down():
            self.stored.update(on_disk)
            self.port.device = monitor

        await self.restart(while_down)

    async def submit(self, result, user_input=None):
        """Send a form of the config flow, and sit through any progress."""
        flows = self.hass.config_entries.flow
        result = await flows.async_configure(result["flow_id"], user_input)
        while result["type"] is FlowResultType.SHOW_PROGRESS:
            await self.hass.async_block_till_done()
            result = await flows.async_configure(result["flow_id"])
        if result["type"] in (FlowResultType.CREATE_ENTRY, FlowResultType.ABORT):
            await self.settle()
        return result

    async def start_flow(self, step):
        menu = await self.hass.config_entries.flow.async_init(
            DOMAIN, context={"source": "user"}
        )
        return await self.submit(menu, {"next_step_id": step})

    async def enter_port(self, address):
        return await self.submit(await self.start_flow("port"), {"device": address})

    async def reconfigure(self, address):
        form = await self.entry.start_reconfigure_flow(self.hass)
        return await self.submit(form, {"device": address})

    async def options_form(self, group, monitor=None):
        flows = self.hass.config_entries.options
        step = await flows.async_init(self.entry.entry_id)
        if monitor:
            step = await flows.async_configure(step["flow_id"], {"monitor": monitor})
        return await flows.async_configure(step["flow_id"], {"next_step_id": group})

    async def choose(self, group, monitor=None, **typed):
        """Fill in one group of options."""
        form = await self.options_form(group, monitor)
        flows = self.hass.config_entries.options
        result = await flows.async_configure(form["flow_id"], typed)
        await self.settle()
        return result

    @property
    def repairs(self):
        return [issue.translation_key for issue in self._issues]

    @property
    def _issues(self):
        return list(ir.async_get(self.hass).issues.values())

    async def open_repair(self):
        """Open the one repair that there is, and return its first form."""
        (issue,) = self._issues
        assert await async_setup_component(self.hass, "repairs", {})
        flows = repairs_flow_manager(self.hass)
        return await flows.async_init(DOMAIN, data={"issue_id": issue.issue_id})

    async def repair(self, form=None, **typed):
        """Submit a repair's form."""
        form = form or await self.open_repair()
        flows = repairs_flow_manager(self.hass)
        result = await flows.async_configure(form["flow_id"], typed)
        await self.settle()
        return result

    @property
    def profile(self):
        return self.entry.data["monitors"]["first"]

    @property
    def options(self):
        return self.entry.options["monitors"]["first"]

    async def update(self, entity_id):
        """Have an entity read now, and wait out the coordinator's cool-down."""
        await async_update_entity(self.hass, entity_id)
        await asyncio.sleep(11)

    async def call(self, action, entity_id=None, **data):
        target = {"entity_id": entity_id} if entity_id else {}
        await self.hass.services.async_call(
            *action.split("."), {**target, **data}, blocking=True
        )

    async def set(self, entity_id, value):
        domain = entity_id.partition(".")[0]
        service, data = _SETTERS[domain](value)
        await self.call(f"{domain}.{service}", entity_id, **data)

    async def act(self, action, *, context=None, **data):
        """Call one of our actions on the first monitor."""
        return await self.hass.services.async_call(
            DOMAIN,
            action,
            {"device_id": self.device.id, **data},
            blocking=True,
            context=context,
            return_response=action.startswith(("get_", "send_")),
        )

    @property
    def devices(self):
        registry = dr.async_get(self.hass)
        return dr.async_entries_for_config_entry(registry, self.entry.entry_id)

    @property
    def device(self):
        return self.devices[0]

    async def delete_device(self, device):
        assert await async_remove_config_entry_device(self.hass, self.entry, device)
        await self.settle()

    def state(self, entity_id):
        state = self.hass.states.get(entity_id)
        return state and state.state

    def attribute(self, entity_id, name):
        return self.hass.states.get(entity_id).attributes.get(name)

    def record(self, *entity_ids):
        """Return a list that collects each new state of the entities, or of all."""
        states = []

        @callback
        def changed(event):
            old, new = event.data["old_state"], event.data["new_state"]
            wanted = not entity_ids or event.data["entity_id"] in entity_ids
            if wanted and new and (old is None or old.state != new.state):
                states.append(new.state)

        self.hass.bus.async_listen(EVENT_STATE_CHANGED, changed)
        return states

    async def until(self, entity_id, state, *, within):
        """Wait for a state, on the test's clock, and return how long it took."""
        start = self.hass.loop.time()
        while self.state(entity_id) != state:
            left = start + within - self.hass.loop.time()
            assert left > 1e-5, f"{entity_id} is still {self.state(entity_id)}"
            await asyncio.sleep(min(0.05, left))
        return self.hass.loop.time() - start
