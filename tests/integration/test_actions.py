"""The raw command, on-screen text, and what the actions refuse."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from tests.support.home import VOLUME

TEXT = "notify.chart_display_text"


@pytest.fixture
async def cpx2(home):
    return await home.install(Monitor("cpx2_173"))


@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
@pytest.mark.parametrize("typed", ["81 3f", "0x81, 0X3F", " 813F\n"])
@pytest.mark.sampled(3)
async def test_a_raw_command_returns_its_answer(home, model, typed):
    await home.install(Monitor(model))
    answer = await home.act("send_raw_command", command=typed)
    assert answer == {"reply": "81 3F 38 30", "value": "80"}


async def test_a_raw_command_is_sent_once_and_its_effect_is_shown(home, monitor):
    home.port.faults.next("drop", name="volume")
    with pytest.raises(HomeAssistantError, match="did not acknowledge 80 61 2B"):
        await home.act("send_raw_command", command="80 61 2B")
    await home.until(VOLUME, "53", within=12)
    assert len(monitor.writes) == 1


async def test_only_an_administrator_sends_raw_commands(
    home, monitor, hass_read_only_user
):
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await home.act("send_raw_command", command="CE", context=context)
    assert not monitor.writes


@pytest.mark.parametrize(
    ("action", "data", "message"),
    [
        ("send_raw_command", {"command": "C1 32"}, "turns serial control off"),
        ("send_raw_command", {"command": "81 3F C1 32"}, "turns serial control off"),
        ("send_raw_command", {"command": "C1"}, "turns serial control off"),
        ("send_raw_command", {"command": "32"}, "starts with an opcode"),
        ("send_raw_command", {"command": "81 ?"}, "must be hex bytes"),
        ("send_raw_command", {"command": ""}, "1 to 74 bytes"),
        ("send_raw_command", {"command": "F0" + " 20" * 74}, "1 to 74 bytes"),
        ("step_setting", {"setting": "mute", "direction": "up"}, "not support step"),
        ("reset_setting", {"setting": "phase"}, "not support reset"),
        ("reset_setting", {"setting": "run_time"}, "not support reset"),
        ("reset_setting", {"setting": "resolution"}, "not support reset"),
        ("reset_setting", {"setting": "orientation"}, "not have Orientation"),
        ("reset_setting", {"setting": "backlight_8_bit"}, "not have backlight_8_bit"),
        ("reset_gamma", {}, "not have Gamma curve"),
        ("get_limits", {"setting": "volume"}, "not support reading its limits"),
        ("get_source_value", {"setting": "hue", "source": "tape"}, "one of: VGA 1"),
        (
            "set_source_value",
            {"setting": "contrast", "source": "vga_1", "value": 101},
            "from 0 to 100",
        ),
        ("reset_setting", {"setting": "volume", "device_id": "x"}, "not a Digital"),
    ],
)
@pytest.mark.sampled(3)
async def test_bad_input_is_named_and_changes_nothing(
    home, cpx2, action, data, message
):
    with pytest.raises(ServiceValidationError, match=message):
        await home.act(action, **data)
    assert not cpx2.writes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"index": 256, "color": "red", "value": 1}, "Index must be"),
        ({"index": 1.5, "color": "red", "value": 1}, "Index must be"),
        ({"index": 1, "color": "red", "value": "nan"}, "Value must be"),
        ({"index": 1, "color": "pink", "value": 1}, "Color must be"),
    ],
)
async def test_a_gamma_point_that_does_not_exist(home, data, message):
    monitor = await home.install(Monitor("hm_20t07"))
    with pytest.raises(ServiceValidationError, match=message):
        await home.act("set_gamma", **data)
    assert not monitor.writes


async def test_a_value_for_the_shown_source_reaches_its_entity(home, cpx2):
    await home.act("set_source_value", setting="contrast", source="vga_1", value=77)
    await home.until("number.chart_display_contrast", "77", within=12)


async def test_offsets_are_per_source_and_colour_temperature(home, cpx2):
    place = {"setting": "red_offset", "source": "dvi_1"}
    await home.act("set_source_value", value=20, **place)
    assert cpx2.writes[-1].command == b"\xe8iF1233"
    assert await home.act("get_source_value", **place) == {"value": 20}


async def test_a_value_per_source_that_is_only_echoed_is_checked(home):
    quirks = Quirks(echo_everything=True, echo_only_sets=True)
    options = {"ranges": {"contrast": [0, 255]}}
    monitor = await home.install(Monitor("cpx2_173", quirks=quirks), options=options)
    place = {"setting": "contrast", "source": "dvi_1"}
    await home.act("set_source_value", value=20, **place)
    assert monitor.read(("contrast", "F1")) == 51
    with pytest.raises(HomeAssistantError, match="did not apply Contrast"):
        await home.act("set_source_value", value=100, **place)


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        ({"message": "Somebody is at the door"}, ["Somebody is at the door"]),
        (
            {"title": "Doorbell", "message": "A parcel was left at the garden gate"},
            ["Doorbell", "A parcel was left at the garden", "gate"],
        ),
        ({"message": "Grüße, “Søren” 🔔 ½€"}, ['Grusse, "Soren" 1/2EUR']),
        # In Latin-1 these would be a factory reset and serial control off.
        ({"message": "Î\nÁ2\x00\x07\x81\tok"}, ["I", "A2 ok"]),
    ],
)
async def test_text_is_shown_and_cleared(home, cpx2, data, lines):
    await home.call("notify.send_message", TEXT, **data)
    assert cpx2.text == [*lines, "", "", ""][:4]
    await asyncio.sleep(20)
    assert cpx2.text == [""] * 4
    assert {write.name for write in cpx2.writes} == {"show_text", "clear_text"}


@pytest.mark.parametrize(
    ("message", "error"),
    [
        ("word " * 40, "4 lines of 34"),
        ("x" * 100_000, "4 lines of 34"),
        ("Привет", "no letter for П"),
        ("🔔", "no letter for"),
    ],
    ids=["long", "huge", "cyrillic", "emoji"],
)
async def test_text_that_cannot_be_shown_is_refused(home, cpx2, message, error):
    with pytest.raises(ServiceValidationError, match=error):
        await home.call("notify.send_message", TEXT, message=message)
    assert not cpx2.writes


async def test_a_new_text_replaces_the_old_and_has_its_own_time(home, cpx2):
    await home.call("notify.send_message", TEXT, message="one\ntwo")
    await asyncio.sleep(10)
    await home.call("notify.send_message", TEXT, message="three")
    await asyncio.sleep(10)
    assert cpx2.text == ["three", "", "", ""]
    await home.restart()
    assert cpx2.text == [""] * 4


async def test_text_is_cleared_once_the_line_is_back(home, cpx2):
    await home.call("notify.send_message", TEXT, message="hello")
    await home.port.unplug()
    await asyncio.sleep(60)
    await home.port.plug()
    await asyncio.sleep(40)
    assert cpx2.text == [""] * 4
