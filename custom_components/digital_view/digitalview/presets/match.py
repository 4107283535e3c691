"""Whether a monitor still holds a preset, going by what it last said. No I/O."""

from ..backlight.hardware import KEY as BACKLIGHT
from .access import MonitorAccess
from .fit import backlight_for, value_for
from .preset import Preset


def matches(preset: Preset, monitor: MonitorAccess) -> bool:
    """Tell whether all agrees that this model has on this input, and that is some."""
    verdicts = (_compare(preset, key, monitor) for key in preset.keys)
    known = (same for same in verdicts if same is not None)
    return next(known, False) and all(known)


def differences(preset: Preset, monitor: MonitorAccess) -> list[str]:
    """Return the settings that the monitor has, and at another value."""
    return [key for key in preset.keys if _compare(preset, key, monitor) is False]


def _compare(preset: Preset, key: str, monitor: MonitorAccess) -> bool | None:
    return (
        _backlight(preset, monitor) if key == BACKLIGHT else _one(preset, key, monitor)
    )


def _one(preset: Preset, key: str, monitor: MonitorAccess) -> bool | None:
    session = monitor.session
    if (wanted := value_for(preset, key, session.board)) is None:
        return None
    schedule, shown = session.schedule, monitor.outbox.value(key)
    if session.board.commands[key].conditional and (
        key not in session.values or schedule.has_missed(key)
    ):
        return None
    same = session.rounding.agrees(key, shown, wanted)
    return same and not schedule.keeps_missing(key)


def _backlight(preset: Preset, monitor: MonitorAccess) -> bool | None:
    backlight, session = monitor.backlight, monitor.session
    if (wanted := backlight_for(preset, session.board, backlight.hardware)) is None:
        return None
    share, scale = backlight.lit_share, backlight.hardware.scale
    lit = backlight.is_on or session.power.standby
    return bool(lit and share and scale.step(share) == scale.step(wanted))
