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
    return min(int(board["hours_run"]), _LAST_HOUR).to_bytes(3).decode("latin-1")


# A set takes one raw byte and a query none. The three constants are the manual's
# own examples (P). That a set's answer repeats its byte follows from its length (I).
ENVELOPE = {
    "BRT": Form("backlight", "set", _backlight),
    "POT": Form("front_knob", "set", _front_knob),
    "MAN": Form("maker", "query", lambda board, _: "JHD"),
    "VER": Form("envelope_version", "query", lambda board, _: "\x01\x01\x00"),
    "TYP": Form("type", "query", lambda board, _: "JH20T03"),
    "ETC": Form("hours_run", "query", _hours_run),
}
