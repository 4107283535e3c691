"""A group takes a monitor's commands, whoever is away or lacks something."""

import asyncio

import pytest

from custom_components.digital_view.llm import async_get_tools
from homeassistant.core import Context
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)
from homeassistant.helpers import device_registry as dr, entity_registry as er, llm
from tests.support import presets
from tests.support.automations import say, start_assist
from tests.support.boards import is_red
from tests.support.bridge import (
    AUTOMATIC,
    LIGHT,
    MODELS,
    PLAYER,
    PRESET,
    PROBLEM,
    REASON,
    RED,
    Bridge,
    at,
)
from tests.support.scenes import apply


async def test_one_power_button_and_one_volume(home, bridge):
    await home.call("media_player.turn_off", PLAYER)
    assert (bridge.lights, home.state(PLAYER)) == (at(0), "off")
    await home.call("media_player.turn_on", PLAYER)
    assert (bridge.lights, home.state(PLAYER)) == (at(100), "on")
    await home.call("media_player.volume_set", PLAYER, volume_level=0.3)
    await home.call("media_player.volume_up", PLAYER)
    await home.call("media_player.volume_mute", PLAYER, is_volume_muted=True)
    assert [bridge[name]["volume"] for name in ("plotter", "radar")] == [35, 35]
    assert not bridge["plotter"].audio_on
    assert home.attribute(PLAYER, "is_volume_muted")


async def test_an_input_goes_by_each_members_own_name(home):
    bridge = Bridge(home)
    for name, key in (("port", "hdmi_2"), ("starboard", "hdmi_1")):
        await bridge.install(
            name, "sp_1920_dual_hdmi", {"input_names": {key: "Camera"}}
        )
    bridge["starboard"]["input"] = "H2"
    other = await bridge.install("engine", "generic_classic")
    await bridge.form("Bridge", *bridge.monitors)
    await bridge.rest(6)
    await home.call("media_player.select_source", PLAYER, source="camera")
    assert (bridge.each("input")[:2], other.writes) == (["H2", "H1"], [])
    with pytest.raises(ServiceValidationError, match=r"must be one of: .*Camera"):
        await home.call("media_player.select_source", PLAYER, source="Sonar")


async def test_day_dusk_and_night(home, bridge):
    await bridge.night()
    saved = {}
    for name, level, contrast in (("Day", 90, 60), ("Dusk", 40, 50), ("Night", 5, 30)):
        await home.call("light.turn_on", LIGHT, brightness_pct=level)
        for offset, member in enumerate(MODELS):
            await home.set(f"number.{member}_contrast", contrast + 3 * offset)
        await presets.call(home, "save", name, include=["picture", "backlight"])
        saved[name] = at(level), bridge.each("contrast")
    assert home.attribute(PRESET, "options") == ["Day", "Dusk", "Night"]
    for name in ("Dusk", "Day", "Night"):
        await home.set(PRESET, name)
        assert (bridge.lights, bridge.each("contrast")) == saved[name]
        assert (home.state(PRESET), bridge.reasons) == (name, ["held", *["group"] * 3])
    bridge["radar"]["contrast"] = 70
    await home.until(PRESET, "unknown", within=15)
    assert home.attribute(PRESET, "last_chosen") == "Night"
    assert home.attribute(PRESET, "differences") == ["contrast"]
    await presets.call(home, "delete", "dusk")
    assert home.attribute("select.radar_preset", "options") == ["Day", "Night"]
    with pytest.raises(ServiceValidationError, match="Day, Night"):
        await presets.call(home, "apply", "Dusk")


async def test_a_preset_with_unlike_levels_gives_each_its_own(home, bridge):
    for member, level in zip(MODELS, (20, 50, 80), strict=True):
        await apply(home, {f"number.{member}_backlight": str(level)})
        await presets.call(
            home, "save", "Chart", device_id=bridge.devices[member], include="backlight"
        )
    await home.set(PRESET, "Chart")
    await asyncio.sleep(12)
    assert (bridge.lights, home.state(PRESET)) == (at(20, 50, 80), "Chart")


async def test_saving_names_a_member_that_is_away(home, bridge):
    bridge["radar"].cut_mains()
    await asyncio.sleep(20)
    with pytest.raises(HomeAssistantError, match=r"1 of 3 .* Radar: .*does not answer"):
        await presets.call(home, "save", "Day")
    assert home.attribute("select.plotter_preset", "options") == ["Day"]


