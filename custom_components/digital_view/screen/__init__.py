"""The parts that a coordinator keeps for its monitor or group."""
