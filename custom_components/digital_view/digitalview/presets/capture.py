"""Reading a monitor afresh, into a preset."""

from collections.abc import Callable, Collection
from contextlib import suppress

from .. import procedures
from ..errors import NoReplyError, is_away
from ..feature import BACKLIGHT, CATALOG, LEVELS
from ..monitor.preset_fit import has_share, in_order, lit_level, owners
from ..monitor.worker import Worker
from ..policy.outside_changes import owner_value
from ..policy.wishes import PRESET
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup
from ..transport.timing import TRIES
from .preset import Preset


async def find(worker: Worker, key: str) -> Setting | None:
    """Return a setting, if the board has it. That may be yet to show."""
    board, command = worker.board, c.COMMANDS[key]
    likely = key in board.profile.expected or command.conditional
    # With C4, only a lost answer leaves an ordinary command undecided.
    plain = board.profile.has_c4 and not (command.special or command.conditional)
    for _ in range(TRIES if plain else 1 if likely else 0):
        undecided = key not in board.commands and key in board.profile.undecided
        if undecided and not worker.client.presence.standby:
            await procedures.look_for(worker, key)
    setting = board.commands.get(key)
    return setting if isinstance(setting, Setting) else None


async def find_backlight(worker: Worker) -> None:
    """Look for a backlight level, if the board has shown none yet."""
    for key in () if worker.steps.level else LEVELS:
        await find(worker, key)


async def showing(worker: Worker) -> str | None:
    """Return the input status as it is now, if the board tells it."""
    if (key := c.INPUT_STATUS.key) not in worker.board.commands:
        return None

    async def work() -> Value:
        with suppress(NoReplyError):
            return await worker.client.read(key)
        return None

    return status if isinstance(status := await worker.run(PRESET, work), str) else None


class Capture:
    """One reading. If it is `strict`, a setting that stops answering fails it."""

    def __init__(self, worker: Worker, *, strict: bool) -> None:
        self.skipped: list[str] = []  # The board has them, and gave no usable value.
        self._worker = worker
        self._strict = strict
        self._values: dict[str, Value] = {}
        self._shares: dict[str, float] = {}

    async def run(
        self,
        groups: Collection[SettingGroup],
        progress: Callable[[float], None],
        only: Collection[str] | None = None,
    ) -> Preset:
        """Return the settings of some groups, as a preset without a name."""
        worker, board = self._worker, self._worker.board
        wanted = {key for key, about in CATALOG.items() if about.group in groups}
        wanted &= wanted if only is None else {*only}
        keys = in_order(wanted & {*board.commands, *board.profile.undecided})
        for done, key in enumerate(keys):
            progress(done / len(keys))
            if setting := await find(worker, key):
                await self._take(setting)
        if BACKLIGHT in wanted:
            await self._take_backlight()
        status = await showing(worker) if SettingGroup.PICTURE in groups else None
        includes = SettingGroup.NIGHT_VISION in groups and worker.status.color_keys
        red = worker.wishes.red if includes else None
        return Preset("", board.model.key, self._values, self._shares, status, red)

    async def _take(self, setting: Setting) -> None:
        worker, key, value = self._worker, setting.key, None
        given_up = worker.client.schedule.keeps_missing(key)
        try:
            in_place = set(owners(setting, worker.board)).isdisjoint(self.skipped)
            if in_place and await procedures.look(worker, key):
                value = owner_value(worker.ledger.draft, worker.ledger.observed, key)
        except NoReplyError as error:
            if is_away(error):
                raise
            if self._strict and not given_up:
                raise NoReplyError(error.reason, setting=key) from None
        if value is None:
            self.skipped.append(key)
            return
        self._values[key] = worker.client.rounding.held(key, value)
        if isinstance(value, int) and isinstance(setting, Level) and has_share(setting):
            asked = worker.wishes.fractions.get(key)
            self._shares[key] = Scale(*setting.limits).share(value, asked)

    async def _take_backlight(self) -> None:
        worker = self._worker
        await find_backlight(worker)
        await procedures.look_at_backlight(worker)
        command, observed = worker.steps.level, worker.ledger.observed
        if command is None or observed.traits.scale is None:
            return
        # Never "off", which would make it a preset that leaves the screen dark.
        if (level := lit_level(worker.wishes, observed)) is None:
            self.skipped.append(BACKLIGHT)
            return
        as_held = level == observed.level(level)
        step = observed.step if as_held else observed.traits.scale.step(level)
        self._values[command.key], self._shares[BACKLIGHT] = step, level
