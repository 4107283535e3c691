"""Power, acknowledges, quirks and the envelope."""

import asyncio
import random

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Quirks

from .helpers import Tap, ask, frame, value

SP = "sp_1920_dual_hdmi"
ATTN, ACK, NAK = 0x07, 0x06, 0x15


@pytest.mark.parametrize(
    ("quirks", "command", "reply"),
    [
        (Quirks(no_c4=True), b"\xc481", b""),
        (Quirks(no_cb=True), b"\xcb1", b""),
        (Quirks(no_cb=True), b"\xc4CB", b"\xc4CB0"),
        (Quirks(board_number="49999"), b"\xcb1", b"\xcb149999"),
        (Quirks(acknowledges_off=True), b"\x81?", b""),
        (Quirks(echo_everything=True), b"\xfe\x81?", b"\xfe\x81?32"),
        (Quirks(echo_everything=True, acknowledges_off=True), b"\x81?", b"\x81?"),
        (Quirks(echo_only_sets=True), b"\x8110\x81?", b"\x8110\x81?10"),
        (Quirks(input_status_width=2), b"\xc9", b"\xc9H1"),
        (Quirks(input_status_width=8), b"\xc9", b"\xc9H1000000"),
        (Quirks(refresh_in_tenths=True), b"\xba", b"\xba258p"),
        (Quirks(no_scan_letter=True), b"\xba", b"\xba03C"),
        (Quirks(lower_case=True), b"\xe0L?\x8cA\x98?", b"\xe0L?fff\x8cAa\x98?H1"),
        (Quirks(no_12_bit=True), b"\xe0L123\xe0?", b"\xe0L123NIL\xe0?64"),
        (Quirks(without=frozenset({"mute"})), b"\x80m?\xc480", b"\xc4801"),
        (Quirks(clamps=True), b"\x81FF", b"\x81FF64"),
    ],
)
async def test_quirk(quirks, command, reply):
    monitor = Monitor(SP, quirks=quirks)
    assert ask(monitor, command) == reply
    assert ask(Monitor(SP), command) != reply


async def test_the_log_tells_what_was_applied():
    monitor = Monitor(SP)
    seen = []
    monitor.on_heard = seen.append
    ask(monitor, b"\x81?\x81FF\x81+\x81R\xbd")
    assert [one[1:] for one in seen] == [
        (b"\x81?", "brightness", "query", True),
        (b"\x81FF", "brightness", "set", False),
        (b"\x81+", "brightness", "step", True),
        (b"\x81R", "brightness", "reset", True),
        (b"\xbd", "close_menu", "action", True),
    ]
    assert (monitor.heard, monitor.writes) == (seen, seen[2:])


async def test_refusal_and_nonsense_touch_one_name():
    monitor = Monitor(SP)
    monitor.refuses.add("volume")
    monitor.nonsense["brightness"] = b"zz"
    assert ask(monitor, b"\x80a01\x81?\x80m?") == b"\x81?zz\x80m?1"
    assert monitor["volume"] == 50


async def test_acknowledges_and_serial_control():
    monitor = Monitor("cpx2_173")
    assert value(monitor, b"\xc10") == "0"
    assert value(monitor, b"\x80m0") is None
    assert not monitor.audio_on
    assert value(monitor, b"\xc11") == "1"
    assert value(monitor, b"\xc12") == "2"
    assert ask(monitor, b"\xc11\x80m1") == b""
    assert not monitor.audio_on
    assert value(monitor, b"\xc13") == "3"
    assert value(monitor, b"\x80m?") == "0"


@pytest.mark.parametrize(
    ("standby", "answers"),
    [
        ("all", ["32", "0", "1"]),
        ("power_only", [None, "0", "1"]),
        ("silent", [None] * 3),
    ],
)
async def test_standby(standby, answers):
    monitor = Monitor(SP, quirks=Quirks(standby=standby))
    assert value(monitor, b"\xc80") == "0"
    assert [value(monitor, one) for one in (b"\x81?", b"\xc8?", b"\xc81")] == answers
    assert monitor.light_history == [0.0, 1.0]


async def test_warm_up_follows_soft_power_and_mains():
    monitor = Monitor(SP, quirks=Quirks(warm_up=3))
    ask(monitor, b"\xc80")
    assert value(monitor, b"\xc81") == "1"
    for _ in range(2):
        await asyncio.sleep(2.9)
        assert value(monitor, b"\x81?") is None
        await asyncio.sleep(0.2)
        assert value(monitor, b"\x81?") == "32"
        monitor.cut_mains()
        monitor.restore_mains()


