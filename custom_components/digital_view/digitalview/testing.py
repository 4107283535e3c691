"""A simulated monitor, to test one's own program with. It does not run on Windows."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .errors import InvalidInputError
from .feature import BACKLIGHT, CATALOG, in_parts_of, option, switch_value
from .protocol.commands import COMMANDS
from .protocol.grammar import Choice, Level, Range, Setting, Value, whole_number
from .protocol.models import MODELS, MPC
from .protocol.scale import Scale, in_parts
from .simulator import MODELS as SIMULATED, Monitor, rows, serve_pty, serve_tcp
from .spelling import parse_number, pick


class Simulated:
    """The monitor's own side. Settings have the keys and values of a `Display`."""

    def __init__(self, board: Monitor, port: str = "") -> None:
        self.board = board  # The simulator itself, in the manual's codes.
        self.port = port
        key = next(key for key, model in SIMULATED.items() if model is board.model)
        self._model = MODELS.get(key, MPC)

    def cut_power(self) -> None:
        """Pull its plug."""
        self.board.cut_mains()

    def restore_power(self, *, forget: bool = False) -> None:
        """Plug it in again. With `forget`, it has its factory settings."""
        self.board.restore_mains(forget=forget)

    def drop_signal(self) -> None:
        """Take its picture away."""
        self.board.signal = False

    def restore_signal(self) -> None:
        """Give it a picture again."""
        self.board.signal = True

    def get(self, key: str) -> Value:
        """Return what the monitor holds."""
        key, row, setting = self._find(key)
        held = self.board[key]
        if not isinstance(row, rows.Level):
            return setting.decode(str(held).encode()) if setting else None
        if _is_percent(setting):
            scale = Scale(row.low, row.high)
            whole = in_parts(share := scale.share(int(held)))
            return whole if scale.step(whole / 100) == held else round(100 * share, 1)
        return held

    def set(self, key: str, value: Value) -> None:
        """Change a setting, as a person at the monitor would."""
        key, row, setting = self._find(key)
        if isinstance(row, rows.Level):
            number = _number(value)
            if _is_percent(setting):
                level, parts = in_parts_of(key, number)
                self.board[key] = Scale(row.low, row.high).step(level / parts)
            else:
                self.board[key] = whole_number(key, number, Range(row.low, row.high))
        elif isinstance(setting, Choice):
            self.board[key] = setting.encode(option(setting, str(value))).decode()
        elif setting:
            self.board[key] = setting.encode(switch_value(str(value))).decode()

    def _find(self, typed: str) -> tuple[str, rows.Setting, Setting | None]:
        """Return a key, the simulator's row, and our command if there is one."""
        held = self.board.settings
        key = pick(typed, ((one, one) for one in CATALOG if one in held))
        setting = self._model.adapt(COMMANDS[key]) if key in COMMANDS else None
        if key is None or not (key == BACKLIGHT or isinstance(setting, Setting)):
            raise InvalidInputError("unsupported", setting=typed)
        return (
            key,
            self.board.real(held[key]),
            setting if isinstance(setting, Setting) else None,
        )


def _is_percent(setting: Setting | None) -> bool:
    return setting is None or (isinstance(setting, Level) and setting.percent)


def _number(value: Value) -> Value:
    number = parse_number(value) if isinstance(value, str) else None
    return number.value if number else value  # Any other is refused with the limits.


@asynccontextmanager
async def simulate(
    model: str = "sp_1920_dual_hdmi", *, tcp: bool = False
) -> AsyncIterator[Simulated]:
    """Play a monitor on a pty, or on 127.0.0.1, until the block ends."""
    if model not in SIMULATED:
        raise InvalidInputError(
            "invalid_option", setting="model", options=", ".join(SIMULATED)
        )
    board = Monitor(model)
    async with await (serve_tcp(board) if tcp else serve_pty(board)) as port:
        yield Simulated(board, port.url)
