"""The languages that are understood, and answers in them."""

from collections.abc import Mapping, Sequence

from home_assistant_intents import get_languages

from homeassistant.core import HomeAssistant
from homeassistant.helpers.template import Template
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import language as language_util
from homeassistant.util.yaml import load_yaml_dict

from ..const import DOMAIN
from ..localize import LANGUAGES
from .language import ENGLISH, FOLDER, Language, load_language
from .reading.builtin import Builtin, load_builtin
from .request import Answer, Label

# Where we have no answers of our own, Assist's nearest.
_ASSISTS = {
    "level": "done",
    "backlight_off": "done",
    "lacks": "feature_not_supported",
    "which": "duplicate_entities",
    "unclear": "no_intent",
}


class Languages:
    """All that has been read from disk."""

    def __init__(self) -> None:
        self.everyday: dict[str, Language] = {}
        self.builtin: dict[str, Builtin] = {}
        self._away: Mapping[str, str] = {}  # The answer that Assist has no words for.

    async def async_load(self, hass: HomeAssistant, only: str | None = None) -> None:
        """Read all languages, or only one and English, in which Assist guesses."""
        run = hass.async_add_executor_job
        codes = await run(get_languages)
        if only:
            codes = [*language_util.matches(only, codes)[:1], ENGLISH]
        self._away = await run(load_yaml_dict, FOLDER / "others.yaml")
        # One by one, ours first, so that a stop does not have to wait for them all.
        for code in sorted(codes, key=lambda code: code not in LANGUAGES):
            if (own := language_util.Dialect.parse(code).language) in LANGUAGES:
                self.everyday[own] = await run(load_language, own)
            self.builtin[code] = await run(load_builtin, code)

    def apology(self, code: str) -> str:
        """Return what to say after a fault of our own."""
        return (self.everyday_of(code) or self.everyday[ENGLISH]).answers["fault"]

    def everyday_of(self, code: str) -> Language | None:
        """Return our words for a language or a dialect of it."""
        return self.everyday.get(language_util.Dialect.parse(code).language)

    def builtin_of(self, code: str) -> Builtin | None:
        """Return the language that Assist itself would choose."""
        found = language_util.matches(code, self.builtin)
        return self.builtin[found[0]] if found else None

    async def async_say(
        self, hass: HomeAssistant, code: str, name: str, answers: Sequence[Answer]
    ) -> str:
        """Put a monitor's answers into a language's words."""
        if (language := self.everyday_of(code)) is None:
            builtin = self.builtin_of(code)
            if builtin and (
                said := self._in_assists_words(hass, builtin, name, answers[0])
            ):
                return said
            language = self.everyday[ENGLISH]
        return await async_say(hass, language, name, answers)

    def _in_assists_words(
        self, hass: HomeAssistant, builtin: Builtin, name: str, answer: Answer
    ) -> str | None:
        if answer.key == "away" and builtin.code in self._away:
            return self._away[builtin.code].format(name=name)
        key = _ASSISTS.get(answer.key, "handle_error" if answer.failed else "")
        if not (template := builtin.responses.get(key)):
            return None
        slots = {"name": name, "brightness": f"{answer.values.get('level', 0):g}"}
        said = Template(template, hass).async_render(
            {"slots": slots, "entity": name}, parse_result=False
        )
        return " ".join(said.split())


async def async_say(
    hass: HomeAssistant, language: Language, name: str, answers: Sequence[Answer]
) -> str:
    """Put a monitor's answers into one of our own languages."""
    labels = await async_get_translations(hass, language.code, "entity", [DOMAIN])

    def spoken(value: str | float | Label) -> str:
        if isinstance(value, Label):
            path = f"component.{DOMAIN}.entity.{value.path}.state.{value.key}"
            return labels.get(path, value.key)
        if isinstance(value, str):
            return value
        return f"{value:g}".replace(".", language.decimal_mark)

    return " ".join(
        language.answers[answer.key].format(
            **{"name": name} | {k: spoken(v) for k, v in answer.values.items()}
        )
        for answer in answers
    )