@pytest.mark.parametrize("known", [False, True])
async def test_a_member_that_is_away_holds_nobody_up_and_catches_up(
    hass, home, bridge, known
):
    await home.set("number.plotter_contrast", 20)
    await presets.call(home, "save", "Night")
    await home.set("number.plotter_contrast", 70)
    plotter = bridge["plotter"]
    plotter.cut_mains()
    await asyncio.sleep(20 if known else 0)
    began = hass.loop.time()
    await home.call("light.turn_on", LIGHT, brightness_pct=10)
    assert hass.loop.time() - began < (0.1 if known else 1.5)
    assert bridge.lights == at(0, 10, 10)
    await home.set(RED, "on")
    await home.set(PRESET, "Night")
    await home.call("media_player.volume_set", PLAYER, volume_level=0.2)
    await asyncio.sleep(20)
    await bridge.restart(group_first=False)
    plotter.restore_mains(forget=True)
    await asyncio.sleep(20)
    assert (bridge.lights, is_red(plotter)) == (at(10), True)
    assert (plotter["contrast"], plotter["volume"]) == (20, 20)


@pytest.mark.parametrize("entity_id", [LIGHT, PLAYER])
async def test_one_that_returns_to_a_dark_bridge_goes_dark(home, bridge, entity_id):
    domain = entity_id.partition(".")[0]
    bridge["radar"].cut_mains()
    await asyncio.sleep(20)
    await home.call("light.turn_on", LIGHT, brightness_pct=10)
    await home.call(f"{domain}.turn_off", entity_id)
    bridge["radar"].restore_mains(forget=True)
    await asyncio.sleep(20)
    assert bridge.lights == at(0)
    await home.call(f"{domain}.turn_on", entity_id)
    assert bridge.lights == at(10)


async def test_a_command_that_nobody_takes_is_over(home, bridge):
    await bridge.night()
    for monitor in bridge.monitors.values():
        monitor.cut_mains()
    with pytest.raises(HomeAssistantError):
        await home.call("light.turn_on", LIGHT, brightness_pct=90)
    await home.until(LIGHT, "unavailable", within=20)
    for monitor in bridge.monitors.values():
        monitor.restore_mains(forget=True)
    await asyncio.sleep(20)
    assert (bridge.lights, home.state(REASON)) == (at(15), "light_sensor")


async def test_a_member_that_refuses_is_named(home, bridge):
    bridge["radar"].refuses.add("volume")
    with pytest.raises(HomeAssistantError, match=r"1 of 3 .* Radar: "):
        await home.call("media_player.volume_set", PLAYER, volume_level=0.2)
    assert bridge["plotter"]["volume"] == 20


async def test_problem_names_each_member_and_what_it_is(hass, home, bridge):
    def problems():
        names = ("unreachable", "no_signal", "backlight_failed")
        return [home.state(PROBLEM), *(home.attribute(PROBLEM, one) for one in names)]

    assert problems() == ["off", [], [], []]
    await asyncio.sleep(15)
    bridge["plotter"].cut_mains()
    bridge["radar"].signal = bridge["engine"].lamp_works = False
    await asyncio.sleep(20)
    assert problems() == ["on", ["Plotter"], ["Radar"], ["Engine"]]
    dr.async_get(hass).async_update_device(
        bridge.devices["plotter"], name_by_user="Aft"
    )
    await home.call("media_player.turn_off", PLAYER)
    assert problems() == ["on", ["Aft"], [], []]


@pytest.mark.parametrize("members", [["plotter"], MODELS])
async def test_an_area_with_the_group_and_its_members_acts_once(home, members):
    bridge = await Bridge(home).build(options={"room_light": True})
    await bridge.choose_members(room_light=True)
    await bridge.rest(6)
    bridge.move_to("Helm", "bridge", *members)
    await home.call("light.turn_on", LIGHT, brightness_pct=20)
    await home.call("media_player.volume_set", PLAYER, volume_level=0.5)
    await bridge.rest(1)
    await home.call("media_player.volume_up", area_id="helm")
    await home.call(
        "digital_view.step_setting", area_id="helm", setting="volume", direction="up"
    )
    assert (bridge.each("volume")[:2], bridge.writes) == ([56, 56], [2, 2, 2])
    for level, transition in ((30, 0), (40, 1)):
        await home.call(
            "light.turn_on",
            area_id="helm",
            brightness_step_pct=10,
            transition=transition,
        )
        await asyncio.sleep(3)
        assert (bridge.lights, bridge.reasons[1:]) == (at(level), ["group"] * 3)
    # A 12-bit board does not tell its level while it is off, so that is sent too.
    for level, writes in ((0, [1, 1, 1]), (40, [2, 1, 1])):
        await bridge.rest(1)
        await home.call("light.toggle", area_id="helm")
        assert (bridge.lights, bridge.writes) == (at(level), writes)


async def test_an_action_passes_over_a_member_that_lacks_or_is_away(home, bridge):
    bridge["radar"].cut_mains()
    await asyncio.sleep(20)
    await home.act("step_setting", setting="minimum_backlight", direction="up")
    assert bridge.writes == [1, 0, 0]
    with pytest.raises(HomeAssistantError, match="3 of 3"):
        await home.act("step_setting", setting="red_offset", direction="up")
    await home.call("button.press", "button.bridge_identify")
    assert min(bridge["engine"].light_history) < 0.3


