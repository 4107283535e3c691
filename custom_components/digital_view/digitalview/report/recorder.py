"""Asks the questions, and keeps the exact bytes and timings."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import replace
import re

from ..bundle import version
from ..discovery.profile import Profile
from ..discovery.search import Line
from ..display import Display
from ..errors import NoReplyError
from ..protocol import commands as c, framing
from ..protocol.commands import HELLO
from ..protocol.framing import BROADCAST
from ..protocol.grammar import PATIENCE, Request
from ..protocol.models import Model
from ..transport.address import is_network
from ..transport.guard import Trust
from ..transport.journal import Journal
from ..transport.pacer import Pacer
from ..transport.scheme import open_checked
from ..transport.timing import AUTOMATIC, FixedTiming
from ..transport.wire import Wire
from .differences import differences
from .file import FORMAT, VERSION, RecordedExchange, Report, ReportedMonitor, content_of
from .questions import questions

# Not the tables' patterns, which would cut off just the answers that surprise us.
_ANYTHING = re.compile(b".+", re.DOTALL)
_PROMPT = re.compile(rb"[\r\n].*|[>#$ ]+$", re.DOTALL)
_LONGEST = 128
_QUIET = 0.15
# For a server to free the port or send its banner, and for a bus to fall silent.
_SETTLE = 0.5
_DIGITS = 4

# Does one piece of work, with the line to itself.
_Turn = Callable[[Callable[[Wire], Awaitable[bytes | None]]], Awaitable[bytes | None]]


def our_name() -> str:
    """Return what a report says that it was made by. It blocks."""
    return f"digitalview {version()}"


async def record(
    line: Line,
    models: Mapping[int | None, Model],
    *,
    made_by: str,
    note: str,
    progress: Callable[[float], None],
    fixed: FixedTiming = AUTOMATIC,
) -> Report:
    """Question the monitors of a probed line. `models` has each by its address."""
    await asyncio.sleep(_SETTLE)
    trust = Trust.ENVELOPE if line.envelope else Trust.FOUND
    wire = await open_checked(line.address, line.baud, Journal(), trust, again=True)
    try:
        recorder = _Recorder(lambda work: work(wire), line.monitors, fixed)
        return await _report(recorder, line, models, made_by, note, progress)
    finally:
        await wire.close()


async def report_file(
    display: Display, *, note: str, progress: Callable[[float], None]
) -> bytes:
    """Return the report on a monitor that stays in use. Its commands go first."""
    link, profile = display.link, display.profile
    made_by = await asyncio.to_thread(our_name)
    recorder = _Recorder(display.in_background, (profile,), display.host.fixed_timing)
    line, models = (
        Line(link.name, link.baud, (profile,)),
        {profile.address: display.model},
    )
    return content_of(await _report(recorder, line, models, made_by, note, progress))


async def _report(
    recorder: "_Recorder",
    line: Line,
    models: Mapping[int | None, Model],
    made_by: str,
    note: str,
    progress: Callable[[float], None],
) -> Report:
    plan = [(one, questions(one, models[one.address])) for one in line.monitors]
    total, done, units = sum(len(requests) for _, requests in plan), 0, []
    await recorder.begin(line.monitors[0].address)
    for profile, requests in plan:
        answers = {}
        for request in requests:
            if answer := await recorder.insist(request, profile):
                answers[request.via, request.payload] = answer
            done += 1
            progress(done / total)
        model = models[profile.address]
        units.append(
            ReportedMonitor(
                address=profile.address,
                model=model.key,
                identity=dict(profile.identity),
                commands=sorted(profile.commands),
                differences=differences(profile, model, answers),
                learned=profile.learned,
            )
        )
    # Or a cable that came loose would be put down as a board without commands.
    await recorder.confirm(line.monitors[-1].address)
    # Even a device's path can hold a serial number, so only the kind is kept.
    kind = line.address.partition("://")[0] if is_network(line.address) else "serial"
    return Report(
        format=FORMAT,
        version=VERSION,
        made_by=made_by,
        note=note,
        connection=kind,
        baud=line.baud,
        monitors=units,
        exchanges=recorder.exchanges,
    )


class _Recorder:
    def __init__(
        self, turn: _Turn, monitors: tuple[Profile, ...], fixed: FixedTiming
    ) -> None:
        self.exchanges: list[RecordedExchange] = []
        self._turn = turn
        self._answered = HELLO
        self._pacers = {
            one.address: Pacer(one.address, one.timing, fixed, wary=True)
            for one in monitors
        }

    async def begin(self, address: int | None) -> None:
        # A server's banner may name its host, so what comes first is not kept.
        await asyncio.sleep(_SETTLE)
        await self._ask(HELLO, address)
        self.exchanges.clear()
        if address not in (None, BROADCAST):
            # A search starts with these, so a replay needs them to be found.
            for request in (c.MAKER.query(), HELLO):
                await self._ask(request, BROADCAST, rest=_SETTLE)

    async def insist(self, request: Request, profile: Profile) -> bytes | None:
        """Ask, and once more if silence is a surprise."""
        answer = await self._ask(request, profile.address)
        expected = profile.commands | ({c.AVAILABLE.key} if profile.has_c4 else set())
        if answer is None and request.name in expected:
            answer = await self._ask(request, profile.address)
        if answer:
            self._answered = request
        return answer

    async def confirm(self, address: int | None) -> None:
        """Raise unless the last question that was answered still is."""
        for _ in range(3):
            if await self._ask(self._answered, address):
                return
        raise NoReplyError("no_reply", setting="the report's last questions")

    async def _ask(
        self, request: Request, address: int | None, rest: float = 0.0
    ) -> bytes | None:
        async def work(wire: Wire) -> bytes | None:
            answer = await self._exchange(wire, request, address)
            await asyncio.sleep(rest)
            return answer

        return await self._turn(work)

    async def _exchange(
        self, wire: Wire, request: Request, address: int | None
    ) -> bytes | None:
        pacer = self._pacers.get(address)
        # Or a request would go out with padding or not at all, and be of no use later.
        await (pacer or next(iter(self._pacers.values()))).check_speed(wire)
        if not wire.guard.allows(request, address):
            return None
        with suppress(NoReplyError):
            if pacer:
                await pacer.ask(wire, replace(request, patience=PATIENCE))
            else:
                await wire.exchange(request, address)
        await wire.until_quiet(_QUIET)
        last = wire.journal.exchanges[-1]
        self.exchanges.append(
            RecordedExchange(
                name=last.name,
                sent=last.shown(last.sent),
                received=last.shown(wire.received),
                delay=None if last.delay is None else round(last.delay, _DIGITS),
                seconds=round(last.seconds, _DIGITS),
            )
        )
        greedy = replace(request, answer=_ANYTHING, width=_LONGEST)
        answer = framing.match(greedy, address, wire.received).answer
        return (_PROMPT.sub(b"", answer) if address is None else answer) or None
