"""The library's check, as a dialog needs it: one question at a time, then a table."""

import asyncio
from collections.abc import Collection
from typing import Any

import probatio

from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..const import (
    CONF_HIDDEN,
    CONF_HIGHEST,
    CONF_LOWEST,
    CONF_NAMES,
    CONF_SUGGESTED,
    DOMAIN,
    INPUT,
)
from ..coordinator import MonitorCoordinator
from ..digitalview import DigitalViewError
from ..digitalview.internal import (
    CHECK_STEPS,
    INPUTS,
    QUESTIONS,
    CheckResult,
    Question,
    Reply,
    check_monitor,
)
from ..localize import as_text, async_all_labels, label_of
from ..screen.choices import name_errors
from ..storage.entry import async_replace_options, configs_of
from .forms import Values, buttons

CONF_ANSWER = "answer"
CONF_STEPS = "steps"

STEPS_FORM = probatio.Schema(
    {
        probatio.Required(CONF_STEPS, default=list(CHECK_STEPS)): buttons(
            CHECK_STEPS, "check_step", multiple=True
        )
    }
)
_COLUMNS = ("confirmed", "not_working", "skipped")
_MARKS = ("\u2713", "\u2717", "\u2013")


class CheckRun:
    """Runs in the background, and stops at each question until it is answered."""

    def __init__(self, monitor: MonitorCoordinator, steps: Collection[str]) -> None:
        self._hass, self._monitor = monitor.hass, monitor
        self.question: Question | None = None
        # What came of it, or else the reason for which its dialog is aborted.
        self.outcome: CheckResult | str = "check_away"
        self._replies = asyncio.Queue[Reply]()
        self._owners_turn = asyncio.Event()
        self._seen: dict[str, dict[str, str | None]] = {}  # As in a `CheckResult`.
        self._task = monitor.config_entry.async_create_background_task(
            self._hass, self._run(steps), f"{DOMAIN} check"
        )

    def cancel(self) -> None:
        """End it, if it is running. The library puts everything back."""
        self._task.cancel()

    async def async_next_question(self) -> Question | None:
        """Wait until there is a question, or until the check is over."""
        await self._owners_turn.wait()
        return self.question

    async def async_answer(self, typed: Values) -> str | None:
        """Pass an answer on, or return what is wrong with its name."""
        if (question := self.question) is None:
            return None
        reply = Reply(typed[CONF_ANSWER], " ".join(typed.get(CONF_NAME, "").split()))
        if question.key in CONF_NAMES and reply.answer != "skip":
            name = reply.name if reply.answer == "keep" else None
            seen = {**self._seen.get(question.key, {}), question.subject: name}
            if errors := await self._async_name_errors(question.key, seen):
                return next(iter(errors.values()))
            self._seen[question.key] = seen
        if self.question is question:
            self.question = None
            self._owners_turn.clear()
            self._replies.put_nowait(reply)
        return None

    def form(self, question: Question) -> tuple[probatio.Schema, str]:
        """Return a question's fields, and its subject as the owner knows it."""
        key, subject = question
        answers = QUESTIONS[key]
        # Whoever only presses Submit has confirmed nothing, and is never dazzled.
        default = answers[0 if key in CONF_NAMES else -1]
        fields: dict[Any, Any] = {
            probatio.Required(CONF_ANSWER, default=default): buttons(
                answers, "check_answer"
            )
        }
        if key in CONF_NAMES:
            name = {"suggested_value": self._monitor.choices(key).names.get(subject)}
            fields[probatio.Optional(CONF_NAME, description=name)] = TextSelector()
            subject = label_of(self._hass, key, subject)
        return probatio.Schema(fields), as_text(subject)

    async def _ask(self, question: Question) -> Reply:
        self.question = question
        self._owners_turn.set()
        try:
            return await self._replies.get()
        finally:
            self.question = None
            self._owners_turn.clear()

    async def _run(self, steps: Collection[str]) -> None:
        monitor = self._monitor
        try:
            self.outcome = result = await check_monitor(
                monitor.display, self._ask, steps, guessed=monitor.config.is_guessed
            )
            await self._async_store(result)
        except TimeoutError:
            self.outcome = "check_unanswered"
        except DigitalViewError as error:
            if error.reason in ("being_checked", "not_stored"):
                self.outcome = error.reason
        finally:
            self._owners_turn.set()

    async def _async_name_errors(
        self, setting: str, seen: dict[str, str | None]
    ) -> dict[str, str]:
        """Check some names. An input's label stays true, and another's if unnamed."""
        labels = await async_all_labels(self._hass, setting)
        names = {key: name for key, name in seen.items() if name}
        if setting != INPUT:
            return name_errors(names, [one for one in labels if seen.get(one[0]) == ""])
        stored = self._monitor.choices(INPUT).names
        others = {key: name for key, name in stored.items() if key not in seen}
        return name_errors(others | names, labels, INPUTS.values())

    async def _async_store(self, result: CheckResult) -> None:
        """Put what the owner has said into the options, even if the dialog is gone."""
        entry, slot = self._monitor.config_entry, self._monitor.config.slot
        options, changes = configs_of(entry)[slot].options, dict[str, Any]()
        lowest = round(100 * (result.found.lowest or 0), 1)
        if (
            result.verdicts["lowest"] == "confirmed"
            and 0 < lowest < options[CONF_HIGHEST]
        ):
            changes[CONF_LOWEST] = lowest
        if result.verdicts["model"] == "confirmed":
            changes[CONF_SUGGESTED] = False
        for setting, seen in result.options.items():
            names, hidden = options[CONF_NAMES[setting]], options[CONF_HIDDEN[setting]]
            now: dict[str, str | None] = {
                key: None if key in hidden else names.get(key, "")
                for key in self._monitor.display.options(setting)
            } | seen
            # A step that was left halfway may have given away a label that is in use.
            clashes = await self._async_name_errors(setting, now)
            changes[CONF_NAMES[setting]] = {
                key: name
                for key, name in {**names, **seen}.items()
                if name and key not in clashes
            }
            changes[CONF_HIDDEN[setting]] = [
                key for key in dict.fromkeys([*hidden, *seen]) if seen.get(key) is None
            ]
        if any(options.get(key) != value for key, value in changes.items()):
            async_replace_options(self._hass, entry, slot, changes)


def table_cells(result: CheckResult) -> dict[str, str]:
    """Return each step's cells, under the three headings that the dialog's text has."""
    return {
        step: " | ".join(
            f"{mark} {result.details.get(step, '')}".strip()
            if column == verdict
            else ""
            for column, mark in zip(_COLUMNS, _MARKS, strict=True)
        )
        for step, verdict in result.verdicts.items()
    }
