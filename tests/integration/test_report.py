"""The report that an owner makes in Home Assistant, with no shell."""

import asyncio
from http import HTTPStatus
import json
import re

import pytest

from custom_components.digital_view.digitalview import report as reports
from custom_components.digital_view.digitalview.cli import run
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from tests.support.boards import newer_board, settings
from tests.support.home import MAIN, PLAYER, VOLUME


async def begin(home, monitor=None, **typed):
    form = await home.options_form("report", monitor)
    return await home.hass.config_entries.options.async_configure(
        form["flow_id"], typed
    )


async def finish(home, step):
    flows = home.hass.config_entries.options
    while step["type"] == "progress":
        await asyncio.sleep(5)
        step = await flows.async_configure(step["flow_id"])
    return step


@pytest.fixture
def download(hass_client_no_auth, clock):
    async def download(result, change=str):
        link = re.search(
            r'href="(.+?)"', result["description_placeholders"]["link_start"]
        )
        response = await (await hass_client_no_auth()).get(change(link[1]))
        return response.status, await response.read()

    return download


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07", None])
@pytest.mark.sampled(1)
async def test_it_is_the_file_of_the_command_line(home, download, tmp_path, model, tcp):
    monitor = await home.install(Monitor(model) if model else newer_board(), tcp=tcp)
    await asyncio.sleep(60)
    before, changes = settings(monitor), home.record(*MAIN)
    result = await finish(home, await begin(home, note="On the <b>bridge</b>"))
    status, content = await download(result)
    assert (status, changes, settings(monitor)) == (HTTPStatus.OK, [], before)
    assert home.port.url.encode() not in content
    (file := tmp_path / "ours.json").write_bytes(content)
    ours = reports.load(file)

    await home.hass.config_entries.async_unload(home.entry.entry_id)
    assert await run(["report", home.port.url, "-o", str(tmp_path / "cli.json")]) == 0
    theirs = reports.load(tmp_path / "cli.json")
    assert ours["note"] == "On the <b>bridge</b>"
    for field in ("made_by", "connection", "baud"):
        assert ours[field] == theirs[field]
    for field in ("model", "identity", "differences"):
        assert ours["monitors"][0][field] == theirs["monitors"][0][field]
    heard = [
        {(one["sent"], one["received"]) for one in made["exchanges"]}
        for made in (ours, theirs)
    ]
    assert heard[0] == heard[1]


async def test_the_monitor_stays_in_use(home, monitor, download):
    step = await begin(home)
    await asyncio.sleep(20)
    began = home.hass.loop.time()
    await home.set(VOLUME, 100)
    assert (monitor["volume"], home.hass.loop.time() - began < 2) == (30, True)
    monitor["volume"] = 0
    await home.until(VOLUME, "0", within=15)
    assert (await download(await finish(home, step)))[0] == HTTPStatus.OK


async def test_one_unit_of_a_bus(home, download):
    await home.install(Bus(Monitor("hm_20t07", address=at) for at in (1, 4)))
    await asyncio.sleep(60)
    changes = home.record("media_player.chart_display_1")
    _, content = await download(await finish(home, await begin(home, "4")))
    assert [one["address"] for one in json.loads(content)["monitors"]] == [4]
    assert not changes


async def test_only_the_whole_link_gives_the_file_and_only_for_an_hour(
    wall_clock, home, monitor, download, caplog
):
    result = await finish(home, await begin(home))
    unsigned = await download(result, lambda link: link.partition("?")[0])
    assert unsigned[0] == HTTPStatus.UNAUTHORIZED
    assert (await download(result))[0] == HTTPStatus.OK
    await wall_clock.leap(3700)
    assert (await download(result))[0] == HTTPStatus.UNAUTHORIZED
    caplog.clear()  # Home Assistant warns of each refused request.


async def test_a_cable_that_comes_loose_gives_no_report(home, monitor):
    step = await begin(home, note="Mine")
    await asyncio.sleep(20)
    home.port.device = Silence()
    assert (await finish(home, step))["errors"] == {"base": "report_unread"}


async def test_standby_and_a_long_note_are_refused(home):
    await home.install(Monitor("sp_1920_dual_hdmi", quirks=Quirks(standby="silent")))
    assert (await begin(home, note="x" * 1001))["errors"] == {"note": "note_too_long"}
    await home.call("media_player.turn_off", PLAYER)
    assert (await finish(home, await begin(home)))["errors"] == {"base": "standby"}


async def test_closing_the_dialog_ends_the_questions(hass, home, monitor):
    step = await begin(home)
    await asyncio.sleep(10)
    hass.config_entries.options.async_abort(step["flow_id"])
    await asyncio.sleep(2)
    monitor.heard.clear()
    await asyncio.sleep(120)
    assert not [one for one in monitor.heard if one.command == b"\xc4\x38\x38"]


async def test_a_reload_ends_them_too(home, monitor):
    step = await begin(home)
    await asyncio.sleep(10)
    await home.restart()
    assert (await finish(home, step))["errors"] == {"base": "report_unread"}
