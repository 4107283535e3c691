"""Reading and writing a user's files. Everything blocks."""

import errno
import json
import os
from pathlib import Path

from .errors import ReportError


def write_whole(path: Path, content: bytes, *, overwrite: bool = True) -> None:
    """Write a file. If that fails, as on a full disk, what was there stays."""
    if overwrite and path.exists() and not path.is_file():
        path.write_bytes(content)  # A pipe or a device must not be replaced.
        return
    target = Path(os.path.realpath(path))
    # The name is fixed, so that the next run clears what a killed one left.
    draft = target.with_name(f".{target.name[:60]}.new")
    try:
        draft.unlink(missing_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if not overwrite and os.path.lexists(path):
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        # The draft's name would mean nothing to the user.
        raise OSError(error.errno, error.strerror, str(path)) from None


def read_bytes(path: Path, limit: int) -> bytes | None:
    """Return a file's content, or None if it is too large."""
    with path.open("rb") as file:
        content = file.read(limit + 1)
    return content if len(content) <= limit else None


def read_text(path: Path, limit: int) -> str | None:
    """Return the same for one of our own files, however an editor has left it."""
    if (content := read_bytes(path, limit)) is None:
        return None
    # Only a note or a comment holds more than ASCII, so a wrong guess costs nothing.
    return content.decode(json.detect_encoding(content), "replace")


def check_free(path: Path, *, overwrite: bool) -> None:
    """Refuse a place to save to now, and not after minutes of asking."""
    if path.is_dir():
        raise ReportError(f"{path} is a folder. Give the name of a file.")
    if os.path.lexists(path) and not overwrite:
        raise ReportError(f"{path} exists. Give another name, or --force.")
    if not path.parent.is_dir():
        raise ReportError(f"The folder {path.parent} does not exist.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ReportError(f"No permission to write {path}.")
