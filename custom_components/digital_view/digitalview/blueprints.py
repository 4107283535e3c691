"""Writes the blueprints into a Home Assistant configuration. Everything blocks."""

from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
import json
import os
from pathlib import Path
import re
from typing import Any

from .bundle import integration
from .files import write_whole

BLUEPRINTS = Path("blueprints/automation/digital_view")
VERSIONS = "versions.json"  # Beside our own: the digests of all that each has been.

# The digest of each blueprint as it was last written. Other releases read it too.
_INSTALLED = BLUEPRINTS / ".installed.json"
# The names that have ever arrived. It outlives the folder, and is no `Store`
# because the command line keeps it too.
_BROUGHT = Path(".storage/digital_view.blueprints")
# The first release kept no such list, and its blueprints came all together.
_FIRST = {"backlight_when_needed.yaml", "night_dimming.yaml", "voice_commands.yaml"}
_SOURCE_URL = re.compile(rb"^  source_url: \S+\r?\n", re.MULTILINE)


def write_blueprints(
    config: Path,
    *,
    deleted_too: bool = False,
    on_error: Callable[[OSError], None] | None = None,
) -> dict[str, str]:
    """Add the new blueprints, and upgrade those that the user has not edited.

    Each is "added", "updated", "unchanged", "kept" or "deleted". With `on_error`,
    a file that fails is left out and does not stop the others.
    """
    ours, folder = integration() / "blueprints", config / BLUEPRINTS
    versions = _read(ours / VERSIONS)
    installed, brought = _read(config / _INSTALLED), _brought(config)
    outcomes = {}

    def fail(error: OSError) -> None:
        if on_error is None:
            raise error
        on_error(error)

    for source in sorted(ours.glob("*.yaml")):
        name = source.name
        try:
            content = source.read_bytes()
            outcome = _compare(
                folder / name, content, installed.get(name), versions.get(name, {})
            )
            if outcome == "added" and name in brought and not deleted_too:
                outcome = "deleted"
            if outcome in ("added", "updated"):
                folder.mkdir(parents=True, exist_ok=True)
                # Half a blueprint would pass for an edited one.
                write_whole(folder / name, content)
        except OSError as error:
            fail(error)
            continue
        outcomes[name] = outcome
        if outcome not in ("kept", "deleted"):
            installed[name] = digest(content)

    with suppress(OSError):  # Without it, `versions` still tells what is ours.
        _save(config / _INSTALLED, installed)
    try:
        _save(
            config / _BROUGHT, {"version": 1, "brought": sorted({*brought, *outcomes})}
        )
    except OSError as error:
        fail(error)
    return outcomes


def digest(content: bytes) -> str:
    """Return what tells one version of a file from another."""
    # Git and Windows editors change line ends, which is no edit.
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _compare(
    path: Path, ours: bytes, installed: object, versions: dict[str, list[str]]
) -> str:
    """Return the outcome that a file calls for."""
    if not os.path.lexists(path):
        return "added"
    if not path.is_file():
        return "kept"
    content = path.read_bytes()
    if (found := digest(content)) == digest(ours):
        return "unchanged"
    unedited = (
        found == installed
        or found in versions.get("files", ())
        # Home Assistant writes an imported one anew, and notes where it came from.
        or digest(_SOURCE_URL.sub(b"", content)) in versions.get("imported", ())
    )
    return "updated" if unedited and not path.is_symlink() else "kept"


def _brought(config: Path) -> set[str]:
    """Return the names that the user has had, so that a missing one was deleted."""
    names = set(_read(config / _INSTALLED))
    listed = _read(config / _BROUGHT).get("brought")
    if isinstance(listed, list):
        return names | {name for name in listed if isinstance(name, str)}
    if names or any(os.path.lexists(config / BLUEPRINTS / name) for name in _FIRST):
        return names | _FIRST
    return set()


def _read(path: Path) -> dict[str, Any]:
    """Return a record. A damaged one says nothing."""
    with suppress(OSError, ValueError, RecursionError):
        if path.is_file() and isinstance(record := json.loads(path.read_bytes()), dict):
            return record
    return {}


def _save(path: Path, record: dict[str, Any]) -> None:
    # It makes no folder. Ours may have been deleted, and a `.storage` made by
    # another user would lock Home Assistant out. Writing to a pipe would never end.
    writable = path.is_file() or (path.parent.is_dir() and not path.exists())
    if writable and _read(path) != record:
        write_whole(path, json.dumps(record, indent=2).encode())
