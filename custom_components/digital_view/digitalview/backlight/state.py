"""What the backlight should be, and who said so. No I/O.

It is in one of four states, which `goal` and `Memory.owed` tell apart:

                  on, off or a level               the same with a fade
          +----------------------------- AT REST -----------------------------+
          |                              ^  ^  |                              |
          v            finished          |  |  |    finished, or changed      v
       SETTING --------------------------+  +--|---- at the monitor ------ FADING
          ^                                    |                              |
          |                                    | other options, or a          |
          |                                    | level while in standby       |
          |      the monitor is awake          v       standby, or a restart  |
          +------------------------------- OWING <----------------------------+

    AT REST   no goal, nothing owed   The board's level is the truth.
    SETTING   a goal without a fade   The board's level is shown until it has it.
    FADING    a goal with a fade      The goal is shown, and its level is owed.
    OWING     no goal, a level owed   The board's level is nobody's choice.

From any state, a later command replaces the goal.
"""

from dataclasses import dataclass, replace

from ..protocol.scale import in_parts
from ..session.memory import Memory
from ..session.preferences import Preferences
from .fade import LOWEST

FINEST = 10**6  # Parts for a share that is not a rounded reading.

_BYTE = 255


@dataclass(frozen=True, eq=False, slots=True)
class Goal:
    """Where the backlight is to go."""

    share: float | None  # Zero is off. None is on, at the level that the board holds.
    parts: int = FINEST  # How finely the share was given.
    fade: float = 0.0  # Seconds.
    automatic: bool = False  # It never lights a dark screen.
    just_on: bool = False  # It came from an "on" without a level.


