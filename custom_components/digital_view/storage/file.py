"""One file in `.storage`, written so that nothing in it is ever lost.

`Store` alone rewrites a file of a newer version, takes one that is cut off for a new
one, and only logs a write that failed.
"""

import asyncio
from collections.abc import Mapping
from functools import partial
import json
from pathlib import Path
import re
from typing import Any, NamedTuple, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import STORAGE_DIR, Store
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError, write_utf8_file_atomic
from homeassistant.util.json import JSON_DECODE_EXCEPTIONS, json_loads

from ..const import DOMAIN, LOGGER
from ..digitalview import CommandError

_VERSION = 1

# The repairs. The first two leave the file as it is, until its owner sets it aside.
NEWER, UNREADABLE = "store_newer", "store_unreadable"
DAMAGED, NOT_WRITTEN = "store_damaged", "store_not_written"

# The file, its data, and a monitor's record. A field of the memory or a preset lies
# deeper, and is taken whole or not at all: half a set of colors would be a wrong one.
_DEPTH = 3
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{},]')
_CLOSERS = {"{": "}", "[": "]"}


class Format(NamedTuple):
    """One kind of file. A minor version only adds fields."""

    suffix: str
    minor_version: int


class _NoJsonError(ValueError):
    """A file is cut off, or has other bytes than were written."""

    def __init__(self, content: bytes) -> None:
        super().__init__("The file is not valid JSON")
        self.content = content


class _Reader(Store[dict[str, Any]]):
    """Reads a file of any minor version, and notes which one that is."""

    found_minor_version = 0

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        if old_major_version != _VERSION or not isinstance(old_minor_version, int):
            raise ValueError("No release has written this version")
        self.found_minor_version = old_minor_version
        return old_data


class StoredFile:
    """Holds a record for each monitor of an entry, under the monitor's slot."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, kind: Format) -> None:
        self.records: Mapping[str, Any] = {}  # As on the disk, or about to be.
        self._hass = hass
        self._entry = entry
        self._kind = kind
        self._key = f"{DOMAIN}.{entry.entry_id}{kind.suffix}"
        self._store = self._writer(self._key, kind.minor_version)
        self._writable = True
        self._broken: bytes | None = None  # The file as found, if it is no valid JSON.
        self._verified: Mapping[str, Any] = self.records  # As last seen on the disk.
        self._lock = asyncio.Lock()

    @property
    def is_cut_off(self) -> bool:
        """Tell whether the records are only the file's start, and need `async_mend`."""
        return self._broken is not None

    async def async_load(self) -> None:
        """Read the file. One that cannot be read is never written."""
        try:
            records, minor_version = await self._async_read_or_salvage()
        except UnsupportedStorageVersionError:
            self._leave_alone(NEWER)
        except ValueError:
            self._leave_alone(UNREADABLE)
        else:
            self.records = self._verified = records
            self._withdraw(NEWER, UNREADABLE)
            # A later release must find its own version again, with its own fields.
            if minor_version > self._kind.minor_version:
                self._store = self._writer(self._key, minor_version)

    async def _async_read_or_salvage(self) -> tuple[dict[str, Any], int]:
        """Return the records, and the minor version if that is not ours."""
        reader = self._reader(self._key)
        try:
            return await _async_read(reader), reader.found_minor_version
        except _NoJsonError as error:
            content = error.content
        match await self._hass.async_add_executor_job(sound_start, content):
            case {"version": int(version)} if version > _VERSION:
                raise UnsupportedStorageVersionError(self._key, version, _VERSION)
            case {
                "version": version,
                "minor_version": int(minor),
                "data": dict(found),
            } if version == _VERSION and found:
                self._broken = content
                return found, minor
        raise ValueError("No record is left of the file")

    async def async_mend(self, records: Mapping[str, Any], damage: list[str]) -> None:
        """Go on with what is sound, once there is a copy of what was not."""
        if self._store.minor_version > self._kind.minor_version:
            self._leave_alone(NEWER)  # To a later release it may be no damage.
            return
        copy = self._writer(self._aside_key(), self._kind.minor_version)
        if not await self._async_copy_to(copy):
            self._leave_alone(UNREADABLE)
            return
        LOGGER.warning(
            "Part of what was stored for %s is damaged, and is left out: %s."
            " The file as it was is kept as %s",
            self._entry.title,
            ", ".join(dict.fromkeys(damage)),
            copy.key,
        )
        self._raise(DAMAGED, copy.key)
        self.records, self._broken = records, None
        await self._async_save()

    async def _async_copy_to(self, copy: Store[dict[str, Any]]) -> bool:
        if self._broken is None:
            return await self._async_write(copy, self.records)
        write = partial(write_utf8_file_atomic, copy.path, self._broken, mode="wb")
        try:
            await self._hass.async_add_executor_job(write)
        except WriteError:
            return False
        return True

    async def async_commit(self, slot: str, record: object) -> None:
        """Save a slot's record, or delete it with None. Raise unless that worked."""
        before = self.records.get(slot)
        self.records = with_slot(self.records, slot, record)
        if not await self._async_save():
            self.records = with_slot(self.records, slot, before)
            raise CommandError("not_stored")

    async def async_flush(self) -> None:
        """Save what is waiting, so that a reload finds it."""
        await self._async_save()
        self._withdraw(NEWER, UNREADABLE, NOT_WRITTEN)

    async def async_remove(self) -> None:
        """Delete the file, and its repairs."""
        await self._store.async_remove()
        self._withdraw(NEWER, UNREADABLE, DAMAGED, NOT_WRITTEN)

    async def async_set_aside(self) -> None:
        """Give the file another name, so that a new one can begin."""
        path = Path(self._store.path)
        aside = path.with_name(self._aside_key())
        await self._hass.async_add_executor_job(path.rename, aside)
        await self._store.async_remove()  # Or Home Assistant may read its cache.

    async def _async_save(self) -> bool:
        async with self._lock:
            if (records := self.records) is self._verified:
                return True
            if not self._writable:
                return records == self._verified
            if not await self._async_write(self._store, records):
                self._raise(NOT_WRITTEN, self._key)
                return False
            self._verified = records
            self._withdraw(NOT_WRITTEN)
            return True

    async def _async_write(
        self, store: Store[dict[str, Any]], records: Mapping[str, Any]
    ) -> bool:
        try:
            await store.async_save(dict(records))
            # While Home Assistant stops, it puts all writes off until its last step.
            return (
                self._hass.is_stopping
                or await _async_read(self._reader(store.key)) == records
            )
        except HomeAssistantError, OSError, ValueError:
            return False

    def _reader(self, key: str) -> _Reader:
        minor = self._kind.minor_version
        return _Reader(self._hass, _VERSION, key, minor_version=minor, read_only=True)

    def _writer(self, key: str, minor: int) -> Store[dict[str, Any]]:
        return Store(self._hass, _VERSION, key, minor_version=minor, atomic_writes=True)

    def _aside_key(self) -> str:
        return f"{self._key}.kept-{dt_util.utcnow():%Y%m%d-%H%M%S}"

    def _leave_alone(self, issue: str) -> None:
        self._writable = False
        LOGGER.warning(
            "What was stored for %s is damaged or from a newer release, so %s is left"
            " as it is. See Settings > System > Repairs",
            self._entry.title,
            self._key,
        )
        self._raise(issue, self._key)

    def _raise(self, issue: str, key: str) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"{issue}_{self._key}",
            data={
                "kind": issue,
                "entry": self._entry.entry_id,
                "suffix": self._kind.suffix,
            },
            is_fixable=issue != NOT_WRITTEN,
            is_persistent=issue == DAMAGED,  # The next start finds no damage.
            severity=ir.IssueSeverity.ERROR,
            translation_key=issue,
            translation_placeholders={
                "name": self._entry.title,
                "file": f"{STORAGE_DIR}/{key}",
            },
        )

    def _withdraw(self, *issues: str) -> None:
        for issue in issues:
            ir.async_delete_issue(self._hass, DOMAIN, f"{issue}_{self._key}")


