"""Tests of the simulator alone."""
