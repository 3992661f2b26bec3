"""What a degree distribution, a scenario and a frame are, and when they are valid."""
