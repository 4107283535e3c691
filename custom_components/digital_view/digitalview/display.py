"""One monitor: the calls that Home Assistant and the command line both use.

They hold no state. Each reads the worker's `Status`, or hands it an event or a job.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import TypeVar, overload

from . import procedures
from .controls import Controls, Face
from .discovery.best_model import best_model
from .discovery.profile import Profile
from .errors import (
    CommandError,
    DigitalViewError,
    NoReplyError,
    PortError,
    SilentError,
    StandbyError,
)
from .feature import (
    BACKLIGHT,
    CATALOG,
    SWITCH,
    Feature,
    Kind,
    in_parts_of,
    switch_value,
)
from .keys import MeasureKey, NumberKey, SwitchKey, TextKey
from .monitor.background import AsleepError
from .monitor.worker import Worker
from .policy import events as e
from .policy.alarms import ALARMS, BY_ALARM
from .policy.apply import Event
from .policy.memory import Memory
from .policy.outside_changes import last_heard, owner_value
from .policy.wishes import POWER, PRESET, TEXT, Message
from .preferences import Preferences
from .presets.presets import Presets
from .protocol.commands import COMMANDS
from .protocol.grammar import Command, Level, Range, Value
from .protocol.models import Model
from .protocol.scale import Scale
from .saver import Saver
from .spelling import pick, plain
from .status import CONNECTION, Status
from .text import SECONDS as TEXT_SECONDS, fit
from .transport.link import Link
from .transport.wire import Wire
from .tuning import Tuning

_T = TypeVar("_T")


class Display(Controls[Worker]):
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
        model = model or best_model(profile, link.baud)
        preferences, memory = preferences or Preferences(), memory or Memory()
        super().__init__(
            Worker(link, profile, model, preferences, memory, saver or Saver())
        )

    # What it is

    @property
    def link(self) -> Link:
        """Return the monitor's line."""
        return self.host.link

    @property
    def model(self) -> Model:
        """Return the model that gives its ranges and labels."""
        return self.host.board.model

    @property
    def profile(self) -> Profile:
        """Return what the board has answered, including what was found since."""
        return self.host.board.profile

    @property
    def commands(self) -> Mapping[str, Command]:
        """Return the commands that this monitor has."""
        return self.host.board.commands

    @property
    def connection(self) -> str | None:
        """Return one of `CONNECTION_STATES`, once it has been polled."""
        return self.status.connection

    @property
    def error(self) -> DigitalViewError | None:
        """Return why the last poll failed."""
        return self.status.error

    @property
    def doubtful_ranges(self) -> list[str]:
        """Return the levels that have ignored a step, and are worth measuring."""
        return list(self.status.doubtful_ranges)

    # Its parts

    @property
    def presets(self) -> Presets:
        """Return the monitor's presets."""
        return Presets(self.host, self.caller)

    @property
    def tuning(self) -> Tuning:
        """Return the rarer commands."""
        return Tuning(self.host, self.caller)

    @property
    def blinker(self) -> procedures.Blinker:
        """Return what makes it blink."""
        return procedures.Blinker(self.host, self.caller)

    @property
    def screen(self) -> "Screen":
        """Return the monitor's on-screen text."""
        return Screen(self.host, self.caller)

    @property
    def alarms(self) -> "Alarms":
        """Return the monitor's alarms."""
        return Alarms(self.host, self.caller)

    # Polling

    def follow(self, keys: Callable[[], Collection[str]] | None = None) -> None:
        """Poll all that it has, or some keys and alarms, until it is closed."""
        worker = self.host
        worker.wanted = keys or (lambda: (*self.keys, CONNECTION, PRESET, *ALARMS))
        worker.keys_are_known = True
        worker.follow()
        worker.wake()

    def begin_polling(self, phase: float) -> None:
        """Begin with the everyday values, until `follow` names the keys.

        Monitors of one `phase` poll at the same moment, which is cheaper.
        """
        self.host.keys_are_known = False
        self.host.follow(phase)

    async def poll(self, keys: Collection[str] | None = None) -> None:
        """Read those of the keys that are due. `follow` does so all the time."""
        if not self.host.is_following:
            self.host.wanted = lambda: self.keys if keys is None else keys
        await self.host.poll()

    async def until_polled(self) -> None:
        """Wait until the first poll has asked for all its values, or has failed."""
        await self.host.polled.wait()

    def read_again(self, key: str | None = None) -> None:
        """Make the next poll read a value, or all, whether or not it is due."""
        worker = self.host
        keys = key and worker.survey.sources(key, worker.ledger, worker.shelf)
        worker.client.schedule.read_again(None if key is None else keys)

    async def is_there(self) -> bool:
        """Tell at a glance whether the board that was probed still answers."""
        worker = self.host
        with suppress(NoReplyError, AsleepError):
            await worker.run(
                "hello", worker.client.say_hello, repeatable=False, greets=False
            )
            return await worker.run_errand(worker.poller.identity.recognizes)
        return False

    async def listens(self) -> bool:
        """Tell whether the monitor hears commands, which in standby it may not.

        It waits for one that is warming up, and raises if it is away.
        """
        self.host.client.require_greeting()
        with suppress(StandbyError):
            await self.host.run(POWER, lambda: asyncio.sleep(0))
            return True
        return False

    async def look_for(self, key: str) -> None:
        """Ask again for a command that was silent when the monitor was probed."""
        if not self.has(key) and key in self.profile.undecided:
            await procedures.look_for(self.host, key)

    async def in_background(self, work: Callable[[Wire], Awaitable[_T]]) -> _T:
        """Do some work on the line as a poll does, if the monitor is awake."""
        worker = self.host
        if worker.client.presence.wrong_board:
            raise CommandError("wrong_board", port=self.link.name)
        with suppress(AsleepError):
            if not self.asleep:
                background = worker.poller.background
                return await worker.run_errand(
                    lambda: background.run(lambda: work(worker.client.wire))
                )
        raise StandbyError("standby", setting=POWER)

    # Values

    @overload
    async def get(self, key: NumberKey) -> float | None: ...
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
        worker, feature = self.host, await self._find(key)
        parts = [part for part in sorted(feature.sources) if worker.board.query(part)]
        if not parts or feature.assumed:
            raise feature.refusal("get")
        await worker.run(feature.key, lambda: worker.client.read_all(parts))
        return self.value(feature.key)

    async def _read_level(self) -> None:
        await self.get(BACKLIGHT)

    async def set(self, key: str, value: Value) -> None:
        """Set a value, and return when the monitor has it, or will get it on waking."""
        key, value = self.parse((await self._find(key)).key, value)
        feature = self.feature(key)
        value = feature.check(value)
        if key == BACKLIGHT:
            level, parts = in_parts_of(key, value)
            await self.backlight.turn_on(level, parts=parts)
        elif feature.works_backlight:
            await (self.backlight.turn_on() if value else self.backlight.turn_off())
        elif key == POWER:
            await self._call(
                key, e.Wake() if value else e.Standby(alone=self.caller.alone)
            )
        else:
            await self._call(key, self.event_for(key, value))

    def set_later(self, key: str, value: Value) -> None:
        """Have a plain setting set once a monitor that is away has returned."""
        self._post(self.event_for(key, value))

    def turn_off_later(self) -> None:
        """Have such a monitor turned off."""
        has_power = self.power_key == POWER
        self._post(e.Standby(alone=True) if has_power else e.Dark(alone=True))

    def event_for(self, key: str, value: Value) -> Event:
        """Return the wish for a plain setting, or raise `InvalidInputError`."""
        feature = self.feature(key)
        value, level = feature.check(value), feature.setting
        if not (isinstance(level, Level) and level.percent):
            return e.Set(key, value)
        amount, parts = in_parts_of(key, value)
        wishes, observed = self.host.ledger.draft, self.host.ledger.observed
        held, scale = owner_value(wishes, observed, key), Scale(*level.limits)
        asked, fraction = wishes.fractions.get(key), amount / parts
        step = scale.aim(
            fraction, parts, held if isinstance(held, int) else None, asked
        )
        return e.Set(key, step, fraction if scale.step(fraction) == step else None)

    def key_for(self, key: str) -> str:
        """Return a key, or the backlight's switch in place of a missing soft power."""
        return (self.power_key or key) if key == POWER else key

    def parse(self, key: str, value: Value) -> tuple[str, Value]:
        """Return what to set for "off" or "40%". What fits nothing stays as it is."""
        feature = self.feature(key := self.key_for(key))
        if type(value) is int and feature.about.kind is not Kind.NUMBER:
            value = str(value)
        if not isinstance(value, str):
            return key, value
        is_word = key == BACKLIGHT and value.strip().isalpha()
        if is_word and (on := switch_value(value)) is not None:
            return SWITCH, on
        return key, feature.parse(plain(value))

    def forget_percents(self) -> None:
        """Show each whole percent as the board's step gives it, and not as set."""
        self._post(e.Remember(None))

    async def step(self, key: str, *, up: bool) -> None:
        """Move a setting by one of the board's steps."""
        await procedures.nudge(self, await self._find(key), b"+" if up else b"-")

    async def move(self, key: str, percent: int) -> None:
        """Move a percentage up or down, from where the monitor has it now."""
        await procedures.move(self, await self._find(key), percent)

    async def reset(self, key: str) -> None:
        """Return a setting to the board's default."""
        await procedures.nudge(self, await self._find(key), b"R")

    async def press(self, key: str) -> None:
        """Press a menu key or start an action. It is never sent twice.

        A reset first saves the picture as a preset, and is not sent if that fails.
        """
        feature = await self._find(key)
        resets = feature.about.overwrites
        async with self.presets.before_reset(feature.key) if resets else nullcontext():
            await procedures.press(self, feature)

    async def measure_range(self, key: str) -> Range:
        """Find where a level's range ends. The level goes there, and is put back."""
        return await procedures.measure(self, self.feature(key))

    async def find_signal(
        self, sources: Sequence[str], seconds: float = procedures.SEARCH_SECONDS
    ) -> None:
        """Give the present input so long to show a picture, and then each of these."""
        await procedures.find_signal(self, sources, seconds)

    async def _find(self, key: str) -> Feature:
        """Return the feature that is meant. One that is yet to answer is looked for."""
        if key not in CATALOG:
            key = pick(key, ((one, one) for one in CATALOG)) or key
        if not self.has(key):
            profile = self.profile
            listed = key in profile.pending and COMMANDS[key].listed
            if listed or key in profile.expected or key in self.host.board.unasked:
                await self.look_for(key)
        return self.feature(self.key_for(key))

    # Wishes that only a monitor has

    async def set_window(self, lowest: float, highest: float) -> None:
        """Change the part of the board's range that the levels are spread over."""
        chosen = replace(self.host.preferences, lowest=lowest, highest=highest)
        self.host.prefer(chosen)
        event = e.Prefer(chosen.options, chosen.perceptual, rescaled=True)
        if not self.reachable:
            self._post(event)
            return
        with suppress(SilentError, PortError):
            await self._call(BACKLIGHT, event, lasts=True)

    async def keep_settings(self, *, on: bool) -> None:
        """Undo changes at the monitor from now on, or no more.

        It keeps what the monitor has now, or had when it was last heard.
        """
        if not on or self.status.wishes.keeping:
            self._post(e.Keep(on))
            return
        if self.reachable:
            with suppress(DigitalViewError):
                await procedures.look_at_backlight(self.host)
                for key in self.host.ledger.observed.traits.keepable:
                    await procedures.look(self.host, key)
        ledger = self.host.ledger
        self._post(e.Keep(on, last_heard(ledger.draft, ledger.observed)))

    def keep_anew(self) -> None:
        """Forget the kept settings and the level at the close, for another model."""
        self.host.parting = (e.KeepAnew(), e.Remember(None))

    def leave_group(self) -> None:
        """Be on its own again, at the same level and in the colors that are due."""
        if self.host.ledger.draft.group or self.host.has_unread_wishes:
            self._post(e.LeaveGroup())

    async def lift_layers(self) -> None:
        """End night vision and what is shown temporarily, to leave it as by day."""
        wishes = self.status.wishes
        events: list[Event] = [
            e.Finish(),
            e.EndTrial(tuple(wishes.waiting)),
            e.Show(None),
        ]
        if wishes.red or wishes.day_colors:
            events += [e.Red(on=False), e.ForgetNight()]
        if wishes.has_layers or wishes.waiting:
            await self._call(BACKLIGHT, e.Confirm(), *events, lasts=True)


