"""A crash, and stored data that is damaged."""

import asyncio
from copy import deepcopy
import logging

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.config_entries import ConfigEntryState
from tests.support.home import BACKLIGHT, INPUT, LIGHT, PLAYER, VOLUME

JUNK = [None, [], [1], "text", 7, {"a": []}]


@pytest.fixture
def warnings(home, caplog):
    home.expected_warnings.append("is damaged")
    return lambda: [
        record.getMessage()
        for record in caplog.records
        if record.levelno >= logging.WARNING and record.name.startswith("custom_comp")
    ]


@pytest.fixture
def damage_memory(home):
    async def damage_memory(change):
        await home.restart(while_down=lambda: change(home.stored))
        assert home.entry.state is ConfigEntryState.LOADED

    return damage_memory


@pytest.fixture
def damage_entry(hass, home):
    async def damage_entry(part, change):
        stored = deepcopy(dict(getattr(home.entry, part)))
        change(stored)
        hass.config_entries.async_update_entry(home.entry, **{part: stored})
        await home.restart()

    return damage_entry


async def test_a_crash_right_after_standby_can_still_wake_a_silent_board(home):
    monitor = Monitor("generic_classic", quirks=Quirks(standby="silent"))
    await home.install(monitor)
    await home.set(VOLUME, 41)
    await home.call("media_player.turn_off", PLAYER)
    await home.crash()
    assert (home.state(PLAYER), home.state(VOLUME)) == ("off", "41")
    await home.call("media_player.turn_on", PLAYER)
    assert monitor.light == 1
    assert home.stored["data"]["first"]["standby"] is False


@pytest.mark.parametrize("junk", JUNK[:-1])
@pytest.mark.sampled(3)
async def test_a_damaged_memory_costs_only_its_own_monitor(
    home, damage_memory, warnings, junk
):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)), name="Helm")
    await home.call("light.turn_on", "all", brightness=51)
    await damage_memory(lambda stored: stored["data"].update(first=junk))
    shown = [home.state(f"number.helm_{n}_backlight") for n in (0, 1)]
    assert shown == ["unknown", "20"]
    await home.restart()
    assert len(warnings()) == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda stored: stored.update(data=[1]),
        lambda stored: stored.update(data="text"),
        lambda stored: stored.update(version=99),
        lambda stored: stored.update(version=None),
    ],
    ids=["list", "text", "newer", "no_version"],
)
async def test_a_memory_store_that_is_no_use_at_all(
    home, monitor, damage_memory, warnings, change
):
    await home.set(VOLUME, 41)
    await damage_memory(change)
    assert (home.state(VOLUME), len(warnings())) == ("40", 1)


@pytest.mark.parametrize("junk", [[None], "text", 7, {"volume": []}])
async def test_a_damaged_field_costs_only_itself(
    home, monitor, damage_memory, warnings, junk
):
    await home.set(BACKLIGHT, 20)
    await home.call("light.turn_off", LIGHT)
    await home.restart()
    fields = home.stored["data"]["first"].keys() - {"level"}
    await damage_memory(
        lambda s: s["data"]["first"].update(dict.fromkeys(fields, junk))
    )
    monitor["backlight"] = 255
    await home.call("light.turn_on", LIGHT)
    assert (monitor.light, len(warnings())) == (0.2, 1)


async def test_a_waiting_value_that_no_longer_fits_is_not_sent(
    home, monitor, damage_memory
):
    await home.set(VOLUME, 41)
    waiting = {"volume": 999, "gone": 1, "input": "\xce", "mute": True}
    await damage_memory(lambda stored: stored["data"]["first"].update(waiting=waiting))
    await asyncio.sleep(20)
    assert [write.name for write in monitor.writes] == ["volume", "mute"]


@pytest.mark.parametrize("junk", JUNK)
@pytest.mark.parametrize("option", ["model", "curve", "input_names", "ranges", "fades"])
@pytest.mark.sampled(3)
async def test_a_damaged_option_gets_its_default(
    home, damage_entry, warnings, option, junk
):
    monitor = await home.install(Monitor("cpx2_173"), options={"highest_level": 60})
    await damage_entry(
        "options", lambda s: s["monitors"]["first"].update({option: junk})
    )
    await home.set(BACKLIGHT, 100)
    assert (monitor.light, home.state(INPUT), len(warnings())) == (0.6, "vga_1", 1)


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("options", lambda stored: stored.update(monitors=None)),
        ("options", lambda stored: stored["monitors"].update(first=[])),
        ("data", lambda stored: stored["monitors"]["first"].update(widths=None)),
    ],
)
async def test_reconfigure_mends_a_damaged_entry(
    home, monitor, damage_entry, warnings, part, change
):
    await damage_entry(part, change)
    assert (home.state(VOLUME), len(warnings())) == ("50", 1)
    await home.submit(await home.reconfigure(home.port.url), {})
    before = len(warnings())
    await home.restart()
    assert (home.state(VOLUME), len(warnings())) == ("50", before)


async def test_a_damaged_unit_keeps_its_device_and_spares_the_others(
    home, damage_entry, warnings
):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)), name="Helm")
    await damage_entry("data", lambda stored: stored["monitors"].update({"1": None}))
    assert [home.state(f"number.helm_{n}_volume") for n in (0, 1)] == [
        "50",
        "unavailable",
    ]
    assert (len(home.devices), len(warnings())) == (2, 1)


async def test_an_entry_with_nothing_left_says_what_to_do(home, monitor, damage_entry):
    home.expected_warnings.append("Error setting up entry")
    await damage_entry("data", lambda stored: stored.update(monitors=[]))
    assert "Choose Reconfigure" in home.entry.reason
    await home.submit(await home.reconfigure(home.port.url), {})
    assert home.state(VOLUME) == "50"
