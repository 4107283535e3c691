"""Slowing down an automation that its own commands keep triggering."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
import math

from homeassistant.core import Context, HomeAssistant

from ..digitalview.internal import HARMLESS_REPEATS, Brake

_ECHO = 3.0  # Seconds within which a run counts as caused by the last command.


class LoopWatch:
    """Counts the runs in a row that were triggered by one monitor's own changes."""

    def __init__(self, hass: HomeAssistant) -> None:
        self.automation: str | None = None  # The last that a change of state has run.
        self._hass = hass
        self._changes: dict[str, None] = {}  # Contexts of the latest changes of state.
        self._run: Context | None = None
        self._runs = 0
        self._ended_at = -math.inf
        self._brake = Brake()

    @property
    def is_slowed(self) -> bool:
        """Tell whether an automation has had to be slowed down lately."""
        return self._brake.is_on(self._hass.loop.time())

    def changed(self, entity_id: str) -> None:
        """Take note of a state that one of the monitor's entities has just written."""
        if self._run and (state := self._hass.states.get(entity_id)):
            self._changes[state.context.id] = None
            if len(self._changes) > HARMLESS_REPEATS**2:
                del self._changes[next(iter(self._changes))]

    @asynccontextmanager
    async def slowed(self, context: Context | None) -> AsyncIterator[None]:
        """Surround a command. Each further run of such a loop waits twice as long."""
        now = self._hass.loop.time
        if context and context is not self._run:
            echo = context.parent_id in self._changes and now() < self._ended_at + _ECHO
            self._run, self._runs = context, self._runs + 1 if echo else 0
            if context.parent_id:
                self.automation = self._name_of(context) or self.automation
            if self._runs > HARMLESS_REPEATS:
                self._brake = self._brake.applied(now())
                await asyncio.sleep(self._brake.pause)
        try:
            yield
        finally:
            self._ended_at = now()

    def _name_of(self, context: Context) -> str | None:
        # It is the automation whose own state has the context of its run.
        automations = self._hass.states.async_all("automation")
        return next((one.name for one in automations if one.context is context), None)
