"""Tests from Home Assistant down to the simulated monitor."""
