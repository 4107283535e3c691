"""One monitor: the API that Home Assistant and the command line both use."""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import nullcontext, suppress
from typing import Self, TypeVar, overload

from .alarms import ALARMS, Alarms
from .backlight.backlight import Backlight
from .backlight.blink import Blinker
from .backlight.hardware import KEY, LEVELS
from .catalog import CATALOG, features_of
from .dimming.monitor import MonitorDimming
from .dimming.night_vision import NightVision
from .discovery.best_model import best_model
from .discovery.profile import Profile
from .errors import CommandError, DigitalViewError, InvalidInputError, StandbyError
from .failover import Failover
from .features.advanced import Advanced
from .features.feature import Feature, Number, switch_value
from .features.text import Screen
from .keep import KeepSettings
from .keys import MeasureKey, NumberKey, SwitchKey, TextKey
from .membership import IDLE, Membership
from .presets.access import KEY as PRESET, MonitorAccess
from .presets.presets import Presets
from .presets.saver import Saver
from .protocol.commands import BACKLIGHT_POWER, COMMANDS, POWER, SAVE_USER_DEFAULTS
from .protocol.grammar import Command, Level, Range, Value
from .protocol.models import Model
from .protocol.traits import Pace, Unit
from .session.background import AsleepError, BackgroundClient
from .session.events import Changed, CommandsFound, Settled
from .session.memory import Memory
from .session.outbox import Outbox
from .session.poller import POLL_INTERVAL, Poller
from .session.preferences import Preferences
from .session.presence import KEY as CONNECTION
from .session.session import Session
from .spelling import pick, plain
from .temporary import Temporary
from .transport.link import Link
from .transport.wire import Wire

REACHABLE = "reachable"  # Among the changed keys, if the monitor came, went or slept.

_T = TypeVar("_T")
_Keys = set[str]  # In the class, `set` is a method.


