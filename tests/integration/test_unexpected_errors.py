"""A bug in what runs again and again is logged once, and ends nothing."""

import asyncio
from contextlib import contextmanager
import logging

import pytest

from custom_components.digital_view.digitalview.monitor.board import Board
from custom_components.digital_view.digitalview.monitor.identity import IdentityCheck
from custom_components.digital_view.digitalview.simulator import Monitor
from custom_components.digital_view.light import DigitalViewLight
from custom_components.digital_view.screen.health import Health
from tests.support.home import AUTOMATIC, BACKLIGHT, MUTE, STATUS, VOLUME


class Bug:
    """Raises in place of a function, and counts how often."""

    def __init__(self, caplog):
        self.raised = 0
        self._caplog = caplog

    def __call__(self, *_, **__):
        self.raised += 1
        raise ZeroDivisionError

    def assert_logged_once(self):
        records = self._caplog.get_records("call")
        errors = [one.exc_info[0] for one in records if one.levelno >= logging.ERROR]
        assert self.raised > 2
        assert errors == [ZeroDivisionError]


@pytest.fixture
def bug(home, caplog):
    home.expected_warnings.append("Unexpected error, which is logged only once")
    return Bug(caplog)


@pytest.fixture
async def board(home):
    return await home.install(Monitor("avp_1600"))


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        pytest.param(IdentityCheck, "check", id="in the library's poll"),
        pytest.param(Health, "review", id="in the coordinator's poll"),
        pytest.param(DigitalViewLight, "async_write_ha_state", id="in an entity"),
    ],
)
async def test_polls_and_commands_go_on(home, board, bug, monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, bug)
    for step, percent in ((0, "0"), (255, "100"), (51, "20")):
        board["volume"] = step
        await home.until(VOLUME, percent, within=15)
        await home.set(BACKLIGHT, 90 - int(percent) // 2)
        assert board.light == pytest.approx(0.9 - int(percent) / 200, abs=0.01)
    await asyncio.sleep(10)
    bug.assert_logged_once()


async def test_a_subscriber_that_fails_spoils_no_command(home, board, bug):
    (coordinator,) = home.entry.runtime_data.coordinators
    unsubscribe = coordinator.display.subscribe(bug)
    for percent in (0, 20, 100):
        await home.set(VOLUME, percent)
    assert board["volume"] == 255
    unsubscribe()
    board["volume"] = 51
    await home.until(VOLUME, "20", within=15)
    bug.assert_logged_once()


@contextmanager
def unreadable(key, bug):
    """Have the bug strike whenever one value is read."""
    decode = Board.decode

    def decode_others(self, asked, answer):
        return bug() if asked == key else decode(self, asked, answer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Board, "decode", decode_others)
        yield


async def test_a_value_that_cannot_be_read_costs_no_other(home, board, bug):
    with unreadable("volume", bug):
        await home.until(VOLUME, "unavailable", within=30)
        board["mute"] = "0"  # Which is muted.
        await home.until(MUTE, "on", within=15)
    board["volume"] = 51
    await home.until(VOLUME, "20", within=60)
    bug.assert_logged_once()


async def test_a_task_that_each_poll_starts_anew(home, monitor, bug):
    """While there is no signal, a task asks for the input status."""
    monitor.signal = False
    await home.until(STATUS, "no_signal", within=15)
    with unreadable("input_status", bug):
        await asyncio.sleep(30)
    await home.until(STATUS, "no_signal", within=60)
    await asyncio.sleep(20)
    monitor.signal = True
    await asyncio.sleep(2)  # Less than a round, so the task is back.
    assert home.state(STATUS) not in ("no_signal", "unavailable")
    bug.assert_logged_once()


async def test_automatic_dimming_goes_on(days, home, board, bug):
    await home.set(AUTOMATIC, "on")
    await asyncio.sleep(5)
    assert board.light == 1
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("astral.sun.elevation", bug)
        await asyncio.sleep(30)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("astral.sun.elevation", lambda *_, **__: -30)
        await asyncio.sleep(300)
        assert board.light == pytest.approx(0.15, abs=0.01)
    bug.assert_logged_once()