async def test_a_power_cut():
    monitor = Monitor("avp_1600")
    monitor["backlight"] = 51
    monitor.cut_mains()
    assert ask(monitor, b"\xe0?") == b""
    monitor.restore_mains()
    monitor.cut_mains()
    monitor.line = tap = Tap()
    monitor.restore_mains(forget=True, acknowledges=False, noise=b"\x00\xfe")
    assert monitor.light_history == [0.2, 0, 0.2, 0, 1]
    assert (tap.data, monitor["acknowledge"], monitor.heard) == (b"\x00\xfe", "0", [])


async def test_the_state_at_power_up_is_a_setting():
    monitor = Monitor(SP)
    monitor["power_up_state"] = "0"
    monitor.cut_mains()
    monitor.restore_mains()
    assert (monitor["power"], monitor.light) == ("0", 0)


async def test_the_envelope_sets_backlight_and_knob():
    monitor = Monitor("hm_20t07", address=3)
    assert ask(monitor, frame(ATTN, 3, b"BRT", b"?")) == frame(ACK, 3, b"BRT", b"?")
    assert ask(monitor, frame(ATTN, 3, b"POT", b"\0")) == frame(ACK, 3, b"POT", b"\0")
    assert ask(monitor, frame(ATTN, 3, b"POT", b"\1")) == b""
    assert ask(monitor, frame(ATTN, 4, b"BRT", b"\0")) == b""
    assert (monitor.light, monitor["front_knob"]) == (0x3F / 255, 0)


@pytest.mark.parametrize(
    ("request_", "reply"),
    [
        (frame(ATTN, 0, b"MAN")[:-1] + b"\0", frame(NAK, 0, b"MAN")),
        (frame(ATTN, 0, b"MCC", b"\xce")[:-1] + b"\0", frame(NAK, 0, b"MCC", b"\xce")),
        (frame(ATTN, 0, b"MCC", b"0" * 75), frame(NAK, 0, b"MCC")),
        (frame(ATTN, 0, b"BRT"), frame(NAK, 0, b"BRT")),
        (frame(ATTN, 0, b"XYZ"), frame(NAK, 0, b"XYZ")),
    ],
)
async def test_a_bad_frame_gets_a_nak(request_, reply):
    monitor = Monitor("hm_20t07")
    assert ask(monitor, request_) == reply
    assert monitor.heard == []


async def test_a_frame_that_breaks_off_is_forgotten():
    monitor = Monitor("hm_20t07")
    assert ask(monitor, b"junk\x07\xffM") == b""
    await asyncio.sleep(0.05)
    assert ask(monitor, frame(ATTN, 0, b"MAN")) == frame(ACK, 0, b"MAN", b"JHD")


@pytest.mark.parametrize(
    ("quirks", "reply"),
    [
        (Quirks(), b""),
        (Quirks(mcc_silence="echo"), frame(ACK, 0, b"MCC", b"\xe0?")),
        (Quirks(mcc_silence="nak"), frame(NAK, 0, b"MCC", b"\xe0?")),
        (Quirks(no_mcc=True), frame(NAK, 0, b"MCC")),
    ],
)
async def test_the_envelope_when_the_controller_is_silent(quirks, reply):
    monitor = Monitor("hm_20t07", quirks=quirks)
    assert ask(monitor, frame(ATTN, 0, b"MCC", b"\xe0?")) == reply


async def test_the_marine_pc_answers_only_mcc_at_ff():
    monitor = Monitor("marine_pc")
    assert ask(monitor, frame(ATTN, 0, b"MCC", b"\x81?")) == b""
    assert ask(monitor, frame(ATTN, 0xFF, b"MAN") + b"\x81?") == b""
    assert value(monitor, b"\x81?") == "80"


@pytest.mark.parametrize("model", MODELS)
async def test_random_commands_never_wedge_a_monitor(model):
    monitor, chance = Monitor(model), random.Random(1)
    for _ in range(20_000):
        argument = chance.choices(b"0011234ABEFJLPSRaimno+-=?\n", k=chance.randrange(7))
        command = bytes([chance.randrange(0x80, 0x100), *argument])
        wrap = monitor.model.envelope
        ask(monitor, frame(ATTN, 0xFF, b"MCC", command) if wrap else command)
    assert len(monitor.writes) > 500
    monitor.restore_mains(forget=True)
    assert value(monitor, b"\x81?") in ("80", "32")
