"""Taking a piece out of Home Assistant, as a later release might."""

from contextlib import contextmanager
from importlib import import_module
import sys
from types import ModuleType

import pytest


@contextmanager
def removed(piece):
    """Take away a `module`, a `module:name` or a `module:Class.attribute`.

    Home Assistant's own modules keep the module or name, as they would if it moved.
    """
    path, _, name = piece.partition(":")
    module = import_module(path)
    owner, _, attribute = name.rpartition(".")
    with pytest.MonkeyPatch.context() as patch:
        if owner:
            patch.delattr(getattr(module, owner), attribute)
        elif name:
            copy = ModuleType(path)
            vars(copy).update(vars(module))
            delattr(copy, name)
            patch.setitem(sys.modules, path, copy)
        else:
            patch.setitem(sys.modules, path, None)
        yield
