"""Which values are due to be read, and which have fallen silent. No I/O."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from ..protocol import commands as c
from ..protocol.grammar import Value
from ..protocol.traits import Pace
from .board import Board

MISSES = 3  # Missed replies in a row that make one value unavailable.
LONG_BUS = 6  # With more units, a round takes too long for power and signal.

_SLOW_PER_ROUND = 2
_CROWDED_BUS = 4  # A bus with more units has time for little but the everyday values.
# What the backlight's level means depends on these, so they come first.
_FIRST = (c.POWER.key, c.BACKLIGHT_POWER.key)
# No other value waits for these. The input is shown by its status too.
_LAST = (c.INPUT.key,)
# On a long bus these everyday values take turns too, at most every so many rounds.
_RARELY_CHANGED = {"scaling_mode": 3, c.INPUT.key: 3}


class PollSchedule:
    """Counts the rounds of polling, and each value's answers and misses."""

    def __init__(self, board: Board, values: Mapping[str, Value], units: int) -> None:
        self.round = 0
        self.wanted: Collection[str] = ()
        # The revision counts the values that fall silent, or answer again.
        self.revision = 0
        self._board = board
        self._values = values
        self._crowded = units > _CROWDED_BUS
        self._long = units > LONG_BUS
        self._misses: Counter[str] = Counter()
        self._read_in: dict[str, int] = {}
        self._outdated: set[str] = set()
        self._paced: tuple[object, object, list[tuple[str, int, bool]]] = ((), (), [])

    def is_silent(self, key: str) -> bool:
        """Tell whether one command keeps going unanswered, or has yet to answer."""
        unread = key not in self._values and self._board.query(key) is not None
        return unread or self.keeps_missing(key)

    def has_missed(self, key: str) -> bool:
        """Tell whether one command went unanswered when it was last asked."""
        return key in self._misses

    def never_answers(self, key: str) -> bool:
        """Tell whether a command has been asked, and has not answered even once."""
        return key in self._misses and key not in self._values

    def keeps_missing(self, key: str) -> bool:
        """Tell whether one command keeps going unanswered."""
        return self._misses.get(key, 0) >= MISSES

    @property
    def all_silent(self) -> bool:
        """Tell whether nothing that is asked for answers."""
        return all(map(self.is_silent, self._read_in))

    @property
    def outdated(self) -> list[str]:
        """Return the values that belong to an earlier input or color temperature."""
        if not self._outdated:
            return []
        commands = self._board.commands
        keys = [k for k in commands if k in self._outdated and k in self.wanted]
        # Those that are sure to answer come first.
        return sorted(
            keys, key=lambda k: (commands[k].conditional, commands[k].pace.value)
        )

    def next_round(self, wanted: Collection[str]) -> None:
        """Begin a round, for the values that somebody wants."""
        self.round += 1
        self.wanted = wanted

    def missed(self, key: str, *, excused: bool) -> None:
        """Take note of a question that got no answer, though the monitor is there."""
        self._read_in[key] = self.round
        self._outdated.discard(key)
        if excused:
            return
        self._misses[key] += 1
        self.revision += self._misses[key] in (1, MISSES)

    def read_again(self, keys: Iterable[str] | None = None) -> None:
        """Make some values due, or all of them."""
        for key in list(self._read_in if keys is None else keys):
            self._read_in.pop(key, None)

    def due(self, *, only_unread: bool = False) -> list[str]:
        """Return the values to read now, in their order."""
        due, slow = list[str](), list[tuple[float, str]]()
        for pace in self._paces():
            key, rounds, takes_turns = pace
            last = self._read_in.get(key)
            if key in self._misses:
                # Soon again after a miss, and less often once it is plainly silent.
                silent = self.keeps_missing(key)
                rounds = max(rounds, Pace.PICTURE.value) if silent else 1
                takes_turns &= silent
            if last is not None and (only_unread or self.round - last < rounds):
                continue
            if last is not None and takes_turns:
                slow.append(((last - self.round) / rounds, key))
            else:
                due.append(key)
        # Slow values take turns, so that enabling them all does not fill the line.
        turns = sorted(slow)[: 1 if self._crowded else _SLOW_PER_ROUND]
        return due + [key for _, key in turns]

    def _paces(self) -> list[tuple[str, int, bool]]:
        """Return the wanted values in order: their rounds, and if they take turns."""
        commands = self._board.commands
        if self._paced[0] is not commands or self._paced[1] != self.wanted:
            keys = [k for k in commands if k in self.wanted and self._board.query(k)]
            keys.sort(
                key=lambda k: (k not in _FIRST, commands[k].pace.value, k in _LAST)
            )
            self._paced = (commands, self.wanted, [self._pace(key) for key in keys])
        return self._paced[2]

    def _pace(self, key: str) -> tuple[str, int, bool]:
        if self._long and key in _RARELY_CHANGED:
            return key, _RARELY_CHANGED[key], True
        pace = self._board.commands[key].pace
        pace = Pace.SLOW if self._crowded and pace is Pace.PICTURE else pace
        return key, pace.value, pace is Pace.SLOW

    def was_read(self, key: str) -> bool:
        """Tell whether a value has been heard in this round."""
        return self._read_in.get(key) == self.round and key not in self._misses

    def heard(self, key: str) -> None:
        """Take note of an answer."""
        self._read_in[key] = self.round
        if self._misses and self._misses.pop(key, 0):
            self.revision += 1
        if self._outdated:
            self._outdated.discard(key)

    def outdate(self, keys: Collection[str]) -> None:
        """Take note of values that belong to an earlier input or color temperature."""
        self._outdated.update(keys)
        self.read_again(keys)
