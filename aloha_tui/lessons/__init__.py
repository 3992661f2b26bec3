"""Talks: reading a lesson, drawing its slides, and its handouts."""
