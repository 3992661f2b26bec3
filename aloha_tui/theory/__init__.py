"""Formulas: coverage, thresholds, bounds and degree distributions."""
