"""What the guard lets out before an answer, as each model hears it at each speed.

Everything is played on both of the simulator's receivers.
"""

from dataclasses import replace
from functools import cache
from itertools import product

import pytest

from custom_components.digital_view.digitalview.protocol import commands as c
from custom_components.digital_view.digitalview.simulator import (
    MODELS,
    Monitor,
    mishear,
)
from custom_components.digital_view.digitalview.simulator.grammar import (
    Parser,
    grammar_of,
)
from custom_components.digital_view.digitalview.simulator.scom import FrameReader
from custom_components.digital_view.digitalview.simulator.telnet import Telnet
from custom_components.digital_view.digitalview.transport.guard import Guard, Trust
from custom_components.digital_view.digitalview.transport.journal import Journal
from custom_components.digital_view.digitalview.transport.probes import (
    PROBES,
    TELNET_PROBE,
)

from .speeds import ARROWS, PAIRINGS, STRAY_KEYS

# At 48 times a board's speed, these steps still reach every bit that is sent.
SAMPLING_POINTS = [0.44 + step / 100 for step in range(13)]
RECEIVERS = list(product(SAMPLING_POINTS, (False, True)))
REQUESTS = [
    *(replace(c.HELLO, sent_as=frame) for frame in PROBES),
    replace(c.HELLO, sent_as=TELNET_PROBE, for_telnet=True),
]


def escaped():
    """Return what reaches the line when frames are escaped for a telnet server."""
    guard = Guard(None, Journal(), Trust.FOUND)
    guard.telnet_answered()
    frames = (one for one in REQUESTS if one.sent_as.startswith(b"\x07"))
    sent = [guard.release(replace(one, escaped=True), None) for one in frames]
    return {Telnet().feed(one)[0] for one in sent if one}


def released(baud, trust=Trust.NONE):
    """Return what a guard lets out for ever, and what only a few times."""
    always, a_few_times = set(), set()
    for request in REQUESTS:
        guard = Guard(baud, Journal(), trust)
        sent = [guard.release(request, None) for _ in range(STRAY_KEYS + 2)]
        assert sent[-1] == sent[-2]
        always.add(sent[-1])
        a_few_times.update(sent)
    return always - {None}, a_few_times - always - {None}


def is_change(model, form, command):
    """A value that a setting does not have is ignored."""
    argument = command[form.argument_at :].decode("latin-1")
    return form.kind != "query" and form.run(Monitor(model), argument) is not None


@cache
def outcome(heard):
    """Return what the models do on these bytes, and the bytes of an open command."""
    deeds, is_open = set(), False
    for key, model in MODELS.items():
        parser, grammar = Parser(), grammar_of(model, frozenset())
        found = [one for byte in heard if (one := parser.feed(byte, grammar))]
        deeds.add(tuple(one[0].name for one in found if is_change(key, *one)))
        is_open |= parser.is_in_command
    opcodes = [place for place, byte in enumerate(heard) if byte >= 0x80]
    return deeds, heard[opcodes[-1] :] if is_open else b""


def check(always, a_few_times, board, server):
    for point in RECEIVERS:
        probes = [
            (sent.hex(" "), mishear(sent, server, board, *point), keys)
            for keys, group in enumerate((always, a_few_times))
            for sent in group
        ]
        for sent, heard, _ in probes:
            reader = FrameReader()
            frames = filter(None, (reader.feed(byte, 0.0) for byte in heard))
            assert not any(frame.intact for frame in frames), (sent, point)
        # A probe can finish a command that earlier ones began, so try every such start.
        starts = [b""]
        for start in starts:
            for sent, heard, keys in probes:
                deeds, left = outcome(start + heard)
                for done in deeds:
                    assert set(done) <= ARROWS, (start, sent, point)
                    assert len(done) <= keys, (start, sent, point)
                if left not in starts:
                    starts.append(left)


@pytest.mark.parametrize(("board", "server"), PAIRINGS)
def test_through_a_server_with_its_own_speed(board, server):
    check(*released(None), board, server)


@pytest.mark.parametrize(("board", "server"), PAIRINGS)
def test_through_a_telnet_server_that_takes_some_bytes_out(board, server):
    always, a_few_times = (
        {Telnet().feed(sent)[0] for sent in group} for group in released(None)
    )
    check(always, a_few_times, board, server)
    # A server that has greeted gets these in place of the others.
    check(always, escaped(), board, server)


@pytest.mark.parametrize(
    ("baud", "trust"), [(9600, Trust.NONE), (None, Trust.ENVELOPE)]
)
def test_from_a_port_at_the_fast_rate_to_a_slow_board(baud, trust):
    check(*released(baud, trust), 2400, 9600)


def test_a_stored_monitor_is_called_with_no_other_frames_than_a_search_has():
    always, a_few_times = released(None)
    assert released(None, Trust.FOUND) == (
        always | a_few_times - {TELNET_PROBE},
        {TELNET_PROBE},
    )


@pytest.mark.parametrize("baud", [None, 9600])
@pytest.mark.parametrize("trust", Trust)
def test_a_frame_is_never_padded_and_one_address_needs_a_known_speed(baud, trust):
    frames = [one for one in set.union(*released(baud, trust)) if 0x07 in one]
    assert all(one in PROBES and one[0] == 0x07 for one in frames)
    is_known = baud or trust is Trust.ENVELOPE
    assert {one[1] for one in frames} == {0xFF, *range(16 if is_known else 0)}


def test_nothing_at_the_slow_rate_is_a_command_to_a_fast_board():
    """So the guard holds nothing back there."""
    heard = {
        byte
        for sent, point in product(range(256), RECEIVERS)
        for byte in mishear(bytes([sent]) * 2, 2400, 9600, *point)
    }
    assert heard == {0x00, 0x78, 0x80, 0xF8}
    for bytes_ in product(heard, repeat=4):
        assert outcome(bytes(bytes_))[0] == {()}


def test_at_the_right_speed_padding_changes_no_command():
    for frame, probe in PROBES.items():
        sent = probe.padded or frame
        assert frame in sent
        assert set(sent.replace(frame, b"")) <= set(range(0x80)) - {0x06, 0x07, 0x15}
        assert outcome(sent)[0] == outcome(frame)[0]
        assert outcome(frame)[0] <= {(), ("acknowledge",), ("power",)}


@pytest.mark.parametrize("baud", [None, 9600])
def test_all_else_waits_for_an_answer(baud):
    guard, reset = Guard(baud, Journal()), c.FACTORY_RESET.start()
    others = [
        reset,
        c.VOLUME.query(),
        replace(c.HELLO, sent_as=b"\xff\xfb\x2c", for_telnet=True),
        replace(c.MAKER.query(), escaped=True),
    ]
    for request, address in product(others, (None, 0, 0xFF)):
        assert guard.release(request, address) is None
    guard.monitor_answered()
    assert guard.release(reset, None) == b"\xce"
    guard.monitor_lost()
    assert guard.release(reset, None) is None


def test_the_stray_keys_are_shared_by_all_probes_and_connections():
    journal, (_, a_few_times) = Journal(), released(None)
    sent = [
        Guard(None, journal).release(request, None) for request in REQUESTS[:-1] * 3
    ]
    assert sum(one in a_few_times for one in sent) == STRAY_KEYS
