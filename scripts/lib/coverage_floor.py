"""Fails if a module of a JSON coverage report is under its floor."""

import json
from pathlib import Path
import sys

FLOOR = 95
COMPLETE = "custom_components/digital_view/config_flow.py"


def main(report: Path) -> int:
    """Print each module that falls short, and return the exit code."""
    measured = json.loads(report.read_text())["files"]
    short = 0
    # The folder decides, since a report leaves out some modules that nothing imports.
    for module in sorted(map(str, Path("custom_components").rglob("*.py"))):
        floor = 100 if module == COMPLETE else FLOOR
        found = measured.get(module)
        percent = found["summary"]["percent_covered"] if found else 0
        if percent < floor:
            short += 1
            missed = ", ".join(map(str, found["missing_lines"])) if found else "all"
            print(f"{module}: {percent:.1f}%, under {floor}%. Lines not run: {missed}")
    if not short:
        print(f"Coverage is {FLOOR}% or more in each module, 100% in the config flow.")
    return 1 if short else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
