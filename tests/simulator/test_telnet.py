"""The server's side of RFC 2217."""

import pytest

from custom_components.digital_view.digitalview.simulator.telnet import Telnet

# Binary, an option that it lacks, a no-op, 2400 baud, a state mask, and data.
SENT = "FFFB00 FFFD01 FFF1 FFFA2C0100000960FFF0 FFFA2C0BFFFFFFF0 81FFFF3F"
ANSWERED = "FFFD00 FFFC01 FFFA2C6500000960FFF0"


@pytest.mark.parametrize("size", [1, 2, 5, 100])
def test_commands_are_answered_and_kept_off_the_line_in_any_pieces(size):
    telnet, sent = Telnet(), bytes.fromhex(SENT)
    found = [telnet.feed(sent[at : at + size]) for at in range(0, len(sent), size)]
    data, answer = map(b"".join, zip(*found, strict=True))
    assert (data, answer, telnet.baud) == (b"\x81\xff?", bytes.fromhex(ANSWERED), 2400)
