"""What the rows do that are no settings.

Each takes the board and the characters after the opcode, and returns the value
to answer with.
"""

from collections.abc import Callable

from .board import Board, linear_gamma
from .rows import hex_digits

Handler = Callable[[Board, str], str | None]

_LINES_PER_VISIBLE_LINE = 1125 / 1080  # Blanking, as in 1080p.


def _flag(value: bool) -> str:
    return "1" if value else "0"


def _number(board: Board, value: float, width: int) -> str:
    return hex_digits(round(value), width, lower=board.quirks.lower_case)


def _measured(board: Board, value: float) -> str:
    return _number(board, value if board.signal else 0, 3)  # Zeros are (I).


def _horizontal_frequency(board: Board, _: str) -> str:
    video = board.video
    lines = video.height * _LINES_PER_VISIBLE_LINE / (2 if video.interlaced else 1)
    return _measured(board, lines * video.refresh / 100)


def _vertical_frequency(board: Board, _: str) -> str:
    # The tables say whole hertz, but the one worked example is in tenths (P).
    tenths = board.quirks.refresh_in_tenths or board.model.refresh_in_tenths
    rate = _measured(board, board.video.refresh * (10 if tenths else 1))
    if board.quirks.no_scan_letter:
        return rate
    return rate + ("i" if board.video.interlaced else "p")


def _input_status(board: Board, _: str) -> str:
    nothing = "0" * board.settings["input"].width
    main = str(board["input"]) if board.signal else nothing
    pip = str(board["pip_source"]) if board.pip_shown else nothing
    if board.model.pip_first:
        return pip + main
    return (main + pip + nothing * 2)[: board.quirks.input_status_width or 4]


def _available(board: Board, argument: str) -> str:
    asked = bytes.fromhex(argument).hex(" ").upper()
    missing = board.quirks.missing
    return _flag(
        board.quirks.c4_always_1
        or any(
            row.code.startswith(asked) and row.name not in missing
            for row in board.model.rows
        )
    )


def _gamma_curve(board: Board, argument: str) -> str:
    if argument in ("R", "r"):
        board.gamma_curve = linear_gamma()
        return "1"
    index, colour, level = int(argument[:2], 16), int(argument[2]), argument[3:]
    curves = board.gamma_curve if colour == 3 else [board.gamma_curve[colour]]
    if level != "?":
        for curve in curves:
            curve[index] = int(level, 16)
    return _number(board, curves[0][index], 2)


def _menu(board: Board, _: str) -> str:
    locked = "osd_lock" in board.settings and board.is_on("osd_lock")
    board.osd_open = not (board.osd_open or locked)
    return ""


def _close_menu(board: Board, _: str) -> str:
    board.osd_open = False
    return "1"


def _toggle_osd_lock(board: Board, _: str) -> str:
    board["osd_lock"] = _flag(not board.is_on("osd_lock"))
    return ""  # (I) Like the other buttons.


def _swap_pip(board: Board, _: str) -> str:
    if board.pip_shown:
        board["input"], board["pip_source"] = board["pip_source"], board["input"]
    return _flag(board.pip_shown)


def _show_text(board: Board, argument: str) -> str:
    board.text[int(argument[1:3]) - 1] = argument[3:-1]
    return "1"


def _clear_text(board: Board, argument: str) -> str:
    board.text[int(argument[1:]) - 1] = ""
    return argument[1:]


def _done(action: Callable[[Board], None]) -> Handler:
    def run(board: Board, _: str) -> str:
        action(board)
        return "1"

    return run


def _indicator(name: str) -> Handler:
    # (I) It answers with the level, as the row's other forms do.
    return lambda board, _: _number(board, int(board[name]), 2)


HANDLERS: dict[str, Handler] = {
    "menu": _menu,
    **dict.fromkeys(("up", "down", "left", "right"), lambda board, _: ""),
    "available": _available,
    "firmware": lambda board, _: board.model.firmware,
    "board_number": lambda b, _: b.quirks.board_number or b.model.board_number,
    "revision": lambda board, _: "01",
    "input_status": _input_status,
    "horizontal_resolution": lambda board, _: _measured(board, board.video.width),
    "vertical_resolution": lambda board, _: _measured(board, board.video.height),
    "horizontal_frequency": _horizontal_frequency,
    "vertical_frequency": _vertical_frequency,
    "video_standard": lambda b, _: b.video.standard if b.shows("video") else "0",
    "osd_status": lambda board, _: _flag(board.osd_open),
    "backlight_status": lambda board, _: _flag(
        board.lamp_works and board.is_on("backlight_power")
    ),
    "gamma_curve": _gamma_curve,
    # (I) Both need an analogue picture to measure, and fail without one.
    "auto_setup": lambda board, _: _flag(board.shows("pc")),
    "auto_calibration": lambda board, _: _flag(board.shows("pc")),
    "factory_reset": _done(Board.load_defaults),
    "save_user_defaults": _done(Board.save_user_defaults),
    "load_user_defaults": _done(lambda board: board.load_defaults(user=True)),
    "close_menu": _close_menu,
    "toggle_osd_lock": _toggle_osd_lock,
    "swap_pip": _swap_pip,
    "show_backlight_indicator": _indicator("backlight"),
    "show_volume_indicator": _indicator("volume"),
    "show_text": _show_text,
    "clear_text": _clear_text,
}