class BacklightState:
    """Takes commands and observations, and gives goals.

    A `light` is the share that the screen gives now: zero if it is dark for any
    reason, and None if that is not known.
    """

    def __init__(self, memory: Memory, preferences: Preferences) -> None:
        self.goal: Goal | None = None
        self._memory = memory
        self._moving = False
        self._kept: float | None = None
        self._last_shown: dict[int, float] = {}
        window = [preferences.lowest, preferences.highest, preferences.perceptual]
        if memory.window not in (None, window) and memory.lit and memory.owed is None:
            memory.owed = memory.level
        memory.window = window

    @property
    def fade(self) -> Goal | None:
        """Return the goal, if it is being faded to."""
        return self.goal if self.goal and self.goal.fade else None

    def shown(self, light: float | None) -> float | None:
        """Return the share to show. During a fade, that is where it is going."""
        return self.fade.share if self.fade else light

    @property
    def level_to_wake_at(self) -> float | None:
        """Return the level that must be set before the monitor leaves standby."""
        goal, memory = self.goal, self._memory
        if goal is None:
            return None if memory.lit is False else memory.owed
        return min(goal.share, LOWEST) if goal.share and goal.fade else goal.share

    @property
    def wakes_dark(self) -> bool:
        """Tell whether it is in standby, with the backlight off as well."""
        return self._memory.standby and self._memory.lit is False

    @property
    def remembered(self) -> float | None:
        """Return the share that it last gave, standby aside."""
        memory = self._memory
        return None if memory.lit is None else (memory.level or 1.0) * memory.lit

    @property
    def level_before_off(self) -> float | None:
        """Return the level to come back on at."""
        return self._memory.level

    @property
    def kept(self) -> float | None:
        """Return the level that automatic dimming keeps it at, while that is on."""
        return self._kept

    @property
    def idle(self) -> bool:
        """Tell whether it is off because nobody needs it."""
        return self._memory.idle

    # Commands

    def person_chose(
        self, share: float, parts: int, light: float | None, fade: float
    ) -> Goal:
        """A level was set."""
        self._memory.overridden, self._memory.idle = True, False
        if parts == _BYTE:
            share = self._as_last_shown(share, light)
        return self._head_for(Goal(share, parts, fade))

    def person_restored(
        self, share: float, light: float | None, fade: float
    ) -> Goal | None:
        """A saved level was called up. That does not wake the monitor."""
        if not self._memory.standby:
            return self.person_chose(share, FINEST, light, fade)
        self._person_stepped_in()
        return self.automation_wants(share, 0.0, lit=False)

    def turned_on(
        self, light: float | None, fade: float, *, readable: bool
    ) -> Goal | None:
        """It was turned on without a level. None means that it is on its way there."""
        goal, memory = self.goal, self._memory
        memory.idle = False
        if goal and goal.share:
            if goal.fade:
                return None
            return self._head_for(Goal(goal.share, goal.parts, fade, just_on=True))
        if readable and (memory.level is None or (light and memory.owed is None)):
            return self._head_for(Goal(None, just_on=True))
        return self._head_for(Goal(memory.level or 1.0, fade=fade, just_on=True))

    def turned_off(self, fade: float) -> Goal:
        """It was turned off."""
        self._memory.idle = False
        return self._head_for(Goal(0.0, fade=fade))

    def went_idle(self) -> None:
        """It is off for want of use, and may be turned on again for the same reason."""
        self._memory.idle = True

    def scheduled(self, share: float | None) -> float | None:
        """A schedule gave its level, or none. Return it, unless a person's stands."""
        memory = self._memory
        if share is not None and share != memory.scheduled:
            memory.scheduled, memory.overridden = share, False
        return None if memory.overridden else memory.scheduled

    def keep_at(self, share: float | None) -> None:
        """Automatic dimming has a level for now, or none. On comes up at that."""
        self._kept = share
        self._memory.level = share or self._memory.level

    def automation_wants(
        self, share: float, fade: float, *, lit: bool, parts: int = FINEST
    ) -> Goal | None:
        """An automation set a level. On a screen that is not lit, it is for later."""
        goal, memory = self.goal, self._memory
        memory.level = share
        if memory.standby and memory.lit is not False and goal is None:
            memory.owed = share
        if not lit or (goal and goal.share in (0, share)):
            return None
        # Where it takes over from a person's "on", it has to finish that.
        automatic = goal is None or goal.automatic
        return self._head_for(Goal(share, parts, fade, automatic=automatic))

    def stepped(self) -> None:
        """A person moved it by the board's own step or reset."""
        self.overwritten()
        self._person_stepped_in()

    def overwritten(self) -> None:
        """Something else is setting the level, so a fade must end."""
        if self.fade:
            self.goal = None
        self._memory.owed = None

    def standby_ordered(self) -> None:
        """The monitor is being put into standby, which no earlier goal may undo."""
        self.goal = None
        self._keep_for_waking()

    # Progress

    def fade_began(self) -> None:
        """The fade has read where it starts from."""
        self._moving = True

    def stayed_lit(self, level_before: float | None) -> None:
        """Off has only taken it to its lowest level, which is nobody's choice."""
        self._memory.owed = self._memory.level = level_before

    def finished(self, goal: Goal) -> None:
        """A goal was reached, or given up."""
        if goal is self.goal:
            self.goal = None
            if self._memory.standby:
                self._keep_for_waking()
            else:
                self._memory.owed = None

    def cut_short(self) -> Goal | None:
        """We are stopping. Return what ends a fade at once, if there is one."""
        if self.goal is None or self._memory.owed is None:
            return None
        return self._head_for(replace(self.goal, fade=0.0))

    def unfinished(self) -> Goal | None:
        """The monitor is awake. Return the goal for what it is owed, if anything."""
        if self.goal or (owed := self._memory.owed) is None:
            return None
        self.goal = Goal(owed, automatic=True)
        return self.goal

    # Observations

    def observed(self, share: float) -> None:
        """The board holds this share, and is awake."""
        memory = self._memory
        if share and memory.lit is False:
            memory.idle = False
        memory.lit = share > 0
        if share and memory.owed is None:
            self._last_shown[in_parts(share, _BYTE)] = share
            memory.level = self._kept or share

    def changed_at_monitor(self, *, by_person: bool) -> None:
        """The level moved without us. After an outage, that may be nobody's choice."""
        if by_person:
            self._person_stepped_in()
        if not self._is_older_than_fade:
            self.overwritten()

    def went_dark(self) -> None:
        """The backlight or the monitor was switched off without us."""
        if self.fade and not self._is_older_than_fade:
            self.standby_ordered()

    def mains_returned(self, *, restore: bool) -> Goal | None:
        """A power cut is over. To `restore`, return the goal that undoes it."""
        self._keep_for_waking()
        if not restore or (share := self.remembered) is None or self._memory.standby:
            return None
        return self._head_for(Goal(share))

    @property
    def _is_older_than_fade(self) -> bool:
        # What a person's fade finds when it first looks happened before they asked.
        return bool(self.fade and not self.fade.automatic and not self._moving)

    def _person_stepped_in(self) -> None:
        self._memory.overridden = True
        if self.goal and self.goal.automatic:
            self.goal = None

    def _head_for(self, goal: Goal) -> Goal:
        memory = self._memory
        self.goal, self._moving = goal, False
        memory.level = goal.share or memory.level
        if goal.fade or memory.owed is not None:
            memory.owed = goal.share
        return goal

    def _keep_for_waking(self) -> None:
        # Whoever wakes a monitor wants to see it, so "off" is no longer owed.
        if self._memory.owed == 0:
            self._memory.owed = self._memory.level

    def _as_last_shown(self, share: float, light: float | None) -> float:
        """Return the share that last showed as this brightness, to go back to.

        A scene keeps only the brightness, and 12 bits are finer than that.
        """
        brightness = in_parts(share, _BYTE)
        if brightness == 1 and light and light < share:
            return light  # The slider's lowest place must not be a step up.
        if brightness in (_BYTE, in_parts(light or 0.0, _BYTE)):
            return share
        return self._last_shown.get(brightness, share)
