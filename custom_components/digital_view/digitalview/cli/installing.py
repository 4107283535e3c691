"""The install command."""

from argparse import ArgumentParser, Namespace
import asyncio

from ..bundle import version
from ..install import install_blueprints, install_integration
from .console import Console
from .kinds import file_path
from .options import Add

_KEPT = "kept, because it was edited. Delete it and install again to get ours."


def add_install(add: Add) -> ArgumentParser:
    """Add `install` to the parser."""
    command = add(
        "install",
        "put the integration and its blueprints into Home Assistant",
        "An older version is replaced as a whole. Blueprints that you edited are kept.",
        "~/.homeassistant",
        "/config --blueprints-only",
    )
    command.add_argument(
        "config_dir",
        type=file_path,
        metavar="CONFIG_DIR",
        help="the folder that holds configuration.yaml",
    )
    command.add_argument(
        "--blueprints-only",
        action="store_true",
        help="leave the integration alone, for example to the Marketplace",
    )
    command.set_defaults(command=install)
    return command


async def install(args: Namespace, console: Console) -> None:
    """Install, and say what became of each part."""
    config, folder, lines = args.config_dir, None, []
    release = await asyncio.to_thread(version)
    if not args.blueprints_only:
        folder = str(await asyncio.to_thread(install_integration, config))
        lines.append(f"Installed version {release} in {folder}.")
    blueprints = await asyncio.to_thread(install_blueprints, config)
    lines += [
        f"Blueprint {name}: {_KEPT if outcome == 'kept' else outcome}"
        for name, outcome in blueprints.items()
    ]
    lines.append(
        "Restart Home Assistant to load it."
        if folder
        else "Reload automations in Home Assistant to use them."
    )
    console.result(
        {"version": release, "integration": folder, "blueprints": blueprints}, lines
    )
