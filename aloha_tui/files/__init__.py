"""Presets, scenarios, frames, sites and results, read and written."""
