"""Each sentence goes through Assist's own agent to the simulated monitors."""
