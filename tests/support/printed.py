"""The exchanges that the makers' manuals print, as (sent, received, source).

A source is a manual and its page.
"""


def _exchanges(*rows):
    return [(bytes.fromhex(a), bytes.fromhex(b), source) for a, b, source in rows]


# Bare boards, on the plain line.
PLAIN = _exchanges(
    ("C4 38 31", "C4 38 31 31", "SVX-4096-VW p. 42, DT-1920 p. 28"),
    ("C4 45 45 35 43", "C4 45 45 35 43 31", "SVX-4096-VW p. 42, DT-1920 p. 28"),
    (
        "F0 53 30 31 53 65 6E 64 20 54 65 78 74 0A",
        "F0 53 30 31 53 65 6E 64 20 54 65 78 74 0A 31",
        "CPX1-241 p. 44",
    ),
    ("F0 43 30 31", "F0 43 30 31 30 31", "CPX1-241 p. 44"),
    ("F0 48 30 31", "F0 48 30 31 30 31", "CPX1-241 p. 44"),
)

# The classic table inside the SCOM envelope.
MARINE_PC = _exchanges(
    ("07 FF 4D 43 43 01 25 F7 08", "06 FF 4D 43 43 01 26 F7 08", "MPC-MI19 p. 46"),
    ("07 FF 4D 43 43 01 25 FD 02", "06 FF 4D 43 43 01 26 FD 02", "MPC-MI19 p. 46"),
    ("07 FF 4D 43 43 01 25 FC 03", "06 FF 4D 43 43 01 26 FC 03", "MPC-MI19 p. 46"),
    ("07 FF 4D 43 43 01 25 BD 42", "06 FF 4D 43 43 02 25 BD 31 11", "MPC-MI19 p. 48"),
    (
        "07 FF 4D 43 43 03 23 93 30 41 FB",
        "06 FF 4D 43 43 05 22 93 30 41 30 41 8A",
        "MPC-MI19 p. 48",
    ),
    ("07 FF 4D 43 43 01 25 BB 44", "06 FF 4D 43 43 02 25 BB 30 14", "MPC-MI19 p. 49"),
    (
        "07 FF 4D 43 43 02 24 92 30 3D",
        "06 FF 4D 43 43 03 24 92 30 30 0D",
        "MPC-MI19 p. 49",
    ),
    (
        "07 FF 4D 43 43 04 22 82 41 34 45 C3",
        "06 FF 4D 43 43 06 21 82 41 34 45 34 45 4A",
        "MPC-MI19 p. 52",
    ),
    (
        "07 FF 4D 43 43 02 24 9D 30 32",
        "06 FF 4D 43 43 03 24 9D 30 30 02",
        "MPC-MI19 p. 53",
    ),
    (
        "07 FF 4D 43 43 03 23 84 38 30 13",
        "06 FF 4D 43 43 05 22 84 38 30 38 30 AB",
        "MPC-MI19 p. 54",
    ),
    (
        "07 FF 4D 43 43 03 23 83 38 30 14",
        "06 FF 4D 43 43 05 22 83 38 30 38 30 AC",
        "MPC-MI19 p. 55",
    ),
    (
        "07 FF 4D 43 43 02 24 BC 31 12",
        "06 FF 4D 43 43 03 24 BC 31 31 E1",
        "MPC-MI19 p. 61",
    ),
    (
        "07 FF 4D 43 43 01 25 BA 45",
        "06 FF 4D 43 43 05 22 BA 32 45 44 70 1A",
        "MPC-MI19 p. 64",
    ),
    ("07 FF 4D 43 43 01 25 C3 3C", "06 FF 4D 43 43 02 25 C3 31 0B", "MPC-MI19 p. 64"),
    (
        "07 FF 4D 43 43 03 23 A7 42 31 E5",
        "06 FF 4D 43 43 05 22 A7 42 31 42 31 72",
        "MPC-MI19 p. 66",
    ),
    (
        "07 FF 4D 43 43 03 23 A6 30 33 F6",
        "06 FF 4D 43 43 03 24 A6 30 33 F6",
        "MPC-MI19 p. 67",
    ),
    (
        "07 FF 4D 43 43 04 22 A4 30 35 35 C1",
        "06 FF 4D 43 43 07 20 A4 30 35 35 30 35 35 27",
        "MPC-MI19 p. 70",
    ),
    (
        "07 FF 4D 43 43 04 22 A5 30 31 34 C5",
        "06 FF 4D 43 43 07 20 A5 30 31 34 30 31 34 30",
        "MPC-MI19 p. 71",
    ),
    (
        "07 FF 4D 43 43 02 24 8C 30 43",
        "06 FF 4D 43 43 02 25 8C 30 43",
        "MPC-MI19 p. 72",
    ),
    (
        "07 FF 4D 43 43 02 24 C8 31 06",
        "06 FF 4D 43 43 03 24 C8 31 31 D5",
        "MPC-MI19 p. 74",
    ),
)

