"""Replays the `planner` part of diagnostics, so that a night in the field is a test."""

import sys

from custom_components.digital_view.digitalview import policy
from custom_components.digital_view.digitalview.frozen import Map
from custom_components.digital_view.digitalview.policy.apply import apply
from custom_components.digital_view.digitalview.policy.wishes import Now

_KINDS = {
    name: kind
    for path, module in list(sys.modules.items())
    if path.startswith(policy.__name__)
    for name, kind in vars(module).items()
    if isinstance(kind, type)
}


def _rebuilt(value):
    if isinstance(value, list):
        return tuple(map(_rebuilt, value))
    if not isinstance(value, dict):
        return value
    kind, parts = value["kind"], value["of"]
    if kind in ("frozenset", "float"):
        return frozenset(parts) if kind == "frozenset" else float(parts)
    parts = {name: _rebuilt(one) for name, one in parts.items()}
    return Map(parts) if kind in ("Map", "dict") else _KINDS[kind](**parts)


def replayed(trace):
    """Return each event with the wishes after it."""
    wishes, steps = _rebuilt(trace["start"]), []
    for one in trace["events"]:
        wishes = apply(wishes, event := _rebuilt(one), Now(one["time"], one["stamp"]))
        steps.append((event, wishes))
    return steps
