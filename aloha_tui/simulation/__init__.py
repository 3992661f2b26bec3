"""Many frames, fast."""
