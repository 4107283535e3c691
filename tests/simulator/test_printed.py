"""The simulator against every exchange that the manuals print."""

from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor, Quirks
from tests.support.printed import BEIJER, HATTELAND, MARINE_PC, PLAIN, TYP_MISPRINT

from .helpers import ask


@pytest.mark.parametrize(("sent", "received", "source"), PLAIN)
async def test_plain(sent, received, source):
    monitor = Monitor("cpx2_173" if "CPX1" in source else "sp_1920_dual_hdmi")
    assert ask(monitor, sent) == received


@pytest.mark.parametrize(("sent", "received", "source"), MARINE_PC)
async def test_marine_pc(sent, received, source):
    monitor = Monitor("marine_pc")
    monitor.video = replace(monitor.video, refresh=74.9)
    if sent[7] in (0x83, 0x84):
        monitor["input"] = "B1"
    assert ask(monitor, sent) == received


@pytest.mark.parametrize("exchange", HATTELAND)
async def test_hatteland(exchange):
    sent, received, _ = exchange
    if exchange is TYP_MISPRINT:
        received = received[:6] + b"\xf6" + received[7:]
    if received[1] == 0xFF:
        monitor = Monitor("hm_20t07", quirks=Quirks(reply_address=0xFF))
    else:
        monitor = Monitor("hm_20t07", address=received[1])
    assert ask(monitor, sent) == received


async def test_beijer():
    monitor = Monitor("hm_20t07", address=7)
    monitor["brightness"] = 0xC8
    for sent, received, _ in BEIJER:
        assert ask(monitor, sent) == received
