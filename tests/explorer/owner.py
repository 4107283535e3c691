"""What an owner may expect of one screen. It uses none of the planner's rules.

Each thing has a set of acceptable values. That is one value, unless a race or a power
cut has left the outcome open. It is narrowed again once the screen is at rest.
"""

from typing import NamedTuple

from custom_components.digital_view.digitalview.frozen import EMPTY, Map

from .board import BLUE, CHART, FACTORY_COLOR, GREEN, INPUTS, OWNERS_COLORS, PLACES, VGA

# Each level has one source, so a level on the screen shows where it came from.
NIGHT, DAY, SHOWN, FULL = 0.05, 0.8, 0.9, 1.0
PERSONS = DIM, KNOB, BRIGHT = 0.02, 0.4, 0.6
NEW_GREEN = 77

YES, NO, EITHER = frozenset([True]), frozenset([False]), frozenset([True, False])
NOBODYS = frozenset([None])  # No level but the automatic one.


class Held(NamedTuple):
    level: float
    by_day: bool


_AT_FIRST = Map(
    {
        "awake": YES,
        "lit": YES,
        "own": NOBODYS,  # A level for this monitor,
        "shared": NOBODYS,  # over one for its group.
        "show_light": NO,
        "show_input": NO,
        "red": NO,
        "input": frozenset([CHART]),
        **{place: frozenset([value]) for place, value in OWNERS_COLORS.items()},
    }
)
_GREENS = tuple((source, GREEN) for source in INPUTS)