def with_slot(records: Mapping[str, Any], slot: str, record: object) -> dict[str, Any]:
    """Return records with one of them replaced, or with None removed."""
    replaced = {**records, slot: record}
    return {k: v for k, v in replaced.items() if k != slot or v is not None}


async def _async_read(reader: _Reader) -> dict[str, Any]:
    """Return the records. Raise `ValueError` if the file holds none, in any form."""
    stored: object
    try:
        exists = await reader.hass.async_add_executor_job(_check_json, reader.path)
        stored = await reader.async_load()
    except UnsupportedStorageVersionError:
        raise
    except (HomeAssistantError, OSError, KeyError, TypeError) as error:
        raise ValueError("The file cannot be opened, or is no store") from error
    if stored is None and not exists:
        return {}
    if not isinstance(stored, dict):
        raise ValueError("The file holds no records")
    return stored


def _check_json(path: str) -> bool:
    """Tell whether a file exists. Raise for one that `Store` would move away."""
    try:
        content = Path(path).read_bytes()
    except FileNotFoundError:
        return False
    try:
        json_loads(content)
    except JSON_DECODE_EXCEPTIONS:
        raise _NoJsonError(content) from None
    return True


def sound_start(content: bytes) -> object:
    """Return all that is complete before the first damage, or None if nothing is."""
    text = content.decode("utf-8-sig", "replace")
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        text = text[: error.pos]
    except ValueError, RecursionError:
        return None
    unclosed, end, ending = "", 0, ""
    for token in _TOKEN.finditer(text):
        if token[0] in _CLOSERS:
            unclosed = _CLOSERS[token[0]] + unclosed
        elif token[0] in _CLOSERS.values():
            unclosed = unclosed[1:]
            if len(unclosed) <= _DEPTH:
                end, ending = token.end(), unclosed
        elif token[0] == "," and len(unclosed) <= _DEPTH:
            end, ending = token.start(), unclosed
    return json.loads(text[:end] + ending) if end else None
