"""What a monitor cannot be asked, in the form in which it is stored."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from ..frozen import EMPTY, Map
from ..protocol.grammar import Value
from ..records import Time, dump_record, load_fields
from .wishes import LEVEL, LIT, POWER, Stamp, Wishes

FORMAT = 2


class Rounded(NamedTuple):
    """A step that was sent, and the one that the board made of it."""

    sent: int
    held: int


class Asked(NamedTuple):
    """What a group was last asked for, about one topic."""

    value: Value
    stamp: Stamp


class Notes(NamedTuple):
    """All that is stored beside the wishes."""

    saved_at: Time | None = None
    asleep: bool = False  # The monitor was in standby when it last said.
    last: Map[str, Value] = EMPTY  # The monitor's settings at that time.
    window: tuple[float | bool, ...] | None = None  # The options of the level.
    start_step: int | None = None
    rounded: Map[str, Rounded] = EMPTY
    verdicts: Map[str, bool] = EMPTY  # Whether each reading was last good.
    after_reset: Map[str, Value] | None = None  # The picture that the last reset left.
    asked_of_group: Map[str, Asked] = EMPTY


class Memory:
    """One monitor's or group's record. A display that is given one keeps it current."""

    def __init__(self, *, standby: bool = False) -> None:
        self._wishes = Wishes(standby=standby)
        self._notes = Notes(asleep=standby)
        self._offset = 0.0  # From the times in them to Unix time.

    def recall(self, offset: float) -> tuple[Wishes, Notes]:
        """Return the record, on a clock that is so many seconds behind Unix time."""
        other, _ = self._read(self.to_dict(), -offset)
        return other

    def update(self, wishes: Wishes, notes: Notes, offset: float) -> None:
        """Take a newer record, on such a clock."""
        self._wishes, self._notes, self._offset = wishes, notes, offset

    @property
    def saved_at(self) -> float | None:
        """Return the latest Unix time that the record knows of."""
        time = self._notes.saved_at
        return None if time is None else time + self._offset

    def for_other_board(self) -> Self:
        """Return what belongs to the monitor's place, and nothing of its board."""
        record = self.to_dict()
        names = ("format", "automatic", "day_level", "night_level", "keeping")
        return self.from_dict({name: record[name] for name in names})

    def for_possible_twin(self) -> Self:
        """Return the memory for a board that may be another of the same kind."""
        in_doubt = bool(self._wishes.day_colors)
        return self.from_dict({**self.to_dict(), "colors_in_doubt": in_doubt})

    def to_dict(self) -> dict[str, Any]:
        """Return the memory as JSON types."""
        wishes, notes = (
            dump_record(one, self._offset) for one in (self._wishes, self._notes)
        )
        return {"format": FORMAT, **wishes, **notes}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `to_dict` returned. A damaged field gets its default."""
        return cls.salvage(data)[0]

    @classmethod
    def salvage(cls, data: object) -> tuple[Self, list[str]]:
        """Read as `from_dict` does, and name the fields that were damaged."""
        record, damaged = cls._read(cls.current(data), 0.0)
        memory = cls()
        memory.update(*record, 0.0)
        return memory, damaged

    @staticmethod
    def current(data: object) -> object:
        """Return a record of any release in this one's format."""
        is_old = isinstance(data, Mapping) and "format" not in data
        return _migrated(data) if is_old and isinstance(data, Mapping) else data

    @staticmethod
    def _read(data: object, offset: float) -> tuple[tuple[Wishes, Notes], list[str]]:
        wishes, damaged = load_fields(Wishes, data, offset)
        notes, more = load_fields(Notes, data, offset)
        return (Wishes(**wishes), Notes(**notes)), damaged + more


_REPLACED = {
    *("asked", "kept", "to_keep", "overridden", "owed", "pending", "missed"),
    *("held", "held_at", "held_by_day", "light_on_waking", "day_input"),
    *("temporary_until", "temporary_light", "temporary_level"),
    *("return_to_standby", "return_to_input", "dipped", "dip_steps", "dip_input"),
}


