"""`power off` and `power on`, on boards that are deaf in standby or have none."""

import os
import shutil

import pytest

from custom_components.digital_view.digitalview import connect
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Bus,
    Monitor,
    Quirks,
    Silence,
    serve_pty,
    serve_tcp,
)

SILENT = Quirks(standby="silent")


def forget():
    shutil.rmtree(os.environ["XDG_CACHE_HOME"])


def written(monitor):
    return {write.name for write in monitor.writes} - {"acknowledge"}


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
@pytest.mark.parametrize("model", MODELS)
async def test_off_and_on_again(cli, model, standby, serve):
    monitor = Monitor(model, quirks=Quirks(standby=standby, warm_up=8))
    async with await serve(monitor) as port:
        off = await cli("set", port.url, "power", "off")
        assert (off.out, monitor.light) == ("off\n", 0)
        on = await cli("set", port.url, "power", "on")
        assert (on.out, monitor.light) == ("on\n", 1)
    assert written(monitor) in ({"power"}, {"backlight_power"})


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi"])
async def test_a_deaf_monitor_that_was_never_seen(cli, model, serve):
    monitor = Monitor(model, quirks=SILENT)
    monitor["power"] = "0"
    async with await serve(monitor) as port:
        outcome = await cli("set", port.url, "volume", 30, "Power", "ON", "--json")
    assert outcome.json == {"volume": 30, "power": True}
    assert (monitor.light, written(monitor)) == (1, {"power", "volume"})


async def test_a_mistake_wakes_nothing_and_a_search_forgets_nothing(cli):
    async with await serve_pty(monitor := Monitor("hm_20t07", quirks=SILENT)) as port:
        await cli("set", port.url, "power", "off")
        assert (await cli("set", port.url, "power", "on", "volume", 999)).code == 2
        await cli("probe", port.url)
        assert monitor.light == 0
        assert (await cli("set", port.url, "power", "on")).code == 0
        assert monitor.light == 1


@pytest.mark.parametrize("remembered", [True, False])
async def test_one_unit_of_a_bus_and_then_all(cli, remembered):
    bus = Bus(Monitor("hm_20t07", address=n, quirks=SILENT) for n in (1, 2, 5))
    async with await serve_pty(bus) as port:
        await cli("set", port.url, "power", "off", "--address", "2,5")
        if not remembered:
            forget()
        assert (await cli("set", port.url, "power", "on", "--address", 5)).code == 0
        assert [one.light for one in bus.monitors] == [1, 0, 1]
        await cli("set", port.url, "power", "on", "--address", 2)
        await cli("set", port.url, "power", "off", "--address", "all")
        assert [one.light for one in bus.monitors] == [0, 0, 0]
        assert (await cli("set", port.url, "power", "on", "--address", "all")).code == 0
        assert [one.light for one in bus.monitors] == [1, 1, 1]


@pytest.mark.parametrize("remembered", [True, False])
async def test_a_dead_monitor_is_still_not_found(cli, remembered):
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        if remembered:
            await cli("probe", port.url)
        port.device = Silence()
        outcome = await cli("set", port.url, "power", "on")
    assert (outcome.code, "Check power and wiring" in outcome.err) == (4, True)


async def test_the_backlight_stands_in_for_a_missing_power(cli):
    async with await serve_pty(monitor := Monitor("avp_1600")) as port:
        outcome = await cli("set", port.url, "power", "off", "backlight", 20, "--json")
        assert (outcome.json["power"], monitor.light) == (False, 0)
        assert (await cli("get", port.url, "power")).out == "off\n"
        async with connect(port.url) as display:
            await display.set("power", "on")
            assert (await display.get("power"), monitor.light) == (True, 0.2)


@pytest.mark.parametrize("serve", [serve_pty, serve_tcp])
async def test_a_deaf_unit_that_was_never_seen_is_woken_by_its_address(cli, serve):
    monitor = Monitor("hm_20t07", address=3, quirks=SILENT)
    monitor["power"] = "0"
    async with await serve(monitor) as port:
        outcome = await cli("set", port.url, "power", "on", "--address", 3)
    assert (outcome.out, monitor.light) == ("on\n", 1)
