"""What is known of the running call: its user, its target and its scene."""
