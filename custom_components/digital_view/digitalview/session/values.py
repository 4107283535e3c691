"""What the monitor last said, and the shares that its steps were rounded from."""

from ..protocol.grammar import Value
from ..protocol.scale import Scale
from .events import Changed, Events, Heard
from .memory import Memory


class Values:
    """Each command's value, in the board's own terms."""

    def __init__(self, events: Events) -> None:
        self._events = events
        self._values: dict[str, Value] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def get(self, key: str) -> Value:
        """Return a value, or None if it is not known."""
        return self._values.get(key)

    def step(self, key: str) -> int | None:
        """Return a level's step, or None if it is not known."""
        return step if isinstance(step := self._values.get(key), int) else None

    def assume(self, key: str, value: Value) -> None:
        """Start from a remembered value, where none has been heard."""
        self._values.setdefault(key, value)

    def note(self, key: str, value: Value, *, ours: bool) -> None:
        """Record what the monitor has just said."""
        before = self._values.get(key)
        if key not in self._values or before != value:
            self._events.publish(Changed(key))
        self._values[key] = value
        self._events.publish(Heard(key, value, before, ours))


class Shares:
    """Lets a level read back as it was set, though the board has coarser steps."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    def of(self, name: str, scale: Scale, step: int) -> float:
        """Return the share that a step stands for."""
        return scale.share(step, self._memory.asked.get(name))

    def aim(
        self, name: str, scale: Scale, share: float, parts: int, held: int | None
    ) -> int:
        """Return the step to set for a share, while the board holds another."""
        return scale.aim(share, parts, held, self._memory.asked.get(name))

    def step(self, name: str, scale: Scale, otherwise: Value) -> Value:
        """Return the step for the share that was last asked for, if one was."""
        asked = self._memory.asked.get(name)
        return otherwise if asked is None else scale.step(asked)

    def remember(self, name: str, scale: Scale, share: float, step: Value) -> None:
        """Take note of a share, if the step that was set is the one it rounds to."""
        if scale.step(share) == step:
            self._memory.asked[name] = share

    def forget(self) -> None:
        """Let every level read as the board's step does."""
        self._memory.asked.clear()
