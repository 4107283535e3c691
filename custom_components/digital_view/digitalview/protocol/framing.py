"""The plain line and the SCOM envelope: bytes in, replies out. No I/O.

Matching keeps no state. It looks for the reply to one request anywhere in what
has arrived since, so no noise or broken frame can put it out of step.
"""

from collections.abc import Iterator
from enum import IntEnum, auto
import re
from typing import NamedTuple

from .grammar import CONTROLLER, Request

BROADCAST = 0xFF
BUS_ADDRESSES = range(16)
MAX_DATA = 74

_COMMAND, _ACK, _NAK = 0x07, 0x06, 0x15
_HEADER = 7
_REPLY_START = re.compile(b"[%c%c]" % (_ACK, _NAK))


class Progress(IntEnum):
    """How far a reply has come."""

    NOTHING = auto()
    STARTED = auto()
    ENOUGH = auto()  # Valid as it is, but more may follow.
    COMPLETE = auto()
    EMPTY = auto()  # The envelope answered without the controller's value.
    REJECTED = auto()


class Match(NamedTuple):
    """The best reading of the bytes so far."""

    progress: Progress
    answer: bytes = b""


NOTHING = Match(Progress.NOTHING)
_STARTED = Match(Progress.STARTED)


def encode(request: Request, address: int | None) -> bytes:
    """Return the bytes to send. An address means the SCOM envelope."""
    if request.sent_as or address is None:
        return request.sent_as or request.payload
    header = bytes([_COMMAND, address, *request.via, len(request.payload)])
    return _summed(header) + (_summed(request.payload) if request.payload else b"")


def match(request: Request, address: int | None, received: bytes) -> Match:
    """Find the reply to a request among the bytes that followed it."""
    if address is None:
        return _match_plain(request, received)
    return _match_scom(request, address, received)


def senders(received: bytes) -> list[int]:
    """Return the address of each whole SCOM reply."""
    return [header[1] for header, data in _frames(received) if data is not None]


def is_collision(received: bytes, sent: bytes) -> bool:
    """Tell whether unreadable bytes are enough to be replies that overlap.

    A key's echo at the wrong speed is one byte, which is heard as five at most.
    """
    return len(received.removeprefix(sent)) >= _HEADER


def _summed(data: bytes) -> bytes:
    return data + bytes([~sum(data) & 0xFF])


def _longest_answer(request: Request, tail: bytes) -> bytes | None:
    for size in range(min(len(tail), request.width), -1, -1):
        if request.answer.fullmatch(tail, 0, size):
            return tail[:size]
    return None


def _match_plain(request: Request, received: bytes) -> Match:
    tail = received.removeprefix(request.payload)
    is_alone = len(received) > len(tail) == request.width and tail.isascii()
    if is_alone and request.answer.fullmatch(tail):
        return Match(Progress.COMPLETE, tail)
    return _search_plain(request, received)


def _search_plain(request: Request, received: bytes) -> Match:
    # Only opcodes have the top bit set, so a reply starts at one. Some boards
    # answer in lower case.
    echo, folded = request.payload.upper(), received.upper()
    best = NOTHING
    start = len(received)
    while echo and (start := folded.rfind(echo[:1], 0, start)) >= 0:
        if not folded.startswith(echo, start):
            if echo.startswith(folded[start:]):
                best = _STARTED
            continue
        tail = received[start + len(echo) :]
        answer = _longest_answer(request, tail)
        if answer is None:
            if best is NOTHING and len(tail) < request.width and tail.isascii():
                best = _STARTED
        elif len(answer) == request.width:
            return Match(Progress.COMPLETE, answer)
        elif best.progress is not Progress.ENOUGH:
            best = Match(Progress.ENOUGH, answer)
    return best


def _frames(received: bytes) -> Iterator[tuple[bytes, bytes | None]]:
    """Yield the header and data of each reply. Data is None until it is whole."""
    for found in _REPLY_START.finditer(received):
        header = received[found.start() : found.start() + _HEADER]
        if len(header) < _HEADER:
            yield header, None
        elif header == _summed(header[:-1]) and header[5] <= MAX_DATA:
            size = header[5] + 1 if header[5] else 0
            body = received[found.start() + _HEADER :][:size]
            if len(body) < size:
                yield header, None
            elif not body or body == _summed(body[:-1]):
                yield header, body[:-1]


def _match_scom(request: Request, address: int, received: bytes) -> Match:
    best = NOTHING
    for header, data in _frames(received):
        # A broadcast is answered from the unit's own address.
        sender = header[1:2] if address == BROADCAST else bytes([address])
        if not (sender + request.via).startswith(header[1:5]):
            continue
        if data is None:
            best = _STARTED if best is NOTHING else best
        elif (found := _read_frame(request, header[0], data)) is not NOTHING:
            if found.progress is Progress.COMPLETE:
                return found
            best = found
    return best


def _read_frame(request: Request, kind: int, data: bytes) -> Match:
    sent = request.payload if request.echoed else b""
    echo, tail = data[: len(sent)], data[len(sent) :]
    in_controller = request.via == CONTROLLER
    same = echo.upper() == sent.upper() if in_controller else echo == sent
    if data and not same:
        return NOTHING  # The late reply to another request.
    if kind == _NAK:
        return Match(Progress.REJECTED)
    answer = _longest_answer(request, tail)
    if answer is None or (in_controller and not data):
        return Match(Progress.EMPTY)
    return Match(Progress.COMPLETE, answer)
