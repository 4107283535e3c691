"""Who a board is: told late, not told, claimed falsely, or changed."""

import asyncio
from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.helpers import entity_registry as er
from tests.support.home import BACKLIGHT, INPUT, LIGHT, PLAYER, VOLUME

CB = {"firmware", "board_number", "revision"}
NO_SWITCH = frozenset({"backlight_power", "backlight_status"})


def keys(home):
    found = er.async_entries_for_config_entry(
        er.async_get(home.hass), home.entry.entry_id
    )
    return {one.unique_id.removeprefix(f"{home.entry.entry_id}_") for one in found}


def without(*names):
    return lambda commands: [key for key in commands if key not in names]


@pytest.mark.parametrize("model", ["avp_1600", "sp_1920_dual_hdmi", "hm_20t07"])
async def test_a_missed_first_query_costs_nothing(home, model):
    await home.install(Monitor(model, quirks=Quirks(missed_cb=1)))
    assert home.profile["identity"].keys() >= {"firmware", "board_number"}
    assert home.options["model"] == model


async def add_shy(home, board, **typed):
    """Set up a board that does not say who it is until afterwards."""
    monitor = Monitor(board)
    monitor.refuses |= CB
    form = await home.enter_port((await home.serve(monitor)).url)
    home.entry = (await home.submit(form, typed))["result"]
    monitor.refuses.clear()
    await asyncio.sleep(60)
    return monitor


async def test_a_late_identity_corrects_our_suggestion(home):
    monitor = await add_shy(home, "sp_1920_dual_hdmi")
    assert (home.options["model"], home.repairs) == ("sp_1920_dual_hdmi", [])
    assert (home.entry.title, home.device.sw_version) == (
        "SP-1920-DUAL-HDMI",
        "V1.02.03",
    )
    player = home.hass.states.async_all("media_player")[0]
    assert player.attributes["source_list"] == ["hdmi_1", "hdmi_2"]
    assert not monitor.writes


async def test_a_late_identity_leaves_the_owners_choice(home):
    await add_shy(home, "avp_1600", model="dvs_1600")
    assert (home.options["model"], home.repairs) == ("dvs_1600", [])
    assert home.device.model_id == "41722"


@pytest.mark.parametrize(
    ("choice", "model"), [("change", "avp_1600"), ("keep", "generic_classic")]
)
async def test_an_entry_of_the_release_is_asked_first(home, choice, model):
    options = {"model": "generic_classic"}
    await home.open_released(
        "avp_1600",
        Monitor("avp_1600"),
        options=options,
        identity={},
        commands=without(*CB),
    )
    await home.restart()
    await asyncio.sleep(60)
    assert (home.options, home.repairs) == (options, ["better_model"])
    assert home.state(BACKLIGHT) == "100"
    await home.repair(next_step_id=choice)
    await asyncio.sleep(60)
    assert (home.options["model"], home.repairs) == (model, [])


async def test_an_owner_who_knew_the_number_is_not_asked(home):
    await home.open_released(
        "avp_1600", Monitor("avp_1600"), options={"model": "dvs_1600"}
    )
    await asyncio.sleep(60)
    assert home.repairs == []


async def test_an_identity_that_the_release_cut_short_is_completed(home):
    await home.open_released(
        "avp_1600",
        Monitor("avp_1600"),
        options={"model": "generic_classic"},
        identity={"firmware": "01.02", "board_number": "4172"},
    )
    assert (home.device.model_id, home.repairs) == ("41722", ["better_model"])
    form = await home.reconfigure(home.port.url)
    await home.submit(form, {})
    assert (form["step_id"], home.options["model"]) == ("confirm", "avp_1600")


async def test_a_board_that_stops_telling_its_number_is_still_the_same(home):
    monitor = await home.install(Monitor("avp_1600"))
    states = home.record(VOLUME)
    monitor.refuses |= CB
    await asyncio.sleep(120)
    assert (states, home.repairs) == ([], [])
    form = await home.reconfigure(home.port.url)
    await home.submit(form, {})
    assert (form["step_id"], home.options["model"]) == ("confirm", "avp_1600")


