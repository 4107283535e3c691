"""Every feature there is, as it follows from the table of commands."""

from .backlight.backlight import Backlight
from .backlight.features import LEVEL, BacklightLevel, BacklightSwitch, SoftPower
from .backlight.hardware import LEVELS
from .features.actions import Press, Text, Veto
from .features.feature import About, Feature, Kind
from .features.readings import RESOLUTION, Part, Resolution
from .features.settings import OneOf, OnOff, Percent, Steps
from .protocol import commands as c
from .protocol.grammar import (
    Action,
    Choice,
    Command,
    Flag,
    Level,
    Reading,
    Setting,
    Toggle,
)
from .protocol.traits import Unit
from .session.outbox import Outbox
from .session.session import Session

# The first that fits counts.
_KINDS: dict[type[Command], Kind] = {
    Level: Kind.NUMBER,
    Toggle: Kind.SWITCH,
    Choice: Kind.CHOICE,
    Flag: Kind.FLAG,
    Reading: Kind.READING,
    Action: Kind.ACTION,
}
_OTHER_KINDS = {
    **dict.fromkeys((*LEVELS, c.GAMMA_CURVE.key), Kind.PART),
    **{key.key: Kind.KEY for key in c.KEYS},
    c.TEXT.key: Kind.TEXT,
}
_WITHOUT_SETTING: dict[Kind, type[Feature]] = {
    Kind.READING: Feature,
    Kind.FLAG: Feature,
    Kind.TEXT: Text,
    Kind.PART: Part,
}


def _about(command: Command) -> About:
    key, tier = command.key, command.tier
    kind = _OTHER_KINDS.get(key) or next(
        kind for base, kind in _KINDS.items() if isinstance(command, base)
    )
    if isinstance(command, Reading):
        return About(key, kind, tier, command.unit, command.states)
    if isinstance(command, Action):
        return About(key, kind, tier, overwrites=command.overwrites)
    if not isinstance(command, Setting) or kind is Kind.PART:
        return About(key, kind, tier)
    unit = None
    if isinstance(command, Level):
        unit = Unit.PERCENT if command.percent else command.unit
    return About(
        key,
        kind,
        tier,
        unit,
        steps=command.steps,
        resets=command.resets,
        group=command.group,
    )


CATALOG = {
    about.key: about for about in (*map(_about, c.COMMANDS.values()), LEVEL, RESOLUTION)
}


def features_of(
    session: Session, outbox: Outbox, backlight: Backlight, veto: Veto
) -> dict[str, Feature]:
    """Return the features that a monitor has, by their keys."""
    commands = session.board.commands
    features = [_feature(one, session, outbox, veto) for one in commands.values()]
    # These are more than their one command, or have none of their own.
    if c.POWER.key in commands:
        features.append(SoftPower(CATALOG[c.POWER.key], session, backlight))
    if backlight.exists:
        switch = CATALOG[c.BACKLIGHT_POWER.key]
        features.append(BacklightSwitch(switch, session, backlight))
        features.append(BacklightLevel(LEVEL, session, backlight))
    if (resolution := Resolution(RESOLUTION, session)).sources <= commands.keys():
        features.append(resolution)
    return {feature.key: feature for feature in features}


def _feature(command: Command, session: Session, outbox: Outbox, veto: Veto) -> Feature:
    about = CATALOG[command.key]
    match command:
        case _ if about.kind in _WITHOUT_SETTING:
            return _WITHOUT_SETTING[about.kind](about, session)
        case Action():
            return Press(about, session, veto)
        case Level():
            return (Percent if command.percent else Steps)(
                about, session, outbox, command
            )
        case Toggle():
            return OnOff(about, session, outbox, command)
    assert isinstance(command, Choice)
    return OneOf(about, session, outbox, command)
