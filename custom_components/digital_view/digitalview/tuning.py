"""The rarer commands, whose arguments are more than one value."""

from collections.abc import Callable
from dataclasses import replace
from operator import truediv
import re

from . import procedures
from .controls import Face
from .errors import CommandError, InvalidInputError
from .feature import in_parts_of, option
from .monitor.worker import Worker
from .policy.events import Remember
from .protocol import commands as c
from .protocol.grammar import (
    Action,
    Choice,
    Command,
    Level,
    Range,
    Request,
    Value,
    whole_number,
)
from .protocol.hex_input import check_command
from .protocol.scale import Scale, in_parts, with_tenths

GAMMA_COLORS = ("red", "green", "blue", "all")
# No manual gives the curve's length. This is all that an index takes.
GAMMA_POINTS = 256

Curve = list[tuple[int, int, int]]
LINEAR: Curve = [(point, point, point) for point in range(GAMMA_POINTS)]

_BYTE = Range(0, 255)


class Tuning(Face[Worker]):
    """Limits, values per source, the gamma curve, and raw commands."""

    async def limits(self, key: str) -> Range:
        """Ask the board for a level's lowest and highest step."""
        level = self._level(key, self.host.board.model.has_limits, "get_limits")
        low = await self._ask(level.ask(b"n"))
        high = await self._ask(level.ask(b"m"))
        return Range(level.number(low), level.number(high))

    async def source_value(self, key: str, source: str) -> float | None:
        """Return a level's percent for one source, or None if it is out of range."""
        level = self._level(key, self.host.board.model.has_sources, "get_source_value")
        name, step = self._input(source), await self.source_step(key, source)
        if step is None:
            return None
        asked = self.status.wishes.fractions.get(f"{key} {name}")
        share = Scale(*level.limits).share(step, asked)
        return with_tenths(in_parts(share), share if share == asked else None)

    async def set_source_value(self, key: str, source: str, percent: float) -> None:
        """Set a level's percent for one source, whether or not that is shown."""
        worker = self.host
        level = self._level(key, worker.board.model.has_sources, "set_source_value")
        share = truediv(*in_parts_of(key, percent))
        name = self._input(source)
        await self.set_source_step(key, source, Scale(*level.limits).step(share))
        self._post(Remember(f"{key} {name}", share))
        if worker.client.values.get(c.INPUT.key) == name:
            procedures.disturbed(worker)
            self._post(Remember(key, share))

    async def source_step(
        self, key: str, source: str, temperature: str | None = None
    ) -> int | None:
        """Return a level's step for one source, and perhaps one color temperature."""
        level = self._level(key, self.host.board.model.has_sources, "get_source_value")
        place = await self._source(level, source, temperature)
        return level.decode(await self._ask(level.ask(b"o" + place)))

    async def set_source_step(
        self, key: str, source: str, step: Value, temperature: str | None = None
    ) -> None:
        """Set that step."""
        level = self._level(key, self.host.board.model.has_sources, "set_source_value")
        place = await self._source(level, source, temperature)
        value = level.encode(step)
        await self._store(
            level.change(b"i" + place + value), level.ask(b"o" + place), value
        )
        self.host.client.schedule.read_again([key])

    async def gamma(self, index: float, color: str) -> int:
        """Return one point of the user gamma curve."""
        place = self._gamma_place(index, color, GAMMA_COLORS[:3])
        return int(await self._ask(c.GAMMA_CURVE.ask(place + b"?")), 16)

    async def set_gamma(self, index: float, color: str, value: float) -> None:
        """Set one point of the user gamma curve, for one color or for all."""
        place = self._gamma_place(index, color, GAMMA_COLORS)
        data = b"%02X" % whole_number("value", value, _BYTE)
        # "All" can only be set, so red stands in for it.
        query = c.GAMMA_CURVE.ask(
            place[:2] + (b"0" if color == "all" else place[2:]) + b"?"
        )
        await self._store(c.GAMMA_CURVE.change(place + data), query, data)

    async def gamma_curve(
        self, progress: Callable[[float], None] = lambda _: None
    ) -> Curve:
        """Return red, green and blue at each point of the user gamma curve."""
        curve: Curve = []
        for index in range(GAMMA_POINTS):
            progress(index / GAMMA_POINTS)
            red, green, blue = [await self.gamma(index, c) for c in GAMMA_COLORS[:3]]
            curve.append((red, green, blue))
        return curve

    async def set_gamma_curve(self, wanted: Curve, now: Curve) -> None:
        """Write the points that differ from those that it has `now`."""
        if wanted == LINEAR != now:
            await self.reset_gamma()
            return
        for index, (point, before) in enumerate(zip(wanted, now, strict=True)):
            values = dict(zip(GAMMA_COLORS, point, strict=False))
            changed = [
                c for c, old in zip(values, before, strict=True) if values[c] != old
            ]
            for color in ["all"] if changed and len({*point}) == 1 else changed:
                await self.set_gamma(index, color, values.get(color, point[0]))

    async def reset_gamma(self) -> None:
        """Make the user gamma curve linear."""
        self.host.board.command(c.GAMMA_CURVE.key, Level, "reset")
        await self._ask(c.GAMMA_CURVE.request(b"R", b"1", 1))

    async def code(self, key: str) -> str:
        """Return the code that a choice is on, whether or not it has a label."""
        choice = c.COMMANDS.get(key)
        profile = self.host.board.profile
        if not (isinstance(choice, Choice) and key in profile.commands):
            raise InvalidInputError("unsupported", setting=key)
        return (await self._ask(choice.ask(b"?"))).decode().upper()

    async def raw(self, command: bytes) -> bytes:
        """Send any command once, and return all that follows its echo."""
        check_command(command)
        slow = c.COMMANDS.values()
        patience = max(
            [
                known.patience
                for known in slow
                if isinstance(known, Action) and known.code == command
            ],
            default=1.0,
        )
        request = Request(
            command.hex(" ").upper(),
            command,
            re.compile(b".*", re.DOTALL),
            128,
            patience=patience,
            quiet=0.2,
            repeatable=False,
        )

        async def work() -> bytes:
            await procedures.veto(self.host, command)
            try:
                return await self.host.client.ask(request)
            finally:
                procedures.disturbed(self.host)

        return await self.host.run(
            request.name, work, caller=self.caller, repeatable=False
        )

    def _level(self, key: str, capable: frozenset[Command], operation: str) -> Level:
        level = self.host.board.command(key, Level, operation)
        if c.COMMANDS[key] not in capable:
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return level

    def _input(self, typed: str) -> Value:
        return option(replace(c.INPUT, usual=self.host.board.model.inputs), typed)

    async def _source(self, level: Level, typed: str, white: str | None) -> bytes:
        """Return the place of a level's value for an input."""
        board = self.host.board
        code = replace(c.INPUT, usual=board.model.inputs).encode(self._input(typed))
        if c.COLOR_TEMPERATURE not in level.depends_on:
            return code
        # Offsets are kept for each color temperature. By default, the one in force.
        temperature = board.command(c.COLOR_TEMPERATURE.key, Choice, "get")
        if white is not None:
            return code + temperature.encode(white)
        return code + (await self._ask(temperature.ask(b"?"))).upper()

    def _gamma_place(self, index: float, color: str, colors: tuple[str, ...]) -> bytes:
        self.host.board.command(c.GAMMA_CURVE.key, Level, "get")
        if color not in colors:
            raise InvalidInputError(
                "invalid_option", setting="color", options=", ".join(colors)
            )
        return b"%02X%d" % (whole_number("index", index, _BYTE), colors.index(color))

    async def _ask(self, request: Request) -> bytes:
        return await self.host.run(
            request.name,
            lambda: self.host.client.ask(request),
            repeatable=request.repeatable,
        )

    async def _store(self, change: Request, query: Request, value: bytes) -> None:
        ask = self.host.client.ask

        async def work() -> None:
            answer = await ask(change)
            if answer.upper() != value and (await ask(query)).upper() != value:
                raise CommandError("not_applied", setting=change.name)

        await self.host.run(change.name, work)
