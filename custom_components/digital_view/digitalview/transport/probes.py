"""The only frames that may go out before a monitor has shown that the speed is right.

At the wrong speed a question arrives as other bytes, which can be a key, the menu
lock or a factory reset. What arrives depends on the bytes around it, so a frame that
is dangerous as the manuals print it gets *padding*: ASCII before or after it, which
is part of no command. That a monitor skips such bytes is (I).

The padding has no meaning. It was found by trying bytes on the simulator's receiver,
and `tests/library/test_probe_table.py` plays every row to every model at every speed.
"""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from ..protocol import commands as c, framing
from ..protocol.framing import BROADCAST
from ..protocol.grammar import Request


class Risk(Enum):
    """The worst that a board at another speed makes of a frame without padding."""

    NONE = auto()
    KEY = auto()  # One arrow key, so it may go out a few times.
    MORE = auto()  # It never goes out like that.


class Probe(NamedTuple):
    """A frame that may go out."""

    padded: bytes | None  # No board acts on this at a wrong speed.
    at_9600: Risk  # Where we have set the port to 9600 baud.
    at_any: Risk  # Where a serial server has a speed of its own.


_NONE, _KEY, _MORE = Risk
_MAKER, _IS_ON, _TURN_ON = c.MAKER.query(), c.POWER.ask(b"?"), c.POWER.change(b"1")

# A request, the padding before and after it in hex, and its two risks. On the plain
# line a key counts as too much, since a monitor is found there without these.
_PLAIN = (
    (c.HELLO, "", "", _NONE, _NONE),
    (c.ACKNOWLEDGES_ON, "", "5D", _NONE, _MORE),
    (c.availability(c.BRIGHTNESS), "", "04 4D", _NONE, _MORE),
    (c.BOARD_NUMBER.query(), "3E", "5B", _NONE, _MORE),
    (_IS_ON, "", "21 20 5D", _MORE, _MORE),
    (_TURN_ON, "", "5B", _NONE, _MORE),
)
_BROADCAST = (
    (_MAKER, "2C 1D 6F 13 5A 31", "", _NONE, _KEY),
    (c.HELLO, "24 4F 4B 37", "", _NONE, _KEY),
    (c.ACKNOWLEDGES_ON, "2C 7F 6F", "", _KEY, _KEY),
    (_IS_ON, "3F 25 7B 38 48", "", _NONE, _MORE),
    (_TURN_ON, "29 04 1B", "6A 76", _KEY, _MORE),
)
# For each bus address, the padding before MAN and its risk at any speed. At twice a
# board's speed, 5, 7, 13 and 15 arrive as a factory reset, and those from 8 up can
# finish a command that the last probe began.
_ADDRESSED = (
    ("7F 47 6E", _KEY),
    ("0E 4E 5B 62 20", _KEY),
    ("2E 6B 4B 37 6E", _KEY),
    ("0E 0E 2F 4E 66", _KEY),
    ("2E 7D 3F 14 37", _KEY),
    ("0C 4C 3F 4D 22", _MORE),
    ("5F 45 6E", _KEY),
    ("4C 4E 3B 22 21", _MORE),
    ("5F 45 6E", _MORE),
    ("6E 3E 7B 42 22", _MORE),
    ("0F 0C 2B 02 3A", _MORE),
    ("0E 0E 3F 73 39", _MORE),
    ("2C 39 4B 44 14", _MORE),
    ("4F 0D 4A", _MORE),
    ("2F 45 68", _MORE),
    ("3E 05 42", _MORE),
)


def bad_checksum(address: int) -> Request:
    """Return a frame that a unit refuses with a NAK (P), even in standby (I)."""
    frame = framing.encode(_MAKER, address)
    return replace(_MAKER, sent_as=frame[:-1] + bytes([frame[-1] ^ 1]))


def _rows() -> Iterator[tuple[bytes, Probe]]:
    def row(frame: bytes, before: str, after: str, *risks: Risk) -> tuple[bytes, Probe]:
        padded = bytes.fromhex(before) + frame + bytes.fromhex(after)
        return frame, Probe(padded, *risks)

    for address, table in ((None, _PLAIN), (BROADCAST, _BROADCAST)):
        for request, before, after, at_9600, at_any in table:
            yield row(framing.encode(request, address), before, after, at_9600, at_any)
    for address, (before, at_any) in enumerate(_ADDRESSED):
        yield row(framing.encode(_MAKER, address), before, "", _NONE, at_any)
        yield row(bad_checksum(address).sent_as, before, "", _MORE, _MORE)
        for request in (c.HELLO, _IS_ON):
            yield framing.encode(request, address), Probe(None, _NONE, _MORE)


PROBES = dict(_rows())
# Telnet's WILL BINARY. Only a verb draws a word from a telnet server that waits for
# its client, and behind a raw server every such verb is an arrow key.
TELNET_PROBE = b"\xff\xfb\x00"
