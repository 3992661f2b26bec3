"""The Python API's front end: its calls, and what is done with their results."""
