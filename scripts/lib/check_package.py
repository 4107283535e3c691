"""Uses an installed wheel, and installs the integration into a new folder."""

import asyncio
from contextlib import suppress
from importlib import metadata, util
import json
from pathlib import Path
import re
import runpy
import subprocess
import sys
from typing import Any

COMMAND = Path(sys.executable).with_name("digital-view")
DOCS = Path(__file__).parents[2] / "docs/library.md"
MAIN_JOB = {"volume": 70, "backlight": 40, "mute": True, "scaling_mode": "16_9"}


def expect(what: str, found: object, wanted: object) -> None:
    """End the program unless the two are equal."""
    if found != wanted:
        sys.exit(f"{what}: expected {wanted!r}, found {found!r}")
    print(f"ok  {what}")


def command(*arguments: object) -> dict[str, Any]:
    """Run `digital-view`, and return its result."""
    words = map(str, (COMMAND, *arguments, "--json", "--quiet"))
    return dict(json.loads(subprocess.check_output(list(words))))


def write_examples(folder: Path) -> list[str]:
    """Write each Python example of the docs into a file, as a user would."""
    texts = re.findall(r"```python\n(.*?)```", DOCS.read_text("utf-8"), re.DOTALL)
    files = [folder / f"example_{number}.py" for number in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text, "utf-8")
    return list(map(str, files))


def run_kiosk(example: str, port: str) -> bool:
    """Run it for some seconds, and tell whether its file has automatic dimming on."""
    program = runpy.run_path(example)["kiosk"](port)
    with suppress(TimeoutError):
        asyncio.run(asyncio.wait_for(program, 20))
    return bool(json.loads(Path("kiosk.json").read_bytes())["memory"]["automatic"])


def main(config: Path) -> None:
    """Run the checks."""
    files = {str(file) for file in metadata.files("digitalview") or ()}
    tops = {f.partition("/")[0] for f in files if ".dist-info/" not in f} - {".."}
    expect("one top-level package", tops, {"digitalview"})
    expect("it is typed", "digitalview/py.typed" in files, True)
    expect("no Home Assistant is needed", util.find_spec("homeassistant"), None)

    examples = write_examples(config.parent)
    mypy = [sys.executable, "-m", "mypy", "--strict", *examples]
    expect("the examples pass mypy --strict", subprocess.call(mypy), 0)
    pytest = [sys.executable, "-m", "pytest", "--quiet", examples[-1]]
    expect("the example of a test passes", subprocess.call(pytest), 0)

    simulate = [str(COMMAND), "simulate", "cpx2_173", "--quiet"]
    with subprocess.Popen(simulate, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            assert simulator.stdout
            port = simulator.stdout.readline().strip()
            for key, value in MAIN_JOB.items():
                command("set", port, key, value)
            values = command("get", port)
            (row,) = command("status", port)["ports"]
            expect("status", (row["connection"], row["level"]), ("ok", 40))
            first = [sys.executable, examples[0], port]
            expect("the first example", subprocess.check_output(first), b"vga_1\n")
            expect("the kiosk example dims", run_kiosk(examples[2], port), True)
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
