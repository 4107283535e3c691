"""From a worker's state to its `Status`, and what to poll to keep that true."""

from collections.abc import Collection

from ..errors import InvalidInputError
from ..feature import BACKLIGHT, LEVELS, RESOLUTION, SWITCH, Feature, Kind
from ..frozen import Map
from ..policy import night_vision
from ..policy.alarms import BY_ALARM, BY_READING, KINDS, AlarmKind, Judge
from ..policy.ledger import Ledger
from ..policy.memory import Notes
from ..policy.observed import RGB, SINGLE, TEMPERATURE, Observed
from ..policy.outside_changes import owner_value
from ..policy.shown import shown_light, shown_red
from ..policy.wishes import (
    INPUT,
    LAMP,
    LEVEL,
    LIT,
    NIGHT_VISION,
    POWER,
    PRESET,
    TEXT,
    DayColors,
    Wishes,
    defends,
    is_automatic,
    wanted_light,
)
from ..preferences import Preferences
from ..presets.store import PresetShelf
from ..protocol import commands as c
from ..protocol.grammar import Level, Setting, Value
from ..protocol.scale import Scale, in_parts
from ..status import Caller, PresetStatus, Status, why
from .client import Client
from .preset_fit import preset_status
from .steps import Steps

_SHARED = (c.VOLUME.key, c.MUTE.key, INPUT)  # What a group compares.


