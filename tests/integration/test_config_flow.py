"""Setting a monitor up, and all that can be wrong with the port."""

import asyncio
import json
import logging
import os
from unittest.mock import patch

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
import serialx

from custom_components.digital_view.const import DOMAIN
from custom_components.digital_view.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.digital_view.digitalview import MODELS, probe
from custom_components.digital_view.digitalview.simulator import (
    Flood,
    Loopback,
    Monitor,
    Noise,
    Quirks,
    Silence,
)
from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntryState
from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from tests.support.adapters import adapter, plugged_in
from tests.support.home import found, notes


def entries(hass):
    return hass.config_entries.async_entries(DOMAIN)


async def test_the_first_step_is_a_menu(hass, home):
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    assert menu["menu_options"] == ["search", "port", "list", "group"]


@pytest.mark.parametrize(
    ("board", "quirks", "model", "baud", "guess"),
    [
        ("cpx2_173", Quirks(), "cpx2_173", 2400, True),
        ("generic_classic", Quirks(), "generic_classic", 2400, True),
        ("hm_20t07", Quirks(), "hm_20t07", 9600, False),
        ("avp_1600", Quirks(), "avp_1600", 2400, False),
        ("sp_1920_dual_hdmi", Quirks(), "sp_1920_dual_hdmi", 9600, False),
        ("sp_1920_dual_hdmi", Quirks(board_number="41759"), "svx_4096", 9600, False),
        ("sp_1920_dual_hdmi", Quirks(no_cb=True), "generic_percent", 9600, True),
        ("marine_pc", Quirks(), "generic_classic", 9600, True),
    ],
)
@pytest.mark.sampled(3)
async def test_the_best_model_is_the_default(home, board, quirks, model, baud, guess):
    port = await home.serve(Monitor(board, quirks=quirks))
    form = await home.enter_port(port.url)
    assert found(form)[0][:2] == (port.url, "?" if guess else MODELS[model].name)
    assert notes(form) == ({"guess": port.url} if guess else {})
    assert not port.in_use
    entry = (await home.submit(form, {}))["result"]
    assert (entry.data["device"], entry.data["baud"]) == (port.url, baud)
    assert entry.options["monitors"]["first"]["model"] == model


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("model", ["avp_1600", "sp_1920_dual_hdmi", "mpc_mi19"])
@pytest.mark.sampled(3)
async def test_rare_commands_reach_the_entry_in_a_few_updates(hass, home, model, cut):
    """An update that meets the integration's page as it loads leaves that empty."""
    monitor, updates = Monitor(model), []
    form = await home.enter_port((await home.serve(monitor)).url)

    @callback
    def changed(_, entry):
        updates.append(json.dumps(dict(entry.data)))

    async def cut_mains():
        await asyncio.sleep(1.5)
        monitor.cut_mains()
        await asyncio.sleep(10)
        monitor.restore_mains()

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, changed)
    result, *_ = await asyncio.gather(
        home.submit(form, {}), asyncio.sleep(120), *([cut_mains()] if cut else [])
    )
    display = result["result"].runtime_data.coordinators[0].display
    twin = await home.serve(Monitor(model))
    (whole,) = (await probe(twin.url, thorough=True)).monitors
    offered = display.profile.resolve(display.model, {})
    assert offered.keys() == whole.resolve(display.model, {}).keys()
    assert json.loads(updates[-1])["monitors"]["first"] == display.profile.to_dict()
    assert 1 < len(set(updates)) <= 12


async def test_the_user_can_choose_another_model(home):
    monitor = Monitor("dvs_1600")
    form = await home.enter_port((await home.serve(monitor)).url)
    assert (await home.submit(form, {"model": "dvs_1600"}))["title"] == "DVS-1600"
    await home.set("number.dvs_1600_contrast", 0)
    assert monitor["contrast"] == 0x40


