"""Playing a recording."""

import pytest

from custom_components.digital_view.digitalview.simulator import Replay, serve_pty
from tests.support.printed import BEIJER, HATTELAND, MARINE_PC, PLAIN

from .helpers import ask, connect, frame


@pytest.mark.parametrize("printed", [PLAIN, MARINE_PC, HATTELAND, BEIJER])
async def test_a_recording_is_played_byte_for_byte(printed):
    replay = Replay(9600, [(sent, received, 0) for sent, received, _ in printed])
    for sent, received, _ in reversed(printed):
        assert ask(replay, sent) == received


async def test_answers_come_in_turn_after_their_delay():
    replay = Replay(2400, [(b"\xc9", b"", 1), (b"\xc9", b"\xc9A1\r", 0.1)])
    async with await serve_pty(replay) as port, connect(port) as client:
        replies = [await client.ask(b"\xc9") for _ in range(3)]
    assert replies == [b"", b"\xc9A1\r", b"\xc9A1\r"]
    assert client.times[0] == pytest.approx(0.1 + 2 / 240, abs=1e-5)


async def test_a_set_changes_the_recorded_query():
    replay = Replay(2400, [(b"\xe0?", b"\xe0?64", 0), (b"\xe0L?", b"\xe0L?NIL", 0)])
    assert ask(replay, b"\xe01F") == b"\xe01F1F"
    assert ask(replay, b"\xe0L123\x8150") == b""
    assert ask(replay, b"\xe0?") == b"\xe0?1F"


async def test_a_set_inside_the_envelope():
    def mcc(data):
        return frame(0x07, 0xFF, b"MCC", data)

    def ack(data):
        return frame(0x06, 0x03, b"MCC", data)

    replay = Replay(9600, [(b"\x81?", b"", 0), (mcc(b"\x81?"), ack(b"\x81?80"), 0.1)])
    assert ask(replay, mcc(b"\x8122")) == ack(b"\x812222")
    assert ask(replay, mcc(b"\x81?")) == ack(b"\x81?22")
