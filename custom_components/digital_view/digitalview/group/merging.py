"""One `Status` from those of a group's members. No I/O."""

from collections.abc import Callable, Collection, Mapping

from ..feature import BACKLIGHT, SWITCH, Feature
from ..policy.wishes import NIGHT_VISION, POWER, Reason, Wishes
from ..presets.preset import Preset
from ..presets.store import PresetStore
from ..protocol.commands import MUTE, VOLUME
from ..protocol.grammar import Value
from ..protocol.scale import in_parts
from ..status import NOBODY, PresetStatus, Status, why


def merged(
    statuses: list[Status], wishes: Wishes, offset: float, last: Mapping[str, Feature]
) -> Status:
    """Return a group's status. Features that are as the `last` stay that object."""
    present = [one for one in statuses if one.reachable]
    lit = [one for one in present if one.light]
    own = why(wishes, offset)
    if lit and all(one.why.reason is Reason.TEMPORARY for one in lit):
        own = lit[0].why._replace(automatic_level=own.automatic_level)
    elif own.reason is Reason.TEMPORARY:
        own = why(wishes._replace(temporary=None), offset)
    if present and all(one.why.reason is Reason.CLOSED for one in present):
        own = present[0].why._replace(automatic_level=own.automatic_level)
    following = [one for one in lit if one.why.reason is Reason.GROUP]
    dark = 0.0 if any(one.light == 0 for one in present) else None
    power_keys = {one.power_key for one in statuses}
    power_key = next((key for key in (POWER, SWITCH) if key in power_keys), None)
    # Members that are alike share their features.
    kinds = {(id(one.features), one.unavailable): one for one in statuses}.values()
    features = last if (found := _features(kinds)) == last else found
    values = {key: _value(key, present) for key in features}
    if power_key:
        on = {one.values.get(one.power_key) for one in present if one.power_key}
        values[power_key] = True in on if on - {None} else None
    light = min((one.light or 0.0 for one in following or lit), default=dark)
    if BACKLIGHT in features:
        values[BACKLIGHT] = None if light is None else in_parts(light)
    available = (one.features.keys() - one.unavailable for one in kinds)
    return Status(
        NOBODY,
        wishes,
        own,
        features,
        None,
        values,
        frozenset(features).difference(*available),
        power_key=power_key,
        answering=any(one.answering for one in statuses),
        asleep=bool(present) and all(one.asleep for one in present),
        light=light,
        is_automatic=all(one.is_automatic for one in lit),
        red=any(one.red for one in present),
        color_keys=(NIGHT_VISION,) * any(one.color_keys for one in statuses),
        presets=_presets(statuses),
        members=tuple(
            (
                one.connection,
                one.alarms,
                one.shows,
                one.presets,
                one.light,
                one.why.reason,
            )
            for one in statuses
        ),
    )


def _features(statuses: Collection[Status]) -> dict[str, Feature]:
    features = {}
    for key in {key for one in statuses for key in one.features}:
        if able := [one.features[key] for one in statuses if key in one.features]:
            features[key] = Feature(
                able[0].about,
                able[0].command,
                able[0].sources,
                assumed=all(one.assumed for one in able),
                answered=any(one.answered for one in able),
            )
    return features


def _value(key: str, present: list[Status]) -> Value:
    """Return the lowest volume, muted if all are, or else the value that all share."""
    values = {one.values.get(key) for one in present} - {None}
    if key in (VOLUME.key, MUTE.key):
        return min((one for one in values if isinstance(one, int)), default=None)
    return values.pop() if len(values) == 1 else None


def _presets(statuses: list[Status]) -> PresetStatus:
    """Return the preset that all members agree on that have one of its name."""
    store = PresetStore(
        Preset(name, "") for one in statuses for name in one.presets.names
    )
    present = [one.presets for one in statuses if one.reachable]

    def own(presets: PresetStatus, name: str) -> str | None:
        found = PresetStore(Preset(one, "") for one in presets.names).find(name)
        return found.name if found else None

    def agreed(shown: Callable[[PresetStatus], str | None]) -> str | None:
        for name in dict.fromkeys(filter(None, map(shown, present))):
            if all(own(one, name) in (None, shown(one)) for one in present):
                return store.get(name).name
        return None

    last = agreed(lambda one: one.last)
    keys = (
        key for one in present if last and own(one, last) for key in one.differences
    )
    return PresetStatus(
        tuple(store.names),
        agreed(lambda one: one.current),
        last,
        tuple(dict.fromkeys(keys)),
    )
