"""ESPHome's real firmware in front of the simulator. Run scripts/test-esphome."""
