"""Where a monitor's memory and presets are written."""

from collections.abc import Sequence

from .presets.preset import Preset


class Saver:
    """Keeps nothing, which suits a program that stores nothing.

    A subclass returns once the data is on the disk, or raises. What would have relied
    on the data is then not done. It is called after each change, one save at a time.
    """

    async def save_memory(self) -> None:
        """Write the display's `Memory` as it is now."""

    async def save_presets(self, presets: Sequence[Preset]) -> None:
        """Write these in place of the presets that the display had."""
