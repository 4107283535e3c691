"""The way to a monitor: addresses, the port, and the queue for it."""
