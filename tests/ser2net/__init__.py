"""A real ser2net in front of the simulator. It runs only when it is named."""
