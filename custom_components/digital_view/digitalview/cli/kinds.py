"""Kinds of argument, for argparse's `type`."""

from argparse import ArgumentTypeError
import os
from pathlib import Path
import re

_LONGEST_WAIT = 600


def whole(allowed: range, text: str) -> int:
    """Return a whole number within a range."""
    if not re.fullmatch(r" *[0-9]{1,9} *", text) or int(text) not in allowed:
        raise ArgumentTypeError(
            f"{text!r} is not a number from {allowed[0]} to {allowed[-1]}"
        )
    return int(text)


def seconds(text: str) -> float:
    """Return a time that is not negative."""
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or float(text) > _LONGEST_WAIT:
        raise ArgumentTypeError(f"{text!r} is not 0 to {_LONGEST_WAIT} seconds")
    return float(text)


def file_path(text: str) -> Path:
    """Return a path. An unset shell variable must not mean the current folder."""
    if not text:
        raise ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))  # noqa: PTH111 - Path's raises on ~nobody.
