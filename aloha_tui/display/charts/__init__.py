"""Axes, metrics, and the charts that show them."""