@pytest.mark.parametrize("model", ["generic_classic", "avp_1600", "sp_1920_dual_hdmi"])
async def test_a_board_that_claims_every_command(home, model):
    await home.install(
        Monitor(model, quirks=Quirks(no_c4=True, without=NO_SWITCH)), name="Honest"
    )
    honest = keys(home)
    monitor = Monitor(model, quirks=Quirks(c4_always_1=True, without=NO_SWITCH))
    await home.install(monitor)
    await asyncio.sleep(300)
    assert keys(home) == honest
    await home.call("light.turn_off", LIGHT)
    assert monitor.light == 0


async def test_what_the_release_took_on_trust_takes_nothing_down(home):
    monitor = Monitor("avp_1600", quirks=Quirks(c4_always_1=True, without=NO_SWITCH))
    await home.open_released(
        "avp_1600", monitor, commands=lambda keys: [*keys, "power"]
    )
    assert (home.state(LIGHT), home.state(PLAYER)) == ("on", "on")
    await home.set(BACKLIGHT, 20)
    await home.call("media_player.turn_off", PLAYER)
    assert (monitor.light, home.state(LIGHT)) == (0, "off")
    await home.call("light.turn_on", LIGHT)
    await asyncio.sleep(120)
    assert (monitor.light, home.repairs) == (0.2, [])
    assert "backlight_status" in keys(home)
    await home.submit(await home.reconfigure(home.port.url), {})
    assert "backlight_status" not in keys(home)


@pytest.mark.parametrize(
    ("old", "new", "quirks"),
    [
        ("avp_1600", "dvs_1600", Quirks()),
        ("avp_1600", "generic_classic", Quirks()),
        ("avp_1600", "generic_classic", Quirks(no_c4=True)),
        ("generic_classic", "avp_1600", Quirks(no_c4=True)),
        ("generic_classic", "cpx2_173", Quirks()),
        ("cpx2_173", "generic_classic", Quirks()),
        ("dvs_1600", "avp_1600", Quirks(no_cb=True)),
        ("generic_classic", "sp_1920_dual_hdmi", Quirks(no_cb=True)),
        ("mpc_mi19", "mpc_mi19", Quirks()),
    ],
)
@pytest.mark.sampled(3)
async def test_a_swap_between_two_polls(home, old, new, quirks):
    first = await home.install(Monitor(old, quirks=quirks))
    before = home.profile["commands"]
    home.port.device = second = Monitor(new, baud=first.baud, quirks=quirks)
    second.serial_number = "B5678"
    await asyncio.sleep(60)
    assert (home.repairs, second.writes) == (["wrong_board"], [])
    home.port.device = first
    await asyncio.sleep(30)
    assert (home.repairs, home.profile["commands"]) == ([], before)


async def test_new_firmware_is_no_other_board(home):
    monitor = await home.install(Monitor("avp_1600"))
    monitor.model = replace(monitor.model, firmware="0200")
    await home.submit(await home.reconfigure(home.port.url), {})
    assert (home.device.sw_version, home.repairs) == ("02.00", [])


@pytest.mark.parametrize(
    "names",
    [{}, {"maker": "MarinePC", "type": "MPC-MI19"}],
    ids=["Aydin Displays", "Marine PC"],
)
async def test_the_marine_pc_under_both_its_names(hass, home, names):
    monitor = await home.install(Monitor("mpc_mi19", quirks=Quirks(**names)))
    await asyncio.sleep(6)
    assert (home.options["model"], home.device.serial_number) == ("mpc_mi19", "A1234")
    assert home.state("sensor.chart_display_hours_run") == "227"
    assert home.state("sensor.chart_display_temperature") == "42.5"
    assert home.attribute(INPUT, "options") == [
        "vga_1",
        "composite_1",
        "composite_2",
        "dvi_1",
    ]
    await home.set("select.chart_display_color_temperature", "9300k")
    await home.set(BACKLIGHT, 20)
    assert (monitor["color_temperature"], monitor.light) == ("0", 0.2)
    assert "front_knob_lock" not in keys(home)


