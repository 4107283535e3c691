"""What a preset's values mean on one board, and whether the board has them. No I/O.

On the model that it was saved on, they are the board's own steps. On another, a
level goes by its share and a choice by its label.
"""

from collections.abc import Collection

from ..errors import InvalidInputError
from ..feature import BACKLIGHT, CATALOG, LEVELS
from ..frozen import Map
from ..policy import events as e, night_vision
from ..policy.apply import Event
from ..policy.events import FINEST
from ..policy.ledger import Ledger
from ..policy.observed import GREEN, RGB, TEMPERATURE, Observed
from ..policy.outside_changes import owner_value
from ..policy.wishes import LIT, NIGHT_VISION, DayColors, Wishes, lasting_target
from ..presets.preset import Preset
from ..presets.store import PresetShelf
from ..protocol import commands as c
from ..protocol.grammar import Choice, Level, Setting, Value
from ..protocol.scale import Scale
from ..protocol.traits import SettingGroup
from ..status import PresetStatus
from .board import Board
from .client import Client


def in_order(keys: Collection[str]) -> list[str]:
    """Sort settings: each after those it depends on, and what may be silent last."""
    return [
        one.key
        for one in c.in_order(one for one in c.COMMANDS.values() if one.key in keys)
    ]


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
    if not isinstance(setting, Setting) or (
        setting.group is SettingGroup.RISKY and not exact
    ):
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


def step_for(preset: Preset, key: str, client: Client) -> Value:
    """Return `value_for`, as it reads on a board that rounds what it is sent."""
    value, pair = value_for(preset, key, client.board), client.rounding.pairs.get(key)
    return pair.sent if pair and pair.held == value else value


def wish_for(client: Client, preset: Preset, key: str) -> e.Set | None:
    """Return the wish for one setting of a preset, if that can be carried over."""
    if (value := step_for(preset, key, client)) is None:
        return None
    level, fraction = client.board.commands[key], preset.shares.get(key)
    if isinstance(level, Level) and level.percent and fraction is not None:
        step = Scale(*level.limits).step(fraction)
        if step in (value, client.rounding.held(key, value)):
            return e.Set(key, value, fraction, look_first=True)
    return e.Set(key, value, look_first=True)


def wishes_for(client: Client, preset: Preset, keys: Collection[str]) -> list[Event]:
    """Return the wishes for some of a preset's settings, in their order."""
    return [wish for key in in_order(keys) if (wish := wish_for(client, preset, key))]


def day_picture(client: Client, preset: Preset, ledger: Ledger) -> e.DayPicture | None:
    """Return a preset's color temperature and colors, if red covers another's."""
    wishes, observed = ledger.draft, ledger.observed
    if night_vision.day_value(wishes, observed, GREEN) is None:
        return None
    values = {key: step_for(preset, key, client) for key in (TEMPERATURE, *RGB)}
    if None in values.values():
        return None
    temperature = str(values.pop(TEMPERATURE))
    if temperature == owner_value(wishes, observed, TEMPERATURE):
        return None
    source = night_vision.here(wishes, observed)[1]
    return e.DayPicture(DayColors(temperature, source, Map(values)))


def due_wishes(
    shelf: PresetShelf, client: Client, ledger: Ledger, part: str
) -> tuple[Event, ...]:
    """Return the wishes for the red, or the picture, of the day's or night's preset."""
    due = ledger.draft.auto_preset
    assert due
    preset = shelf.find(due.name) or Preset(due.name, "")
    if part == NIGHT_VISION:
        return (e.PresetRed(preset.night_vision),)
    keys = {key for key in preset.keys if CATALOG[key].group is SettingGroup.PICTURE}
    keys.difference_update(due.overruled)
    colors = day_picture(client, preset, ledger)
    covered = [colors] if colors and keys.issuperset(colors.choices) else []
    keys.difference_update(*(one.choices for one in covered))
    return *wishes_for(client, preset, keys), *covered, e.PresetTaken()


