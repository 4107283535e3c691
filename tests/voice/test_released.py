"""What could be said to the first release, with its blueprint and without."""

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.support.automations import say, use_blueprint
from tests.support.home import LIGHT, PLAYER, STATUS

RELEASED = "(set|change|switch) [the] {monitor} (input|source) to {choice}"


async def rename(home, name):
    dr.async_get(home.hass).async_update_device(home.device.id, name_by_user=name)
    await home.hass.async_block_till_done()


@pytest.mark.parametrize("name", ["chart display", "helm screen"])
@pytest.mark.parametrize("model", ["sp_1920_dual_hdmi", "hm_20t07", "avp_1600"])
@pytest.mark.sampled(3)
async def test_built_in_sentences(hass, home, model, name):
    monitor = await home.install(Monitor(model))
    await say(hass, "unmute the chart display")
    if name != "chart display":
        await rename(home, name.capitalize())

    await say(hass, f"set the {name} backlight to 30 percent")
    assert monitor.light == pytest.approx(0.3, abs=0.005)
    volume = monitor["volume"]
    await say(hass, f"set the {name} brightness to 70 percent")
    assert monitor.light == pytest.approx(0.7, abs=0.005)
    assert monitor["volume"] == volume
    await say(hass, f"set the {name} volume to 40 percent")
    assert monitor["volume"] == (40 if model == "sp_1920_dual_hdmi" else 102)
    await say(hass, f"mute the {name}")
    assert not monitor.audio_on
    await say(hass, f"unmute the {name}")
    assert monitor.audio_on

    await say(hass, f"turn off the {name} backlight")
    assert monitor.light == 0
    await say(hass, f"turn off the {name}")
    assert model == "avp_1600" or monitor["power"] == "0"
    await say(hass, f"turn on the {name}")
    assert monitor.light == pytest.approx(0.7, abs=0.005)


async def test_the_alias_follows_the_name_and_leaves_the_users_own(hass, home, monitor):
    registry = er.async_get(hass)
    aliases = [*registry.async_get(LIGHT).aliases, "Map lamp", "Helm brightness"]
    registry.async_update_entity(LIGHT, aliases=aliases)
    for name in ("Helm", "Bridge"):
        await rename(home, name)
    own = [er.COMPUTED_NAME, "Map lamp", "Helm brightness"]
    assert registry.async_get(LIGHT).aliases == [*own, "Bridge brightness"]

    registry.async_update_entity(LIGHT, aliases=own)
    await home.restart()
    assert registry.async_get(LIGHT).aliases == own


@pytest.fixture
async def speaking(hass, home, tmp_path):
    names = {"input_names": {"displayport_1": "Radar"}, "hidden_inputs": []}
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options=names)
    await use_blueprint(hass, tmp_path, "voice_commands")
    return monitor


async def test_blueprint_changes_the_scaling_mode(hass, home, speaking):
    for sentence, code in {
        "set the chart display scaling mode to 16:9": "A",
        "change the chart display scaling to one to one": "0",
        "Set the scaling mode of the Chart Display to four by three.": "9",
        "set chart display scaling to full screen": "1",
        "set the chart display scaling mode to keep aspect ratio": "2",
        "set the chart display scaling mode to 16 by 10": "B",
    }.items():
        assert (await say(hass, sentence)).startswith("Chart display is set to ")
        assert speaking["scaling_mode"] == code


async def test_blueprint_switches_the_input(hass, home, speaking):
    await rename(home, "Helm screen")
    er.async_get(hass).async_update_entity(PLAYER, new_entity_id="media_player.other")
    await hass.async_block_till_done()
    for sentence, code in {
        "switch the helm screen input to HDMI 2": "H2",
        "switch the helm screen to input VGA": "A1",
        "switch the helm screen to the radar input": "P1",
        "change the source of the helm screen to hdmi one": "H1",
    }.items():
        await say(hass, sentence)
        assert speaking["input"] == code


