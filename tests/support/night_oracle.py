"""What a screen should show after each event of a night, from the rules alone.

Nothing here knows how the integration works. Where the rules allow two outcomes,
a rule asks `either()`, and the oracle keeps both until the monitor shows which.
Levels are in percent, colors in the board's steps and times in seconds.
"""

from copy import deepcopy
from dataclasses import dataclass, field

DAY_LEVEL = 100
FULL = 100
# An event takes some seconds, so a deadline this close may fall on either side.
SLACK = 90


@dataclass(frozen=True)
class Board:
    """What the oracle knows of the monitor."""

    model: str
    forgets: bool  # A power cut gives it the factory's settings.
    standby: str  # What it answers in standby, as in the simulator's quirks.
    colors_per_input: bool
    level_per_input: bool
    readable: bool  # It can report its backlight level.
    red_by: str | None  # "levels", "single_color", or None without night vision.
    step: float  # One step of its backlight.
    factory_input: str
    factory_temperature: str
    factory_color: int
    factory_contrast: int

    def __deepcopy__(self, _memo):
        return self


@dataclass
class Seen:
    """The monitor and its entities at one moment."""

    level: float
    standby: bool
    reason: str
    red: bool
    input: str
    temperature: str
    contrast: int
    colors: dict  # Green and blue, by input and color temperature.
    night_vision: bool  # The switch.
    shown_colors: tuple | None  # Green and blue, as their entities have them.


