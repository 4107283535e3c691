"""Features that can only be read, other than those that are one plain command."""

from ..errors import InvalidInputError
from ..protocol.commands import HEIGHT, WIDTH
from ..protocol.traits import Tier
from .feature import About, Feature, Kind

RESOLUTION = About("resolution", Kind.READING, Tier.SETUP)


class Resolution(Feature):
    """The size of the incoming picture."""

    @property
    def sources(self) -> set[str]:
        """Return its two halves."""
        return {WIDTH.key, HEIGHT.key}

    @property
    def value(self) -> str | None:
        """Return "1920x1080", or None without a signal."""
        values = self._session.values
        width, height = values.get(WIDTH.key), values.get(HEIGHT.key)
        return f"{width}x{height}" if width and height else None


class Part(Feature):
    """A command that is set only through the feature that it serves."""

    listed = False

    def _refusal(self, operation: str) -> InvalidInputError:
        return InvalidInputError("unsupported", setting=self.key)
