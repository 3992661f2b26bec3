"""Sweeps over the load: their curves, how far they extend, when they stop, and what is remembered of them."""