def backlight_for(preset: Preset, board: Board, scale: Scale | None) -> float | None:
    """Return the level to give the backlight. It is lit, and in the owner's window."""
    level = preset.shares.get(BACKLIGHT)
    if level is None or scale is None:
        return None
    step = preset.values.get(next(filter(board.commands.__contains__, LEVELS)))
    if preset.model == board.model.key and isinstance(step, int):
        # A step from another window would undo the owner's matching of the screens.
        level = level if scale.step(level) == step else _saved_level(level, step, scale)
    return max(level, 1 / FINEST)


def _saved_level(level: float, step: int, scale: Scale) -> float:
    """Return the step's own level if the saved one is only that, rounded."""
    exact = scale.share(step)
    return exact if abs(exact - level) <= 0.005 else level


def lit_level(wishes: Wishes, observed: Observed) -> float | None:
    """Return the level that it gives or comes on at, a temporary one aside."""
    lasting = lasting_target(wishes).level
    if (
        wishes.is_showing
        or wishes.fade
        or observed.asleep
        or not observed.values.get(LIT)
    ):
        return lasting or observed.level()
    return observed.level(lasting) or lasting


def preset_status(
    shelf: PresetShelf, client: Client, wishes: Wishes, observed: Observed
) -> PresetStatus:
    """Return how a monitor stands to its presets, going by what it last said."""
    if not (presets := shelf.presets):
        return PresetStatus()

    def agrees(preset: Preset, key: str) -> bool | None:
        """Return None for what this model does not have on this input."""
        schedule, scale = client.schedule, observed.traits.scale
        if key == NIGHT_VISION:
            return wishes.red == preset.night_vision if observed.traits.colors else None
        if key == BACKLIGHT:
            if not (scale and (wanted := backlight_for(preset, client.board, scale))):
                return None
            level = lit_level(wishes, observed)
            lit = wishes.fade.goal if wishes.fade else observed.values.get(LIT)
            same = level and scale.step(level) == scale.step(wanted)
            return bool(same and (lit or observed.asleep))
        if (value := step_for(preset, key, client)) is None:
            return None
        unheard = key not in client.values or schedule.has_missed(key)
        if unheard and client.board.commands[key].conditional:
            return None
        if key in observed.silent or schedule.keeps_missing(key):
            return False
        return owner_value(wishes, observed, key) == value

    def matches(preset: Preset) -> bool:
        verdicts = (agrees(preset, key) for key in preset.topics)
        known = (same for same in verdicts if same is not None)
        return next(known, False) and all(known)

    last = presets[-1]
    differences = tuple(key for key in last.topics if agrees(last, key) is False)
    return PresetStatus(
        tuple(shelf.names),
        next((one.name for one in reversed(presets) if matches(one)), None),
        last.name,
        differences,
        tuple(_both(last, key, client, wishes, observed) for key in differences),
    )


def _both(
    preset: Preset, key: str, client: Client, wishes: Wishes, observed: Observed
) -> tuple[Value, Value]:
    """Return what the monitor has, and what the preset has, as people see them."""
    if key == NIGHT_VISION:
        return wishes.red, preset.night_vision
    if key == BACKLIGHT:
        lit = wishes.fade.goal if wishes.fade else observed.values.get(LIT)
        now = lit_level(wishes, observed) if lit or observed.asleep else 0.0
        saved = backlight_for(preset, client.board, observed.traits.scale)
        return _percent(now), _percent(saved)
    level = client.board.commands[key]
    pair = owner_value(wishes, observed, key), step_for(preset, key, client)
    if not (isinstance(level, Level) and level.percent):
        return pair
    scale = Scale(*level.limits)
    held, wanted = (scale.share(one) if isinstance(one, int) else None for one in pair)
    return _percent(held), _percent(wanted)


def _percent(share: float | None) -> float | None:
    """Return a percent with tenths, since two steps can lie within one."""
    percent = None if share is None else round(100 * share, 1)
    return int(percent) if percent is not None and not percent % 1 else percent
