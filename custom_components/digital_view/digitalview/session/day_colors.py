"""The owner's colors, while night vision covers them on the board. No I/O.

A board may keep its colors for each color temperature and for each input. So there
is one record for each *place*, which is such a pair, that has been made red.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ..errors import InvalidInputError
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from .board import Board
from .memory import ColorMemory
from .values import Values

SINGLE, TEMPERATURE, INPUT = c.SINGLE_COLOR.key, c.COLOR_TEMPERATURE.key, c.INPUT.key
RED, GREEN, BLUE = LEVELS = tuple(level.key for level in c.RGB_LEVELS)
SINGLE_REDS = ("red_only", "red_mono")  # One manual has only the second (P).
# The settings that night vision covers, with the values that they have at night.
NIGHT: Mapping[str, tuple[Value, ...]] = {GREEN: (0,), BLUE: (0,), SINGLE: SINGLE_REDS}

ANY_INPUT = "*"  # The board has turned out to have one set of colors for all inputs.

Record = dict[str, Value]


class Place(NamedTuple):
    """Where a board keeps a set of colors. An empty part is unknown, or not needed."""

    temperature: str
    input: str = ""

    @property
    def name(self) -> str:
        """Return its key in the memory."""
        return "@".join(self) if self.input else self.temperature


class DayColors:
    """The records. One that does not fit this model is ignored, but kept."""

    def __init__(self, memory: ColorMemory, board: Board, values: Values) -> None:
        self._memory = memory
        self._board = board
        self._values = values
        self.records = {
            place: record
            for name, record in memory.day_colors.items()
            if self._fits(place := Place(*name.split("@")[:2]), record)
        }

    def here(self, key: str) -> Place:
        """Return the place whose value of a color setting the monitor shows."""
        parents = c.COMMANDS[key].parents
        temperature, source = (
            str(self._values.get(one) or "") if one in parents else ""
            for one in (TEMPERATURE, INPUT)
        )
        return Place(temperature, source)

    def find(self, here: Place) -> Place | None:
        """Return the place of the record for here. Memory 1.6 names no input."""
        fitting = (here, Place(here.temperature, ANY_INPUT), Place(here.temperature))
        return next((place for place in fitting if place in self.records), None)

    def value(self, key: str) -> Value:
        """Return the day's value of a setting, where the board holds another."""
        if not self.records or key not in (*NIGHT, RED, TEMPERATURE):
            return None
        if (place := self._chosen(key)) is None:
            return None
        if key in NIGHT:
            return self.records[place].get(key)
        if place.temperature in ("", self.here(RED).temperature):
            return None
        # A preset has chosen a color temperature that the board does not show yet.
        return place.temperature if key == TEMPERATURE else self.records[place].get(key)

    def note(self, key: str, value: Value) -> None:
        """Make a value the day's.

        Zero never is, since a scene that an earlier release saved at night holds that.
        """
        if key == TEMPERATURE and any(place.temperature for place in self.records):
            self._memory.day_temperature = str(value or "")
        elif (place := self._chosen(key)) and key in self.records[place] and value:
            self.put(place, {**self.records[place], key: value})

    def choose_picture(self, values: Mapping[str, Value]) -> bool:
        """Take a color temperature and its colors for the day, if they are covered.

        Selecting it on the board would show it in white until it is made red.
        """
        colors = {key: values.get(key) for key in LEVELS}
        if self.value(GREEN) is None or None in colors.values():
            return False
        place = self.here(RED)._replace(temperature=str(values[TEMPERATURE]))
        self.put(self.find(place) or place, colors)
        self._memory.day_temperature = place.temperature
        return True

    def share_between_inputs(self) -> None:
        """Take note that the board has the same colors on all its inputs."""
        for place, record in list(self.records.items()):
            self.drop(place)
            self.put(Place(place.temperature, ANY_INPUT), record)

    def _chosen(self, key: str) -> Place | None:
        """Return the place of the record that the owner's choices go to."""
        here = self.here(RED if key == TEMPERATURE else key)
        chosen = here._replace(
            temperature=here.temperature and self._memory.day_temperature
        )
        return self.find(chosen) or self.find(here)

    def put(self, place: Place, record: Record) -> None:
        """Store the day's colors of a place."""
        self.records[place] = record
        self._memory.day_colors = {**self._memory.day_colors, place.name: record}

    def drop(self, *places: Place) -> None:
        """Forget the records of some places."""
        names = {place.name for place in places}
        stored = self._memory.day_colors.items()
        self._memory.day_colors = {
            name: one for name, one in stored if name not in names
        }
        for place in places:
            del self.records[place]

    def _fits(self, place: Place, record: Record) -> bool:
        chosen = {TEMPERATURE: place.temperature, INPUT: place.input}
        try:
            for key, value in {**record, **chosen}.items():
                if key in LEVELS and isinstance(value, int):
                    self._board.command(key, Level, "set")
                elif value not in ("", ANY_INPUT):
                    self._board.command(key, Setting, "set").encode(value)
        except InvalidInputError:
            return False
        return record.keys() <= {SINGLE, *LEVELS}
