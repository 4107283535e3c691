"""Reading a monitor afresh, into a preset."""

from collections.abc import Callable, Collection

from ..backlight.hardware import KEY as BACKLIGHT
from ..catalog import CATALOG
from ..errors import NoReplyError
from ..protocol.commands import INPUT
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..protocol.traits import Group
from ..session.retry import is_away
from ..transport.wire import Wire
from .access import MonitorAccess, in_order
from .fit import has_share, owners
from .preset import Preset


class Capture:
    """One reading. If it is `strict`, a setting that stops answering fails it."""

    def __init__(self, monitor: MonitorAccess, *, strict: bool) -> None:
        self.skipped: list[str] = []  # The board has them, and gave no usable value.
        self._monitor = monitor
        self._session = monitor.session
        self._strict = strict
        self._values: dict[str, Value] = {}
        self._shares: dict[str, float] = {}

    async def run(
        self, groups: Collection[Group], progress: Callable[[float], None]
    ) -> Preset:
        """Return the settings of some groups, as a preset without a name."""
        monitor, board = self._monitor, self._session.board
        wanted = {key for key, about in CATALOG.items() if about.group in groups}
        keys = in_order(wanted & {*board.commands, *board.profile.undecided})
        for done, key in enumerate(keys):
            progress(done / len(keys))
            if setting := await monitor.find(key):
                await self._take(setting)
        if BACKLIGHT in wanted and await monitor.find_backlight():
            await self._take_backlight()
        showing = await monitor.showing() if Group.PICTURE in groups else None
        return Preset("", board.model.key, self._values, self._shares, showing)

    async def _take(self, setting: Setting) -> None:
        session, key = self._session, setting.key
        given_up = session.schedule.keeps_missing(key)

        async def work(wire: Wire) -> Value:
            if not await self._monitor.look(wire, key):
                return None
            shown = self._monitor.outbox.value(key)
            if key == INPUT.key:
                shown = self._monitor.wishes.return_to_input or shown
            if isinstance(shown, int) and isinstance(setting, Level):
                self._note_share(setting, shown)
            return session.rounding.held(key, shown)

        await session.until_done(key, *setting.parents)
        value = None
        try:
            if set(owners(setting, session.board)).isdisjoint(self.skipped):
                value = await self._monitor.turn(work)
        except NoReplyError as error:
            if is_away(error):
                raise
            if self._strict and not given_up:
                raise NoReplyError(error.reason, setting=key) from None
        if value is None:
            self.skipped.append(key)
        else:
            self._values[key] = value

    def _note_share(self, level: Level, step: int) -> None:
        if has_share(level):
            share = self._session.shares.of(level.key, Scale(*level.limits), step)
            self._shares[level.key] = share

    async def _take_backlight(self) -> None:
        backlight = self._monitor.backlight
        await self._session.until_done(BACKLIGHT)
        await self._monitor.look_at_backlight()
        # Never "off", which would make it a preset that leaves the screen dark.
        if (share := backlight.lit_share) is None:
            self.skipped.append(BACKLIGHT)
            return
        hardware = backlight.hardware
        step = hardware.step if share == hardware.dimmer else hardware.scale.step(share)
        self._values[hardware.level.key], self._shares[BACKLIGHT] = step, share
