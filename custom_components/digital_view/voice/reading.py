"""Which monitors a sentence is for, and what it asks of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from homeassistant.core import HomeAssistant

from .builtin import Builtin
from .grammar import request_of
from .guesses import is_at_risk
from .language import Language, Sense, phrase_of
from .monitors import ASSIST, Monitor, Room, async_exposed_monitors
from .other_devices import OtherDevices
from .phrasing import NAMED, Names, Phrase, choices_of
from .request import Request, Topic, Verb
from .text import joined, words_of

_CHOSEN = (*NAMED, Topic.SCALING)
_SCREENS = {"screen", "screens"}
_LONGEST_CHOICE = 5  # Words, of one that the monitor does not have.
_LONGEST_SENTENCE = 40  # Words.


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to understand a sentence. Without a request, it is ours but unclear."""

    monitors: Sequence[Monitor]
    request: Request | None
    by_room: bool = False  # "The screen", and no name.
    several: bool = False  # "The screens"
    anywhere: bool = False  # "All the screens", also where the room has none.
    only_here: bool = False

    @property
    def is_sure(self) -> bool:
        """Tell whether it asks for something, and a word gave the topic."""
        return self.request is not None and not self.request.vague

    def meant(self, room: Room) -> tuple[Sequence[Monitor], str | None]:
        """Return the monitors that are meant, or the candidates and the doubt."""
        here = [one for one in self.monitors if room.id and one.area_id == room.id]
        found = here or self.monitors
        if self.by_room and not here and (room.has_monitor or self.only_here):
            return found, "elsewhere"
        if self.anywhere or (here and self.several):
            return found, None
        return found, "which" if len(found) > 1 else None


class Heard:
    """One sentence, in the home as it is now."""

    def __init__(self, hass: HomeAssistant, text: str) -> None:
        self._hass = hass
        self._words = words_of(text)
        self._asks = text.rstrip().endswith("?")
        self._monitors = async_exposed_monitors(hass, ASSIST)
        self._others = OtherDevices(hass, self._monitors, self._words)

    @cached_property
    def _names_within(self) -> list[tuple[str, list[Monitor]]]:
        # Also inside a word, since some languages attach their endings to a name.
        text, found = joined(self._words), dict[str, list[Monitor]]()
        for monitor in self._monitors:
            for name in {joined(words_of(name)) for name in monitor.names}:
                if name and name in text:
                    found.setdefault(name, []).append(monitor)
        return sorted(found.items(), key=lambda pair: -len(pair[0]))

    def as_builtin(self, builtin: Builtin, language: Language | None) -> Reading | None:
        """Read it as one of Assist's own sentences for a light's brightness."""
        for name, monitors in self._names_within:
            percent = builtin.level(self._words, name)
            if percent is not None and not self._others.win(
                name, Topic.LIGHT, language
            ):
                return Reading(monitors, Request(Topic.LIGHT, Verb.SET, percent))
        return None

    def as_everyday(self, language: Language) -> Reading | None:
        """Read it by a language's everyday words."""
        if not self._monitors or len(self._words) > _LONGEST_SENTENCE:
            return None
        names = Names(self._hass, self._monitors, language)
        words = language.in_digits(self._words)
        plain = names.phrases(words)
        # "Set it to dim" may be a preset, where "dim it" is not.
        for topic in NAMED:
            phrases = names.phrases(words, first=topic)
            if phrases != plain and _has(phrases, "to", topic):
                for reading in self._readings(phrases, language):
                    if reading.request and reading.request.topic is topic:
                        return _as_its_own(reading, plain, language)
        for reading in self._readings(plain, language):
            return _as_its_own(reading, plain, language)
        guessed = language.guessed_at
        if guessed and is_at_risk(plain, self._monitors, self._others, language):
            return Reading((), None)
        return None

    def _readings(self, phrases: list[Phrase], language: Language) -> Iterator[Reading]:
        named = [at for at, one in enumerate(phrases) if one.monitors]
        screens = [at for at, one in enumerate(phrases) if one.sense.tags & _SCREENS]
        for at in dict.fromkeys((*named, *screens)):
            target = phrases[at]
            senses = [phrase.sense for phrase in phrases]
            senses[at] = Sense.of("target light" if target.names_light else "target")
            if self._asks and _is_question(phrases, at, language):
                senses.append(Sense.of("ask"))
            request = request_of(senses) or _unknown_choice(phrases, senses, at)
            if request is None or not self._is_plain(request, phrases, at):
                continue
            reading = _targets(target, phrases, self._monitors, request)
            # A lamp has no backlight, and no screen.
            only_ours = _has([*phrases[:at], *phrases[at + 1 :]], "backlight", "screen")
            topic = None if only_ours else request.topic
            if reading.monitors and not self._others.win(
                joined(target.words), topic, language, always=not target.monitors
            ):
                yield reading

    def _is_plain(self, request: Request, phrases: list[Phrase], at: int) -> bool:
        """Tell whether a choice is one, and not the device that is spoken to."""
        chosen = [i for i, one in enumerate(phrases) if "choice" in one.sense.tags]
        if not chosen or _has(phrases, "show", *_CHOSEN):
            return True
        if chosen[0] < at and self._others.has_player(request.choice):
            return False  # "Switch the TV to Plotter"
        if phrases[at].monitors or request.topic is Topic.SCALING:
            return True
        # "Radar on the screen", but not "turn on the radar screen".
        first, last = sorted((chosen[-1], at))
        return _has(phrases[first:last], "to", "on")


