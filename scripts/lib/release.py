"""Builds the zip for a manual install, to be unpacked beside configuration.yaml."""

import argparse
import json
from pathlib import Path
import re
from typing import Any
import zipfile

ROOT = Path(__file__).resolve().parents[2]
MANIFEST = Path("custom_components/digital_view/manifest.json")


def manifest(url: str | None, owners: list[str]) -> str:
    """Return the manifest with the project's address, in hassfest's order."""
    fields: dict[str, Any] = json.loads((ROOT / MANIFEST).read_bytes())
    if url:
        fields.update(documentation=url, issue_tracker=f"{url}/issues")
    fields["codeowners"] = owners or fields["codeowners"]
    keys = sorted(fields, key=lambda key: (key != "domain", key != "name", key))
    return json.dumps({key: fields[key] for key in keys}, indent=2) + "\n"


def build(output: Path, manifest_text: str) -> None:
    """Write the zip."""
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(str(MANIFEST), manifest_text)
        archive.write(ROOT / "LICENSE", MANIFEST.with_name("LICENSE"))
        for path in sorted((ROOT / MANIFEST.parent).rglob("*")):
            name = path.relative_to(ROOT)
            hidden = any(part.startswith((".", "__pycache__")) for part in name.parts)
            if path.is_file() and not hidden and name != MANIFEST:
                archive.write(path, name)


def main() -> None:
    """Read the arguments, and build."""
    parser = argparse.ArgumentParser(prog="scripts/release", description=__doc__)
    parser.add_argument("--output", type=Path, default=ROOT / "dist/digital_view.zip")
    parser.add_argument("--url", help="the repository's public address")
    parser.add_argument("--codeowner", action="append", default=[], metavar="@NAME")
    parser.add_argument(
        "--in-place",
        action="store_true",
        help="write both into this checkout's manifest too, as HACS requires",
    )
    args = parser.parse_args()
    url = args.url and args.url.rstrip("/")
    if url and not re.fullmatch(r"https://\S+", url):
        parser.error("--url must start with https://")
    if not all(re.fullmatch(r"@[\w/-]+", owner) for owner in args.codeowner):
        parser.error("--codeowner takes a name that starts with @")
    text = manifest(url, args.codeowner)
    build(args.output, text)
    if args.in_place:
        (ROOT / MANIFEST).write_text(text)
    print(args.output)


if __name__ == "__main__":
    main()
