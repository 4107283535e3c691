"""A later serialx may lack any of the names that the ser2net workaround uses."""

import subprocess
import sys

import pytest
from serialx.platforms import serial_rfc2217
from serialx.platforms.serial_rfc2217 import types

from custom_components.digital_view.digitalview import probe
from custom_components.digital_view.digitalview.simulator import Monitor, serve_tcp
from custom_components.digital_view.digitalview.transport import rfc2217
from tests.support.docs import ROOT

MODULES = (serial_rfc2217.__name__, types.__name__)
LOSSES = {
    "package": lambda change: change.setitem(sys.modules, MODULES[0], None),
    "types": lambda change: change.setitem(sys.modules, MODULES[1], None),
    "transport": lambda change: change.delattr(
        serial_rfc2217, "RFC2217SerialTransport"
    ),
    "method": lambda change: change.setattr(
        serial_rfc2217, "RFC2217SerialTransport", type("Renamed", (), {})
    ),
    "line_mask": lambda change: change.delattr(types, "SetLinestateMaskCmd"),
    "modem_mask": lambda change: change.delattr(types, "SetModemstateMaskCmd"),
}


@pytest.fixture(autouse=True)
def _look_afresh():
    rfc2217.transport_class.cache_clear()
    yield
    rfc2217.transport_class.cache_clear()


@pytest.mark.parametrize("loss", LOSSES)
async def test_other_servers_still_work(monkeypatch, caplog, loss):
    LOSSES[loss](monkeypatch)
    for speaks, lines in ((False, 0), (True, 1), (True, 1)):
        async with await serve_tcp(Monitor("avp_1600"), rfc2217=speaks) as port:
            port.answers_masks = True
            assert (await probe(port.url)).monitors
        assert caplog.text.count("may not work with ser2net 4.3") == lines


def test_the_library_loads_without_them():
    program = (
        f"import sys, serialx; sys.modules.update(dict.fromkeys({MODULES}));"
        "sys.path.append('custom_components/digital_view');"
        "import digitalview.cli; print(digitalview.Display.__name__)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", program], cwd=ROOT)
        == b"Display\n"
    )
