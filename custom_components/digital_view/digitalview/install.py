"""Puts the integration and its blueprints into a Home Assistant configuration.

Everything here blocks.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
import shutil

from .blueprints import write_blueprints
from .bundle import FOLDER, INTEGRATION, LIBRARY, integration
from .errors import InstallError

_MARKS = ("configuration.yaml", ".HA_VERSION")
_LEFT_OUT = shutil.ignore_patterns(".*", "__pycache__", LIBRARY.name, FOLDER)


def install_integration(config: Path) -> Path:
    """Replace the integration as a whole, and return where it is."""
    _check(config)
    target = config / INTEGRATION
    if target.is_symlink():
        raise InstallError(f"{target} is a link. Remove it, or update what it names.")
    with _workshop(target.parent) as workshop:
        new, old = workshop / "new", workshop / "old"
        shutil.copytree(integration(), new, ignore=_LEFT_OUT)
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
    return write_blueprints(config, deleted_too=True)


def _check(config: Path) -> None:
    if not config.is_dir():
        raise InstallError(f"{config} is not a folder.")
    if not any((config / mark).is_file() for mark in _MARKS):
        raise InstallError(
            f"{config} is not a Home Assistant configuration:"
            " it has no configuration.yaml."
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