def _migrated(old: Mapping[str, Any]) -> dict[str, Any]:
    """Return a record of memory 1.1 to 1.8 in format 2. What is damaged stays so."""
    new = {name: value for name, value in old.items() if name not in _REPLACED}
    new |= {
        "format": FORMAT,
        "asleep": old.get("standby", False),
        "fractions": old.get("asked", {}),
        "kept": old.get("to_keep", {}),
        "hold": _hold(old),
    }
    for name in ("light_until", "scheduled_until"):
        new[name] = old.get(name) or None
    for convert in (_waiting, _layers, _lists, _before_wishes):
        try:
            new |= convert(old, new)
        except (AttributeError, KeyError, TypeError, ValueError):
            new[_DAMAGED_BY[convert]] = "damaged"
    return new


def _hold(old: Mapping[str, Any]) -> dict[str, Any] | None:
    if old.get("held") is None:
        return None
    since, by_day = old.get("held_at", 0.0), old.get("held_by_day", False)
    return {"level": old["held"], "since": since, "by_day": by_day}


def _waiting(old: Mapping[str, Any], _: Mapping[str, Any]) -> dict[str, Any]:
    """Join all the kinds of value that the board did not have yet."""
    waiting, more = {**old.get("waiting", {})}, dict[str, Any]()
    if old.get("pending") or old.get("temporary_light"):
        waiting[LEVEL] = None
        if old.get("lit") is False:
            waiting[LIT] = None
    if old.get("light_until") or old.get("light_on_waking"):
        waiting[LIT] = None
    if old.get("return_to_standby"):
        waiting[POWER], more["standby"] = None, True
    if source := old.get("return_to_input") or old.get("day_input"):
        waiting["input"] = source
    for command, value in old.get("missed", {}).items():
        if command == POWER:
            waiting[POWER], more["standby"] = None, not value
        elif command in ("backlight_power", "idle"):
            lit = bool(value) != (command == "idle")
            waiting[LIT] = None
            more |= {"lit": lit, "idle": command == "idle" and not lit}
        else:
            waiting[command] = value
    return {**more, "waiting": waiting}


def _layers(old: Mapping[str, Any], _: Mapping[str, Any]) -> dict[str, Any]:
    new: dict[str, Any] = {}
    if until := old.get("temporary_until"):
        lights, level = old.get("temporary_light", False), old.get("temporary_level")
        # The input that was shown is not on record. It stays until the show ends.
        held = {"input": None} if old.get("return_to_input") else {}
        new["temporary"] = {"until": until, "lights": lights, "level": level}
        new["temporary"]["settings"] = held
    if key := old.get("dipped"):
        steps = dict(zip(("low", "high", "before"), old["dip_steps"], strict=True))
        new["dip"] = {"key": key, "input": old.get("dip_input", ""), **steps}
    return new


def _lists(old: Mapping[str, Any], _: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "day_colors": [
            {"temperature": temperature, "input": source, "values": values}
            for place, values in old.get("day_colors", {}).items()
            for temperature, _, source in [place.partition("@")]
        ],
        "history": [{**one, "hold": _hold(one)} for one in old.get("history", ())],
        "rounded": {
            key: {"sent": sent, "held": held}
            for key, (sent, held) in old.get("kept", {}).items()
        },
    }


def _before_wishes(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """Memory 1.6 and earlier had `owed` for a waiting level, and `overridden`."""
    found: dict[str, Any] = {}
    level = old.get("owed") or old.get("level")
    if old.get("owed") is not None:
        found |= {"level": level, "waiting": {**new["waiting"], LEVEL: None}}
        if not old["owed"]:
            found["lit"], found["waiting"][LIT] = False, None
    if old.get("overridden") is True and level and not old.get("automatic"):
        found["hold"] = {"level": level, "since": 0.0, "by_day": False}
    if old.get("automatic") is True and old.get("automatic_level") is None:
        found["automatic_level"] = level
    return found


_DAMAGED_BY = {
    _waiting: "waiting",
    _layers: "temporary",
    _lists: "day_colors",
    _before_wishes: "waiting",
}
