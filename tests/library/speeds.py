"""Serial servers at the wrong speed, and what a monitor makes of them."""

BOARD_RATES = (2400, 9600)
SERVER_RATES = (1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200)
PAIRINGS = [(b, s) for b in BOARD_RATES for s in SERVER_RATES if b != s]
ARROWS = {"up", "down", "left", "right"}
STRAY_KEYS = 4
