"""Plays a recording of a real monitor."""

from collections import deque
from collections.abc import Iterable
import re
from typing import NamedTuple

from . import scom
from .device import Device
from .grammar import FIRST_OPCODE

# A value: one character that is no verb, or a run of hex digits or input codes.
_VALUE = re.compile(rb"[0-9A-Qa-f]|[0-9A-HPa-f]{2,}")
_TRAILER = re.compile(rb"[\r\n>].*", re.DOTALL)  # A line end or a prompt.
_LONGEST_COMMAND = 82


class _Setting(NamedTuple):
    """A query that was answered with a value, and so can be set."""

    query: bytes  # As it was sent.
    width: int
    delay: float
    answered_from: int | None  # None on a plain line.


class Replay(Device):
    """Answers each recorded command with the recorded bytes, after the recorded time.

    A command that was recorded several times gets its answers in turn, and then the
    last one again. A setting whose query was recorded can also be set.
    """

    def __init__(
        self, baud: int, exchanges: Iterable[tuple[bytes, bytes, float]]
    ) -> None:
        self.baud = baud
        self._answers: dict[bytes, deque[tuple[bytes, float]]] = {}
        self._settings: dict[tuple[int | None, bytes], _Setting] = {}
        self._enveloped = False
        self._frames = scom.FrameReader()
        self._command = b""
        for sent, received, delay in exchanges:
            self._answers.setdefault(sent, deque()).append((received, delay))
            self._learn(sent, received, delay)

    def hear(self, byte: int, now: float) -> None:
        """Take one byte, and answer if it completes something that was recorded."""
        if self._enveloped:
            if frame := self._frames.feed(byte, now):
                bare = frame.data if frame.intact and frame.letters == "MCC" else b""
                self._answer(frame.raw, frame.address, bare, now)
            return
        if byte >= FIRST_OPCODE:
            self._command = b""
        if len(self._command) < _LONGEST_COMMAND:
            self._command += bytes([byte])
            self._answer(self._command, None, self._command, now)

    def _learn(self, sent: bytes, received: bytes, delay: float) -> None:
        request = _first_frame(sent, scom.ATTN)
        reply = _first_frame(received.removeprefix(sent), scom.ACK)
        if request and reply:
            self._enveloped = True
            address, answered_from = request.address, reply.address
            command, answer = request.data, reply.data
        else:
            address, answered_from, command, answer = None, None, sent, received
        value = _TRAILER.sub(b"", answer[len(command) :])
        echoed = answer.startswith(command)
        if command.endswith(b"?") and echoed and _VALUE.fullmatch(value):
            setting = _Setting(sent, len(value), delay, answered_from)
            self._settings[address, command[:-1]] = setting

    def _answer(self, raw: bytes, address: int | None, bare: bytes, now: float) -> None:
        recorded = self._answers.get(raw)
        change = self._find_set(address, bare)
        if not (recorded or change) or self.line.loses(None):
            return
        if change:
            setting, code, value = change
            new = _wrap(setting, code + b"?" + value), setting.delay
            self._answers[setting.query] = deque([new])
            reply, delay = _wrap(setting, bare + value), setting.delay
        if recorded:
            reply, delay = recorded.popleft() if len(recorded) > 1 else recorded[0]
        if reply:
            self.line.reply(reply, now + delay, None)

    def _find_set(
        self, address: int | None, command: bytes
    ) -> tuple[_Setting, bytes, bytes] | None:
        for split in range(1, len(command)):
            code, value = command[:split], command[split:]
            setting = self._settings.get((address, code))
            if setting and len(value) == setting.width and _VALUE.fullmatch(value):
                return setting, code, value
        return None


def _first_frame(data: bytes, start: int) -> scom.Frame | None:
    reader = scom.FrameReader(start)
    frames = (reader.feed(byte, 0.0) for byte in data)
    return next((frame for frame in frames if frame and frame.intact), None)


def _wrap(setting: _Setting, answer: bytes) -> bytes:
    if setting.answered_from is None:
        return answer
    return scom.build(scom.ACK, setting.answered_from, "MCC", answer)
