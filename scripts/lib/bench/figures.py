"""A measured figure, and how it is printed."""

from typing import NamedTuple


class Figure(NamedTuple):
    """One result."""

    work: str
    value: float
    unit: str
    limit: float | None = None
    wire: float | None = None  # What its own bytes need.

    @property
    def missed(self) -> bool:
        """Tell whether it is past its target."""
        return self.limit is not None and self.value > self.limit

    def __str__(self) -> str:
        text = _number(self.value, self.unit)
        if self.wire:
            text += f" ({self.value / self.wire:.2f} x {_number(self.wire, self.unit)})"
        return text


def timed(work: str, seconds: float, wire: float, factor: float) -> Figure:
    """Return a time whose target is a multiple of its bytes' time."""
    return Figure(work, 1000 * seconds, "ms", 1000 * wire * factor, 1000 * wire)


def _number(value: float, unit: str) -> str:
    return f"{value:.{(2 if abs(value) < 10 else 1) * bool(unit)}f} {unit}".strip()


def table(ours: list[Figure], theirs: list[Figure]) -> str:
    """Return the figures side by side, in Markdown."""
    others = {figure.work: str(figure) for figure in theirs}
    rows = [["Work", "digital_view", "Target", "lg_tv_rs232"], ["---"] * 4]
    for figure in ours:
        verdict = "MISSED" if figure.missed else "met"
        limit = figure.limit
        target = "" if limit is None else f"{_number(limit, figure.unit)}, {verdict}"
        rows.append([figure.work, str(figure), target, others.get(figure.work, "")])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
