"""Whether the board that answers is still the one that was set up."""

from dataclasses import replace
import math

from ..discovery.best_model import named_model
from ..discovery.interview import identify
from ..discovery.inventory import Inventory, answer_to
from ..discovery.profile import Profile
from ..discovery.same_board import (
    LANDMARKS,
    NUMBERS,
    SIGNS,
    is_other_board,
    with_identity,
)
from ..errors import DigitalViewError
from ..protocol import commands as c
from ..protocol.grammar import CONTROLLER, Reading
from ..protocol.traits import Pace
from .background import Background

_INTERVAL = 38.0  # Seconds between two glances, which makes eight rounds.
_LOOKS = 4
_FILLED_IN = ("identity", "commands", "pending", "expected", "identified_late")


class IdentityCheck:
    """Glances at the board now and then, and looks closely if anything is amiss."""

    def __init__(self, background: Background) -> None:
        self._client = client = background.client
        self._background = background
        self._glanced_at = -math.inf
        self._missing: set[str] = set()
        profile = self._vouched = client.board.profile
        # Without its timing, it may have been asked too hastily to say all.
        self._incomplete = profile.timing is None or any(
            one.key in profile.expected for one in c.IDENTITY
        )

    @property
    def has_sign(self) -> bool:
        """Tell whether one question shows if it is the right board."""
        return self._sign is not None

    def glance_soon(self) -> None:
        """Have the next `check` look, however recent the last one was."""
        self._glanced_at = -math.inf

    async def check(self) -> None:
        """Raise if another board answers. Fill in what the right one now tells."""
        client = self._client
        wrong = client.presence.wrong_board
        missing = set(filter(client.schedule.keeps_missing, LANDMARKS))
        amiss = wrong or bool(missing - self._missing)
        due = client.time() - self._glanced_at >= _INTERVAL
        if (client.presence.standby and not wrong) or not (amiss or due):
            return
        if amiss or not await self._looks_right():
            await self._compare()
        self._glanced_at, self._missing = client.time(), missing
        self._vouched = client.board.profile

    async def recognizes(self) -> bool:
        """Tell at a glance whether a board that has answered is the right one."""
        if self.has_sign or self._client.board.profile.address is None:
            return await self._looks_right()
        # In the envelope each question takes long, and most others give a maker.
        maker = replace(c.MAKER.query(), may_be_silent=True)
        return not await answer_to(self._background.ask, maker)

    async def complete(self) -> None:
        """Ask once more who it is, if set-up may have missed some of that."""
        if self._incomplete and not self._client.presence.standby:
            await self._compare()

    @property
    def _sign(self) -> Reading | None:
        identity = self._client.board.profile.identity
        return next((sign for sign in SIGNS if sign.key in identity), None)

    async def _looks_right(self) -> bool:
        profile, ask = self._client.board.profile, self._background.ask
        if sign := self._sign:
            name, request = profile.identity[sign.key], sign.query()
            if profile.address is None:
                request = replace(request, width=len(name))
            for _ in range(2):
                if answer := await answer_to(ask, request):
                    return sign.decode(answer) == name
                await self._background.check_presence()
            return False
        for sign in (c.BOARD_NUMBER, c.MAKER)[: 1 if profile.address is None else 2]:
            # A no from C4 comes sooner than a silence.
            asks_c4 = profile.has_c4 and sign.via == CONTROLLER
            if asks_c4 and await answer_to(ask, c.availability(sign)) == b"0":
                continue
            if await answer_to(ask, replace(sign.query(), may_be_silent=True)):
                return False
        for key in _telling(profile):
            offered = await answer_to(ask, c.availability(c.COMMANDS[key]))
            if offered and (offered == b"1") != (key in profile.commands):
                return False
        return True

    async def _compare(self) -> None:
        client, board = self._client, self._client.board
        # News counts only when two looks agree. A fault could spoil one, or a swap.
        verdicts = [None if client.presence.wrong_board else board.profile.identity]
        for _ in range(_LOOKS):
            found = await self._look()
            filled = with_identity(board.profile, found)
            verdict = None if is_other_board(board.profile, found) else filled.identity
            if verdict == verdicts[-1]:
                break
            verdicts.append(verdict)
        else:
            verdict, filled = verdicts[0], board.profile
        client.presence.wrong_board = verdict is None
        if verdict is None:
            # What was learned since the last glance may be the other board's.
            board.learn(spans=self._vouched.spans, rounding=self._vouched.rounding)
            raise DigitalViewError("wrong_board", port=self._background.port)
        board.learn(**{name: getattr(filled, name) for name in _FILLED_IN})
        self._incomplete = False

    async def _look(self) -> Profile:
        client, background = self._client, self._background
        known = client.board.profile
        inventory = Inventory(background.ask, Profile(known.address))
        await background.check_presence()
        await identify(inventory)
        found = inventory.profile
        if not any(
            sign.key in found.identity and sign.key in known.identity
            for sign in NUMBERS
        ):
            model = named_model(found) or client.board.model
            for key in LANDMARKS:
                await inventory.examine(c.COMMANDS[key], model)
        # What was silent counts only if the board was there throughout.
        await background.check_presence()
        return inventory.profile


def _telling(profile: Profile) -> list[str]:
    """Return two commands, one of which C4 would answer otherwise on another model."""
    if not profile.has_c4:
        return []
    decided = [key for key in LANDMARKS if key not in profile.undecided]
    lacks = [key for key in decided if key not in profile.commands]
    # The loss of an everyday one shows in the polls.
    rare = [k for k in decided if k in profile.commands and not _is_everyday(k)]
    return lacks[:1] + rare[:1]


def _is_everyday(key: str) -> bool:
    return c.COMMANDS[key].pace is Pace.EVERYDAY
