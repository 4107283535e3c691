"""What features and models say about themselves."""

import pytest

from custom_components.digital_view.digitalview import (
    Display,
    InvalidInputError,
    Memory,
    probe,
)
from custom_components.digital_view.digitalview.internal import COMMANDS, Link, Model
from custom_components.digital_view.digitalview.simulator import Monitor, serve_pty
from tests.support.library import connected


@pytest.mark.parametrize(
    "call",
    [
        lambda display: display.press("volume"),
        lambda display: display.get("menu"),
        lambda display: display.step("backlight", up=True),
        lambda display: display.move("mute", 5),
        lambda display: display.set("input_status", "vga_1"),
    ],
)
async def test_a_feature_refuses_what_it_cannot_do(call):
    monitor = Monitor("hm_20t07")
    async with connected(monitor) as (display, _, _):
        with pytest.raises(InvalidInputError, match="does not support"):
            await call(display)
    assert not monitor.writes


async def test_a_feature_tells_its_limits_and_what_it_is_made_from():
    async with connected(Monitor("sp_1920_dual_hdmi")) as (display, _, _):
        frequency, backlight = map(display.feature, ("pwm_frequency", "backlight"))
        assert (frequency.limits, frequency.stride) == ((100, 440), 20)
        assert backlight.sources == {"backlight_12_bit", "backlight_power", "power"}
        with pytest.raises(InvalidInputError, match="does not support options"):
            display.options("volume")
        assert not display.is_available("volume")
        await display.poll()
        assert (display.is_available("volume"), display.is_assumed("volume")) == (
            True,
            False,
        )


async def test_a_callers_own_model_and_memory():
    model = Model(
        "own", "Own", inputs=("A1", "F1"), in_manual=frozenset({COMMANDS["osd_lock"]})
    )
    memory = Memory.from_dict({"level": 0.5})
    async with await serve_pty(Monitor("dvs_1600")) as port:
        line = await probe(port.url)
        async with (
            Link(line.address, line.baud) as link,
            Display(link, line.monitors[0], model, memory=memory) as display,
        ):
            assert display.options("input") == ["vga_1", "dvi_1"]
            await display.set("osd_lock", True)
            await display.set("backlight", 20)
    assert memory.to_dict()["level"] == 0.2


async def test_a_command_that_set_up_had_no_time_for_is_found_when_it_is_used():
    monitor = Monitor("mpc_mi19")
    async with connected(monitor) as (display, _, _):
        assert not display.has("zoom")
        await display.set("zoom", 3)
        await display.poll()
        assert display.has("pip_size")
        with pytest.raises(InvalidInputError, match="does not support measure"):
            await display.measure_range("zoom")
    assert monitor["zoom"] == 3


async def test_a_gap_past_its_limit_is_refused_before_any_port_is_opened():
    with pytest.raises(InvalidInputError, match="from 0 to 1000"):
        await probe("/dev/no-such-port", gap=2)


async def test_measuring_a_whole_range_finds_its_end_and_puts_the_level_back():
    monitor = Monitor("sp_1920_dual_hdmi")
    async with connected(monitor) as (display, _, _):
        await display.set("backlight", 40)
        light = monitor.light
        assert await display.measure_range("backlight") == (0, 0xFFF)
    assert monitor.light == light
