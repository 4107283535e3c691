"""An installer's dozen: adding them in one go, and telling them apart."""

import asyncio
import socket

import pytest

from custom_components.digital_view.const import DOMAIN
from custom_components.digital_view.digitalview.simulator import (
    Bus,
    Loopback,
    Monitor,
    Silence,
)
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from tests.support.home import found, notes


def titles(hass):
    return [entry.title for entry in hass.config_entries.async_entries(DOMAIN)]


def default_name(form):
    return form["data_schema"]({})["name"]


async def avp(home):
    return (await home.serve(Monitor("avp_1600"))).url


async def server(home, devices):
    """Serve devices on a run of TCP ports, and return its first number."""
    for _ in range(20):
        with socket.create_server(("127.0.0.1", 0)) as free:
            first = free.getsockname()[1]
        try:
            for number, device in enumerate(devices, first):
                await home.serve(device, tcp=True, port=number)
        except OSError, OverflowError:
            continue
        return first
    raise AssertionError("There is no run of free ports")


async def test_like_monitors_get_names_of_their_own(hass, home):
    forms = [await home.enter_port(await avp(home)) for _ in range(2)]
    for form in forms:  # Both dialogs were open at once.
        await home.submit(form, {"name": default_name(form)})
    third = await home.enter_port(await avp(home))
    assert default_name(third) == "AVP-1600 C"
    await home.submit(third, {"name": " "})
    assert titles(hass) == ["AVP-1600", "AVP-1600 B", "AVP-1600 C"]
    assert home.state("sensor.avp_1600_c_connection") == "ok"


async def test_a_typed_name(hass, home, monitor):
    dr.async_get(hass).async_update_device(home.device.id, name_by_user="Plotter")
    form = await home.enter_port(await avp(home))
    for name, error in (
        ("chart  DISPLAY ", "name_taken"),
        ("Plotter", "name_taken"),
        ("x" * 61, "name_invalid"),
        ("Radar\0", "name_invalid"),
    ):
        form = await home.submit(form, {"name": name})
        assert form["errors"] == {"name": error}
    assert (await home.submit(form, {"name": " Pont  arrière"}))[
        "title"
    ] == "Pont arrière"
    assert home.state("media_player.pont_arriere") == "on"


async def test_a_range_is_searched_side_by_side_and_added_at_once(hass, home):
    monitors = [Monitor("avp_1600") for _ in range(17)]
    first = await server(home, monitors)
    began = hass.loop.time()
    await home.enter_port(f"127.0.0.1:{first + 16}")
    one, began = hass.loop.time() - began, hass.loop.time()
    form = await home.enter_port(f"127.0.0.1:{first}-{first + 15}")
    assert hass.loop.time() - began < 2 * one  # On the test's own clock.
    assert len(found(form)) == 16

    result = await home.submit(form, {"name": "Wall"})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert result["title"] == f"Wall {first}"
    assert titles(hass) == [f"Wall {first + n}" for n in range(16)]
    assert {one.source for one in hass.config_entries.async_entries(DOMAIN)} == {"user"}
    assert len(hass.config_entries.flow.async_progress()) == 1  # The search of one.
    await home.set(f"number.wall_{first + 9}_volume", 0)
    assert [n for n, one in enumerate(monitors) if one["volume"] == 0] == [9]


async def test_it_says_which_ports_gave_nothing_and_why(hass, home):
    devices = [Silence(), Monitor("hm_20t07"), Loopback(), Silence(), Silence()]
    first = await server(home, [*devices, Monitor("avp_1600"), Monitor("avp_1600")])
    await home.ports[-3].stop()
    await home.add(home.ports[-1].url)
    form = await home.enter_port(f"127.0.0.1:{first}-{first + 6}")
    at = [f"127.0.0.1:{first + n}" for n in range(7)]
    assert found(form) == [(at[1], "HM 20T07", "0"), (at[5], "AVP-1600", "\u2013")]
    assert notes(form) == {
        "line_silent": f"{at[0]}, {at[3]}",
        "line_looped": at[2],
        "port_refused": at[4],
        "already_configured": at[6],
    }
    await home.submit(form, {})
    assert titles(hass) == ["Chart display", "HM 20T07", "AVP-1600"]


async def test_a_list_in_which_nothing_answers(home, tmp_path):
    silent = (await home.serve(Silence())).url
    form = await home.enter_port(f"{silent}, {tmp_path}/[x](y)")
    assert (form["step_id"], form["errors"]) == ("port", {"base": "nothing_found"})
    assert notes(form) == {"line_silent": silent, "port_missing": f"{tmp_path}/[x](y)"}
    form = await home.submit(form, {"device": await avp(home), silent: {}})
    assert (form["step_id"], notes(form)) == ("confirm", {})


async def test_one_port_under_two_names_is_one_monitor(hass, home, tmp_path):
    (tmp_path / "alias").symlink_to(port := await avp(home))
    await home.submit(await home.enter_port(f"{port}; {tmp_path}/alias"), {})
    assert titles(hass) == ["AVP-1600"]
    assert (await home.enter_port(f"{port} {port}"))["reason"] == "already_configured"


async def test_a_corrected_model_goes_for_all_that_had_the_guess(hass, home):
    boards = ("avp_1600", "dvs_1600", "dvs_1600")
    ports = [(await home.serve(Monitor(board))).url for board in boards]
    form = await home.enter_port(",".join(ports))
    assert notes(form) == {"guess": f"{ports[1]}, {ports[2]}"}
    await home.submit(form, {"model": "dvs_1600"})
    assert titles(hass) == ["AVP-1600", "DVS-1600 A", "DVS-1600 B"]


