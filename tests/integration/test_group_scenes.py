"""A scene of a group gives each member back what it had."""

import asyncio
import json

import pytest

from custom_components.digital_view.digitalview.simulator import Silence
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
from tests.support.bridge import AUTOMATIC, LIGHT, PLAYER, PRESET, RED, Bridge, at
from tests.support.days import SENSOR
from tests.support.scenes import apply, entities, snapshot

NAMES = ("port", "middle", "starboard")
LEVEL = "number.bridge_backlight"
OWN = [(0.7, False, "hdmi_1"), (0.2, True, "hdmi_2"), (0.5, False, "hdmi_1")]
ALIKE = [(0.4, False, "hdmi_2")] * 3


def sound(home):
    keys = ("volume_level", "is_volume_muted", "source")
    return [
        tuple(home.attribute(f"media_player.{name}", key) for key in keys)
        for name in NAMES
    ]


async def give(home, player, volume, muted, source):
    await home.call("media_player.volume_mute", player, is_volume_muted=muted)
    await home.call("media_player.select_source", player, source=source)
    await home.call("media_player.volume_set", player, volume_level=volume)
    await asyncio.sleep(6)


def from_editor(home):
    registry = er.async_get(home.hass)
    ids = [one for one in entities(home) if not registry.entities[one].entity_category]
    return json.loads(json.dumps(snapshot(home, *ids)))


async def play(home, scene):
    await apply(home, scene)
    await asyncio.sleep(12)


@pytest.fixture
async def trio(home):
    bridge = await Bridge(home).build(dict.fromkeys(NAMES, "sp_1920_dual_hdmi"))
    for name, own in zip(NAMES, OWN, strict=True):
        await give(home, f"media_player.{name}", *own)
    await bridge.rest(6)
    return bridge


async def test_saving_changes_nothing_and_each_gets_its_own_back(home, trio):
    scene = from_editor(home)
    await play(home, scene)
    assert (sound(home), trio.writes) == (OWN, [0, 0, 0])
    await give(home, PLAYER, *ALIKE[0])
    assert sound(home) == ALIKE
    alike = from_editor(home)
    await home.call("media_player.turn_off", PLAYER)
    for one, expected in ((scene, OWN), (alike, ALIKE)):
        await play(home, one)
        assert sound(home) == expected


@pytest.mark.parametrize(
    "own", [(0.9, False, "hdmi_1"), (0.7, True, "hdmi_1"), (0.7, False, "hdmi_2")]
)
async def test_it_has_a_change_that_the_group_does_not_show(home, trio, own):
    await give(home, "media_player.port", *own)
    await play(home, from_editor(home))
    assert sound(home) == [own, *OWN[1:]]


@pytest.mark.parametrize("name", ["plotter", "radar", "engine"])
async def test_saving_lights_no_member_of_any_board(home, bridge, name):
    await home.set(LEVEL, 30)
    await home.call("media_player.turn_off", f"media_player.{name}")
    await bridge.rest(6)
    scene, lights = from_editor(home), bridge.lights
    await play(home, scene)
    assert not any(bridge[name].light_history)
    await home.set(LEVEL, 80)
    await play(home, scene)
    assert bridge.lights == lights


async def test_a_snapshot_gives_each_its_own_back(home, trio):
    await apply(home, {})
    await home.call("scene.create", scene_id="before", snapshot_entities=[PLAYER])
    await give(home, PLAYER, *ALIKE[0])
    await home.call("scene.turn_on", "scene.before")
    await asyncio.sleep(6)
    assert sound(home) == OWN


async def test_an_edited_value_counts_for_all(home, trio):
    scene = from_editor(home)
    scene[PLAYER] |= {"volume_level": 0.3, "source": "hdmi_2"}
    await play(home, scene)
    assert sound(home) == [(0.3, muted, "hdmi_2") for _, muted, _ in OWN]
    scene[PLAYER]["snapshot"] = "nonsense"
    await play(home, scene)
    assert sound(home) == [(0.3, False, "hdmi_2")] * 3


async def test_a_members_own_entry_wins(home, trio):
    scene = from_editor(home)
    scene["media_player.port"] = {"state": "on", "volume_level": 0.1}
    await give(home, PLAYER, *ALIKE[0])
    await play(home, scene)
    assert sound(home) == [(0.1, False, "hdmi_2"), *OWN[1:]]


async def test_one_that_is_away_gets_its_own_when_it_returns(home, trio):
    scene = from_editor(home)
    await give(home, PLAYER, *ALIKE[0])
    home.expected_warnings.append("Port")
    home.ports[0].device = Silence()
    await home.until("media_player.port", "unavailable", within=120)
    await play(home, scene)
    home.ports[0].device = trio["port"]
    await asyncio.sleep(90)
    assert sound(home) == OWN


async def test_one_that_was_off_is_off_again(home, trio):
    await home.set(LEVEL, 30)
    await home.call("media_player.turn_off", "media_player.port")
    await trio.rest(6)
    scene = from_editor(home)
    await play(home, scene)
    assert trio.lights == at(0, 30, 30)
    await home.set(LEVEL, 80)
    await trio.rest(6)
    await play(home, scene)
    assert (trio.lights, home.state("media_player.port")) == (at(0, 30, 30), "off")


