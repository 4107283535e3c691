"""Telling why the backlight has changed, where we did not change it.

A power cut can fall between two polls, and then looks like a person who turned the
level up. Only a person may start a hold, so a change that could be a cut counts as one.
"""

from collections.abc import Iterable
from contextlib import suppress
import math
from typing import NamedTuple

from ..errors import NoReplyError
from ..protocol import commands as c
from ..session.day_colors import NIGHT
from ..session.events import Heard, MainsReturned, Overwriting
from ..session.memory import BacklightMemory
from ..session.session import Session
from ..transport.wire import Wire
from ..wishes import Cause
from .hardware import LEVELS, SWITCH, Hardware

_REPEAT = 120.0  # Seconds within which the same jump again is a person who insists.
_ONE_ROUND = 5.5  # Seconds within which two changes have come together.
# If these have changed too, the board has probably lost all its settings.
_WITNESSES = (c.VOLUME.key, c.CONTRAST.key, c.BRIGHTNESS.key, c.MUTE.key)
_COLOR_WITNESSES = (c.RGB_LEVELS[1].key, c.SINGLE_COLOR.key)


class Evidence(NamedTuple):
    """What is known about a screen that is lit at a level that we did not send."""

    moved: bool = True  # Otherwise it was only switched on.
    brighter: bool = True
    at_start_level: bool = False
    known_loss: bool = False  # We have seen the cut, the reset or the other input.
    others_changed: bool = False
    watched: bool = True  # Every poll was answered.
    repeated: bool = False  # Such a jump was undone a moment ago.


def cause_of(seen: Evidence) -> Cause:
    """Return the likeliest cause. In doubt, it is the one that leaves it darker."""
    if seen.known_loss or (seen.brighter and seen.others_changed):
        return Cause.LOSS
    if seen.moved and seen.at_start_level and not (seen.repeated and seen.watched):
        return Cause.LOSS
    if not seen.watched:
        return Cause.UNKNOWN
    return Cause.PERSON if seen.moved else Cause.SWITCH


class OutsideChanges:
    """Notices such a change, and gathers the evidence for it."""

    def __init__(
        self, session: Session, hardware: Hardware, memory: BacklightMemory
    ) -> None:
        self.noticed = False  # There is a change that has not been explained yet.
        self.expected = False  # Something has happened that may have changed it.
        self._session = session
        self._hardware = hardware
        self._memory = memory
        self._watched = False
        self._after_cut = False
        self._last_lit_step: int | None = None
        self._changed_at: dict[str, float] = {}
        self._lost_at = self._undone_at = self._unchanged_at = -math.inf
        session.events.subscribe(Heard, self._heard)
        session.events.subscribe(MainsReturned, self._mains_returned)
        session.events.subscribe(Overwriting, lambda _: self.expect())

    @property
    def has_new_level(self) -> bool:
        """Tell whether the change is to the level, and not only to the switch."""
        step = self._hardware.step if self.noticed else None
        return self._hardware.glows(step) and step != self._last_lit_step

    def expect(self) -> None:
        """Take note that the board may have lost its level."""
        self.expected = True

    def dismiss(self) -> None:
        """Take the board's present level for explained."""
        self.noticed = self.expected = self._after_cut = False
        if self._hardware.dimmer:
            self._last_lit_step = self._hardware.step

    async def gather(self, wire: Wire) -> None:
        """Read the settings that could show a power cut, or another input."""
        if not self.expected:
            await self._read(wire, [c.INPUT.key])
        if not self.expected and self._evidence.brighter:
            await self._read(wire, (*_WITNESSES, *_COLOR_WITNESSES))

    def explain(self, *, defend: bool) -> Cause:
        """Return the cause of the change that was noticed, on a screen that is lit.

        To `defend` the wishes is to undo a loss.
        """
        seen, now = self._evidence, self._session.time()
        if (cause := cause_of(seen)) is Cause.LOSS:
            # Another input's own level shows no loss of other settings.
            if defend and (
                self._after_cut or seen.at_start_level or not seen.known_loss
            ):
                self._lost_at = now
            if defend and seen.watched and not seen.known_loss:
                self._undone_at = now
            if self._after_cut and seen.moved and self._last_lit_step is not None:
                self._memory.start_step = self._hardware.step
        self.dismiss()
        return cause

    async def were_settings_lost(self, wire: Wire) -> bool:
        """Tell whether anything other than the colors points to a power cut."""
        if self._session.time() < self._lost_at + _ONE_ROUND:
            return True
        if self._hardware.exists:
            await self._hardware.read_level(wire)
        await self._read(wire, _WITNESSES)
        jumped = self.noticed and (seen := self._evidence).moved and seen.at_start_level
        return jumped or self._have_changed(_WITNESSES)

    @property
    def _evidence(self) -> Evidence:
        hardware, before = self._hardware, self._last_lit_step
        if before is None:  # A 12-bit board does not tell its level while it is off.
            before = hardware.last_set_step
        step, start = hardware.step or 0, self._memory.start_step
        return Evidence(
            moved=step != before,
            brighter=step > (before or 0) or self._memory.lit is False,
            at_start_level=step == start if start else hardware.is_full,
            known_loss=self.expected,
            others_changed=self._have_changed(
                (*_WITNESSES, *_COLOR_WITNESSES), since=self._unchanged_at
            ),
            watched=self._watched,
            repeated=self._session.time() < self._undone_at + _REPEAT,
        )

    def _have_changed(self, keys: Iterable[str], since: float = -math.inf) -> bool:
        since = max(since, self._session.time() - _ONE_ROUND)
        return any(self._changed_at.get(key, since) > since for key in keys)

    async def _read(self, wire: Wire, keys: Iterable[str]) -> None:
        session = self._session
        for key in keys:
            # Without an earlier value, a new one shows nothing.
            known = key in session.values and key in session.board.commands
            if known and not session.schedule.has_missed(key):
                with suppress(NoReplyError):
                    await session.client.read(wire, key)

    def _mains_returned(self, _: MainsReturned) -> None:
        self.expected = self._after_cut = True

    def _heard(self, heard: Heard) -> None:
        hardware, key = self._hardware, heard.key
        if heard.before == heard.value:
            if key in LEVELS and not self.noticed:
                self._unchanged_at = self._session.time()
            return
        if not hardware.exists:
            return
        if key == c.INPUT.key:
            self.expected |= heard.before is not None and hardware.level.readable
        elif key == c.POWER.key:
            # Its own button and the end of a cut look alike, and only a level tells.
            woke = heard.value is True and heard.before is False and not heard.ours
            self.expected |= woke and not hardware.level.readable
        elif key not in (hardware.level.key, SWITCH):
            # A color is read so rarely that only a lost red is sure to be news.
            news = (
                heard.before in NIGHT[key] if key in NIGHT else heard.before is not None
            )
            if news and not heard.ours:
                self._changed_at[key] = self._session.time()
        elif heard.ours or (key != SWITCH and hardware.claims(heard.value)):
            if key != SWITCH and hardware.glows(heard.value):
                self._last_lit_step = hardware.step
        else:
            watched = heard.before is not None and self._session.presence.steady
            self._watched = watched and (self._watched or not self.noticed)
            self.noticed = True