class Screen(Face[Worker]):
    """The text lines of one monitor."""

    async def show(self, text: str, seconds: float = TEXT_SECONDS) -> None:
        """Show a text for a while, in place of the last one. An empty one clears."""
        worker = self.host
        worker.board.command(TEXT, Command, "set")
        lines = "\n".join(fit(text))
        if worker.client.presence.standby:  # A text does not wait for the wake.
            await worker.run(TEXT, lambda: asyncio.sleep(0))
        message = Message(lines, worker.time() + seconds) if lines else None
        await self._call(TEXT, e.Say(message))


class Alarms(Face[Worker]):
    """A lost signal, and a failed backlight."""

    def subscribe(self, function: Callable[[str], object]) -> Callable[[], None]:
        """Call a function with each alarm, as `Display.subscribe` does with changes."""

        def changed(before: Status, status: Status) -> None:
            for alarm, _ in status.verdicts.alarms_since(before.verdicts):
                with self.host.guard():
                    if asyncio.iscoroutine(result := function(alarm)):
                        self.host.start(result)

        return self.host.watch(changed)

    def can_raise(self, alarm: str) -> bool:
        """Tell whether the monitor reports what an alarm is about."""
        return BY_ALARM[alarm].reading in self.status.features

    def prepare(self, alarms: Iterable[str]) -> set[str]:
        """Return what `poll` is to be given for some alarms."""
        return set(filter(self.can_raise, alarms))