class Survey:
    """It decides nothing, and does no I/O."""

    def __init__(self, client: Client, steps: Steps, notes: Notes) -> None:
        self.judge = Judge(notes.verdicts)
        self.blinking = self.searching = False
        self.checking = False
        self._client = client
        self._steps = steps
        self._notes = notes
        self._presets = PresetStatus()
        self._availability: tuple[object, frozenset[str]] = (None, frozenset())

    def recalled(self, wishes: Wishes, chosen: Preferences) -> tuple[Wishes, Observed]:
        """Return the stored wishes that fit this model, and the board as last seen."""
        notes, traits, client = self._notes, self._steps.traits(chosen), self._client
        waiting = {
            key: value
            for key, value in wishes.waiting.items()
            if (value is None and key in (*LAMP, NIGHT_VISION))
            or (key, value) == (TEXT, "" if TEXT in client.board.commands else None)
            or (key in traits.parents and self._fits(key, value))
        }
        wishes = wishes._replace(
            waiting=Map(waiting),
            day_colors=tuple(filter(self._fit, wishes.day_colors)),
            kept=Map({k: one for k, one in wishes.kept.items() if self._fits(k, one)}),
            dip=wishes.dip
            if wishes.dip and wishes.dip.key in client.board.commands
            else None,
        )
        values = {key: one for key, one in notes.last.items() if self._fits(key, one)}
        client.values.update(values if notes.asleep else {})
        values = {**client.values, POWER: not (notes.asleep and traits.has_power)}
        level, light = self._steps.level, wanted_light(wishes)
        if traits.scale and level and not level.readable and wishes.lit is not None:
            # An unfinished fade to off has left it lit.
            values[LIT] = wishes.lit or LIT in waiting
            step = traits.scale.step(light or wishes.level or 1.0)
            values[LEVEL] = step if values[LIT] else None
            client.values[level.key] = step if values[LIT] else level.limits.low
        return wishes, Observed(traits, Map(values), start_step=notes.start_step)

    def _fits(self, key: str, value: Value) -> bool:
        try:
            self._client.board.command(key, Setting, "set").encode(value)
        except InvalidInputError:
            return False
        return True

    def _fit(self, record: DayColors) -> bool:
        commands = self._client.board.commands
        places = {TEMPERATURE: record.temperature, INPUT: record.input}
        return all(
            self._fits(key, name) for key, name in places.items() if name not in "*"
        ) and all(
            (key in RGB and key in commands and isinstance(value, int))
            or (key == SINGLE and self._fits(key, value))
            for key, value in record.values.items()
        )

    # Alarms

    def heard(self, key: str, value: Value, before: Value, observed: Observed) -> None:
        """Take a reading to the judge of the alarms."""
        client, judge = self._client, self.judge
        if key == POWER:
            judge.power_heard_at = client.time()
        elif kind := BY_READING.get(key):
            if client.schedule.has_missed(POWER):
                judge.power_heard_at = 0.0
            if self._counts(kind, observed):
                judge.read(
                    key, value, client.time(), warming=client.presence.is_warming_up
                )
            else:
                judge.excuse(key)
        if value != before and before is not None:
            judge.switched(key, client.time(), watched=client.presence.steady)
            for one in KINDS if key in (POWER, SWITCH) else ():
                if key == POWER or one.needs_light:
                    judge.excuse(one.reading)

    def _counts(self, kind: AlarmKind, observed: Observed) -> bool:
        presence = self._client.presence
        dark = (
            kind.needs_light and observed.traits.scale and not observed.values.get(LIT)
        )
        return presence.answering and not presence.standby and not dark

    # Polling

    def to_poll(
        self, keys: Collection[str], ledger: Ledger, shelf: PresetShelf
    ) -> set[str]:
        """Return the commands to read for some keys or alarms, and for the wishes."""
        wishes, observed, features = (
            ledger.wishes,
            ledger.observed,
            self._client.board.features,
        )
        wanted = set(keys)
        # What has to be put back after a power cut is watched, shown or not.
        if defends(wishes):
            wanted.add(BACKLIGHT)
        if wishes.red or wishes.day_colors or NIGHT_VISION in wanted:
            wanted.update(self._color_keys(wishes, observed))
        if wishes.day_colors:
            # A short cut may show only in the colors, so each round reads one.
            self._client.schedule.read_again(night_vision.colors(wishes, observed)[-1:])
        if wishes.keeping:
            wanted.update((POWER, *observed.traits.keepable))
        if wishes.group:  # The monitor's group shows these, and follows its level.
            wanted.update((BACKLIGHT, POWER, *BY_ALARM))
        if PRESET in wanted:
            wanted.update(shelf.keys)
        for kind in {BY_ALARM[alarm] for alarm in wanted & BY_ALARM.keys()}:
            if kind.reading in features:
                wanted |= {kind.reading, kind.switch, POWER}
                if not self._client.schedule.has_missed(kind.reading):
                    self._client.schedule.read_again([kind.reading])
        return {
            part
            for key in wanted
            for part in (features[key].sources if key in features else (key,))
        }

    def sources(self, key: str, ledger: Ledger, shelf: PresetShelf) -> set[str]:
        """Return the commands that a key's value is made from."""
        keys: Collection[str] = (key,)
        if key in (PRESET, NIGHT_VISION):
            keys = (
                shelf.keys
                if key == PRESET
                else self._color_keys(ledger.wishes, ledger.observed)
            )
        features = self._client.board.features
        return {
            part for one in keys if one in features for part in features[one].sources
        }

    # The status

    def status(
        self, ledger: Ledger, shelf: PresetShelf, offset: float, caller: Caller
    ) -> Status:
        """Return all that can be shown."""
        wishes, observed, client = ledger.wishes, ledger.observed, self._client
        presence, now, features = (
            client.presence,
            client.time(),
            self._client.board.features,
        )
        light, red = self._light(wishes, observed), shown_red(wishes, observed)
        if (
            not shelf.applying
        ):  # Half-way between two presets is no state worth showing.
            self._presets = preset_status(shelf, client, wishes, observed)
        verdicts, level = self.judge.verdicts, self._steps.level
        works = POWER in features and not client.schedule.never_answers(POWER)
        writes = presence.reachable and presence.listens and wishes.lit is not False
        shows = {key: observed.values[key] for key in _SHARED if key in observed.values}
        shows |= {POWER: not observed.asleep, NIGHT_VISION: red}
        if light is not None:
            shows |= {LIT: light > 0} | (
                {LEVEL: light} if light and level and level.readable else {}
            )
        return Status(
            caller,
            wishes,
            why(wishes, offset),
            features,
            client.board.profile,
            {
                key: self._value(one, wishes, observed, light)
                for key, one in features.items()
            },
            self._unavailable(),
            power_key=POWER if works else SWITCH if SWITCH in features else None,
            connection=presence.connection(),
            error=presence.error,
            answering=presence.answering,
            asleep=presence.asleep,
            light=light,
            is_automatic=is_automatic(wishes),
            scale=observed.traits.scale,
            step=observed.step,
            red=red,
            color_keys=self._color_keys(wishes, observed),
            presets=self._presets,
            shows=Map(shows),
            verdicts=verdicts,
            alarms=tuple(
                kind.failed
                for kind in KINDS
                if verdicts.good.get(kind.reading) is False
                and kind.reading in features
                and self._counts(kind, observed)
            ),
            doubtful_ranges=tuple(
                BACKLIGHT if key in LEVELS else key
                for key in self._steps.calibration.doubts
            ),
            relapsing=wishes.budget.relapsing(now) if wishes.keeping else (),
            is_in_loop=wishes.budget.brake.is_on(now),
            is_over_budget=bool(
                writes and not wishes.hold and wishes.budget.is_spent(now)
            ),
        )

    def _light(self, wishes: Wishes, observed: Observed) -> float | None:
        light = shown_light(wishes, observed)
        # A 12-bit board that was off has told no level since it came on.
        untold = light is None and observed.values.get(LIT) and LEVEL in observed.values
        if untold and self._client.step(self._steps.command_for(LEVEL)):
            return wishes.level
        return light

    def _color_keys(self, wishes: Wishes, observed: Observed) -> tuple[str, ...]:
        keys = night_vision.colors(wishes, observed)
        return keys and (*night_vision.selectors(wishes, observed), *keys)

    def _value(
        self, feature: Feature, wishes: Wishes, observed: Observed, light: float | None
    ) -> Value:
        key, values = feature.key, self._client.values
        if setting := feature.setting:
            if not (key in values or wishes.waiting or wishes.day_colors):
                return None  # Most are never polled.
            layer = wishes.temporary.settings if wishes.temporary else ()
            value = (
                values.get(key) if key in layer else owner_value(wishes, observed, key)
            )
            if (
                isinstance(setting, Level)
                and setting.percent
                and isinstance(value, int)
            ):
                scale = Scale(*setting.limits)
                return in_parts(scale.share(value, wishes.fractions.get(key)))
            return value
        if feature.works_backlight:
            if light is None:
                return None
            return in_parts(light) if key == BACKLIGHT else light > 0
        if key == RESOLUTION:
            width, height = values.get(c.WIDTH.key), values.get(c.HEIGHT.key)
            return f"{width}x{height}" if width and height else None
        # Silence does not end a known standby.
        return False if key == POWER and observed.asleep else values.get(key)

    def _unavailable(self) -> frozenset[str]:
        client, features = self._client, self._client.board.features
        grounds = (
            *(features, client.presence.answering, client.presence.asleep),
            *(client.schedule.revision, len(client.values), self._steps.switch),
        )
        if grounds != self._availability[0]:
            keys = (key for key, one in features.items() if not self._is_available(one))
            self._availability = (grounds, frozenset(keys))
        return self._availability[1]

    def _is_available(self, feature: Feature) -> bool:
        presence, schedule, key = (
            self._client.presence,
            self._client.schedule,
            feature.key,
        )
        if setting := feature.setting:
            if presence.asleep and not setting.conditional:
                return not schedule.keeps_missing(key)
            return presence.reachable and not schedule.is_silent(key)
        if feature.about.kind in (Kind.ACTION, Kind.KEY, Kind.TEXT):
            # Also in standby, where a deaf board has it refused with the reason.
            return presence.reachable
        sources: Collection[str] = feature.sources
        if feature.works_backlight:
            # The level takes its own answers alone, whatever the switch and power do.
            sources = [self._steps.command_for(LEVEL)]
            sources += [SWITCH] if key == SWITCH and self._steps.switch else []
        if presence.asleep and (feature.works_backlight or key == POWER):
            return True  # These are what wakes a monitor.
        return presence.answering and not any(map(schedule.is_silent, sources))
