"""One monitor: the API that Home Assistant and the command line both use."""

from collections.abc import Callable, Collection, Mapping
from typing import Self

from .backlight.automation import Attendant
from .backlight.backlight import Backlight
from .backlight.hardware import KEY as BACKLIGHT, LEVELS, SWITCH
from .discovery.inventory import best_model
from .discovery.profile import Memory, Preferences, Profile
from .errors import CommandError, DigitalViewError, InvalidInputError
from .features.advanced import PERCENT, Tuning
from .features.text import Screen
from .protocol import commands as c
from .protocol.grammar import (
    Action,
    Choice,
    Command,
    Level,
    Setting,
    Value,
    whole_number,
)
from .protocol.models import Model
from .protocol.scale import Scale, in_parts
from .session.poller import Poller
from .session.power import set_power
from .session.session import Session
from .transport.link import Link
from .transport.wire import Wire

RESOLUTION = "resolution"

_HIDDEN = {*LEVELS, c.GAMMA_CURVE.key, c.TEXT.key}
# These set the backlight too, so they end a fade.
_SWEEPING = {"factory_reset", "load_user_defaults"}


class Display:
    """A monitor's settings by key, in percent, steps, labels or booleans.

    `listener` is called with the keys whose values changed, or with None
    when the monitor as a whole came or went.
    """

    def __init__(
        self,
        link: Link,
        profile: Profile,
        model: Model | None = None,
        preferences: Preferences | None = None,
        memory: Memory | None = None,
    ) -> None:
        self.model = model or best_model(profile, link.baud)
        self.memory = memory or Memory()
        self.listener: Callable[[set[str] | None], None] = lambda _: None
        session = self._session = Session(
            link, profile, self.model, preferences or Preferences(), self.memory
        )
        self.backlight = Backlight(session, lambda: self._poller.steady)
        self.attendant = Attendant(self.backlight, self.memory, lambda: self.answering)
        self.tuning = Tuning(session)
        self.screen = Screen(session)
        self._poller: Poller = Poller(session, self.backlight.reapply)
        self._presence = (False, False)
        session.on_moved = self.backlight.moved
        session.on_answer = self._poller.answered
        session.on_settled = self._announce

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """End what runs in the background. The link stays open."""
        await self.backlight.close()
        await self.screen.close()

    @property
    def profile(self) -> Profile:
        """Return what the board has answered, including what was found since."""
        return self._session.profile

    @property
    def commands(self) -> Mapping[str, Command]:
        """Return the commands that this monitor has."""
        return self._session.commands

    @property
    def keys(self) -> list[str]:
        """Return all that `get`, `set` or `press` takes."""
        keys = [key for key in self.commands if key not in _HIDDEN]
        return [*keys, *(key for key in (BACKLIGHT, RESOLUTION) if self.has(key))]

    def has(self, key: str) -> bool:
        """Tell whether the monitor has a setting."""
        if key == BACKLIGHT:
            return self.backlight.exists
        return self.sources(key) <= self.commands.keys()

    def sources(self, key: str) -> set[str]:
        """Return the commands that a key's value is made from."""
        if key in (BACKLIGHT, SWITCH) and self.backlight.exists:
            return self.backlight.keys
        return {c.WIDTH.key, c.HEIGHT.key} if key == RESOLUTION else {key}

    def options(self, key: str) -> list[str]:
        """Return the labels of a choice."""
        return self._session.command(key, Choice, "options").options

    def is_assumed(self, key: str) -> bool:
        """Tell whether a value cannot be read, and so is only what we last sent."""
        if key in (BACKLIGHT, SWITCH) and self.backlight.exists:
            return self.backlight.assumed
        command = self.commands.get(key)
        return isinstance(command, Setting) and not command.readable

    @property
    def answering(self) -> bool:
        """Tell whether the monitor answers polls."""
        return self._poller.answering

    @property
    def asleep(self) -> bool:
        """Tell whether it is in standby, where silence is no fault."""
        return self._poller.asleep

    @property
    def error(self) -> DigitalViewError | None:
        """Return why the last poll failed."""
        return self._poller.error

    def is_available(self, key: str) -> bool:
        """Tell whether a key's value can be believed."""
        if not self.has(key):
            return False
        if key in (c.POWER.key, BACKLIGHT, SWITCH) and self.asleep:
            return True
        own = {self.backlight.level_key} if key == BACKLIGHT else self.sources(key)
        return self.answering and not any(map(self._poller.is_silent, own))

    def value(self, key: str) -> Value:
        """Return a value as last heard, or None if it is not known."""
        values = self._session.values
        if key == BACKLIGHT:
            return self.backlight.level()
        if key == SWITCH and self.backlight.exists:
            return self.backlight.is_on
        if key == c.POWER.key and self.memory.standby:
            return False
        if key == RESOLUTION:
            width, height = values.get(c.WIDTH.key), values.get(c.HEIGHT.key)
            return f"{width}x{height}" if width and height else None
        step, level = values.get(key), self.commands.get(key)
        if isinstance(level, Level) and level.percent and isinstance(step, int):
            share = Scale(*level.limits).share(step, self.memory.asked.get(key))
            return in_parts(share)
        return step

    async def poll(self, keys: Collection[str] | None = None) -> None:
        """Read those of the keys that are due. Call it every `POLL_INTERVAL`."""
        wanted = self.keys if keys is None else keys
        await self._poller.poll({part for key in wanted for part in self.sources(key)})

    async def get(self, key: str) -> Value:
        """Read a value from the monitor now."""
        session = self._session
        if not self.has(key):
            raise InvalidInputError("unsupported", setting=key)
        parts = [part for part in sorted(self.sources(key)) if session.query(part)]
        if not parts or self.is_assumed(key):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation="get"
            )

        async def work(wire: Wire) -> None:
            for part in parts:
                await session.read(wire, part)

        await session.run(key, work)
        return self.value(key)

    async def set(self, key: str, value: Value) -> None:
        """Set a value, and return when the monitor has acknowledged it."""
        session = self._session
        if key == BACKLIGHT:
            await self.backlight.turn_on(whole_number(key, value, PERCENT))
            return
        if key == SWITCH and self.backlight.exists:
            c.BACKLIGHT_POWER.encode(value)
            await (self.backlight.turn_on() if value else self.backlight.turn_off())
            return
        setting = self._setting(key, "set")
        if isinstance(setting, Level) and setting.percent:
            await self._set_percent(setting, whole_number(key, value, PERCENT) / 100)
            return
        argument = setting.encode(value)
        if key == c.POWER.key:
            self.backlight.stop(for_good=not value)
            await set_power(session, on=bool(value))
        else:
            value = setting.decode(argument) if isinstance(setting, Level) else value
            await session.run(
                key, lambda w: session.write(w, setting, value), merge=key
            )

    @property
    def power_key(self) -> str | None:
        """Return what turns the monitor off: soft power, or else the backlight."""
        return next((key for key in (c.POWER.key, SWITCH) if self.has(key)), None)

    async def turn_on(self) -> None:
        """Turn the monitor on. Out of standby, that includes its backlight."""
        dark = self.memory.standby and self.memory.lit is False
        key = SWITCH if dark and self.backlight.exists else self.power_key
        await self.set(key or c.POWER.key, True)

    async def turn_off(self) -> None:
        """Turn the monitor off."""
        await self.set(self.power_key or c.POWER.key, False)

    async def _set_percent(self, level: Level, share: float) -> None:
        session, key, scale = self._session, level.key, Scale(*level.limits)

        async def work(wire: Wire) -> None:
            held = session.values.get(key)
            held = held if isinstance(held, int) else None
            step = scale.aim(share, 100, held, self.memory.asked.get(key))
            await session.write(wire, level, step)
            if scale.step(share) == step:
                self.memory.asked[key] = share
            session.changed.add(key)

        await session.run(key, work, merge=key)

    async def step(self, key: str, *, up: bool) -> None:
        """Move a setting by one of the board's steps."""
        await self._nudge(key, "step", b"+" if up else b"-")

    async def reset(self, key: str) -> None:
        """Return a setting to the board's default."""
        await self._nudge(key, "reset", b"R")

    async def _nudge(self, key: str, operation: str, argument: bytes) -> None:
        session = self._session
        if key == BACKLIGHT:
            # Only the 8-bit form has steps and a reset.
            setting = self.commands.get(c.BACKLIGHT_8_BIT.key, c.BACKLIGHT_BRT)
        else:
            setting = self._setting(key, operation)
        if not isinstance(setting, Setting) or not (
            setting.steps if operation == "step" else setting.resets
        ):
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        if key == BACKLIGHT:
            self.backlight.take_over()
        elif key == SWITCH:
            self.backlight.stop()

        async def work(wire: Wire) -> None:
            await session.nudge(wire, setting, argument)
            if key in (BACKLIGHT, SWITCH) and c.BACKLIGHT_12_BIT.key in self.commands:
                await session.read(wire, c.BACKLIGHT_12_BIT.key)

        await session.run(key, work, repeatable=False)

    async def press(self, key: str) -> None:
        """Press a menu key or start an action. It is never sent twice."""
        session = self._session
        action = session.command(key, Action, "press")
        if key in _SWEEPING:
            self.backlight.stop()
        answer = await session.run(
            key, lambda wire: session.ask(wire, action.start()), repeatable=False
        )
        self.read_again()
        if answer == b"0":
            raise CommandError("not_applied", setting=key)

    def read_again(self, key: str | None = None) -> None:
        """Make the next poll read a value, or all, whether or not it is due."""
        self._poller.read_again(None if key is None else self.sources(key))

    def _setting(self, key: str, operation: str) -> Setting:
        if key in _HIDDEN:
            raise InvalidInputError("unsupported", setting=key)
        if key == RESOLUTION:
            raise InvalidInputError(
                "unsupported_operation", setting=key, operation=operation
            )
        return self._session.command(key, Setting, operation)

    def _announce(self) -> None:
        session = self._session
        self.backlight.remember()
        changed, session.changed = session.changed, set()
        presence = (self.answering, self.asleep)
        if presence != self._presence:
            self._presence = presence
            self.listener(None)
        elif changed:
            made = (BACKLIGHT, SWITCH, RESOLUTION)
            self.listener(changed | {k for k in made if changed & self.sources(k)})
