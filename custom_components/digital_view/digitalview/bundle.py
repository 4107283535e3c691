"""The integration's own files, in a checkout or in the wheel. Everything blocks."""

import json
from pathlib import Path
import re
from typing import Any

INTEGRATION = Path("custom_components/digital_view")
LIBRARY = Path(__file__).resolve().parent
FOLDER = "_bundle"  # Where the wheel has the rest, laid out as in a checkout.


def integration() -> Path:
    """Return the integration's folder."""
    bundle = LIBRARY / FOLDER
    return bundle / INTEGRATION if bundle.is_dir() else LIBRARY.parent


def version() -> str:
    """Return the version, which only the integration's manifest states."""
    return str(_read("manifest.json")["version"])


def words() -> dict[str, Any]:
    """Return the English words that Home Assistant shows."""
    return _read("translations/en.json")


def report_address() -> str | None:
    """Return where reports go: by the manifest, or else where pip has got us from."""
    manifest = _read("manifest.json")
    if address := manifest.get("issue_tracker") or manifest.get("documentation"):
        return str(address)
    for record in LIBRARY.parent.glob("digitalview-*.dist-info/direct_url.json"):
        origin = json.loads(record.read_bytes())
        # Never with a login, which may hold a token.
        found = re.fullmatch(r"https://(?:[^/]*@)?([^?#]*)", origin.get("url", ""))
        if found and "vcs_info" in origin:
            return f"https://{found[1].removesuffix('.git')}"
    return None


def _read(name: str) -> dict[str, Any]:
    return dict(json.loads((integration() / name).read_bytes()))