async def test_a_port_that_was_taken_meanwhile_is_left_out(hass, home):
    ports = [await avp(home), await avp(home)]
    form = await home.enter_port(", ".join(ports))
    await home.add(ports[0])
    assert (await home.submit(form, {}))["data"]["device"] == ports[1]
    assert len(titles(hass)) == 2


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ("127.0.0.1:4001-4065", "address_count"),
        ("127.0.0.1:4016-4001", "address_range"),
        ("127.0.0.1:4001, moxa", "address_port"),
    ],
)
async def test_a_mistyped_list_opens_nothing(home, typed, error):
    port = await home.serve(Silence())
    form = await home.enter_port(f"{port.url}, {typed}")
    assert (form["errors"], port.bytes_in) == ({"base": error}, 0)


async def test_reconfigure_takes_one_port(home, monitor):
    form = await home.reconfigure(f"{home.port.url}, {await avp(home)}")
    assert form["errors"] == {"base": "one_port"}


async def test_reconfigure_onto_a_port_that_was_taken_meanwhile(home, monitor):
    form = await home.reconfigure(port := await avp(home))
    await home.add(port, name="Other")
    assert (await home.submit(form, {}))["reason"] == "already_configured"


async def test_every_dialog_has_the_name_that_its_owner_gave(hass, home, monitor):
    await home.act("save_preset", name="Day")
    await home.port.unplug()
    await asyncio.sleep(630)
    name = "*Radar* <b>"
    dr.async_get(hass).async_update_device(home.device.id, name_by_user=name)
    await asyncio.sleep(6)
    (repair,) = ir.async_get(hass).issues.values()
    assert repair.translation_placeholders["name"] == name

    menu = await hass.config_entries.options.async_init(home.entry.entry_id)
    forms = [await home.options_form(group) for group in menu["menu_options"]]
    assert menu["description_placeholders"] == {"monitor": r"\*Radar\* \<b\>"}
    for form in (*forms, await home.entry.start_reconfigure_flow(hass)):
        assert form["description_placeholders"]["name"] == name
    await home.port.plug()
    home.port.device = Monitor("avp_1600")
    form = await home.reconfigure(home.port.url)
    assert form["description_placeholders"]["name"] == name
    assert notes(form)["replaced"] == name  # A box's title is no Markdown.


async def test_the_dialog_has_no_words_in_the_systems_language(hass, home):
    """The frontend looks each text up for its user, who may speak another."""
    boards = (Monitor("avp_1600"), Monitor("dvs_1600"), Silence())
    ports = [(await home.serve(board)).url for board in boards]
    shown = []
    for hass.config.language in ("en", "de"):
        form = await home.enter_port(", ".join(ports))
        shown.append((form["description_placeholders"], notes(form)))
    assert shown[0] == shown[1]
    assert found(form) == [(ports[0], "AVP-1600", "\u2013"), (ports[1], "?", "\u2013")]


async def test_the_causes_of_several_failures_are_translated(hass, home):
    hass.config.language = "de"
    await home.submit(
        await home.enter_port(f"{await avp(home)}, {await avp(home)}"), {}
    )
    with pytest.raises(ServiceValidationError) as raised:
        await home.call("digital_view.apply_preset", "all", name="Nacht")
    assert "keine Voreinstellung" in raised.value.translation_placeholders["causes"]


async def test_none_of_them_counts_as_a_room_light(hass, home):
    ports = [await avp(home), await avp(home)]
    form = await home.enter_port(", ".join(ports))
    assert form["data_schema"]({})["room_light"] is False
    await home.submit(form, {"room_light": False})
    entries, registry = hass.config_entries.async_entries(DOMAIN), dr.async_get(hass)
    devices = [
        dr.async_entries_for_config_entry(registry, one.entry_id)[0].id
        for one in entries
    ]
    await home.call("light.turn_off", device_id=devices)
    assert [port.device.light for port in home.ports] == [1, 1]
    await home.call("light.turn_off", "light.avp_1600_b_backlight")
    assert [port.device.light for port in home.ports] == [1, 0]


async def test_a_units_name_outlasts_its_neighbours(hass, home):
    units = {address: Monitor("hm_20t07", address=address) for address in (1, 4, 7)}
    await home.install(Bus([units[1]]), name="Helm")

    async def reconfigure(*addresses):
        home.port.device = Bus([units[address] for address in addresses])
        form = await home.reconfigure(home.port.url)
        await home.submit(form, {})
        return notes(form)

    def names():
        return {device.name for device in home.devices}

    assert await reconfigure(1, 4) == {"unit_new": "Helm 4 (4)"}
    assert names() == {"Helm", "Helm 4"}
    said = await reconfigure(4, 7)
    assert said == {"unit_new": "Helm 7 (7)", "unit_silent": "Helm (1)"}

    for name in ("Helm", "Helm 7"):
        await home.delete_device(next(d for d in home.devices if d.name == name))
    assert names() == {"Helm 4"}
    assert (await reconfigure(1))["unit_silent"] == "Helm 4 (4)"
    assert names() == {"Helm 1", "Helm 4"}


async def test_a_lone_unit_that_has_another_address_now(home):
    await home.install(Monitor("hm_20t07", address=1), name="Helm")
    home.port.device = Monitor("hm_20t07", address=9)
    form = await home.reconfigure(home.port.url)
    assert notes(form) == {"unit_moved": "Helm (9)"}
    await home.submit(form, {})
    assert [device.name for device in home.devices] == ["Helm"]
