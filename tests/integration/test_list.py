"""Set-up from a pasted list."""

import pytest

from custom_components.digital_view.digitalview.simulator import Bus, Monitor, Silence
from homeassistant.helpers import area_registry as ar, device_registry as dr


async def paste(home, rows):
    return await home.submit(await home.start_flow("list"), {"rows": rows})


def devices(hass):
    areas = {one.id: one.name for one in ar.async_get(hass).async_list_areas()}
    return {
        one.name: areas.get(one.area_id)
        for entry in hass.config_entries.async_entries("digital_view")
        for one in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    }


async def test_each_gets_its_name_and_area_and_the_list_can_be_pasted_again(hass, home):
    ar.async_get(hass).async_create("Bridge", aliases={"Helm"})
    kinds = (Monitor("avp_1600"), Monitor("svx_4096"), Silence())
    a, b, c = [(await home.serve(one, tcp=True)).url[9:] for one in kinds]
    rows = (
        f"Area\tName\tPort\r\nhelm\tPlotter\t{a}\r\nGalley\tTV, aft\t{b}\r\n\tLate\t{c}"
    )
    form = await paste(home, rows)
    assert "name" not in form["data_schema"].schema
    await home.submit(form, {})
    assert devices(hass) == {"Plotter": "Bridge", "TV, aft": "Galley"}
    assert home.state("media_player.plotter") or home.state(
        "media_player.bridge_plotter"
    )
    home.port.device = Monitor("avp_1600")
    await home.submit(await paste(home, rows), {})
    assert devices(hass) == {"Plotter": "Bridge", "TV, aft": "Galley", "Late": None}


async def test_the_units_of_a_bus(hass, home):
    port = await home.serve(Bus(Monitor("hm_20t07", address=n) for n in (1, 2, 3)))
    rows = f"port,address,name,area\n{port.url},1,Radar,Bridge\n{port.url},2,Conning,"
    await home.submit(await paste(home, rows), {"name": "Helm"})
    assert devices(hass) == {"Radar": "Bridge", "Conning": None, "Helm 3": None}


@pytest.mark.parametrize(
    ("rows", "errors", "cell"),
    [
        (
            "127.0.0.1,Plotter",
            {"base": "rack_cell", "rows": "address_port"},
            "127.0.0.1",
        ),
        ("127.0.0.1:4401,A\n127.0.0.1:4402,a", {"base": "rack_twice"}, "a"),
        ("127.0.0.1:4401,chart  display", {"base": "rack_taken"}, "chart display"),
        ("127.0.0.1:4401-4440\n127.0.0.1:4501-4525", {"base": "address_count"}, None),
    ],
)
async def test_a_mistake_is_named(home, rows, errors, cell):
    await home.install(Monitor("avp_1600"))
    form = await paste(home, rows)
    assert (form["errors"], form["description_placeholders"].get("cell")) == (
        errors,
        cell,
    )
