"""Diagnostics and debug logging."""

import json
import logging

from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.home import VOLUME


async def test_diagnostics_tell_the_story_and_keep_secrets(hass, hass_client, home):
    await home.install(Monitor("cpx2_173"), tcp=True)
    await home.call("notify.send_message", "notify.chart_display_text", message="PIN 1")
    home.port.faults.next("drop", name="volume")
    await home.set(VOLUME, 100)
    found = await get_diagnostics_for_config_entry(hass, hass_client, home.entry)

    assert "volume" in found["data"]["monitors"]["first"]["commands"]
    assert found["monitors"]["first"]["values"]["volume"] == 100
    assert found["counters"]["retries"] == 1
    assert [
        (one["received"], one["outcome"])
        for one in found["exchanges"]
        if one["sent"] == "80 61 31 45"
    ] == [("", "no_reply"), ("80 61 31 45 31 45", "ok")]
    text = json.dumps(found)
    assert "127.0.0.1" not in text
    assert b"PIN".hex(" ").upper() not in text


async def test_debug_logging_shows_each_exchange(home, monitor, caplog):
    caplog.set_level(logging.DEBUG)
    await home.set(VOLUME, 100)
    assert "80 61 31 45 -> 80 61 31 45 31 45 (ok)" in caplog.text