# The Marine PC's own envelope. The last two end in a checksum that is one too high.
MARINE_PC_ENVELOPE = _exchanges(
    (
        "07 FF 45 54 43 00 1D",
        "06 FF 45 54 43 05 19 30 30 32 32 37 04",
        "MPC-MI19 p. 42",
    ),
    (
        "07 FF 54 4D 50 01 07 52 AD",
        "06 FF 54 4D 50 06 03 2B 30 34 32 2E 35 DB",
        "MPC-MI19 p. 44",
    ),
    (
        "07 FF 4D 41 4E 00 1D",
        "06 FF 4D 41 4E 0F 0F 41 79 64 69 6E 20 44 69 73 70 6C 61 79 73 20 82",
        "MPC-MI19 p. 42",
    ),
    (
        "07 FF 54 59 50 00 FC",
        "06 FF 54 59 50 0F EE 4F 6D 65 67 61 20 4D 46 50 31 39 20 20 20 20 2A",
        "MPC-MI19 p. 44",
    ),
)
MARINE_PC_MENDED = [
    (sent, received[:-1] + bytes([received[-1] - (index > 1)]), source)
    for index, (sent, received, source) in enumerate(MARINE_PC_ENVELOPE)
]
MARINE_PC_COLORS = _exchanges(
    (
        "07 FF 4D 43 43 02 24 B3 34 18",
        "06 FF 4D 43 43 03 24 B3 34 34 E4",
        "MPC-MI19 p. 56",
    ),
    (
        "07 FF 4D 43 43 03 23 B4 46 46 BF",
        "06 FF 4D 43 43 05 22 B4 46 46 46 46 33",
        "MPC-MI19 p. 59",
    ),
)

# SCOM, with answers from several addresses.
HATTELAND = _exchanges(
    (
        "07 FF 4D 43 43 04 22 82 41 38 30 D4",
        "06 03 4D 43 43 06 1D 82 41 38 30 38 30 6C",
        "HM 20T07 CMD p. 55",
    ),
    ("07 FF 4D 41 4E 00 1D", "06 FF 4D 41 4E 03 1B 4A 48 44 29", "HM 20T07 CMD p. 54"),
    ("07 FF 56 45 52 00 0C", "06 05 56 45 52 03 04 01 01 00 FD", "HM 20T07 CMD p. 54"),
    (
        "07 FF 54 59 50 00 FC",
        "06 FF 54 59 50 07 1A 4A 48 32 30 54 30 33 54",
        "HM 20T07 CMD p. 55",
    ),
    (
        "07 FF 45 54 43 00 1D",
        "06 FF 45 54 43 03 1B 00 00 02 FD",
        "HM 20T07 MIL-H p. 55",
    ),
)

# The same envelope, from a unit that may hold another maker's board.
BEIJER = _exchanges(
    (
        "07 07 4D 43 43 02 1C 81 3F 3F",
        "06 07 4D 43 43 04 1B 81 3F 43 38 C4",
        "MAEN976 p. 29",
    ),
    (
        "07 07 4D 43 43 02 1C 81 2B 53",
        "06 07 4D 43 43 04 1B 81 2B 43 39 D7",
        "MAEN976 p. 30",
    ),
)

# Kept as printed: the reply's header checksum reads 1A, where the rule gives F6.
TYP_MISPRINT = HATTELAND[3]
