"""A plugin of pytest that keeps the quick run quick, with shortcuts and fewer cases.

Left to the soak are the tests that are marked `soak`, and all but a few cases of a
test that is marked `sampled`. Every other test runs whole.
"""

from collections import Counter, defaultdict
from copy import copy
from functools import cache

from hassil import intents
import pytest

from custom_components.digital_view.digitalview.simulator.wire import Wire
from tests.support.home import Home

_BURST = 0.03  # Seconds. A timer and a write for each byte would double the run time.
_PROBED = {}
_parsed = cache(intents.parse_sentence)


def pytest_addoption(parser):
    parser.addoption(
        "--cases",
        choices=["quick", "rest", "all"],
        default="all",
        help="the quick run's cases, those that it leaves out, or both",
    )
    parser.addoption(
        "--no-shortcuts",
        action="store_true",
        help="send each byte by itself, and probe each monitor",
    )


@pytest.fixture(autouse=True)
def _shortcuts(request, monkeypatch):
    if not request.config.getoption("no_shortcuts"):
        monkeypatch.setattr(Wire, "latency", _BURST)
        monkeypatch.setattr(Home, "probed", _PROBED)
        monkeypatch.setattr(intents, "parse_sentence", _parse_sentence)


def _parse_sentence(text, **more):
    """Spare each new Assist the parsing. It gets a copy, into which it compiles."""
    return copy(_parsed(text, **more))


def _values(case):
    """Return the value that a case has on each axis of its grid."""
    axes = (mark.args[0] for mark in case.iter_markers("parametrize"))
    names = (axis.split(",") if isinstance(axis, str) else axis for axis in axes)
    return {
        (place, *(id(case.callspec.params[name.strip()]) for name in axis))
        for place, axis in enumerate(names)
    }


def _quick(cases):
    """Return the cases of one test that the quick run has. They differ all they can."""
    first, count = cases[0], len(cases)
    if first.get_closest_marker("soak"):
        return []
    if sampled := first.get_closest_marker("sampled"):
        (count,) = sampled.args
    if count >= len(cases):
        return cases
    chosen, uses = [], Counter()
    for place in range(count):
        start = len(cases) * place // count
        others = (one for one in cases[start:] + cases[:start] if one not in chosen)
        chosen.append(
            min(others, key=lambda one: sum(map(uses.__getitem__, _values(one))))
        )
        uses.update(_values(chosen[-1]))
    return chosen


@pytest.hookimpl(trylast=True)  # The snapshots' plugin has to see them all.
def pytest_collection_modifyitems(config, items):
    if (wanted := config.getoption("cases")) == "all":
        return
    tests = defaultdict(list)
    for case in items:
        tests[case.path, case.originalname].append(case)
    quick = {case for cases in tests.values() for case in _quick(cases)}
    kept = quick if wanted == "quick" else set(items) - quick
    config.hook.pytest_deselected(items=[case for case in items if case not in kept])
    items[:] = [case for case in items if case in kept]
