"""The languages that are understood, and answers in them. Loading blocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from home_assistant_intents import get_languages

from homeassistant.core import HomeAssistant
from homeassistant.helpers.template import Template
from homeassistant.helpers.translation import async_get_translations
from homeassistant.util import language as language_util
from homeassistant.util.yaml import load_yaml_dict

from ..const import DOMAIN
from .builtin import Builtin, load_builtin
from .commands import Answer, Option
from .language import ENGLISH, FOLDER, Language, load_language

# Where we have no answers of our own, Assist's nearest.
_ASSISTS = {
    "level": "done",
    "backlight_off": "done",
    "lacks": "feature_not_supported",
    "which": "duplicate_entities",
    "unclear": "no_intent",
}


@dataclass(frozen=True, slots=True)
class Languages:
    """All that is read from disk."""

    everyday: Mapping[str, Language]
    builtin: Mapping[str, Builtin]
    away: Mapping[str, str]  # The one answer that Assist has no words for.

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
        if answer.key == "away" and builtin.code in self.away:
            return self.away[builtin.code].format(name=name)
        key = _ASSISTS.get(answer.key, "handle_error" if answer.failed else "")
        if not (template := builtin.responses.get(key)):
            return None
        slots = {"name": name, "brightness": f"{answer.values.get('level', 0):g}"}
        said = Template(template, hass).async_render(
            {"slots": slots, "entity": name}, parse_result=False
        )
        return " ".join(said.split())


@cache
def load_languages() -> Languages:
    """Read our languages and Assist's, once."""
    ours = sorted(path.stem for path in FOLDER.glob("??.yaml"))
    return Languages(
        {code: load_language(code) for code in ours},
        {code: load_builtin(code) for code in get_languages()},
        load_yaml_dict(FOLDER / "others.yaml"),
    )


async def async_say(
    hass: HomeAssistant, language: Language, name: str, answers: Sequence[Answer]
) -> str:
    """Put a monitor's answers into one of our own languages."""
    labels = await async_get_translations(hass, language.code, "entity", [DOMAIN])

    def spoken(value: str | float | Option) -> str:
        if isinstance(value, Option):
            path = f"component.{DOMAIN}.entity.select.{value.select}.state.{value.key}"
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
