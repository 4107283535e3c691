"""Boards with two or three differences each, from set-up to a night's rest.

BOARDS sets how many, and SEED which. docs/reliability.md has the long run.
"""

import asyncio
from contextlib import suppress
import os

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from tests.support.boards import draw_board, options_for, settings

COUNT = int(os.environ.get("BOARDS", "27"))
FIRST = 10_000 * int(os.environ.get("SEED", "0"))
FOUND = (76,)  # Boards that have shown a fault in the soak.
# These have no number that we know. An owner chooses the first by hand.
NAMELESS = {"dvs_1600": "dvs_1600", "marine_pc": "generic_classic"}


class Owner:
    """Uses one monitor, and judges by the light that it gives."""

    def __init__(self, home, board):
        self.home, self.board, self.monitor = home, board, board.monitor
        # Everything takes longer on a board that is slow, or answers in pieces.
        quirks = self.monitor.quirks
        self.slowness = 1 + 6 * (quirks.reply_delay + quirks.reply_pause)

    def entity(self, domain, key):
        unique_id = f"{self.home.entry.entry_id}_{key}"
        registry = er.async_get(self.home.hass)
        return registry.async_get_entity_id(domain, "digital_view", unique_id)

    async def until(self, domain, key, state, within=20):
        entity = self.entity(domain, key)
        await self.home.until(entity, state, within=within * self.slowness)

    async def light(self, action, **data):
        await self.home.call(
            f"light.{action}", self.entity("light", "backlight"), **data
        )

    async def sees(self, percent):
        monitor = self.monitor
        row = monitor.real(monitor.settings["backlight"])
        wanted = (row.low + percent / 100 * (row.high - row.low)) / row.high
        # A floor that rounding makes moves the whole range by one coarse step.
        steps = 1 + 2 * monitor.quirks.coarse_steps
        assert monitor.light > 0
        assert monitor.light == pytest.approx(wanted, abs=steps / row.high)
        await self.until("number", "backlight", str(percent), within=1)

    async def set_up(self):
        home, before = self.home, settings(self.monitor)
        port = await home.serve(self.monitor, tcp=self.board.tcp)
        form = await home.enter_port(port.url)
        assert not form["errors"]
        model = NAMELESS.get(self.board.model, self.board.model)
        typed = options_for(model)
        home.entry = (await home.submit(form, typed))["result"]
        await asyncio.sleep(60)
        assert settings(self.monitor) == before
        assert home.options["model"] == model
        assert home.repairs == []

    async def dim(self):
        with suppress(HomeAssistantError):
            await self.light("turn_on", brightness_pct=100)
        await asyncio.sleep(6 * self.slowness)
        if self.home.repairs:
            assert "silent_top" in self.board.differences
            assert (await self.home.repair())["type"] == "create_entry"
        for percent in (100, 1, 15, 5):
            await self.light("turn_on", brightness_pct=percent)
            await self.sees(percent)

    async def fade(self):
        await self.light("turn_on", brightness_pct=60, transition=10)
        await asyncio.sleep(10 + 3 * self.slowness)
        await self.sees(60)

    async def off_and_on(self):
        await self.light("turn_off")
        assert self.monitor.light == 0
        await asyncio.sleep(20)
        await self.until("light", "backlight", "off", within=1)
        await self.light("turn_on")
        await self.sees(60)

    async def rest(self):
        self.monitor.heard.clear()
        states = self.home.record()
        await asyncio.sleep(150)
        assert [w for w in self.monitor.writes if w.name != "acknowledge"] == []
        assert "unavailable" not in states
        await self.sees(60)
        self.monitor["brightness"] = self.monitor.settings["brightness"].high
        await self.until("number", "brightness", "100")

    async def standby(self):
        if "power" not in self.monitor.settings:
            return
        self.monitor.cut_mains()
        await self.until("media_player", "media_player", "unavailable")
        self.monitor.restore_mains()
        self.monitor["power"] = "0"
        await self.until("media_player", "media_player", "off")
        await self.home.call("media_player.turn_on", "all")
        await self.sees(60)

    async def width(self):
        if not self.entity("sensor", "input_status"):
            return
        now = self.monitor.quirks.input_status_width
        self.board.change(input_status_width={2: 8, 4: 2, 8: 4}[now])
        self.monitor.signal = False
        await self.until("sensor", "input_status", "no_signal", within=12)

    async def swap(self):
        model, spans = self.board.model, self.home.profile["spans"]
        if model in ("marine_pc", "mpc_mi19"):
            self.home.port.device = Monitor("hm_20t07")
        elif model == "hm_20t07":
            self.home.port.device = Monitor(model, quirks=Quirks(board_number="9999"))
        else:
            other = "cpx2_173" if model == "avp_1600" else "avp_1600"
            self.home.port.device = Monitor(other, baud=self.monitor.baud)
        await asyncio.sleep(60)
        assert self.home.repairs == ["wrong_board"]
        self.home.port.device = self.monitor
        await self.until("light", "backlight", "on", within=30)
        await asyncio.sleep(15 * self.slowness)
        assert self.home.profile["spans"] == spans


@pytest.mark.parametrize("seed", sorted({*range(FIRST, FIRST + COUNT), *FOUND}))
@pytest.mark.sampled(3)
async def test_a_board(home, seed):
    board = draw_board(seed)
    print(board.model, board.tcp, board.differences, board.monitor.quirks)
    owner = Owner(home, board)
    await owner.set_up()
    await owner.dim()
    await owner.fade()
    await owner.off_and_on()
    await owner.rest()
    for event in (owner.standby, owner.width, owner.swap):
        if event.__name__ in board.differences:
            await event()
    assert home.repairs == []
