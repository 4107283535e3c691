"""The rows of the command tables, with values taken from the manuals."""

import pytest

from custom_components.digital_view.digitalview.simulator import MODELS, Monitor, Video

from .helpers import ask, value

CLASSIC, CPX2, HM = "generic_classic", "cpx2_173", "hm_20t07"
AVP, SP, DVS = "avp_1600", "sp_1920_dual_hdmi", "dvs_1600"


@pytest.mark.parametrize(
    ("model", "name", "code", "low", "high", "default"),
    [
        (CLASSIC, "volume", b"\x80a", 0x00, 0x1E, 0x0F),
        (CLASSIC, "volume", b"\x80A", 0x00, 0x1E, 0x0F),
        (CLASSIC, "brightness", b"\x81", 0x4E, 0xB2, 0x80),
        (CLASSIC, "contrast", b"\x82a", 0x1C, 0xE4, 0x80),
        (CLASSIC, "saturation", b"\x83", 0x01, 0xFF, 0x80),
        (CLASSIC, "hue", b"\x84", 0x53, 0x9F, 0x79),
        (CLASSIC, "red_level", b"\xb4", 0x9C, 0xFF, 0xEC),
        (CPX2, "hue", b"\x84", 0x53, 0x9F, 0x79),
        ("marine_pc", "hue", b"\x84", 0x53, 0x9F, 0x80),
        (HM, "contrast", b"\x82A", 0x00, 0xFF, 0x80),
        (AVP, "green_level", b"\xb5", 0x80, 0xFF, 0xFF),
        (AVP, "backlight", b"\xe0", 0x00, 0xFF, 0xFF),
        (DVS, "contrast", b"\x82a", 0x40, 0xFF, 0x80),
        (SP, "blue_level", b"\xb6", 0x00, 0xFF, 0x80),
        (SP, "backlight", b"\xe0", 0x00, 0x64, 0x64),
        (SP, "minimum_backlight", b"\xee\x5c", 0x00, 0x32, 0x19),
    ],
)
async def test_a_level_keeps_to_its_range(model, name, code, low, high, default):
    monitor = Monitor(model)
    if name in ("saturation", "hue"):
        monitor["input"] = "B1"
    assert value(monitor, code + b"?") == f"{default:02X}"
    for limit, inward, outward, way in ((low, b"+", b"-", 1), (high, b"-", b"+", -1)):
        assert value(monitor, code + b"%02x" % limit) == f"{limit:02X}"
        assert value(monitor, code + outward) == f"{limit:02X}"
        if 0 <= limit - way <= 0xFF:
            assert value(monitor, code + b"%02X" % (limit - way)) is None
            assert not monitor.heard[-1].applied
        assert value(monitor, code + inward) == f"{limit + way:02X}"
        assert monitor[name] == limit + way
    assert value(monitor, code + b"r") == f"{default:02X}"


@pytest.mark.parametrize(
    ("model", "dialogue"),
    [
        (CLASSIC, {b"\x8cA": "A", b"\x8c4": None, b"\x8c?": "A", b"\x8cR": "1"}),
        (CLASSIC, {b"\x860123": "0123", b"\x86+": "0124", b"\x86R": None}),
        (CLASSIC, {b"\x98-": "G1", b"\x98+": "A1", b"\x98H1": None}),
        (CLASSIC, {b"\x98B1": "B1", b"\x8aF1": "F1", b"\x8aF0": None, b"\x8a+": "F2"}),
        (CLASSIC, {b"\x9300": "00", b"\x93-": "00", b"\x9304": None, b"\x93FF": "3C"}),
        (CLASSIC, {b"\xb1F88": "F88", b"\xb1F87": None, b"\x9dL": "L"}),
        (CLASSIC, {b"\x9bS": "0", b"\x98C1": "C1", b"\x9bs": "1"}),
        (CLASSIC, {b"\xf7": "", b"\xbb": "1", b"\xbd": "1", b"\xfa": ""}),
        (CLASSIC, {b"\xc3": "1", b"\x98F1": "F1", b"\xc5": "0", b"\xc9": "F100"}),
        (CLASSIC, {b"\xa601": "01", b"\xe3": "1", b"\xc9": "B1A1"}),
        (CLASSIC, {b"\xe3": "0", b"\xc61": "1", b"\xc6?": None, b"\xc12": None}),
        (CLASSIC, {b"\xcb0": None, b"\xc4CB": "0", b"\xc48c": "1", b"\x81m": None}),
        (CLASSIC, {b"\xc4EE41": "1", b"\xc4EE5C": "0", b"\xee\x411": "1"}),
        (CPX2, {b"\x81m": "B2", b"\x81n": "4E", b"\xe6+": "0B4", b"\xe612D": None}),
        (CPX2, {b"\x82aiF150": "50", b"\x82a?": "80", b"\x82aoF1": "50"}),
        (CPX2, {b"\x81iF150": "50", b"\x98F1": "F1", b"\x81?": "50"}),
        (CPX2, {b"\x81iH150": None, b"\x81iA100": None, b"\x83oA1": None}),
        (CPX2, {b"\x83iB122": "22", b"\x83oB1": "22", b"\x83?": None}),
        (CPX2, {b"\xe8iA1311": "11", b"\xe8?": "80", b"\xb33": "3", b"\xe8oA13": "11"}),
        (HM, {b"\xa02A": "A", b"\x8e3": "3", b"\x8e4": None, b"\xcd1": "1"}),
        (HM, {b"\xc9": "01", b"\x985": "5", b"\x98A1": None, b"\xe0?": None}),
        (HM, {b"\xcb0": "0102", b"\xcc1": "70", b"\xc205": "05", b"\xb7": "640"}),
        (AVP, {b"\xcb1": "41722", b"\xc8?": None, b"\xc9": None, b"\xc4EE": "0"}),
        (AVP, {b"\xe1S": "1", b"\xe10": "0", b"\xe1s": "0", b"\xe1R": "1"}),
        (AVP, {b"\xb490": "90", b"\xb31": "1", b"\xb4?": "FF", b"\xb3r": "4"}),
        (AVP, {b"\xf61": "1", b"\xf6?": "1"}),
        (DVS, {b"\xc3": "1", b"\x98F1": "F1", b"\xc5": None, b"\x80a?": None}),
        (SP, {b"\xb7": "780", b"\xb8": "438", b"\xb9": "2A3", b"\xba": "03Cp"}),
        (SP, {b"\xe0=": "64", b"\x80a=": "32", b"\x80mO": "O", b"\xe5?": "1"}),
        (SP, {b"\xcb0": "V1.02.03", b"\xcb1": "41776", b"\xcb3": "01"}),
        (SP, {b"\xee\x4a1": "1", b"\xee\x4aS": "80", b"\xee\x6b\x50?": "1"}),
    ],
)
async def test_dialogue(model, dialogue):
    monitor = Monitor(model)
    assert {command: value(monitor, command) for command in dialogue} == dialogue


