"""Puts the integration and its blueprints into a Home Assistant configuration.

Everything here blocks.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
import json
from pathlib import Path
import shutil

from .bundle import FOLDER, INTEGRATION, LIBRARY, root

BLUEPRINTS = Path("blueprints/automation/digital_view")

_MARKS = ("configuration.yaml", ".HA_VERSION")
_RECORD = ".installed.json"  # The digest of each blueprint as we last wrote it.
_LEFT_OUT = shutil.ignore_patterns(".*", "__pycache__", LIBRARY.name, FOLDER)


class InstallError(Exception):
    """The folder is not one to install into, or there is nothing to install."""


def install_integration(config: Path) -> Path:
    """Replace the integration as a whole, and return where it is."""
    _check(config)
    target = config / INTEGRATION
    if target.is_symlink():
        raise InstallError(f"{target} is a link. Remove it, or update what it names.")
    with _workshop(target.parent) as workshop:
        new, old = workshop / "new", workshop / "old"
        shutil.copytree(root() / INTEGRATION, new, ignore=_LEFT_OUT)
        shutil.copytree(LIBRARY, new / LIBRARY.name, ignore=_LEFT_OUT)
        try:
            with suppress(FileNotFoundError):
                target.rename(old)
            new.rename(target)
        finally:
            if old.exists() and not target.exists():
                old.rename(target)
    return target


def install_blueprints(config: Path) -> dict[str, str]:
    """Write the blueprints. Each is "added", "updated", "unchanged" or "kept"."""
    _check(config)
    folder = config / BLUEPRINTS
    record, outcomes = _read_record(folder / _RECORD), {}
    with _workshop(folder) as workshop:

        def write(name: str, content: bytes) -> None:
            (workshop / "file").write_bytes(content)
            (workshop / "file").replace(folder / name)

        for source in sorted((root() / BLUEPRINTS).glob("*.yaml")):
            name, ours = source.name, _digest(source)
            # The record comes first, so that it wins only where the file is old.
            known = {record.get(name, ""): "updated", ours: "unchanged", None: "added"}
            outcomes[name] = known.get(_digest(folder / name), "kept")
            if outcomes[name] in ("added", "updated"):
                write(name, source.read_bytes())
            if ours and outcomes[name] != "kept":
                record[name] = ours
        write(_RECORD, json.dumps(record, indent=2).encode())
    return outcomes


def _check(config: Path) -> None:
    if not config.is_dir():
        raise InstallError(f"{config} is not a folder.")
    if not any((config / mark).is_file() for mark in _MARKS):
        raise InstallError(
            f"{config} is not a Home Assistant configuration:"
            " it has no configuration.yaml."
        )
    # Its blueprints are the user's, and would pass for ours.
    if any((root() / mark).is_file() for mark in _MARKS):
        raise InstallError(
            "This copy is itself part of a Home Assistant configuration."
            " Install from the wheel or from a checkout."
        )


@contextmanager
def _workshop(parent: Path) -> Iterator[Path]:
    """Give a folder to build in, from which a rename to `parent` is atomic."""
    # The name is fixed, so that the next run clears what a killed one left.
    folder = parent / ".digital_view-install"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _digest(path: Path) -> str | None:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return None
    # Git and Windows editors change line ends, which is no edit.
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _read_record(path: Path) -> dict[str, str]:
    # Without a record, every blueprint that differs counts as edited.
    with suppress(FileNotFoundError, ValueError, AttributeError):
        return {name: str(one) for name, one in json.loads(path.read_bytes()).items()}
    return {}
