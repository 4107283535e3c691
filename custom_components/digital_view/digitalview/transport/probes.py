"""The only frames that may go out before a monitor has shown that the speed is right.

At the wrong speed a question arrives as other bytes, which can be a key, the menu
lock or a factory reset. What arrives depends on the bytes around it, so a plain
question that is dangerous as the manuals print it gets *padding*: ASCII before or
after it, which is part of no command. That a monitor skips such bytes is (I).

A frame of the envelope is never padded. It is so long that padding which makes it
harmless on one kind of receiver can make it a factory reset on another.

`tests/library/test_probe_table.py` plays every row to every model at every speed,
on both of the simulator's receivers.
"""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from ..protocol import commands as c, framing
from ..protocol.framing import BROADCAST, BUS_ADDRESSES
from ..protocol.grammar import Request


class Risk(Enum):
    """The worst that a board at another speed makes of a frame without padding."""

    NONE = auto()
    KEY = auto()  # One arrow key.
    MORE = auto()  # The frame never goes out like that.


class Probe(NamedTuple):
    """A frame that may go out."""

    at_9600: Risk  # Where the port is known to run at 9600 baud.
    at_any: Risk  # Where a serial server has a speed of its own.
    padded: bytes | None = None  # No board acts on this at a wrong speed.


def bad_checksum(address: int) -> Request:
    """Return a frame that a unit refuses with a NAK (P), even in standby (I)."""
    # A unit without an address may know no command but MCC.
    request = c.HELLO if address == BROADCAST else _MAKER
    frame = framing.encode(request, address)
    return replace(request, sent_as=frame[:-1] + bytes([frame[-1] ^ 1]))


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
    (_MAKER, _NONE, _KEY),
    (c.HELLO, _NONE, _KEY),
    (bad_checksum(BROADCAST), _NONE, _KEY),
    (c.ACKNOWLEDGES_ON, _KEY, _MORE),
    (_IS_ON, _NONE, _MORE),
    (_TURN_ON, _KEY, _MORE),
)


def _rows() -> Iterator[tuple[bytes, Probe]]:
    for request, before, after, at_9600, at_any in _PLAIN:
        frame = framing.encode(request, None)
        padded = bytes.fromhex(before) + frame + bytes.fromhex(after)
        yield frame, Probe(at_9600, at_any, padded)
    for request, at_9600, at_any in _BROADCAST:
        yield framing.encode(request, BROADCAST), Probe(at_9600, at_any)
    # At twice a board's speed, MAN for 5, 7, 13 or 15 arrives as a factory reset.
    for address in BUS_ADDRESSES:
        for request in (_MAKER, bad_checksum(address), c.HELLO, _IS_ON):
            yield framing.encode(request, address), Probe(_NONE, _MORE)


PROBES = dict(_rows())
# Telnet's WILL BINARY. Only a verb draws a word from a telnet server that waits for
# its client, and behind a raw server every such verb is an arrow key.
TELNET_PROBE = b"\xff\xfb\x00"