@pytest.mark.parametrize("model", MODELS)
async def test_every_model_starts_lit_and_knows_the_keys(model):
    monitor = Monitor(model)
    assert (monitor.light, monitor.audio_on) == (1.0, True)
    assert [value(monitor, bytes([key])) for key in b"\xf7\xfa\xfb\xfc\xfd"] == [""] * 5
    assert [one.name for one in monitor.writes] == [
        "menu",
        "down",
        "up",
        "right",
        "left",
    ]


async def test_rows_for_one_kind_of_picture_are_silent_on_others():
    monitor = Monitor(CLASSIC)

    def answering():
        return [bool(value(monitor, query)) for query in (b"\x85?", b"\x83?", b"\x84?")]

    assert answering() == [True, False, False]
    monitor["input"] = "B1"
    assert answering() == [False, True, True]
    monitor.video = Video(720, 576, 50, interlaced=True, standard="2")
    assert answering() == [False, True, False]
    assert value(monitor, b"\xba") == "032i"
    monitor.signal = False
    assert answering() == [False, False, False]
    assert value(monitor, b"\xc483") == "1"
    assert (value(monitor, b"\xc9"), value(monitor, b"\xb7")) == ("0000", "000")


async def test_a_new_opcode_abandons_an_incomplete_command():
    monitor = Monitor(CLASSIC)
    assert ask(monitor, b"\x815\x80a?0") == b"\x80a?0F"
    assert monitor.writes == []


async def test_knobs_take_values_outside_the_table():
    monitor = Monitor(CLASSIC)
    monitor["volume"], monitor["input"] = 0x7F, "Z9"
    assert value(monitor, b"\x80a?") == "7F"
    assert value(monitor, b"\x98?") == "Z9"
    assert value(monitor, b"\x98+") == "A1"
    with pytest.raises(KeyError):
        monitor["backlight_fine"] = 1


async def test_the_two_backlight_commands_work_one_lamp():
    monitor = Monitor(SP)
    assert value(monitor, b"\xe0L800") == "800"
    assert monitor["backlight"] == 50
    for level in range(101):
        value(monitor, b"\xe0%02X" % level)
        assert value(monitor, b"\xe0?") == f"{level:02X}"
        assert monitor.light == pytest.approx(level / 100, abs=1e-3)
    assert value(monitor, b"\xe0LEEE") == "EEE"
    assert monitor.light == 0
    value(monitor, b"\xe0L001")
    assert monitor.light == 1 / 4095
    value(monitor, b"\xe10")
    assert (value(monitor, b"\xe0L?"), monitor.light) == ("EEE", 0)


async def test_gamma_curve():
    monitor = Monitor(HM)
    assert value(monitor, b"\xbf10344") == "44"
    assert value(monitor, b"\xbf10155") == "55"
    assert [curve[0x10] for curve in monitor.gamma_curve] == [0x44, 0x55, 0x44]
    assert value(monitor, b"\xbf102?") == "44"
    assert value(monitor, b"\xbf103?") is None
    assert value(monitor, b"\xbfR") == "1"
    assert value(monitor, b"\xbf102?") == "10"


async def test_the_hatteland_names_its_pip_first():
    monitor = Monitor(HM)
    monitor["pip_source"] = "3"
    assert value(monitor, b"\xc9") == "31"


async def test_defaults_spare_the_counters_and_the_envelope():
    monitor = Monitor(HM)
    monitor["volume"], monitor["backlight"], monitor["hours_run"] = 1, 2, 3
    assert value(monitor, b"\xd7") == "1"
    assert value(monitor, b"\xce") == "1"
    assert (monitor["volume"], monitor["backlight"], monitor["hours_run"]) == (
        128,
        2,
        3,
    )
    assert value(monitor, b"\xd8") == "1"
    assert monitor["volume"] == 1


async def test_text():
    monitor = Monitor(CPX2)
    assert value(monitor, b"\xf0s04" + b"?" * 34 + b"\n") == "1"
    assert value(monitor, b"\xf0S01" + b"x" * 35 + b"\n") is None
    assert monitor.text == ["", "", "", "?" * 34]
    assert value(monitor, b"\xf0c04") == "04"
    assert monitor.text == [""] * 4


async def test_a_query_flips_a_lock_that_is_a_bare_toggle():
    monitor = Monitor(CPX2)
    assert ask(monitor, b"\xf6?") == b"\xf6"
    ask(monitor, b"\xf7")
    assert (monitor["osd_lock"], monitor.osd_open) == ("1", False)
