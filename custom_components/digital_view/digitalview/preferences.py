"""What a monitor's owner chose."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .policy.wishes import BacklightOptions, TurnPresets
from .protocol.grammar import Range


@dataclass(frozen=True, slots=True)
class Preferences:
    """The options of one monitor."""

    ranges: Mapping[str, Range] = field(default_factory=dict)
    lowest: float = 0.0  # The backlight's window, as shares of the board's range.
    highest: float = 1.0
    perceptual: bool = False
    fades: bool = True
    reapply: bool = False  # Restore the backlight after a power cut.
    gap: float | None = None  # Seconds of quiet after a reply. None has it learned.
    patience: float | None = None  # Seconds to wait for one. None has it learned.
    # For automatic dimming: the readings of a light sensor at which the night's and
    # the day's level are reached. Without them it follows the sun.
    lux: tuple[float, float] | None = None
    red_at_night: bool = False
    hold_minutes: float | None = None  # A hold ends after so long, at the latest.
    # The names of presets whose picture it applies as day and night begin.
    day_preset: str | None = None
    night_preset: str | None = None

    @property
    def options(self) -> BacklightOptions:
        """Return those that the rules depend on."""
        limit = self.hold_minutes and 60 * self.hold_minutes
        presets = TurnPresets(self.day_preset or "", self.night_preset or "")
        return BacklightOptions(
            limit, self.reapply, self.red_at_night, self.fades, presets
        )

    @property
    def window(self) -> tuple[float | bool, ...]:
        """Return those that decide which step a level means."""
        return self.lowest, self.highest, self.perceptual