@pytest.mark.parametrize("one_input", [False, True])
async def test_the_preset_comes_back(hass, home, trio, hass_read_only_user, one_input):
    if one_input:
        await give(home, PLAYER, *ALIKE[0])
    await home.act("save_preset", name="Day")
    await trio.rest(6)
    scene, before = from_editor(home), trio.each("contrast")
    for name in NAMES:
        await home.set(f"number.{name}_contrast", 11)
    await trio.rest(6)
    changed = trio.each("contrast")
    allowed = set(er.async_get(hass).entities) - {"select.port_preset"}
    user = hass_read_only_user
    user.mock_policy({"entities": {"entity_ids": dict.fromkeys(allowed, True)}})
    await apply(home, {})
    await hass.services.async_call(
        "scene", "apply", {"entities": scene}, True, Context(user_id=user.id)
    )
    assert trio.each("contrast") == [changed[0], *before[1:]]
    await play(home, scene)
    assert (trio.each("contrast"), home.state(PRESET)) == (before, "Day")


async def test_a_preset_that_the_scene_names_wins(home, trio):
    await home.act("save_preset", name="Day")
    await trio.rest(6)
    scene = from_editor(home) | {PRESET: "Dusk"}
    await home.set("number.port_contrast", 11)
    await home.act("save_preset", name="Dusk")
    await trio.rest(6)
    await play(home, scene)
    assert (home.state(PRESET), trio.writes) == ("Dusk", [0, 0, 0])


@pytest.mark.parametrize("level", [LEVEL, LIGHT])
async def test_automatic_dimming_comes_back(hass, home, bridge, level):
    await home.set(LEVEL, 60)
    manual = snapshot(home, PLAYER, level)
    await bridge.night()
    automatic, reasons = snapshot(home, PLAYER, level), bridge.reasons
    await play(home, automatic)
    assert (bridge.lights, bridge.reasons) == (at(15), reasons)
    await home.set(LEVEL, 40)
    held, held_reasons = snapshot(home, PLAYER, level), bridge.reasons
    for scene, percent, switch, why in (
        (automatic, 15, "on", reasons),
        (manual, 60, "off", None),
        (held, 40, "on", held_reasons),
        (manual, 60, "off", None),
        (automatic, 15, "on", reasons),
    ):
        await play(home, scene)
        assert (bridge.lights, home.state(AUTOMATIC)) == (at(percent), switch)
        assert why in (None, bridge.reasons)
    automatic[level] |= {"state": "20"} if level == LEVEL else {"brightness": 51}
    hass.states.async_set(SENSOR, "2")
    await play(home, automatic)
    assert (bridge.lights, bridge.reasons) == (at(20), held_reasons)


async def test_a_member_that_lacks_something_is_named(home, bridge):
    def named(*entity_ids):
        return [home.attribute(one, "passed_over") for one in entity_ids]

    colors = (RED, LIGHT, "select.bridge_color_mode")
    assert named(*colors, PLAYER, PRESET) == [None] * 5
    await home.set(RED, "on")
    assert named(*colors, PLAYER) == [*[["Engine"]] * 3, None]
    await home.call("media_player.select_source", PLAYER, source="hdmi_2")
    assert "Engine" in named(PLAYER)[0]
    await home.set(RED, "off")
    await home.act("save_preset", name="Day", device_id=bridge.devices["radar"])
    await asyncio.sleep(1)
    await home.set(PRESET, "Day")
    assert named(PRESET) == [["Plotter", "Engine"]]


@pytest.mark.parametrize("level", [LEVEL, LIGHT])
@pytest.mark.parametrize("automatic", [False, True])
async def test_each_gets_its_own_level_back(home, bridge, level, automatic):
    await bridge.choose_members(linked=False)
    await (bridge.night() if automatic else home.set(LEVEL, 15))
    await home.set("number.radar_backlight", 4)
    await bridge.rest(6)
    scene, reasons = snapshot(home, PLAYER, level), bridge.reasons
    await play(home, scene)
    assert (bridge.writes, bridge.reasons) == ([0, 0, 0], reasons)
    for other, percent in ((LEVEL, 3), ("number.radar", 50), ("number.plotter", 50)):
        await home.set(other if other == LEVEL else f"{other}_backlight", percent)
        await bridge.rest(6)
        await play(home, scene)
        assert (bridge.lights, bridge.reasons) == (at(15, 4, 15), reasons)
        if other == LEVEL:
            assert max(bridge["radar"].light_history) < 0.05
    scene[level] |= {"state": "20"} if level == LEVEL else {"brightness": 51}
    await play(home, scene)
    assert bridge.lights == at(20)


async def test_a_member_that_dims_by_itself_does_so_again(hass, home, bridge):
    await bridge.choose_members(linked=False)
    await home.set(LEVEL, 30)
    radar = bridge.devices["radar"]
    await home.act("set_scheduled_level", brightness_pct=10, device_id=radar)
    await bridge.rest(6)
    scene = snapshot(home, PLAYER, LEVEL)
    await home.set(LEVEL, 80)
    await play(home, scene)
    assert (bridge.lights, bridge.reasons[2]) == (at(30, 10, 30), "schedule")


@pytest.mark.parametrize("was_off", [False, True])
async def test_one_that_is_away_gets_its_preset_and_its_power(home, trio, was_off):
    await home.act("save_preset", name="Day")
    if was_off:
        await home.call("media_player.turn_off", "media_player.port")
    await trio.rest(6)
    scene, before = from_editor(home), (trio.each("contrast"), trio.lights)
    await home.call("media_player.turn_on", PLAYER)
    await home.set("number.port_contrast", 11)
    home.expected_warnings.append("Port")
    home.ports[0].device = Silence()
    await home.until("media_player.port", "unavailable", within=120)
    await play(home, scene)
    home.ports[0].device = trio["port"]
    await asyncio.sleep(90)
    assert (trio.each("contrast"), trio.lights) == before
