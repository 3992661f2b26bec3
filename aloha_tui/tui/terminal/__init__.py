"""The real terminal: the driver, the copy of the screen, starting and ending."""
