"""Speaks the English test sentences with Piper, and prints what Whisper hears.

It runs in an environment of its own, which `scripts/speak` builds.
"""

import argparse
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
import re
import sys
import wave

from ctranslate2.converters import TransformersConverter
from faster_whisper import WhisperModel
from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

SENTENCES = Path("tests/sentences/en.tsv")
WHISPER = "openai/whisper-base"
VOICES = ("en_US-ljspeech-medium", "en_US-john-medium", "en_GB-cori-high")
# Each takes the place of "plotter" in turn. Their count shares no factor with the
# voices', so that every voice says every name.
NAMES = ("Plotter", "Chart display", "Helm", "Kitchen monitor", "Kiosk")
# What docs/voice.md tells owners to give Whisper: their names, and a few words.
PROMPT = (
    f"{', '.join(NAMES)}, Radar, Film night. Dim, brighten, mute, unmute, wake, "
    "brightness, backlight, volume, input, signal, HDMI 1, VGA, aspect ratio, "
    "night vision, automatic dimming."
)
_STEADY = SynthesisConfig(noise_scale=0, noise_w_scale=0)  # So that runs differ less.
_SILENCE = 0.5  # Seconds before and after, as in a satellite's recording.
HEADING = (
    "# Model-labelled sentences, in Piper's synthetic voices, as Whisper heard them."
)


def _voice(name: str) -> PiperVoice:
    path = f"en/{name.replace('-', '/')}/{name}.onnx"
    model, config = (
        hf_hub_download("rhasspy/piper-voices", file) for file in (path, f"{path}.json")
    )
    return PiperVoice.load(model, config)


def _whisper() -> WhisperModel:
    """Load it as Home Assistant's Whisper app does: for faster-whisper, in 8 bits."""
    folder = Path(sys.prefix, "whisper")
    if not (folder / "tokenizer.json").exists():
        converter = TransformersConverter(WHISPER, copy_files=["tokenizer.json"])
        converter.convert(str(folder), quantization="int8", force=True)
    return WhisperModel(str(folder), "cpu", compute_type="int8")


def _heard(whisper: WhisperModel, voice: PiperVoice, sentence: str) -> Iterator[str]:
    """Yield the transcript without a prompt, and with one."""
    sound = BytesIO()
    with wave.open(sound, "wb") as file:
        file.setparams((1, 2, voice.config.sample_rate, 0, "NONE", ""))
        silence = bytes(2 * int(_SILENCE * voice.config.sample_rate))
        spoken = (
            chunk.audio_int16_bytes for chunk in voice.synthesize(sentence, _STEADY)
        )
        file.writeframes(b"".join((silence, *spoken, silence)))
    for prompt in (None, PROMPT):
        sound.seek(0)
        segments, _ = whisper.transcribe(
            sound, language="en", temperature=0, initial_prompt=prompt
        )
        yield " ".join(segment.text.strip() for segment in segments)


def main() -> None:
    """Print each sentence's meaning, the name, what was said and what was heard."""
    parser = argparse.ArgumentParser(prog="scripts/speak", description=__doc__)
    parser.add_argument(
        "--shift", type=int, default=0, help="give each sentence another voice and name"
    )
    first = parser.parse_args().shift
    whisper, voices = _whisper(), [_voice(name) for name in VOICES]
    print(HEADING)
    for at, line in enumerate(SENTENCES.read_text().splitlines()[1:], first):
        meaning, sentence = line.split("\t")
        name = NAMES[at % len(NAMES)]
        # Piper would read the colon of "16:9" aloud.
        said = re.sub("(?i)plotter", name.lower(), sentence).replace(":", " by ")
        heard = _heard(whisper, voices[at % len(voices)], said)
        print(meaning, name, said, *heard, sep="\t", flush=True)


if __name__ == "__main__":
    main()
