"""The kinds of command, and how each turns values into requests and back."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
import re
from typing import NamedTuple

from ..errors import InvalidInputError
from .traits import Pace, SettingGroup, Tier, Unit

Value = bool | int | float | str | None

CONTROLLER = b"MCC"  # The SCOM command that carries a controller's command.
HEX = b"[0-9A-Fa-f]"
PATIENCE = 0.5  # Seconds to wait for a reply to start. No manual gives a figure.
PIECES = 0.6  # Seconds that may lie between two pieces of a reply, as over Wi-Fi.


class Range(NamedTuple):
    """The lowest and highest step of a level."""

    low: int
    high: int


@dataclass(frozen=True, slots=True)
class Request:
    """Bytes to send, and what may follow their echo."""

    name: str
    payload: bytes
    answer: re.Pattern[bytes]
    width: int  # The longest answer. A shorter one is final once the line is quiet.
    via: bytes = CONTROLLER
    patience: float = PATIENCE
    quiet: float = 0.05
    echoed: bool = True  # The reply begins with the payload.
    sent_as: bytes = b""  # What goes out, if that is not the payload in its frame.
    # The request is for a serial server, and not for the monitor.
    for_telnet: bool = False
    # The request's FF is doubled, to get through a telnet server.
    escaped: bool = False
    repeatable: bool = True
    may_be_silent: bool = False  # So no user's command waits long for its answer.


@dataclass(frozen=True)
class Command:
    """One row of a manual's table."""

    key: str
    code: bytes  # Opcode and selector.
    _: KW_ONLY
    tier: Tier = Tier.EXPERT
    # The board may keep one value for each value of these. So they are set first,
    # and this is read again when they change.
    depends_on: tuple["Command", ...] = ()
    via: bytes = CONTROLLER
    pace: Pace = Pace.SLOW
    patience: float = PATIENCE
    conditional: bool = False  # Silent on some inputs, or without a signal.
    listed: bool = False  # Only where the model's own table has it.
    # A board that lacks it could take its argument for a value. So it is tried only
    # where the model `tries` it.
    special: bool = False
    endangers: str | None = None  # The setting that would then move.

    @cached_property
    def parents(self) -> frozenset[str]:
        """Return the keys of all that it depends on, however indirectly."""
        return frozenset(k for one in self.depends_on for k in (one.key, *one.parents))

    def request(
        self, argument: bytes, answer: bytes, width: int, *, repeatable: bool = True
    ) -> Request:
        """Build a request for this command with any argument."""
        return Request(
            self.key,
            self.code + argument,
            re.compile(answer, re.DOTALL),
            width,
            self.via,
            self.patience,
            repeatable=repeatable,
        )

    def query(self) -> Request | None:
        """Return the harmless request that reads it, if there is one."""
        return None

    def decode(self, answer: bytes) -> Value:
        """Return what an answer means, or None if the tables do not say."""
        raise NotImplementedError


@dataclass(frozen=True)
class Action(Command):
    """Acts on its opcode alone, and answers "1" for done or "0" for failed."""

    _: KW_ONLY
    answer: bytes = b"[01]"
    width: int = 1
    overwrites: bool = False  # The action replaces every setting.

    def start(self) -> Request:
        """Return the request, which must never be sent twice."""
        return self.request(b"", self.answer, self.width, repeatable=False)


@dataclass(frozen=True)
class Key(Action):
    """A button of the monitor. Its echo is all the answer (P)."""

    _: KW_ONLY
    answer: bytes = b""
    width: int = 0


@dataclass(frozen=True)
class Reading(Command):
    """A value that can only be read."""

    answer: bytes
    width: int
    parse: Callable[[str], Value]
    _: KW_ONLY
    varies: bool = False  # The width differs between boards.
    unit: Unit | None = None
    states: tuple[str, ...] = ()  # All that it can be, if it is no number or text.

    def query(self) -> Request:
        """Return the request that reads it."""
        request = self.request(b"", self.answer, self.width)
        return replace(request, quiet=PIECES, echoed=self.via == CONTROLLER)

    def decode(self, answer: bytes) -> Value:
        """Return what an answer means."""
        return self.parse(answer.decode("latin-1"))


@dataclass(frozen=True)
class Flag(Reading):
    """A yes or no that can only be read."""

    answer: bytes = b"[0-9]"
    width: int = 1
    parse: Callable[[str], Value] = {"0": False, "1": True}.get


@dataclass(frozen=True)
class Setting(Command):
    """A value that can be set."""

    _: KW_ONLY
    digits: int = 1
    answer: bytes = b"[0-9A-Za-z]"
    readable: bool = True
    steps: bool = False
    resets: bool = True
    group: SettingGroup | None = None  # Without one it is never saved.

    def encode(self, value: Value) -> bytes:
        """Return the argument for a value, or raise `InvalidInputError`."""
        raise NotImplementedError

    def ask(self, argument: bytes) -> Request:
        """Return a query with the given argument."""
        # Only a change can keep the board busy for long, so the usual patience will do.
        answer = re.compile(self._pattern)
        return Request(self.key, self.code + argument, answer, self.digits)

    def query(self) -> Request | None:
        """Return the request that reads it, if there is one."""
        return self.ask(b"?") if self.readable else None

    def change(self, argument: bytes, *, repeatable: bool = True) -> Request:
        """Return a request that changes it. Some boards answer with the echo alone."""
        answer = b"(?:%b)?" % self._pattern
        return self.request(argument, answer, self.digits, repeatable=repeatable)

    @property
    def _pattern(self) -> bytes:
        return self.answer


