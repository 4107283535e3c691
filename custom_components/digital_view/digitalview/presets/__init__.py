"""Saving a monitor's settings, and bringing them back on any monitor."""
