"""The backlight: what it should be, and the writes that take it there."""
