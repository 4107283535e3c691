"""The library on a simulated monitor, without Home Assistant."""

from contextlib import asynccontextmanager

from custom_components.digital_view.digitalview import Display, probe
from custom_components.digital_view.digitalview.internal import Link
from custom_components.digital_view.digitalview.simulator import serve_pty, serve_tcp


@asynccontextmanager
async def connected(monitor, *, tcp=False, preferences=None, **search):
    """Give a probed display, its link and its port."""
    async with await (serve_tcp if tcp else serve_pty)(monitor) as port:
        line = await probe(port.url, **search)
        async with (
            Link(line.address, line.baud) as link,
            Display(link, line.monitors[0], preferences=preferences) as display,
        ):
            yield display, link, port
