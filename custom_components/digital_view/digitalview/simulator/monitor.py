"""A monitor: which commands it obeys, and how it answers them."""

import asyncio
from collections.abc import Callable, MutableSequence
from typing import NamedTuple

from . import scom
from .attention import Attention
from .board import Board
from .device import BITS_PER_BYTE, Device
from .envelope import ENVELOPE
from .grammar import Form, Grammar, Parser, grammar_of
from .models import MODELS, Model
from .quirks import Quirks
from .rows import Kind

_TR_BYTES = 2.5  # (P) The envelope's reply time, in characters.
_MCC_TIME = 0.102  # (P) for a broadcast, and (I) for an addressed command.
_POWER_ON = b"\xc81"
_SERIAL_ON = b"\xc13"
_CB = ("firmware", "board_number", "revision")
_PLAIN_READING = Quirks()


class Heard(NamedTuple):
    """A complete command. Inside MCC, `command` is the bare one."""

    time: float
    command: bytes
    name: str
    kind: Kind
    applied: bool


class Monitor(Board, Device):
    """One of `MODELS`, or a model of its own. It starts on and lit, showing a PC."""

    baud: int

    def __init__(
        self,
        model: str | Model,
        *,
        baud: int | None = None,
        address: int = 0,
        quirks: Quirks = _PLAIN_READING,
    ) -> None:
        super().__init__(MODELS[model] if isinstance(model, str) else model, quirks)
        self.baud = baud or self.model.baud
        self.address = address
        self.heard: MutableSequence[Heard] = []
        self.on_heard: Callable[[Heard], object] | None = None
        self.refuses: set[str] = set()
        self.nonsense: dict[str, bytes] = {}
        self._parser = Parser()
        self._frames = scom.FrameReader()
        self._attention = Attention()
        self._cb_queries = 0
        if quirks.acknowledges_off:
            self["acknowledge"] = "0"

    @property
    def writes(self) -> list[Heard]:
        """The commands that were applied and were no queries."""
        return [one for one in self.heard if one.applied and one.kind != "query"]

    @property
    def reply_pause(self) -> float:
        """Seconds between the two pieces in which its replies arrive, if they do."""
        return self.quirks.reply_pause

    def restore_mains(
        self, *, forget: bool = False, acknowledges: bool = True, noise: bytes = b""
    ) -> None:
        """Plug it in again. With `forget`, it has its default levels."""
        self._parser = Parser()
        self._boot(forget=forget, acknowledges=acknowledges)
        if noise:
            self.line.emit(noise, asyncio.get_running_loop().time())

    def hear(self, byte: int, now: float) -> None:
        """Take one byte, and act if it completes a command."""
        if not self.mains or not self._attention.hears(now - self.line.byte_time):
            return
        if not self.model.envelope:
            self._hear_plain(byte, now)
        elif frame := self._frames.feed(byte, now):
            self._hear_frame(frame, now)

    def _hear_plain(self, byte: int, now: float) -> None:
        echoed = self._echoes(now)
        if echoed:
            self.line.emit(bytes([byte]), now)
        found = self._parser.feed(byte, self._grammar)
        if not found or self._loses(found[0].name, now):
            return
        form, command = found
        value = self._ask_controller(form, command, now)
        if value is not None and (reply := value if echoed else command + value):
            self._reply(reply, now, form.name)

    def _hear_frame(self, frame: scom.Frame, now: float) -> None:
        broadcast = frame.address == scom.BROADCAST
        mine = self.model.addressable and frame.address == self.address
        known = frame.letters in self.model.envelope
        # A unit without an address ignores everything but MCC (I).
        if not (broadcast or mine) or not (known or self.model.addressable):
            return
        if not frame.intact:
            if not (broadcast and self.line.multidrop):
                self._refuse(frame, now, frame.data if frame.letters == "MCC" else b"")
        elif known and frame.letters in ENVELOPE:
            self._hear_envelope(frame, now)
        elif known and not self.quirks.no_mcc:
            self._hear_mcc(frame, now)
        else:
            self._refuse(frame, now)  # (I)

    def _hear_envelope(self, frame: scom.Frame, now: float) -> None:
        form = ENVELOPE[frame.letters]
        if form.name in self.quirks.missing or len(frame.data) != len(form.pattern):
            self._refuse(frame, now)  # (I)
        elif not self._loses(form.name, now):
            command = frame.letters.encode() + frame.data
            value = self._obey(form, command, frame.data, now)
            if value is not None:
                self._send_frame(scom.ACK, frame, value, now, form.name)

    def _hear_mcc(self, frame: scom.Frame, now: float) -> None:
        parser, grammar = Parser(), self._grammar
        found = [one for byte in frame.data if (one := parser.feed(byte, grammar))]
        name = found[0][0].name if found else None
        if self._loses(name, now):
            return
        echoed = self._echoes(now) or self.quirks.mcc_silence == "echo"
        answers = [self._ask_controller(form, command, now) for form, command in found]
        values = [value for value in answers if value is not None]
        if values or echoed or self.quirks.mcc_silence == "nak":
            start = scom.ACK if values or echoed else scom.NAK
            data = (frame.data + b"".join(values))[: scom.MAX_DATA]
            self._send_frame(start, frame, data, now, name, _MCC_TIME)

    def _refuse(self, frame: scom.Frame, now: float, data: bytes = b"") -> None:
        if now >= self.deaf_until:
            self._send_frame(scom.NAK, frame, data, now, None)

    def _send_frame(
        self,
        start: int,
        request: scom.Frame,
        data: bytes,
        now: float,
        name: str | None,
        delay: float | None = None,
    ) -> None:
        address = self.quirks.reply_address
        if address is None:
            address = self.address if self.model.addressable else scom.BROADCAST
        if delay is None:
            delay = _TR_BYTES * BITS_PER_BYTE / self.baud
        reply = scom.build(start, address, request.letters, data)
        self._reply(reply, now + delay, name)

    def _reply(self, data: bytes, ready: float, name: str | None) -> None:
        quirks, line = self.quirks, self.line
        data += quirks.trailer
        start = self._attention.answers(quirks, ready, len(data) * line.byte_time)
        line.reply(data, start, name)

    def _loses(self, name: str | None, now: float) -> bool:
        if self._attention.dozes(self.quirks, now):
            return True
        if name in _CB:
            self._cb_queries += 1
            if self._cb_queries <= self.quirks.missed_cb:
                return True
        return self.line.loses(name)

    @property
    def _grammar(self) -> Grammar:
        quirks = self.quirks
        return grammar_of(self.model, quirks.missing, careless=quirks.non_hex_is_zero)

    def _ask_controller(self, form: Form, command: bytes, now: float) -> bytes | None:
        """Obey a command, and return what follows its echo. None is silence."""
        before = self["acknowledge"]
        if before == "2" and command != _SERIAL_ON:
            self._log(form, command, now, applied=False)
            return None
        value = self._obey(form, command, command[form.argument_at :], now)
        # (I) With acknowledges off, queries go unanswered too. C1 itself is
        # answered whether it turns them on or off.
        if value is None or (before == "0" and self["acknowledge"] == "0"):
            return None
        bare = form.echo_only or (form.kind == "set" and self.quirks.echo_only_sets)
        return b"" if bare and form.name not in self.nonsense else value

    def _obey(
        self, form: Form, command: bytes, argument: bytes, now: float
    ) -> bytes | None:
        standby = self._standby()
        awake = {
            "all": True,
            "power_only": form.name == "power",
            "silent": command == _POWER_ON,
        }[standby]
        value = None
        applied = False
        if (
            awake
            and now >= self.deaf_until
            and form.name not in self.refuses
            and self.shows(form.only)
        ):
            if form.name == "backlight_fine" and self.quirks.no_12_bit:
                value = "NIL"
            else:
                value = form.run(self, argument.decode("latin-1"))
                applied = value is not None
        self._log(form, command, now, applied=applied)
        if value is None or standby == "silent":
            return None
        return self.nonsense.get(form.name, value.encode("latin-1"))

    def _standby(self) -> str:
        return "all" if self.is_on("power") else self.quirks.standby

    def _echoes(self, now: float) -> bool:
        return (
            self.quirks.echo_everything
            and now >= self.deaf_until
            and self._standby() != "silent"
        )

    def _log(self, form: Form, command: bytes, now: float, *, applied: bool) -> None:
        heard = Heard(now, command, form.name, form.kind, applied)
        self.heard.append(heard)
        if self.on_heard:
            self.on_heard(heard)
