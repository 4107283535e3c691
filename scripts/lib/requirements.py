"""Prints what an environment needs: `requirements.py base|components GROUP`.

GROUP is a dependency group of pyproject.toml. `base` runs on a bare Python, and
`components` once the base is installed.
"""

from collections.abc import Iterable
from importlib.resources import files
import json
from pathlib import Path
import sys
import tomllib

ROOT = Path(__file__).parents[2]
MANIFEST = json.loads(
    (ROOT / "custom_components/digital_view/manifest.json").read_text()
)


def base(environment: str) -> list[str]:
    """Return the requirements that bring Home Assistant itself."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    return [*project["dependency-groups"][environment], *MANIFEST["requirements"]]


def components(environment: str) -> list[str]:
    """Return the requirements of the components that get set up or imported."""
    # `usb` imports `hassio` without depending on it.
    domains = {*MANIFEST["dependencies"], "hassio", "conversation"}
    if environment != "test":
        from homeassistant.bootstrap import DEFAULT_INTEGRATIONS
        from homeassistant.const import Platform

        domains |= {*DEFAULT_INTEGRATIONS, *Platform, "isal", "logbook", "lg_tv_rs232"}
    return _requirements_of(domains)


def _requirements_of(domains: Iterable[str]) -> list[str]:
    waiting, seen, found = set(domains), set(), set()
    while waiting:
        seen.add(domain := waiting.pop())
        path = files("homeassistant") / "components" / domain / "manifest.json"
        manifest = json.loads(path.read_text())
        found.update(manifest.get("requirements", []))
        waiting |= set(manifest.get("dependencies", [])) - seen
    return sorted(found)


if __name__ == "__main__":
    part, environment = sys.argv[1:]
    print(*{"base": base, "components": components}[part](environment), sep="\n")