async def test_a_marine_pc_that_the_release_took_for_a_hatteland(home):
    await home.open_released(
        "hm_20t07",
        Monitor("mpc_mi19"),
        address=0xFF,
        identity={"maker": "Aydin Displays", "type": "Omega MFP19"},
        commands=lambda keys: [
            *without(*CB, "orientation", "envelope_version")(keys),
            "wide_mode",
        ],
    )
    assert home.state("sensor.chart_display_hours_run") == "227"
    assert (home.options["model"], home.repairs) == ("hm_20t07", ["better_model"])
    await home.repair(next_step_id="change")
    await asyncio.sleep(12)
    assert home.state("sensor.chart_display_temperature") == "42.5"
    assert home.device.serial_number == "A1234"


@pytest.mark.parametrize("no_c4", [False, True])
async def test_an_unknown_maker_gets_only_what_is_harmless(all_entities, home, no_c4):
    monitor = Monitor(
        "mpc_mi19", quirks=Quirks(maker="Moxa", type="MD-215", no_c4=no_c4)
    )
    await home.install(monitor)
    await asyncio.sleep(900)
    assert (home.options["model"], home.device.manufacturer) == ("generic_scom", "Moxa")
    shown = {"backlight", "backlight_power", "brightness", "contrast", "mute", "volume"}
    ours = {"automatic_dimming", "day_level", "night_level", "preset"}
    ours |= {"connection", "identify", "backlight_reason", "resume_dimming"}
    ours |= {"lowest_level", "highest_level", "keep_settings"}
    assert keys(home) == {*shown, "media_player", *ours}
    asked = {heard.name for heard in monitor.heard}
    assert asked <= {*shown, "power", "maker", "type", "available", "acknowledge"}
    await home.set(BACKLIGHT, 20)
    assert monitor.light == 0.2


async def test_the_further_rows_are_there_for_those_who_ask(hass, home):
    monitor = await home.install(Monitor("svx_4096"))
    rows = {
        "select.chart_display_audio_source": ("analog", "A"),
        "select.chart_display_single_color": ("red_only", "2"),
        "number.chart_display_pip_transparency": (7, 7),
        "switch.chart_display_remote_lock": ("on", "1"),
    }
    for entity in rows:
        assert er.async_get(hass).async_get(entity).disabled
        er.async_get(hass).async_update_entity(entity, disabled_by=None)
    await asyncio.sleep(40)
    for entity, (value, held) in rows.items():
        await home.set(entity, value)
        assert monitor[entity.partition("display_")[2]] == held


async def test_an_entry_of_the_release_gets_those_rows_too(home):
    monitor = Monitor("svx_4096", quirks=Quirks(board_number="41776"))
    await home.open_released("sp_1920_dual_hdmi", monitor)
    assert keys(home) >= {
        "audio_source",
        "single_color",
        "pip_transparency",
        "remote_lock",
    }
    assert len(home.attribute(INPUT, "options")) == 5


async def test_the_dual_dvi_board_has_a_menu_lock_for_those_who_ask(hass, home):
    await home.install(Monitor("avp_1600", quirks=Quirks(board_number="41739")))
    assert er.async_get(hass).async_get("switch.chart_display_osd_lock").disabled


async def test_inputs_that_a_model_lacks_start_hidden(home):
    await home.install(Monitor("sp_1920_dual_hdmi"))
    assert home.attribute(INPUT, "options") == ["hdmi_1", "hdmi_2"]
    await home.choose("model", model="generic_percent")
    assert "vga_1" in home.attribute(INPUT, "options")
    await home.choose("inputs", hidden_inputs=["sdi_1"])
    await home.choose("model", model="dt_1920_hdmi")
    assert home.options["hidden_inputs"] == ["sdi_1"]
