"""The other things in a home that a sentence may be for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import chain
import re
from typing import NamedTuple

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import (
    area_registry as ar,
    entity_registry as er,
    floor_registry as fr,
    intent,
)

from ...const import ASSIST
from ..language import Language, phrase_of
from ..monitors import ExposedScreen
from ..request import Topic
from ..text import Words, joined, mentions, words_of

_PLACE, _MONITOR = "place", "monitor"
# What is said to each kind of thing that has a monitor's very name. All else is ours.
_TOPICS = {
    _PLACE: {Topic.POWER, Topic.LIGHT, Topic.SOUND},
    _MONITOR: set(),
    Platform.LIGHT: {Topic.POWER, Topic.LIGHT},
    Platform.MEDIA_PLAYER: {Topic.POWER, Topic.SOUND, Topic.INPUT},
    Platform.SENSOR: set(),
    Platform.BINARY_SENSOR: set(),
}
_OTHER_TOPICS = {Topic.POWER}
# A sentence can be meant for these though Assist does not know them.
_MEANT_IF_HIDDEN = (Platform.LIGHT, Platform.MEDIA_PLAYER, Platform.COVER)
_MISHEARD = 0.85  # How like its name a misheard one is.


class _OtherDevice(NamedTuple):
    name: str
    kind: str  # An entity's domain, or one of the two above.
    entity_id: str | None = None


def _less_percents(words: Words, language: Language | None) -> Words:
    """Leave out the 2 of "Plotter 2 percent", which is no part of a name."""
    unit = language.is_unit if language else lambda all_, at: "%" in all_[at : at + 1]
    numbered = enumerate(words, 1)
    return tuple(one for at, one in numbered if not (one.isdigit() and unit(words, at)))


class OtherDevices:
    """Looks through the home only once a sentence seems to be ours."""

    def __init__(
        self, hass: HomeAssistant, monitors: Sequence[ExposedScreen], words: Words
    ) -> None:
        self._hass = hass
        self.monitors = monitors
        self._words = words
        self._by_stem: dict[str, list[_OtherDevice]] = {}

    def win(
        self,
        said: str,
        topic: Topic | None,
        language: Language | None,
        *,
        always: bool = False,
        place: bool = True,
    ) -> bool:
        """Tell whether the name that was said belongs to something else.

        A longer name wins. The same name wins for its own topics, or `always`.
        That of an area or a floor does so only if it is said as a `place`.
        """
        words = _less_percents(self._words, language)
        spelled = (
            _less_percents(language.in_digits(words), language) if language else ()
        )
        for other in self._like(said):
            name = phrase_of(other.name, None)
            in_digits = phrase_of(other.name, language)
            if said in (name, in_digits):
                fits = topic in _TOPICS.get(other.kind, _OTHER_TOPICS)
                fits = fits and (place or other.kind != _PLACE)
                wins = (
                    self._counts(other) if always else fits and self._is_exposed(other)
                )
            else:
                longer = (said in name and mentions(words, name)) or (
                    said in in_digits and mentions(spelled, in_digits)
                )
                wins = longer and self._counts(other)
            if wins:
                return True
        return False

    def _like(self, said: str) -> list[_OtherDevice]:
        """Return those that could have this name in theirs, in any language."""
        # Languages differ only in how they read a name's numbers.
        stem = max(re.findall(r"[^\W\d]+", said), key=len, default="")
        if stem not in self._by_stem:
            self._by_stem[stem] = [
                one for one in self._all if stem in phrase_of(one.name, None)
            ]
        return self._by_stem[stem]

    def has_player(self, name: str) -> bool:
        """Tell whether another media player has this name."""
        return any(
            other.kind == Platform.MEDIA_PLAYER
            and words_of(other.name) == words_of(name)
            for other in self._all
        )

    def are_named(self, unknown: Sequence[str], ours: str, *, places: bool) -> bool:
        """Tell whether an exposed one is named, or sounds like an unknown phrase.

        The "Bridge" of a monitor called "Bridge display" does not count.
        """
        left_out = {_MONITOR} if places else {_MONITOR, _PLACE}
        named = defaultdict[str, list[_OtherDevice]](list)
        for other in self._all:
            name = phrase_of(other.name, None)
            is_part = name != ours and name in ours
            if name and other.kind not in left_out and not is_part:
                named[name].append(other)
        text = joined(self._words)
        said = (name for name in named if name in text and mentions(self._words, name))
        misheard = (
            name
            for phrase in unknown
            for name in get_close_matches(phrase, named, cutoff=_MISHEARD)
        )
        return any(
            any(map(self._is_exposed, named[name])) for name in chain(said, misheard)
        )

    def _is_exposed(self, other: _OtherDevice) -> bool:
        entity_id = other.entity_id
        return not entity_id or async_should_expose(self._hass, ASSIST, entity_id)

    def _counts(self, other: _OtherDevice) -> bool:
        return other.kind in _MEANT_IF_HIDDEN or self._is_exposed(other)

    @cached_property
    def _all(self) -> list[_OtherDevice]:
        hass = self._hass
        places: list[ar.AreaEntry | fr.FloorEntry] = [
            *ar.async_get(hass).async_list_areas(),
            *fr.async_get(hass).async_list_floors(),
        ]
        return [
            *(_OtherDevice(n, _PLACE) for p in places for n in (p.name, *p.aliases)),
            *(_OtherDevice(n, _MONITOR) for m in self.monitors for n in m.names),
            *self._entities(),
        ]

    def _entities(self) -> Iterator[_OtherDevice]:
        hass, registry = self._hass, er.async_get(self._hass)
        ours = {monitor.device_id for monitor in self.monitors}
        for state in hass.states.async_all():
            entry = registry.async_get(state.entity_id)
            if entry and entry.device_id in ours:
                continue
            for name in intent.async_get_entity_aliases(
                hass, entry, state=state, allow_empty=False
            ):
                yield _OtherDevice(name, state.domain, state.entity_id)