class Owner(NamedTuple):
    may: Map = _AT_FIRST
    before: Map = EMPTY  # What was acceptable since the screen was last at rest.
    automatic: bool = True
    night: bool = True
    keeping: bool = False
    after_hours: bool = False
    presets: bool = False  # The day and the night each have one.
    preset_night: bool | None = None  # Whose has last fallen due.
    kept_input: str | None = None  # Keep settings has had a look at its colors.
    events: int = 0  # Since it was last at rest: none, one or more.
    wrote: bool = False  # Since then.
    touched: bool = False  # A person was at the monitor since then.
    cut: bool = False  # The mains have failed since then.
    blind: bool = False  # A level that cannot be read has changed, and left no sign.
    unsent: bool = False  # It has left a sign, and the level is yet to be sent again.
    faint: bool = False  # That sign is in the colors, and the next event may hide it.
    raced: bool = False  # A change at the monitor came in the middle of our work.
    misdirected: bool = False  # So a color was read or written on the wrong input.
    left_full: bool = False  # A cut's level has stayed, so the next changes no level.
    asleep_with: tuple = (0.0, True)  # The level and red that a deaf board may have.

    def wishes(self, changes=EMPTY, /, **named):
        """Replace what is acceptable."""
        new = {key: frozenset(one) for key, one in {**changes, **named}.items()}
        old = {
            key: self.may[key] | self.before.get(key, frozenset())
            for key in new
            if new[key] != self.may[key]
        }
        return self._replace(may=self.may.merged(new), before=self.before.merged(old))

    def allows(self, changes=EMPTY, /, **named):
        """Add to what is acceptable."""
        more = {**changes, **named}
        new = {key: self.may[key].union(one) for key, one in more.items()}
        return self._replace(may=self.may.merged(new))

    def in_doubt(self, *keys):
        """Accept that the latest wishes may not have landed."""
        return self.allows(
            {key: one for key, one in self.before.items() if key in keys or not keys}
        )

    def next_event(self):
        # What a person did at the monitor may be overtaken before it is seen.
        owner = self.in_doubt() if self.touched else self
        blind = self.blind or self.faint
        return owner._replace(events=min(self.events + 1, 2), blind=blind)

    def command_failed(self):
        if self.events == 1 and not self.wrote:
            return self._replace(may=self.may.merged(self.before))
        return self.in_doubt()

    @property
    def due(self):
        return NIGHT if self.night else DAY

    def level_of(self, own, shared):
        return held.level if (held := own or shared) else self.due

    @property
    def lasting_levels(self):
        may = self.may
        return {self.level_of(a, b) for a in may["own"] for b in may["shared"]}

    @property
    def levels(self):
        shows = self.may["show_light"]
        levels = self.lasting_levels if False in shows else set()
        return levels | {SHOWN} if True in shows else levels

    @property
    def may_shine(self):
        may = self.may
        return True in may["show_light"] or True in may["awake"] & may["lit"]

    @property
    def is_defended(self):
        red = self.may["red"] == YES
        return self.automatic or self.keeping or red or self.is_closed

    @property
    def is_closed(self):
        return self.after_hours and self.may["awake"] == NO

    # The backlight

    def set_level(self, level, layer="own"):
        held = Held(level, not self.night)
        # Going back to an earlier level brings the earlier hold back.
        holds = {held, held._replace(by_day=self.night)} if self.automatic else {held}
        if layer == "own" and any(
            one and one.level == level for one in self.may["shared"]
        ):
            holds.add(None)  # That is the group's level.
        return self.wishes({"own": NOBODYS, layer: holds}, show_light=NO)

    def without_holds(self, ends, layers=("shared", "own")):
        if not self.automatic:
            return self
        return self.wishes(
            {
                layer: {None if one and ends(one) else one for one in self.may[layer]}
                for layer in layers
            }
        )

    def gone_dark(self, layer="own"):
        """End the holds that are not darker than the level beneath them."""
        owner = self.wishes(show_light=NO)
        if layer == "shared":
            owner = owner.without_holds(lambda one: one.level >= self.due, [layer])
        if not self.automatic:
            return owner
        return owner.wishes(
            own={
                None if own and own.level >= owner.level_of(None, shared) else own
                for own in owner.may["own"]
                for shared in owner.may["shared"]
            }
        )

    def standby(self, layer="own"):
        # An "off" that is not done by then is dropped.
        owner = self.in_doubt("lit").gone_dark(layer).wishes(awake=NO)
        return owner.picture_in_doubt().wishes(show_input=NO)

    def closing(self, layer):
        """Unlike a person's standby, it leaves a show running."""
        shows = {key: self.may[key] for key in ("show_light", "show_input")}
        owner = self.standby(layer).wishes(shows)
        return owner._replace(after_hours=True)

    def opening(self):
        return self.wishes(awake=YES, lit=YES)._replace(after_hours=False)

    def dawn(self):
        return self._replace(night=False).without_holds(lambda _: True)

    def dusk(self):
        owner = self._replace(night=True)
        return owner.without_holds(lambda one: one.by_day and one.level >= NIGHT)

    # The picture

    def following_presets(self):
        night = self.night if self.presets and self.automatic else None
        if night == self.preset_night:
            return self
        # Dimming may be stopped before its preset has been read.
        owner = self.in_doubt("red") if night is None else self.wishes(red=[night])
        return owner._replace(preset_night=night)

    def set_green(self):
        may = self.may
        is_known = not (self.cut or self.touched) and may["show_input"] == NO
        if len(may["input"]) == 1 and is_known:
            place = (*may["input"], GREEN)
            earlier = may[place] | self.before.get(place, may[place])
            owner = self.wishes({place: [NEW_GREEN]})
            owner = owner._replace(before=owner.before.put(place, earlier))
            if self.before.keys().isdisjoint(["input", "show_input"]):
                return owner
            return owner.picture_in_doubt()
        return self.allows(dict.fromkeys(_GREENS, (NEW_GREEN,)))

    def picture_in_doubt(self):
        """Accept that a color which is still on its way lands on another input."""
        if self.before.keys().isdisjoint(_GREENS):
            return self
        return self.in_doubt(*_GREENS).allows(dict.fromkeys(_GREENS, (NEW_GREEN,)))

    # Faults

    def mains_failed(self, board):
        """Accept the factory's value for all that nothing has promised to put back."""
        owner = self.in_doubt("lit", "input").picture_in_doubt()._replace(cut=True)
        covered = self.may["red"] == YES and board.is_red
        covered &= 0 not in self.may[board.input, BLUE]  # As after an old store.
        kept = self.kept_input if self.may["input"] == {self.kept_input} else None
        lost = {
            (source, color): [FACTORY_COLOR]
            for source, color in PLACES
            if not ((covered and source == board.input) or source == kept)
        }
        if "lit" in self.before:
            owner = owner.allows(lit=YES)
        if self.left_full and board.level == FULL:
            # It may look like a person who switches on, or selects another input.
            owner = owner.allows(lit=YES, show_input=NO, input=[VGA])
        return owner.allows(lost).unguarded()

    def unguarded(self):
        """The same for the level, the power and the input, also if a guard ends now."""
        owner = self
        if self.unsent and not self.is_defended:
            owner = self._replace(blind=True)
        if not self.cut:
            return owner
        if not self.keeping:
            owner = owner.allows(awake=() if self.is_closed else YES, input=[VGA])
        if not self.is_defended:
            owner = owner.allows(own=[Held(FULL, not self.night)], lit=YES)
            owner = owner._replace(left_full=True)
        return owner

    def at_rest(self, board):
        """Narrow each set to what the board has turned out to hold."""
        owner = self._replace(events=0, wrote=False, touched=False, faint=False)
        owner = owner._replace(left_full=self.left_full and board.level == FULL)
        if not board.mains:
            return owner._replace(before=EMPTY)
        may, found = self.may, {}
        if may["show_light"] == NO:
            found["awake"] = {board.awake}
            if board.awake and not self.blind:
                found["lit"] = {board.lit}
            if board.light and not self.blind:
                found["own"] = {
                    own
                    for own in may["own"]
                    for shared in may["shared"]
                    if is_like(board.light, self.level_of(own, shared))
                }
        if self.keeping and may["show_input"] == NO and board.input in may["input"]:
            # One input's picture is kept. What a cut took of the last one stays lost.
            left = [one for one in PLACES if one[0] == self.kept_input != board.input]
            lost = [one for one in left if board.colors[one] == FACTORY_COLOR]
            owner = owner.allows(dict.fromkeys(lost, (FACTORY_COLOR,)))
            owner, may = owner._replace(kept_input=board.input), owner.may
        if board.awake or (board.listens and not self.keeping):
            found["red"] = {board.is_red}
            if may["show_input"] == NO:
                found["input"] = {board.input}
            # What is covered, or was at a cut, cannot be seen.
            if may["red"] == NO:
                colors = board.colors.items()
                found |= {place: {value} for place, value in colors if value}
        narrowed = {key: may[key] & one or may[key] for key, one in found.items()}
        # A board that is deaf has yet to be sent what was set in standby.
        before = EMPTY if board.listens else self.before
        return owner._replace(
            may=may.merged(narrowed), before=before, cut=False, raced=False
        )


def is_like(level, other):
    """Tell whether two levels are the same, as nearly as 255 steps allow."""
    return abs(level - other) < 0.003
