"""Uses an installed wheel, and installs the integration into a new folder."""

from importlib import metadata, util
import json
from pathlib import Path
import subprocess
import sys

COMMAND = Path(sys.executable).with_name("digital-view")
MAIN_JOB = {"volume": 70, "backlight": 40, "mute": True, "scaling_mode": "16_9"}


def expect(what: str, found: object, wanted: object) -> None:
    """End the program unless the two are equal."""
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok  {what}")


def command(*arguments: object) -> dict[str, object]:
    """Run `digital-view`, and return its result."""
    words = map(str, (COMMAND, *arguments, "--json", "--quiet"))
    return dict(json.loads(subprocess.check_output(list(words))))


def main(config: Path) -> None:
    """Run the checks."""
    files = {str(file) for file in metadata.files("digitalview") or ()}
    tops = {f.partition("/")[0] for f in files if ".dist-info/" not in f} - {".."}
    expect("one top-level package", tops, {"digitalview"})
    expect("it is typed", "digitalview/py.typed" in files, True)
    expect("no Home Assistant is needed", util.find_spec("homeassistant"), None)

    simulate = [str(COMMAND), "simulate", "cpx2_173", "--quiet"]
    with subprocess.Popen(simulate, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            assert simulator.stdout
            port = simulator.stdout.readline().strip()
            for key, value in MAIN_JOB.items():
                command("set", port, key, value)
            values = command("get", port)
        finally:
            simulator.terminate()
    wanted = {**MAIN_JOB, "input_status": "vga_1"}
    expect("the main job", {key: values[key] for key in wanted}, wanted)

    config.mkdir()
    (config / "configuration.yaml").touch()
    done = command("install", config)
    expect("the installed version", done["version"], metadata.version("digitalview"))
    blueprint = config / "blueprints/automation/digital_view/night_dimming.yaml"
    expect("it has written blueprints", blueprint.is_file(), True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
