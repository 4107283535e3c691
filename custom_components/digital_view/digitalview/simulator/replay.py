"""Plays a recording of a real monitor."""

from collections import deque
from collections.abc import Iterable, Mapping
import re
from typing import NamedTuple

from . import scom
from .device import Device
from .grammar import FIRST_OPCODE

# A value: one character that is no verb, or a run of hex digits or input codes.
_VALUE = re.compile(rb"[0-9A-Qa-f]|[0-9A-HPa-f]{2,}")
_TRAILER = re.compile(rb"[\r\n>].*", re.DOTALL)  # A line end or a prompt.
_HEX = re.compile(rb"[0-9A-Fa-f]+")
_LONGEST_COMMAND = 82
_POWER = b"\xc8"
_ENVELOPE_DELAY = 0.003


class _Setting(NamedTuple):
    """A query that was answered with a value, and so can be set."""

    query: bytes  # As it was sent.
    width: int
    delay: float
    answered_from: int | None  # None on a plain line.


class Steps(NamedTuple):
    """The steps that a level really has."""

    low: int
    high: int
    stride: int = 1
    clamps: bool = False  # One past them goes to the nearest, and is not ignored.
    off: int | None = None  # One beyond them that is taken all the same.


class Habits(NamedTuple):
    """What no question shows of one monitor. A setting is its query less the "?"."""

    steps: Mapping[bytes, Steps] = {}
    standby: str = "all"  # As in `Quirks`.
    refused: frozenset[bytes] = frozenset()  # Whole commands.
    power_up: Mapping[bytes, bytes] = {}
    unreadable: frozenset[str] = frozenset()  # The envelope's commands that it takes.


class Replay(Device):
    """Answers each recorded command with the recorded bytes, after the recorded time.

    A command that was recorded several times gets its answers in turn, and then the
    last one again. A setting whose query was recorded can also be set, as far as the
    `habits` of the monitor at that address allow.
    """

    def __init__(
        self,
        baud: int,
        exchanges: Iterable[tuple[bytes, bytes, float]],
        habits: Mapping[int | None, Habits] = {},
    ) -> None:
        self.baud = baud
        self._answers: dict[bytes, deque[tuple[bytes, float]]] = {}
        self._settings: dict[tuple[int | None, bytes], _Setting] = {}
        self._habits = habits
        self._asleep: set[int | None] = set()
        self._mains = True
        self._enveloped = False
        self._frames = scom.FrameReader()
        self._command = b""
        for sent, received, delay in exchanges:
            self._answers.setdefault(sent, deque()).append((received, delay))
            self._learn(sent, received, delay)

    def hear(self, byte: int, now: float) -> None:
        """Take one byte, and answer if it completes something that was recorded."""
        if not self._mains:
            return
        if self._enveloped:
            if frame := self._frames.feed(byte, now):
                self._hear_frame(frame, now)
            return
        if byte >= FIRST_OPCODE:
            self._command = b""
        if len(self._command) < _LONGEST_COMMAND:
            self._command += bytes([byte])
            self._answer(self._command, None, self._command, now)

    def cut_mains(self) -> None:
        """Pull the plug."""
        self._mains = False

    def restore_mains(self) -> None:
        """Plug it in again. It has forgotten what the monitor forgot."""
        self._mains = True
        for address, habits in self._habits.items():
            for code, value in {_POWER: b"1", **habits.power_up}.items():
                if setting := self._settings.get((address, code)):
                    self._hold(address, setting, code, value)

    def _hear_frame(self, frame: scom.Frame, now: float) -> None:
        address, habits = frame.address, self._habits.get(frame.address, Habits())
        if frame.intact and frame.letters in habits.unreadable:
            if self._hears(address, b"") and not self.line.loses(None):
                reply = scom.build(scom.ACK, address, frame.letters, frame.data)
                self.line.reply(reply, now + _ENVELOPE_DELAY, None)
            return
        bare = frame.data if frame.intact and frame.letters == "MCC" else b""
        self._answer(frame.raw, address, bare, now)

    def _hears(self, address: int | None, bare: bytes) -> bool:
        """Tell whether a command is answered, which in standby it may not be."""
        if address not in self._asleep:
            return True
        standby = self._habits.get(address, Habits()).standby
        return standby == "all" or (standby == "power_only" and bare[:1] == _POWER)

    def _hold(
        self, address: int | None, setting: _Setting, code: bytes, value: bytes
    ) -> None:
        new = _wrap(setting, code + b"?" + value), setting.delay
        self._answers[setting.query] = deque([new])
        if code == _POWER:
            (self._asleep.add if value == b"0" else self._asleep.discard)(address)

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
        hears, reply, delay = self._hears(address, bare), b"", 0.0
        if change and (hears or bare == _POWER + b"1"):
            setting, code, value = change
            habits = self._habits.get(address, Habits())
            if bare in habits.refused or not (taken := _taken(habits, code, value)):
                return
            self._hold(address, setting, code, taken[1])
            reply, delay = _wrap(setting, bare + taken[0]), setting.delay
        if not hears:
            return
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


def _taken(habits: Habits, code: bytes, value: bytes) -> tuple[bytes, bytes] | None:
    """Return a value as it is acknowledged and as it is kept, unless it is ignored."""
    if (steps := habits.steps.get(code)) is None or not _HEX.fullmatch(value):
        return value, value
    if (step := int(value, 16)) == steps.off:
        return value, value
    told = min(max(step, steps.low), steps.high)
    if told != step and not steps.clamps:
        return None
    kept = told if told == steps.high else max(told - told % steps.stride, steps.low)
    return b"%0*X" % (len(value), told), b"%0*X" % (len(value), kept)


def _first_frame(data: bytes, start: int) -> scom.Frame | None:
    reader = scom.FrameReader(start)
    frames = (reader.feed(byte, 0.0) for byte in data)
    return next((frame for frame in frames if frame and frame.intact), None)


def _wrap(setting: _Setting, answer: bytes) -> bytes:
    if setting.answered_from is None:
        return answer
    return scom.build(scom.ACK, setting.answered_from, "MCC", answer)