async def test_blueprint_says_what_is_showing(hass, home, speaking):
    async def answer():
        return await say(hass, "what is the chart display showing?")

    assert await answer() == "Chart display is showing HDMI 1 at 1920 by 1080."
    speaking["input"] = "P1"
    await home.until(STATUS, "displayport_1", within=12)
    await home.until("select.chart_display_input", "Radar", within=12)
    assert await answer() == "Chart display is showing Radar at 1920 by 1080."
    speaking.signal = False
    await home.until(STATUS, "no_signal", within=12)
    assert await answer() == "Chart display has no signal."
    await home.call("media_player.turn_off", PLAYER)
    assert await answer() == "Chart display is off."
    await home.port.unplug()
    await home.until(PLAYER, "unavailable", within=20)
    assert await answer() == "Chart display is not answering."


async def test_blueprint_explains_what_it_cannot_do(hass, home, speaking):
    for sentence, answer in {
        "set chart display input to tape": "Chart display has no input called tape.",
        "set chart display scaling to huge": (
            "Chart display has no scaling mode called huge."
        ),
    }.items():
        assert await say(hass, sentence) == answer
    assert not speaking.writes

    speaking.refuses.add("input")
    answer = await say(hass, "set the chart display input to vga")
    assert answer == "Chart display did not take the command."


async def test_all_that_the_blueprint_took_for_a_mode_or_an_input(hass, home):
    monitor = await home.install(Monitor("generic_classic"), name="Monitor 2")
    for said, code in {
        "1 to 1": "0",
        "fill": "1",
        "aspect": "2",
        "stretch": "1",
        "fill aspect ratio": "2",
        "fullscreen": "1",
        "keep aspect": "2",
        "mode three": "3",
        "4 3": "9",
        "widescreen": "A",
        "sixteen ten": "B",
        "2.35:1": "C",
        "two by one": "D",
        "1:1": "0",
    }.items():
        await say(hass, f"switch the scaling on monitor two to {said}")
        assert monitor["scaling_mode"] == code, said
    for said, code in {"s-video": "C1", "the composite 1": "B1", "VGA": "A1"}.items():
        await say(hass, f"change monitor2 source to {said}")
        assert monitor["input"] == code, said


@pytest.mark.parametrize(
    "stored",
    [{}, {"input_sentences": [RELEASED]}, {"showing_sentences": ["{monitor} status"]}],
)
async def test_the_blueprint_leaves_other_devices_alone(hass, home, tmp_path, stored):
    await home.install(Monitor("sp_1920_dual_hdmi"))
    await use_blueprint(hass, tmp_path, "voice_commands", **stored)
    with pytest.raises(AssertionError, match="Sorry"):
        await say(hass, "switch the projector input to HDMI 1")


async def test_typed_sentences_stay_and_are_followed_once(hass, home, tmp_path):
    shown = {"hidden_inputs": []}
    monitor = await home.install(Monitor("sp_1920_dual_hdmi"), options=shown)
    typed = {
        "input_sentences": [RELEASED, "feed {monitor} with {choice}"],
        "scaling_sentences": ["squeeze {monitor} into {choice}"],
        "showing_sentences": ["{monitor} report"],
    }
    await use_blueprint(hass, tmp_path, "voice_commands", **typed)
    for sentence, answer in {
        "feed chart display with vga": "Chart display is set to vga.",
        "set chart display input to hdmi two": "Chart display is set to hdmi two.",
        "squeeze chart display into 4:3": "Chart display is set to 4:3.",
        "set the fridge input to hdmi": "I don't know a monitor called fridge.",
        "feed fridge with vga": "I don't know a monitor called fridge.",
    }.items():
        assert await say(hass, sentence) == answer
    assert [write.name for write in monitor.writes] == [
        "input",
        "input",
        "scaling_mode",
    ]
    await home.until(STATUS, "hdmi_2", within=12)
    assert "is showing HDMI 2" in await say(hass, "chart display report")