@dataclass(frozen=True)
class Level(Setting):
    """A number, in ASCII hex inside the controller and as a raw byte in SCOM."""

    range: Range | None = None
    _: KW_ONLY
    digits: int = 2
    steps: bool = True
    signed: bool = False
    percent: bool = False  # Shown as a share of its range, not in the board's steps.
    unit: Unit = Unit.STEPS  # What one of the board's steps is.
    stride: int = 1
    gap: tuple[int, ...] = ()  # Steps inside the range that it does not take.
    dark: int | None = None  # Answered in place of the level while the lamp is off.
    absent: bytes = b""  # Answered by boards that know the command but lack it.
    lamp: bool = False  # The level's lowest step is off.
    floor: int | None = None  # A lamp's lowest lit step, if that is not the next one.

    @property
    def width_limit(self) -> Range:
        """Return all that the argument's digits can hold."""
        size: int = 16**self.digits
        return Range(-size // 2, size // 2 - 1) if self.signed else Range(0, size - 1)

    @property
    def limits(self) -> Range:
        """Return the level's range, or the full width where no manual gives one."""
        return self.range or self.width_limit

    @property
    def span(self) -> Range:
        """Return the steps that its percents run over."""
        return Range(self.floor or self.limits.low, self.limits.high)

    def within(self, span: Range) -> "Level":
        """Return the level with a narrower span. A lamp can still be told to go off."""
        low, high = max(span.low, self.limits.low), min(span.high, self.limits.high)
        if low >= high:
            return self  # The range was learned under another model.
        if self.lamp and low > self.limits.low:
            return replace(self, range=Range(self.limits.low, high), floor=low)
        return replace(self, range=Range(low, high))

    def encode(self, value: Value) -> bytes:
        """Return the argument for one of the board's steps."""
        step = whole_number(self.key, value, self.limits)
        if step in self.gap or (step - self.limits.low) % self.stride:
            low, high = self.limits
            valid = [n for n in range(low, high + 1, self.stride) if n not in self.gap]
            options = ", ".join(map(str, valid))
            raise InvalidInputError("invalid_option", setting=self.key, options=options)
        if self.via != CONTROLLER:
            return bytes([step])
        return b"%0*X" % (self.digits, step % 16**self.digits)

    def number(self, answer: bytes) -> int:
        """Return the number in an answer, whatever the range."""
        step = int(answer, 16)
        size: int = 16**self.digits
        return step - size if step > self.width_limit.high else step

    def decode(self, answer: bytes) -> int | None:
        """Return the step, or None if it lies outside the range."""
        if answer.upper() == self.absent:
            return None
        step = self.number(answer)
        return step if self.limits.low <= step <= self.limits.high else None

    @property
    def _pattern(self) -> bytes:
        digits = b"%b{%d}" % (HEX, self.digits)
        return b"%b|(?i:%b)" % (digits, self.absent) if self.absent else digits


@dataclass(frozen=True)
class Toggle(Setting):
    """On or off."""

    _: KW_ONLY
    on: bytes = b"1"  # Each byte means on. The first is the one that we send.
    off: bytes = b"0"

    def encode(self, value: Value) -> bytes:
        """Return the argument for True or False."""
        if not isinstance(value, bool):
            raise InvalidInputError(
                "invalid_option", setting=self.key, options="on, off"
            )
        return (self.on if value else self.off)[:1]

    def decode(self, answer: bytes) -> bool | None:
        """Return True or False, or None for any other answer."""
        code = answer.upper()
        return True if code in self.on else False if code in self.off else None


@dataclass(frozen=True)
class Choice(Setting):
    """One of several labelled codes."""

    labels: Mapping[str, str] = field(default_factory=dict, hash=False)
    _: KW_ONLY
    usual: tuple[str, ...] = ()  # The codes to offer, if fewer than we can read.

    @property
    def options(self) -> list[str]:
        """Return the labels to offer."""
        return [self.labels[code] for code in self.usual or self.labels]

    def encode(self, value: Value) -> bytes:
        """Return the code of a label."""
        for code, label in self.labels.items():
            if label == value:
                return code.encode()
        options = ", ".join(self.options)
        raise InvalidInputError("invalid_option", setting=self.key, options=options)

    def decode(self, answer: bytes) -> str | None:
        """Return the label of a code, or None if it has none."""
        return self.labels.get(answer.upper().decode())


def codes(
    labels: str, digits: Iterable[str] = "0123456789ABCDEFGHIJKL"
) -> dict[str, str]:
    """Pair labels with the digits from "0" on. A dash skips a digit."""
    pairs = zip(digits, labels.split(), strict=False)
    return {digit: label for digit, label in pairs if label != "-"}


def whole_number(name: str, value: Value, limits: Range) -> int:
    """Return the value as an int, or raise `InvalidInputError`."""
    if (
        isinstance(value, bool | str | None)
        or not limits.low <= value <= limits.high
        or value != int(value)
    ):
        raise InvalidInputError(
            "out_of_range", setting=name, low=limits.low, high=limits.high
        )
    return int(value)
