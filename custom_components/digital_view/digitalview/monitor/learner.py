"""What is found out while a monitor is in use: more commands, and its timing."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
import math

from ..discovery.interview import LATE, is_rare, rank
from ..discovery.inventory import Ask, Inventory
from ..discovery.profile import SETS, Profile
from ..errors import NoReplyError
from ..protocol import commands as c
from ..protocol.grammar import Command
from ..protocol.traits import Pace
from .background import Background

_SEARCH_TIME, _CATCH_UP_TIME = 1.0, 4.0  # Seconds of one round.
_TURN = 16  # Rounds between two looks for a command. Each needs a glance at the board.
_MEASURING_REST = 60.0
# A profile without timing is from the first release, which did not ask for these.
_NEWER = frozenset(
    {"audio_source", "single_color", "pip_transparency", "remote_lock", "temperature"}
)


class Learner:
    """Asks again for the commands that have not answered, a few in each round."""

    def __init__(self, background: Background) -> None:
        self._client = client = background.client
        self._background = background
        self._measured_at = -math.inf
        self._findings: dict[str, Profile] = {}  # That the board has yet to take on.
        profile = client.board.profile
        self._unasked = frozenset() if profile.timing else _NEWER - profile.commands
        # The owner may have chosen a model that has more than set-up dared to ask for.
        self._believed = client.board.unasked
        self._to_search = self._askable(
            key
            for key, command in c.COMMANDS.items()
            if key in profile.expected | self._unasked | self._believed
            or (key in profile.pending and (command.listed or command.special))
        )

    @property
    def is_behind(self) -> bool:
        """Tell whether set-up has left work that is worth doing without a rest."""
        client = self._client
        quick = client.pacer.timing.delay < LATE and client.units == 1
        likely = client.board.profile.expected | self._believed
        return quick and not likely.isdisjoint(self._to_search)

    @property
    def will_search(self) -> bool:
        """Tell whether this round looks for commands."""
        return bool(self._to_search) or not self._client.schedule.round % _TURN

    def source_changed(self) -> None:
        """Take note that commands may answer now that did not on the last input."""
        undecided = self._client.board.profile.undecided & c.COMMANDS.keys()
        more = self._askable(k for k in undecided if c.COMMANDS[k].conditional)
        self._to_search = list(dict.fromkeys(more + self._to_search))

    async def check_gap(self) -> None:
        """Measure the gap, if a reply was missed that a longer one might have got."""
        client = self._client
        rested = client.time() - self._measured_at > _MEASURING_REST
        if client.pacer.doubts_gap and rested and client.board.profile.hello:
            self._measured_at = client.time()
            with suppress(NoReplyError):
                await self._background.run(
                    lambda: client.pacer.measure_gap(client.wire)
                )

    async def learn(self) -> None:
        """Do one round's share of searching, and store the timing."""
        client, board = self._client, self._client.board
        await self.check_gap()
        if client.pacer.timing != board.profile.timing:
            unasked, self._unasked = self._unasked, frozenset()
            expected = board.profile.expected.union(unasked)
            board.learn(timing=client.pacer.timing, expected=expected)
        turn, rest = divmod(client.schedule.round, _TURN)
        if not (self._to_search or rest):
            # The others that depend on the input are looked for when that changes.
            waiting = [
                key
                for key in self._askable(board.profile.undecided)
                if not c.COMMANDS[key].conditional
                or c.COMMANDS[key].pace is Pace.EVERYDAY
            ]
            self._to_search = waiting[(turn - 1) % max(len(waiting), 1) :][:1]
        until = client.time() + (_CATCH_UP_TIME if self.is_behind else _SEARCH_TIME)
        try:
            while self._to_search and client.time() < until:
                command = c.COMMANDS[key := self._to_search[0]]
                # Each new profile is stored and shown, so rare commands share one.
                can_wait = is_rare(command, board.model) and not command.endangers
                await (self._find(key) if can_wait else self.look_for(key))
                self._to_search = [one for one in self._to_search if one != key]
                self._believed.discard(key)
        finally:
            self._take_on()

    async def look_for(self, key: str) -> None:
        """Examine a command that the board has neither answered nor denied."""
        board = self._client.board
        self._take_on()  # It may endanger one of those.
        answer = await self._find(key)
        self._take_on()
        if answer is not None and key in board.commands and board.query(key):
            self._client.note(key, board.decode(key, answer), ours=False)
            self._background.publish()

    async def _find(self, key: str) -> bytes | None:
        """Add a command to the findings, and return its answer."""
        board, background = self._client.board, self._background
        if key not in board.profile.undecided or not self._askable([key]):
            return None
        command, before = c.COMMANDS[key], board.profile
        if command.endangers:
            # In one turn, or putting a setting back could undo somebody's command.
            inventory = await background.run(
                partial(self._examine, command, self._client.ask)
            )
        else:
            inventory = await self._examine(command, background.ask)
        found = inventory.profile
        cut_off = command.endangers and self._client.unanswered
        if cut_off or (key in found.pending and key in before.expected):
            # The command's silence counts only if it is there.
            await background.check_presence()
        self._findings[key] = found
        return inventory.answers.get(key)

    def _take_on(self) -> None:
        """Give the board one new profile for all findings."""
        if not self._findings:
            return
        now = (board := self._client.board).profile
        facts = {name: getattr(now, name) for name in (*SETS, "widths", "misreads")}
        while self._findings:
            # Only this key's part, since another search may have ended meanwhile.
            key, found = self._findings.popitem()
            for name in SETS:
                facts[name] = facts[name] - {key} | getattr(found, name) & {key}
            facts["widths"] = {**found.widths, **facts["widths"]}
            facts["misreads"] |= found.misreads
        board.learn(**facts)

    async def _examine(self, command: Command, ask: Ask) -> Inventory:
        board = self._client.board
        inventory = Inventory(ask, board.profile)
        await inventory.examine(command, board.model)
        return inventory

    def _askable(self, keys: Iterable[str]) -> list[str]:
        """Return those that may be asked for, the likeliest and most wanted first."""
        board = self._client.board
        commands = [c.COMMANDS[key] for key in sorted(keys) if key in c.COMMANDS]
        commands.sort(
            key=lambda one: (one.key in board.profile.pending, rank(one, board.model))
        )
        return [
            command.key
            for command in commands
            if board.model.allows(command) and command not in c.IDENTITY
        ]
