"""Which monitors a sentence is for, and what it asks of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
import re

from homeassistant.core import HomeAssistant

from ...const import ASSIST
from ..language import Language, Sense, phrase_of
from ..monitors import ExposedScreen, async_exposed_monitors
from ..request import SentenceDoubt, Topic, Verb, VoiceRequest
from ..text import Words, joined, mentions, words_of
from .builtin import Builtin
from .grammar import request_of
from .guesses import doubt_of
from .meaning import Meaning, any_monitor, other_monitor, same_monitors
from .other_devices import OtherDevices
from .phrases import ACTIONS, NAMED, UNKNOWN, Names, Phrase, choices_of, has, words_in
from .remarks import is_request, only_complain, split_reasons

_SCREENS = ("screen", "screens")
_ASKED_FOR = (*(set(Topic) - {Topic.POWER}), "image")
_UNKNOWN_IN_A_QUESTION = 2
_LONGEST_CHOICE = 5  # Words, of one that the monitor does not have.
_LONGEST_SENTENCE = 40  # Words.
_ASKS = re.compile(r"^\W*¿|\?\W*$")
_ASK = Sense.of("ask")
_HELD_BACK = (
    SentenceDoubt.QUESTION,
    SentenceDoubt.INPUT_OR_LEVEL,
    SentenceDoubt.PRESET_OR_LEVEL,
)


class Sentence:
    """One sentence, in the home as it is now, perhaps after another that was ours."""

    def __init__(
        self, hass: HomeAssistant, text: str, before: Meaning | None = None
    ) -> None:
        self._hass = hass
        self._words = words_of(text)
        self._text = text
        self._question_mark = bool(_ASKS.search(text))
        self._monitors = async_exposed_monitors(hass, ASSIST)
        self._others = OtherDevices(hass, self._monitors, self._words)
        meant = {one.device_id for one in before.monitors} if before else set()
        still = [one for one in self._monitors if one.device_id in meant]
        self._before = replace(before, monitors=still) if before and still else None

    def read(
        self, language: Language | None, builtin: Builtin | None
    ) -> Meaning | None:
        """Read it in the language that it was spoken in."""
        found = self.as_everyday(language, follows=True) if language else None
        asks = found and found.is_question and (found.is_remark or self._question_mark)
        if asks or (found and found.doubt in _HELD_BACK):
            # The question changes nothing, though it may fit one of Assist's own.
            return found
        own = builtin and self.as_builtin(builtin, language, place=not found)
        if own and found and found.request and found.request.verb is Verb.REACH:
            # Assist's sentence would "decrease" it from 20 to 70.
            one_way = replace(found.request, topic=Topic.LIGHT, vague=False)
            return replace(own, request=one_way)
        return own or found

    @cached_property
    def _names_within(self) -> list[tuple[str, list[ExposedScreen]]]:
        # Also inside a word, since some languages attach their endings to a name.
        text, found = joined(self._words), dict[str, list[ExposedScreen]]()
        for monitor in self._monitors:
            names = monitor.names + monitor.light_names
            for name in {phrase_of(name, None) for name in names}:
                if name and name in text:
                    found.setdefault(name, []).append(monitor)
        return sorted(found.items(), key=lambda pair: -len(pair[0]))

    @property
    def names_a_monitor(self) -> bool:
        """Tell whether a monitor's name is there, and not only in a longer one."""
        names = (name for name, _ in self._names_within)
        return not all(self._others.win(name, None, None) for name in names)

    def as_builtin(
        self, builtin: Builtin, language: Language | None, *, place: bool = True
    ) -> Meaning | None:
        """Read it as one of Assist's own sentences for a light's brightness."""
        for name, monitors in self._names_within:
            percent = builtin.level(self._words, name)
            if percent is None:
                continue
            if not self._others.win(name, Topic.LIGHT, language, place=place):
                return Meaning(monitors, VoiceRequest(Topic.LIGHT, Verb.SET, percent))
        return None

    def as_everyday(
        self, language: Language, *, follows: bool = False
    ) -> Meaning | None:
        """Read it by a language's everyday words."""
        if not self._monitors or len(self._words) > _LONGEST_SENTENCE:
            return None
        names = Names(self._hass, self._monitors, language)
        whole = names.phrases(language.in_digits(self._words))
        before = self._before if follows else None
        asks = self._question_mark and not has(whole, "polite")
        worded = _opens_with(whole, "ask") and not _opens_with(whole, "if")
        command, reasons = split_reasons(whole, self._text)

        def read(words: Words) -> Meaning | None:
            found = self._read(words, names, before, asks=asks)
            said, reasoned = names.phrases(words), not only_complain(reasons)
            replies = before and before.doubt and not has(said, *ACTIONS)
            if not found or asks or replies or (worded and found.is_question):
                return found
            wanted = is_request(said, self._text, language, with_reason=reasoned)
            return found if wanted else found.as_remark()

        found = None
        mended = names.mended(whole) or _bare_question(whole)
        if mended and not self._others.are_named((), _name_in(whole), places=False):
            found = read(mended)
            if found and found.is_question and not (asks or has(whole, "ask")):
                found = None  # The word was no noun, but a verb that we do not know.
        found = found or _apart_from_reasons(read, whole, command, reasons)
        if found or _opens_with(whole, "state") or (worded and not language.guessed_at):
            return found  # Assist sees that these are questions.
        risky = whole if has(reasons, *_SCREENS) and not _name_in(whole) else command
        doubt = doubt_of(
            risky, self._others, language, asks=asks or worded, follows=bool(before)
        )
        return Meaning((), None, doubt) if doubt else None

    def _read(
        self, words: Words, names: Names, before: Meaning | None, *, asks: bool
    ) -> Meaning | None:
        plain, language = names.phrases(words), names.language
        found = before and other_monitor(plain, before, self._monitors, asks=asks)
        if found:
            said = _name_in(plain)
            topic = found.request.topic if found.request else None
            lost = said and self._others.win(said, topic, language, place=False)
            return None if lost else found
        usual = next(self._meanings(plain, names, before, asks=asks), None)
        if usual and (usual := _checked(usual, plain, language)).doubt:
            return usual
        # "Set it to dim" may be a preset, where "dim it" is not.
        for topic in NAMED:
            phrases = names.phrases(words, first=topic)
            if phrases != plain and has(phrases, "to", topic):
                for found in self._meanings(phrases, names, before, asks=asks):
                    if found.request and found.request.topic is topic:
                        return _as_its_own(found, plain, language)
        return usual and _as_its_own(usual, plain, language)

    def _meanings(
        self, phrases: list[Phrase], names: Names, before: Meaning | None, *, asks: bool
    ) -> Iterator[Meaning]:
        senses = [phrase.sense for phrase in phrases] + [_ASK] * asks
        named = [at for at, one in enumerate(phrases) if one.monitors]
        screens = [at for at, one in enumerate(phrases) if one.has(*_SCREENS)]
        for at in dict.fromkeys((*named, *screens)):
            target, rest = phrases[at], [*phrases[:at], *phrases[at + 1 :]]
            own = list(senses)
            own[at] = Sense.of("target light" if target.names_light else "target")
            request = request_of(own) or _unknown_choice(phrases, own, at)
            if request is None or not self._is_plain(request, phrases, at):
                continue
            narrowing = rest if target.monitors else phrases
            found = Meaning.of(target.monitors, narrowing, self._monitors, request)
            # A lamp has no backlight, and no screen.
            topic = None if has(rest, "backlight", "screen") else request.topic
            # "The bridge" may be a group. "The bridge lights" are those of the area.
            inside = has(phrases[max(at - 2, 0) : at], "when", "at")
            said, place = joined(target.words), inside or has(rest, "device")
            if found.monitors and not self._others.win(
                said, topic, names.language, always=not target.monitors, place=place
            ):
                yield found
        # A monitor's name can be an input's too, as in "switch it to radar".
        if screens or any(not phrases[at].has("choice") for at in named):
            return
        nameless = before and same_monitors(phrases, senses, before)
        nameless = nameless or any_monitor(phrases, senses, self._monitors)
        if nameless and not self._others.are_named((), "", places=False):
            yield nameless

    def _is_plain(self, request: VoiceRequest, phrases: list[Phrase], at: int) -> bool:
        """Tell whether a choice is one, and not the device that is spoken to."""
        chosen = [i for i, one in enumerate(phrases) if "choice" in one.sense.tags]
        if not chosen or has(phrases, "show", *NAMED):
            return True
        if chosen[0] < at and self._others.has_player(request.choice):
            return False  # "Switch the TV to Plotter"
        if phrases[at].monitors or request.topic is Topic.SCALING:
            return True
        # "Radar on the screen", but not "turn on the radar screen".
        first, last = sorted((chosen[-1], at))
        return has(phrases[first:last], "to", "on")


