"""Searching is harmless and quick."""

import asyncio

import pytest

from custom_components.digital_view.digitalview import NotFoundError, probe
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    Quirks,
    serve_pty,
)
from tests.support.library import connected

HARMLESS = {"acknowledge"}


def acted_on(monitor):
    return {heard.name for heard in monitor.heard if heard.kind != "query"}


@pytest.mark.parametrize("baud", [2400, 9600])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("no_c4", [False, True])
async def test_a_board_that_is_found_acts_on_nothing(model, baud, no_c4):
    monitor = Monitor(model, baud=baud, quirks=Quirks(no_c4=no_c4))
    async with await serve_pty(monitor) as port:
        assert (await probe(port.url)).baud == baud
    assert acted_on(monitor) <= HARMLESS


@pytest.mark.parametrize("baud", [2400, 9600])
@pytest.mark.parametrize("model", MODELS)
async def test_a_board_that_hears_the_whole_search_acts_on_none_of_it(model, baud):
    """Its transmit wire is broken, so both rates are played to the end."""
    monitor = Monitor(model, baud=baud)
    async with await serve_pty(monitor) as port:
        port.faults.randomize(0, drop=1)
        with pytest.raises(NotFoundError):
            await probe(port.url)
    assert monitor.heard
    assert acted_on(monitor) <= HARMLESS


async def test_a_slow_board_in_place_of_a_fast_one_acts_on_nothing():
    async with connected(Monitor("sp_1920_dual_hdmi")) as (display, _, port):
        await display.poll()
        await port.unplug()
        port.device = slow = Monitor("cpx2_173")
        await port.plug()
        for _ in range(10):
            _, failure = await asyncio.gather(
                display.poll(), display.set("volume", 1), return_exceptions=True
            )
            assert failure
    assert port.bytes_in
    assert not slow.heard


@pytest.mark.parametrize("model", [k for k, m in MODELS.items() if not m.envelope])
async def test_a_board_without_c4_takes_15_seconds_at_most(clock, model):
    quirks = Quirks(no_c4=True, no_cb=True, acknowledges_off=True)
    async with await serve_pty(Monitor(model, baud=2400, quirks=quirks)) as port:
        began, shares = clock.now, []
        await probe(port.url, shares.append)
    assert clock.now - began <= 15
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)


async def test_an_envelope_without_a_controller_still_dims():
    monitor = Monitor("hm_20t07", quirks=Quirks(no_mcc=True))
    async with connected(monitor) as (display, _, _):
        await display.poll()
        await display.set("backlight", 20)
        assert (display.answering, display.has("volume")) == (True, False)
    assert monitor.light == 0.2
