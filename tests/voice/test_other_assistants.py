"""Language models through Home Assistant's LLM API, and the iPhone's remote."""

import asyncio

import probatio
import pytest

from homeassistant.core import Context
from homeassistant.helpers import llm
from tests.support.boat import PLAYER


async def assist_api(hass, user=None):
    context = llm.LLMContext("test", Context(user_id=user), "en", "conversation", None)
    return await llm.async_get_api(hass, llm.LLM_API_ASSIST, context)


async def our_tools(hass):
    tools = (await assist_api(hass)).tools
    return {tool.name: tool for tool in tools if tool.integration == "digital_view"}


async def use(hass, tool, user=None, **arguments):
    api = await assist_api(hass, user)
    return await api.async_call_tool(llm.ToolInput(f"digital_view__{tool}", arguments))


async def test_a_model_sees_the_exposed_monitors_and_their_options(boat, hass):
    tools = await our_tools(hass)
    assert [name.removeprefix("digital_view__") for name in tools] == [
        "get_status",
        "show_temporarily",
        "select_input",
        "set_scaling",
        "apply_preset",
    ]
    schema = probatio.to_openapi(tools["digital_view__select_input"].parameters)
    assert schema["properties"]["name"]["enum"] == ["Plotter 2", "Plotter"]
    assert "Radar" in schema["properties"]["input"]["enum"]

    boat.expose(PLAYER, False)
    assert "digital_view__apply_preset" not in await our_tools(hass)
    result = await use(hass, "select_input", name="Plotter", input="Radar")
    assert (result.error, result.data["names"]) == (True, ["Plotter 2"])
    boat.expose("media_player.plotter_2", False)
    assert not await our_tools(hass)
    assert not boat.moved


async def test_the_tools_work_the_monitor(boat, hass):
    for tool, arguments, key, value in (
        ("select_input", {"input": "radar"}, "input", "P1"),
        ("select_input", {"input": "HDMI 2"}, "input", "H2"),
        ("set_scaling", {"mode": "16_9"}, "scaling_mode", "A"),
        ("set_scaling", {"mode": "1:1"}, "scaling_mode", "0"),
        ("set_scaling", {"mode": "Full screen"}, "scaling_mode", "1"),
        ("apply_preset", {"preset": "film night"}, "contrast", 20),
    ):
        result = await use(hass, tool, name="plotter", **arguments)
        assert not result.error, result.data
        assert boat.plotter[key] == value
    assert boat.moved == {"plotter"}


async def test_the_status(boat, home, hass):
    status = (await use(hass, "get_status", name="Plotter")).data
    assert status["input"] == "Plotter is showing HDMI 1 at 1920 by 1080."
    assert status["light"] == "Plotter is at 50 percent brightness."
    assert status["reason"].endswith("Reason: Set by hand.")
    assert status["preset_options"] == ["Film night"]
    assert "Radar" in status["input_options"]
    assert not boat.moved
    await home.port.unplug()
    result = await use(hass, "get_status", name="Plotter")
    assert (result.error, result.data) == (True, {"error": "Plotter is not answering."})


async def test_a_model_shows_something_for_a_while(boat, hass, hass_read_only_user):
    async def show(user=None, **arguments):
        return await use(hass, "show_temporarily", user, name="plotter", **arguments)

    for refused, cause in (
        (await show(duration=4000), "3600"),
        (await show(source="tape"), "Radar"),
        (await show(brightness_pct=0), "0.1"),
        (await show(hass_read_only_user.id, source="Radar"), "permission"),
    ):
        assert refused.error
        assert cause in refused.data["error"]
    assert not boat.moved
    assert not (await show(source="radar", brightness_pct="80", duration=20)).error
    assert (boat.plotter["input"], round(boat.plotter.light, 2)) == ("P1", 0.8)
    assert "Shown temporarily. Ends: " in await boat.say("why is the plotter so bright")
    await asyncio.sleep(25)
    assert (boat.plotter["input"], round(boat.plotter.light, 2)) == ("H1", 0.5)
    schema = (await our_tools(hass))["digital_view__show_temporarily"].parameters
    assert probatio.to_openapi(schema)["required"] == ["name"]


async def test_a_tool_says_what_went_wrong(boat, hass, hass_read_only_user):
    result = await use(hass, "apply_preset", name="Plotter", preset="{{ 1 }}")
    assert result.error
    assert result.data == {
        "error": "Plotter has no preset called {{ 1 }}.",
        "options": ["Film night"],
    }
    user = hass_read_only_user.id
    result = await use(hass, "select_input", user, name="Plotter", input="Radar")
    assert result.data == {"error": "You do not have the permission for Plotter."}
    with pytest.raises(probatio.Invalid):
        await use(hass, "select_input", name="Plotter")
    assert not boat.moved


async def press(hass, *keys, entity_id=PLAYER, user=None):
    for key in keys:
        data = {"key_name": key, "entity_id": entity_id}
        hass.bus.async_fire(
            "homekit_tv_remote_key_pressed", data, context=Context(user_id=user)
        )
    await asyncio.sleep(10)


async def test_the_iphones_remote_works_the_menu(boat, home, hass, hass_read_only_user):
    await press(hass, "play_pause", None, ["select"])
    await press(hass, "select", entity_id="media_player.tv")
    await press(hass, "select", user=hass_read_only_user.id)
    assert not boat.moved
    arrows = ("down", "down", "up", "right", "left")
    await press(hass, "information", *(f"arrow_{key}" for key in arrows), "back")
    assert [write.name for write in boat.plotter.writes] == ["menu", *arrows, "menu"]
    assert boat.moved == {"plotter"}
    await home.port.unplug()
    await press(hass, "select")  # It logs no warning.