@dataclass
class Screen:
    """One state that the rules allow. Each public method is the rule for an event."""

    board: Board
    colors: dict  # The day's green and blue, by input and color temperature.
    input: str
    temperature: str
    contrast: int
    sensor: bool
    restore: bool  # The option "Restore after a power cut".
    red_at_night: bool
    hold_minutes: int | None

    now: float = 0
    night: bool = False
    automatic: bool = True
    night_level: float = 15
    night_level_changed: float = float("-inf")
    sensor_lost: float | None = None
    hold: float | None = None
    hold_began: tuple = (0, 0)  # At the earliest, and at the latest.
    manual: float | None = FULL  # None is whatever the board has.
    off: bool = False
    idle: bool = False
    standby: bool = False
    temporary: dict | None = None
    red: bool = False
    red_from: str = "person"
    red_chosen: bool = False  # A person has turned it on or off tonight.
    covered: set = field(default_factory=set)  # The colors under night vision.
    passed: set = field(default_factory=set)  # Those that it may have covered.
    # After a cut has changed the input, each input's colors from before it or since.
    stranded: dict = field(default_factory=dict)
    stranded_on: str = ""
    start_levels: set = field(default_factory=set)
    preset: dict | None = None
    snapshot: dict | None = None

    _answers: list = field(default_factory=list, compare=False, repr=False)
    _asked: int = field(default=0, compare=False, repr=False)

    def either(self):
        """Return False in one outcome, and True in another."""
        if self._asked == len(self._answers):
            self._answers.append(False)
        self._asked += 1
        return self._answers[self._asked - 1]

    def outcomes(self, rule, now, *args):
        """Yield each state to which a rule can lead."""
        waiting = [[]]
        while waiting:
            given = waiting.pop()
            after = deepcopy(self)
            after._answers, after._asked, after.now = list(given), 0, now  # noqa: SLF001
            getattr(after, rule)(*args)
            after.cover()
            answers = after._answers  # noqa: SLF001
            waiting += [[*answers[:n], True] for n in range(len(given), len(answers))]
            yield after

    # What follows from the state.

    @property
    def automatic_level(self):
        return self.night_level if self.night else DAY_LEVEL

    @property
    def due(self):
        """Return the level for a lit screen, with nothing shown temporarily."""
        if not self.automatic:
            return self.manual
        return self.automatic_level if self.hold is None else self.hold

    @property
    def dark(self):
        return not self.temporary and (self.off or self.idle or self.standby)

    @property
    def level(self):
        if self.temporary and self.temporary["level"]:
            return self.temporary["level"]
        return 0 if self.dark else self.due

    @property
    def asleep(self):
        return self.standby and not self.temporary

    @property
    def deaf(self):
        return self.asleep and self.board.standby != "all"

    @property
    def shown_input(self):
        return (self.temporary and self.temporary["input"]) or self.input

    @property
    def place(self):
        source = self.shown_input if self.board.colors_per_input else None
        return source, self.temperature

    @property
    def guarded(self):
        """Return whether a jump of the level is undone."""
        return self.automatic or self.red or self.restore

    @property
    def reasons(self):
        if self.temporary and self.temporary["level"]:
            return {"temporary"}
        if self.dark:
            # The two words share a row, so neither outranks the other.
            idle = {"idle"} if self.idle else set()
            return idle | ({"off"} if self.off or self.standby else set())
        # A temporary input that came without a level need not count as a reason.
        return self._lit_reasons() | ({"temporary"} if self.temporary else set())

    def _lit_reasons(self):
        if not self.automatic:
            return {"manual"}
        if self.hold is not None:
            return {"held"}
        if self.sensor and self.sensor_lost is None:
            return {"light_sensor"}
        if self.sensor and self.now - self.sensor_lost < 600 + SLACK:
            # The level stays for 10 minutes, and no rule names its reason.
            return {"light_sensor", "sun"}
        return {"sun"}

    def cover(self):
        """Note which colors night vision covers, once the board can be told."""
        by_levels = self.board.red_by == "levels"
        if self.deaf and by_levels:
            return
        if self.stranded and self.shown_input != self.stranded_on:
            self.stranded_on = self.shown_input
            for place, colors in self.stranded.items():
                if colors != self.colors[place] and self.either():
                    self.stranded[place], self.colors[place] = (
                        self.colors[place],
                        colors,
                    )
        if self.red and by_levels:
            self.covered.add(self.place)
        else:
            self.covered, self.passed, self.stranded = set(), set(), {}

    def differences(self, seen):
        """Return what the monitor and its entities have that this state does not."""
        found = {}

        def compare(name, got, expected, tolerance=None):
            if got != expected and (not tolerance or abs(got - expected) > tolerance):
                found[name] = f"{got}, expected {expected}"

        if self.level is not None:
            # The light's 255 levels lie 0.4% apart, and a scene holds one of them.
            tolerance = self.level and self.board.step / 2 + 0.25
            compare("level", round(seen.level, 1), self.level, tolerance)
        if seen.reason not in self.reasons:
            found["reason"] = f"{seen.reason}, expected {sorted(self.reasons)}"
        compare("standby", seen.standby, self.asleep)
        compare("night vision", seen.night_vision, self.red)
        if self.asleep:
            return found
        compare("red", seen.red, self.red)
        compare("input", seen.input, self.shown_input)
        compare("color temperature", seen.temperature, self.temperature)
        compare("contrast", seen.contrast, self.contrast, 1)
        for index, color in enumerate(("green", "blue")):
            if seen.shown_colors:
                day = self.colors[self.place][index]
                compare(f"{color} entity", seen.shown_colors[index], day, 3)
            for place in self.colors.keys() - self.covered - self.passed:
                day = self.colors[place][index]
                compare(f"{color} of {place}", seen.colors[place][index], day, 1)
        return found

    # Time.

    def time_passes(self):
        if self.hold is None or not self.hold_minutes:
            return
        earliest, latest = (at + 60 * self.hold_minutes for at in self.hold_began)
        if self.now > latest + SLACK or (self.now > earliest - SLACK and self.either()):
            self.hold = None

    def dusk(self):
        self.night, self.red_chosen = True, False
        if self.automatic and self.red_at_night:
            self.red, self.red_from = True, "night"

    def daybreak(self):
        self.night, self.hold, self.sensor_lost = False, None, None
        if self.red_from == "night" or (self.automatic and self.red_at_night):
            self.red = False
        elif self.red and (self.red_from == "both" or self.red_at_night):
            # The night and a person both have a claim to this red.
            self.red = self.either()

    # The backlight.

    def set_level(self, level):
        if self.temporary:
            self.temporary["level"] = None
        self.turn_on()
        self.manual = level
        if not self.automatic:
            return
        # Going back to a level may reach an automatic one that has changed since.
        recent = self.now - self.night_level_changed < 600 + SLACK
        if level == self.automatic_level or (recent and level <= 20 and self.either()):
            self.hold = None
            return
        # No rule says whether a second level gives a hold its minutes anew, and
        # going back to an earlier hold may bring back its start.
        continued = self.hold is not None or self.now - self.hold_began[1] < 600
        self.hold_began = (self.hold_began[0] if continued else self.now, self.now)
        self.hold = level

    def turn_on(self):
        self.off = self.idle = self.standby = False

    def turn_off(self):
        self.off, self.idle = True, False
        self._darken()

    def _darken(self):
        if self.hold is not None and self.hold >= self.automatic_level:
            self.hold = None

    def enter_standby(self):
        self.standby = True
        self._darken()

    def wake(self):
        self.standby = False
        # Waking is a person's act, so it may light a backlight that was off too.
        if (self.off or self.idle) and self.either():
            self.off = self.idle = False

    def set_idle(self, idle):
        if not idle:
            self.idle = False
        elif not self.off and not (self.standby and self.either()):
            # In standby the screen is dark already, so the action may do nothing.
            self.idle = True
            self._darken()

    def resume(self):
        self.hold = None

    def turn_knob(self, level):
        """Undo a jump to a level that the board starts with, however often it comes."""
        up = self.due is None or level > self.due
        # A board that keeps its level has been seen to start at several.
        started_so = level == FULL or (level in self.start_levels and self.either())
        if not (self.guarded and up and started_so):
            self.set_level(level)

    def set_night_level(self, level):
        self.night_level, self.night_level_changed = level, self.now
        # A hold is a level while another is wanted, which it may no longer be.
        if self.hold == level and self.either():
            self.hold = None

    def set_automatic(self, on):
        self.manual, self.hold = self.due, None
        was, self.automatic = self.automatic, on
        if on and not was:
            self._redden()

    # Options and the sensor.

    def set_options(self, red_at_night, hold_minutes, restore):
        was, self.red_at_night = self.red_at_night, red_at_night
        self.hold_minutes, self.restore = hold_minutes, restore
        if red_at_night and not was:
            self._redden()
        elif was and not red_at_night and self.red and self.red_from != "person":
            # The red must end with the night. No rule says that it ends sooner.
            self.red = self.either()
        self.restart()

    def _redden(self):
        if not (self.night and self.automatic and self.red_at_night):
            return
        if self.red:
            self.red_from = "night" if self.red_from == "night" else "both"
        elif not self.red_chosen or self.either():
            # A person who turned it off tonight has now asked for it as well.
            self.red, self.red_from = True, "night"

    def lose_sensor(self, lost):
        self.sensor_lost = self.now if lost else None

    # The picture.

    def set_red(self, red):
        kept = self.red and self.red_from != "person"
        self.red, self.red_chosen = red, True
        self.red_from = "both" if kept else "person"

    def set_input(self, source):
        if source != self.input:
            self._meet_own_level()
        self.input = source

    def _meet_own_level(self):
        # With nothing automatic, no rule says whether an input keeps its own level.
        if self.board.level_per_input and not self.automatic and self.either():
            self.manual = None

    def set_temperature(self, temperature):
        self.temperature = temperature

    def set_color(self, index, value):
        color = list(self.colors[self.place])
        color[index] = value
        self.colors[self.place] = tuple(color)

    def set_green_at_monitor(self, value):
        if not (self.red and self.board.red_by == "levels"):
            self.set_color(0, value)

    def set_contrast(self, value):
        self.contrast = value

    def _picture(self):
        return self.temperature, self.colors[self.place], self.contrast

    def _show(self, picture):
        self.passed.add(self.place)
        self.temperature, colors, self.contrast = picture
        self.colors[self.place] = colors

    def save_preset(self, with_level):
        self.preset = {"picture": self._picture(), "level": with_level and self.due}

    def apply_preset(self):
        self._show(self.preset["picture"])
        if self.preset["level"]:
            self.set_level(self.preset["level"])

    def take_snapshot(self, everything):
        names = ["hold", "hold_began", "manual", "off", "idle", "standby", "input"]
        names += ["red", "red_from"]
        self.snapshot = {name: getattr(self, name) for name in names}
        self.snapshot["picture"] = everything and self._picture()

    def restore_snapshot(self):
        """Bring back what the snapshot has, and start no hold."""
        was, self.snapshot = self.snapshot, None
        picture = was.pop("picture")
        # Home Assistant keeps no source for a media player that is off.
        if was["standby"] and not picture and self.either():
            del was["input"]
        if was["red"] != self.red or was["red_from"] != self.red_from:
            was["red_from"], self.red_chosen = "both", True
        # A dark screen shows no level, so a darker hold since then cannot be seen.
        if (
            self.dark
            and (was["off"] or was["idle"] or was["standby"])
            and self.either()
        ):
            was |= {"hold": self.hold, "manual": self.manual}
        # In standby the light shows as off, whatever the backlight is beneath it.
        if was["standby"] and self.off and self.either():
            was |= {"off": True, "idle": False}
        self.passed.add(self.place)
        for name, value in was.items():
            setattr(self, name, value)
        self.hold_began = (self.hold_began[0], self.now)
        if picture:
            self._show(picture)
        # A snapshot has only "off" for a light that is idle, or is in standby.
        if self.idle and self.either():
            self.off, self.idle = True, False
        if self.standby and (self.off or self.idle) and self.either():
            self.off = self.idle = False

    def show_temporarily(self, level, source):
        self.temporary = {"level": level, "input": source}

    def end_temporary(self):
        if self.shown_input != self.input:
            self._meet_own_level()
        self.temporary = None

    # Faults.

    def restart(self):
        if self.sensor_lost is not None:
            self.sensor_lost = self.now

    def cut(self, seen):
        """Apply a power cut. One that is not `seen` may have fallen between polls."""
        seen = seen and not (self.asleep and self.board.standby == "silent")
        if self.deaf and self.red and self.board.red_by == "levels":
            self.passed.add(self.place)
        if self.temporary:
            # The return to standby was due before the cut, which never causes one.
            self.standby = self.standby and self.either()
        elif self.standby:
            # A cut that is not seen looks like the monitor's own power button.
            if not seen:
                self.wake()
            self.standby = False
        if not self.board.forgets:
            self.start_levels.add(self.level or self.due)
            return
        self._forget(self.covered, self.passed)
        self._forget_single_color(seen)
        if (self.off or self.idle) and not (seen and self.automatic) and self.either():
            # It looks like a person who turned the backlight on at the monitor.
            self.off = self.idle = False
        # Where nothing guards the level, the end of a dark or temporary spell may still
        # bring it back.
        if not (self.guarded or ((self.dark or self.temporary) and self.either())):
            self.manual = None

    def _forget_single_color(self, seen):
        only_sign = self.board.red_by == "single_color" and self.level in (FULL, None)
        if self.red and only_sign and not seen and self.either():
            # With no other sign of a cut, this is a person at the monitor's menu.
            self.set_red(False)

    def factory_reset(self):
        self.covered, self.passed = set(), set()
        self._forget(set(), set())
        if not self.guarded and self.either():
            self.manual = None

    def _forget(self, kept, perhaps_kept):
        board = self.board
        factory = (board.factory_color, board.factory_color)
        if not board.colors_per_input and self.shown_input != board.factory_input:
            # On another input, new colors cannot be told from that input's own.
            kept, perhaps_kept = set(), kept | perhaps_kept
            self.stranded = {place: self.colors[place] for place in perhaps_kept}
            self.stranded_on = board.factory_input
        for place in self.colors.keys() - kept:
            unsure = place in perhaps_kept and self.colors[place] != factory
            if not (unsure and self.either()):
                self.colors[place] = factory
        # The input under a temporary one may be lost, or be put back with the layer.
        if not (self.temporary and self.temporary["input"] and self.either()):
            self.input = board.factory_input
        # A temporary input is a layer, which stays, and a setting, which is lost.
        if self.temporary and self.temporary["input"] and self.either():
            self.temporary["input"] = board.factory_input
        # Night vision keeps the color temperature with the colors that it covers.
        if not ((kept or perhaps_kept) and self.either()):
            self.temperature = board.factory_temperature
        self.contrast = board.factory_contrast
        self.passed.add(
            (board.factory_input if board.colors_per_input else None, self.temperature)
        )


class Oracle:
    """Every state that the rules allow after the events so far."""

    def __init__(self, screen):
        self.screens = [screen]

    def apply(self, rule, now, *args):
        after = []
        for screen in self.screens:
            for outcome in screen.outcomes(rule, now, *args):
                if outcome not in after:
                    after.append(outcome)
        self.screens = after

    def always(self, question):
        return all(map(question, self.screens))

    @property
    def brightest(self):
        return max(FULL if s.level is None else s.level for s in self.screens)

    def differences(self, seen):
        """Return the differences from the nearest state."""
        return min((screen.differences(seen) for screen in self.screens), key=len)

    def narrow(self, seen):
        """Keep only the states that fit what was seen."""
        self.screens = [s for s in self.screens if not s.differences(seen)]
        for screen in self.screens:
            if screen.level is None and not screen.temporary:
                screen.manual = round(seen.level)
