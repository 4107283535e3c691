"""Simulated monitors on a pty or a TCP port.

This is a second reading of the manuals. It shares no code or table with the
client, so that one misreading cannot pass on both sides. In the comments, (P)
marks what a manual prints and (I) what is inferred. None of it has been
compared with hardware.
"""

from .board import Video
from .bus import Bus
from .device import Device, Flood, Loopback, Noise, Silence
from .faults import Faults
from .models import MODELS
from .monitor import Heard, Monitor
from .port import Port
from .pty_port import PtyPort, serve_pty
from .quirks import Quirks
from .receiver import mishear
from .replay import Habits, Replay, Steps
from .tcp_port import TcpPort, serve_tcp

__all__ = [
    "MODELS",
    "Bus",
    "Device",
    "Faults",
    "Flood",
    "Habits",
    "Heard",
    "Loopback",
    "Monitor",
    "Noise",
    "Port",
    "PtyPort",
    "Quirks",
    "Replay",
    "Silence",
    "Steps",
    "TcpPort",
    "Video",
    "mishear",
    "serve_pty",
    "serve_tcp",
]
