"""The Textual app: keys, layout and background work."""
