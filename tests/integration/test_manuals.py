"""Every row of the five manual pages, from Home Assistant to the monitor and back.

A row starts with the bytes that its page prints for it.
"""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Video
from homeassistant.util import dt as dt_util
from tests.support.home import LIGHT, PLAYER, REMOTE

pytestmark = pytest.mark.usefixtures("all_entities")

CPX, CLASSIC, HM = "cpx2_173", "generic_classic", "hm_20t07"
AVP, SP = "avp_1600", "sp_1920_dual_hdmi"
VIDEO_ONLY = {"saturation", "hue", "sharpness"}

# Code, key, the entity's ends, the board's ends, and the default if it has a reset.
_SHARED_LEVELS = [
    (b"\x80a", "volume", (0, 100), (0x00, 0x1E), 0x0F),
    (b"\x81", "brightness", (0, 100), (0x4E, 0xB2), 0x80),
    (b"\x82A", "contrast", (0, 100), (0x1C, 0xE4), 0x80),
    (b"\x83", "saturation", (0, 100), (0x01, 0xFF), 0x80),
    (b"\x84", "hue", (0, 100), (0x53, 0x9F), 0x79),
    (b"\x85", "phase", (0, 255), (0, 255), None),
    (b"\x86", "horizontal_position", (0, 0x1234), (0, 0x1234), None),
]
LEVELS = [
    *((model, *row) for model in (CPX, CLASSIC) for row in _SHARED_LEVELS),
    (CLASSIC, b"\x87", "vertical_position", (0, 0x123), (0, 0x123), None),
    (CLASSIC, b"\x8a", "sharpness", (-15, 15), (-15, 15), 0),
    (CLASSIC, b"\x8b", "clock", (1024, 1688), (1024, 1688), None),
    (AVP, b"\xb4", "red_level", (0, 100), (0x80, 0xFF), 0xFF),
    (AVP, b"\xb5", "green_level", (0, 100), (0x80, 0xFF), 0xFF),
    (AVP, b"\xb6", "blue_level", (0, 100), (0x80, 0xFF), 0xFF),
    (AVP, b"\xe0", "backlight", (20, 100), (0x33, 0xFF), 0xFF),
    (SP, b"\xb4", "red_level", (0, 100), (0x00, 0xFF), 0x80),
    (SP, b"\xb5", "green_level", (0, 100), (0x00, 0xFF), 0x80),
    (SP, b"\xb6", "blue_level", (0, 100), (0x00, 0xFF), 0x80),
    (SP, b"\xe0", "backlight", (20, 100), (20, 100), 100),
]


def codes(digits, states):
    return dict(zip(states.split(), digits, strict=True))


# Code, entity, each state's character, and the default if it has a reset.
CHOICES = [
    (CPX, b"\x80m", "switch.mute", codes("01", "on off"), "1"),
    (CLASSIC, b"\x80m", "switch.mute", codes("01", "on off"), "1"),
    (
        CLASSIC,
        b"\x8c",
        "select.scaling_mode",
        codes(
            "01239ABCD",
            "one_to_one fill_screen fill_aspect mode_3 4_3 16_9 16_10 2_35_1 2_1",
        ),
        "1",
    ),
    (
        HM,
        b"\xa02",
        "select.hotkey_2",
        codes(
            "0123456789AB",
            "mute volume brightness contrast color input video_input zoom freeze pip"
            " test_pattern no_function",
        ),
        "B",
    ),
    (
        HM,
        b"\x8e",
        "select.orientation",
        codes("1230", "flipped_vertically flipped_horizontally inverted normal"),
        "0",
    ),
    (
        AVP,
        b"\xb3",
        "select.color_temperature",
        codes("12345", "4200k 5000k 6500k 7500k 9300k"),
        "4",
    ),
    (AVP, b"\xe1", "switch.backlight_power", codes("01", "off on"), "1"),
    (AVP, b"\xf6", "switch.osd_lock", codes("10", "on off"), "0"),
    (SP, b"\xe5", "select.backlight_drive", codes("01", "pwm analog"), "1"),
]


def entity(name):
    return name.replace(".", ".chart_display_")


