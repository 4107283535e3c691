"""The rarer commands, whose arguments are more than one value."""

from dataclasses import replace
import re

from ..errors import CommandError, InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Action, Choice, Level, Range, Request, whole_number
from ..protocol.hex_input import check_command
from ..protocol.scale import Scale, in_parts
from ..session.session import Session
from ..transport.wire import Wire

GAMMA_COLORS = ("red", "green", "blue", "all")
PERCENT = Range(0, 100)

_BYTE = Range(0, 255)


class Tuning:
    """Limits, values per source, the gamma curve, and raw commands."""

    def __init__(self, session: Session) -> None:
        self._session = session

    async def limits(self, key: str) -> Range:
        """Ask the board for a level's lowest and highest step."""
        level = self._level(key, self._session.model.has_limits, "get_limits")
        low = await self._ask(level.ask(b"n"))
        high = await self._ask(level.ask(b"m"))
        return Range(level.number(low), level.number(high))

    async def source_value(self, key: str, source: str) -> int | None:
        """Return a level's percent for one source, or None if it is out of range."""
        level = self._level(key, self._session.model.has_sources, "get_source_value")
        request = level.ask(b"o" + await self._source(level, source))
        step = level.decode(await self._ask(request))
        if step is None:
            return None
        asked = self._session.memory.asked.get(f"{key} {source}")
        return in_parts(Scale(*level.limits).share(step, asked))

    async def set_source_value(self, key: str, source: str, percent: float) -> None:
        """Set a level's percent for one source, whether or not that is shown."""
        session = self._session
        level = self._level(key, session.model.has_sources, "set_source_value")
        share = whole_number(key, percent, PERCENT) / 100
        place = await self._source(level, source)
        value = level.encode(Scale(*level.limits).step(share))
        await self._store(
            level.change(b"i" + place + value), level.ask(b"o" + place), value
        )
        session.memory.asked[f"{key} {source}"] = share
        if session.values.get(c.INPUT.key) == source:
            session.memory.asked[key] = share

    async def gamma(self, index: float, color: str) -> int:
        """Return one point of the user gamma curve."""
        place = self._gamma_place(index, color, GAMMA_COLORS[:3])
        return int(await self._ask(c.GAMMA_CURVE.ask(place + b"?")), 16)

    async def set_gamma(self, index: float, color: str, value: float) -> None:
        """Set one point of the user gamma curve, for one colour or for all."""
        place = self._gamma_place(index, color, GAMMA_COLORS)
        data = b"%02X" % whole_number("value", value, _BYTE)
        # "All" can only be set, so red stands in for it.
        query = c.GAMMA_CURVE.ask(
            place[:2] + (b"0" if color == "all" else place[2:]) + b"?"
        )
        await self._store(c.GAMMA_CURVE.change(place + data), query, data)

    async def reset_gamma(self) -> None:
        """Make the user gamma curve linear."""
        self._session.command(c.GAMMA_CURVE.key, Level, "reset")
        await self._ask(c.GAMMA_CURVE.request(b"R", b"1", 1))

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
        return await self._ask(request)

    def _level(self, key: str, capable: str, operation: str) -> Level:
        level = self._session.command(key, Level, operation)
        if key not in capable.split():
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return level

    async def _source(self, level: Level, source: str) -> bytes:
        session = self._session
        usual = tuple(session.model.inputs.split())
        code = replace(c.INPUT, usual=usual).encode(source)
        if level.key not in {offset.key for offset in c.RGB_OFFSETS}:
            return code
        # Offsets are kept for each colour temperature. We use the one in force.
        temperature = session.command(c.COLOR_TEMPERATURE.key, Choice, "get")
        return code + (await self._ask(temperature.ask(b"?"))).upper()

    def _gamma_place(self, index: float, color: str, colors: tuple[str, ...]) -> bytes:
        self._session.command(c.GAMMA_CURVE.key, Level, "get")
        if color not in colors:
            raise InvalidInputError(
                "invalid_option", setting="color", options=", ".join(colors)
            )
        return b"%02X%d" % (whole_number("index", index, _BYTE), colors.index(color))

    async def _ask(self, request: Request) -> bytes:
        return await self._session.run(
            request.name,
            lambda wire: self._session.ask(wire, request),
            repeatable=request.repeatable,
        )

    async def _store(self, change: Request, query: Request, value: bytes) -> None:
        ask = self._session.ask

        async def work(wire: Wire) -> None:
            answer = await ask(wire, change)
            if answer.upper() != value and (await ask(wire, query)).upper() != value:
                raise CommandError("not_applied", setting=change.name)

        await self._session.run(change.name, work)
