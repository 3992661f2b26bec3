"""A page as a slide or a figure, and a scene as a command line."""
