"""Prints what this Home Assistant needs to run with its ESPHome integration."""

from homeassistant.const import __version__
from scripts.lib.requirements import _requirements_of, base, components

if __name__ == "__main__":
    demo = [f"homeassistant=={__version__}", *base("demo"), *components("demo")]
    print(*demo, *_requirements_of(["esphome"]), sep="\n")
