"""The library's keys against the words that people see and type."""

from collections.abc import Mapping
import re

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import (
    async_get_cached_translations,
    async_get_translations,
)

from .const import DOMAIN
from .digitalview import DigitalViewError, InvalidInputError
from .digitalview.internal import CATALOG, pick

LANGUAGES = ("de", "en", "es", "fr", "nl")

# Which selector has the words for each detail of an error.
_SELECTORS = {
    "setting": "setting",
    "settings": "setting",
    "operation": "operation",
    "groups": "include",
}


# What Markdown would act on. An underscore inside a word is no emphasis.
_MARKUP = re.compile(
    r"(?i)[\\`*\[\]<>~|&@#]|(?<![^\W_])_|_(?![^\W_])"
    r"|(?:(?<=http)|(?<=https)|(?<=ftp)):|(?<=www)\."
)


def as_text(text: str) -> str:
    """Return what a user has typed, so that Markdown shows it as it is."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def _labels(hass: HomeAssistant, selector: str, language: str) -> dict[str, str]:
    start = f"component.{DOMAIN}.selector.{selector}.options."
    texts = async_get_cached_translations(hass, language, "selector", DOMAIN)
    return {k.removeprefix(start): v for k, v in texts.items() if k.startswith(start)}


async def async_all_labels(hass: HomeAssistant, selector: str) -> list[tuple[str, str]]:
    """Return each key with its label in each language, since users' own may differ."""
    labels: list[tuple[str, str]] = []
    for language in LANGUAGES:
        await async_get_translations(hass, language, "selector", [DOMAIN])
        labels += _labels(hass, selector, language).items()
    return labels


def key_of(hass: HomeAssistant, selector: str, typed: str) -> str | None:
    """Return the key that was typed, as itself or as its label."""
    english = _labels(hass, selector, "en")
    own = _labels(hass, selector, hass.config.language)
    return pick(
        typed, [*((key, key) for key in english), *own.items(), *english.items()]
    )


def setting_key(hass: HomeAssistant, typed: str) -> str:
    """Return the setting that was typed, or else the text, to be refused."""
    key = typed if typed in CATALOG else key_of(hass, "setting", typed)
    return key if key in CATALOG else typed


def label_of(hass: HomeAssistant, selector: str, key: str) -> str:
    """Return one of a selector's options as people see it."""
    return _labels(hass, selector, hass.config.language).get(key, key)


def setting_name(hass: HomeAssistant, key: str) -> str:
    """Return a setting as people see it."""
    return label_of(hass, "setting", key)


def trigger_name(hass: HomeAssistant, key: str) -> str:
    """Return one of our triggers as people see it."""
    texts = async_get_cached_translations(
        hass, hass.config.language, "triggers", DOMAIN
    )
    return texts.get(f"component.{DOMAIN}.triggers.{key}.name", key)


def undone_message(hass: HomeAssistant, key: str) -> str:
    """Return what the Activity page says of a setting that was put back."""
    text = _labels(hass, "activity", hass.config.language).get("undone", "{setting}")
    return text.format(setting=setting_name(hass, key))


def translated(
    hass: HomeAssistant, error: DigitalViewError, input_names: Mapping[str, str]
) -> HomeAssistantError:
    """Return a library's error as Home Assistant shows it, with names for keys."""
    language, details = hass.config.language, dict(error.details)
    if "options" in details:
        labels = {**_labels(hass, "input", language), **input_names}
        options = details["options"].split(", ")
        details["options"] = ", ".join(labels.get(one, one) for one in options)
    for detail in details.keys() & _SELECTORS.keys():
        labels = _labels(hass, _SELECTORS[detail], language)
        keys = details[detail].split(", ")
        details[detail] = ", ".join(labels.get(key, key) for key in keys)
    invalid = isinstance(error, InvalidInputError)
    return (ServiceValidationError if invalid else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key=error.message_key,
        translation_placeholders=details,
    )


def message_of(hass: HomeAssistant, error: HomeAssistantError) -> str:
    """Return an error's text in Home Assistant's language. Its `str` is English."""
    key = f"component.{error.translation_domain}.exceptions.{error.translation_key}"
    texts = async_get_cached_translations(
        hass, hass.config.language, "exceptions", error.translation_domain
    )
    if (text := texts.get(f"{key}.message")) is None:
        return str(error)
    return text.format_map(error.translation_placeholders or {}).rstrip(".")


def failure_of_some(
    hass: HomeAssistant, failures: list[tuple[str, HomeAssistantError]], total: int
) -> HomeAssistantError:
    """Return one error that names each monitor that has failed, and the cause."""
    invalid = all(isinstance(error, ServiceValidationError) for _, error in failures)
    names: dict[str, list[str]] = {}
    for name, error in failures:
        names.setdefault(message_of(hass, error), []).append(name)
    causes = (f"{', '.join(these)}: {cause}" for cause, these in names.items())
    return (ServiceValidationError if invalid else HomeAssistantError)(
        translation_domain=DOMAIN,
        translation_key="some_failed",
        translation_placeholders={
            "failed": str(len(failures)),
            "total": str(total),
            "causes": ". ".join(causes),
        },
    )
