"""Each option, from its form to the monitor."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor
from homeassistant.exceptions import ServiceValidationError
from tests.support.home import BACKLIGHT, IDENTIFY, INPUT, LIGHT, PLAYER, VOLUME


def suggested(form):
    return {
        key.schema: key.description["suggested_value"]
        for key in form["data_schema"].schema
        if key.description
    }


async def test_the_backlights_window(home, monitor):
    form = await home.choose("backlight", lowest_level=60, highest_level=60)
    assert form["errors"] == {"base": "empty_window"}
    assert not monitor.writes
    await home.choose("backlight", highest_level=60)
    await home.set(BACKLIGHT, 100)
    assert monitor.light == 0.6


async def test_naming_and_hiding_inputs(home):
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"))
    await home.choose(
        "inputs", hdmi_2="  Radar   2 ", vga_1="", hidden_inputs=["vga_1", "sdi_1"]
    )
    offered = ["hdmi_1", "Radar 2", "displayport_1"]
    assert home.attribute(INPUT, "options") == offered
    assert home.attribute(PLAYER, "source_list") == offered
    await home.set(INPUT, "Radar 2")
    assert (monitor["input"], home.attribute(PLAYER, "source")) == ("H2", "Radar 2")
    with pytest.raises(
        ServiceValidationError, match=r"Input must be one of: .*Radar 2"
    ):
        await home.call("media_player.select_source", PLAYER, source="Tape")

    monitor["input"] = "A1"
    await home.until(INPUT, "vga_1", within=12)
    assert suggested(await home.options_form("inputs")) == {
        "hdmi_2": "Radar 2",
        "hidden_inputs": ["vga_1", "sdi_1"],
    }


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"vga_1": "x" * 41}, {"vga_1": "name_too_long"}),
        ({"vga_1": "DVI_1"}, {"vga_1": "name_taken"}),
        ({"vga_1": "DVI 1"}, {"vga_1": "name_taken"}),
        ({"vga_1": "s-video1"}, {"vga_1": "name_taken"}),
        ({"vga_1": "Compuesto 1"}, {"vga_1": "name_taken"}),
        (
            {"vga_1": "Radar 2", "dvi_1": "radar-2"},
            {"vga_1": "name_taken", "dvi_1": "name_taken"},
        ),
        ({"vga_1": "Unavailable"}, {"vga_1": "name_taken"}),
        (
            {"vga_1": "PC", "dvi_1": "pc"},
            {"vga_1": "name_taken", "dvi_1": "name_taken"},
        ),
        (
            {
                "hidden_inputs": [
                    "vga_1",
                    "composite_1",
                    "s_video_1",
                    "component_1",
                    "dvi_1",
                ]
            },
            {"hidden_inputs": "all_hidden"},
        ),
    ],
)
@pytest.mark.sampled(3)
async def test_input_names_that_cannot_work(home, typed, errors):
    await home.install(Monitor("avp_1600"))
    before = home.entry.options
    assert (await home.choose("inputs", **typed))["errors"] == errors
    assert home.entry.options == before


async def test_another_model_gives_other_ranges(home, monitor):
    await home.choose("model", model="generic_percent")
    assert home.state(VOLUME) == "15"


async def test_correcting_a_range(home, monitor):
    shown = suggested(await home.options_form("ranges"))
    assert (shown["backlight_8_bit"], shown["sharpness"]) == ("00-FF", "F1-0F")
    form = await home.choose("ranges", backlight_8_bit="1F-00")
    assert form["errors"] == {"backlight_8_bit": "invalid_range"}

    await home.choose("ranges", **{**shown, "backlight_8_bit": "0x00 to 0x1f"})
    assert home.entry.options["monitors"]["first"]["ranges"] == {
        "backlight_8_bit": [0, 31]
    }
    await home.set(BACKLIGHT, 100)
    assert monitor["backlight"] == 31

    await home.choose("ranges", backlight_8_bit=" ")
    await asyncio.sleep(1)
    assert home.state(BACKLIGHT) == "12"


@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "generic_classic", "svx_4096"])
async def test_a_level_above_a_typed_range_is_at_its_top(home, model):
    monitor = await home.install(Monitor(model))
    await home.choose("ranges", backlight_8_bit="00-32", volume="00-05")
    await asyncio.sleep(12)
    assert (home.state(LIGHT), home.attribute(LIGHT, "brightness")) == ("on", 255)
    assert (home.state(BACKLIGHT), home.state(VOLUME)) == ("100", "100")
    assert (monitor.light, monitor.writes) == (1, [])
    await home.call("button.press", IDENTIFY)
    assert monitor.light == 1
    await home.call("light.turn_off", LIGHT)
    await home.call("light.turn_on", LIGHT)
    assert home.state(BACKLIGHT) == "100"
    await home.set(BACKLIGHT, 100)
    assert 0 < monitor.light <= 0.51


async def test_an_input_may_have_its_own_label_or_that_of_one_it_lacks(home):
    await home.install(Monitor("avp_1600"))
    names = {"vga_1": "VGA 1", "dvi_1": "HDMI 2", "s_video_1": "+", "component_1": "*"}
    await home.choose("inputs", **names)
    assert home.options["input_names"] == names


@pytest.mark.parametrize(
    ("model", "typed", "light"),
    [
        ("sp_1920_dual_hdmi", "00-32", 0.5),
        ("sp_1920_dual_hdmi", "00-FF", 1),
        ("sp_1920_dual_hdmi", "64-FF", 1),
    ],
)
async def test_a_backlight_range_holds_for_the_finer_command(home, model, typed, light):
    monitor = await home.install(Monitor(model))
    await home.choose("ranges", backlight_8_bit=typed)
    await home.set(BACKLIGHT, 50)
    assert monitor.light == pytest.approx(light / 2, abs=0.001)
    await home.set(BACKLIGHT, 100)
    assert monitor.light == pytest.approx(light, abs=0.001)


@pytest.mark.parametrize(
    ("group", "key", "value", "limits"),
    [
        ("timing", "patience", 2, ("100", "10000")),
        ("timing", "gap", "nan", ("0", "1000")),
        ("dimming", "dark_lux", 0, ("0.01", "200000")),
        ("backlight", "highest_level", 150, ("0", "100")),
    ],
)
async def test_a_number_past_its_limits(home, monitor, group, key, value, limits):
    before, form = home.options, await home.choose(group, **{key: value})
    words = form["description_placeholders"]
    assert (form["errors"], home.options) == ({key: "out_of_limits"}, before)
    assert (words["low"], words["high"]) == limits


async def submit_open_form(home, form, **edits):
    """Send back all that a form showed, as the frontend does, with some edits."""
    flows = home.hass.config_entries.options
    result = await flows.async_configure(form["flow_id"], suggested(form) | edits)
    await home.settle()
    return result


async def test_an_open_form_keeps_what_another_tab_has_saved(home, monitor):
    groups = ("backlight", "inputs", "ranges")
    backlight, inputs, ranges = [await home.options_form(one) for one in groups]
    await home.choose("backlight", highest_level=60)
    await home.choose("inputs", vga_1="Radar")
    await home.choose("ranges", volume="00-10")
    await home.choose("timing", gap=20)

    refused = await submit_open_form(home, backlight, lowest_level=70)
    assert refused["errors"] == {"base": "empty_window"}
    await submit_open_form(home, refused, lowest_level=10)
    await submit_open_form(home, inputs, dvi_1="Chart")
    await submit_open_form(home, ranges, contrast="20-80")
    assert [home.options[key] for key in ("lowest_level", "highest_level")] == [10, 60]
    assert home.options["input_names"] == {"vga_1": "Radar", "dvi_1": "Chart"}
    assert home.options["ranges"] == {"volume": [0, 16], "contrast": [32, 128]}
    assert home.options["gap"] == 20


async def test_an_open_form_does_not_bring_a_deleted_unit_back(home):
    await home.install(Bus(Monitor("hm_20t07", address=n) for n in (0, 1)))
    form = await home.options_form("backlight", monitor="1")
    await home.delete_device(home.devices[1])
    assert (await submit_open_form(home, form))["reason"] == "not_loaded"
    assert list(home.entry.options["monitors"]) == ["first"]
