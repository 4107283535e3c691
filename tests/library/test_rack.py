"""A list of a rack, and its names on the command line."""

import shutil

import pytest

from custom_components.digital_view.digitalview import InvalidInputError
from custom_components.digital_view.digitalview.cli.notebook import state_folder
from custom_components.digital_view.digitalview.rack import RackRow, parse_rack
from custom_components.digital_view.digitalview.simulator import Monitor, serve_tcp
from tests.support.docs import ROOT

A, B = "127.0.0.1:4401", "127.0.0.1:4402"


@pytest.mark.parametrize(
    "text",
    [
        f"{A},Plotter\n{B},Radar #2",
        f"\ufeffPort;Name;Notes\r\n{A};Plotter;x\r\n;;\r\n{B};Radar #2;\r\n",
        f'sep=,\n"name","port"\n"Plotter","{A}"\n"Radar #2","{B}"',
        f"# Ours\r{A}\t Plotter \r\r{B}\tRadar\u00a0#2\t\t",
        f"{A}, Plotter  # Port side\n{B}, Radar #2\n{A}",
    ],
)
def test_a_list_as_it_is_saved(text):
    assert parse_rack(text) == [
        RackRow(f"socket://{A}", "Plotter"),
        RackRow(f"socket://{B}", "Radar #2"),
    ]


@pytest.mark.parametrize(
    ("text", "reason", "said"),
    [
        (f"{A}\nPlotter,{B}", "rack_cell", "Line 2"),
        (f"{A},One\n{A},Two", "rack_twice", A),
        (f"{A},{'x' * 61}", "rack_name", "xxx"),
        (f"{A},a,b,c", "rack_extra", '"c"'),
        (f"port,address\n{A},16", "rack_unit", '"16"'),
        ("name,area\na,b", "rack_header", "port"),
        ("# Nothing", "rack_empty", "no port"),
        ("x" * 70_000, "address_count", "64"),
    ],
    ids=lambda one: one[:20],
)
def test_a_mistake_is_quoted(text, reason, said):
    with pytest.raises(InvalidInputError, match=said) as caught:
        parse_rack(text)
    assert caught.value.reason == reason


async def test_names_show_and_stand_for_ports(cli, tmp_path):
    file = tmp_path / "rack.csv"
    async with (
        await serve_tcp(Monitor("avp_1600")) as one,
        await serve_tcp(Monitor("svx_4096")) as two,
    ):
        file.write_text(f"{one.url},Brücke\n{two.url},=Radar\n", encoding="cp1252")
        status = await cli("status", f"@{file}", "--csv")
        assert "'=Radar" in status.out
        file.write_text(status.out, encoding="utf-16")
        lines = (await cli("get", f"@{file}", "volume")).out.splitlines()
        assert [line[:6] for line in lines] == ["Brücke", "=Radar"]
        assert (await cli("set", "BRÜCKE", "backlight", "20")).code == 0
        assert (one.device.light, two.device.light) == (0.2, 1)


async def test_version_1_of_the_names(cli):
    (folder := state_folder()).mkdir(parents=True)
    shutil.copy(ROOT / "tests/stored/names-1.json", folder / "names.json")
    assert "/dev/ttyNONE0 does not exist" in (await cli("get", "plotter")).err


def test_ports_that_have_a_comma_between_them_or_in_them():
    assert [row.port[-4:] for row in parse_rack(f"{A}, 4405")] == ["4401", "4405"]
    assert parse_rack("/dev/ttyUSB0,Plotter") == [RackRow("/dev/ttyUSB0", "Plotter")]
    assert len(parse_rack("/dev/serial/by-id/usb-A,_Inc._UART-if00")) == 1
    with pytest.raises(InvalidInputError, match="64"):
        parse_rack("127.0.0.1:4401-4500,Wall")
