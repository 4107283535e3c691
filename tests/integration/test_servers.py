"""A serial server that is not what its address says, or that is not there."""

import asyncio
import socket
from unittest.mock import patch

import pytest

from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Monitor,
    Quirks,
    Silence,
)
from homeassistant.exceptions import HomeAssistantError
from tests.support.home import MUTE

BOARDS = {
    "2400": ("generic_classic", Quirks()),
    "9600": ("sp_1920_dual_hdmi", Quirks(non_hex_is_zero=True)),
    "slow": ("avp_1600", Quirks(reply_delay=1.2)),
    "shy": ("cpx2_173", Quirks(acknowledges_off=True, dozes_after=1)),
    "envelope": ("hm_20t07", Quirks()),
    "nameless": ("marine_pc", Quirks()),
}


def other_scheme(url):
    scheme, _, place = url.partition(":")
    return {"socket": "rfc2217", "rfc2217": "socket"}[scheme] + ":" + place


def acted_on(monitor):
    return {heard.name for heard in monitor.heard if heard.kind != "query"} - {
        "acknowledge"
    }


@pytest.mark.parametrize("server", ["raw", "greets", "waits"])
@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.sampled(3)
async def test_a_wrong_scheme_presses_no_key_and_names_the_right_one(
    home, board, server
):
    model, quirks = BOARDS[board]
    monitor = Monitor(model, quirks=quirks)
    port = await home.serve(monitor, tcp=True, rfc2217=server != "raw")
    port.greets = server == "greets"
    form = await home.enter_port(other_scheme(port.url))
    if monitor.model.envelope and server == "waits":
        # Telnet swallows the broadcast, and one address needs the owner's word.
        assert form["errors"] == {"base": "line_silent"}
        typed = {"device": other_scheme(port.url), "envelope": True}
        form = await home.submit(form, typed)
    if (board, server) == ("nameless", "waits"):
        # Only a doubled FF would reach it, which is not safe on a raw line.
        assert form["errors"] == {"base": "line_silent"}
    else:
        assert form["errors"] == {
            "base": "port_is_raw" if server == "raw" else "port_is_rfc2217"
        }
        assert form["description_placeholders"]["address"] == port.url
    assert (await home.submit(form, {"device": port.url}))["step_id"] == "confirm"
    assert acted_on(monitor) == set()


async def test_a_server_that_was_set_to_raw_since(hass, home):
    monitor = await home.install(Monitor("generic_classic"), tcp=True, rfc2217=True)
    number = int(home.port.url.rpartition(":")[2])
    await home.ports.pop().close()
    await home.until(MUTE, "unavailable", within=20)
    await home.serve(monitor, tcp=True, port=number)
    await asyncio.sleep(60)
    await home.restart()
    with pytest.raises(HomeAssistantError, match="does not speak RFC 2217"):
        await home.act("reset_setting", setting="volume")
    assert acted_on(monitor) == set()


async def test_telnet_without_rfc_2217_still_carries_a_plain_line(home):
    will_echo = b"\xff\xfb\x01"
    port = await home.serve(Monitor("generic_classic"), tcp=True, banner=will_echo)
    assert (await home.enter_port(port.url))["step_id"] == "confirm"


@pytest.mark.parametrize(
    ("device", "greets", "error"),
    [
        (lambda: Monitor("hm_20t07"), True, "port_is_telnet"),
        (lambda: Monitor("hm_20t07"), False, "port_is_telnet"),
        (lambda: Monitor("hm_20t07", address=5), True, "port_is_telnet"),
        (lambda: Monitor("marine_pc"), True, "port_is_telnet"),
        (
            lambda: Bus(Monitor("hm_20t07", address=n) for n in (1, 2)),
            True,
            "port_is_telnet",
        ),
        (Silence, True, "line_silent"),
        (lambda: Monitor("generic_classic"), True, None),
        (lambda: Monitor("generic_classic"), False, None),
    ],
)
@pytest.mark.sampled(3)
async def test_plain_telnet_cannot_carry_the_envelope(home, device, greets, error):
    port = await home.serve(device(), tcp=True)
    port.telnet, port.greets = True, greets
    form = await home.enter_port(other_scheme(port.url))
    assert form["errors"] == {"base": "port_is_raw"}
    form = await home.submit(form, {"device": port.url})
    if error and not greets:
        form = await home.submit(form, {"device": port.url, "envelope": True})
    assert (form["errors"] or {}).get("base") == error


@pytest.mark.parametrize("scheme", ["socket", "rfc2217"])
async def test_cannot_connect_says_why(home, scheme):
    async def error(address):
        form = await home.enter_port(address.replace("socket", scheme))
        assert form["description_placeholders"]["port"].startswith(scheme)
        return form["errors"]["base"]

    server = await home.serve(Monitor("generic_classic"), tcp=True)
    await server.stop()
    assert await error(server.url) == "port_refused"
    await server.hang()
    assert await error(server.url) == "port_no_answer"
    # No name server is asked, since the tests talk to nothing but loopback.
    with patch(
        "socket.getaddrinfo", side_effect=socket.gaierror(socket.EAI_NONAME, "")
    ):
        assert await error("socket://nowhere.invalid:4001") == "port_unknown_name"


async def test_an_address_with_leading_zeros_is_decimal(home):
    port = await home.serve(Monitor("generic_classic"), tcp=True)
    form = await home.enter_port(
        port.url.replace("socket://127.0.0.1", "127.000.000.001")
    )
    assert (await home.submit(form, {}))["data"]["device"] == port.url
