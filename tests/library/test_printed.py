"""The client against every exchange that the manuals print."""

from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview import MODELS, Display, Profile, probe
from custom_components.digital_view.digitalview.internal import Link
from custom_components.digital_view.digitalview.protocol import commands, framing
from custom_components.digital_view.digitalview.simulator import (
    Monitor,
    Quirks,
    Replay,
    serve_pty,
)
from custom_components.digital_view.digitalview.transport.journal import Journal
from tests.support.library import connected
from tests.support.printed import (
    BEIJER,
    HATTELAND,
    MARINE_PC,
    MARINE_PC_COLORS,
    MARINE_PC_MENDED,
    PLAIN,
    TYP_MISPRINT,
)


def assert_exchanged(journal, printed):
    made = {(exchange.sent, exchange.received) for exchange in journal.exchanges}
    assert not [source for sent, got, source in printed if (sent, got) not in made]


async def test_availability():
    journal = Journal(exchanges=[])
    async with await serve_pty(Monitor("sp_1920_dual_hdmi")) as port:
        (profile,) = (await probe(port.url, journal=journal)).monitors
    assert_exchanged(journal, PLAIN[:2])
    assert {"brightness", "minimum_backlight"} <= profile.commands


async def test_text():
    async with connected(Monitor("cpx2_173")) as (display, link, _):
        await display.screen.show("Send Text")
        await display.screen.show("")
        await display.set("text_horizontal_position", 1)
    assert_exchanged(link.journal, PLAIN[2:])


async def test_marine_pc():
    monitor = Monitor("marine_pc")
    monitor.video = replace(monitor.video, refresh=74.9)
    async with connected(monitor, thorough=True) as (display, link, _):
        for key in ("menu", "left", "right", "close_menu", "auto_setup"):
            await display.press(key)
        assert await display.get("menu_open") is False
        assert await display.get("vertical_frequency") == 74.9
        assert await display.get("scan_type") == "progressive"
        assert await display.tuning.raw(b"\xbc1") == b"1"
        for key, value in {
            "input": "composite_1",
            "osd_timeout": 10,
            "osd_transparency": True,
            "contrast": 25,
            "gamma": "1_0",
            "hue": 59,
            "saturation": 50,
            "pip_source": "composite_1",
            "pip_size": "large",
            "pip_horizontal_position": 85,
            "pip_vertical_position": 20,
            "scaling_mode": "one_to_one",
            "power": True,
        }.items():
            await display.set(key, value)
            assert display.value(key) == value
    assert_exchanged(link.journal, MARINE_PC)


async def test_the_marine_pcs_own_envelope():
    async with connected(Monitor("mpc_mi19")) as (display, link, _):
        read = [
            await display.get(k) for k in ("hours_run", "temperature", "maker", "type")
        ]
        await display.set("color_temperature", "user")
        await display.set("red_level", 100)
    assert read == [227, 42.5, "Aydin Displays", "Omega MFP19"]
    assert_exchanged(link.journal, MARINE_PC_MENDED + MARINE_PC_COLORS)


@pytest.mark.parametrize(
    ("printed", "key", "value"),
    [
        (HATTELAND[1], "maker", "JHD"),
        (HATTELAND[2], "envelope_version", "1.0"),
        (HATTELAND[4], "hours_run", 2),
        (BEIJER[0], "brightness", 78),
    ],
)
async def test_scom_readings(printed, key, value):
    sent, received, _ = printed
    profile = Profile(sent[1], commands=frozenset({key}))
    # Only at the slow rate may any question go out before a monitor has answered.
    async with (
        await serve_pty(Replay(2400, [(sent, received, 0)])) as port,
        Link(port.url, 2400) as link,
        Display(link, profile, MODELS["hm_20t07"]) as display,
    ):
        assert await display.get(key) == value


async def test_a_broadcast_is_answered_from_the_units_own_address():
    profile = Profile(0xFF, commands=frozenset({"contrast"}))
    monitor = Monitor("hm_20t07", quirks=Quirks(reply_address=3))
    async with (
        await serve_pty(monitor) as port,
        Link(port.url, 9600) as link,
        Display(link, profile, MODELS["hm_20t07"]) as display,
    ):
        await display.set("contrast", 50)
    assert_exchanged(link.journal, HATTELAND[:1])


async def test_a_step_in_the_envelope():
    monitor = Monitor("hm_20t07", address=7)
    monitor["brightness"] = 0xC8
    async with connected(monitor) as (display, link, _):
        await display.step("brightness", up=True)
        assert display.value("brightness") == 79
    assert_exchanged(link.journal, BEIJER[1:])


def test_the_misprinted_checksum_is_refused_and_the_right_one_read():
    sent, received, _ = TYP_MISPRINT
    request = commands.TYPE.query()
    assert framing.encode(request, 0xFF) == sent
    assert framing.match(request, 0xFF, received).answer == b""
    mended = received[:6] + b"\xf6" + received[7:]
    assert framing.match(request, 0xFF, mended).answer == b"JH20T03"
