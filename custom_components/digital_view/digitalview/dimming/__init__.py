"""Dimming that follows the light, and the red picture for the night."""
