"""What the verbs do to a setting.

Each takes the row, the board and the characters after the verb. It returns the
value to answer with, or None to refuse, which is silence (P).
"""

import re

from .board import LAMP_OFF, Board, Key, carries
from .rows import Level, Setting, Value


def query(row: Setting, board: Board, argument: str) -> str:
    """Tell the value."""
    if row.name == "backlight_fine" and not board.is_on("backlight_power"):
        return _encode(row, board, LAMP_OFF)  # (I) That E1 shows here as well.
    return _encode(row, board, board[row.name])


def assign(row: Setting, board: Board, argument: str) -> str | None:
    """Take a value."""
    value = board.real(row).decode(argument, clamp=board.quirks.clamps)
    if value is None:
        return None
    if isinstance(row, Level):
        board[row.name] = board.kept(row, int(value))
        return _encode(row, board, value)
    # C1 "3" ends what "2" began, and is no state of its own.
    board[row.name] = "1" if (row.name, value) == ("acknowledge", "3") else value
    return _encode(row, board, value)


def assign_any(row: Setting, board: Board, argument: str) -> str | None:
    """Take any characters for a value, with zero for each that is no hex digit."""
    return assign(row, board, re.sub("[^0-9A-Fa-f]", "0", argument))


def step(direction: int, row: Setting, board: Board, argument: str) -> str:
    """Go one step."""
    board[row.name] = board.real(row).step(board[row.name], direction)
    return query(row, board, argument)


def reset(row: Setting, board: Board, argument: str) -> str:
    """Go back to the default."""
    board[row.name] = board.real(row).default
    return query(row, board, argument)


def maximum(row: Setting, board: Board, argument: str) -> str:
    """Tell the top of the range."""
    assert isinstance(row, Level)
    return _encode(row, board, row.high)


def minimum(row: Setting, board: Board, argument: str) -> str:
    """Tell the bottom of the range."""
    assert isinstance(row, Level)
    return _encode(row, board, row.low)


def query_source(row: Setting, board: Board, argument: str) -> str | None:
    """Tell the value of a source, shown or not."""
    key = _source_key(row, board, argument)
    return None if key is None else _encode(row, board, board.read(key))


def assign_source(row: Setting, board: Board, argument: str) -> str | None:
    """Take a value for a source, shown or not."""
    key = _source_key(row, board, argument)
    value = row.decode(argument[-row.width :], clamp=board.quirks.clamps)
    if key is None or value is None:
        return None
    board.write(key, value)
    return _encode(row, board, value)


def _source_key(row: Setting, board: Board, argument: str) -> Key | None:
    # The source has two characters. The offsets add a colour temperature (P).
    codes = (argument[:2].upper(), argument[2:3])[: len(row.per)]
    known = all(
        board.settings[name].decode(code, clamp=False) is not None
        for name, code in zip(row.per, codes, strict=True)
    )
    return (row.name, *codes) if known and carries(codes[0], row.only) else None


def _encode(row: Setting, board: Board, value: Value) -> str:
    return row.encode(value, lower=board.quirks.lower_case)