def _apart_from_reasons(
    read: Callable[[Words], Meaning | None],
    whole: Sequence[Phrase],
    command: Sequence[Phrase],
    reasons: Sequence[Phrase],
) -> Meaning | None:
    """Read the command alone, unless what seems to be a reason is a part of it."""
    found = read(words_in(whole)) if only_complain(reasons) else None
    if found or not reasons:
        return found
    found = read(words_in(command))
    if found is None or found.is_question:
        return read(words_in(whole)) or found
    # The reason may be what gives the topic.
    return found if found.is_sure else _with_doubt(found, SentenceDoubt.LIGHT_OR_SOUND)


def _opens_with(phrases: Sequence[Phrase], tag: str) -> bool:
    return has([one for one in phrases if not one.has("filler")][:1], tag)


def _name_in(phrases: Sequence[Phrase]) -> str:
    return next((joined(one.words) for one in phrases if one.monitors), "")


def _bare_question(phrases: Sequence[Phrase]) -> Words | None:
    """Return a question without its few unknown words, since an answer does no harm."""
    known = [one for one in phrases if one.monitors or one.sense is not UNKNOWN]
    on_a_topic = has(known, *_ASKED_FOR) and not has(known, "device")
    few = 0 < len(phrases) - len(known) <= _UNKNOWN_IN_A_QUESTION
    asks = has(known, "why") or _opens_with(phrases, "ask")
    return words_in(known) if asks and on_a_topic and few and _name_in(known) else None