@pytest.mark.parametrize("tcp", [False, True])
@pytest.mark.parametrize(
    ("device", "error"),
    [
        (Silence, "line_silent"),
        (Noise, "line_noisy"),
        (Flood, "line_noisy"),
        (Loopback, "line_looped"),
    ],
)
@pytest.mark.sampled(3)
async def test_a_port_without_a_monitor(hass, home, device, error, tcp):
    port = await home.serve(device(), tcp=tcp)
    form = await home.enter_port(port.url)
    assert (form["step_id"], form["errors"]) == ("port", {"base": error})
    await asyncio.sleep(0.01)  # The server has yet to read that we have gone.
    assert not port.in_use
    assert not entries(hass)

    port.device = Monitor("generic_classic")
    form = await home.submit(form, {"device": port.url})
    assert (await home.submit(form, {}))["type"] is FlowResultType.CREATE_ENTRY


async def test_a_port_that_cannot_be_opened(hass, home, tmp_path):
    async def error(address):
        return (await home.enter_port(str(address)))["errors"]["base"]

    assert await error(tmp_path / "ttyUSB7") == "port_missing"
    (tmp_path / "notes").touch()
    assert await error(tmp_path / "notes") == "port_unusable"

    server = await home.serve(Monitor("generic_classic"), tcp=True)
    server.slam = True
    assert await error(server.url) == "port_lost"
    await server.stop()
    assert await error(server.url) == "port_refused"

    port = await home.serve(Monitor("generic_classic"))
    async with serialx.async_serial_for_url(port.url, baudrate=2400):
        assert await error(port.url) == "port_busy"

    # No file mode keeps root out, so the refusal is played at the system call.
    with patch("os.open", side_effect=PermissionError(13, "Permission denied")):
        assert await error(port.url) == "port_forbidden"
    assert not entries(hass)
    assert not port.in_use


async def test_an_unexpected_error_brings_the_form_back(home):
    home.expected_warnings.append("Unexpected error while probing")
    port = await home.serve(Monitor("generic_classic"))
    with plugged_in() as scan:
        scan.side_effect = [[], RuntimeError]
        assert (await home.enter_port(port.url))["errors"] == {"base": "unknown"}


async def test_closing_the_dialog_frees_the_port(hass, home):
    port, flows = await home.serve(Silence()), hass.config_entries.flow
    form = await home.start_flow("port")
    progress = await flows.async_configure(form["flow_id"], {"device": port.url})
    assert progress["type"] is FlowResultType.SHOW_PROGRESS
    await asyncio.sleep(1)
    assert port.in_use
    flows.async_abort(form["flow_id"])
    await asyncio.sleep(0.1)
    assert not port.in_use


@pytest.mark.parametrize(
    "typed",
    ["127.0.0.1:{}", " TCP://127.0.0.1:{}/ ", "socket://me:hunter2@127.0.0.1:{}"],
)
async def test_an_address_as_people_type_it(hass, home, caplog, typed):
    caplog.set_level(logging.DEBUG)
    port = await home.serve(Monitor("sp_1920_dual_hdmi"), tcp=True)
    form = await home.enter_port(typed.format(port.url.rpartition(":")[2]))
    entry = (await home.submit(form, {}))["result"]
    assert entry.data["device"] == port.url
    shown = json.dumps(await async_get_config_entry_diagnostics(hass, entry))
    assert "hunter2" not in caplog.text + entry.title + shown


async def test_a_proxys_key_is_not_shown_or_logged(home, caplog):
    caplog.set_level(logging.DEBUG)
    server = await home.serve(Silence(), tcp=True)
    await server.stop()
    place = server.url.replace("socket", "esphome")
    form = await home.enter_port(f"{place}/?port_name=rs232&key=hunter2")
    assert form["errors"] == {"base": "proxy_package"}
    assert form["description_placeholders"]["port"] == f"{place}/?port_name=rs232"
    assert "hunter2" not in caplog.text


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("  ", "address_empty"),
        ("moxa", "address_port"),
        ("fd00::5:4001", "address_ipv6"),
        ("http://moxa:4001", "address_scheme"),
        ("my port", "address_invalid"),
    ],
)
@pytest.mark.sampled(3)
async def test_a_mistyped_address(home, typed, error):
    assert (await home.enter_port(typed))["errors"] == {"base": error}