class Display:
    """A monitor's features by key, in percent, steps, labels or booleans."""

    def __init__(
        self,
        link: Link,
        profile: Profile,
        model: Model | None = None,
        preferences: Preferences | None = None,
        memory: Memory | None = None,
        saver: Saver | None = None,
    ) -> None:
        self.link = link
        self.model = model or best_model(profile, link.baud)
        self.memory = memory or Memory()
        preferences, saver = preferences or Preferences(), saver or Saver()
        session = self._session = Session(
            link, profile, self.model, preferences, self.memory, saver.save_memory
        )
        self.guard = session.tasks.guard  # For what a caller does at every poll.
        self.fixed_timing = session.fixed_timing
        self._outbox = Outbox(session, self.memory)
        self._poller = Poller(session)
        self.backlight = Backlight(session, self.memory)
        self.night_vision = NightVision(session, self.memory, self.backlight)
        self.dimming = MonitorDimming(
            session, self.memory, self.backlight, self.night_vision
        )
        access = MonitorAccess(
            session, self._outbox, self._poller, self.backlight, self.memory
        )
        self.presets = Presets(access, self.memory, saver)
        self.keep = KeepSettings(access, self.memory)
        self.failover = Failover(session, self.memory, self._outbox)
        self.membership = Membership(
            session,
            self.memory,
            self.backlight,
            self.dimming,
            self.night_vision,
            self._make_up_for,
        )
        self.tuning = Advanced(session, self._veto)
        self.screen = Screen(session)
        self.temporary = Temporary(
            session, self.memory, self.backlight, self._outbox, self.screen
        )
        self.blinker = Blinker(session, self.backlight.hardware)
        self._subscribers: dict[object, Callable[[_Keys], object]] = {}
        self._changed: _Keys = set()
        self._following: asyncio.Task[None] | None = None
        self._presence = (False, False)
        self._find_features()
        session.events.subscribe(CommandsFound, lambda _: self._find_features())
        session.events.subscribe(Changed, lambda event: self._changed.add(event.key))
        session.events.subscribe(Settled, self._announce)
        # It subscribes last, so that an alarm finds the new values shown.
        self.alarms = Alarms(session, self.memory, self.backlight.hardware)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Finish a fade, and end what runs in the background. The link stays open."""
        await self.blinker.close()
        await self.backlight.close()
        await self._session.tasks.close()
        await self.screen.close()

    @property
    def has_layers(self) -> bool:
        """Tell whether night vision or something temporary covers the picture."""
        return self.temporary.is_shown or self.night_vision.is_layered

    async def lift_layers(self) -> None:
        """End night vision and what is shown temporarily, to leave it as by day."""
        if self.temporary.is_shown:
            await self.temporary.end()
        if self.night_vision.is_layered:
            await self.backlight.close()  # The colors would wait for a fade down.
            await self.night_vision.set(on=False)
            self.night_vision.start_afresh()

    async def _veto(self, wire: Wire, command: bytes) -> None:
        """Refuse to have the board save what a layer has written."""
        if SAVE_USER_DEFAULTS.code in command and (
            self.has_layers or await self.night_vision.shows_red(wire)
        ):
            raise InvalidInputError("covered")

    @property
    def is_fought_over(self) -> bool:
        """Tell whether something keeps setting a level and resuming dimming."""
        return self._session.budget.is_fought

    @property
    def profile(self) -> Profile:
        """Return what the board has answered, including what was found since."""
        return self._session.board.profile

    @property
    def commands(self) -> Mapping[str, Command]:
        """Return the commands that this monitor has."""
        return self._session.board.commands

    @property
    def keys(self) -> list[str]:
        """Return all that `get`, `set` or `press` takes."""
        return [key for key, feature in self._features.items() if feature.listed]

    def has(self, key: str) -> bool:
        """Tell whether the monitor has a feature."""
        return key in self._features

    def has_answered(self, key: str) -> bool:
        """Tell whether it has a feature, and has not merely offered it."""
        return self.has(key) and self.profile.expected.isdisjoint(self.sources(key))

    def feature(self, key: str) -> Feature:
        """Return a feature, or raise `InvalidInputError` if the monitor lacks it."""
        if key not in self._features:
            raise InvalidInputError("unsupported", setting=key)
        return self._features[key]

    @property
    def answering(self) -> bool:
        """Tell whether the monitor answers polls."""
        return self._session.presence.answering

    @property
    def asleep(self) -> bool:
        """Tell whether it is in standby, where silence is no fault."""
        return self._session.presence.asleep

    @property
    def reachable(self) -> bool:
        """Tell whether it is answering or asleep."""
        return self._session.presence.reachable

    @property
    def is_silent(self) -> bool:
        """Tell whether it seems to have gone, though no poll has shown that yet."""
        power = self._session.power
        excused = power.standby or power.is_warming_up()
        return self._session.handshake.is_ignored and not excused

    @property
    def connection(self) -> str | None:
        """Return one of `CONNECTION_STATES`, once it has been polled."""
        return self._session.connection.state

    @property
    def error(self) -> DigitalViewError | None:
        """Return why the last poll failed."""
        return self._session.presence.error

    def sources(self, key: str) -> _Keys:
        """Return the commands that a key's value is made from."""
        if key == PRESET:
            return self.presets.sources
        return set(self._composed.get(key, {key}))

    def dependents(self, key: str) -> list[str]:
        """Return the features that may have a value for each value of this one."""
        return self.feature(key).dependents if self.has(key) else []

    def options(self, key: str) -> list[str]:
        """Return the labels of a choice."""
        return self.feature(key).options

    def is_assumed(self, key: str) -> bool:
        """Tell whether a value cannot be read, and so is only what we last sent."""
        return self.has(key) and self.feature(key).assumed

    def is_available(self, key: str) -> bool:
        """Tell whether a key's value can be believed."""
        return self.has(key) and self.feature(key).available

    @overload
    def value(self, key: NumberKey) -> int | None: ...
    @overload
    def value(self, key: SwitchKey) -> bool | None: ...
    @overload
    def value(self, key: TextKey) -> str | None: ...
    @overload
    def value(self, key: MeasureKey) -> float | None: ...
    @overload
    def value(self, key: str) -> Value: ...
    def value(self, key: str) -> Value:
        """Return a value as last heard, or None if it is not known."""
        return self.feature(key).value if self.has(key) else None

    def subscribe(self, function: Callable[[_Keys], object]) -> Callable[[], None]:
        """Call a function, which may be async, with the keys of each change.

        Return the function that ends this. An error in it is logged, and no more.
        """
        self._subscribers[token := object()] = function

        def unsubscribe() -> None:
            self._subscribers.pop(token, None)

        return unsubscribe

    def follow(self) -> None:
        """Poll all that it has until it is closed, also through an outage."""

        async def work() -> None:
            while True:
                alarms = self.alarms.prepare(ALARMS)
                await self.poll({*self.keys, CONNECTION, PRESET, *alarms})
                await asyncio.sleep(POLL_INTERVAL)

        self._following = self._following or self._session.tasks.start(work())

    async def poll(self, keys: Collection[str] | None = None) -> None:
        """Read those of the keys that are due. `follow` does so all the time."""
        await self._poller.poll(self._to_poll(self.keys if keys is None else keys))

    async def poll_ahead(self, keys: Callable[[], Awaitable[Collection[str]]]) -> None:
        """Begin a round with the everyday values, before the keys to poll are known."""

        async def more() -> _Keys:
            return self._to_poll(await keys())

        commands = self.commands.items()
        everyday = [key for key, one in commands if one.pace is Pace.EVERYDAY]
        await self._poller.poll(self._to_poll(everyday), more)

    def _to_poll(self, keys: Collection[str]) -> _Keys:
        wanted = set(keys)
        # What has to be put back after a power cut is watched, shown or not.
        if self.backlight.exists and self.backlight.difference.defends:
            wanted.add(KEY)
        if self.night_vision.is_layered:
            wanted.update(self.night_vision.sources)
        wanted.update(self.keep.sources)
        if self.membership.is_member:  # Its group shows these, and follows its level.
            wanted |= {KEY, POWER.key} | self.alarms.prepare(ALARMS)
        return {part for key in wanted for part in self.sources(key)}

    async def until_polled(self) -> None:
        """Wait until the first poll has asked for all its values, or has failed."""
        await self._poller.polled.wait()

    async def is_there(self) -> bool:
        """Tell at a glance whether the board that was probed still answers."""
        return await self._poller.recognizes()

    async def listens(self) -> bool:
        """Tell whether it hears commands, which in standby it may not.

        It waits for one that is warming up, and raises if it is away.
        """
        self._session.handshake.require()
        with suppress(StandbyError):
            await self._session.run(POWER.key, lambda _: asyncio.sleep(0))
            return True
        return False

    async def look_for(self, key: str) -> None:
        """Ask again for a command that was silent when the monitor was probed."""
        if not self.has(key) and key in self.profile.undecided:
            await self._poller.look_for(key)

    async def in_background(self, work: Callable[[Wire], Awaitable[_T]]) -> _T:
        """Do some work on the line as a poll does, if the monitor is awake."""
        if self._session.presence.wrong_board:
            raise CommandError("wrong_board", port=self.link.name)
        with suppress(AsleepError):
            if not self.asleep:
                return await BackgroundClient(self._session).run(work)
        raise StandbyError("standby", setting=POWER.key)

    def read_again(self, key: str | None = None) -> None:
        """Make the next poll read a value, or all, whether or not it is due."""
        self._session.schedule.read_again(None if key is None else self.sources(key))

    def forget_percents(self) -> None:
        """Show each percent as the board's step gives it, and not as it was set."""
        self._session.shares.forget()

    @overload
    async def get(self, key: NumberKey) -> int | None: ...
    @overload
    async def get(self, key: SwitchKey) -> bool | None: ...
    @overload
    async def get(self, key: TextKey) -> str | None: ...
    @overload
    async def get(self, key: MeasureKey) -> float | None: ...
    @overload
    async def get(self, key: str) -> Value: ...
    async def get(self, key: str) -> Value:
        """Read a value from the monitor now."""
        return await (await self._find_value(key)).get()

    async def set(self, key: str, value: Value) -> None:
        """Set a value, and return when the monitor has it, or will get it on waking."""
        key, value = self.parse((await self._find_value(key)).key, value)
        await self.feature(key).set(value)

    def key_for(self, key: str) -> str:
        """Return a key, or the backlight's switch in place of a missing soft power."""
        return (self.power_key or key) if key == POWER.key else key

    def parse(self, key: str, value: Value) -> tuple[str, Value]:
        """Return what to set for "off" or "40%". What fits nothing stays as it is."""
        key = self.key_for(key)
        if type(value) is int and not isinstance(self.feature(key), Number):
            value = str(value)
        if not isinstance(value, str):
            return key, value
        if (
            key == KEY
            and value.strip().isalpha()
            and (on := switch_value(value)) is not None
        ):
            return BACKLIGHT_POWER.key, on
        return key, self.feature(key).parse(plain(value))

    async def step(self, key: str, *, up: bool) -> None:
        """Move a setting by one of the board's steps."""
        await (await self._find(key)).step(up=up)

    async def move(self, key: str, percent: int) -> None:
        """Move a percentage up or down, from where the monitor has it now."""
        await (await self._find(key)).move(percent)

    async def reset(self, key: str) -> None:
        """Return a setting to the board's default."""
        await (await self._find(key)).reset()

    async def press(self, key: str) -> None:
        """Press a menu key or start an action. It is never sent twice.

        A reset first saves the picture as a preset, and is not sent if that fails.
        """
        feature = await self._find(key)
        resets = feature.about.overwrites
        async with self.presets.before_reset(feature.key) if resets else nullcontext():
            await feature.press()

    @property
    def power_key(self) -> str | None:
        """Return what turns the monitor off: soft power, or else the backlight."""
        if self.has(POWER.key) and not self._session.schedule.never_answers(POWER.key):
            return POWER.key
        return BACKLIGHT_POWER.key if self.has(BACKLIGHT_POWER.key) else None

    async def turn_on(self) -> None:
        """Turn the monitor on. Out of standby, that includes its backlight."""
        if self.power_key == POWER.key:
            await self.backlight.wake(light=True)
        else:
            await self.set(self.power_key or POWER.key, True)

    async def turn_off(self, *, restoring: bool = False) -> None:
        """Turn the monitor off, perhaps by `restoring` a snapshot of it."""
        if self.power_key == POWER.key:
            await self.backlight.sleep(restoring=restoring)
        else:
            await self.set(self.power_key or POWER.key, False)

    async def _make_up_for(self, command: str, value: Value) -> None:
        """Carry out a command that its group gave while it was away."""
        if command == POWER.key:
            await (self.turn_on() if value else self.turn_off())
        elif command == IDLE:
            await self.backlight.set_idle(idle=bool(value))
        elif command == PRESET:  # It has been given the preset's level already.
            await self.presets.apply(self.presets.get(str(value)), leave={KEY})
        else:
            await self.set(command, value)

    @property
    def doubtful_ranges(self) -> list[str]:
        """Return the levels that have ignored a step, and are worth measuring."""
        return [KEY if key in LEVELS else key for key in self._session.levels.doubts]

    async def measure_range(self, key: str) -> Range:
        """Find where a level's range ends. The level goes there, and is put back."""
        session, unit = self._session, self.feature(key).about.unit
        level = self.backlight.hardware.level if key == KEY else self.commands.get(key)
        if not (isinstance(level, Level) and level.readable and unit is Unit.PERCENT):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation="measure"
            )

        async def work(wire: Wire) -> Range:
            span = await session.levels.measure(wire, level.key)
            session.announce(level.key)
            return span

        return await session.run(key, work, repeatable=False)

    async def _find(self, key: str) -> Feature:
        return self.feature(await self._looked_for(key))

    async def _find_value(self, key: str) -> Feature:
        return self.feature(self.key_for(await self._looked_for(key)))

    async def _looked_for(self, key: str) -> str:
        """Return the key that is meant, after looking for one that is yet to answer."""
        if key not in CATALOG:
            key = pick(key, ((one, one) for one in CATALOG)) or key
        profile = self.profile
        listed = key in profile.pending and COMMANDS[key].listed
        if listed or key in profile.expected or key in self._session.board.unasked:
            await self.look_for(key)
        return key

    def _find_features(self) -> None:
        self._features = features_of(
            self._session, self._outbox, self.backlight, self._veto
        )
        self._composed = {
            key: feature.sources
            for key, feature in self._features.items()
            if feature.sources != {key}
        }

    def _announce(self, _: Settled) -> None:
        changed, self._changed = self._changed, set()
        presence = (self.answering, self.asleep)
        whole, self._presence = presence != self._presence, presence
        if not (whole or changed):
            return
        changed |= {key for key, parts in self._composed.items() if parts & changed}
        if whole:
            changed |= {REACHABLE, *self.keys}
        for token, function in list(self._subscribers.items()):
            with self.guard():  # An earlier one may have ended its subscription.
                result = token in self._subscribers and function(set(changed))
                if asyncio.iscoroutine(result):
                    self._session.tasks.start(result)
