"""A module for each view, with `page_of(scene, results)` and `command_of(scene)`, the command line that draws it."""
