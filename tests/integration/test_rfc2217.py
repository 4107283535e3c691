"""A monitor behind a serial server that lets us choose the baud rate."""

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.home import MUTE


@pytest.mark.parametrize("baud", [2400, 9600])
@pytest.mark.parametrize("model", ["generic_classic", "hm_20t07"])
async def test_the_rate_is_found_and_set_again_after_an_outage(home, model, baud):
    monitor = await home.install(Monitor(model, baud=baud), tcp=True, rfc2217=True)
    assert home.entry.data["device"].startswith("rfc2217://")
    assert home.entry.data["baud"] == baud
    assert not monitor.writes

    await home.port.stop()
    await home.until(MUTE, "unavailable", within=20)
    await home.port.start()
    await home.until(MUTE, "off", within=20)
    # On the Hatteland this is the byte FF, which telnet has to escape.
    monitor["backlight"] = 9
    await home.call("light.turn_on", "all", brightness=255)
    assert monitor.light == 1
