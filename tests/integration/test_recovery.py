"""How soon an outage is noticed, and its end. With -s, this prints the worst times."""

import asyncio

import pytest

from custom_components.digital_view.digitalview.simulator import Monitor
from tests.support.home import MUTE

MODELS = ["generic_classic", "sp_1920_dual_hdmi", "hm_20t07"]


async def _cut_mains(port):
    port.device.cut_mains()


async def _restore_mains(port):
    port.device.restore_mains(acknowledges=False)


# Whether it is behind a serial server, the fault, and its end.
OUTAGES = {
    "mains cut": (False, _cut_mains, _restore_mains),
    "mains cut, behind a server": (True, _cut_mains, _restore_mains),
    "adapter pulled": (False, lambda port: port.unplug(), lambda port: port.plug()),
    "server down": (True, lambda port: port.stop(), lambda port: port.start()),
    "connect hangs": (True, lambda port: port.hang(), lambda port: port.start()),
}
# These put the fault and its end at different moments of the polling round.
PAUSES = [20 + 1.3 * count for count in range(8)]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("outage", OUTAGES)
@pytest.mark.sampled(3)
async def test_an_outage(home, outage, model):
    tcp, begin, end = OUTAGES[outage]
    await home.install(Monitor(model), tcp=tcp)
    noticed, back = [], []
    for pause in PAUSES:
        await asyncio.sleep(pause)
        await begin(home.port)
        noticed.append(await home.until(MUTE, "unavailable", within=20))
        await asyncio.sleep(pause)
        await end(home.port)
        back.append(await home.until(MUTE, "off", within=20))
    print(f"\n{outage}, {model}: noticed {max(noticed):.1f} s, back {max(back):.1f} s")


@pytest.mark.parametrize("model", MODELS)
async def test_a_socket_that_goes_mute(home, model):
    monitor = await home.install(Monitor(model), tcp=True)
    back = []
    for pause in PAUSES:
        await asyncio.sleep(pause)
        home.port.go_mute()
        monitor["mute"] = "0" if monitor.audio_on else "1"
        state = "off" if monitor.audio_on else "on"
        back.append(await home.until(MUTE, state, within=30))
    print(f"\nsocket mute, {model}: back {max(back):.1f} s")
