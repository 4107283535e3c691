"""A small model of a board. It forgets everything in a power cut, and starts up lit."""

from typing import NamedTuple

from custom_components.digital_view.digitalview.frozen import Map
from custom_components.digital_view.digitalview.policy.observed import (
    BLUE,
    GREEN,
    RGB,
    Traits,
)
from custom_components.digital_view.digitalview.policy.wishes import (
    INPUT,
    LEVEL,
    LIT,
    POWER,
    TEXT,
)
from custom_components.digital_view.digitalview.protocol.grammar import Range
from custom_components.digital_view.digitalview.protocol.scale import Scale

VOLUME = "volume"
# The factory's input, the owner's, and the one that is shown temporarily.
INPUTS = VGA, CHART, CAMERA = "vga", "chart", "camera"
FACTORY_COLOR = 128
# Each input has its own colors.
PLACES = tuple((source, color) for source in INPUTS for color in RGB)
OWNERS_COLORS = Map({place: 200 + number for number, place in enumerate(PLACES)})

_FACTORY_COLORS = Map(dict.fromkeys(PLACES, FACTORY_COLOR))


class Model(NamedTuple):
    """How one kind of board behaves."""

    traits: Traits
    hides_level: bool = False  # It tells none while its backlight is off.
    deaf: bool = False  # In standby it answers only for its power.

    @property
    def readable(self):
        return LEVEL not in self.traits.unreadable


def _traits(top, *, readable=True):
    parents = {INPUT: (), VOLUME: (), **dict.fromkeys(RGB, (INPUT,))}
    return Traits(
        scale=Scale(0, top, floor=1),
        top=top,
        has_switch=readable,
        has_power=True,
        rest=0.0 if readable else 0.25,
        parents=parents,
        unreadable=frozenset([TEXT] if readable else [TEXT, LEVEL, LIT]),
        keepable=tuple(parents),
        colors=RGB,
        limits=dict.fromkeys(RGB, Range(0, 255)),
    )


MODELS = {
    "12-bit": Model(_traits(4095), hides_level=True),
    "classic": Model(_traits(255)),
    "hatteland": Model(_traits(255, readable=False)),
    "deaf": Model(_traits(255), deaf=True),
}


class Board(NamedTuple):
    """All that a board holds."""

    model: Model
    step: int
    mains: bool = True
    awake: bool = True
    lit: bool = True
    input: str = VGA
    volume: int = 128
    colors: Map = _FACTORY_COLORS

    @property
    def level(self):
        return self.step / self.model.traits.top

    @property
    def light(self):
        return self.level if self.mains and self.awake and self.lit else 0.0

    @property
    def is_red(self):
        return self.colors[self.input, GREEN] == self.colors[self.input, BLUE] == 0

    @property
    def listens(self):
        return self.mains and (self.awake or not self.model.deaf)

    def after_cut(self):
        return Board(self.model, self.model.traits.top)

    def read(self, key):
        """Return what an answer tells the plan, as pairs of a key and a value."""
        if key == LEVEL and self.model.hides_level and not self.lit:
            return (LEVEL, None), (LIT, False)
        if key in RGB:
            return ((key, self.colors[self.input, key]),)
        return ((key, getattr(self, _FIELDS[key])),)

    def write(self, key, value):
        """Return the board after a write, and what its acknowledge tells the plan."""
        if key in RGB:
            board = self._replace(colors=self.colors.put((self.input, key), value))
        elif self.model.traits.has_switch or key not in (LEVEL, LIT):
            board = self._replace(**{_FIELDS[key]: value})
        elif key == LEVEL:
            return self._replace(step=value, lit=True), ((LEVEL, value), (LIT, True))
        else:
            return self._replace(step=0, lit=False), ((LEVEL, None), (LIT, False))
        return board, ((key, value),)


_FIELDS = {LEVEL: "step", LIT: "lit", POWER: "awake", INPUT: "input", VOLUME: "volume"}
