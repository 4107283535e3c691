"""Runs the command line, as `python -m digitalview` or as `python THIS_FOLDER`."""

from importlib import import_module, util
from pathlib import Path
import sys

if not __package__:
    # The folder above cannot go on the path: its select.py would hide Python's.
    spec = util.spec_from_file_location(
        "digitalview", Path(__file__).with_name("__init__.py")
    )
    assert spec is not None
    assert spec.loader is not None
    sys.modules[spec.name] = util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])

sys.exit(import_module(".cli", __package__ or "digitalview").main())
