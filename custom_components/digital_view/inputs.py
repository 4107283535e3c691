"""A monitor's inputs under their owner's names."""

from collections.abc import Collection, Mapping

from .digitalview import Display

INPUT = "input"


class Inputs:
    """What the input select and the media player both show."""

    def __init__(
        self, display: Display, names: Mapping[str, str], hidden: Collection[str]
    ) -> None:
        self._display = display
        self._names = names
        self._hidden = hidden

    @property
    def current(self) -> str | None:
        """Return the name of the selected input."""
        key = self._display.value(INPUT)
        return self._names.get(key, key) if isinstance(key, str) else None

    @property
    def options(self) -> list[str]:
        """Return the names to offer. The selected input is there even if hidden."""
        keys = [key for key in self._display.options(INPUT) if key not in self._hidden]
        names = [self._names.get(key, key) for key in keys]
        current = self.current
        return names if current is None or current in names else [*names, current]

    def key(self, name: str) -> str:
        """Return the input that has a name. An input's own key stays valid."""
        return next((key for key, own in self._names.items() if own == name), name)
