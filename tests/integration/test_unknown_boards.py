"""A board that no table knows: its guess is marked, and its owner names its codes."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from tests.support.boards import is_red, newer_board
from tests.support.home import (
    KEEP,
    NIGHT_VISION,
    PLAYER,
    PRESET,
    SCALING,
    TEMPERATURE,
    notes,
)

GAMMA = "select.chart_display_gamma"
# By the labels that we guess. Two of them change places, and one code has none.
WHITES = {
    "user": "9300 K",
    "4200k": "7500 K",
    "5000k": "6500 K",
    "6500k": "5800 K",
    "9300k": "User",
    "code_6": "sRGB",
    "hidden_color_temperatures": ["7500k"],
}


@pytest.fixture
async def board(home, all_entities):
    return await home.install(newer_board())


@pytest.fixture
async def named(home, board):
    result = await home.choose("color_temperature", **WHITES)
    assert result["type"] == "create_entry", result["errors"]
    await asyncio.sleep(10)
    return board


def fields(form):
    return [str(key) for key in form["data_schema"].schema]


async def test_a_guess_is_called_one_until_the_owner_has_chosen(home, board):
    assert home.device.model == "Controller with 00-64 ranges (a guess)"
    assert home.attribute(TEMPERATURE, "labels_guessed") is True
    for step in ("model", "color_temperature", "gamma", "scaling_mode"):
        assert "guess" in notes(await home.options_form(step)), step
    await home.choose("model", model="svx_4096")
    assert home.device.model == "SVX-4096"
    assert home.attribute(TEMPERATURE, "labels_guessed") is None
    assert not notes(await home.options_form("color_temperature"))


async def test_a_board_that_names_itself_is_no_guess(home):
    await home.install(Monitor("sp_1920_dual_hdmi"))
    assert home.device.model == "SP-1920-DUAL-HDMI"
    form = await home.options_form("color_temperature")
    assert not [key for key in fields(form) if key.startswith("code_")]
    assert form["description_placeholders"]["selected"] == "7500 K"


async def test_names_replace_labels_and_reach_codes_that_have_none(home, named):
    options = ["9300 K", "7500 K", "6500 K", "5800 K", "User", "sRGB"]
    assert home.attribute(TEMPERATURE, "options") == options
    assert home.state(TEMPERATURE) == "6500 K"
    assert home.attribute(TEMPERATURE, "labels_guessed") is False
    for option, code in zip(options, "012356", strict=True):
        await home.set(TEMPERATURE, option)
        assert (named["color_temperature"], home.state(TEMPERATURE)) == (code, option)


async def test_a_code_is_never_sent_before_it_has_a_name(home, board):
    board["scaling_mode"] = "E"
    await home.until(SCALING, "unknown", within=20)
    with pytest.raises(ServiceValidationError):
        await home.set(SCALING, "code_e")
    form = await home.options_form("scaling_mode")
    assert form["description_placeholders"]["selected"] == "Code E"
    assert "code_e" in fields(form)
    assert "code_f" not in fields(form)
    assert not board.writes
    await home.choose("scaling_mode", code_e=" 5:4 ")
    await home.until(SCALING, "5:4", within=20)


async def test_gamma_appears_once_a_code_has_a_name(home, board):
    assert home.state(GAMMA) is None
    await home.choose("gamma", code_0="1.8", code_2="2.2")
    await home.until(GAMMA, "2.2", within=30)
    await home.set(GAMMA, "1.8")
    assert board["gamma"] == "0"
    await home.choose("gamma")
    assert home.state(GAMMA) is None


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"user": "6500 k"}, {"user": "name_taken"}),
        ({"user": "Unknown"}, {"user": "name_taken"}),
        ({"user": "x" * 41}, {"user": "name_too_long"}),
        ({"user": "a", "code_7": "A"}, {"user": "name_taken", "code_7": "name_taken"}),
        (
            {
                "hidden_color_temperatures": [
                    *("user", "4200k", "5000k", "6500k", "7500k", "9300k")
                ]
            },
            {"hidden_color_temperatures": "all_hidden"},
        ),
    ],
)
@pytest.mark.sampled(3)
async def test_names_that_would_confuse_are_refused(home, board, typed, errors):
    before = home.options
    assert (await home.choose("color_temperature", **typed))["errors"] == errors
    assert home.options == before


async def test_the_form_opens_while_the_monitor_is_away_or_asleep(home):
    monitor = Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby="silent"))
    await home.install(monitor)
    await home.call("media_player.turn_off", PLAYER)
    form = await home.options_form("color_temperature")
    assert form["description_placeholders"]["selected"] == "\u2013"


async def test_a_name_stays_with_its_code_under_another_model(home, named):
    await home.choose("model", model="generic_classic")
    await asyncio.sleep(10)
    assert home.state(TEMPERATURE) == "6500 K"
    await home.set(TEMPERATURE, "User")
    assert named["color_temperature"] == "5"
    assert len(home.attribute(TEMPERATURE, "options")) == 6


async def test_another_board_starts_without_the_names(home, named):
    home.port.device = Monitor("sp_1920_dual_hdmi")
    await home.submit(await home.reconfigure(home.port.url), {})
    await home.until(TEMPERATURE, "7500k", within=30)


async def test_a_named_code_in_a_scene_a_preset_and_at_night(hass, home, named):
    assert await async_setup_component(hass, "scene", {})
    await home.set(TEMPERATURE, "sRGB")
    await home.act("save_preset", name="Print")
    await home.call("scene.create", scene_id="now", snapshot_entities=[TEMPERATURE])
    for back in (("scene.turn_on", "scene.now"), None):
        await home.set(TEMPERATURE, "User")
        await (home.call(*back) if back else home.set(PRESET, "Print"))
        assert named["color_temperature"] == "6"
    await home.set(NIGHT_VISION, "on")
    await home.restart()
    assert is_red(named)
    await home.set(NIGHT_VISION, "off")
    await home.set(KEEP, "on")
    await asyncio.sleep(30)
    named["color_temperature"] = "1"
    await asyncio.sleep(120)
    assert (named["color_temperature"], is_red(named)) == ("6", False)


@pytest.mark.parametrize(
    ("ours", "theirs", "code"), [("6500 K", "6500k", "3"), ("5800 K", None, "4")]
)
async def test_a_preset_goes_to_another_model_by_name(home, named, ours, theirs, code):
    source = home.device.id
    await home.set(TEMPERATURE, ours)
    await home.act("save_preset", name="Print")
    other = await home.install(Monitor("sp_1920_dual_hdmi"), name="Other")
    await home.act("apply_preset", name="Print", from_device=source)
    assert other["color_temperature"] == code
    if theirs:
        await home.act("save_preset", name="Back")
        named["color_temperature"] = "0"
        back = {"device_id": source, "from_device": home.device.id}
        await home.act("apply_preset", name="Back", **back)
        assert named["color_temperature"] == "2"


@pytest.mark.parametrize("has_c4", [True, False])
async def test_the_classic_board_shows_text(home, has_c4):
    quirks = Quirks(without=frozenset() if has_c4 else frozenset({"available"}))
    monitor = await home.install(Monitor("generic_classic", quirks=quirks))
    assert (home.options["model"], home.profile["has_c4"]) == (
        "generic_classic",
        has_c4,
    )
    await home.call("notify.send_message", "notify.chart_display_text", message="Ahoy")
    assert monitor.text[0] == "Ahoy"
    # Only a board that is likely to know it is asked for the ends of a level.
    assert not [one for one in monitor.heard if one.command == b"\x81m"]