async def install(home, model, key=None):
    monitor = Monitor(model)
    if key in VIDEO_ONLY:
        monitor["input"] = "B1"
    return await home.install(monitor)


async def refreshed(home, entity_id):
    """Return an entity's state after asking for an update."""
    await home.update(entity_id)
    return home.state(entity_id)


@pytest.mark.parametrize(("model", "code", "key", "shown", "held", "default"), LEVELS)
@pytest.mark.sampled(3)
async def test_level(home, model, code, key, shown, held, default):
    monitor, number = await install(home, model, key), entity(f"number.{key}")
    for value, step in zip(shown, held, strict=True):
        await home.set(number, value)
        assert (monitor[key], home.state(number)) == (step, str(value))
        assert monitor.writes[-1].command.startswith(code)

    await home.act("step_setting", setting=key, direction="down")
    assert (monitor.writes[-1].command, monitor[key]) == (code + b"-", held[1] - 1)
    await home.act("step_setting", setting=key, direction="up")
    assert (monitor[key], home.state(number)) == (held[1], str(shown[1]))

    monitor[key] = held[0]
    assert await refreshed(home, number) == str(shown[0])
    if default is not None:
        await home.act("reset_setting", setting=key)
        assert (monitor.writes[-1].command, monitor[key]) == (code + b"R", default)
        assert home.state(number) != str(shown[0])


@pytest.mark.parametrize(("model", "code", "name", "states", "default"), CHOICES)
@pytest.mark.sampled(3)
async def test_choice(home, model, code, name, states, default):
    monitor, key = await install(home, model), name.partition(".")[2]
    for state, character in states.items():
        await home.set(entity(name), state)
        assert monitor.writes[-1].command == code + character.encode()
        assert (monitor[key], home.state(entity(name))) == (character, state)
    for state, character in reversed(states.items()):
        monitor[key] = character
        assert await refreshed(home, entity(name)) == state
    await home.act("reset_setting", setting=key)
    assert monitor[key] == default == states[home.state(entity(name))]


@pytest.mark.parametrize(("code", "key", "_", "ends", "default"), _SHARED_LEVELS[1:5])
async def test_cpx2_limits_and_values_per_source(home, code, key, _, ends, default):
    monitor = await install(home, CPX, key)
    limits = await home.act("get_limits", setting=key)
    assert limits == {"minimum": ends[0], "maximum": ends[1]}

    await home.act("set_source_value", setting=key, source="s_video_2", value=100)
    assert monitor.writes[-1].command == code + b"iC2%02X" % ends[1]
    assert (monitor.read((key, "C2")), monitor[key]) == (ends[1], default)
    monitor.write((key, "C1"), ends[0])
    for source, value in (("s_video_1", 0), ("s_video_2", 100)):
        answer = await home.act("get_source_value", setting=key, source=source)
        assert answer == {"value": value}


async def test_classic_menu_keys(home, monitor):
    keys = ["menu", "down", "up", "right", "left"]
    await home.call("remote.send_command", REMOTE, command=keys)
    assert b"".join(w.command for w in monitor.writes) == b"\xf7\xfa\xfb\xfc\xfd"
    assert await refreshed(home, entity("binary_sensor.menu_open")) == "on"


@pytest.mark.parametrize(
    ("model", "command", "key"),
    [
        (HM, b"\xc5", "auto_calibration"),
        (HM, b"\xce", "factory_reset"),
        (AVP, b"\xce", "factory_reset"),
        (SP, b"\xbd", "close_menu"),
        (SP, b"\xe0=", "show_backlight_indicator"),
    ],
)
@pytest.mark.sampled(3)
async def test_button(home, model, command, key):
    monitor, button = await install(home, model), entity(f"button.{key}")
    await home.set(entity("number.blue_level"), 10)
    await home.call("button.press", button)
    assert monitor.writes[-1].command == command
    assert dt_util.parse_datetime(home.state(button))
    await asyncio.sleep(12)
    assert (home.state(entity("number.blue_level")) == "10") != (command == b"\xce")