def _has(phrases: Sequence[Phrase], *tags: str) -> bool:
    return any(not phrase.sense.tags.isdisjoint(tags) for phrase in phrases)


def _is_question(phrases: list[Phrase], target: int, language: Language) -> bool:
    """Tell "plotter off?" and "is it too bright?" from "could you dim it?"."""
    opening = language.phrases.get(phrases[0].words[:1], phrases[0].sense)
    begins_with_it = all("article" in one.sense.tags for one in phrases[:target])
    return (begins_with_it or "ask" in opening.tags) and not _has(phrases, "polite")


def _targets(
    target: Phrase, phrases: list[Phrase], everyone: Sequence[Monitor], request: Request
) -> Reading:
    areas = {
        p.sense.value for p in phrases if p is not target and "area" in p.sense.tags
    }
    screens = [one for one in everyone if not one.is_group]
    monitors = [m for m in target.monitors or screens if areas <= {m.area_id}]
    several = not target.monitors and _has(phrases, "screens", "all")
    return Reading(
        monitors,
        request,
        by_room=not (target.monitors or areas),
        several=several,
        anywhere=several and bool(areas or _has(phrases, "all")),
        only_here=_has(phrases, "here"),
    )


def _unknown_choice(
    phrases: list[Phrase], senses: list[Sense], target: int
) -> Request | None:
    """Read "set its input to tape", so that the answer can say that it has none."""
    topics = [t for t in _CHOSEN if any(t in sense.tags for sense in senses)]
    odd = [at for at, one in enumerate(senses) if one.tags & {"unknown", "number"}]
    if len(topics) != 1 or not odd or not phrases[target].monitors:
        return None
    start = odd[0] - ("choice" in senses[odd[0] - 1].tags)  # As in "HDMI 4".
    words = [word for phrase in phrases[start : odd[-1] + 1] for word in phrase.words]
    if not _has(phrases[target:start], "to") or len(words) > _LONGEST_CHOICE:
        return None
    choice = Sense.of("choice", (topics[0], " ".join(words)))
    return request_of([*senses[:start], choice, *senses[odd[-1] + 1 :]])


def _as_its_own(reading: Reading, phrases: list[Phrase], language: Language) -> Reading:
    """Where monitors use a name differently, take it as the one that is meant does."""
    request = reading.request
    if not request or request.topic not in NAMED or not request.choice:
        return reading
    said = phrase_of(request.choice, language)
    topics = [request.topic] if _has(phrases, request.topic) else NAMED
    for topic in topics:
        for name in (n for one in reading.monitors for n in choices_of(one, topic)):
            if phrase_of(name, language) == said:
                return replace(reading, request=Request(topic, request.verb, 0, name))
    return reading
