"""Questions that take many sweeps."""
