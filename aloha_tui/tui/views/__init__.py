"""A module for each view, with one subclass of `View`: its keys, its answers to the mouse, and its help."""
