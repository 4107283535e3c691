"""What a preset's values mean on one board. No I/O.

On the model that it was saved on, they are the board's own steps. On another, a
level goes by its share and a choice by its label.
"""

from ..backlight.backlight import FINEST
from ..backlight.hardware import KEY as BACKLIGHT, Hardware
from ..errors import InvalidInputError
from ..protocol.grammar import Choice, Level, Setting, Value
from ..protocol.scale import Scale
from ..protocol.traits import Group
from ..session.board import Board
from .preset import Preset


def has_share(setting: Setting) -> bool:
    """Tell whether a setting's place in its range means the same on any model."""
    return isinstance(setting, Level) and (setting.percent or bool(setting.range))


def owners(setting: Setting, board: Board) -> list[str]:
    """Return the settings that it is nothing without, as red is without its white.

    A picture is not tied to an input in that way: it fits the one that is shown.
    """
    return [
        parent.key
        for parent in setting.depends_on
        if isinstance(parent, Setting)
        and parent.group is setting.group
        and parent.key in board.commands
    ]


def value_for(preset: Preset, key: str, board: Board) -> Value:
    """Return the value to give a setting, or None if it cannot be carried over."""
    setting, exact = board.commands.get(key), preset.model == board.model.key
    if not isinstance(setting, Setting) or (setting.group is Group.RISKY and not exact):
        return None
    for owner in owners(setting, board):
        if owner in preset.values and value_for(preset, owner, board) is None:
            return None
    value, share = preset.values.get(key), preset.shares.get(key)
    if isinstance(setting, Level) and (value is None or not exact):
        if share is None or not has_share(setting):
            return None
        value = Scale(*setting.limits).step(share)
    if isinstance(setting, Choice) and not exact:
        offered = set(setting.options).difference(board.model.absent_inputs)
        value = value if value in offered else None
    try:
        setting.encode(value)
    except InvalidInputError:
        return None
    return value


def backlight_for(preset: Preset, board: Board, hardware: Hardware) -> float | None:
    """Return the share to give the backlight. It is lit, and in the owner's window."""
    share = preset.shares.get(BACKLIGHT)
    if share is None or not hardware.exists:
        return None
    step = preset.values.get(hardware.level.key)
    if preset.model == board.model.key and isinstance(step, int):
        share = hardware.scale.share(step, share)
    return max(share, 1 / FINEST)
