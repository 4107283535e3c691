"""The guided check of a monitor: one script of steps, for any dialog.

Each step does one thing, and asks the owner what they saw. All that it does is a
trial of the policy's, which is undone however the check ends.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from . import procedures
from .discovery.best_model import is_guess
from .discovery.profile import Checked
from .display import Display
from .errors import CommandError, DigitalViewError, NoReplyError, PortError, is_away
from .feature import BACKLIGHT
from .frozen import Map
from .monitor.gauge import measure_lamp
from .policy import events as e, night_vision
from .policy.findings import FoundLevel
from .policy.observed import TEMPERATURE, Doubt
from .policy.outside_changes import owner_value
from .policy.wishes import INPUT, POWER, is_automatic
from .protocol import commands as c
from .protocol.grammar import Level, Request, Value
from .protocol.scale import Scale

CHECK_STEPS = (
    *("dims", "range", "lowest", "red", "sound", "standby"),
    *(INPUT, TEMPERATURE, "mains", "model"),
)
ANSWER_SECONDS = 600.0  # An owner who takes longer has walked away.
SKIP = "skip"

_DIMS = ("darker", "brighter", "same", "again", SKIP)
_YES_OR_NO, _GO_ON = ("yes", "no", SKIP), ("go_on", SKIP)
# Each question, with the answers that it takes.
QUESTIONS: Mapping[str, tuple[str, ...]] = {
    "unknown_level": _GO_ON,
    "dims": _DIMS,
    "drive": _DIMS,
    "invert": _DIMS,
    "range": _GO_ON,
    "readable": _YES_OR_NO,
    "red": _YES_OR_NO,
    "sound": _YES_OR_NO,
    "standby": _YES_OR_NO,
    INPUT: ("keep", "hide", SKIP),
    TEMPERATURE: ("keep", "hide", SKIP),
    "mains": _GO_ON,
    "no_cut": _GO_ON,
    "model": _YES_OR_NO,
}

Verdict = Literal["confirmed", "not_working", "skipped"]

_VERDICTS: dict[str, Verdict] = {"yes": "confirmed", "no": "not_working"}
_LOOK_SECONDS = 2.0  # For the eye to take a picture in.
_LADDER = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001)
_MARK = 0.07  # Of a range. A level is moved so far, to see whether a cut forgets it.
_KNOCK_SECONDS, _RETURN_SECONDS = 0.4, 40.0
_DRIVE, _INVERT = c.BACKLIGHT_DRIVE.key, "backlight_invert"


class Question(NamedTuple):
    """One of `QUESTIONS`."""

    key: str
    subject: str = ""  # The option, the percent or the model that it is about.


class Reply(NamedTuple):
    """The owner's answer."""

    answer: str
    name: str = ""  # For an input or a color temperature.


class CheckResult(NamedTuple):
    """How a check has ended."""

    verdicts: dict[str, Verdict]  # Of this check alone.
    found: Checked  # With what earlier checks found in the steps that were skipped.
    # By setting, the options that the owner has looked at: each with its new name or
    # "", or with None to hide it.
    options: dict[str, dict[str, str | None]]

    @property
    def details(self) -> dict[str, str]:
        """Return the figures that some steps have found, in no language's words."""
        found, details = self.found, {}
        if found.backlight:
            low, high = found.backlight
            steps = (high - low) // found.stride + 1
            details["range"] = f"{low:02X}-{high:02X} ({steps})"
        if found.lowest:
            details["lowest"] = f"{100 * found.lowest:g}%"
        return {k: one for k, one in details.items() if self.verdicts[k] == "confirmed"}

    @property
    def notes(self) -> list[str]:
        """Return the keys of the texts that say more about what was found."""
        found, verdicts, notes = self.found, self.verdicts, []
        if verdicts["dims"] != "skipped":
            outcome = "cured" if verdicts["dims"] == "confirmed" else "fault"
            notes += [f"{outcome}_{fault}" for fault in found.faults]
        if verdicts["standby"] != "skipped" and found.standby not in (None, "all"):
            notes.append("deaf_in_standby")
        if verdicts["mains"] == "confirmed" and (found.keeps_level or found.power_up):
            notes.append("forgets" if found.power_up else "keeps_level")
        return notes


Asker = Callable[[Question], Awaitable[Reply]]


