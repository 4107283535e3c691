"""The ports of a command: one, a list, a range or a file. Everything blocks."""

from collections.abc import Sequence
from pathlib import Path
import re

from ..errors import InvalidInputError
from ..report import read_text
from ..transport.address import aliases, normalize
from ..transport.address_list import MAX_PORTS, expand
from .console import FileError, UsageError
from .kinds import file_path

_MAX_SIZE = 64 * 1024
# No setting, key or hex byte looks like this.
_LIKE_A_PORT = re.compile(r"(?i)[/@].*|.*://.*|COM\d.*|tty\w+.*|.+:\d{3}.*|.*\..*:\d+")


def joined(words: Sequence[str]) -> list[str]:
    """Make one word of the first ports in a row, such as /dev/ttyUSB* gives."""
    like = [bool(_LIKE_A_PORT.fullmatch(word)) for word in words] + [False]
    if True not in like:
        return [*words]
    start = like.index(True)
    end = like.index(False, start)
    return [*words[:start], "\n".join(words[start:end]), *words[end:]]


def ports_of(typed: str | Sequence[str]) -> tuple[list[str], bool]:
    """Return each port once, and whether they were given as a file."""
    words = typed.split("\n") if isinstance(typed, str) else typed
    if len(words) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    addresses, from_file = [], False
    for word in words:
        listed = _listed(word)
        addresses += listed or _spelled_out(word)
        from_file |= bool(listed)
    if len(addresses := list(dict.fromkeys(addresses))) > MAX_PORTS:
        raise UsageError(f"One command takes up to {MAX_PORTS} ports.")
    ports, seen = [], set[str]()
    for port in addresses:
        # Looking a host's name up takes time, which one port need not spend.
        if seen.isdisjoint(names := aliases(port) if addresses[1:] else {port}):
            ports.append(port)
        seen |= names
    return ports, from_file


def _spelled_out(word: str) -> list[str]:
    # A device's own name may have a comma or a space in it.
    return [normalize(word)] if word.startswith("/") and _exists(word) else expand(word)


def _exists(word: str) -> bool:
    try:
        return Path(word).exists()
    except (OSError, ValueError):
        return False


def _listed(word: str) -> list[str]:
    """Return the ports in "@FILE", or in a plain file that holds nothing else."""
    if word.startswith("@") and word[1:]:
        return _read(file_path(word[1:]))
    if not (word and _exists(word) and Path(word).is_file()):
        return []
    try:
        return _read(Path(word))
    except FileError:
        if word.startswith("/"):
            return []  # It will be refused as a port.
        raise


def _read(path: Path) -> list[str]:
    if (text := read_text(path, _MAX_SIZE)) is None:
        raise FileError(f"{path} is too large: the limit is {_MAX_SIZE >> 10} KiB.")
    ports = []
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), 1):
        if content := re.sub(r"(^|\s)#.*", "", line.replace("\ufeff", "")).strip(
            " \t,;"
        ):
            try:
                ports += _spelled_out(content)
            except InvalidInputError as error:
                raise FileError(f"{path}, line {number}: {error}") from None
    if not ports:
        raise FileError(f"{path} names no port.")
    return ports
