"""Each option, from its form to the monitor."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.exceptions import ServiceValidationError
from tests.support.home import BACKLIGHT, INPUT, PLAYER, VOLUME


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