async def check_monitor(
    display: Display,
    ask: Asker,
    steps: Collection[str] = CHECK_STEPS,
    *,
    guessed: bool | None = None,
) -> CheckResult:
    """Take the owner through some steps, and keep what was found and confirmed.

    It raises if the monitor goes away, and `TimeoutError` if the owner does.
    """
    survey = display.host.survey
    if survey.checking:
        raise CommandError("being_checked")
    guessed = is_guess(display.profile) if guessed is None else guessed
    survey.checking = True
    try:
        return await _Check(display, ask, guessed=guessed).run(steps)
    finally:
        survey.checking = False


class _Check:
    def __init__(self, display: Display, ask: Asker, *, guessed: bool) -> None:
        self._display, self._worker = display, display.host
        self._asker = ask
        self._guessed = guessed
        self._verdicts: dict[str, Verdict] = dict.fromkeys(CHECK_STEPS, "skipped")
        self._found: dict[str, Any] = {}
        self._options: dict[str, dict[str, str | None]] = {}
        self._cures: dict[str, Value] = {}  # They stay in each trial that follows.
        self._tried: set[str] = set()
        self._may_dim = display.backlight.exists

    async def run(self, steps: Collection[str]) -> CheckResult:
        display, worker = self._display, self._worker
        try:
            await self._prepare(steps)
            for step in filter(steps.__contains__, CHECK_STEPS):
                try:
                    self._verdicts[step] = await getattr(self, f"_{step}")()
                except DigitalViewError as error:
                    if is_away(error) or error.reason == "not_stored":
                        raise
                    self._verdicts[step] = "not_working"
        finally:
            ending = e.EndTrial(tuple(self._tried))
            worker.post(ending, caller=display.caller)
            with suppress(DigitalViewError):  # The plan goes on with what is left.
                await worker.call(BACKLIGHT, ending, caller=display.caller, lasts=True)
        for key, value in self._cures.items():
            await display.set(key, value)
        before = display.profile.checked
        answered = {k: one for k, one in self._verdicts.items() if one != "skipped"}
        verdicts = {**self._verdicts, **before.verdicts, **answered}
        found = before._replace(verdicts=verdicts, **self._found)
        worker.board.learn(checked=found)
        worker.prefer(worker.preferences)
        worker.publish(display.caller)
        return CheckResult(self._verdicts, found, self._options)

    async def _prepare(self, steps: Collection[str]) -> None:
        """Know the level to go back to, and look for the cures."""
        display = self._display
        if await display.listens():
            await procedures.look_at_backlight(self._worker)
            for key in (_DRIVE, _INVERT, *night_vision.KEYS):
                await display.look_for(key)
        dims = not {"dims", "lowest"}.isdisjoint(steps)
        if dims and display.backlight.assumed and display.status.wishes.level is None:
            self._may_dim = await self._ask("unknown_level") != SKIP
            if self._may_dim:
                self._worker.post(FoundLevel(0.5))

    async def _reply(self, key: str, subject: str = "") -> Reply:
        async with asyncio.timeout(ANSWER_SECONDS):
            return await self._asker(Question(key, subject))

    async def _ask(self, key: str, subject: str = "") -> str:
        return (await self._reply(key, subject)).answer

    async def _confirm(self, key: str, subject: str = "") -> Verdict:
        return _VERDICTS.get(await self._ask(key, subject), "skipped")

    async def _show(
        self,
        level: float | None = None,
        settings: Mapping[str, Value] = {},
        **more: Any,
    ) -> None:
        """Have the monitor show something, in place of the last trial."""
        worker, shown = self._worker, Map({**self._cures, **settings})
        self._tried |= shown.keys()
        own = Map(
            {key: self._own(key) for key in self._tried if self._own(key) is not None}
        )
        event = e.Try(worker.time() + ANSWER_SECONDS, level, shown, own=own, **more)
        if event.standby:  # A monitor that nothing would wake again must be on record.
            worker.post(event, caller=self._display.caller)
            await worker.save()
        await worker.call(BACKLIGHT, event, caller=self._display.caller)
        await worker.save()

    def _own(self, key: str) -> Value:
        ledger = self._worker.ledger
        return owner_value(ledger.draft, ledger.observed, key)

    async def _read_own(self, key: str) -> Value:
        await self._show()
        await procedures.look(self._worker, key)
        return self._own(key)

    async def _show_one_of(
        self, levels: Collection[float], settings: Mapping[str, Value] = {}
    ) -> float:
        """Show the first level that the board takes. Its range may be narrower."""
        *others, last = levels
        for level in others:
            try:
                await self._show(level, settings)
            except DigitalViewError as error:
                if is_away(error):
                    raise
            else:
                return level
        await self._show(last, settings)
        return last

    # The backlight

    async def _dims(self) -> Verdict:
        if not self._may_dim:
            return "skipped"
        display, trial, faults = self._display, dict[str, Value](), list[str]()
        question = "dims"
        while (seen := await self._dim(question, trial)) not in ("darker", SKIP):
            key, question = (
                (_INVERT, "invert") if seen == "brighter" else (_DRIVE, "drive")
            )
            if key in trial or not display.has(key) or display.is_assumed(key):
                self._found["faults"] = (question if seen == "brighter" else "jumper",)
                self._may_dim = False
                return "not_working"
            own = await self._read_own(key)
            others = [not own] if key == _INVERT else display.options(key)
            trial[key] = next(one for one in others if one != own)
            faults.append(question)
        if seen == SKIP:
            return "skipped"
        self._cures, self._found["faults"] = trial, tuple(faults)
        return "confirmed"

    async def _dim(self, question: str, trial: Mapping[str, Value]) -> str:
        own = self._display.status.wishes.level or 0.1
        while True:
            bright = await self._show_one_of((0.5, 0.25, own), trial)
            await asyncio.sleep(_LOOK_SECONDS)
            await self._show_one_of((bright / 5, bright / 2, bright * 0.8), trial)
            if (answer := await self._ask(question)) != "again":
                return answer

    async def _range(self) -> Verdict:
        worker, lamp = self._worker, self._worker.steps.level
        if not (lamp and lamp.readable) or await self._ask("range") == SKIP:
            return "skipped"
        await self._show()
        level, scale = worker.wishes.level, self._display.status.scale

        async def work() -> None:
            span, stride, clamps = await measure_lamp(
                worker.client, worker.steps.calibration, lamp.key
            )
            self._found |= {"backlight": span, "stride": stride, "clamps": clamps}
            worker.publish()
            # In the true range, the owner's step is another share.
            now = self._display.status.scale
            if level and scale and now and not is_automatic(worker.wishes):
                worker.note(FoundLevel(max(now.share(scale.step(level)), 1e-6)))

        await worker.run(BACKLIGHT, work, repeatable=False)
        return "confirmed"

    async def _lowest(self) -> Verdict:
        lamp, scale = self._worker.steps.level, self._display.status.scale
        if not (self._may_dim and lamp and scale):
            return "skipped"
        stride = self._found.get("stride", self._display.profile.checked.stride)
        readable: int | None = None
        for level in _LADDER:
            if readable is not None and scale.step(level) > readable - stride:
                continue
            await self._show(level)
            answer = await self._ask("readable", f"{100 * level:g}")
            if answer == SKIP:
                return "skipped"
            if answer == "no":
                if readable is None:
                    return "not_working"
                self._found["lowest"] = round(Scale(*lamp.span).share(readable), 3)
                break
            readable = scale.step(level)
        else:
            self._found["lowest"] = None
        return "confirmed"

    # The picture, the sound and the power

    async def _red(self) -> Verdict:
        if not self._display.night_vision.exists:
            return "skipped"
        await self._show(red=True)
        return await self._confirm("red")

    async def _sound(self) -> Verdict:
        display = self._display
        if not (key := next(filter(display.has, ("mute", "volume")), None)):
            return "skipped"
        own, volume = await self._read_own(key), display.commands[key]
        await self._show(
            settings={key: volume.limits.low if isinstance(volume, Level) else not own}
        )
        return await self._confirm("sound")

    async def _standby(self) -> Verdict:
        if self._display.power_key != POWER:
            return "skipped"
        await self._show()
        await self._show(standby=True)
        await asyncio.sleep(_LOOK_SECONDS)
        client = self._worker.client

        async def work() -> str:
            for kind, request in (
                ("all", self._hello),
                ("power_only", c.POWER.ask(b"?")),
            ):
                if await client.answers(request) or await client.answers(request):
                    return kind
            return "silent"

        self._found["standby"] = await self._worker.run(POWER, work, greets=False)
        await self._show()
        return await self._confirm("standby")

    @property
    def _hello(self) -> Request:
        return self._display.profile.hello or c.HELLO

    async def _input(self) -> Verdict:
        return await self._each_option(INPUT, self._display.model.absent_inputs)

    async def _color_temperature(self) -> Verdict:
        if not self._guessed or self._display.night_vision.is_on:
            return "skipped"
        return await self._each_option(TEMPERATURE, ())

    async def _each_option(self, key: str, absent: Collection[str]) -> Verdict:
        if not self._display.has(key) or await self._read_own(key) is None:
            return "skipped"
        seen, refused = self._options.setdefault(key, {}), []
        for option in self._display.options(key):
            if option in absent:
                continue
            try:
                await self._show(settings={key: option})
            except DigitalViewError as error:
                if is_away(error):
                    raise
                refused.append(option)
                continue
            answer, name = await self._reply(key, option)
            if answer == SKIP:
                break
            seen[option] = None if answer == "hide" else name
        if key == INPUT:
            self._found["refused"] = tuple(refused)
        if not seen:
            return "skipped"
        if any(name is not None for name in seen.values()):
            seen |= dict.fromkeys(refused)
            return "confirmed"
        del self._options[key]  # One has to stay.
        return "not_working"

    async def _model(self) -> Verdict:
        if not self._guessed:
            return "skipped"
        return await self._confirm("model", self._display.model.name)

    # A power cut

    async def _mains(self) -> Verdict:
        worker, lamp = self._worker, self._worker.steps.level
        settings = await self._marked()
        if lamp and lamp.readable:
            await self._show_one_of((0.37, 0.2, 0.6), settings)
        else:
            await self._show(settings=settings)
        keys = [*([lamp.key] if lamp and lamp.readable else ()), *settings]
        await self._look_at(keys)  # Or a loss could pass for the board's rounding.
        before = {key: worker.client.values.get(key) for key in keys}
        lost: dict[str, Value] = {}

        def heard(key: str, value: Value) -> None:
            if value is not None and before.get(key, value) != value:
                lost.setdefault(key, value)

        worker.on_reading = heard
        try:
            if not await self._until_cut():
                return "skipped"
            await self._until_back()
            await self._look_at(keys)
        finally:
            worker.on_reading = None
        keeps = bool(lamp and lamp.readable and lamp.key not in lost)
        self._found |= {"power_up": dict(sorted(lost.items())), "keeps_level": keeps}
        return "confirmed"

    async def _look_at(self, keys: Collection[str]) -> None:
        for key in keys:
            with suppress(NoReplyError):
                await procedures.look(self._worker, key)

    async def _marked(self) -> dict[str, Value]:
        """Return the owner's settings, to be put back after the cut.

        Two are moved a little, since a factory's value would not show that it is lost.
        """
        worker, settings = self._worker, dict[str, Value]()
        await self._show()
        covered = night_vision.KEYS[1:] if worker.wishes.day_colors else ()
        for key in worker.ledger.observed.traits.keepable:
            with suppress(NoReplyError):
                if key not in covered and await procedures.look(worker, key):
                    settings[key] = self._own(key)
        for key in settings.keys() & {"volume", "contrast"}:
            level, own = worker.board.commands[key], settings[key]
            if isinstance(level, Level) and isinstance(own, int):
                low, high = level.limits
                settings[key] = max(own - round(_MARK * (high - low)), low)
        return {key: value for key, value in settings.items() if value is not None}

    async def _until_cut(self) -> bool:
        """Listen while the owner is asked. Their word alone proves no cut."""
        listening, question = self._worker.start(self._until_silent()), "mains"
        try:
            while await self._ask(question) != SKIP:
                # They may have answered with a finger on the switch.
                await asyncio.wait([listening], timeout=_LOOK_SECONDS)
                if listening.done():
                    return True
                question = "no_cut"
        finally:
            listening.cancel()
        return False

    async def _until_silent(self) -> None:
        misses = 0
        while misses < 2:
            await asyncio.sleep(_KNOCK_SECONDS)
            misses = 0 if await self._answers() else misses + 1
        self._worker.client.require_greeting()
        self._worker.doubt(Doubt.CUT)

    async def _answers(self) -> bool:
        worker, hello = self._worker, replace(self._hello, may_be_silent=True)
        with suppress(NoReplyError, PortError):  # An adapter may share the mains.
            return await worker.run(
                POWER,
                lambda: worker.client.answers(hello),
                repeatable=False,
                greets=False,
            )
        return False

    async def _until_back(self) -> None:
        worker = self._worker
        deadline = worker.time() + _RETURN_SECONDS
        while True:
            try:
                await self._display.listens()
            except (NoReplyError, PortError):
                if worker.time() > deadline:
                    raise
                await asyncio.sleep(_KNOCK_SECONDS)
            else:
                return
