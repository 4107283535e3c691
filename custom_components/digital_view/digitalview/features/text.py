"""On-screen text: fitting it to the lines, showing it, and clearing it."""

import asyncio
from contextlib import suppress
import logging
import textwrap
import unicodedata

from ..errors import DigitalViewError, InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Command
from ..session.session import Session
from ..transport.wire import Wire

_LOGGER = logging.getLogger(__name__)

LINES = 4
WIDTH = 34
SECONDS = 15.0

_LONGEST_INPUT = 2000
_CLEAR_RETRY = 30.0
# What Unicode does not take apart into a base letter and an accent.
_SPELLINGS = str.maketrans(
    {
        pair[0]: pair[2:]
        for row in (
            "ß=ss ẞ=SS æ=ae Æ=AE œ=oe Œ=OE ø=o Ø=O đ=d Đ=D ð=d Ð=D þ=th Þ=Th ł=l Ł=L",
            "ħ=h Ħ=H \u0131=i µ=u €=EUR £=GBP ¥=JPY \u00d7=x ÷=/ ±=+/- \u2044=/ ¡=!",
            "¿=? \u2018=' \u2019=' \u201a=' \u02bc=' •=* ·=*",
            '“=" ”=" „=" «=" »=" \u2010=- \u2011=- \u2013=- —=- \u2212=-',
        )
        for pair in row.split()
    }
)


def _ascii(text: str) -> str:
    kept = []
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLINGS))
    for character in plain.translate(_SPELLINGS):
        kind = unicodedata.category(character)[0]
        if " " <= character <= "~":
            kept.append(character)
        elif character.isspace():
            kept.append(" ")
        elif kind in "LN":
            # Without its accents or emoji a message still reads. Without letters, not.
            raise InvalidInputError("text_unsupported", character=character)
    return "".join(kept)


def fit(text: str) -> list[str]:
    """Return the text as lines of bytes 20 to 7E, none of which is an opcode."""
    too_long = InvalidInputError("text_too_long", lines=LINES, width=WIDTH)
    if len(text) > _LONGEST_INPUT:
        raise too_long
    lines = [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(" ".join(_ascii(paragraph).split()), WIDTH)
    ]
    if len(lines) > LINES:
        raise too_long
    if text.strip() and not lines:
        raise InvalidInputError("text_unsupported", character=ascii(text.strip()[0]))
    return lines


class Screen:
    """The text lines of one monitor."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._used = LINES  # Text from before a restart may still be there.
        self._clearing: asyncio.Task[None] | None = None

    async def show(self, text: str, seconds: float = SECONDS) -> None:
        """Show a text for a while, in place of the last one. An empty one clears."""
        self._session.board.command(c.TEXT.key, Command, "set")
        lines = fit(text)
        try:
            await self._write(lines)
        finally:
            if self._clearing:
                self._clearing.cancel()
            start = self._session.tasks.start
            self._clearing = start(self._clear(seconds)) if self._used else None

    async def close(self) -> None:
        """Take the text down now, since nothing will do it later."""
        if self._clearing:
            self._clearing = None
            with suppress(DigitalViewError, TimeoutError):
                async with asyncio.timeout(1):
                    await self._write([])

    async def _write(self, lines: list[str]) -> None:
        async def work(wire: Wire) -> None:
            ask = self._session.client.ask
            self._used = max(self._used, len(lines))
            for number, line in enumerate(lines, 1):
                argument = b"S%02d%b\n" % (number, line.encode("ascii"))
                await ask(wire, c.TEXT.request(argument, b"1", 1))
            while self._used > len(lines):
                line_number = b"%02d" % self._used
                await ask(wire, c.TEXT.request(b"C" + line_number, line_number, 2))
                self._used -= 1

        await self._session.run(c.TEXT.key, work, merge=c.TEXT.key)

    async def _clear(self, seconds: float) -> None:
        await asyncio.sleep(seconds)
        while self._used:
            try:
                await self._write([])
            except DigitalViewError as error:
                _LOGGER.debug("The text is still to be cleared: %s", error)
                await asyncio.sleep(_CLEAR_RETRY)
        self._clearing = None