async def test_hm_gamma_curve(home):
    monitor = await install(home, HM)
    await home.act("set_gamma", index=16, color="all", value=40)
    await home.act("set_gamma", index=16, color="green", value=171)
    assert [w.command for w in monitor.writes] == [b"\xbf10328", b"\xbf101AB"]
    for color, value in (("red", 40), ("green", 171), ("blue", 40)):
        assert await home.act("get_gamma", index=16, color=color) == {"value": value}
    await home.act("reset_gamma")
    assert [curve[16] for curve in monitor.gamma_curve] == [16] * 3


async def test_hm_soft_power(home):
    monitor = await install(home, HM)
    await home.call("media_player.turn_off", PLAYER)
    assert (monitor["power"], home.state(PLAYER)) == ("0", "off")
    monitor["power"] = "1"
    await home.until(PLAYER, "on", within=12)


async def test_hm_input_status_has_pip_first(home):
    monitor = await install(home, HM)
    main = codes("12345", "vga_1 composite_1 s_video_1 component_1 dvi_1")
    pips = ["composite_1", "s_video_1", "component_1", "no_signal", "no_signal"]
    for (state, digit), pip, pip_digit in zip(main.items(), pips, "23400", strict=True):
        monitor["input"], monitor["pip_source"] = digit, pip_digit
        assert await refreshed(home, entity("sensor.input_status")) == state
        assert await refreshed(home, entity("sensor.pip_status")) == pip
    monitor.signal = False
    assert await refreshed(home, entity("binary_sensor.signal")) == "off"


@pytest.mark.parametrize(
    ("model", "firmware", "number"),
    [(HM, "01.02", "1234"), (AVP, "01.02", "41722"), (CLASSIC, None, None)],
)
async def test_versions_are_on_the_device_page(home, model, firmware, number):
    await install(home, model)
    assert (home.device.sw_version, home.device.model_id) == (firmware, number)


async def test_hm_read_outs(home):
    monitor = await install(home, HM)
    for key, value in (
        ("picture_level_red", 0x0A),
        ("picture_level_green", 0xB0),
        ("picture_level_blue", 0xFF),
        ("hours_run", 298_261),
    ):
        monitor[key] = value
        assert await refreshed(home, entity(f"sensor.{key}")) == str(value)


@pytest.mark.parametrize(
    ("key", "on", "off"),
    [("test_pattern", b"\xcd1", b"\xcd0"), ("front_knob_lock", b"POT\0", b"POT\xff")],
)
async def test_hm_switches_that_cannot_be_read(home, key, on, off):
    monitor, switch = await install(home, HM), entity(f"switch.{key}")
    assert home.attribute(switch, "assumed_state")
    for state, command in (("on", on), ("off", off)):
        await home.set(switch, state)
        assert (monitor.writes[-1].command, home.state(switch)) == (command, state)


async def test_avp_backlight_working_status(home):
    await install(home, AVP)
    status = entity("binary_sensor.backlight_status")
    assert home.state(status) == "on"
    await home.call("light.turn_off", LIGHT)
    assert await refreshed(home, status) == "off"


async def test_avp_acknowledge_and_availability(home):
    monitor = await install(home, AVP)
    assert home.state(entity("sensor.input_status")) is None
    for command, value in (("C4 45 31", "1"), ("C4 43 39", "0"), ("C1 30", "0")):
        assert (await home.act("send_raw_command", command=command))["value"] == value
    assert monitor["acknowledge"] == "0"
    await asyncio.sleep(12)
    assert monitor["acknowledge"] == "1"


async def test_sp_signal_timing(home):
    monitor = await install(home, SP)
    monitor.video = Video(720, 576, 50, interlaced=True)
    for key, state in (
        ("resolution", "720x576"),
        ("horizontal_frequency", "15.0"),
        ("vertical_frequency", "50.0"),
        ("scan_type", "interlaced"),
    ):
        assert await refreshed(home, entity(f"sensor.{key}")) == state


async def test_sp_12_bit_backlight(home):
    monitor = await install(home, SP)
    await home.call("light.turn_on", LIGHT, brightness=1)
    assert monitor.writes[-1].command == b"\xe0L010"
    await home.call("light.turn_on", LIGHT, brightness=238)  # It would be EEE.
    assert monitor.writes[-1].command == b"\xe0LEEF"
    monitor["backlight_fine"] = 0xEEE
    await home.until(LIGHT, "off", within=12)
