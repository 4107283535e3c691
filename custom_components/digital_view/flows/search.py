"""Searching ports side by side, and what came of each."""

import asyncio
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ..const import LOGGER
from ..digitalview import DigitalViewError, Line, MaybeEnvelopeError, probe
from ..digitalview.internal import redact
from ..storage.entry import has_word, monitors_of
from .ports import Holder, async_holders, async_stable_name

TAKEN = "already_configured"


class PortFailure(NamedTuple):
    """Why a port gave no monitor."""

    reason: str  # The key of its text among the config flow's errors.
    details: Mapping[str, str] = {}


class PortSearch:
    """One search, for new entries or for the `entry` that is being reconfigured."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry | None) -> None:
        self.outcomes: dict[
            str, Line | PortFailure | None
        ] = {}  # None is yet to be tried.
        # The ports that gave nothing, and where the owner's word might find more.
        self.maybe_envelope: set[str] = set()
        self._vouched_for: Collection[str] = ()
        self._hass = hass
        self._entry = entry
        self._on_own_port = False

    @property
    def failures(self) -> dict[str, PortFailure]:
        """Return the ports that gave nothing."""
        return {
            k: one for k, one in self.outcomes.items() if isinstance(one, PortFailure)
        }

    @property
    def untried(self) -> list[str]:
        """Return the ports that are free, and yet to be opened."""
        return [address for address, one in self.outcomes.items() if one is None]

    async def async_choose(
        self, addresses: list[str], vouched_for: Collection[str]
    ) -> None:
        """Take the ports to search. None is opened yet, and one in use never is.

        For some, the owner has just given the word that `has_word` stores.
        """
        self._vouched_for = vouched_for
        holders = await async_holders(self._hass, addresses)
        self.outcomes = {k: self._refusal(holder) for k, holder in holders.items()}
        self._on_own_port = bool(self._entry) and self._entry in holders.values()

    def _refusal(self, holder: Holder) -> PortFailure | None:
        if isinstance(holder, str):
            return PortFailure("port_in_use", {"user": holder})
        return None if holder in (None, self._entry) else PortFailure(TAKEN)

    async def async_run(self, progress: Callable[[float], None]) -> None:
        """Probe every free port. `progress` gets the share that is done."""
        entries, shares = self._hass.config_entries, dict.fromkeys(self.untried, 0.0)

        async def find(address: str) -> None:
            def moved(share: float) -> None:
                shares[address] = max(share, shares[address])
                progress(sum(shares.values()) / len(shares))

            self.outcomes[address] = await self._async_probe(address, moved)
            moved(1.0)

        # An entry must let go of its own port, and gets it back whatever happens.
        own = self._entry if self._on_own_port else None
        try:
            if own:
                await entries.async_unload(own.entry_id)
            await asyncio.gather(*map(find, shares))
        finally:
            if own:
                entries.async_schedule_reload(own.entry_id)

    async def _async_probe(
        self, address: str, progress: Callable[[float], None]
    ) -> Line | PortFailure:
        try:
            return await self._async_find(address, progress)
        except DigitalViewError as error:
            if isinstance(error, MaybeEnvelopeError):
                self.maybe_envelope.add(address)
            details = {k: v for k, v in error.details.items() if k != "port"}
            return PortFailure(error.message_key, details)
        except Exception:  # noqa: BLE001 - the form must come back.
            LOGGER.exception("Unexpected error while probing %s", redact(address))
            return PortFailure("unknown")

    async def _async_find(
        self, address: str, progress: Callable[[float], None]
    ) -> Line:
        entry = self._entry
        # What the owner has set by hand may be what it takes to find the monitor.
        chosen = [one.preferences for one in monitors_of(entry)] if entry else []
        gap = max((one.gap for one in chosen if one.gap is not None), default=None)
        patience = max((one.patience for one in chosen if one.patience), default=None)
        name = await async_stable_name(self._hass, address)
        # A new monitor's rare entities are disabled at first, so nobody waits for them.
        search = partial(
            probe, name, progress, gap=gap, patience=patience, rare=bool(entry)
        )
        was_given = entry and has_word(entry) and entry.data[CONF_DEVICE] == address
        try:
            line = await search(envelope=address in self._vouched_for)
        except MaybeEnvelopeError as error:
            # An old word is good for answers that collide. Silence may be a new board.
            if not (was_given and error.reason == "line_noisy"):
                raise
            return await search(envelope=True)
        is_in_envelope = line.monitors[0].address is not None
        return replace(line, envelope=True) if was_given and is_in_envelope else line
