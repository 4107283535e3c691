"""What a check of the monitor tries. None of it is a wish, so all of it is undone."""

from dataclasses import dataclass

from ...frozen import EMPTY, Map
from ...protocol.grammar import Value
from .. import night_vision
from ..apply import Event, owing, without_trial
from ..wishes import LAMP, LEVEL, NIGHT_VISION, POWER, Now, TemporaryShow, Trial, Wishes


@dataclass(frozen=True, slots=True)
class Try(Event):
    """The monitor shows these until a time, in place of the last that were tried."""

    until: float
    level: float | None = None
    settings: Map[str, Value] = EMPTY
    red: bool | None = None
    standby: bool = False
    # The owner's own values of the settings that were or are being tried.
    own: Map[str, Value] = EMPTY

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that it covers or uncovers."""
        return (*LAMP, NIGHT_VISION, *self.settings, *self.own)

    @property
    def checks(self) -> tuple[str, ...]:
        """Return what it covers."""
        return (*LAMP, *self.settings, *(night_vision.KEYS if self.red else ()))

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the wishes under that trial."""
        wishes = without_trial(wishes)
        red = None if self.red is None else wishes.red
        trial = Trial(self.until, red, wishes.standby if self.standby else None)
        if self.standby:
            wishes = wishes._replace(standby=True, temporary=None, fade=None)
            return owing(wishes, POWER)._replace(trial=trial)
        # The plan stores a value before it covers that. A cut may take the others.
        covered = dict(self.settings.items() & self.own.items())
        return wishes._replace(
            trial=trial,
            temporary=TemporaryShow(self.until, True, self.level, self.settings),
            waiting=Map({LEVEL: None, **covered, **wishes.waiting}),
            red=wishes.red if self.red is None else self.red,
        )


@dataclass(frozen=True, slots=True)
class EndTrial(Event):
    """The check is over."""

    tried: tuple[str, ...] = ()  # The settings that it has covered.

    @property
    def topics(self) -> tuple[str, ...]:
        """Return all that it uncovers."""
        return (*LAMP, NIGHT_VISION, *self.tried)

    def changed(self, wishes: Wishes, now: Now) -> Wishes:
        """Return the owner's own wishes."""
        return without_trial(wishes)