def _with_doubt(found: Meaning, doubt: SentenceDoubt) -> Meaning:
    return replace(found, doubt=found.doubt or doubt)


def _checked(found: Meaning, phrases: list[Phrase], language: Language) -> Meaning:
    """Add the doubt that a sentence with no word for its topic may leave."""
    request = found.request
    if not (request and request.vague):
        return found
    if request.topic is Topic.SOUND:
        by_name = not has([one for one in phrases if not one.monitors], *_SCREENS)
        usual = by_name and has(phrases, "usually_sound")
        return found if usual else _with_doubt(found, SentenceDoubt.LIGHT_OR_SOUND)
    if has(phrases, "percent") or not has(phrases, "number"):
        return found
    said = phrase_of(f"{request.amount:g}", language)
    for one in found.monitors:
        presets, inputs = (
            [phrase_of(name, language) for name in choices_of(one, topic)]
            for topic in (Topic.PRESET, Topic.INPUT)
        )
        if said in presets:
            return _with_doubt(found, SentenceDoubt.PRESET_OR_LEVEL)
        if said in inputs or request.amount in range(1, len(one.inputs) + 1):
            return _with_doubt(found, SentenceDoubt.INPUT_OR_LEVEL)
    return found


def _unknown_choice(
    phrases: list[Phrase], senses: list[Sense], target: int
) -> VoiceRequest | None:
    """Read "set its input to tape", so that the answer can say that it has none."""
    topics = [t for t in NAMED if any(t in sense.tags for sense in senses)]
    odd = [at for at, one in enumerate(senses) if one.tags & {"unknown", "number"}]
    if len(topics) != 1 or not odd or not phrases[target].monitors:
        return None
    start = odd[0] - ("choice" in senses[odd[0] - 1].tags)  # As in "HDMI 4".
    words = words_in(phrases[start : odd[-1] + 1])
    if not has(phrases[target:start], "to") or len(words) > _LONGEST_CHOICE:
        return None
    choice = Sense.of("choice", (topics[0], " ".join(words)))
    return request_of([*senses[:start], choice, *senses[odd[-1] + 1 :]])


def _as_its_own(found: Meaning, phrases: list[Phrase], language: Language) -> Meaning:
    """Where monitors use a name differently, take it as the one that is meant does."""
    if (request := found.request) is None:
        return found
    if request.topic is Topic.NIGHT_VISION and request.verb is Verb.OFF:
        # Where the screen is not red, "day mode" is the preset "Day".
        words = words_in(one for one in phrases if one.has("normal", "day"))
        names = (n for one in found.monitors for n in choices_of(one, Topic.PRESET))
        preset = next((n for n in names if mentions(words, phrase_of(n, language))), "")
        return replace(found, request=replace(request, choice=preset))
    if request.topic not in NAMED or not request.choice:
        return found
    said = phrase_of(request.choice, language)
    topics = [request.topic] if has(phrases, request.topic) else NAMED
    for topic in topics:
        for name in (n for one in found.monitors for n in choices_of(one, topic)):
            if phrase_of(name, language) == said:
                return replace(
                    found, request=VoiceRequest(topic, request.verb, 0, name)
                )
    return found
