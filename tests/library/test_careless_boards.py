"""A board that takes a character that is no hex digit for zero."""

from dataclasses import replace

import pytest

from custom_components.digital_view.digitalview import MODELS as KNOWN, Display, probe
from custom_components.digital_view.digitalview.internal import Link
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    Quirks,
    serve_pty,
)
from tests.support.boards import settings
from tests.support.library import connected

CARELESS = Quirks(non_hex_is_zero=True, clamps=True)


async def poll_for_an_hour(display):
    for _ in range(720):
        await display.poll(["volume", "backlight"])


@pytest.mark.parametrize("nameless", [False, True])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.sampled(4)
async def test_a_report_leaves_every_setting_as_it_was(cli, tmp_path, model, nameless):
    monitor = Monitor(model, quirks=replace(CARELESS, no_cb=nameless, no_c4=nameless))
    before = settings(monitor)
    async with await serve_pty(monitor) as port:
        outcome = await cli("report", port.url, "-o", tmp_path / "report.json")
    assert (outcome.code, settings(monitor)) == (0, before)


@pytest.mark.parametrize("model", [model for model in MODELS if model != "svx_4096"])
@pytest.mark.sampled(1)
async def test_a_board_whose_identity_is_known_is_sent_nothing_that_it_lacks(model):
    monitor = Monitor(model, quirks=CARELESS)
    async with connected(monitor) as (display, _, _):
        await poll_for_an_hour(display)
    assert (monitor.writes, monitor.light_history) == ([], [])


async def test_what_a_likely_argument_has_moved_is_put_back_at_once_and_only_once():
    monitor = Monitor("svx_4096", quirks=CARELESS)
    monitor["backlight"] = 40
    async with connected(monitor) as (display, _, _):
        await poll_for_an_hour(display)
        assert display.profile.misreads
    dark, back = monitor.writes
    assert (dark.command, monitor.light) == (b"\xe0L?", 0.4)
    assert back.time - dark.time < 0.15


async def test_a_board_that_waits_for_a_second_digit():
    monitor = Monitor("avp_1600", quirks=replace(CARELESS, no_cb=True))
    async with connected(monitor):
        assert [w.command for w in monitor.writes] == [b"\x81m\x81", b"\x8180"]


@pytest.mark.parametrize("lit_at_first", [True, False])
async def test_a_model_that_its_owner_chose_is_tried_as_carefully(lit_at_first):
    monitor = Monitor("generic_classic", quirks=replace(CARELESS, no_c4=True))
    monitor["backlight_power"] = "1" if lit_at_first else "0"
    async with await serve_pty(monitor) as port:
        line = await probe(port.url)
        async with (
            Link(line.address, line.baud) as link,
            Display(link, line.monitors[0], KNOWN["dvs_1600"]) as display,
        ):
            await display.poll()
            monitor["backlight_power"] = "1"
            await poll_for_an_hour(display)
            assert not display.has("backlight_status")
    assert monitor.light == 1


async def test_a_report_for_a_model_that_its_owner_chose(cli, tmp_path):
    monitor = Monitor("generic_classic", quirks=CARELESS)
    before = settings(monitor)
    async with await serve_pty(monitor) as port:
        file = tmp_path / "report.json"
        outcome = await cli("report", port.url, "--model", "dvs_1600", "-o", file)
    assert (outcome.code, settings(monitor)) == (0, before)
