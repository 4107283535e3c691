"""Saving a picture, and bringing it back exactly."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from tests.support.boards import is_red
from tests.support.home import (
    AUTOMATIC,
    BACKLIGHT,
    CONTRAST,
    INPUT,
    LIGHT,
    PLAYER,
    PRESET,
    RED,
    TEMPERATURE,
    VOLUME,
)
from tests.support.presets import EVERYTHING, RISKY, call, written

SP = "sp_1920_dual_hdmi"


def colors(monitor):
    names = ("color_temperature", "red_level", "green_level", "blue_level")
    return [monitor[name] for name in names]


async def test_a_step_between_two_percents_comes_back(home, monitor):
    monitor["contrast"], monitor["phase"], monitor["volume"] = 0x81, 7, 3
    assert await call(home, "save", "Day") == {
        "skipped": ["saturation", "hue", "sharpness"]
    }
    assert not monitor.writes
    monitor["contrast"], monitor["phase"], monitor["volume"] = 0x80, 8, 4
    answer = await call(home, "apply", " dAY ")
    assert answer == {"changed": ["contrast", "phase"], "skipped": []}
    assert (monitor["contrast"], monitor["phase"], monitor["volume"]) == (0x81, 7, 4)
    assert written(monitor) == ["contrast", "phase"]


async def test_what_the_monitor_holds_is_not_written(home, monitor):
    await call(home, "save", "Day", include=EVERYTHING)
    for entity_id in (CONTRAST, BACKLIGHT, VOLUME):
        await home.set(entity_id, 10)
    monitor.load_defaults()  # No poll has seen that yet.
    monitor.heard.clear()
    await call(home, "apply", "Day")
    assert not monitor.writes


async def test_a_percent_reads_back_as_it_was_saved(home, monitor):
    await home.set(VOLUME, 41)
    await call(home, "save", "Quiet", include="Sound")
    await home.set(VOLUME, 90)
    await call(home, "apply", "Quiet")
    assert (monitor["volume"], home.state(VOLUME)) == (12, "41")


async def test_the_select_shows_what_the_monitor_still_matches(home, monitor):
    assert (home.state(PRESET), home.attribute(PRESET, "options")) == ("unknown", [])
    await call(home, "save", "Night")
    await home.set(CONTRAST, 80)
    await home.set(TEMPERATURE, "user")
    assert home.state(PRESET) == "unknown"
    await call(home, "save", "day")
    states = home.record(PRESET)
    await home.set(PRESET, "Night")
    assert (states, home.attribute(PRESET, "options")) == (["Night"], ["day", "Night"])
    monitor["gamma"] = "2"  # Its entity is disabled.
    await home.until(PRESET, "unknown", within=90)
    monitor["gamma"] = "0"
    await home.until(PRESET, "Night", within=90)
    await call(home, "delete", "NIGHT")
    assert (home.state(PRESET), home.attribute(PRESET, "options")) == (
        "unknown",
        ["day"],
    )


async def test_of_two_that_match_the_last_used_shows_after_a_restart(home, monitor):
    for name in ("A", "B", "C"):
        await call(home, "save", name)
    await home.set(PRESET, "B")
    await home.restart()
    assert home.state(PRESET) == "B"


async def test_a_picture_fits_another_input_without_what_that_lacks(home, monitor):
    monitor["contrast"] = 0x90
    await call(home, "save", "Day")
    await home.set(INPUT, "dvi_1")
    monitor["contrast"] = 0x40
    answer = await call(home, "apply", "Day")
    assert answer["skipped"] == [
        *("phase", "horizontal_position", "vertical_position", "clock")
    ]
    assert (monitor["contrast"], home.state(PRESET)) == (0x90, "Day")


async def test_a_new_input_gets_time_for_its_picture(home, monitor):
    monitor["phase"] = 7
    await call(home, "save", "Radar", include=["picture", "input"])
    monitor["input"], monitor["phase"], monitor.signal = "F1", 9, False
    home.hass.loop.call_later(2, setattr, monitor, "signal", True)
    assert (await call(home, "apply", "Radar"))["skipped"] == []
    assert monitor["phase"] == 7


@pytest.mark.parametrize(
    ("refused", "named"),
    [
        ("contrast", "Contrast"),
        ("phase", "VGA phase"),
        ("color_temperature", "Color temperature, Red level, Green level, Blue level"),
    ],
)
async def test_a_failure_is_named_and_the_rest_is_done(home, monitor, refused, named):
    await call(home, "save", "Day")
    monitor["color_temperature"], monitor["red_level"] = "4", 0xA0
    monitor["contrast"] = monitor["phase"] = monitor["brightness"] = 0x60
    monitor["zoom"] = 5
    monitor.refuses.add(refused)
    with pytest.raises(HomeAssistantError, match=f"not restored: {named}\\."):
        await call(home, "apply", "Day")
    assert (monitor["brightness"], monitor["zoom"]) == (0x80, 0)
    assert monitor.read(("red_level", "4")) == 0xA0
    # A setting that is silent on some inputs does not count while it is.
    assert home.state(PRESET) == ("Day" if refused == "phase" else "unknown")


async def test_a_dead_monitor_fails_soon_and_keeps_its_preset(home, monitor):
    await call(home, "save", "Day", include=EVERYTHING)
    monitor["contrast"] = 0x40
    monitor.cut_mains()
    for action in ("save", "apply"):
        began = home.hass.loop.time()
        with pytest.raises(HomeAssistantError, match="did not acknowledge"):
            await call(home, action, "Day")
        assert home.hass.loop.time() - began < 20
    monitor.restore_mains()
    await call(home, "apply", "Day")
    assert monitor["contrast"] == 0x80


async def test_a_monitor_that_dies_midway_has_the_rest_named(home, monitor):
    await call(home, "save", "Day")
    monitor.on_heard = lambda heard: heard.name == "zoom" and monitor.cut_mains()
    with pytest.raises(HomeAssistantError, match=r"restored: .*Red level.*Scaling"):
        await call(home, "apply", "Day")


async def test_a_setting_that_stops_answering_fails_one_save(home, monitor):
    monitor.refuses.add("gamma")
    with pytest.raises(HomeAssistantError, match="acknowledge Gamma"):
        await call(home, "save", "Day")
    assert home.attribute(PRESET, "options") == []
    assert "gamma" in (await call(home, "save", "Day"))["skipped"]


async def test_levels_of_an_unknown_color_temperature_are_not_saved(home, monitor):
    monitor.nonsense["color_temperature"] = b"9"
    skipped = (await call(home, "save", "Day"))["skipped"]
    assert {"color_temperature", "red_level"} <= set(skipped)


async def test_it_never_holds_what_leaves_a_screen_dark_or_locked(home):
    monitor = await home.install(Monitor("svx_4096"))
    await home.set(BACKLIGHT, 30)
    await home.call("light.turn_off", LIGHT)
    await call(home, "save", "Off", include=EVERYTHING)
    await home.set(BACKLIGHT, 80)
    monitor["backlight_drive"], monitor["pwm_frequency"] = "0", 200
    monitor["backlight_invert"] = monitor["remote_lock"] = "1"
    await call(home, "apply", "Off")
    assert (monitor.light, RISKY.intersection(written(monitor))) == (0.3, set())


async def test_the_backlight_fades_and_is_a_persons_level(home):
    monitor = await home.install(Monitor(SP))
    monitor["backlight_fine"] = 1001
    await call(home, "save", "Dim", include=["backlight"])
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(10)
    monitor.light_history.clear()
    await call(home, "apply", "Dim", transition=3)
    assert (home.state(PRESET), home.attribute(AUTOMATIC, "held")) == ("Dim", True)
    await asyncio.sleep(60)
    assert (monitor["backlight_fine"], len(monitor.light_history) > 3) == (1001, True)
    monitor["backlight_power"] = "0"
    await call(home, "apply", "Dim")
    assert monitor.light == 1001 / 0xFFF


@pytest.mark.parametrize("standby", ["all", "power_only", "silent"])
async def test_in_standby_it_is_there_on_waking(home, standby):
    monitor = await home.install(Monitor("cpx2_173", quirks=Quirks(standby=standby)))
    monitor["input"], monitor["color_temperature"], monitor["backlight"] = "F1", "4", 51
    monitor["contrast"], monitor["red_level"] = 0x41, 0xA1
    await call(home, "save", "Night", include=EVERYTHING)
    monitor["contrast"], monitor["red_level"] = 0x42, 0xA2
    monitor["input"], monitor["color_temperature"], monitor["backlight"] = "A1", "2", 99
    await asyncio.sleep(90)
    await home.call("media_player.turn_off", PLAYER)
    monitor.heard.clear()
    await home.set(PRESET, "Night")
    assert (monitor.light, home.state(PRESET)) == (0, "Night")
    await home.restart()
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(20)
    assert (monitor.light, home.state(PRESET)) == (0.2, "Night")
    settings = [
        name for name in written(monitor) if name not in ("power", "acknowledge")
    ]
    assert sorted(settings) == [
        "backlight",
        "color_temperature",
        "contrast",
        "input",
        "red_level",
    ]
    assert (monitor["contrast"], monitor["red_level"]) == (0x41, 0xA1)


async def test_a_monitor_that_does_not_listen_cannot_be_saved(all_entities, home):
    await home.install(Monitor(SP, quirks=Quirks(standby="power_only")))
    await home.call("media_player.turn_off", PLAYER)
    with pytest.raises(HomeAssistantError, match="in standby"):
        await call(home, "save", "Day")
    with pytest.raises(HomeAssistantError, match="so Factory reset was not sent"):
        await home.call("button.press", "button.chart_display_factory_reset")


async def test_levels_wait_in_vain_if_their_white_is_refused_on_waking(home):
    home.expected_warnings.append("made in standby was not taken")
    monitor = await home.install(Monitor(SP, quirks=Quirks(standby="power_only")))
    monitor["color_temperature"], monitor["red_level"] = "0", 9
    await call(home, "save", "Night")
    await home.set(TEMPERATURE, "6500k")
    await home.call("media_player.turn_off", PLAYER)
    await call(home, "apply", "Night")
    monitor.refuses.add("color_temperature")
    await home.call("media_player.turn_on", PLAYER)
    await asyncio.sleep(60)
    assert monitor["red_level"] == 0x80


@pytest.mark.parametrize("model", [SP, "svx_4096", "hm_20t07"])
async def test_night_vision_is_not_saved_and_not_ended(home, model):
    monitor = await home.install(Monitor(model))
    monitor["color_temperature"], monitor["green_level"] = "1", 0x71
    day = colors(monitor)
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    await call(home, "save", "Day")
    assert home.state(PRESET) == "Day"
    await home.call("light.turn_on", LIGHT, effect="off")
    monitor["green_level"], monitor["color_temperature"] = 5, "2"
    await call(home, "apply", "Day")
    assert (colors(monitor), is_red(monitor)) == (day, False)

    monitor["green_level"], monitor["color_temperature"] = 5, "2"
    await home.call("light.turn_on", LIGHT, effect="night_vision")
    red = []
    monitor.on_heard = lambda _: red.append(is_red(monitor))
    await call(home, "apply", "Day")
    await asyncio.sleep(90)
    assert (all(red), home.state(PRESET)) == (True, "Day")
    await home.call("light.turn_on", LIGHT, effect="off")
    assert (colors(monitor), is_red(monitor)) == (day, False)
    assert monitor.read(("green_level", "2")) == 0x80


async def test_a_later_command_wins_and_does_not_wait(home, monitor):
    await call(home, "save", "Day", include=EVERYTHING)
    applying = asyncio.create_task(call(home, "apply", "Day"))
    await asyncio.sleep(0.1)
    began = home.hass.loop.time()
    await home.set(VOLUME, 100)
    assert home.hass.loop.time() - began < 0.15
    await home.set(RED, 0)
    assert not applying.done()
    await applying
    assert (monitor["volume"], monitor["red_level"]) == (30, 0x9C)


async def test_an_input_that_is_chosen_meanwhile_keeps_its_picture(home):
    monitor = await home.install(Monitor("cpx2_173"))
    monitor["blue_offset"] = 1
    await call(home, "save", "Day")
    applying = asyncio.create_task(call(home, "apply", "Day"))
    await asyncio.sleep(0.1)
    await home.set(INPUT, "dvi_1")
    await applying
    assert monitor["blue_offset"] == 0x80


async def test_of_two_presets_in_a_row_only_the_last_is_written(home, monitor):
    for monitor["zoom"] in (1, 2):
        await call(home, "save", f"Zoom {monitor['zoom']}")
    monitor["zoom"] = 0
    await asyncio.gather(home.set(PRESET, "Zoom 2"), home.set(PRESET, "Zoom 1"))
    assert (written(monitor), home.state(PRESET)) == (["zoom"], "Zoom 1")


@pytest.mark.parametrize("button", ["factory_reset", "load_user_defaults"])
async def test_a_reset_can_be_undone_even_if_pressed_twice(all_entities, home, button):
    monitor = await home.install(Monitor("hm_20t07"))
    for contrast in (0x33, 0x44):
        monitor["contrast"] = contrast
        for _ in range(2):
            await home.call("button.press", f"button.chart_display_{button}")
        assert monitor["contrast"] == 0x80
        await home.set(PRESET, "Before reset")
        assert monitor["contrast"] == contrast


async def test_a_name_in_any_script_is_found_in_any_case(home, monitor):
    names = {
        "Straße": "STRASSE",
        "ΟΔΟΣ": "οδος",
        "Işık": "IŞIK",  # noqa: RUF001
        "Café": "cafe\u0301",
        "夜間": "\u3000夜間 ",
        "{{ 1 + 1 }} [a|b], <b>": "{{ 1 + 1 }} [A|B], <B>",
        "🌙" * 40: "🌙" * 40,
    }
    for name, typed in names.items():
        await call(home, "save", f" {name}\n", include="sound")
        await call(home, "save", typed, include="sound")
        await call(home, "apply", typed)
        assert home.state(PRESET) == name
    assert sorted(home.attribute(PRESET, "options")) == sorted(names)


@pytest.mark.parametrize(
    ("action", "name", "more", "message"),
    [
        ("apply", "Nite", {}, "no preset named Nite. This monitor has: Day"),
        ("delete", "Nite", {}, "no preset named Nite. This monitor has: Day"),
        ("save", "x" * 41, {}, "1 to 40 characters. This monitor has: Day"),
        ("apply", "x" * 10**6, {}, "1 to 40 characters"),
        ("save", " \u200b", {}, "1 to 40 characters"),
        ("save", "a\nb", {}, "one line"),
        ("save", "unknown", {}, "cannot be unknown"),
        ("save", "Day", {"include": ["risky"]}, "one of: picture, backlight"),
        ("save", "Day", {"include": []}, "one of: picture, backlight"),
        ("apply", "Day", {"from_device": "nobody"}, "copy from is not"),
    ],
    ids=lambda value: str(value)[:20],
)
@pytest.mark.sampled(3)
async def test_bad_input_sends_nothing(home, monitor, action, name, more, message):
    await call(home, "save", "Day")
    monitor.heard.clear()
    with pytest.raises(ServiceValidationError, match=message):
        await call(home, action, name, **more)
    assert (monitor.heard, home.attribute(PRESET, "options")) == ([], ["Day"])


async def test_there_must_be_something_to_save(home):
    await home.install(Monitor("dvs_1600"))
    with pytest.raises(ServiceValidationError, match="nothing to save under Sound"):
        await call(home, "save", "Quiet", include="sound")
    with pytest.raises(ServiceValidationError, match="has none yet"):
        await call(home, "apply", "Quiet")


async def test_fifty_presets_and_room_for_a_reset(all_entities, home, monitor):
    for number in range(50):
        await call(home, "save", f"P{number:02}", include="sound")
    with pytest.raises(ServiceValidationError, match=r"up to 50 .*: P00, P01, .*P49"):
        await call(home, "save", "One more")
    await call(home, "save", "p07", include="sound")
    await home.call("button.press", "button.chart_display_factory_reset")
    assert home.attribute(PRESET, "options")[:2] == ["Before reset", "P00"]
