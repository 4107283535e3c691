"""What the answers of the read-only commands mean."""

import re

NO_SIGNAL = "no_signal"

# P. That `98` takes the H and P codes, which are printed only as answers, is I.
INPUTS = {
    "A1": "vga_1",
    "A2": "vga_2",
    "B1": "composite_1",
    "B2": "composite_2",
    "C1": "s_video_1",
    "C2": "s_video_2",
    "D1": "component_1",
    "D2": "component_2",
    "E1": "sdi_1",
    "E2": "sdi_2",
    "F1": "dvi_1",
    "G1": "hd_component_1",
    "H1": "hdmi_1",
    "H2": "hdmi_2",
    "H3": "hdmi_3",
    "P1": "displayport_1",
}
STATUSES = {"00": NO_SIGNAL, **INPUTS}
SCAN_TYPES = {"i": "interlaced", "p": "progressive"}

# The HM 20T07 gives one digit for each window, PIP first (P).
_DIGITS = {"0": "00", "1": "A1", "2": "B1", "3": "C1", "4": "D1", "5": "F1"}


def _windows(text: str) -> tuple[str, str]:
    if len(text) == 2 and text.isdigit():
        return _DIGITS.get(text[1], ""), _DIGITS.get(text[0], "")
    return text[:2].upper(), text[2:4].upper()


def main_status(text: str) -> str | None:
    """Return what the main window shows."""
    return STATUSES.get(_windows(text)[0])


def pip_status(text: str) -> str | None:
    """Return what the picture-in-picture window shows."""
    return STATUSES.get(_windows(text)[1])


def number(text: str) -> int:
    """Return plain hex."""
    return int(text, 16)


def kilohertz(text: str) -> float | None:
    """Return a line frequency, sent in units of 100 Hz. Zero means no signal."""
    return int(text, 16) / 10 or None


def refresh_rate(text: str) -> float | None:
    """Return hertz. Tables say whole hertz and the one example tenths (P)."""
    rate = int(text[:3], 16)
    # No panel runs above 240 Hz, and none below 24 (I).
    return (rate / 10 if rate > 240 else float(rate)) or None


def scan_type(text: str) -> str | None:
    """Return the meaning of the letter after a refresh rate."""
    return SCAN_TYPES.get(text[3].lower()) if int(text[:3], 16) else None


def half_hours(text: str) -> float:
    """Return hours."""
    return int(text, 16) / 2


def hours(text: str) -> int | None:
    """Return Hatteland's three raw bytes, or Marine PC's five decimal digits (P)."""
    if len(text) == 3:
        return int.from_bytes(text.encode("latin-1"))
    return int(text) if re.fullmatch(r" *[0-9]+ *", text) else None


def firmware(text: str) -> str:
    """Return a version with its dots, which a board may or may not send."""
    if "." in text:
        return text
    return ".".join(text[at : at + 2] for at in range(0, len(text), 2))


def envelope_version(text: str) -> str:
    """Return major.minor. The byte before them is the model."""
    return f"{ord(text[1])}.{ord(text[2])}"


def label(text: str) -> str:
    """Return text without padding or control characters."""
    return "".join(c for c in text if " " <= c <= "~").strip()
