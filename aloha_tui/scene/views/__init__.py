"""A module for each view, with its changes from scene to scene.

Each has `rows(scene)`, the parameters in its panel, and `question(scene)`, the work that it needs or None.
"""
