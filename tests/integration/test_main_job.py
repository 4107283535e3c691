"""Find a monitor, and work volume, backlight, mute, scaling and input status."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from tests.support.home import BACKLIGHT, LIGHT, MUTE, PLAYER, SCALING, STATUS, VOLUME

UNSEEN_BOARDS = {
    "no_c4": Quirks(no_c4=True),
    "no_cb": Quirks(no_cb=True),
    "unknown_number": Quirks(board_number="49999"),
    "acknowledges_off": Quirks(acknowledges_off=True),
    "echoes_everything": Quirks(echo_everything=True),
    "echo_only_sets": Quirks(echo_only_sets=True),
    "status_of_2": Quirks(input_status_width=2),
    "status_of_4": Quirks(input_status_width=4),
    "status_of_8": Quirks(input_status_width=8),
    "tenths": Quirks(refresh_in_tenths=True),
    "no_scan_letter": Quirks(no_scan_letter=True),
    "lower_case": Quirks(lower_case=True),
    "no_12_bit": Quirks(no_12_bit=True),
    "slow": Quirks(reply_delay=0.3),
    "all_at_once": Quirks(
        no_c4=True,
        no_cb=True,
        acknowledges_off=True,
        echo_everything=True,
        echo_only_sets=True,
        input_status_width=8,
        refresh_in_tenths=True,
        no_scan_letter=True,
        lower_case=True,
    ),
}
LOUDEST = {"generic_classic": 0x1E, "sp_1920_dual_hdmi": 0x64, "hm_20t07": 0xFF}


async def do_the_main_job(home, monitor, loudest, **port):
    """Go through the config flow on its defaults, then use the five entities."""
    form = await home.enter_port((await home.serve(monitor, **port)).url)
    assert form["step_id"] == "confirm"
    entry = (await home.submit(form, {}))["result"]
    assert {write.name for write in monitor.writes} <= {"acknowledge"}

    def entity(domain, key):
        unique_id = f"{entry.entry_id}_{key}"
        return er.async_get(home.hass).async_get_entity_id(
            domain, "digital_view", unique_id
        )

    await home.set(entity("number", "volume"), 90)
    assert monitor["volume"] == round(0.9 * loudest)
    assert home.state(entity("number", "volume")) == "90"
    await home.set(entity("number", "backlight"), 40)
    assert monitor.light == pytest.approx(0.4, abs=0.005)
    assert home.state(entity("number", "backlight")) == "40"
    await home.set(entity("switch", "mute"), "on")
    assert not monitor.audio_on
    await home.set(entity("select", "scaling_mode"), "16_10")
    assert monitor["scaling_mode"] == "B"
    assert home.state(entity("select", "scaling_mode")) == "16_10"
    assert home.state(entity("sensor", "input_status")) in ("vga_1", "hdmi_1")
    if refresh_rate := entity("sensor", "vertical_frequency"):
        assert home.state(refresh_rate) == "60.0"

    monitor.signal = False
    monitor["volume"] = loudest
    await home.until(entity("sensor", "input_status"), "no_signal", within=12)
    await home.until(entity("number", "volume"), "100", within=6)


@pytest.mark.parametrize("tcp", [False, True], ids=["pty", "socket"])
@pytest.mark.parametrize("model", LOUDEST)
@pytest.mark.sampled(3)
async def test_main_job(home, model, tcp):
    await do_the_main_job(home, Monitor(model), LOUDEST[model], tcp=tcp)


@pytest.mark.parametrize("quirks", UNSEEN_BOARDS)
@pytest.mark.parametrize("model", ["generic_classic", "sp_1920_dual_hdmi"])
@pytest.mark.sampled(3)
async def test_main_job_on_a_board_that_we_have_not_seen(home, model, quirks):
    monitor = Monitor(model, quirks=UNSEEN_BOARDS[quirks])
    await do_the_main_job(home, monitor, LOUDEST[model])


@pytest.mark.parametrize("silence", ["nothing", "echo", "nak"])
@pytest.mark.parametrize("no_c4", [False, True])
@pytest.mark.sampled(3)
async def test_main_job_on_the_classic_table_inside_scom(home, silence, no_c4):
    monitor = Monitor("marine_pc", quirks=Quirks(mcc_silence=silence, no_c4=no_c4))
    await do_the_main_job(home, monitor, 0x1E)


@pytest.mark.parametrize(
    ("model", "baud"), [("generic_classic", 9600), ("sp_1920_dual_hdmi", 2400)]
)
async def test_main_job_at_the_other_rate(home, model, baud):
    await do_the_main_job(home, Monitor(model, baud=baud), LOUDEST[model])


async def test_media_player_and_light(home, monitor):
    await home.call("media_player.volume_set", PLAYER, volume_level=0.5)
    await home.call("media_player.volume_up", PLAYER)
    await home.call("media_player.volume_up", PLAYER)
    await home.call("media_player.volume_down", PLAYER)
    await home.call("media_player.volume_mute", PLAYER, is_volume_muted=True)
    await home.call("media_player.select_source", PLAYER, source="dvi_1")
    await home.call("light.turn_on", LIGHT, brightness=51)
    assert (monitor["volume"], monitor.audio_on, monitor["input"]) == (16, False, "F1")
    assert monitor.light == 0.2
    assert home.attribute(PLAYER, "volume_level") == 0.55
    assert home.attribute(PLAYER, "is_volume_muted")
    assert home.attribute(PLAYER, "source") == "dvi_1"
    assert [home.state(e) for e in (VOLUME, MUTE, BACKLIGHT)] == ["55", "on", "20"]

    await home.call("media_player.turn_off", PLAYER)
    assert (monitor["power"], home.state(PLAYER), home.state(LIGHT)) == (
        "0",
        "off",
        "off",
    )
    await home.call("media_player.turn_on", PLAYER)
    assert (monitor.light, home.state(PLAYER), home.state(LIGHT)) == (0.2, "on", "on")


@pytest.mark.parametrize("quirks", [Quirks(), Quirks(echo_everything=True)])
async def test_a_command_without_acknowledge_fails_and_the_state_stays_true(
    home, quirks
):
    monitor = await home.install(Monitor("generic_classic", quirks=quirks))
    monitor.refuses.add("volume")
    with pytest.raises(HomeAssistantError, match="did not acknowledge Volume"):
        await home.set(VOLUME, 90)
    assert (monitor["volume"], home.state(VOLUME)) == (15, "50")


@pytest.mark.parametrize("quirks", [Quirks(clamps=True), Quirks(echo_everything=True)])
async def test_a_value_that_the_board_does_not_take_is_an_error(home, quirks):
    monitor = Monitor("generic_classic", quirks=quirks)
    await home.install(monitor, options={"ranges": {"volume": [0, 100]}})
    with pytest.raises(HomeAssistantError, match="did not apply Volume"):
        await home.set(VOLUME, 90)
    assert home.state(VOLUME) == str(monitor["volume"])


@pytest.mark.parametrize(
    ("knob", "value", "entity"),
    [
        ("volume", 0x40, VOLUME),
        ("scaling_mode", "7", SCALING),
        ("mute", "5", MUTE),
        ("input", "Z9", STATUS),
    ],
)
async def test_a_value_outside_the_table_makes_one_entity_unknown(
    home, monitor, knob, value, entity
):
    monitor[knob] = value
    await home.until(entity, "unknown", within=12)
    assert home.state(BACKLIGHT) == "100"
    await home.set(BACKLIGHT, 50)
    assert monitor["backlight"] == 0x80


async def test_every_whole_percent_reads_back_even_after_a_restart(home, monitor):
    for percent in range(101):
        await home.set(VOLUME, percent)
        assert monitor["volume"] == round(percent / 100 * 30)
        assert home.state(VOLUME) == str(percent)
    await home.set(VOLUME, 41.2)
    await asyncio.sleep(12)
    await home.restart()
    assert (monitor["volume"], home.state(VOLUME)) == (12, "41")
