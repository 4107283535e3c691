"""Writing a file whole, or not at all. It blocks."""

import errno
import os
from pathlib import Path
import shutil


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
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        # The draft's name would mean nothing to the user.
        raise OSError(error.errno, error.strerror, str(path)) from None