async def test_a_port_that_is_set_up_is_known_by_any_name(home, monitor, tmp_path):
    (tmp_path / "alias").symlink_to(home.port.url)
    names = [home.port.url, await asyncio.to_thread(os.readlink, home.port.url)]
    await home.install(Monitor("sp_1920_dual_hdmi"), name="Other", tcp=True)
    number = home.port.url.rpartition(":")[2]
    names += [
        f"{tmp_path}/alias",
        f"127.0.0.1:{number}",
        f"rfc2217://127.0.0.1:{number}",
    ]
    for name in names:
        assert (await home.enter_port(name))["reason"] == "already_configured"


async def test_two_dialogs_for_one_port_make_one_entry(hass, home):
    port = await home.serve(Monitor("generic_classic"))
    first, second = await home.enter_port(port.url), await home.enter_port(port.url)
    await home.submit(first, {})
    assert (await home.submit(second, {}))["reason"] == "already_configured"
    assert len(entries(hass)) == 1


async def test_another_integrations_port_is_neither_listed_nor_opened(hass, home):
    zigbee, free = await home.serve(Silence()), await home.serve(Silence())
    others = [
        MockConfigEntry(domain="zha", title=title, data={"device": {"path": path}})
        for title, path in (("Odd", "socket://no-port"), ("Zigbee", zigbee.url))
    ]
    for other in others:
        other.add_to_hass(hass)
        other.mock_state(hass, ConfigEntryState.LOADED)
    with plugged_in(adapter(zigbee.url, "Z"), adapter(free.url, "F")):
        search = await home.start_flow("search")
        form = await home.enter_port(zigbee.url)
    for other in others:
        other.mock_state(hass, ConfigEntryState.NOT_LOADED)
    (selector,) = search["data_schema"].schema.values()
    assert [option["value"] for option in selector.config["options"]] == [free.url]
    assert form["errors"] == {"base": "port_in_use"}
    assert form["description_placeholders"]["user"] == "Zigbee"
    assert zigbee.bytes_in == free.bytes_in == 0


async def test_searching_opens_only_the_ticked_ports(hass, home):
    devices = [Silence(), Monitor("avp_1600"), Monitor("hm_20t07"), Silence()]
    *ticked, unticked = ports = [await home.serve(device) for device in devices]
    with plugged_in(*(adapter(port.url, port.url) for port in ports)):
        form = await home.submit(await home.start_flow("search"), {})
        assert form["errors"] == {"base": "none_ticked"}
        form = await home.submit(form, {"ports": [port.url for port in ticked]})
        assert notes(form) == {"line_silent": ticked[0].url}
        await home.submit(form, {})
    assert [entry.title for entry in entries(hass)] == ["AVP-1600", "HM 20T07"]
    assert unticked.bytes_in == 0


async def test_a_search_that_finds_nothing(home):
    ports = [await home.serve(device) for device in (Silence(), Loopback())]
    with plugged_in(*(adapter(port.url, port.url) for port in ports)):
        form = await home.start_flow("search")
        form = await home.submit(form, {"ports": [port.url for port in ports]})
        assert form["errors"] == {"base": "nothing_found"}
        form = await home.submit(form, {"ports": [ports[1].url]})
        assert (form["step_id"], form["errors"]) == ("search", {"base": "line_looped"})


async def test_a_search_without_free_ports_asks_for_an_address(home, monitor):
    with plugged_in(adapter(home.port.url, "A")):
        form = await home.start_flow("search")
    assert (form["step_id"], form["errors"]) == ("port", {"base": "no_free_ports"})
