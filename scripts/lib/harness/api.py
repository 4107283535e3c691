"""Home Assistant's REST and WebSocket API, as its frontend uses them."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
import itertools
from typing import Any, Self

import aiohttp

type Json = dict[str, Any]


class HarnessError(Exception):
    """Something went wrong that the message explains."""


class Api:
    """One logged-in client."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._session = aiohttp.ClientSession(url)
        self._token = ""
        self._ids = itertools.count(1)
        self._results: dict[int, asyncio.Future[Any]] = {}
        self._listeners: dict[int, Callable[[Json], object]] = {}
        self._reader: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        if self._reader:
            await self._socket.close()
            await self._reader
        await self._session.close()

    async def log_in(self) -> None:
        """Get a token, which loopback clients do without a password."""
        client = f"{self._url}/"
        flow = await self.rest(
            "POST",
            "/auth/login_flow",
            client_id=client,
            redirect_uri=client,
            handler=["trusted_networks", None],
        )
        form = {
            "grant_type": "authorization_code",
            "client_id": client,
            "code": flow["result"],
        }
        async with self._session.post("/auth/token", data=form) as response:
            response.raise_for_status()
            self._token = (await response.json())["access_token"]

    async def rest(self, method: str, path: str, /, **body: object) -> Any:
        """Make one HTTP request."""
        headers = {"Authorization": f"Bearer {self._token}"}
        async with self._session.request(
            method, path, json=body if method == "POST" else None, headers=headers
        ) as response:
            if not response.ok:
                raise HarnessError(f"{method} {path}: {await response.text()}")
            return await response.json()

    async def page(self, path: str) -> str:
        """Fetch what a browser would."""
        async with self._session.get(path, raise_for_status=True) as response:
            return await response.text()

    async def connect(self) -> None:
        """Open the WebSocket."""
        self._socket = await self._session.ws_connect("/api/websocket", max_msg_size=0)
        await self._socket.receive_json()
        await self._socket.send_json({"type": "auth", "access_token": self._token})
        if (answer := await self._socket.receive_json())["type"] != "auth_ok":
            raise HarnessError(f"Home Assistant refused the token: {answer}")
        self._reader = asyncio.create_task(self._read())

    async def ask(self, command: str, /, **fields: object) -> Any:
        """Send a WebSocket command, and return its result."""
        return await self._ask(next(self._ids), command, fields)

    async def call(self, action: str, /, **data: object) -> None:
        """Call an action, and wait until it is done."""
        domain, service = action.split(".")
        await self.ask(
            "call_service", domain=domain, service=service, service_data=data
        )

    async def state(self, entity_id: str) -> str:
        """Return an entity's state."""
        return str((await self.rest("GET", f"/api/states/{entity_id}"))["state"])

    @asynccontextmanager
    async def watching(self, listener: Callable[[Json], object]) -> AsyncIterator[None]:
        """Hand each new state to a listener, as it arrives."""
        number = next(self._ids)
        self._listeners[number] = listener
        await self._ask(number, "subscribe_events", {"event_type": "state_changed"})
        yield
        await self.ask("unsubscribe_events", subscription=number)

    async def until(self, entity_id: str, state: str, *, within: float) -> None:
        """Wait for a state."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + within
        while (now := await self.state(entity_id)) != state:
            if loop.time() > deadline:
                raise HarnessError(
                    f"{entity_id} is {now}, and not {state}, after {within:g} s"
                )
            await asyncio.sleep(0.1)

    async def _ask(self, number: int, command: str, fields: Json) -> Any:
        result = self._results[number] = asyncio.get_running_loop().create_future()
        await self._socket.send_json({"id": number, "type": command, **fields})
        message = await result
        if not message["success"]:
            raise HarnessError(f"{command} {fields}: {message['error']['message']}")
        return message["result"]

    async def _read(self) -> None:
        async for frame in self._socket:
            message = frame.json()
            if message["type"] == "event":
                if state := (message["event"]["data"] or {}).get("new_state"):
                    self._listeners[message["id"]](state)
            elif not (result := self._results.pop(message["id"])).done():
                result.set_result(message)
        for result in self._results.values():
            if not result.done():
                result.set_exception(HarnessError("Home Assistant hung up"))
