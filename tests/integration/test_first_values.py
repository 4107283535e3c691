"""What a monitor shows at the moment that its set-up ends."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Quirks
from homeassistant.helpers import device_registry as dr
from tests.support.home import LIGHT, MAIN, PLAYER, STATUS, VOLUME


async def set_up_again(hass, home, meanwhile=lambda: None):
    """Return the seconds that set-up took, on the test's clock."""
    await hass.config_entries.async_unload(home.entry.entry_id)
    meanwhile()
    began = hass.loop.time()
    assert await hass.config_entries.async_setup(home.entry.entry_id)
    return hass.loop.time() - began


@pytest.mark.parametrize(
    ("model", "quirks", "tcp", "within"),
    [
        ("generic_classic", Quirks(), False, 1.5),
        ("generic_classic", Quirks(), True, 1.5),
        ("generic_classic", Quirks(dozes_after=2), False, 2),
        ("generic_classic", Quirks(reply_delay=0.3), False, 10),
        ("marine_pc", Quirks(), False, 5),
    ],
)
@pytest.mark.sampled(3)
async def test_an_action_right_after_set_up_lands(
    hass, home, model, quirks, tcp, within
):
    monitor = await home.install(Monitor(model, quirks=quirks), tcp=tcp)
    await asyncio.sleep(30)
    assert await set_up_again(hass, home) < within
    assert "unavailable" not in [home.state(one) for one in (*MAIN, LIGHT, PLAYER)]
    await home.set(VOLUME, 0)
    assert monitor["volume"] == 0


async def test_so_does_one_right_after_the_dialog(hass, home):
    form = await home.enter_port((await home.serve(Monitor("avp_1600"))).url)
    await hass.config_entries.flow.async_configure(form["flow_id"], {})
    assert home.state("number.avp_1600_volume") == "50"


async def test_a_dark_monitor_does_not_hold_start_up(hass, home, monitor):
    assert await set_up_again(hass, home, monitor.cut_mains) < 2


async def test_nor_does_a_disabled_one(hass, home, monitor):
    dr.async_get(hass).async_update_device(
        home.device.id, disabled_by=dr.DeviceEntryDisabler.USER
    )
    assert await set_up_again(hass, home) == 0


async def test_nor_does_a_long_bus(hass, home):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in range(16)))
    assert await set_up_again(hass, home) < 10.5


@pytest.mark.parametrize("when", ["set_up", "options"])
@pytest.mark.parametrize("no_c4", [False, True])
async def test_a_model_that_the_owner_chose_is_believed(home, when, no_c4):
    lacks = frozenset({"maker", "type", "wide_mode", "sizing"})
    monitor = Monitor("marine_pc", quirks=Quirks(without=lacks, no_c4=no_c4))
    form = await home.enter_port((await home.serve(monitor)).url)
    assert form["data_schema"]({})["model"] == "generic_scom"
    chosen = {"model": "generic_classic"}
    typed = {"name": "Chart display", **(chosen if when == "set_up" else {})}
    home.entry = (await home.submit(form, typed))["result"]
    if when == "options":
        await home.choose("model", **chosen)
    await home.until(STATUS, "vga_1", within=5)
    await home.until("select.chart_display_input", "vga_1", within=5)
