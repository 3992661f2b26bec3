"""One frame, step by step, with every event recorded."""
