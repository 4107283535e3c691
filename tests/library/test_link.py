"""The queue of one line."""

import asyncio
from unittest.mock import patch

import pytest
import serialx

from custom_components.digital_view.digitalview import (
    CommandError,
    InvalidInputError,
    NoReplyError,
    PortError,
)
from custom_components.digital_view.digitalview.protocol.commands import HELLO
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.digitalview.transport.wire import Waits
from tests.support.library import connected

BYTE = 10 / 2400


@pytest.fixture
def monitor():
    return Monitor("sp_1920_dual_hdmi", baud=2400)


@pytest.fixture
async def display(clock, monitor):
    async with connected(monitor) as (display, _, _):
        monitor.heard.clear()
        yield display


def commands(monitor):
    return [heard.command for heard in monitor.heard]


async def test_a_set_is_one_exchange_that_ends_on_its_last_byte(
    clock, monitor, display
):
    await display.get("mute")
    began = clock.now
    await display.set("volume", 30)
    assert clock.now - began == pytest.approx(10 * BYTE, abs=1e-4)
    assert commands(monitor)[1:] == [b"\x80a1E"]


async def test_a_command_goes_ahead_of_polling(monitor, display):
    polling = asyncio.create_task(display.poll())
    await asyncio.sleep(0.1)
    heard = len(monitor.heard)
    await display.set("volume", 30)
    assert b"\x80a1E" in commands(monitor)[heard : heard + 2]
    await polling
    assert display.value("volume") == 30


async def test_a_command_does_not_wait_for_a_value_that_is_silent(clock):
    monitor = Monitor("generic_classic")
    async with connected(monitor) as (display, _, _):
        await display.poll(["volume"])
        polling = asyncio.create_task(display.poll(["sharpness"]))
        await asyncio.sleep(0.01)
        began = clock.now
        await display.set("volume", 30)
        assert monitor.writes[-1].time - began < 10 * BYTE
        await polling


async def test_only_the_newest_value_is_sent_and_steps_keep_their_place(
    monitor, display
):
    await asyncio.gather(
        display.set("volume", 1),
        display.step("volume", up=True),
        display.step("volume", up=True),
        display.set("volume", 2),
        display.set("volume", 3),
    )
    assert commands(monitor) == [b"\x80a+", b"\x80a+", b"\x80a03"]


async def test_a_cancelled_caller_leaves_the_line_in_step(monitor, display):
    under_way = asyncio.create_task(display.set("volume", 1))
    waiting = asyncio.create_task(display.set("contrast", 1))
    await asyncio.sleep(0.02)
    under_way.cancel()
    waiting.cancel()
    assert await display.get("brightness") == 50
    assert (display.value("volume"), monitor["contrast"]) == (1, 50)


async def test_the_queue_has_a_bound_and_a_deadline(clock, monitor, display):
    monitor.refuses.add("up")
    began = clock.now
    calls = [asyncio.create_task(display.press("up")) for _ in range(512)]
    await asyncio.sleep(0)
    with pytest.raises(CommandError, match="Too many commands"):
        await display.press("up")
    assert clock.now == began
    failures = await asyncio.gather(*calls, return_exceptions=True)
    assert failures[-1].reason == "queue_full"
    assert clock.now - began < 32


async def test_a_closed_link_refuses_work(monitor):
    async with connected(monitor) as (display, _, _):
        await display.get("volume")
    with pytest.raises(PortError, match="was closed"):
        await display.get("volume")


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("volume", 101, "out_of_range"),
        ("volume", "loud", "out_of_range"),
        ("volume", True, "out_of_range"),
        ("backlight", float("nan"), "out_of_range"),
        ("mute", 2, "invalid_option"),
        ("backlight_power", "dim", "invalid_option"),
        ("scaling_mode", "\xce", "invalid_option"),
        ("pwm_frequency", 110, "invalid_option"),
        ("input_status", "vga_1", "unsupported_operation"),
        ("hue", 1, "unsupported"),
    ],
)
async def test_a_bad_value_sends_nothing(monitor, display, key, value, reason):
    with pytest.raises(InvalidInputError) as raised:
        await display.set(key, value)
    assert raised.value.reason == reason
    assert not monitor.heard


async def test_a_fade_has_a_limit(display):
    with pytest.raises(InvalidInputError, match="from 0 to 6553"):
        await display.backlight.turn_on(50, fade=1e9)


def broken(*_):
    raise RuntimeError("A bug")


async def when_planning(display, _):
    with patch("custom_components.digital_view.digitalview.policy.ledger.plan", broken):
        await display.set("volume", 20)


async def when_data_arrives(display, _):
    async def work():
        wire = display.host.client.wire
        with pytest.raises(NoReplyError):
            await wire.exchange(HELLO, None, Waits(patience=0.001, on_late=broken))
        await asyncio.sleep(0.1)
        raise wire.lost

    await display.host.run("volume", work, repeatable=False)


async def when_work_awaits_what_was_cancelled(display, _):
    future = asyncio.get_running_loop().create_future()
    future.cancel()
    await display.host.run("volume", lambda: future)


async def when_closing_the_port(display, port):
    await display.get("volume")
    await port.unplug()
    await asyncio.sleep(0.1)
    try:
        with patch.object(serialx.SerialTransport, "wait_closed", broken):
            await display.get("volume")
    finally:
        await port.plug()


async def when_opening_the_port(display, port):
    await port.plug()
    await asyncio.sleep(0.1)
    with patch("stat.S_ISCHR", broken):
        await display.get("volume")


@pytest.mark.parametrize(
    "bug",
    [
        when_planning,
        when_data_arrives,
        when_work_awaits_what_was_cancelled,
        when_closing_the_port,
        when_opening_the_port,
    ],
)
async def test_the_line_outlives_an_unexpected_error(clock, caplog, monitor, bug):
    async with connected(monitor) as (display, _, port):
        began = clock.now
        for _ in range(5):
            with pytest.raises(PortError):
                await bug(display, port)
        assert clock.now - began >= 2  # It does not spin.
        await display.set("volume", 30)
    assert display.value("volume") == 30
    (logged,) = [one for one in caplog.records if one.levelname == "ERROR"]
    assert "Unexpected error" in logged.message
