"""The install command."""

from argparse import Namespace
import asyncio

from ..bundle import version
from ..install import install_blueprints, install_integration
from .output import Console

_KEPT = "kept, because it was edited. Delete it and install again to get ours."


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
