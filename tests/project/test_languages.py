"""Translations and voice files agree with the English ones."""

from collections import Counter
import json
import re

from home_assistant_intents import get_intents, get_languages
import pytest

from custom_components.digital_view.localize import LANGUAGES as KNOWN
from custom_components.digital_view.voice.language import FOLDER as SPOKEN, phrases_of
from homeassistant.util.yaml import load_yaml_dict
from tests.project.test_hassfest import FOLDER, SOURCE, TEXTS, leaves, placeholders

LANGUAGES = ["de", "es", "fr", "nl"]
ENGLISH = load_yaml_dict(SPOKEN / "en.yaml")


def test_the_interface_and_the_voice_have_the_same_languages():
    for files in (FOLDER.glob("translations/*.json"), SPOKEN.glob("??.yaml")):
        assert {path.stem for path in files} == {"en", *LANGUAGES} == set(KNOWN)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_has_every_key_and_placeholder(language):
    texts = json.loads((FOLDER / f"translations/{language}.json").read_text())
    english, own = dict(leaves(TEXTS)), dict(leaves(texts))
    assert own.keys() == english.keys()
    for path, text in own.items():
        assert placeholders(text) == placeholders(english[path]), path
        assert text == text.strip() != "", path
        # The front end takes an apostrophe before a brace for an escape.
        assert not re.search(r"\[%key|<\w|'[{}]", text), path
    # A label that is typed must stand for one option.
    for key in ("input", "setting"):
        labels = Counter(texts["selector"][key]["options"].values())
        assert max(labels.values()) == 1, labels.most_common(1)


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_a_voice_file_is_whole(language):
    path = SPOKEN / f"{language}.yaml"
    own = load_yaml_dict(path)
    assert path.read_text().startswith("# Model-written")
    assert {key: placeholders(text) for key, text in own["answers"].items()} == {
        key: placeholders(text) for key, text in ENGLISH["answers"].items()
    }
    modes = TEXTS["entity"]["select"]["scaling_mode"]["state"]
    assert own["scaling_modes"].keys() == modes.keys()
    code = "".join(text for one, text in SOURCE.items() if "voice" in one.parts)
    for heading in {tag for tags in own["words"] for tag in tags.split()}:
        assert f'"{heading}"' in code or f"{heading.upper()} = auto()" in code
    parts = ("words", "levels", "fractions", "factors", "scaling_modes")
    meanings = Counter(
        phrase
        for part in parts
        for templates in own[part].values()
        for phrase in set(phrases_of(templates))
    )
    twice = [" ".join(phrase) for phrase, count in meanings.items() if count > 1]
    assert not twice, ", ".join(twice)


def test_every_other_language_can_say_that_a_monitor_is_away():
    others = load_yaml_dict(SPOKEN / "others.yaml")
    assert all(placeholders(text) == {"name"} for text in others.values())
    for language in set(get_languages()) - others.keys():
        ours = language.partition("-")[0] in ("en", *LANGUAGES)
        assert ours or "HassLightSet" not in get_intents(language)["intents"], language
