"""Going through some inputs until one has a picture."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from .errors import InvalidInputError, NoReplyError
from .features.settings import option
from .protocol.commands import INPUT, INPUT_STATUS
from .protocol.grammar import Choice, Value
from .protocol.readings import NO_SIGNAL
from .session.outbox import Outbox
from .session.session import Session
from .wishes import Wishes

SECONDS = 10.0
SHORTEST, LONGEST = 3, 300  # A new input may take the first to have a picture (I).

_PAUSE = 1.0  # Seconds between two looks.


class Failover:
    """Tries each input once, so it never hunts forever."""

    def __init__(self, session: Session, wishes: Wishes, outbox: Outbox) -> None:
        self._session = session
        self._wishes = wishes
        self._outbox = outbox
        self._one_at_a_time = asyncio.Lock()

    async def find(self, sources: Sequence[str], seconds: float = SECONDS) -> None:
        """Give the present input so long to show a picture, and then each of these.

        If none does, go back to the first. Those that the monitor lacks are left out.
        """
        board = self._session.board
        choice = board.command(INPUT.key, Choice, "set")
        if INPUT_STATUS.key not in board.commands:
            raise InvalidInputError("unsupported", setting=INPUT_STATUS.key)
        if not SHORTEST <= seconds <= LONGEST:
            raise InvalidInputError(
                "out_of_range", setting="delay", low=SHORTEST, high=LONGEST
            )
        named = dict.fromkeys(option(choice, typed) for typed in sources)
        if not (known := [one for one in named if one in choice.options]):
            options = ", ".join(choice.options)
            raise InvalidInputError(
                "invalid_option", setting=INPUT.key, options=options
            )
        if not self._one_at_a_time.locked():
            async with self._one_at_a_time:
                await self._try(choice, known, seconds)

    async def _try(self, choice: Choice, sources: list[str], seconds: float) -> None:
        lost = shown = self._outbox.value(INPUT.key)
        for source in (*(one for one in sources if one != lost), sources[0]):
            if not await self._stays_blank(shown, seconds):
                return
            await self._outbox.send(
                choice, partial(choice.decode, choice.encode(source))
            )
            shown = source

    async def _stays_blank(self, source: Value, seconds: float) -> bool:
        """Wait. False means a picture, or that somebody has done something about it."""
        session, keys = self._session, [INPUT.key, INPUT_STATUS.key]
        end = session.time() + seconds
        while session.time() < end:
            await asyncio.sleep(_PAUSE)
            with suppress(NoReplyError):  # It may be busy with its new input.
                await session.run(
                    INPUT_STATUS.key, lambda wire: session.client.read_all(wire, keys)
                )
            if (
                session.values.get(INPUT_STATUS.key) != NO_SIGNAL
                or self._outbox.value(INPUT.key) != source
                or session.power.standby
                or not session.presence.answering
                or self._wishes.temporary_until
            ):
                return False
        return True
