"""One monitor on a line: its worker, and what that talks to the board with."""
