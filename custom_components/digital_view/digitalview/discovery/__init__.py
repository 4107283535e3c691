"""Finding the rate, the envelope, the board and its commands."""
