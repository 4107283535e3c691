"""Several monitors on RS-485."""

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, serve_pty

from .helpers import ask, connect, frame


def units(*addresses):
    return [Monitor("hm_20t07", address=address) for address in addresses]


def dim(address, start=0x07):
    return frame(start, address, b"BRT", b"\x33")


async def test_only_the_addressed_unit_acts():
    bus = Bus(units(0, 1))
    assert ask(bus, dim(2)) == b""
    bus.monitors += units(2)
    assert ask(bus, dim(2)) == dim(2, start=0x06)
    assert [monitor.light for monitor in bus.monitors] == [1, 1, 0.2]


async def test_answers_to_a_broadcast_collide():
    bus = Bus(units(0, 1))
    garbage = ask(bus, dim(0xFF))
    assert len(garbage) == 9
    assert b"BRT" not in garbage
    assert [monitor.light for monitor in bus.monitors] == [0.2, 0.2]
    bus.monitors[0].cut_mains()
    assert ask(bus, dim(0xFF)) == dim(1, start=0x06)


async def test_a_damaged_broadcast_gets_no_nak():
    assert ask(Bus(units(0)), dim(0xFF)[:-1] + b"\0") == b""


async def test_an_echoing_adapter_and_noise_reach_the_client():
    bus = Bus(units(0), echo=True)
    assert ask(bus, dim(0)) == dim(0) + dim(0, start=0x06)
    bus.monitors[0].restore_mains(noise=b"zz")
    assert bus.line.data.endswith(b"zz")


@pytest.mark.parametrize(("gap", "violations"), [(-0.004, 1), (0.005, 1), (0.0052, 0)])
async def test_the_gap_after_a_reply_is_watched(gap, violations):
    bus = Bus(units(0, 1))
    async with await serve_pty(bus) as port, connect(port, 9600) as client:
        await client.ask(dim(0), wait=(9 + 2.5 + 9) / 960 + gap)
        await client.ask(dim(1))
    assert bus.gap_violations == violations