async def test_permissions_count_for_each_member(
    hass, home, bridge, hass_read_only_user
):
    user = hass_read_only_user

    async def call(action, allowed, **data):
        own = er.async_get(hass).entities.values()
        devices = [bridge.devices[name] for name in allowed]
        ids = {one.entity_id: True for one in own if one.device_id in devices}
        user.mock_policy({"entities": {"entity_ids": ids}})
        context = Context(user_id=user.id)
        await hass.services.async_call(*action.split("."), data, True, context)
        await asyncio.sleep(1)

    some, group = (
        ("bridge", "plotter", "radar"),
        {"device_id": bridge.devices["bridge"]},
    )
    for action, data in (
        ("light.turn_on", {"entity_id": LIGHT, "brightness": 9}),
        ("media_player.turn_off", {"entity_id": PLAYER}),
        ("switch.turn_on", {"entity_id": AUTOMATIC}),
        ("digital_view.set_idle", {**group, "idle": True}),
        ("digital_view.show_temporarily", {**group, "brightness_pct": 5}),
        ("digital_view.save_preset", {**group, "name": "Day"}),
    ):
        with pytest.raises(Unauthorized):
            await call(action, some, **data)
    assert (bridge.writes, home.state(AUTOMATIC)) == ([0, 0, 0], "off")
    plotter = {"entity_id": "light.plotter_backlight"}
    await call("light.turn_on", some, brightness_pct=20, **plotter)
    assert bridge.lights == at(20, 100, 100)
    await call("light.turn_on", bridge.devices, brightness_pct=30, **plotter)
    assert bridge.lights == at(30)
    await call("light.turn_on", bridge.devices, entity_id=LIGHT, brightness_pct=40)
    assert hass.states.get("light.radar_backlight").context.user_id == user.id


async def test_voice_takes_a_group(hass, home):
    await start_assist(hass)
    bridge = await Bridge(home).build()
    await presets.call(home, "save", "Dusk")
    assert (
        await say(hass, "dim the bridge to 20 percent")
        == "Bridge is at 20 percent brightness."
    )
    await say(hass, "make the bridge darker")
    assert bridge.lights == at(11.8)
    await say(hass, "turn on night vision on the bridge")
    assert is_red(bridge["radar"])
    assert await say(hass, "switch the bridge to HDMI 2") == "Bridge is set to HDMI 2."
    assert await say(hass, "set the bridge to dusk") == (
        "Bridge is set to Dusk. Night vision is on for Bridge."
    )
    await say(hass, "mute the bridge")
    assert not bridge["radar"].audio_on
    bridge["radar"].signal = False
    assert "Radar has no signal." in await say(hass, "what is the bridge showing")
    await bridge.rest(1)
    await say(hass, "turn off all the screens")
    assert (bridge.lights, bridge.writes) == (at(0), [1, 1, 1])


async def test_one_monitors_preset_goes_to_the_whole_group(home, bridge):
    radar = bridge.devices["radar"]
    await home.set("number.radar_contrast", 20)
    await presets.call(home, "save", "Soft", device_id=radar)
    done = await presets.call(home, "apply", "Soft", from_device=radar)
    assert "contrast" in done["changed"]
    assert [home.state(f"number.{name}_contrast") for name in MODELS] == ["20"] * 3


async def test_a_missed_command_that_is_refused_holds_up_no_other(home, bridge):
    plotter = bridge["plotter"]
    plotter.cut_mains()
    await asyncio.sleep(20)
    await home.call("media_player.volume_set", PLAYER, volume_level=0.2)
    await home.call("media_player.volume_mute", PLAYER, is_volume_muted=True)
    plotter.refuses.add("volume")
    plotter.restore_mains()
    await asyncio.sleep(30)
    assert (plotter["volume"], plotter.audio_on) == (50, False)


async def test_a_language_models_tools_take_a_group(hass, home):
    await start_assist(hass)
    bridge = await Bridge(home).build()
    context = llm.LLMContext("test", Context(), "en", "conversation", None)
    tools = {t.name: t for t in async_get_tools(hass, context, "assist").tools}

    async def call(tool, **arguments):
        name, arguments = f"digital_view__{tool}", {"name": "Bridge", **arguments}
        asked = llm.ToolInput(tool_name=name, tool_args=arguments)
        return (await tools[name].async_call(hass, asked, context)).data

    assert await call("set_scaling", mode="one_to_one") == {
        "result": "Bridge is set to 1:1."
    }
    assert bridge["plotter"]["scaling_mode"] == bridge["radar"]["scaling_mode"] == "0"
    status = await call("get_status")
    assert status["light"] == "Bridge is at 100 percent brightness."
    assert "hdmi_2" in status["input_options"]
    assert status["members"] == ["Plotter", "Radar", "Engine"]
    assert (await call("get_status", name="Radar"))["group"] == "Bridge"
    await call("show_temporarily", brightness_pct=30, duration=10)
    assert bridge.lights == at(30)
