"""The commands that the SCOM envelope answers itself, without the controller."""

from .board import Board
from .grammar import Form

_LAST_HOUR = 298_261  # (P) The counter stops here.


def _backlight(board: Board, data: str) -> str:
    board["backlight"] = ord(data)
    return data


def _front_knob(board: Board, data: str) -> str | None:
    if ord(data) not in (0x00, 0xFF):
        return None
    board["front_knob"] = ord(data)
    return data


def _hours_run(board: Board, _: str) -> str:
    hours = int(board["hours_run"])
    if board.model.decimal_hours:
        return f"{hours:05}"
    return min(hours, _LAST_HOUR).to_bytes(3).decode("latin-1")


def _temperature(board: Board, data: str) -> str | None:
    return f"{int(board['temperature']) / 10:+06.1f}" if data == "R" else None


def _name(board: Board, text: str) -> str:
    return text.ljust(board.model.name_width)


_ONE_BYTE = (bytes(range(0x100)),)

# The version is the manual's own example (P). That a set's answer repeats its byte
# follows from its length (I).
ENVELOPE = {
    "BRT": Form("backlight", "set", _backlight, _ONE_BYTE),
    "POT": Form("front_knob", "set", _front_knob, _ONE_BYTE),
    "MAN": Form(
        "maker", "query", lambda b, _: _name(b, b.quirks.maker or b.model.maker)
    ),
    "VER": Form("envelope_version", "query", lambda board, _: "\x01\x01\x00"),
    "TYP": Form("type", "query", lambda b, _: _name(b, b.quirks.type or b.model.type)),
    "ETC": Form("hours_run", "query", _hours_run),
    "SNB": Form("serial_number", "query", lambda board, _: board.serial_number),
    "TMP": Form("temperature", "query", _temperature, _ONE_BYTE),
}
