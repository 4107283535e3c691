"""Where a monitor's answers depart from our tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..discovery.profile import Profile
from ..feature import BACKLIGHT
from ..protocol import commands as c
from ..protocol.commands import availability
from ..protocol.grammar import Command, Level, Range, Request, Setting
from ..protocol.hex_input import format_range
from ..protocol.models import Model
from .file import Difference
from .questions import OPCODES, query, with_limits

# What followed the echo, by the request's `via` and `payload`. Silence has no entry.
Answers = Mapping[tuple[bytes, bytes], bytes]
_Findings = Iterator[tuple[str, str, str]]

# C1 and C4 are used, but are no monitor's setting.
_KNOWN = {one.code[:1] for one in (*c.COMMANDS.values(), c.ACKNOWLEDGE, c.AVAILABLE)}
_IN_STANDBY: dict[str | None, str] = {
    "power_only": "answers only for its power in standby",
    "silent": "answers nothing in standby",
}


def differences(profile: Profile, model: Model, answers: Answers) -> list[Difference]:
    """Return all that the tables would not have predicted."""
    one = _Comparison(profile, model, answers)
    return [
        Difference(kind=kind, name=name, detail=detail)
        for findings in (one.offers(), one.values(), one.limits(), one.habits())
        for kind, name, detail in findings
    ]


@dataclass(frozen=True)
class _Comparison:
    profile: Profile
    model: Model
    answers: Answers

    def offers(self) -> _Findings:
        for opcode in () if self.profile.claims_all else OPCODES:
            if opcode.code not in _KNOWN and self._offered(opcode):
                yield "unknown_command", opcode.key, "offered, but not in our tables"
        for key, command in c.COMMANDS.items():
            if command in self.model.in_manual and self._offered(command) is False:
                yield "missing", key, "in the model's table, but not offered"

    def values(self) -> _Findings:
        asked = {
            command: request
            for command in c.COMMANDS.values()
            if (request := query(command, self.profile, self.model))
        }
        # C9 and BA are each read in two ways, and one that fits is enough.
        understood = {(r.via, r.payload) for r in asked.values() if self._fits(r)}
        for command, request in asked.items():
            answer, offered = self._answer(request), self._offered(command)
            if answer is None:
                # C4 speaks for an opcode, not for each of its selectors.
                if offered and len(command.code) == 1 and not command.conditional:
                    yield "silent", command.key, "offered, but not answered"
            elif (request.via, request.payload) not in understood:
                yield "unexpected_answer", command.key, f"answered {_quoted(answer)}"
            elif offered is False:
                yield "not_offered", command.key, "answered, but not offered"
            elif self._is_unknown(command, answer):
                yield "unknown_value", command.key, f"answered {_quoted(answer)}"

    def limits(self) -> _Findings:
        for level in with_limits(self.profile):
            ends = [self._fits(level.ask(end)) for end in (b"n", b"m")]
            ours = self.model.ranges.get(level.key)
            if not (ends[0] and ends[1]):
                continue
            theirs = Range(level.number(ends[0]), level.number(ends[1]))
            if theirs != ours:
                table = format_range(level, ours) if ours else "none"
                detail = f"has the range {format_range(level, theirs)}, we have {table}"
                yield "range", level.key, detail

    def habits(self) -> _Findings:
        """Yield what a check has found, and what has shown in use."""
        found = self.profile.checked
        for key, span in self.profile.spans.items():
            if isinstance(level := c.COMMANDS.get(key), Level):
                yield "range", key, f"takes only {format_range(level, span)}"
        if found.stride > 1:
            yield "steps", BACKLIGHT, f"holds only one step in {found.stride}"
        if found.standby in _IN_STANDBY:
            yield "standby", c.POWER.key, _IN_STANDBY[found.standby]
        for option in found.refused:
            yield "refused", c.INPUT.key, f"does not take {option}"
        for fault in found.faults:
            yield "does_not_dim", BACKLIGHT, f"did not dim, for its {fault}"
        for step, verdict in found.verdicts.items():
            if verdict == "not_working":
                yield "not_working", step, "did not work in the owner's check"

    def _answer(self, request: Request) -> bytes | None:
        return self.answers.get((request.via, request.payload))

    def _fits(self, request: Request) -> bytes | None:
        answer = self._answer(request)
        return answer if answer and request.answer.fullmatch(answer) else None

    def _offered(self, command: Command) -> bool | None:
        answer = self._fits(availability(command)) if command.code else None
        return None if answer is None else answer == b"1"

    def _is_unknown(self, command: Command, answer: bytes) -> bool:
        adapted = self.model.adapt(command)
        if isinstance(command, Level) and (
            answer.upper() == command.absent or command.number(answer) == command.dark
        ):
            return False
        if adapted is None:
            return True  # The model has no labels for it.
        return isinstance(adapted, Setting) and adapted.decode(answer) is None


def _quoted(answer: bytes) -> str:
    return ascii(answer.decode("latin-1"))
